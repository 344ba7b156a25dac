#include "app/hiding.h"
#include "app/model_source.h"
#include "app/provenance.h"
#include "app/report.h"
#include "cli/compare_options.h"
#include "cli/destination.h"
#include "cli/drawing.h"
#include "cli/turntable.h"
#include "gpu/renderer.h"

#include <stdlib.h>

static const option render_options[] = {
    {"output", "OUT.png", "where to write the picture; - for standard output", .kind = OPTION_FILE,
     .letter = 'o'},
    {"reference", "REF.png",
     "draw from this picture's camera, compare, and exit with 1 if they differ",
     .kind = OPTION_FILE},
    {"diff", "OUT.png", DIFF_HELP, .kind = OPTION_FILE},
    {"turntable", "N", "write N pictures, OUT-000.png and on, of one turn about the up axis",
     .kind = OPTION_INTEGERS, .min = 1, .max = 100000},
    {0},
};

typedef struct job {
    const arguments *args;
    const char *output, *reference, *diff; // each may be NULL
    criteria by;
    drawing scene;
    image expected; // empty if it could not be read
    png_facts facts;
    bz_error read_error; // why not
    snapshot actual;
    comparison result;
} job;

static int pictures_on_standard_output(const job *work) {
    return destination_is_standard_output(work->output) +
           destination_is_standard_output(work->diff);
}

static bool check_usage(job *work, bz_error *error) {
    static const char *const comparing[] = {"diff", "threshold", "exact"};
    if (!work->output && !work->reference) {
        return error_set(error, BZ_ERROR_ARGUMENT, "render needs somewhere to write: -o OUT.png");
    }
    for (size_t i = 0; !work->reference && i < sizeof comparing / sizeof *comparing; i++) {
        if (arguments_has(work->args, comparing[i])) {
            return error_set(error, BZ_ERROR_ARGUMENT, "--%s needs --reference REF.png",
                             comparing[i]);
        }
    }
    if (pictures_on_standard_output(work) + arguments_has(work->args, "json") > 1) {
        return error_set(error, BZ_ERROR_ARGUMENT,
                         "only one of -o, --diff and --json can have standard output");
    }
    if (arguments_has(work->args, "turntable") && pictures_on_standard_output(work)) {
        return error_set(error, BZ_ERROR_ARGUMENT, "--turntable writes files, so -o needs a name");
    }
    const char *const used[] = {work->args->operands[0], work->reference, work->output};
    return arguments_exclusive(work->args, "turntable", "reference", error) &&
           criteria_read(work->args, &work->by, error) &&
           destination_check_png(work->output, error) && destination_check_png(work->diff, error) &&
           destination_check_distinct(work->output, used, 2, error) &&
           destination_check_distinct(work->diff, used, 3, error);
}

static bool warn(const job *work, const char *warning, bz_error *error) {
    report_note("warning: %s", warning);
    return !arguments_has(work->args, "strict") || model_source_refuse(warning, error);
}

static bool check_picture(const job *work, bool is_camera_held, bz_error *error) {
    char warning[200] = "nothing is in view of the reference's camera";
    if (!work->actual.is_empty && !describe_limit(&work->actual.stats, warning, sizeof warning)) {
        return true;
    }
    if (work->actual.is_empty && !is_camera_held) {
        describe_blank(work->scene.model, warning, sizeof warning);
    }
    return warn(work, warning, error);
}

static bool open_scene(job *work, bz_error *error) {
    bz_model *model = model_source_load(work->args->operands[0], work->args, error);
    if (!drawing_open(&work->scene, model, work->args, error)) {
        return false;
    }
    report_orientation(work->args, model, &work->scene.settings);
    return true;
}

static bool draw(job *work, bz_error *error) {
    const bz_model *model = work->scene.model;
    const camera asked = work->scene.settings.camera;
    const bool is_camera_held =
        work->reference &&
        png_read(work->reference, &work->expected, &work->facts, &work->read_error) &&
        provenance_recall_camera(&work->facts, work->args, &work->scene.settings);
    if (!is_camera_held) {
        depth_map_free(&work->facts.depth);
    }
    const char *change =
        provenance_camera_warning(work->args, model, &asked, &work->scene.settings.camera);
    return (!change || warn(work, change, error)) &&
           snapshot_take(work->scene.renderer, &work->scene.settings, work->output, &work->actual,
                         error) &&
           check_picture(work, is_camera_held, error);
}

