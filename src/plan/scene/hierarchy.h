// Nested boxes over a scene's items, so that culling costs what is in view, not what there is.
#ifndef PLAN_SCENE_HIERARCHY_H
#define PLAN_SCENE_HIERARCHY_H

#include "base/vector.h"

typedef struct float_box {
    float low[3], high[3];
} float_box;

static inline bz_vec3 float_box_center(const float_box *box) {
    return (bz_vec3){0.5 * ((double)box->low[0] + box->high[0]),
                     0.5 * ((double)box->low[1] + box->high[1]),
                     0.5 * ((double)box->low[2] + box->high[2])};
}

static inline bz_vec3 float_box_half_size(const float_box *box) {
    return (bz_vec3){0.5 * ((double)box->high[0] - box->low[0]),
                     0.5 * ((double)box->high[1] - box->low[1]),
                     0.5 * ((double)box->high[2] - box->low[2])};
}

static inline void float_box_include(float_box *box, const float_box *other) {
    for (int i = 0; i < 3; i++) {
        box->low[i] = (float)lesser(box->low[i], other->low[i]);
        box->high[i] = (float)greater(box->high[i], other->high[i]);
    }
}

enum {
    HIERARCHY_MAX_LEVELS = 12
};

// Items are sorted along a space-filling curve. Level 0 has their boxes in that order, and each box
// of a higher level encloses eight consecutive ones below.
typedef struct hierarchy {
    uint32_t *items;
    uint32_t *places; // the inverse of `items`
    float_box *boxes;
    size_t level_start[HIERARCHY_MAX_LEVELS + 1];
    int levels;
} hierarchy;

// The boxes are `stride` bytes apart, and lie about the cube from −1 to 1. False: out of memory.
bool hierarchy_build(hierarchy *tree, const float_box *boxes, size_t stride, size_t count);
void hierarchy_free(hierarchy *tree);

// Takes in the new boxes of some items.
void hierarchy_move(hierarchy *tree, const float_box *boxes, size_t stride, const uint32_t *items,
                    size_t count);

// The box around everything.
bz_box hierarchy_bounds(const hierarchy *tree);

// Visits, always in the same order, each item whose box is not wholly behind one of six planes.
// `inside` says that it is in front of all of them.
typedef void hierarchy_visitor(void *context, uint32_t item, bool inside);
void hierarchy_visit(const hierarchy *tree, const bz_vec4 planes[6], hierarchy_visitor *visit,
                     void *context);

// The same for one item.
void hierarchy_visit_one(const hierarchy *tree, uint32_t item, const bz_vec4 planes[6],
                         hierarchy_visitor *visit, void *context);

#endif
