#include "plan/plan.h"

#include "base/error.h"
#include "base/stopwatch.h"
#include "model/model.h"
#include "plan/emit.h"
#include "plan/orbit.h"

#include <stdlib.h>

enum {
    DEPTH_SLABS = 32,
    TRANSLUCENT_SLABS = 1024, // each may cost a change of program for each variant
};

// Beyond this a frame takes minutes on any device, and its tiles alone would fill memory.
#define MAX_UNIFORM_TRIANGLES 4e9

// The same for patches with trims or T-junctions, some of whose triangles are held in memory.
#define MAX_SEWN_TRIANGLES 2e8

typedef struct visit {
    tiler *tiling;
    const plan_request *request;
    const cluster_set *clusters;
    tiler_pool *pool;
} visit;

static bool is_left_out(const scene *of, const plan_request *request, size_t item) {
    return (request->no_curves && item >= of->patch_count) ||
           styles_hide(request->styles, of->model, item);
}

static void visit_item(void *context, uint32_t item, bool inside) {
    const visit *job = context;
    if (is_left_out(job->tiling->scene, job->request, item) ||
        clusters_take(job->clusters, job->tiling->scene, item)) {
        return;
    }
    if (job->request->level > 0) {
        tiler_add_whole(job->tiling, item, inside);
    } else {
        job->tiling->out_of_memory |= !tiler_pool_queue(job->pool, item, inside);
    }
}

// Clusters are drawn whole, in no order, and with equal spacing. A depth pass must choose as its
// colour pass does.
static bool uses_clusters(const scene *of, const plan_request *request) {
    return clusters_suit(of) && request->spacing == BZ_SPACING_EQUAL && !request->all_translucent &&
           !(request->styles && (request->styles->hidden || request->styles->translucent));
}

// Queues what the clusters leave. If that is the lesser part, the hierarchy would mostly find
// theirs.
static void visit_remainder(plan *out, const plan_request *request) {
    const cluster_set *set = &out->clusters;
    const scene *of = out->tiling.scene;
    const bz_vec4 *planes = out->tiling.view->planes;
    visit job = {&out->tiling, request, set, &out->pool};
    if (set->patches_taken <= set->patches_left + (of->item_count - of->patch_count)) {
        hierarchy_visit(&of->tree, planes, visit_item, &job);
        return;
    }
    for (size_t i = 0; i < set->all.count; i++) {
        const cluster *each = &set->all.items[i];
        for (size_t k = 0; each->in_view && !each->scale && k < each->count; k++) {
            hierarchy_visit_one(&of->tree, set->patches[each->first + k], planes, visit_item, &job);
        }
    }
    for (size_t curve = of->patch_count; curve < of->item_count; curve++) {
        hierarchy_visit_one(&of->tree, (uint32_t)curve, planes, visit_item, &job);
    }
}

// False if the triangles are too many.
static bool cut_sewn_tiles(plan *out, const plan_request *request) {
    tiler *tiling = &out->tiling;
    if (!tiling->scene->maps || tiler_stopped(tiling)) {
        return !tiler_stopped(tiling);
    }
    const sewn_outcome outcome =
        cut_tiles(&out->cutting, tiling, request->spacing, request->no_cull);
    if (outcome.excess > 1 && tiling->promised * outcome.excess > tiling->error) {
        tiling->promised *= outcome.excess;
        tiling->limit = outcome.gap_to_blame ? BZ_LIMIT_WELD : BZ_LIMIT_PRECISION;
    }
    tiling->out_of_memory |= outcome.status == BZ_ERROR_MEMORY;
    return outcome.status == BZ_OK;
}

static bool tile_adaptively(plan *out, const plan_request *request) {
    tiler *tiling = &out->tiling;
    for (int doublings = 0;; doublings++) {
        tiling->error = ldexp(request->error, doublings);
        // By this error every patch is as coarse as it can be.
        tiling->budget = tiling->error < 1e5 ? request->triangle_budget : SIZE_MAX;
        if (tiler_begin(tiling, 0) && uses_clusters(tiling->scene, request) &&
            !frustum_is_stand_in(tiling->view)) {
            tiling->out_of_memory = !clusters_choose(&out->clusters, tiling);
            tiling->patches = out->clusters.patches_taken;
            tiling->triangles = out->clusters.triangles;
        }
        if (!tiling->out_of_memory) {
            visit_remainder(out, request);
            tiler_pool_run(&out->pool, tiling);
            stitch(&out->stitching, tiling, request->no_cull);
        }
        const bool fits = cut_sewn_tiles(out, request) &&
                          emit_count_in_view(out, request->spacing) <= tiling->budget;
        if (fits || tiling->out_of_memory || tiling->budget == SIZE_MAX) {
            out->stats.error = tiling->promised;
            out->stats.limit = doublings ? BZ_LIMIT_BUDGET : tiling->limit;
            return fits;
        }
    }
}

