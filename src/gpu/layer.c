#include "gpu/layer.h"

#include "base/error.h"
#include "base/parallel.h"
#include "gpu/custom_shader.h"
#include "gpu/net_upload.h"
#include "gpu/pass.h"
#include "gpu/vertex_layout.h"

#include <stdlib.h>

static void create_objects(layer *out, device *on, size_t texel_count) {
    static const vertex_field fields[] = {
        {1, GL_INT, offsetof(tile_vertex, header)},
        {4, GL_FLOAT, offsetof(tile_vertex, rectangle)},
        {4, GL_UNSIGNED_SHORT, offsetof(tile_vertex, grid)},
        {4, GL_UNSIGNED_SHORT, offsetof(tile_vertex, sides)},
        {2, GL_FLOAT, offsetof(tile_vertex, levels)},
        {4, GL_UNSIGNED_SHORT, offsetof(tile_vertex, hidden_rows)},
        {0},
    };
    const GladGLContext *gl = &on->gl;
    vertex_layout_create(gl, fields, sizeof(tile_vertex), &out->tile_array, &out->tile_buffer);
    texel_buffer_fill(&out->nets, on, GL_RGBA32F, NULL, texel_count, GL_STATIC_DRAW);
    gl->GenTextures(1, &out->integer_texture);
    device_borrow_unit(on, SLOT_INTEGERS, out->integer_texture);
    gl->TexBuffer(GL_TEXTURE_BUFFER, GL_RGBA32I, out->nets.buffer);
}

typedef struct loading {
    layer *to;
    device *on;
    size_t texel_count;
    bz_error *error;
    bool uploaded, completed;
} loading;

static void upload_scene(void *context) {
    loading *job = context;
    layer *to = job->to;
    create_objects(to, job->on, job->texel_count);
    job->uploaded = device_check(job->on, "uploading the model", job->error) &&
                    (net_upload(&to->scene, &job->on->gl, NULL, &to->uploaded_bytes) ||
                     error_out_of_memory(job->error)) &&
                    device_check(job->on, "uploading the model", job->error);
}

static void complete_scene(void *context) {
    loading *job = context;
    scene *of = &job->to->scene;
    job->completed = scene_complete(of) &&
                     (!clusters_beat_stand_in(of) || clusters_prepare(&job->to->plan.clusters, of));
}

bool layer_load(layer *out, device *on, const bz_model *model, bz_error *error) {
    layer_free(out, on);
    loading job = {out, on, .error = error};
    if (scene_init(&out->scene, model, error) &&
        texels_lay_out(&out->scene, on->texel_limit, &job.texel_count, error)) {
        parallel_beside(upload_scene, complete_scene, &job);
    }
    const bool ok = job.uploaded && (job.completed || error_out_of_memory(error));
    if (!ok) {
        layer_free(out, on);
    }
    return ok;
}

void layer_free(layer *out, const device *on) {
    on->gl.DeleteTextures(1, &out->integer_texture);
    texel_buffer_free(&out->nets, on);
    texel_buffer_free(&out->listed, on);
    texel_buffer_free(&out->origins, on);
    on->gl.DeleteBuffers(1, &out->tile_buffer);
    on->gl.DeleteVertexArrays(1, &out->tile_array);
    on->gl.DeleteBuffers(1, &out->cluster_buffer);
    on->gl.DeleteVertexArrays(1, &out->cluster_array);
    scene_free(&out->scene);
    plan_free(&out->plan);
    *out = (layer){0};
}

