// Numbers what welding and sewing found, in the order in which the patches first mention it.
#include "topology/topology.h"

#include "base/error.h"
#include "base/parallel.h"
#include "topology/sewing.h"

#include <bezel/measure.h>

#include <stdlib.h>

// Replaces leaders by consecutive numbers, and returns how many there are. `numbers` is left
// holding one more than each leader's number, and zero for the rest.
static size_t renumber(uint32_t *leaders, size_t count, uint32_t *numbers) {
    uint32_t total = 0;
    for (size_t i = 0; i < count; i++) {
        if (!numbers[leaders[i]]) {
            numbers[leaders[i]] = ++total;
        }
        leaders[i] = numbers[leaders[i]] - 1;
    }
    return total;
}

// `nodes` is the sewing's forest, which starts with the corners. A vertex is where its first corner
// is, or else where a span first ends at it.
static bool number_vertices(bz_topology *topology, const bz_model *model, node_forest *nodes) {
    uint32_t *numbers = array_zeroed(nodes->count, sizeof *numbers);
    if (!numbers) {
        return false;
    }
    uint32_t *corners = topology->welded.corner_leaders;
    for (size_t corner = 0; corner < topology->side_count; corner++) {
        corners[corner] = find_root(nodes->items, corner);
    }
    const size_t at_corners = renumber(corners, topology->side_count, numbers);
    topology->vertex_count = at_corners;
    for (size_t i = 0; i < 2 * topology->sewn.count; i++) {
        uint32_t *end = &topology->sewn.items[i / 2].vertices[i % 2];
        uint32_t *number = &numbers[find_root(nodes->items, *end)];
        *number = *number ? *number : (uint32_t)++topology->vertex_count;
        *end = *number - 1;
    }
    free(numbers);
    topology->vertices = array_zeroed(topology->vertex_count, sizeof *topology->vertices);
    for (size_t corner = 0, next = 0; topology->vertices && next < at_corners; corner++) {
        if (corners[corner] == next) {
            topology->vertices[next++] = weld_corner_position(model, corner);
        }
    }
    for (size_t i = 0, next = at_corners; topology->vertices && next < topology->vertex_count;
         i++) {
        const sewn_span *span = &topology->sewn.items[i / 2];
        if (span->vertices[i % 2] == next) {
            const stretch *first = &topology->stretches.items[span->first_stretch];
            topology->vertices[next++] = stretch_point(model, first, first->t[i % 2]).position;
        }
    }
    return topology->vertices != NULL;
}

typedef struct numbering {
    bz_topology *topology;
    const bz_model *model;
} numbering;

static void put_defining_use_first(bz_topology *topology, const bz_model *model, size_t edge) {
    bz_edge_use *uses = topology->uses + topology->first_uses[edge];
    const size_t count = topology->first_uses[edge + 1] - topology->first_uses[edge];
    size_t best = 0;
    for (size_t i = 1; i < count; i++) {
        best = use_degree(model, uses[i]) < use_degree(model, uses[best]) ? i : best;
    }
    const bz_edge_use defining = uses[best];
    uses[best] = uses[0];
    uses[0] = defining;
    for (size_t i = 0; i < count; i++) {
        uses[i].reversed = uses[i].reversed != defining.reversed;
        topology->welded.side_reversed[4 * uses[i].patch + uses[i].side] = uses[i].reversed;
    }
}

static void define_edges(void *context, size_t begin, size_t end) {
    const numbering *job = context;
    for (size_t edge = begin; edge < end; edge++) {
        put_defining_use_first(job->topology, job->model, edge);
    }
}

