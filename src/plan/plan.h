// One frame's work: which tiles to draw, at what levels, in which draw calls. It calls no GL.
#ifndef PLAN_PLAN_H
#define PLAN_PLAN_H

#include "plan/clusters.h"
#include "plan/cut_tiles.h"
#include "plan/occlusion/occlusion.h"
#include "plan/scene/texels.h"
#include "plan/stitch.h"
#include "plan/styles.h"
#include "plan/tiler_pool.h"

typedef struct draw_call {
    int variant;
    size_t first, count; // tile vertices
    size_t primitives;   // triangles, or segments for a variant of curves
    size_t hidden;       // those of them that are left out as hidden
    bool translucent;
    int scale; // if not 0, the vertices are the clusters', and the shader chooses their levels
} draw_call;

// Such a call would change no pixel, and is made only to be checked.
static inline bool draw_call_is_hidden(const draw_call *work) {
    return work->hidden == work->primitives;
}

typedef struct plan_request {
    double error; // used when `level` is 0
    double level;
    bz_spacing spacing;
    bool matrix_form;
    bool usual_pattern;    // of the tessellator's diagonals
    bool falling_diagonal; // it splits a single cell from (1,0) to (0,1)
    bool no_cull;
    bool find_hidden; // needs an error rather than a level, and the usual pattern
    size_t triangle_budget;
    const style_table *styles;
    bool blends; // translucent patches are drawn apart
    bool all_translucent;
    bool no_curves;
    // The most vertices that one draw call may generate, for patches and for curves.
    size_t vertex_limit[2];
} plan_request;

// A plan is kept while its request stays equal, so a new field must be compared here too.
bool plan_requests_equal(const plan_request *a, const plan_request *b);

typedef struct plan {
    ARRAY(tile_vertex) vertices;
    texel_list listed; // the corners of listed triangles, as listed.glsl reads them
    // By variant, and nearest first within each; then the hidden ones; then the translucent ones,
    // farthest first, or else the clusters'.
    ARRAY(draw_call) calls;
    bz_draw_stats stats;
    double
        cell_range[2]; // the least and most cells that a visible tile's grid puts on a whole patch

    // A stand-in that was last tiled, or all zero; whether the tiles are its own; and their order.
    frustum orbit;
    bool orbit_serves;
    bz_vec3 orbit_order;
    bool is_unchanged; // since the frame before

    cluster_set clusters;
    tiler tiling;
    tiler_pool pool;
    stitcher stitching;
    tile_cutter cutting;
    occluder occluding;
    ARRAY(uint32_t) order;
    ARRAY(uint64_t) translucent; // keys for the end of `order`
} plan;

// `out` starts as {0}, and keeps its memory from one frame to the next. `only_view_changed` since
// the last call, which succeeded, lets it keep its tiles; they are the same as it would find
// afresh.
bool plan_frame(plan *out, const scene *of, const frustum *view, const plan_request *request,
                bool only_view_changed, bz_error *error);
void plan_free(plan *out);

#endif
