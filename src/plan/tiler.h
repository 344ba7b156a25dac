// Cuts patches into tiles, and gives each the coarsest grid that keeps the screen error.
#ifndef PLAN_TILER_H
#define PLAN_TILER_H

#include "plan/allowance.h"
#include "plan/tile.h"

// Up to this many cells, the patch's stored bound is used, and its net is not looked at.
#define QUICK_CELLS 6

typedef struct tiler {
    const scene *scene;
    const frustum *view;
    double error;
    bool matrix_form;   // which rounds more
    bool usual_pattern; // of diagonals, so that a triangle on the border stays in its own row
    size_t budget;      // of triangles; tiling stops past it

    sewn_goal goal; // for patches with trims or T-junctions
    tile_list tiles;
    size_t triangles;
    size_t patches;  // whose hull is in view
    double promised; // the worst bound of any tile, and at least `error`
    bz_limit limit;
    bool out_of_memory;

    ARRAY(bz_vec4) nets; // one for each level of the recursion
    bound_workspace *workspace;
} tiler;

// An item's net in view space, with a greatest weight of 1.
bz_patch view_net(const scene *of, const frustum *view, uint32_t item, bz_vec4 *out);

// Starts a frame, once the first six fields are set; `level` is 0 for an adaptive one. False means
// out of memory.
bool tiler_begin(tiler *state, int level);
void tiler_free(tiler *state);

static inline bool tiler_stopped(const tiler *state) {
    return state->out_of_memory || state->triangles > state->budget;
}

// Each appends the tiles of an item, or nothing if it is out of view. `inside` says that it is
// known to be wholly in view.
void tiler_add_adaptive(tiler *state, uint32_t item, bool inside);
void tiler_add_whole(tiler *state, uint32_t item, bool inside);

// Appends one coarse tile for an item that is out of view.
void tiler_add_outside(tiler *state, uint32_t item);

// Appends the tiles of both halves of `whole`, which the caller has removed.
void tiler_split(tiler *state, tile whole, int direction);

#endif