bool layer_update(layer *of, const device *on, const size_t *items, size_t count,
                  size_t first_item) {
    of->has_plan = false;
    scene_change change = {0};
    on->gl.BindBuffer(GL_TEXTURE_BUFFER, of->nets.buffer);
    const bool ok = scene_refresh(&of->scene, items, count, first_item, &change) &&
                    net_upload(&of->scene, &on->gl, &change, &of->uploaded_bytes);
    for (size_t i = 0; ok && i < change.items.count; i++) {
        texels_note_needs(&of->scene, change.items.items[i]);
    }
    free(change.items.items);
    free(change.edges.items);
    for (size_t i = 0; first_item < of->scene.patch_count && i < count; i++) {
        clusters_note_moved(&of->plan.clusters, items[i]);
    }
    on->gl.BindBuffer(GL_TEXTURE_BUFFER, of->origins.buffer);
    for (size_t i = 0; of->origins.buffer && first_item < of->scene.patch_count && i < count; i++) {
        texel origin[ORIGIN_TEXELS];
        texels_pack_origin(of->scene.model, items[i], origin);
        on->gl.BufferSubData(GL_TEXTURE_BUFFER, (GLintptr)(items[i] * sizeof origin), sizeof origin,
                             origin);
    }
    return ok;
}

static bool check_matrix_degree(const scene *of, bz_error *error) {
    for (size_t i = 0; i < of->item_count; i++) {
        const uint8_t *degree = of->items[i].degree;
        const int highest = degree[0] > degree[1] ? degree[0] : degree[1];
        if (highest > BZ_MAX_MATRIX_DEGREE) {
            const bool is_curve = i >= of->patch_count;
            return error_set(error, BZ_ERROR_LIMIT,
                             "%s %zu has degree %d, and the matrix form loses too much accuracy "
                             "above degree %d; use the bernstein or casteljau method",
                             is_curve ? "curve" : "patch", is_curve ? i - of->patch_count : i,
                             highest, BZ_MAX_MATRIX_DEGREE);
        }
    }
    return true;
}

static bool check_method(const scene *of, bz_method method, bz_error *error) {
    for (int i = 0; method == BZ_METHOD_MATRIX && i < of->variants.count; i++) {
        const variant *row = &of->variants.rows[i];
        if (row->degree_u > BZ_MAX_MATRIX_DEGREE || row->degree_v > BZ_MAX_MATRIX_DEGREE) {
            return check_matrix_degree(of, error);
        }
    }
    return true;
}

static bool are_same_inputs(const plan_inputs *a, const plan_inputs *b) {
    return plan_requests_equal(&a->request, &b->request) && views_are_equal(&a->view, &b->view) &&
           a->depth.zero_to_one == b->depth.zero_to_one && a->depth.reversed == b->depth.reversed &&
           a->depth.clamped == b->depth.clamped;
}

// A corner's number travels as a float.
static bool upload_listed(layer *of, device *on, bz_error *error) {
    const texel_list *texels = &of->plan.listed;
    if ((double)texels->count > lesser((double)on->texel_limit, 2.0 * TICKS)) {
        return error_set(error, BZ_ERROR_LIMIT,
                         "the triangles along trims and T-junctions are too many for this device");
    }
    texel_buffer_fill(&of->listed, on, GL_RGBA32F, texels->items, texels->count, GL_DYNAMIC_DRAW);
    return true;
}

// They are fewer than the nets' texels, so they fit the device.
static bool upload_origins(layer *of, device *on, bz_error *error) {
    const size_t count = ORIGIN_TEXELS * of->scene.patch_count;
    texel *texels = malloc((count + 1) * sizeof *texels);
    if (!texels) {
        return error_out_of_memory(error);
    }
    for (size_t i = 0; i < of->scene.patch_count; i++) {
        texels_pack_origin(of->scene.model, i, texels + ORIGIN_TEXELS * i);
    }
    texel_buffer_fill(&of->origins, on, GL_RGBA32I, texels, count, GL_STATIC_DRAW);
    free(texels);
    return true;
}

