#include "gpu/renderer.h"

#include "base/error.h"
#include "gpu/back_faces.h"
#include "gpu/cap.h"
#include "gpu/custom_shader.h"
#include "gpu/error_shade.h"
#include "gpu/overlay.h"
#include "gpu/pass.h"
#include "gpu/pattern.h"
#include "gpu/studio_shade.h"
#include "plan/modes.h"
#include "plan/scene/curvature_range.h"

#include <stdlib.h>

#define CURVE_WIDTH 2.5F

struct bz_renderer {
    device device;
    layer main;
    overlay overlays;
    cap section;
    studio_shade studio;
    solidity solids;
    bool overlays_stale; // groups have been shown or hidden since they were made
    style_table styles;
    texel_buffer style_texels;
    size_t style_count; // of those texels; 0 if they are out of date
    bz_shader *shaders;
    bool restores;
    caller_bindings bindings;   // during a call, if it restores
    caller_state caller;        // during a draw
    double error_shares[3];     // by spacing; 0 until the tessellator's pattern is known
    bool has_fallen_back;       // the last frame's pattern was unusual
    double curvature_ranges[2]; // mean and Gaussian; 0 until they are needed
};

bz_renderer *bz_renderer_create(bz_gl_loader loader, bz_error *error) {
    bz_renderer *renderer = calloc(1, sizeof *renderer);
    if (!renderer) {
        error_out_of_memory(error);
        return NULL;
    }
    if (!device_init(&renderer->device, loader, error)) {
        free(renderer);
        return NULL;
    }
    return renderer;
}

void bz_renderer_destroy(bz_renderer *renderer) {
    if (renderer) {
        bz_renderer_set_model(renderer, NULL, NULL);
        studio_shade_free(&renderer->studio, &renderer->device);
        cap_free(&renderer->section, &renderer->device);
        while (renderer->shaders) {
            custom_shader_release(renderer->shaders);
        }
        device_free(&renderer->device);
        free(renderer);
    }
}

device *renderer_device(bz_renderer *renderer) {
    return &renderer->device;
}

const char *renderer_name(const bz_renderer *renderer) {
    return renderer->device.name;
}

size_t renderer_uploaded_bytes(const bz_renderer *renderer) {
    return renderer->main.uploaded_bytes;
}

bool renderer_has_usual_pattern(const bz_renderer *renderer) {
    return !renderer->has_fallen_back;
}

size_t renderer_cluster_patches(const bz_renderer *renderer) {
    return renderer->main.plan.clusters.patches_taken;
}

void renderer_forget_plan(bz_renderer *renderer) {
    renderer->main.has_plan = false;
}

void bz_renderer_restore_state(bz_renderer *renderer, bool restore) {
    renderer->restores = restore;
}

bz_shader *bz_shader_create(bz_renderer *renderer, const char *source, const char *name,
                            bz_error *error) {
    return custom_shader_create(&renderer->device, &renderer->shaders, source, name, error);
}

bool bz_renderer_set_group_style(bz_renderer *renderer, size_t group, const bz_style *style,
                                 bz_error *error) {
    renderer->style_count = 0;
    renderer->section.is_current = false;
    renderer_forget_plan(renderer);
    return styles_set(&renderer->styles, renderer->main.scene.model, group, style, error);
}

// One call only shows or only hides, so the count says whether anything has changed.
bool bz_renderer_show_group(bz_renderer *renderer, size_t group, bool show, bz_error *error) {
    const size_t hidden = renderer->styles.hidden;
    const bool ok =
        styles_show_group(&renderer->styles, renderer->main.scene.model, group, show, error);
    renderer->overlays_stale |= renderer->styles.hidden != hidden;
    renderer->main.has_plan &= renderer->styles.hidden == hidden;
    return ok;
}

bool bz_renderer_show_component(bz_renderer *renderer, size_t component, bool show,
                                bz_error *error) {
    const size_t hidden = renderer->styles.hidden;
    const bool ok = styles_show_component(&renderer->styles, renderer->main.scene.model, component,
                                          show, error);
    renderer->overlays_stale |= renderer->styles.hidden != hidden;
    renderer->main.has_plan &= renderer->styles.hidden == hidden;
    return ok;
}

// Comes before any change to OpenGL's state, and `finish` after.
static void start(bz_renderer *renderer) {
    device_clear_errors(&renderer->device);
    renderer->bindings = renderer->restores ? bindings_read(&renderer->device)
                                            : (caller_bindings){.active_texture = GL_TEXTURE0};
}

