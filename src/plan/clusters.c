#include "plan/clusters.h"

#include "base/parallel.h"
#include "base/union_find.h"
#include "topology/topology.h"

#include <stdlib.h>
#include <string.h>

enum {
    LEAST_PATCHES = 4096, // the host plans fewer in a millisecond or two, and with tighter bounds
    CLUSTER_PATCHES = 512,
    RUN_PATCHES = 32,
    SCALES_PER_OCTAVE = 16,
    UNIT_SCALE = 256, // that of a local tolerance of 1
};

// Of the scene's diagonal. It keeps a cluster from spanning a jump in the hierarchy's order.
#define CLUSTER_SIZE (1.0 / 12)

// A cluster is refined for its nearest point. It is left to the host if that takes this many times
// the triangles that its farthest would, which cannot be until their depths are in about this
// ratio.
#define MAX_WASTE 1.5

bool clusters_suit(const scene *of) {
    return of->patch_count >= LEAST_PATCHES && !of->maps;
}

bool clusters_beat_stand_in(const scene *of) {
    return clusters_suit(of) && 2 * of->largest_part <= of->patch_count;
}

static bool has_room(const cluster *last, const scene_part *next, double size) {
    float_box both = last->box;
    float_box_include(&both, &next->box);
    return last->count + next->count <= CLUSTER_PATCHES &&
           2 * v3_length(float_box_half_size(&both)) <= size;
}

// Deals whole parts into clusters, in the hierarchy's order.
static bool assign_owners(cluster_set *set, const scene *of) {
    uint32_t *leaders = topology_parts(of->topology);
    scene_part *parts = scene_parts(of, leaders);
    bool ok = parts != NULL;
    // A part's root is the first of its patches to be given an owner.
    memset(set->owners, 0xff, of->patch_count * sizeof *set->owners);
    const double size = CLUSTER_SIZE * box_diagonal(hierarchy_bounds(&of->tree));
    for (size_t i = 0; ok && i < of->item_count; i++) {
        const uint32_t patch = of->tree.items[i];
        if (patch >= of->patch_count) {
            continue;
        }
        const uint32_t root = find_root(leaders, patch);
        const scene_part *own = &parts[root];
        if (set->owners[root] == UINT32_MAX) {
            cluster *last = set->all.count ? &set->all.items[set->all.count - 1] : NULL;
            if (last && has_room(last, own, size)) {
                float_box_include(&last->box, &own->box);
                last->count += own->count;
            } else {
                const uint32_t first = last ? last->first + last->count : 0;
                ok = array_push(&set->all, (cluster){first, own->count, .box = own->box});
            }
            set->owners[root] = (uint32_t)set->all.count - 1;
        }
        set->owners[patch] = set->owners[root];
    }
    free(leaders);
    free(parts);
    return ok;
}

static void place_patches(cluster_set *set, const scene *of) {
    for (size_t i = 0; i < set->all.count; i++) {
        set->all.items[i].count = 0;
    }
    for (int row = 0; row < of->variants.count; row++) {
        for (uint32_t patch = 0; patch < of->patch_count; patch++) {
            if (of->items[patch].variant == row) {
                cluster *owner = &set->all.items[set->owners[patch]];
                set->places[patch] = owner->first + owner->count++;
                set->patches[set->places[patch]] = patch;
            }
        }
    }
}

static bool build(cluster_set *set, const scene *of) {
    set->vertices = array_zeroed(of->patch_count, sizeof *set->vertices);
    set->patches = array_zeroed(of->patch_count, sizeof *set->patches);
    set->places = array_zeroed(of->patch_count, sizeof *set->places);
    set->owners = array_zeroed(of->patch_count, sizeof *set->owners);
    bool ok = set->vertices && set->patches && set->places && set->owners && assign_owners(set, of);
    if (ok) {
        place_patches(set, of);
    }
    for (uint32_t i = 0; ok && i < of->patch_count; i++) {
        cluster *owner = &set->all.items[set->owners[set->patches[i]]];
        const uint8_t row = of->items[set->patches[i]].variant;
        cluster_run *last = owner->run_count ? &set->runs.items[set->runs.count - 1] : NULL;
        if (last && last->variant == row && last->count < RUN_PATCHES) {
            last->count++;
        } else {
            owner->first_run = (uint32_t)set->runs.count - owner->run_count++;
            ok = array_push(&set->runs, (cluster_run){i, 1, .variant = row});
        }
    }
    if (!ok) {
        clusters_free(set);
    }
    return ok;
}

