// Small patches, whose levels the control shader chooses, so that a frame's work on the host
// follows the number of clusters.
//
// A cluster is a few hundred patches, and all that is joined to them. Each frame gives it a scale:
// a whole number that grows as the tolerance shrinks. Each side stores the scales at which it gains
// a segment, and has them in common with its neighbours. No cluster meets another, or a patch that
// the host tiles, so no crack can open.
#ifndef PLAN_CLUSTERS_H
#define PLAN_CLUSTERS_H

#include "plan/tiler.h"

enum {
    CLUSTER_MAX_CELLS = 4
};

// One GL patch, as tile.tesc reads it when it is given a scale.
typedef struct cluster_vertex {
    int32_t header;
    uint16_t splits[CLUSTER_MAX_CELLS - 1]
                   [4]; // the scales from which a side has 2, 3 and 4 segments
} cluster_vertex;

// A few of a cluster's vertices, of one variant. Draw calls are made of these.
typedef struct cluster_run {
    uint32_t first;
    uint8_t count, variant;
    uint8_t cell_range[2];
    uint16_t scale, triangles, vertices; // the counts are for this scale
} cluster_run;

typedef struct cluster {
    uint32_t first, count;
    uint32_t first_run, run_count;
    float_box box;
    float rounding[2], weld; // the worst of its patches'
    uint16_t limit;          // from this scale, some patch needs more cells than it can have
    uint16_t scale;          // in this frame; 0 if the shader does not choose its levels
    uint16_t far_scale;      // what its farthest point last asked for
    size_t far_triangles;    // at that scale
    bool in_view;
    bool measured; // since its patches last moved
} cluster;

// All zero until it is built.
typedef struct cluster_set {
    ARRAY(cluster) all;
    ARRAY(cluster_run) runs;
    cluster_vertex *vertices; // by cluster, and by variant within each
    uint32_t *patches;        // of each vertex
    uint32_t *places;         // the inverse of `patches`
    uint32_t *owners;         // each patch's cluster
    bool measured;
    size_t changed[2]; // the range of vertices that is not yet uploaded

    // In this frame: what the shader takes, and the patches that may be in view and are left.
    size_t patches_taken, triangles, patches_left;
} cluster_set;

// Whether a scene has enough patches to repay clusters, and none that is sewn.
bool clusters_suit(const scene *of);

// Whether they are also the first choice for a whole view. A part is one cluster, which cannot
// follow the depth across a large one.
bool clusters_beat_stand_in(const scene *of);

// Does the work that needs no view, which is otherwise left to the first frame. False means out of
// memory.
bool clusters_prepare(cluster_set *set, const scene *of);

// Gives each cluster its scale, for the tiler's view and error. False means out of memory.
bool clusters_choose(cluster_set *set, const tiler *tiling);

static inline bool clusters_take(const cluster_set *set, const scene *of, size_t item) {
    return set->patches_taken && item < of->patch_count && set->all.items[set->owners[item]].scale;
}

void clusters_note_moved(cluster_set *set, size_t patch);
void clusters_free(cluster_set *set);

#endif
