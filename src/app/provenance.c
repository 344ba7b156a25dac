#include "app/provenance.h"

#include "app/draw_settings.h"
#include "app/hiding.h"
#include "app/model_source.h"
#include "app/shell.h"
#include "base/error.h"
#include "base/system.h"
#include "base/text.h"
#include "base/vector.h"
#include "gpu/renderer.h"
#include "image/png_write.h"
#include "model/model.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// In the tables' order, so that the order in which they were typed does not change the file.
static void put_options(FILE *out, const option *table, const arguments *args) {
    for (const option *row = table; row->name; row++) {
        for (int i = 0; i < args->given_count; i++) {
            if (args->given[i].option != row || strcmp(row->name, "strict") == 0) {
                continue;
            }
            fprintf(out, " --%s", row->name);
            if (row->kind != OPTION_FLAG) {
                shell_put_word(out, args->given[i].text);
            }
        }
    }
}

static char *command_line(const char *model, const arguments *args) {
    memory_stream stream;
    FILE *out = memory_stream_open(&stream);
    if (!out) {
        return NULL;
    }
    fputs("bezel render", out);
    shell_put_path(out, model);
    put_options(out, model_options, args);
    put_options(out, camera_options, args);
    put_options(out, tessellation_options, args);
    put_options(out, picture_options, args);
    put_options(out, hiding_options, args);
    if (arguments_has(args, "turntable")) {
        fprintf(out, " --turntable %.0f", arguments_number(args, "turntable", 1));
    }
    char *text = memory_stream_close(&stream);
    char *printable = text ? text_printable(text) : NULL;
    free(text);
    return printable;
}

static bool uses_files_camera(const arguments *args) {
    return strcmp(arguments_text(args, "camera", ""), "file") == 0;
}

// What was asked of the camera, however it was spelt, and nothing that the model decides. Baselines
// keep this text, so a new option may add to it only when it is given.
static void describe_view(const arguments *args, const draw_settings *settings,
                          char out[PNG_TEXT_SIZE]) {
    const bool is_files = uses_files_camera(args);
    int used = snprintf(
        out, PNG_TEXT_SIZE, "%dx%d %s%s%s up %s fov %.15g zoom %.15g azimuth %.15g elevation %.15g",
        settings->width, settings->height, is_files ? "file's camera " : "",
        arguments_has(args, "left-handed") ? "left-handed " : "",
        arguments_has(args, "ortho") ? "ortho" : "perspective",
        arguments_text(args, "up", is_files ? "auto" : "z"),
        arguments_number(args, "fov", is_files ? 0 : 40), settings->camera.zoom,
        arguments_number(args, "azimuth", 0), arguments_number(args, "elevation", 0));
    if (arguments_has(args, "turntable")) {
        used += snprintf(out + used, PNG_TEXT_SIZE - (size_t)used, " turntable");
    }
    if (arguments_has(args, "roll")) {
        used += snprintf(out + used, PNG_TEXT_SIZE - (size_t)used, " roll %.15g",
                         settings->camera.roll_deg);
    }
    for (int i = 0; i < 2; i++) {
        const char *name = i ? "target" : "eye";
        double at[3];
        if (arguments_numbers(args, name, at)) {
            used += snprintf(out + used, PNG_TEXT_SIZE - (size_t)used, " %s %.15g,%.15g,%.15g",
                             name, at[0], at[1], at[2]);
        }
    }
}

bool provenance_write(const char *path, const snapshot *taken, const arguments *args,
                      const bz_renderer *renderer, bz_error *error) {
    const camera *from = &taken->settings.camera;
    char software[64];
    char view[PNG_TEXT_SIZE];
    char place[PNG_TEXT_SIZE];
    snprintf(software, sizeof software, "Bezel %s", bz_version());
    describe_view(args, &taken->settings, view);
    snprintf(
        place, sizeof place,
        "--eye %.17g,%.17g,%.17g --target %.17g,%.17g,%.17g --up %c --fov %.17g --roll %.17g%s%s",
        from->eye.x, from->eye.y, from->eye.z, from->target.x, from->target.y, from->target.z,
        "xyz"[from->up], from -> fov_deg, from -> roll_deg, from -> orthographic ? " --ortho" : "",
        from->left_handed ? " --left-handed" : "");
    char *line = command_line(args->operands[0], args);
    size_t size = 0;
    uint8_t *depth = depth_map_pack(&taken->depth, &size);
    // The first three are keywords that the PNG standard defines, so viewers show them.
    const png_note notes[] = {{"Software", .text = software},
                              {"Source", .text = renderer_name(renderer)},
                              {"Comment", .text = line},
                              {"View", .text = view},
                              {"Camera", .text = place},
                              {DEPTH_MAP_CHUNK, .bytes = depth, .size = size},
                              {0}};
    png_bytes own = {0};
    const bool ok = ((line && depth) || error_out_of_memory(error)) &&
                    (taken->encoded.bytes || png_encode(&taken->picture, &own, error)) &&
                    png_write_noted(path, own.bytes ? own : taken->encoded, notes, error);
    free(own.bytes);
    free(line);
    free(depth);
    return ok;
}

bool provenance_recall_camera(const png_facts *facts, const arguments *args,
                              draw_settings *settings) {
    char view[PNG_TEXT_SIZE];
    describe_view(args, settings, view);
    camera held = settings->camera;
    char up[2];
    if (strcmp(view, facts->view) != 0 ||
        sscanf(facts->camera,
               "--eye %lf,%lf,%lf --target %lf,%lf,%lf --up %1[xyz] --fov %lf --roll %lf",
               &held.eye.x, &held.eye.y, &held.eye.z, &held.target.x, &held.target.y,
               &held.target.z, up, &held.fov_deg, &held.roll_deg) != 9 ||
        !isnormal(v3_distance(held.eye, held.target)) || !isfinite(held.roll_deg) ||
        !(held.fov_deg > 0 && held.fov_deg < 180)) {
        return false;
    }
    held.up = (axis)(*up - 'x');
    held.orthographic = strstr(facts->camera, "--ortho");
    held.left_handed = strstr(facts->camera, "--left-handed");
    settings->camera = held;
    settings->options.up = axis_vector(held.up);
    return true;
}

// How far along its line of sight the camera aims depends on the model, and so is not compared.
const char *provenance_camera_warning(const arguments *args, const bz_model *model,
                                      const camera *now, const camera *held) {
    if (!uses_files_camera(args) || !model_stated_camera(model)) {
        return NULL;
    }
    const camera_axes a = camera_axes_of(now);
    const camera_axes b = camera_axes_of(held);
    const double distance = v3_distance(held->eye, held->target);
    const bz_vec3 shift = v3_sub(now->eye, held->eye);
    const double moved = held->orthographic
                             ? v3_length(v3_cross(shift, b.back)) +
                                   fabs(v3_distance(now->eye, now->target) - distance)
                             : v3_length(shift);
    const double change = moved / distance + v3_distance(a.right, b.right) +
                          v3_distance(a.up, b.up) + v3_distance(a.back, b.back) +
                          fabs(now->fov_deg / held->fov_deg - 1);
    return change > 1e-4 || now->orthographic != held->orthographic
               ? "the file's camera has changed; this is drawn from the one that was recorded"
               : NULL;
}