static bool number_edges(bz_topology *topology, const bz_model *model) {
    uint32_t *edges = topology->welded.side_leaders;
    uint32_t *numbers = array_zeroed(topology->side_count, sizeof *numbers);
    if (!numbers) {
        return false;
    }
    topology->edge_count = renumber(edges, topology->side_count, numbers);
    free(numbers);
    topology->first_uses = array_zeroed(topology->edge_count, sizeof *topology->first_uses);
    topology->uses = array_zeroed(topology->side_count, sizeof *topology->uses);
    if (!topology->first_uses || !topology->uses) {
        return false;
    }
    // A counting sort: each entry climbs to its edge's end, then falls to its start.
    for (size_t side = 0; side < topology->side_count; side++) {
        topology->first_uses[edges[side]]++;
    }
    for (size_t edge = 0; edge < topology->edge_count; edge++) {
        topology->first_uses[edge + 1] += topology->first_uses[edge];
    }
    for (size_t side = topology->side_count; side-- > 0;) {
        topology->uses[--topology->first_uses[edges[side]]] =
            (bz_edge_use){side / 4, (bz_side)(side % 4), topology->welded.side_reversed[side]};
    }
    parallel_for(topology->edge_count, 1 << 15, 0, define_edges, &(numbering){topology, model});
    return true;
}

bz_topology *bz_topology_create(const bz_model *model, const bz_topology_options *options,
                                bz_error *error) {
    const double tolerance = options ? options->tolerance : 0;
    const bz_box bounds = bz_model_bounds(model);
    if (!(tolerance >= 0)) {
        error_fill(error, BZ_ERROR_ARGUMENT, "the tolerance must not be negative");
        return NULL;
    }
    bz_topology *topology = calloc(1, sizeof *topology);
    if (topology) {
        topology->side_count = 4 * bz_model_patch_count(model);
    }
    node_forest nodes = {0};
    const double widest = tolerance > 0 ? 0 : model_widest_gap(model) * box_diagonal(bounds);
    const bool ok = topology && weld_model(model, bounds, tolerance, &topology->welded) &&
                    number_edges(topology, model) && sew_borders(topology, model, widest, &nodes) &&
                    number_vertices(topology, model, &nodes);
    free(nodes.items);
    if (!ok) {
        bz_topology_destroy(topology);
        error_out_of_memory(error);
        return NULL;
    }
    return topology;
}

void bz_topology_destroy(bz_topology *topology) {
    if (!topology) {
        return;
    }
    weld_free(&topology->welded);
    free(topology->vertices);
    free(topology->first_uses);
    free(topology->uses);
    for (size_t i = 0; i < topology->regions.count; i++) {
        region_release(topology->regions.items[i]);
    }
    free(topology->regions.items);
    free(topology->sewn.items);
    free(topology->stretches.items);
    free(topology->patches);
    free(topology->by_patch);
    free(topology);
}

double bz_topology_tolerance(const bz_topology *topology) {
    return topology->welded.tolerance;
}

size_t bz_topology_edge_count(const bz_topology *topology) {
    return topology->edge_count;
}

bz_edge bz_topology_edge(const bz_topology *topology, size_t edge) {
    if (edge >= topology->edge_count) {
        return (bz_edge){.vertices = {BZ_NONE, BZ_NONE}};
    }
    return topology_edge(topology, edge);
}

size_t bz_topology_side_edge(const bz_topology *topology, size_t patch, bz_side side,
                             bool *reversed) {
    const bool exists = patch < topology->side_count / 4 && (unsigned)side <= BZ_SIDE_V1;
    bz_edge_use use = {0};
    const size_t edge = exists ? topology_side_edge(topology, patch, side, &use) : BZ_NONE;
    if (reversed) {
        *reversed = use.reversed;
    }
    return edge;
}

size_t bz_topology_vertex_count(const bz_topology *topology) {
    return topology->vertex_count;
}

bz_vec3 bz_topology_vertex(const bz_topology *topology, size_t vertex) {
    return vertex < topology->vertex_count ? topology->vertices[vertex] : NAN_VEC3;
}

size_t bz_topology_corner_vertex(const bz_topology *topology, size_t patch, int u, int v) {
    if (patch >= topology->side_count / 4) {
        return BZ_NONE;
    }
    return topology->welded.corner_leaders[4 * patch + (u ? 2 : 0) + (v ? 1 : 0)];
}
