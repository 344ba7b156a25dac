#include "plan/scene/scene.h"

#include "base/error.h"
#include "base/parallel.h"
#include "bezier/casteljau.h"
#include "model/model.h"
#include "plan/scene/item.h"
#include "topology/topology.h"

#include <bezel/measure.h>

#include <stdatomic.h>
#include <stdlib.h>

static void to_local(const scene *of, const bz_vec4 *points, int count, bz_vec4 *out) {
    double heaviest = 0;
    for (int i = 0; i < count; i++) {
        heaviest = greater(heaviest, fabs(points[i].w));
    }
    const double scale = 1 / (of->unit * heaviest);
    for (int i = 0; i < count; i++) {
        const bz_vec3 p =
            v3_scale(v3_add_scaled(v4_xyz(points[i]), of->origin, -points[i].w), scale);
        out[i] = (bz_vec4){p.x, p.y, p.z, heaviest == 1 ? points[i].w : points[i].w / heaviest};
    }
}

bz_patch scene_local_net(const scene *of, size_t item, bz_vec4 *out) {
    const bz_patch net = model_net(of->model, item);
    to_local(of, net.points, net_size(net), out);
    return (bz_patch){net.degree_u, net.degree_v, out};
}

static bz_vec3 vertex_position(const scene *of, size_t vertex) {
    return scene_local_point(of, weld_corner_position(of->model, of->vertex_corners[vertex]));
}

static bz_curve local_side(const scene *of, bz_edge_use use, bz_vec4 *out) {
    const bz_curve side = net_side(bz_model_patch(of->model, use.patch), use.side, out);
    to_local(of, out, side.degree + 1, out);
    return side;
}

bz_curve scene_edge_curve(const scene *of, size_t edge, bz_vec4 *out, bz_vec3 ends[2]) {
    const bz_edge found = topology_edge(of->topology, edge);
    ends[0] = vertex_position(of, found.vertices[0]);
    ends[1] = vertex_position(of, found.vertices[1]);
    if (found.kind == BZ_EDGE_COLLAPSED) {
        out[0] = v4_weighted(ends[0], 1);
        return (bz_curve){0, out};
    }
    const bz_curve curve = local_side(of, found.uses[0], out);
    out[0] = v4_weighted(ends[0], out[0].w);
    out[curve.degree] = v4_weighted(ends[1], out[curve.degree].w);
    return curve;
}

// The sides on most edges are one curve, number for number, and end on its vertices.
static bool is_exact(const scene *of, size_t number) {
    const bz_edge edge = topology_edge(of->topology, number);
    const bz_edge_use first = edge.uses[0];
    const bz_patch net = bz_model_patch(of->model, first.patch);
    const int degree = side_degree(net, first.side);
    bool same = true;
    for (int i = 0; same && i <= degree; i += edge.kind == BZ_EDGE_COLLAPSED ? 1 : degree) {
        same =
            v4_equal(weld_corner_point(of->model, of->vertex_corners[edge.vertices[i == degree]]),
                     net.points[side_point_index(net, first.side, (side_place){i, 0})]);
    }
    for (size_t k = 1; same && k < edge.use_count; k++) {
        const bz_edge_use use = edge.uses[k];
        same = sides_are_equal(net, first.side, bz_model_patch(of->model, use.patch), use.side,
                               use.reversed);
    }
    return same;
}

// How far a side is from its edge's curve.
static double side_gap(const scene *of, size_t edge, bz_edge_use use) {
    bz_vec4 own_points[BZ_MAX_DEGREE + 1];
    bz_vec4 edge_points[BZ_MAX_DEGREE + 1];
    bz_vec3 ends[2];
    const bz_curve own = local_side(of, use, own_points);
    const bz_curve shared = scene_edge_curve(of, edge, edge_points, ends);
    bool same = own.degree == shared.degree;
    for (int i = 0; same && i <= own.degree; i++) {
        const bz_vec4 step = v4_sub(own_points[use.reversed ? own.degree - i : i], edge_points[i]);
        same = v4_largest_xyz(step) + fabs(step.w) < 1e-14;
    }
    double gap = 0;
    const int samples = same ? -1 : 6 * own.degree;
    for (int i = 0; i <= samples; i++) {
        const double t = (double)i / samples;
        const bz_vec4 a = casteljau_point(own_points, own.degree, use.reversed ? 1 - t : t);
        const bz_vec4 b = casteljau_point(edge_points, shared.degree, t);
        gap = greater(gap, v3_distance(v4_project(a), v4_project(b)));
    }
    return gap < 1e-12 ? 0 : 1.1 * gap; // a margin for what lies between the samples
}