// Leaves the bindings that the header documents. Passes on a failure, or else any GL error.
static bool finish(bz_renderer *renderer, bool ok, const char *doing, bz_error *error) {
    device *on = &renderer->device;
    device_return_units(on);
    for (GLenum unit = 0; unit < 2 && !renderer->restores; unit++) {
        on->gl.ActiveTexture(GL_TEXTURE0 + unit);
        on->gl.BindTexture(GL_TEXTURE_BUFFER, 0);
    }
    bindings_put(on, &renderer->bindings);
    return ok && device_check(on, doing, error);
}

// For when the model has changed, or which of its groups are shown.
static void forget_derived(bz_renderer *renderer) {
    overlay_free(&renderer->overlays, &renderer->device);
    renderer->section.is_current = renderer->studio.is_current = false;
}

static bool load(bz_renderer *renderer, const bz_model *model, bz_error *error) {
    forget_derived(renderer);
    renderer->solids = SOLIDITY_UNKNOWN;
    layer_free(&renderer->main, &renderer->device);
    renderer->curvature_ranges[0] = renderer->curvature_ranges[1] = 0;
    const bool ok = !model || layer_load(&renderer->main, &renderer->device, model, error);
    return finish(renderer, ok, "uploading the model", error);
}

bool bz_renderer_set_model(bz_renderer *renderer, const bz_model *model, bz_error *error) {
    start(renderer);
    free(renderer->styles.rows.items);
    renderer->styles = (style_table){0};
    texel_buffer_free(&renderer->style_texels, &renderer->device);
    renderer->style_count = 0;
    return load(renderer, model, error);
}

static bool check_indices(const size_t *indices, size_t count, size_t limit, const char *kind,
                          bz_error *error) {
    for (size_t i = 0; i < count; i++) {
        if (indices[i] >= limit) {
            return error_set(error, BZ_ERROR_ARGUMENT, "the model has no %s %zu", kind, indices[i]);
        }
    }
    return true;
}

bool bz_renderer_update(bz_renderer *renderer, const size_t *patches, size_t patch_count,
                        const size_t *curves, size_t curve_count, bz_error *error) {
    layer *shown = &renderer->main;
    const bz_model *model = shown->scene.model;
    if (!model) {
        return error_set(error, BZ_ERROR_ARGUMENT, "the renderer has no model");
    }
    if (!check_indices(patches, patch_count, bz_model_patch_count(model), "patch", error) ||
        !check_indices(curves, curve_count, bz_model_curve_count(model), "curve", error)) {
        return false;
    }
    start(renderer);
    forget_derived(renderer);
    renderer->solids = SOLIDITY_UNKNOWN;
    shown->uploaded_bytes = 0;
    if (bz_model_patch_count(model) == shown->scene.patch_count &&
        bz_model_curve_count(model) == shown->scene.item_count - shown->scene.patch_count &&
        layer_update(shown, &renderer->device, patches, patch_count, 0) &&
        layer_update(shown, &renderer->device, curves, curve_count, shown->scene.patch_count)) {
        return finish(renderer, true, "updating the model", error);
    }
    return load(renderer, model, error);
}

static bool check_options(const bz_draw_options *options, bz_error *error) {
    if (!(options->error >= 1e-3 && options->error <= 1e4)) {
        return error_set(error, BZ_ERROR_ARGUMENT,
                         "the screen error must be from 0.001 to 10000 pixels");
    }
    if (options->level != 0 && !(options->level >= 1 && options->level <= BZ_MAX_LEVEL)) {
        return error_set(error, BZ_ERROR_ARGUMENT, "the level must be from 1 to %d", BZ_MAX_LEVEL);
    }
    if (!(options->curvature_range >= 0 && options->curvature_range <= 1e100 &&
          options->stripes >= 0 && options->stripes <= 1000)) {
        return error_set(
            error, BZ_ERROR_ARGUMENT,
            "the curvature range must be from 0 to 1e100, and the stripes from 0 to 1000");
    }
    if (!(options->line_scale > 0 && options->line_scale <= 100)) {
        return error_set(error, BZ_ERROR_ARGUMENT, "the line scale must be from 0 to 100");
    }
    return (spacing_name((int)options->spacing) && method_name((int)options->method) &&
            shade_name((int)options->shade)) ||
           error_set(error, BZ_ERROR_ARGUMENT, "unknown spacing, method or shade");
}