static void upload_clusters(layer *of, const GladGLContext *gl) {
    static const vertex_field fields[] = {
        {1, GL_INT, offsetof(cluster_vertex, header)},
        {4, GL_UNSIGNED_SHORT, offsetof(cluster_vertex, splits[0])},
        {4, GL_UNSIGNED_SHORT, offsetof(cluster_vertex, splits[1])},
        {4, GL_UNSIGNED_SHORT, offsetof(cluster_vertex, splits[2])},
        {0},
    };
    cluster_set *set = &of->plan.clusters;
    const size_t size = sizeof(cluster_vertex);
    if (!of->cluster_array) {
        vertex_layout_create(gl, fields, size, &of->cluster_array, &of->cluster_buffer);
    }
    gl->BindBuffer(GL_ARRAY_BUFFER, of->cluster_buffer);
    const size_t count = set->changed[1] - set->changed[0];
    if (count == of->scene.patch_count) {
        gl->BufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(count * size), set->vertices, GL_STATIC_DRAW);
    } else {
        gl->BufferSubData(GL_ARRAY_BUFFER, (GLintptr)(set->changed[0] * size),
                          (GLsizeiptr)(count * size), set->vertices + set->changed[0]);
    }
    set->changed[0] = set->changed[1] = 0;
}

static bool replan(layer *of, const frame *now, const plan_request *request, bool only_view_changed,
                   bz_error *error) {
    frustum seen;
    if (!check_method(&of->scene, now->options.method, error) ||
        !frustum_init(&seen, now->options.tessellation_view, now->depth, of->scene.origin,
                      of->scene.unit, hierarchy_bounds(&of->scene.tree), error) ||
        !plan_frame(&of->plan, &of->scene, &seen, request, only_view_changed, error)) {
        return false;
    }
    if (of->plan.is_unchanged) {
        return true;
    }
    const GladGLContext *gl = &now->device->gl;
    if (of->plan.clusters.patches_taken && of->plan.clusters.changed[1]) {
        upload_clusters(of, gl);
    }
    gl->BindBuffer(GL_ARRAY_BUFFER, of->tile_buffer);
    gl->BufferData(GL_ARRAY_BUFFER, (GLsizeiptr)(of->plan.vertices.count * sizeof(tile_vertex)),
                   of->plan.vertices.items, GL_DYNAMIC_DRAW);
    return (!of->scene.maps || upload_listed(of, now->device, error)) &&
           device_check(now->device, "uploading the tiles", error);
}

bool layer_plan(layer *of, const frame *now, size_t vertex_limit, bz_error *error) {
    const bz_draw_options *options = &now->options;
    const bool usual_pattern = now->error_share == 1;
    // A geometry shader multiplies the vertices: six for each with wire, four along a curve.
    const plan_request request = {
        .error = options->error * now->error_share,
        .level = options->level,
        .spacing = options->spacing,
        .matrix_form = options->method == BZ_METHOD_MATRIX,
        .usual_pattern = usual_pattern,
        .falling_diagonal = now->device->falling_diagonal,
        .no_cull = options->no_cull,
        .find_hidden = !now->shows_hidden && usual_pattern && options->level == 0 &&
                       !options->no_cull && views_are_equal(options->tessellation_view, now->view),
        .triangle_budget = options->triangle_budget ? options->triangle_budget
                                                    : 16000000 + 32 * of->scene.item_count,
        .styles = now->styles,
        .blends = frame_has_translucency(now),
        .all_translucent = style_opacity(&now->pass.style) < 1,
        .no_curves = now->pass.no_curves,
        .vertex_limit = {options->show & BZ_SHOW_WIRE ? vertex_limit / 6 : vertex_limit,
                         vertex_limit / 4}};
    const plan_inputs inputs = {request, *options->tessellation_view, now->depth};
    if (of->has_plan && are_same_inputs(&inputs, &of->planned)) {
        of->plan.stats.plan_ms = 0;
    } else {
        const bool only_view_changed =
            of->has_plan && plan_requests_equal(&request, &of->planned.request);
        of->planned = inputs;
        of->has_plan = replan(of, now, &request, only_view_changed, error);
        if (!of->has_plan) { // they may not have been uploaded
            clusters_free(&of->plan.clusters);
        }
    }
    return of->has_plan &&
           (!now->pass.shader || of->origins.buffer || upload_origins(of, now->device, error));
}

