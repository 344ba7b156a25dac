// Deciding which corners, and which sides, of a model's patches are the same.
#ifndef TOPOLOGY_WELD_H
#define TOPOLOGY_WELD_H

#include "base/union_find.h"
#include "base/vector.h"

#include <bezel/topology.h>

// Corner (u,v) of a patch is number 4·patch + 2·u + v, and its side s is number 4·patch + s.
// Each names a leader, which names itself and stands for all that it was merged with.
typedef struct welding {
    bz_box bounds;
    double tolerance;
    double *reaches; // each patch's own tolerance
    uint32_t *corner_leaders, *side_leaders;
    bool *side_reversed; // against its leader
    bool *side_collapsed;
} welding;

// `tolerance` 0 means the default. False means out of memory; the result must be freed either way.
bool weld_model(const bz_model *model, bz_box bounds, double tolerance, welding *result);
void weld_free(welding *result);

// The distance to use for geometry in a box that is not empty; `asked` 0 means the default.
double weld_tolerance(bz_box box, double asked);

// The same for a model in that box, where the default also allows for its file's rounding.
double weld_model_tolerance(const bz_model *model, bz_box box, double asked);

// The corner at which a side starts (end = 0) or ends (end = 1).
static inline size_t weld_side_corner(size_t side, int end) {
    const size_t fixed = side >> 1 & 1;
    return (side & ~(size_t)3) + (side & 1 ? 2 * (size_t)end + fixed : 2 * fixed + (size_t)end);
}

static inline bz_vec4 weld_corner_point(const bz_model *model, size_t corner) {
    const bz_patch patch = bz_model_patch(model, corner / 4);
    return patch.points[(corner & 2 ? patch.degree_u * (patch.degree_v + 1) : 0) +
                        (corner & 1 ? patch.degree_v : 0)];
}

static inline bz_vec3 weld_corner_position(const bz_model *model, size_t corner) {
    return v4_project(weld_corner_point(model, corner));
}

#endif
