#include "cli/regress/run_case.h"

#include "app/model_source.h"
#include "app/provenance.h"
#include "app/report.h"
#include "base/system.h"
#include "base/vector.h"
#include "cli/compare_options.h"
#include "cli/regress/baseline.h"
#include "gpu/renderer.h"
#include "image/difference.h"

#include <stdlib.h>
#include <string.h>

enum {
    CLOSE_UP_WIDTH = 64,
    CLOSE_UP_HEIGHT = 32
};

typedef struct case_run {
    const run_settings *settings;
    case_renderer *in;
    outcome *out;
    arguments args;
    criteria by;
    baseline stored;
    char *paths[VIEW_COUNT];
    snapshot fitted;        // as the case asks
    snapshot held;          // from the baseline's camera, if that is somewhere else
    const snapshot *actual; // one of those
    bool has_other_view; // the baseline records a camera, but the case no longer asks for that view
    image difference;
    bool on_disk[VIEW_COUNT];
} case_run;

static bool name_files(case_run *run, bz_error *error) {
    static const char *const suffixes[] = {".png", ".actual.png", ".diff.png"};
    const char *stem = run->out->item->file_stem;
    for (int view = 0; stem && view < VIEW_COUNT; view++) {
        const bool is_result = view != VIEW_EXPECTED;
        run->paths[view] = path_join(is_result ? run->settings->results : run->settings->baselines,
                                     stem, suffixes[view]);
        if (!run->paths[view]) {
            return error_out_of_memory(error);
        }
        // What an earlier run left would be taken for this one's.
        if (is_result) {
            system_delete_file(run->paths[view]);
        }
    }
    return true;
}

static bool check_strictly(const case_run *run, bz_error *error) {
    const bool is_strict =
        arguments_has(&run->args, "strict") || arguments_has(run->settings->overrides, "strict");
    return !is_strict || run->out->warnings.count == 0 ||
           model_source_refuse(run->out->warnings.items[0], error);
}

static bool prepare(case_run *run, bz_error *error) {
    run->by = (criteria){.threshold = COMPARISON_THRESHOLD};
    bool ok = name_files(run, error) &&
              case_renderer_prepare(run->in, run->out->item, &run->args, error) &&
              criteria_read(&run->args, &run->by, error) &&
              criteria_read(run->settings->overrides, &run->by, error);
    for (size_t i = 0; ok && i < bz_model_warning_count(run->in->model); i++) {
        ok = outcome_add_warning(run->out, bz_model_warning(run->in->model, i), error);
    }
    return ok;
}

static bool warn(case_run *run, const char *warning, bz_error *error) {
    report_note("%s:%zu: warning: %s", run->in->source->path, run->out->item->line, warning);
    return outcome_add_warning(run->out, warning, error);
}

static bool is_same_camera(const camera *a, const camera *b) {
    return v3_distance(a->eye, b->eye) == 0 && v3_distance(a->target, b->target) == 0 &&
           a->up == b->up && a->fov_deg == b->fov_deg && a->roll_deg == b->roll_deg &&
           a->orthographic == b->orthographic && a->left_handed == b->left_handed;
}

static bool draw_from_baseline(case_run *run, bz_error *error) {
    const camera *fitted = &run->fitted.settings.camera;
    draw_settings settings = run->fitted.settings;
    if (!provenance_recall_camera(&run->stored.facts, &run->args, &settings)) {
        run->has_other_view = *run->stored.facts.camera;
        depth_map_free(&run->stored.facts.depth);
    }
    if (is_same_camera(&settings.camera, fitted)) {
        return true;
    }
    const char *change =
        provenance_camera_warning(&run->args, run->in->model, fitted, &settings.camera);
    run->has_other_view = change && run->settings->update;
    run->actual = &run->held;
    return snapshot_take(run->in->renderer, &settings, false, &run->held, error) &&
           (!change || run->settings->update || warn(run, change, error));
}

// The camera seldom moves, so the case is drawn without waiting to learn where the baseline's was.
static bool draw(case_run *run, bz_error *error) {
    draw_settings settings;
    baseline_start_reading(&run->stored, run->paths[VIEW_EXPECTED]);
    const bool ok = draw_settings_read(&run->args, run->in->model, &settings, error) &&
                    snapshot_take(run->in->renderer, &settings, false, &run->fitted, error);
    baseline_wait(&run->stored);
    run->on_disk[VIEW_EXPECTED] = run->stored.exists;
    if (!ok || !draw_from_baseline(run, error)) {
        return false;
    }
    if (run->fitted.is_empty && (run->actual->is_empty || run->settings->update)) {
        return error_set(error, BZ_ERROR_INPUT,
                         "nothing is in view, so the picture would test nothing");
    }
    char warning[200];
    return !describe_limit(&run->actual->stats, warning, sizeof warning) ||
           warn(run, warning, error);
}

static void conclude(outcome *out, outcome_kind kind, const char *message) {
    out->kind = kind;
    snprintf(out->message, sizeof out->message, "%s", message);
}

static void remark(outcome *out, const char *words, const char *more) {
    const size_t used = strlen(out->message);
    snprintf(out->message + used, sizeof out->message - used, "; %s%s", words, more);
}