static void link_sides(scene *of, size_t patch, const bool *exact) {
    scene_item *item = &of->items[patch];
    item->sewn = !topology_is_plain(of->topology, patch);
    item->gap = item->sewn ? (float)(GAP_MARGIN * of->topology->patches[patch].gap / of->unit) : 0;
    for (bz_side side = 0; side < 4; side++) {
        if (!(topology_whole_sides(of->topology, patch) >> side & 1)) {
            continue;
        }
        bz_edge_use use;
        const size_t edge = topology_side_edge(of->topology, patch, side, &use);
        if (topology_edge(of->topology, edge).use_count > 1) {
            item->sides[side] = (uint32_t)(2 * edge + use.reversed);
        }
        item->weld = (float)greater(item->weld, exact[edge] ? 0 : side_gap(of, edge, use));
    }
}

typedef struct measuring {
    scene *of;
    atomic_bool failed;
    const scene_change *change;
    bool *exact; // for each edge
} measuring;

static void find_exact_edges(void *context, size_t begin, size_t end) {
    const measuring *job = context;
    for (size_t i = begin; i < end; i++) {
        job->exact[i] = is_exact(job->of, i);
    }
}

static void place_items(void *context, size_t begin, size_t end) {
    const measuring *job = context;
    scene *of = job->of;
    for (size_t i = begin; i < end; i++) {
        const bz_patch net = model_net(of->model, i);
        of->items[i] =
            (scene_item){.sides = {SIDE_UNSHARED, SIDE_UNSHARED, SIDE_UNSHARED, SIDE_UNSHARED},
                         .degree = {(uint8_t)net.degree_u, (uint8_t)net.degree_v},
                         .variant = of->variants.of_degrees[net.degree_u][net.degree_v]};
        if (i < of->patch_count) {
            link_sides(of, i, job->exact);
        }
        item_place(of, i);
    }
}

// Those of the change, which are placed again first, or else all.
static void bound_items(void *context, size_t begin, size_t end) {
    measuring *job = context;
    bound_workspace *workspace = malloc(sizeof *workspace);
    for (size_t i = begin; workspace && i < end; i++) {
        const size_t item = job->change ? job->change->items.items[i] : i;
        if (job->change) {
            item_place(job->of, item);
        }
        item_bound(job->of, item, workspace);
    }
    if (!workspace) {
        job->failed = true;
    }
    free(workspace);
}

// The first corner at each vertex places it, so that it follows when the model is edited.
static void choose_vertex_corners(scene *of) {
    for (size_t corner = 4 * of->patch_count; corner-- > 0;) {
        of->vertex_corners[of->topology->welded.corner_leaders[corner]] = (uint32_t)corner;
    }
}

scene_part *scene_parts(const scene *of, uint32_t *leaders) {
    scene_part *parts = leaders ? array_zeroed(of->patch_count, sizeof *parts) : NULL;
    for (size_t i = 0; parts && i < of->patch_count; i++) {
        scene_part *own = &parts[find_root(leaders, i)];
        own->box = own->count++ ? own->box : of->items[i].box;
        float_box_include(&own->box, &of->items[i].box);
    }
    return parts;
}

static bool measure_parts(scene *of) {
    uint32_t *leaders = topology_parts(of->topology);
    scene_part *parts = scene_parts(of, leaders);
    const size_t count = parts ? of->patch_count : 0;
    for (size_t i = 0; i < count; i++) {
        const scene_part *own = &parts[find_root(leaders, i)];
        of->items[i].part_size = (float)(2 * v3_length(float_box_half_size(&own->box)));
        of->largest_part = own->count > of->largest_part ? own->count : of->largest_part;
    }
    free(leaders);
    free(parts);
    return count == of->patch_count;
}

// The maps are made for a model that about fills the screen.
static bool map_sewn_patches(scene *of) {
    for (size_t i = 0; i < of->patch_count; i++) {
        of->sewn_count += of->items[i].sewn;
        if (scene_item_gap(&of->items[i]) > scene_item_gap(&of->items[of->gappiest])) {
            of->gappiest = i;
        }
        of->variants.rows[of->items[i].variant].listed |= of->items[i].sewn;
    }
    const bool any = of->sewn_count > 0;
    of->maps = any ? bend_maps_create(of->model, of->topology, 4e-4 * of->unit, false, 0) : NULL;
    return !any || of->maps;
}

