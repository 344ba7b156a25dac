// What meets what, on one page.
//
//   face      a source surface and its loops (model/outline.h)
//   region    what those leave of one patch; its borders are sides, or pieces of loops
//   vertex    corners, and ends of borders, that are one point
//   span      one curve in space, from vertex to vertex
//   stretch   the part of a border that runs along a span, in either direction and at any speed
//
// Most spans are edges: whole sides that agree parameter for parameter, which welding finds by
// hashing and the shaders evaluate. The rest are sewn.
#ifndef TOPOLOGY_TOPOLOGY_H
#define TOPOLOGY_TOPOLOGY_H

#include "topology/stretch.h"
#include "topology/weld.h"

typedef struct sewn_span {
    uint32_t vertices[2];
    uint32_t first_stretch, stretch_count;
    bool collapsed;
} sewn_span;

enum {
    ALL_SIDES = 15
};

typedef struct sewn_patch {
    const region *kept;
    uint32_t first_stretch; // in by_patch
    uint8_t whole_sides;    // a bit for each side that is still its edge
    float gap;              // about the widest that it was sewn across
} sewn_patch;

struct bz_topology {
    // Once numbered, its leaders are replaced by vertex and edge numbers, and its directions are
    // against each edge's first use.
    welding welded;
    size_t side_count, vertex_count, edge_count;
    bz_vec3 *vertices;
    uint32_t *first_uses; // for each edge, and one more
    bz_edge_use *uses;

    ARRAY(sewn_span) sewn;    // span edge_count + i
    ARRAY(stretch) stretches; // by span
    sewn_patch *patches;      // for each and one more; NULL if every span is an edge
    uint32_t *by_patch;       // indices of stretches
    ARRAY(region *) regions;  // held, since the stretches point into them
};

// bz_topology_edge, for loops over every patch: inlined, it reads only the fields that are used.
static inline bz_edge topology_edge(const bz_topology *topology, size_t edge) {
    const bz_edge_use *uses = topology->uses + topology->first_uses[edge];
    const size_t count = topology->first_uses[edge + 1] - topology->first_uses[edge];
    const size_t side = 4 * uses->patch + uses->side;
    return (bz_edge){
        .kind = topology->welded.side_collapsed[side] ? BZ_EDGE_COLLAPSED
                : count == 1                          ? BZ_EDGE_BOUNDARY
                : count == 2                          ? BZ_EDGE_SEAM
                                                      : BZ_EDGE_NON_MANIFOLD,
        .vertices = {topology->welded.corner_leaders[weld_side_corner(side, 0)],
                     topology->welded.corner_leaders[weld_side_corner(side, 1)]},
        .use_count = count,
        .uses = uses,
    };
}

// A patch's side, as a use of the edge that is returned.
static inline size_t topology_side_edge(const bz_topology *topology, size_t patch, int side,
                                        bz_edge_use *use) {
    const size_t number = 4 * patch + (size_t)side;
    *use = (bz_edge_use){patch, (bz_side)side, topology->welded.side_reversed[number]};
    return topology->welded.side_leaders[number];
}

static inline bool topology_side_is_collapsed(const bz_topology *topology, size_t patch, int side) {
    return topology->welded.side_collapsed[4 * patch + (size_t)side];
}

static inline unsigned topology_whole_sides(const bz_topology *topology, size_t patch) {
    return topology->patches ? topology->patches[patch].whole_sides : ALL_SIDES;
}

// Whether the patch is bounded by its four edges and nothing else.
static inline bool topology_is_plain(const bz_topology *topology, size_t patch) {
    return !topology->patches ||
           (topology->patches[patch].whole_sides == ALL_SIDES &&
            topology->patches[patch].first_stretch == topology->patches[patch + 1].first_stretch);
}

// Whether the model has every patch that the topology names.
static inline bool topology_fits(const bz_topology *topology, const bz_model *model) {
    return bz_model_patch_count(model) >= topology->side_count / 4;
}

stretch stretch_of_side(bz_edge_use use, size_t edge);

// One use of any span.
stretch topology_stretch(const bz_topology *topology, size_t span, size_t use);

// A patch's stretches along sewn spans, as indices into `stretches`.
static inline const uint32_t *topology_patch_stretches(const bz_topology *topology, size_t patch,
                                                       size_t *count) {
    const sewn_patch *at = topology->patches ? topology->patches + patch : NULL;
    *count = at ? at[1].first_stretch - at[0].first_stretch : 0;
    return at ? topology->by_patch + at->first_stretch : NULL;
}

// Where a use passes the span's point t.
border_point topology_span_point(const bz_model *model, const bz_topology *topology, size_t span,
                                 size_t use, double t);

// A forest whose sets are the patches that are connected through spans. The caller frees it. NULL
// means out of memory.
uint32_t *topology_parts(const bz_topology *topology);

// Writes for each patch the first patch of the solid that it bounds, or UINT32_MAX if its part is
// open. A void goes with the solid before it. False means out of memory.
bool topology_solids(const bz_model *model, const bz_topology *topology, uint32_t *solids);

// Whether every part is closed, and all its patches have Su × Sv pointing out of what it encloses,
// as those of a void do not. False too if memory runs out.
bool topology_faces_outward(const bz_model *model, const bz_topology *topology);

#endif