// The first scale whose tolerance is under `length`.
static uint16_t scale_under(double length) {
    const double scale = floor(UNIT_SCALE - SCALES_PER_OCTAVE * log2(length)) + 1;
    return (uint16_t)(scale > 1 ? lesser(scale, UINT16_MAX) : 1);
}

static uint16_t earlier(uint16_t a, uint16_t b) {
    return a < b ? a : b;
}

// Grows a patch's grid from one cell, each time the way that gains more. Returns the scale at which
// the largest is no longer enough.
static uint16_t find_splits(const grid_bound *bound, cluster_vertex *out) {
    const uint16_t first = scale_under(bound_deviation(bound, 1, 1));
    for (int side = 0; side < 4; side++) {
        out->splits[0][side] = first; // the tessellator makes no single rows
    }
    int cells[] = {2, 2};
    uint16_t scale = first;
    for (;;) {
        const uint16_t fails = scale_under(bound_deviation(bound, cells[0], cells[1]));
        scale = fails > scale ? fails : scale;
        if (cells[0] + cells[1] == 2 * CLUSTER_MAX_CELLS) {
            return scale;
        }
        const int along =
            cells[0] == CLUSTER_MAX_CELLS ||
            (cells[1] < CLUSTER_MAX_CELLS && bound_deviation(bound, cells[0], cells[1] + 1) <
                                                 bound_deviation(bound, cells[0] + 1, cells[1]));
        uint16_t *sides = out->splits[cells[along]++ - 1] + !along;
        sides[0] = sides[2] = scale;
    }
}

// Each side splits as soon as any patch on its edge needs it to.
static void share_splits(const cluster_set *set, const scene *of, size_t place) {
    const uint32_t *sides = of->items[set->patches[place]].sides;
    for (int side = 0; side < 4; side++) {
        const bz_edge edge = sides[side] == SIDE_UNSHARED
                                 ? (bz_edge){0}
                                 : topology_edge(of->topology, sides[side] / 2);
        for (size_t i = 0; i < edge.use_count; i++) {
            const cluster_vertex *other = &set->vertices[set->places[edge.uses[i].patch]];
            for (int k = 0; k < CLUSTER_MAX_CELLS - 1; k++) {
                uint16_t *own = &set->vertices[place].splits[k][side];
                *own = earlier(*own, other->splits[k][edge.uses[i].side]);
            }
        }
    }
}

static void measure_cluster(const cluster_set *set, const scene *of, cluster *out) {
    *out = (cluster){out->first,
                     out->count,
                     out->first_run,
                     out->run_count,
                     of->items[set->patches[out->first]].box,
                     .limit = UINT16_MAX};
    for (size_t i = 0; i < out->run_count; i++) {
        set->runs.items[out->first_run + i].scale = 0;
    }
    for (size_t i = out->first; i < out->first + out->count; i++) {
        const scene_item *item = &of->items[set->patches[i]];
        cluster_vertex *vertex = &set->vertices[i];
        vertex->header = (int32_t)item->header;
        out->limit = item->has_bound ? earlier(out->limit, find_splits(&item->bound, vertex)) : 0;
        float_box_include(&out->box, &item->box);
        out->weld = (float)greater(out->weld, item->weld);
        for (int k = 0; k < 2; k++) {
            out->rounding[k] = (float)greater(out->rounding[k], item->rounding[k]);
        }
    }
    for (size_t i = out->first; i < out->first + out->count; i++) {
        share_splits(set, of, i);
    }
}

typedef struct measuring {
    const cluster_set *set;
    const scene *of;
} measuring;

static void measure_clusters(void *context, size_t begin, size_t end) {
    const measuring *job = context;
    for (size_t i = begin; i < end; i++) {
        if (!job->set->all.items[i].measured) {
            measure_cluster(job->set, job->of, &job->set->all.items[i]);
        }
    }
}

static void measure_moved(cluster_set *set, const scene *of) {
    parallel_for(set->all.count, 64, 0, measure_clusters, &(measuring){set, of});
    for (size_t i = 0; i < set->all.count; i++) {
        cluster *each = &set->all.items[i];
        if (!each->measured) {
            const size_t end = each->first + each->count;
            const bool widens = !set->changed[1] || each->first < set->changed[0];
            set->changed[0] = widens ? each->first : set->changed[0];
            set->changed[1] = end > set->changed[1] ? end : set->changed[1];
            each->measured = true;
        }
    }
    set->measured = true;
}