static bool fill_options(frame *now, const bz_draw_options *given, bz_error *error) {
    bz_draw_options *options = &now->options;
    *options = given ? *given : (bz_draw_options){0};
    options->error = options->error == 0 ? DEFAULT_ERROR : options->error;
    options->method = options->method ? options->method : DEFAULT_METHOD;
    options->stripes = options->stripes == 0 ? DEFAULT_STRIPES : options->stripes;
    options->line_scale = options->line_scale == 0 ? 1 : options->line_scale;
    options->tessellation_view =
        options->tessellation_view ? options->tessellation_view : now->view;
    now->pass = options->pass ? *options->pass : (bz_pass){0};
    if (!check_options(options, error)) {
        return false;
    }
    if (now->pass.depth_only) {
        options->shade = now->pass.shader ? options->shade : BZ_SHADE_LIT;
        options->show = 0;
        now->pass.no_curves = true;
    }
    return pass_check(now, error);
}

static bool upload_styles(bz_renderer *renderer, bz_error *error) {
    const size_t count = bz_model_group_count(renderer->main.scene.model) + 1;
    if (renderer->style_count == count) {
        return true;
    }
    if (count > renderer->device.texel_limit) {
        return error_set(error, BZ_ERROR_LIMIT, "the groups are too many to style on this device");
    }
    texel *texels = malloc(count * sizeof *texels);
    if (!texels) {
        return error_out_of_memory(error);
    }
    for (size_t i = 0; i < count; i++) {
        const group_style row = styles_of_group(&renderer->styles, i - 1);
        texels[i] = style_texel(&row.style);
    }
    texel_buffer_fill(&renderer->style_texels, &renderer->device, GL_RGBA32F, texels, count,
                      GL_DYNAMIC_DRAW);
    renderer->style_count = count;
    free(texels);
    return true;
}

static double find_error_share(bz_renderer *renderer, bz_spacing asked) {
    const scene *of = &renderer->main.scene;
    // llvmpipe's grids are known, and there a compilation is a large part of start-up.
    if (renderer->device.software && !of->maps) {
        return 1;
    }
    const bz_spacing spacing = scene_drawn_spacing(of, asked);
    if (renderer->error_shares[spacing] == 0) {
        // With other diagonals a border triangle may span two cells, which quadruples its error.
        renderer->error_shares[spacing] = pattern_is_usual(&renderer->device, spacing) ? 1 : 0.25;
    }
    return renderer->error_shares[spacing];
}

// If it fails it has changed no state. Otherwise `end` must follow.
static bool begin(bz_renderer *renderer, const bz_view *view, const bz_draw_options *given,
                  frame *now, bz_error *error) {
    device *on = &renderer->device;
    *now = (frame){
        .device = on, .view = view, .styles = &renderer->styles, .caller = &renderer->caller};
    if (!fill_options(now, given, error)) {
        return false;
    }
    if (device_integer(on, GL_TRANSFORM_FEEDBACK_BUFFER_ACTIVE) &&
        !device_integer(on, GL_TRANSFORM_FEEDBACK_BUFFER_PAUSED)) {
        return error_set(error, BZ_ERROR_ARGUMENT, "transform feedback is active; pause or end it");
    }
    start(renderer);
    state_read(&renderer->caller, on, renderer->restores || now->pass.keep & BZ_KEEP_BLEND);
    if (!renderer->main.scene.model) {
        const GLint test = renderer->caller.depth_function;
        now->greater_wins = test == GL_GREATER || test == GL_GEQUAL;
        return true;
    }
    if (!pass_fit_state(now, &renderer->main.scene, error) ||
        (frame_is_styled(now) && !upload_styles(renderer, error))) {
        return false;
    }
    now->style_texture = renderer->style_texels.texture;
    if (renderer->overlays_stale) {
        forget_derived(renderer);
        renderer->overlays_stale = false;
    }
    device_start_frame(on);
    now->error_share = find_error_share(renderer, now->options.spacing);
    renderer->has_fallen_back = now->error_share < 1;
    return true;
}

static bool end(bz_renderer *renderer, const frame *now, bool ok, const char *doing,
                bz_error *error) {
    pass_end(now, renderer->restores);
    return finish(renderer, ok, doing, error);
}

