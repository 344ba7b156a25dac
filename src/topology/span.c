// Edges and sewn spans, seen as one.
#include "base/error.h"
#include "topology/topology.h"

size_t bz_topology_span_count(const bz_topology *topology) {
    return topology->edge_count + topology->sewn.count;
}

bz_span bz_topology_span(const bz_topology *topology, size_t span) {
    if (span < topology->edge_count) {
        const bz_edge edge = bz_topology_edge(topology, span);
        return topology_whole_sides(topology, edge.uses->patch) >> edge.uses->side & 1
                   ? (bz_span){edge.kind,
                               {edge.vertices[0], edge.vertices[1]},
                               .use_count = edge.use_count}
                   : (bz_span){0};
    }
    if (span >= bz_topology_span_count(topology)) {
        return (bz_span){0};
    }
    const sewn_span *sewn = &topology->sewn.items[span - topology->edge_count];
    return (bz_span){sewn->collapsed            ? BZ_EDGE_COLLAPSED
                     : sewn->stretch_count == 1 ? BZ_EDGE_BOUNDARY
                     : sewn->stretch_count == 2 ? BZ_EDGE_SEAM
                                                : BZ_EDGE_NON_MANIFOLD,
                     {sewn->vertices[0], sewn->vertices[1]},
                     .use_count = sewn->stretch_count};
}

stretch stretch_of_side(bz_edge_use use, size_t edge) {
    const bool forwards = use_winding(use) > 0;
    return (stretch){&region_square.borders[use.side],
                     (uint32_t)use.patch,
                     (uint32_t)edge,
                     {!forwards, forwards}};
}

stretch topology_stretch(const bz_topology *topology, size_t span, size_t use) {
    return span < topology->edge_count
               ? stretch_of_side(topology->uses[topology->first_uses[span] + use], span)
               : topology->stretches
                     .items[topology->sewn.items[span - topology->edge_count].first_stretch + use];
}

bz_span_use bz_topology_span_use(const bz_topology *topology, size_t span, size_t use) {
    if (use >= bz_topology_span(topology, span).use_count) {
        return (bz_span_use){0};
    }
    const stretch along = topology_stretch(topology, span, use);
    const bz_vec3 from = border_at(along.path, along.t[0], NULL);
    const bz_vec3 to = border_at(along.path, along.t[1], NULL);
    const bool is_trim = along.path->side == NO_SIDE;
    return (bz_span_use){along.patch,      is_trim,      is_trim ? 0 : (bz_side)along.path->side,
                         {from.x, from.y}, {to.x, to.y}, .anticlockwise = along.t[1] > along.t[0]};
}

border_point topology_span_point(const bz_model *model, const bz_topology *topology, size_t span,
                                 size_t use, double t) {
    const stretch own = topology_stretch(topology, span, use);
    const border_point alike = stretch_point(model, &own, lerp(own.t[0], own.t[1], t));
    if (use == 0 || span < topology->edge_count || t <= 0 || t >= 1) {
        return alike;
    }
    const bz_vec3 target = topology_span_point(model, topology, span, 0, t).position;
    const double distance = v3_distance(alike.position, target);
    if (distance <= 1e-14 * box_diagonal(topology->welded.bounds)) {
        return alike;
    }
    const border_point nearest = stretch_nearest(model, &own, target);
    return v3_distance(nearest.position, target) < distance ? nearest : alike;
}

bool bz_topology_span_locate(const bz_model *model, const bz_topology *topology, size_t span,
                             size_t use, double t, double uv[2]) {
    if (use >= bz_topology_span(topology, span).use_count || isnan(t) ||
        !topology_fits(topology, model)) {
        return false;
    }
    const bz_vec3 at = topology_span_point(model, topology, span, use, clamped(t, 0, 1)).uv;
    uv[0] = at.x;
    uv[1] = at.y;
    return true;
}

uint32_t *topology_parts(const bz_topology *topology) {
    uint32_t *leaders = forest_create(topology->side_count / 4);
    for (size_t i = 0; leaders && i < topology->edge_count; i++) {
        const bz_edge edge = topology_edge(topology, i);
        const bool stands = topology_whole_sides(topology, edge.uses->patch) >> edge.uses->side & 1;
        for (size_t k = 1; stands && k < edge.use_count; k++) {
            unite_sets(leaders, edge.uses->patch, edge.uses[k].patch);
        }
    }
    const stretch *sewn = topology->stretches.items;
    for (size_t i = 1; leaders && i < topology->stretches.count; i++) {
        if (sewn[i].span == sewn[i - 1].span) {
            unite_sets(leaders, sewn[i].patch, sewn[i - 1].patch);
        }
    }
    return leaders;
}

bool bz_topology_summarize(const bz_topology *topology, bz_topology_summary *summary,
                           bz_error *error) {
    uint32_t *leaders = topology_parts(topology);
    if (!leaders) {
        return error_out_of_memory(error);
    }
    size_t parts = 0;
    for (size_t patch = 0; patch < topology->side_count / 4; patch++) {
        parts += leaders[patch] == patch &&
                 (!topology->patches || topology->patches[patch].kept->border_count > 0);
    }
    free(leaders);
    size_t kinds[4] = {0};
    for (size_t i = 0; i < bz_topology_span_count(topology); i++) {
        const bz_span span = bz_topology_span(topology, i);
        kinds[span.kind] += span.use_count > 0;
    }
    *summary = (bz_topology_summary){
        .seams = kinds[BZ_EDGE_SEAM],
        .boundary_edges = kinds[BZ_EDGE_BOUNDARY],
        .collapsed_edges = kinds[BZ_EDGE_COLLAPSED],
        .non_manifold_edges = kinds[BZ_EDGE_NON_MANIFOLD],
        .parts = parts,
        .closed = kinds[BZ_EDGE_SEAM] && !kinds[BZ_EDGE_BOUNDARY] && !kinds[BZ_EDGE_NON_MANIFOLD],
    };
    return true;
}