static bool tile_uniformly(plan *out, const plan_request *request) {
    static const bz_vec4 everywhere[6] = {{.w = 1}, {.w = 1}, {.w = 1},
                                          {.w = 1}, {.w = 1}, {.w = 1}};
    tiler *tiling = &out->tiling;
    tiling->budget = (size_t)MAX_SEWN_TRIANGLES;
    if (tiler_begin(tiling, round_to_spacing((int)ceil(request->level), request->spacing))) {
        hierarchy_visit(&tiling->scene->tree, request->no_cull ? everywhere : tiling->view->planes,
                        visit_item, &(visit){tiling, request, &out->clusters, NULL});
    }
    return cut_sewn_tiles(out, request);
}

static size_t depth_slab(const frustum *view, const tile *of, int slabs) {
    const double front = greater(view->front, view->near);
    const double slab = (of->z - front) * slabs / greater(view->back - front, 1e-30);
    return (size_t)lesser(greater(slab, 0), slabs - 1);
}

static size_t sort_key(const tiler *tiling, const tile *of) {
    const size_t group = (size_t)(of->hidden * tiling->scene->variants.count) +
                         tiling->scene->items[of->item].variant;
    return group * DEPTH_SLABS + depth_slab(tiling->view, of, DEPTH_SLABS);
}

// Tiles that were left out may have come back, to close their neighbours' sides.
static bool is_drawn(const plan *in, const plan_request *request, const tile *piece) {
    const scene *of = in->tiling.scene;
    return (piece->in_view || request->no_cull) && !is_left_out(of, request, piece->item) &&
           !clusters_take(&in->clusters, of, piece->item);
}

static bool is_translucent(const scene *of, const plan_request *request, const tile *piece) {
    if (!request->blends || piece->item >= of->patch_count) {
        return false;
    }
    const group_style own = styles_of_item(request->styles, of->model, piece->item);
    return request->all_translucent || style_opacity(&own.style) < 1;
}

// Back to front, after all the others.
static void append_translucent(plan *out) {
    sort_keys(out->translucent.items, out->translucent.count);
    for (size_t i = 0; i < out->translucent.count; i++) {
        out->order.items[out->order.count++] = (uint32_t)out->translucent.items[i];
    }
}

// By variant, then roughly front to back, so that covered fragments fail the depth test early.
static bool sort_tiles(plan *out, const plan_request *request) {
    const tile_list *tiles = &out->tiling.tiles;
    const scene *of = out->tiling.scene;
    uint32_t starts[2 * MAX_VARIANTS * DEPTH_SLABS + 1] = {0};
    out->translucent.count = 0;
    if (!array_reserve(&out->order, tiles->count) ||
        !array_reserve(&out->translucent, request->blends ? tiles->count : 1)) {
        return false;
    }
    for (size_t i = 0; i < tiles->count; i++) {
        const tile *piece = &tiles->items[i];
        if (!is_drawn(out, request, piece)) {
            continue;
        }
        if (is_translucent(of, request, piece)) {
            const uint64_t nearness =
                TRANSLUCENT_SLABS - depth_slab(out->tiling.view, piece, TRANSLUCENT_SLABS);
            out->translucent.items[out->translucent.count++] =
                (nearness * MAX_VARIANTS + of->items[piece->item].variant) << 32 | i;
        } else {
            starts[sort_key(&out->tiling, piece) + 1]++;
        }
    }
    const int keys = 2 * of->variants.count * DEPTH_SLABS;
    for (int key = 0; key < keys; key++) {
        starts[key + 1] += starts[key];
    }
    out->order.count = starts[keys];
    for (size_t i = 0; i < tiles->count; i++) {
        const tile *piece = &tiles->items[i];
        if (is_drawn(out, request, piece) && !is_translucent(of, request, piece)) {
            out->order.items[starts[sort_key(&out->tiling, piece)]++] = (uint32_t)i;
        }
    }
    append_translucent(out);
    return true;
}

static size_t count_shown_patches(const scene *of, const style_table *styles) {
    size_t count = of->patch_count;
    for (size_t i = 0; styles && styles->hidden && i < of->patch_count; i++) {
        count -= styles_hide(styles, of->model, i);
    }
    return count;
}

bool plan_requests_equal(const plan_request *a, const plan_request *b) {
    return a->error == b->error && a->level == b->level && a->spacing == b->spacing &&
           a->matrix_form == b->matrix_form && a->usual_pattern == b->usual_pattern &&
           a->falling_diagonal == b->falling_diagonal && a->no_cull == b->no_cull &&
           a->find_hidden == b->find_hidden && a->triangle_budget == b->triangle_budget &&
           a->styles == b->styles && a->blends == b->blends &&
           a->all_translucent == b->all_translucent && a->no_curves == b->no_curves &&
           a->vertex_limit[0] == b->vertex_limit[0] && a->vertex_limit[1] == b->vertex_limit[1];
}

