// What the steps of welding share. weld.c gives the plan.
#ifndef TOPOLOGY_WELDER_H
#define TOPOLOGY_WELDER_H

#include "topology/weld.h"

// A parameter at which different curves have no reason to cross.
#define PROBE 0.381966

enum {
    PATCHES_PER_TASK = 1024,
    CORNERS_PER_TASK = 4 * PATCHES_PER_TASK
};

typedef struct welder {
    const bz_model *model;
    welding *result;
    size_t patch_count;
    double noise;     // distances below this are rounding in double precision
    double *gaps;     // for each number, the widest that its corner or side was joined across
    bz_box *boxes;    // around each patch's control points
    uint32_t *scopes; // only patches with the same one are joined; NULL if all may be
    uint32_t *order;  // patches, finest first
} welder;

// Most gaps are 0, and then their memory is never touched.
static inline void welder_note_gap(const welder *job, size_t corner_or_side, double gap) {
    if (gap > 0 && gap > job->gaps[corner_or_side]) {
        job->gaps[corner_or_side] = gap;
    }
}

// The corner or side whose turn this is.
static inline uint32_t welder_turn(const welder *job, size_t turn) {
    return 4 * job->order[turn / 4] + turn % 4;
}

// Each fills in the leaders; the corners go first. False means out of memory.
bool weld_corners(const welder *job);
bool weld_sides(const welder *job);

#endif