static void explain_failure(const case_run *run) {
    const char *source = run->stored.facts.source;
    const camera *now = &run->fitted.settings.camera;
    const camera *then = &run->actual->settings.camera;
    if (run->actual->is_empty) {
        remark(run->out, "the model has left the view of the baseline's camera", "");
    } else if (v3_distance(now->eye, then->eye) > 0.01 * v3_distance(then->eye, then->target)) {
        remark(run->out, "the model's size or place has changed", "");
    } else if (run->has_other_view) {
        remark(run->out, "the baseline is of another view, ", run->stored.facts.view);
    }
    if (*source && strcmp(source, renderer_name(run->in->renderer)) != 0) {
        remark(run->out, "the baseline is from another renderer, ", source);
    }
}

static bool judge(case_run *run, bz_error *error) {
    outcome *out = run->out;
    const image *expected = &run->stored.picture;
    if (!run->stored.exists) {
        conclude(out, OUTCOME_MISSING, "there was no baseline");
        return true;
    }
    if (!expected->pixels) {
        conclude(out, OUTCOME_ERROR, run->stored.error.message);
        return true;
    }
    out->compared =
        comparison_make_with_depth(expected, &run->actual->picture, &run->stored.facts.depth,
                                   &run->actual->depth, run->by, &out->result, error);
    if (!out->compared) {
        return false;
    }
    out->result.passed &= !run->actual->is_empty; // whatever the threshold
    out->kind = out->result.passed ? OUTCOME_PASSED : OUTCOME_FAILED;
    comparison_describe(&out->result, out->message);
    if (!out->result.passed) {
        explain_failure(run);
    }
    const bool is_wanted = out->kind == OUTCOME_FAILED || run->settings->keep_pictures;
    return !is_wanted || out->result.changed + out->result.whole.pixels == 0 ||
           difference_draw(expected, &run->actual->picture, &out->result, &run->difference, error);
}

static bool save(case_run *run, int view, bz_error *error) {
    const char *path = run->paths[view];
    const bool ok = path_make_folders(path, error) &&
                    (view == VIEW_DIFFERENCE ? png_write(path, &run->difference, error)
                                             : provenance_write(path, run->actual, &run->args,
                                                                run->in->renderer, error));
    run->on_disk[view] |= ok;
    return ok;
}

// A baseline that still passes is left alone, so that an update changes only what it must.
static bool save_pictures(case_run *run, bz_error *error) {
    const bool passed = run->out->kind == OUTCOME_PASSED;
    if (run->settings->update && (!passed || run->has_other_view)) {
        run->out->kind = OUTCOME_UPDATED;
        run->actual = &run->fitted;
        return save(run, VIEW_EXPECTED, error);
    }
    return passed || (save(run, VIEW_ACTUAL, error) &&
                      (!run->difference.pixels || save(run, VIEW_DIFFERENCE, error)));
}

// Where a span of `length` starts that has `middle` as near its middle as `total` allows.
static int span_start(int middle, int length, int total) {
    const int start = middle - length / 2;
    return start < 0 ? 0 : start + length > total ? total - length : start;
}

static bool encode_close_up(const image *picture, const region *about, png_bytes *out,
                            bz_error *error) {
    const int width = picture->width < CLOSE_UP_WIDTH ? picture->width : CLOSE_UP_WIDTH;
    const int height = picture->height < CLOSE_UP_HEIGHT ? picture->height : CLOSE_UP_HEIGHT;
    image part;
    const bool ok = image_crop(picture, span_start(about->worst_x, width, picture->width),
                               span_start(about->worst_y, height, picture->height), width, height,
                               &part, error) &&
                    png_encode(&part, out, error);
    image_free(&part);
    return ok;
}

static bool keep_pictures(const case_run *run, bz_error *error) {
    outcome *out = run->out;
    const bool identical = out->result.passed && !run->difference.pixels;
    const bool has_fault = !out->result.passed && out->result.whole.pixels > 0;
    const image *const images[] = {&run->stored.picture, &run->actual->picture, &run->difference};
    for (int view = 0; view < VIEW_COUNT; view++) {
        const image *picture = images[view];
        if (!picture->pixels || (identical && view != VIEW_ACTUAL)) {
            continue;
        }
        if (!png_encode(picture, &out->pictures[view], error) ||
            (has_fault &&
             !encode_close_up(picture, &out->result.whole, &out->close_ups[view], error))) {
            return false;
        }
    }
    return true;
}

bool run_case(case_renderer *in, const suite_case *item, const run_settings *settings,
              outcome *out) {
    *out = (outcome){.item = item};
    case_run run = {settings, in, .out = out};
    run.actual = &run.fitted;
    bz_error error;
    const bool judged = prepare(&run, &error) && draw(&run, &error) &&
                        check_strictly(&run, &error) && judge(&run, &error);
    const bool saved = !judged || save_pictures(&run, &error);
    if (!judged || !saved || (settings->keep_pictures && !keep_pictures(&run, &error))) {
        if (judged && out->kind != OUTCOME_ERROR) {
            error_prefix(&error, "%s; ", out->message); // the verdict is still worth having
        }
        error_prefix(&error, "%s:%zu: ", in->source->path, item->line);
        conclude(out, OUTCOME_ERROR, error.message);
    }
    for (int view = 0; view < VIEW_COUNT; view++) {
        if (run.on_disk[view]) {
            out->files[view] = run.paths[view];
        } else {
            free(run.paths[view]);
        }
    }
    image_free(&run.stored.picture);
    depth_map_free(&run.stored.facts.depth);
    snapshot_free(&run.fitted);
    snapshot_free(&run.held);
    image_free(&run.difference);
    comparison_free(&out->result);
    return saved;
}