bool scene_init(scene *out, const bz_model *model, bz_error *error) {
    const bz_box bounds = bz_model_bounds(model);
    *out = (scene){
        .model = model, .unit = 1, .patch_count = bz_model_patch_count(model), .largest_net = 1};
    out->item_count = out->patch_count + bz_model_curve_count(model);
    if (out->item_count) {
        out->origin = box_center(bounds);
        const double size = 0.5 * v4_largest_xyz(v4_weighted(v3_sub(bounds.max, bounds.min), 1));
        out->unit = size > 0 ? ldexp(1, ilogb(size) + 1) : 1;
    }
    out->topology = bz_topology_create(model, NULL, error);
    if (!out->topology) {
        return false;
    }
    variant_table_choose(&out->variants, model);
    out->items = array_zeroed(out->item_count, sizeof *out->items);
    out->vertex_corners = array_zeroed(out->topology->vertex_count, sizeof(uint32_t));
    out->edge_texels = array_zeroed(out->topology->edge_count, sizeof(uint32_t));
    measuring job = {out, .exact = array_zeroed(out->topology->edge_count, sizeof(bool))};
    if (!out->items || !out->vertex_corners || !out->edge_texels || !job.exact) {
        free(job.exact);
        scene_free(out);
        return error_out_of_memory(error);
    }
    choose_vertex_corners(out);
    parallel_for(out->topology->edge_count, 8192, 0, find_exact_edges, &job);
    parallel_for(out->item_count, 4096, 0, place_items, &job);
    free(job.exact);
    return true;
}

bool scene_complete(scene *of) {
    for (size_t i = 0; i < of->item_count; i++) {
        const scene_item *item = &of->items[i];
        const int size = (item->degree[0] + 1) * (item->degree[1] + 1);
        of->largest_net = size > of->largest_net ? size : of->largest_net;
        of->variants.rows[item->variant].rational |= item->rational;
    }
    measuring job = {of, .failed = !measure_parts(of) || !map_sewn_patches(of) ||
                                   !hierarchy_build(&of->tree, &of->items->box, sizeof *of->items,
                                                    of->item_count)};
    parallel_for(job.failed ? 0 : of->item_count, 4096, 0, bound_items, &job);
    return !job.failed;
}

void scene_free(scene *out) {
    bz_topology_destroy(out->topology);
    bend_maps_destroy(out->maps, out->patch_count);
    free(out->items);
    free(out->vertex_corners);
    free(out->edge_texels);
    hierarchy_free(&out->tree);
    *out = (scene){0};
}

static bool list_change(const scene *of, const size_t *indices, size_t count, size_t first,
                        scene_change *out) {
    bool *listed =
        calloc(of->item_count + bz_topology_edge_count(of->topology) + 1, sizeof *listed);
    bool ok = listed != NULL;
    for (size_t i = 0; ok && i < count; i++) {
        const size_t index = first + indices[i];
        const bz_patch net = model_net(of->model, index);
        const uint8_t *degree = of->items[index].degree;
        // What is sewn was found by distance, and any move may change that.
        ok = net.degree_u == degree[0] && net.degree_v == degree[1] &&
             (index >= of->patch_count ||
              (!of->maps && model_region(of->model, index) == &region_square)) &&
             (listed[index] || array_push(&out->items, (uint32_t)index));
        listed[index] = true;
        for (bz_side side = 0; ok && index < of->patch_count && side < 4; side++) {
            const size_t edge = topology_side_edge(of->topology, index, side, &(bz_edge_use){0});
            ok = listed[of->item_count + edge] || array_push(&out->edges, (uint32_t)edge);
            listed[of->item_count + edge] = true;
        }
    }
    free(listed);
    return ok;
}

static void check_edges(void *context, size_t begin, size_t end) {
    measuring *job = context;
    const scene *of = job->of;
    for (size_t i = begin; i < end; i++) {
        const size_t number = job->change->edges.items[i];
        const bz_edge edge = topology_edge(of->topology, number);
        if (is_exact(of, number)) {
            continue;
        }
        for (size_t k = 0; k < edge.use_count; k++) {
            if (side_gap(of, number, edge.uses[k]) > of->items[edge.uses[k].patch].weld + 1e-10) {
                job->failed = true;
            }
        }
    }
}

bool scene_refresh(scene *of, const size_t *indices, size_t count, size_t first,
                   scene_change *out) {
    if (!list_change(of, indices, count, first, out)) {
        return false;
    }
    measuring job = {of, false, .change = out};
    parallel_for(out->edges.count, 4096, 0, check_edges, &job);
    parallel_for(job.failed ? 0 : out->items.count, 1024, 0, bound_items, &job);
    bool ok = !job.failed;
    hierarchy_move(&of->tree, &of->items->box, sizeof *of->items, out->items.items,
                   out->items.count);
    for (size_t i = 0; ok && i < out->items.count; i++) {
        const scene_item *item = &of->items[out->items.items[i]];
        ok = !item->rational || of->variants.rows[item->variant].rational;
    }
    return ok;
}
