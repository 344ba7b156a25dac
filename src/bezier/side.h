// Finding one's way about a patch from one of its sides.
#ifndef BEZIER_SIDE_H
#define BEZIER_SIDE_H

#include "base/vector.h"

#include <bezel/topology.h>

static inline bool side_runs_along_v(bz_side side) {
    return side == BZ_SIDE_U0 || side == BZ_SIDE_U1;
}

static inline int side_degree(bz_patch patch, bz_side side) {
    return side_runs_along_v(side) ? patch.degree_v : patch.degree_u;
}

static inline int side_degree_across(bz_patch patch, bz_side side) {
    return side_runs_along_v(side) ? patch.degree_u : patch.degree_v;
}

static inline int use_degree(const bz_model *model, bz_edge_use use) {
    return side_degree(bz_model_patch(model, use.patch), use.side);
}

// A control point, counted along a side and in rows from it.
typedef struct side_place {
    int along, depth;
} side_place;

static inline int side_point_index(bz_patch patch, bz_side side, side_place place) {
    const int row = side < BZ_SIDE_U1 ? place.depth : side_degree_across(patch, side) - place.depth;
    const int columns = patch.degree_v + 1;
    return side_runs_along_v(side) ? row * columns + place.along : place.along * columns + row;
}

// Number for number, with the second running the other way if `reversed`.
static inline bool sides_are_equal(bz_patch a, bz_side side_a, bz_patch b, bz_side side_b,
                                   bool reversed) {
    const int degree = side_degree(a, side_a);
    const int step_a = side_runs_along_v(side_a) ? 1 : a.degree_v + 1;
    const int step_b = (side_runs_along_v(side_b) ? 1 : b.degree_v + 1) * (reversed ? -1 : 1);
    const int first_a = side_point_index(a, side_a, (side_place){0, 0});
    const int first_b = side_point_index(b, side_b, (side_place){reversed ? degree : 0, 0});
    bool same = degree == side_degree(b, side_b);
    for (int i = 0; same && i <= degree; i++) {
        same = v4_equal(a.points[first_a + i * step_a], b.points[first_b + i * step_b]);
    }
    return same;
}

static inline side_place side_place_of(bz_patch patch, bz_side side, int index) {
    const int i = index / (patch.degree_v + 1);
    const int j = index % (patch.degree_v + 1);
    const int row = side_runs_along_v(side) ? i : j;
    return (side_place){side_runs_along_v(side) ? j : i,
                        side < BZ_SIDE_U1 ? row : side_degree_across(patch, side) - row};
}

typedef struct patch_uv {
    double u, v;
} patch_uv;

// Where a patch touches its edge's parameter t.
static inline patch_uv use_uv(bz_edge_use use, double t) {
    const double along = use.reversed ? 1 - t : t;
    const double fixed = use.side >= BZ_SIDE_U1;
    return side_runs_along_v(use.side) ? (patch_uv){fixed, along} : (patch_uv){along, fixed};
}

// 1 if the edge runs anticlockwise around the patch's normal, else −1.
static inline int use_winding(bz_edge_use use) {
    return (use.side == BZ_SIDE_V0 || use.side == BZ_SIDE_U1) != use.reversed ? 1 : -1;
}

#endif
