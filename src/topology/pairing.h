// The state of sewing a whole model, and the search for borders that may lie along each other.
#ifndef TOPOLOGY_PAIRING_H
#define TOPOLOGY_PAIRING_H

#include "topology/loose_border.h"

// A share of the model's diagonal.
#define WIDEST_GAP_IN_SOLID 3e-3 // where a file says that a shell is closed, but not how

// Thousands of open borders in one spot would take quadratic time, so each may look at this many
// others, and at as many more as those before it left over. What is not joined is reported as open.
enum {
    FINDS_PER_BORDER = 64,
    HEAP_STRIDE = 16, // once none are left, only one border in this many tries
    SPARE_FINDS = 1 << 20
};

typedef struct pair {
    uint32_t borders[2];
    double reach;
} pair;

typedef struct sewer {
    sewing state;
    bz_topology *topology;
    double widest_gap;
    uint8_t *whole_sides; // for each patch, a bit for each side that is kept in one piece
    ARRAY(pair) pairs;
    uint32_t searching; // a piece
    size_t finds_left;
    bool across_shells;
} sewer;

static inline size_t shell_of(const sewer *job, uint32_t patch) {
    return bz_model_face(job->state.model, bz_model_patch_face(job->state.model, patch)).shell;
}

static inline double tolerance_of(const sewer *job, const uint32_t borders[2]) {
    const loose_border *all = job->state.borders.items;
    const double *reaches = job->topology->welded.reaches;
    return lesser(reaches[all[borders[0]].patch], reaches[all[borders[1]].patch]);
}

static inline double widest_gap_at(const sewer *job, uint32_t patch) {
    return greater(job->widest_gap,
                   model_patch_is_in_solid(job->state.model, patch)
                       ? WIDEST_GAP_IN_SOLID * box_diagonal(job->topology->welded.bounds)
                       : 0);
}

// Each adds to the pairs.
void pair_stated_edges(sewer *job);
void pair_by_distance(sewer *job);

#endif