// Repeats what tile.tesc does, so that draw calls are sized with nothing read back.
static void count_run(cluster_run *run, const cluster_vertex *vertices, uint16_t scale) {
    int triangles = 0;
    int points = 0;
    int least = UINT8_MAX;
    int most = 0;
    for (size_t i = run->first; i < run->first + run->count; i++) {
        int cells[] = {1, 1};
        for (int k = 0; k < CLUSTER_MAX_CELLS - 1; k++) {
            const uint16_t *splits = vertices[i].splits[k];
            cells[0] += earlier(splits[1], splits[3]) <= scale;
            cells[1] += earlier(splits[0], splits[2]) <= scale;
        }
        cells[0] += cells[0] == 1 && cells[1] > 1;
        cells[1] += cells[1] == 1 && cells[0] > 1;
        const int count = cells[0] * cells[1];
        triangles += 2 * count;
        points += (cells[0] + 1) * (cells[1] + 1);
        least = count < least ? count : least;
        most = count > most ? count : most;
    }
    run->scale = scale;
    run->triangles = (uint16_t)triangles;
    run->vertices = (uint16_t)points;
    run->cell_range[0] = (uint8_t)least;
    run->cell_range[1] = (uint8_t)most;
}

static size_t count_triangles(const cluster_set *set, const cluster *each, uint16_t scale) {
    size_t triangles = 0;
    for (size_t i = 0; i < each->run_count; i++) {
        cluster_run *run = &set->runs.items[each->first_run + i];
        if (run->scale != scale) {
            count_run(run, set->vertices, scale);
        }
        triangles += run->triangles;
    }
    return triangles;
}

static void choose_scale(cluster_set *set, cluster *each, const tiler *tiling) {
    const frustum *view = tiling->view;
    bool inside = true;
    each->scale = 0;
    each->in_view = true;
    for (int i = 0; i < 6; i++) {
        const double distance =
            row_apply(view->planes[i], v4_weighted(float_box_center(&each->box), 1));
        const double reach = row_reach(view->planes[i], float_box_half_size(&each->box));
        each->in_view &= !(distance < -reach);
        inside &= distance > reach;
    }
    if (!inside) {
        return;
    }
    const extent seen = box_extent(view, &each->box);
    const allowance share =
        allow(view, tiling->error, each->rounding[tiling->matrix_form], each->weld, &seen);
    const uint16_t scale = scale_under(allowance_distance(view, &share));
    if (scale >= each->limit || share.rounding + share.weld > 0.25 * tiling->error) {
        return;
    }
    const double depth_ratio = frustum_w(view, seen.back) / share.w;
    const uint16_t far_scale = scale_under(allowance_distance(view, &share) * depth_ratio);
    if (depth_ratio > MAX_WASTE && far_scale != each->far_scale) {
        each->far_scale = far_scale;
        each->far_triangles = count_triangles(set, each, far_scale);
    }
    const size_t triangles = count_triangles(set, each, scale);
    if (depth_ratio <= MAX_WASTE || (double)triangles <= MAX_WASTE * (double)each->far_triangles) {
        each->scale = scale;
        set->patches_taken += each->count;
        set->triangles += triangles;
    }
}

bool clusters_prepare(cluster_set *set, const scene *of) {
    const bool ok = set->vertices || build(set, of);
    if (ok && !set->measured) {
        measure_moved(set, of);
    }
    return ok;
}

bool clusters_choose(cluster_set *set, const tiler *tiling) {
    if (!clusters_prepare(set, tiling->scene)) {
        return false;
    }
    set->patches_taken = set->triangles = set->patches_left = 0;
    for (size_t i = 0; i < set->all.count; i++) {
        cluster *each = &set->all.items[i];
        choose_scale(set, each, tiling);
        set->patches_left += each->in_view && !each->scale ? each->count : 0;
    }
    return true;
}

void clusters_note_moved(cluster_set *set, size_t patch) {
    if (set->owners) {
        set->measured = set->all.items[set->owners[patch]].measured = false;
    }
}

void clusters_free(cluster_set *set) {
    free(set->all.items);
    free(set->runs.items);
    free(set->vertices);
    free(set->patches);
    free(set->places);
    free(set->owners);
    *set = (cluster_set){0};
}