static void bind_vertices(const layer *of, const GladGLContext *gl, const draw_call *work,
                          GLuint program) {
    gl->BindVertexArray(work->scale ? of->cluster_array : of->tile_array);
    gl->Uniform1f(gl->GetUniformLocation(program, "bz_cluster_scale"), (float)work->scale);
}

GLuint layer_bind(const layer *of, const frame *now, const draw_call *work, pipeline use,
                  bz_error *error) {
    const GladGLContext *gl = &now->device->gl;
    const bz_draw_options *options = &now->options;
    program_key key = {use, of->scene.variants.rows[work->variant], options->method,
                       scene_drawn_spacing(&of->scene, options->spacing), .shade = BZ_SHADE_LIT};
    const bool by_category = options->shade == BZ_SHADE_PATCH || options->shade == BZ_SHADE_GROUP;
    if (use == PIPELINE_TILES && (key.shape.degree_v || by_category)) {
        key.shade = options->shade;
        key.wire = key.shape.degree_v && options->show & BZ_SHOW_WIRE;
    }
    if (use == PIPELINE_TILES) {
        key.clip_planes = (int)now->pass.clip_plane_count;
        key.fragment = key.shape.degree_v && now->pass.shader ? now->pass.shader->fragment : 0;
        key.depth_only = now->pass.depth_only && !key.fragment;
        key.styled = frame_is_styled(now) && !key.depth_only;
        key.one_color = key.shape.degree_v && key.shade == BZ_SHADE_LIT && !key.wire &&
                        !of->scene.has_colors && !key.styled && !key.fragment && !key.depth_only;
    }
    if (key.shape.listed) {
        device_borrow_unit(now->device, SLOT_LISTED, of->listed.texture);
    }
    if (key.fragment) {
        device_borrow_unit(now->device, SLOT_ORIGINS, of->origins.texture);
    }
    device_borrow_unit(now->device, SLOT_INTEGERS, of->integer_texture);
    device_borrow_unit(now->device, SLOT_FLOATS, of->nets.texture);
    gl->PatchParameteri(GL_PATCH_VERTICES, 1);
    const GLuint program = frame_use_program(now, &key, &of->scene, error);
    if (program) {
        bind_vertices(of, gl, work, program);
    }
    return program;
}

// Curves if they have a width, and otherwise patches.
static bool draw(const layer *of, const frame *now, float width, bz_error *error) {
    const GladGLContext *gl = &now->device->gl;
    int bound = -1;
    int kind = -1;
    int scale = 0;
    GLuint program = 0;

    for (size_t i = 0; i < of->plan.calls.count; i++) {
        const draw_call *work = &of->plan.calls.items[i];
        if (draw_call_is_hidden(work) ||
            (of->scene.variants.rows[work->variant].degree_v == 0) != (width > 0)) {
            continue;
        }
        const draw_kind needed = width > 0           ? DRAW_LINES
                                 : work->translucent ? DRAW_TRANSLUCENT
                                                     : DRAW_OPAQUE;
        if ((int)needed != kind) {
            pass_set_state(now, needed);
            kind = (int)needed;
        }
        if (work->variant != bound) {
            program = layer_bind(of, now, work, PIPELINE_TILES, error);
            if (!program) {
                return false;
            }
            gl->Uniform1f(gl->GetUniformLocation(program, "bz_curve_width"), width);
            bound = work->variant;
        } else if (work->scale != scale) {
            bind_vertices(of, gl, work, program);
        }
        scale = work->scale;
        gl->DrawArrays(GL_PATCHES, (GLint)work->first, (GLsizei)work->count);
        device_count_queued(now->device, work->primitives - work->hidden);
    }
    return true;
}

bool layer_draw_patches(const layer *of, const frame *now, bz_error *error) {
    return draw(of, now, 0, error);
}

bool layer_draw_curves(const layer *of, const frame *now, float width, bz_error *error) {
    return draw(of, now, width, error);
}