// Only the first picture is warned of, so that a warning is not repeated for each.
static bool write_turntable(job *work, bz_error *error) {
    const int count = (int)arguments_number(work->args, "turntable", 1);
    const bz_model *model = work->scene.model;
    draw_settings settings = work->scene.settings;
    const camera first = turntable_camera(work->args, model, &settings);
    bool ok = true;
    for (int i = 0; ok && i < count; i++) {
        char *path = turntable_name(work->output, i, count);
        settings.camera = turntable_turn(&first, 360.0 * i / count);
        snapshot_free(&work->actual);
        report_progress_if_slow((size_t)i, (size_t)count, "pictures");
        ok = (path || error_out_of_memory(error)) &&
             destination_check_distinct(path, work->args->operands, 1, error) &&
             snapshot_take(work->scene.renderer, &settings, true, &work->actual, error) &&
             (i > 0 || check_picture(work, false, error)) &&
             provenance_write(path, &work->actual, work->args, work->scene.renderer, error);
        free(path);
    }
    report_progress_end();
    return ok;
}

static bool judge(job *work, bz_error *error) {
    if (!work->expected.pixels) {
        *error = work->read_error;
        return false;
    }
    return comparison_run(&work->expected, &work->actual.picture, &work->facts.depth,
                          &work->actual.depth, work->by, work->diff, &work->result, error);
}

static int report(const job *work) {
    const int status = !work->reference || work->result.passed ? EXIT_OK : EXIT_CHECK_FAILED;
    if (!arguments_has(work->args, "json")) {
        if (work->reference) {
            comparison_print(&work->result, pictures_on_standard_output(work) ? stderr : stdout);
        }
        return status;
    }
    cJSON *json = cJSON_CreateObject();
    cJSON_AddItemToObject(json, "renderer", json_text(renderer_name(work->scene.renderer)));
    cJSON_AddNumberToObject(json, "width", work->actual.picture.width);
    cJSON_AddNumberToObject(json, "height", work->actual.picture.height);
    cJSON_AddNumberToObject(json, "triangles", (double)work->actual.stats.triangles);
    cJSON_AddNumberToObject(json, "hidden_triangles", (double)work->actual.stats.hidden_triangles);
    if (work->reference) {
        comparison_add_json(&work->result, json);
    }
    return report_json(json, status);
}

// The picture is saved first, so that it can become a reference that is still missing.
static bool write_one(job *work, bz_error *error) {
    return draw(work, error) &&
           (!work->output || provenance_write(work->output, &work->actual, work->args,
                                              work->scene.renderer, error)) &&
           (!work->reference || judge(work, error));
}

static int run(const arguments *args) {
    job work = {args, arguments_text(args, "output", NULL), arguments_text(args, "reference", NULL),
                arguments_text(args, "diff", NULL), .by = {.threshold = COMPARISON_THRESHOLD}};
    bz_error error;
    const bool ok = check_usage(&work, &error) && open_scene(&work, &error) &&
                    (arguments_has(args, "turntable") ? write_turntable : write_one)(&work, &error);
    const int status = ok ? report(&work) : report_error(&error);
    snapshot_free(&work.actual);
    image_free(&work.expected);
    depth_map_free(&work.facts.depth);
    drawing_close(&work.scene);
    return status;
}

const command render_command = {
    .name = "render",
    .usage = "MODEL -o OUT.png",
    .summary = "draw a model to a PNG file, with no display",
    .details = "The same command on the same driver gives the same bytes. The file records the "
               "options, the version, the renderer, the camera and the surface's depth. A picture "
               "may be 32768 pixels a side and "
               "268 million in all.\n--reference compares as 'bezel compare' does, and makes -o "
               "optional. If the reference records the view that is asked for, its camera is used "
               "and the shape is compared too.",
    .examples = "bezel render teapot -o teapot.png\n"
                "bezel render teapot --level 8 --show wire --background transparent -o wire.png\n"
                "bezel render teapot --level 40 --reference teapot.png --diff diff.png\n",
    .least_operands = 1,
    .most_operands = 1,
    .options = {render_options, criteria_options, camera_options, tessellation_options,
                picture_options, hiding_options, model_options, report_options},
    .run = run,
};
