// Triangles for the patches that have trims or T-junctions, for the mesher and the renderer alike.
//
//   blocks  cut a patch into rectangles, each with a grid that is fine enough
//   rims    divide each span once, to suit every patch along it
//   fill    triangulates what lies between a patch's rims, from the blocks' grid points
//
// Every triangle is flat in (u,v) and is held to the bound of bezier/bound. docs/tessellation.md
// has the argument.
#ifndef MESH_SEWN_SEWN_H
#define MESH_SEWN_SEWN_H

#include "mesh/sewn/bend_map.h"
#include "mesh/sewn/delaunay.h"

// How far triangles may be from a patch, where it is within `margin` of the hull of these points.
// INFINITY says that nothing there will be seen.
typedef double tolerance_field(const void *context, size_t patch, const bz_vec3 *points, int count,
                               double margin);

// A side that others must meet uses no more than this share of the tolerance, so that the triangles
// on it can always be made good.
#define SIDE_SHARE 0.9

// Such a side asks the field about this many times its own deviation around it. The far corner of
// a triangle on it is one deviation away, and that triangle asks about a margin of its own.
#define SIDE_REACH 3

typedef struct sewn_goal {
    const bz_model *model;
    const bz_topology *topology;
    bend_map *const *maps;  // for each patch that is to be triangulated here
    tolerance_field *field; // NULL for one tolerance everywhere
    const void *context;
    double tolerance;
    double longest_block; // in multiples of the tolerance; 0 for any length
    double angle;         // the most that normals turn across a triangle, in radians; or 0
    int level;            // instead of all those: cells along a whole patch
    size_t point_limit;   // for one rim or one patch
    int threads;
} sewn_goal;

static inline double goal_tolerance(const sewn_goal *goal, size_t patch, const bz_vec3 *points,
                                    int count, double margin) {
    return goal->field ? goal->field(goal->context, patch, points, count, margin) : goal->tolerance;
}

// What is left of a tolerance once a vertex has moved by `shift` to close a gap.
static inline double tolerance_left(double tolerance, double shift) {
    return greater(tolerance - shift, 0.2 * tolerance);
}

// How well a goal was met.
typedef struct sewn_outcome {
    double deviation; // the most, shifts included
    double shift;     // the farthest that a vertex moved
    double excess;    // the greatest deviation as a multiple of its tolerance
    bool gap_to_blame;
    bz_status status; // BZ_ERROR_LIMIT or BZ_ERROR_MEMORY
} sewn_outcome;

static inline void outcome_include(sewn_outcome *all, sewn_outcome part) {
    all->deviation = greater(all->deviation, part.deviation);
    all->shift = greater(all->shift, part.shift);
    all->gap_to_blame = part.excess > all->excess ? part.gap_to_blame : all->gap_to_blame;
    all->excess = greater(all->excess, part.excess);
    all->status = all->status ? all->status : part.status;
}

static inline sewn_outcome outcome_of(double deviation, double shift, double tolerance) {
    return (sewn_outcome){deviation + shift, shift, (deviation + shift) / tolerance,
                          shift > deviation, BZ_OK};
}

#endif