static bool tile_for(plan *out, const frustum *view, const plan_request *request) {
    out->tiling.view = view;
    out->clusters.patches_taken = out->clusters.triangles = 0;
    out->stats = (bz_draw_stats){0};
    return (request->level > 0 ? tile_uniformly : tile_adaptively)(out, request);
}

static bz_vec3 tile_middle(const scene *of, const tile *piece) {
    if (piece->kind != TILE_GRID || piece->depth[0] + piece->depth[1] == 0) {
        return float_box_center(&of->items[piece->item].box);
    }
    return scene_local_point(of,
                             net_position(model_net(of->model, piece->item),
                                          (piece->start[0] + 0.5 * tile_size(piece, 0)) / TICKS,
                                          (piece->start[1] + 0.5 * tile_size(piece, 1)) / TICKS));
}

// Sets `orbit_serves`, and `is_unchanged` if the last frame's draw calls do too.
static void follow_orbit(plan *out, const frustum *view, const plan_request *request,
                         bool may_keep) {
    const scene *of = out->tiling.scene;
    frustum orbit;
    const bool is_for_clusters = uses_clusters(of, request) && clusters_beat_stand_in(of);
    if (request->level > 0 || is_for_clusters ||
        !orbit_stand_in(of, view, request->error, &orbit)) {
        out->orbit = (frustum){0};
        out->orbit_serves = out->is_unchanged = false;
        return;
    }
    const bool keeps = may_keep && orbits_are_equal(&orbit, &out->orbit);
    const bz_vec3 order = orbit_order(view, request->blends);
    out->orbit = orbit;
    // Where a stand-in cannot keep the error, the view itself still may.
    out->orbit_serves =
        keeps ? out->orbit_serves
              : tile_for(out, &out->orbit, request) && out->stats.limit == BZ_LIMIT_NONE;
    out->is_unchanged = keeps && out->orbit_serves && v3_distance(order, out->orbit_order) == 0;
    out->orbit_order = order;
    for (size_t i = 0; out->orbit_serves && !out->is_unchanged && i < out->tiling.tiles.count;
         i++) {
        tile *piece = &out->tiling.tiles.items[i];
        piece->z = (float)(orbit.distance + orbit.stretch * v3_dot(order, tile_middle(of, piece)));
    }
}

bool plan_frame(plan *out, const scene *of, const frustum *view, const plan_request *request,
                bool only_view_changed, bz_error *error) {
    const double began = stopwatch_ms();
    out->tiling.scene = of;
    out->tiling.matrix_form = request->matrix_form;
    out->tiling.usual_pattern = request->usual_pattern;
    follow_orbit(out, view, request, only_view_changed);
    if (out->is_unchanged) {
        out->stats.plan_ms = 0;
        return true;
    }
    if (!out->orbit_serves && !tile_for(out, view, request) && !out->tiling.out_of_memory) {
        return error_set(error, BZ_ERROR_LIMIT,
                         "the patches with trims or T-junctions would take too many triangles");
    }
    out->stats = (bz_draw_stats){.error = out->stats.error, .limit = out->stats.limit};
    out->vertices.count = out->calls.count = out->listed.count = 0;
    out->cell_range[0] = request->level > 0 ? request->level * request->level : INFINITY;
    out->cell_range[1] = greater(request->level * request->level, 1);
    if (out->tiling.out_of_memory ||
        (request->find_hidden && !out->orbit_serves && !scene_is_mostly_sewn(of) &&
         !occlusion_mark_hidden(&out->occluding, &out->tiling, request->spacing)) ||
        !sort_tiles(out, request)) {
        return error_out_of_memory(error);
    }
    const size_t whole = of->maps ? out->tiling.patches : out->order.count;
    const double estimate = 2 * request->level * request->level * (double)whole;
    if (estimate > MAX_UNIFORM_TRIANGLES) {
        return error_set(error, BZ_ERROR_LIMIT,
                         "level %g would make %.3g triangles of this model; the limit is %g",
                         request->level, estimate, MAX_UNIFORM_TRIANGLES);
    }
    const bool emitted = emit_tiles(out, request);
    out->stats.patches =
        request->no_cull ? count_shown_patches(of, request->styles) : out->tiling.patches;
    out->stats.tiles = out->vertices.count + out->clusters.patches_taken;
    out->stats.plan_ms = stopwatch_ms() - began;
    return emitted || error_out_of_memory(error);
}

void plan_free(plan *out) {
    free(out->vertices.items);
    free(out->calls.items);
    free(out->listed.items);
    tile_cutter_free(&out->cutting);
    free(out->order.items);
    free(out->translucent.items);
    clusters_free(&out->clusters);
    tiler_pool_free(&out->pool);
    tiler_free(&out->tiling);
    stitcher_free(&out->stitching);
    occluder_free(&out->occluding);
    *out = (plan){0};
}
