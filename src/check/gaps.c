#include "check/gaps.h"

#include "base/vector.h"
#include "bezier/net.h"
#include "bezier/side.h"
#include "check/nearest.h"

#include <stdlib.h>

enum {
    SPAN_PARTS = 8
};

typedef struct span_name {
    const gap_gauge *gauge;
    size_t span, use, patch;
} span_name;

static span_name name_of(const gap_gauge *gauge, size_t span, size_t use) {
    return (span_name){gauge, span, use, bz_topology_span_use(gauge->topology, span, use).patch};
}

static bz_vec3 span_position(const void *context, double t) {
    const span_name *of = context;
    double uv[2];
    bz_topology_span_locate(of->gauge->model, of->gauge->topology, of->span, of->use, t, uv);
    return net_position(bz_model_patch(of->gauge->model, of->patch), uv[0], uv[1]);
}

static void note_corner(const gap_gauge *gauge, size_t vertex, bz_vec3 corner) {
    gauge->corner_gaps[vertex] =
        greater(gauge->corner_gaps[vertex],
                2 * v3_distance(corner, bz_topology_vertex(gauge->topology, vertex)));
}

static double gap_at_ends(const gap_gauge *gauge, const size_t vertices[2]) {
    return greater(gauge->corner_gaps[vertices[0]], gauge->corner_gaps[vertices[1]]);
}

// A collapsed span is all at its vertex.
static void measure_span(const gap_gauge *gauge, size_t number) {
    const bz_span span = bz_topology_span(gauge->topology, number);
    const int steps = span.kind == BZ_EDGE_COLLAPSED ? SPAN_PARTS : 1;
    for (size_t use = 0; use < span.use_count; use++) {
        const span_name name = name_of(gauge, number, use);
        for (int k = 0; k <= steps; k++) {
            note_corner(gauge, span.vertices[k > 0], span_position(&name, (double)k / steps));
        }
    }
}

static bool index_span(gap_gauge *gauge, size_t number) {
    const span_name name = name_of(gauge, number, 0);
    const double gap = gap_at_ends(gauge, bz_topology_span(gauge->topology, number).vertices);
    bz_vec3 from = span_position(&name, 0);
    bool ok = true;
    for (size_t k = 0; ok && k < SPAN_PARTS; k++) {
        const bz_vec3 to = span_position(&name, (double)(k + 1) / SPAN_PARTS);
        const bz_box box = box_include((bz_box){from, from}, to);
        ok = box_tree_add(&gauge->spans, box_grow(box, box_diagonal(box) / 2 + gap),
                          number * SPAN_PARTS + k);
        from = to;
    }
    return ok;
}

bool gap_gauge_create(gap_gauge *out, const bz_model *model, const bz_topology *topology) {
    *out =
        (gap_gauge){model, topology,
                    .corner_gaps = calloc(bz_topology_vertex_count(topology) + 1, sizeof(double))};
    bool ok = out->corner_gaps != NULL;
    for (size_t i = 0; ok && i < 4 * bz_model_patch_count(model); i++) {
        const int u = i & 1 ? 1 : 0;
        const int v = i & 2 ? 1 : 0;
        const bz_patch net = bz_model_patch(model, i / 4);
        note_corner(
            out, bz_topology_corner_vertex(topology, i / 4, u, v),
            v4_project(net.points[u * net.degree_u * (net.degree_v + 1) + v * net.degree_v]));
    }
    const size_t count = bz_topology_span_count(topology);
    for (size_t i = bz_topology_edge_count(topology); ok && i < count; i++) {
        measure_span(out, i);
    }
    for (size_t i = bz_topology_edge_count(topology); ok && i < count; i++) {
        ok = index_span(out, i);
    }
    return ok && box_tree_build(&out->spans);
}

void gap_gauge_free(gap_gauge *gauge) {
    free(gauge->corner_gaps);
    box_tree_free(&gauge->spans);
}

double gap_on_side(const gap_gauge *gauge, size_t patch, double u, double v, bz_vec3 own) {
    const bool across_u = u == 0 || u == 1;
    if (!across_u && v != 0 && v != 1) {
        return 0;
    }
    const bz_side side =
        across_u ? (u == 0 ? BZ_SIDE_U0 : BZ_SIDE_U1) : (v == 0 ? BZ_SIDE_V0 : BZ_SIDE_V1);
    bool reversed = false;
    const bz_edge edge = bz_topology_edge(
        gauge->topology, bz_topology_side_edge(gauge->topology, patch, side, &reversed));
    const double along = across_u ? v : u;
    const double t = edge.kind == BZ_EDGE_COLLAPSED ? 0 : reversed ? 1 - along : along;
    const patch_uv there = use_uv(edge.uses[0], t);
    return v3_distance(own, net_position(bz_model_patch(gauge->model, edge.uses[0].patch), there.u,
                                         there.v)) +
           gap_at_ends(gauge, edge.vertices);
}

typedef struct gap_search {
    const gap_gauge *gauge;
    size_t patch;
    bz_vec3 position;
    double reach, gap;
} gap_search;

// Across a gap, which points face each other is open by about its width, so it counts twice, as it
// does at a corner.
static bool try_span(void *context, size_t part) {
    gap_search *in = context;
    const bz_span span = bz_topology_span(in->gauge->topology, part / SPAN_PARTS);
    const double start = (double)(part % SPAN_PARTS) / SPAN_PARTS;
    for (size_t use = 0; use < span.use_count; use++) {
        const span_name own = name_of(in->gauge, part / SPAN_PARTS, use);
        if (own.patch != in->patch) {
            continue;
        }
        for (int end = 0; end < 2; end++) {
            if (v3_distance(bz_topology_vertex(in->gauge->topology, span.vertices[end]),
                            in->position) <= in->reach) {
                in->gap = greater(in->gap, in->gauge->corner_gaps[span.vertices[end]]);
            }
        }
        const span_name first = name_of(in->gauge, own.span, 0);
        // Where an end was pulled to its vertex there is a hook, which only a search from there
        // finds.
        const path_range range = {span_position, &first, start, start + 1.0 / SPAN_PARTS};
        path_point found =
            path_nearest(range, start + 0.5 / SPAN_PARTS, in->position, 0.01 * in->reach);
        if (found.distance > in->reach && (range.low == 0 || range.high == 1)) {
            found = path_nearest(range, range.low > 0, in->position, 0.01 * in->reach);
        }
        if (found.distance <= in->reach) {
            in->gap = greater(in->gap, 2 * v3_distance(span_position(&own, found.t),
                                                       span_position(&first, found.t)) +
                                           gap_at_ends(in->gauge, span.vertices));
        }
    }
    return true;
}

double gap_on_span(const gap_gauge *gauge, size_t patch, bz_vec3 position, double reach) {
    gap_search in = {gauge, patch, position, reach, 0};
    box_tree_search(&gauge->spans, box_grow((bz_box){position, position}, reach), try_span, &in);
    return in.gap;
}