// Gives the colour scale's ends both to the caller, in the model's units, and to the shaders.
static bool choose_scale(bz_renderer *renderer, frame *now, bz_draw_stats *stats, bz_error *error) {
    const bz_shade shade = now->options.shade;
    const scene *of = &renderer->main.scene;
    double to_local = 1;
    if (shade == BZ_SHADE_LEVEL) {
        // Whole octaves, and at least two of them.
        const double *cells = renderer->main.plan.cell_range;
        const double top = greater(ceil(0.5 * log2(cells[1])), 2);
        const double bottom = lesser(floor(0.5 * log2(cells[0])), top - 2);
        stats->scale_min = exp2(bottom);
        stats->scale_max = exp2(top);
        now->scale_range[0] = (float)bottom;
        now->scale_range[1] = (float)top;
        return true;
    }
    if (shade == BZ_SHADE_ERROR) {
        stats->scale_max = now->options.error;
    } else if (shade == BZ_SHADE_GAUSS || shade == BZ_SHADE_MEAN) {
        double *range = now->options.curvature_range > 0
                            ? &now->options.curvature_range
                            : &renderer->curvature_ranges[shade == BZ_SHADE_GAUSS];
        *range =
            *range > 0 ? *range : curvature_range(of->model, shade == BZ_SHADE_GAUSS, of->unit);
        if (*range == 0) {
            return error_out_of_memory(error);
        }
        stats->scale_min = -*range;
        stats->scale_max = *range;
        to_local = shade == BZ_SHADE_GAUSS ? of->unit * of->unit : of->unit;
    }
    now->scale_range[0] = (float)(stats->scale_min * to_local);
    now->scale_range[1] = (float)(stats->scale_max * to_local);
    return true;
}

static size_t capture_limit(const device *on) {
    return on->vertex_limit < CAPTURE_VERTEX_LIMIT ? on->vertex_limit : CAPTURE_VERTEX_LIMIT;
}

static bz_draw_stats planned_stats(const layer *of, const frame *now) {
    bz_draw_stats stats = of->plan.stats;
    stats.error /= now->error_share;
    return stats;
}

static bool draw_model(bz_renderer *renderer, frame *now, bz_draw_stats *stats, bz_error *error) {
    layer *shown = &renderer->main;
    const bool measures = now->options.shade == BZ_SHADE_ERROR;
    const bool is_studio = now->options.shade == BZ_SHADE_STUDIO && shown->scene.patch_count > 0;
    const size_t limit = measures ? capture_limit(now->device) : now->device->vertex_limit;
    now->culls_back = back_faces_are_hidden(&renderer->solids, &shown->scene, now);
    if (is_studio ? !studio_shade_draw(&renderer->studio, shown, now, error)
                  : !layer_plan(shown, now, limit, error)) {
        return false;
    }
    *stats = planned_stats(shown, now);
    return choose_scale(renderer, now, stats, error) &&
           (is_studio || (measures ? error_shade_draw : layer_draw_patches)(shown, now, error)) &&
           (!now->pass.cap || cap_draw(&renderer->section, shown, now, error)) &&
           overlay_draw_under(&renderer->overlays, now, &shown->scene, error) &&
           layer_draw_curves(shown, now, CURVE_WIDTH, error) &&
           overlay_draw_over(&renderer->overlays, now, &shown->scene, error);
}

bool bz_renderer_draw(bz_renderer *renderer, const bz_view *view, const bz_draw_options *options,
                      bz_draw_stats *stats, bz_error *error) {
    frame now;
    bz_draw_stats found = {0};
    if (!begin(renderer, view, options, &now, error)) {
        return false;
    }
    const bool ok = !renderer->main.scene.model || draw_model(renderer, &now, &found, error);
    if (ok && stats) {
        *stats = found;
    }
    return end(renderer, &now, ok, "drawing", error);
}

bool renderer_capture(bz_renderer *renderer, const bz_view *view, const bz_draw_options *options,
                      capture_sink *sink, void *context, bz_draw_stats *stats, bz_error *error) {
    frame now;
    *stats = (bz_draw_stats){0};
    if (!begin(renderer, view, options, &now, error)) {
        return false;
    }
    bool ok = layer_plan(&renderer->main, &now, capture_limit(now.device), error);
    *stats = planned_stats(&renderer->main, &now);
    ok = ok && capture_layer(&renderer->main, &now, true, sink, context, error);
    return end(renderer, &now, ok, "capturing triangles", error);
}

bool renderer_draw_strokes(bz_renderer *renderer, const bz_view *view,
                           const bz_draw_options *options, const stroke *strokes, size_t count,
                           bool on_top, bz_error *error) {
    const scene *in = &renderer->main.scene;
    stroke_buffer buffer = {0};
    frame now;
    if (!begin(renderer, view, options, &now, error)) {
        return false;
    }
    now.on_top = on_top;
    const bool ok = stroke_buffer_fill(&buffer, now.device, in, strokes, count, error) &&
                    stroke_buffer_draw(&buffer, &now, in, error);
    stroke_buffer_free(&buffer, now.device);
    return end(renderer, &now, ok, "drawing lines", error);
}
