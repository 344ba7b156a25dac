// Holds a tile's own grid against a cover, and trims the rows of cells that are wholly behind it.
#ifndef GPU_OCCLUSION_TRIM_H
#define GPU_OCCLUSION_TRIM_H

#include "gpu/occlusion/cover.h"
#include "gpu/occlusion/leeway.h"
#include "gpu/plan/tile.h"

typedef struct trimmer {
    const leeway *drawn;
    const cover *cover;
    bz_spacing spacing;
    bz_vec3 *points; // room for the largest grid
} trimmer;

enum {
    TRIM_POINTS = (MAX_CELLS + 2) * (MAX_CELLS + 2)
};

// Sets the tile's `trim` and `hidden`. `net` is the whole patch's, in view space.
void trim_tile(const trimmer *with, tile *piece, bz_patch net);

#endif
