// How far what is drawn can be from the true surface, on the screen and in depth.
#ifndef GPU_OCCLUSION_LEEWAY_H
#define GPU_OCCLUSION_LEEWAY_H

#include "gpu/plan/tiler.h"

typedef struct leeway {
    const frustum *view;
    double error; // that the frame keeps to
    double pixels;
} leeway;

// False if the lens is so wide, or the error so large, that depth would move pixels by much.
static inline bool leeway_init(leeway *out, const frustum *view, double error) {
    // The error is promised only in view. A point outside may move by this share of its distance
    // from the viewport as well. Rasterisers then round it to a sixteenth of a pixel at worst.
    const double share = error / DEPTH_WEIGHT * view->inverse_focal;
    *out = (leeway){view, error, error / (1 - 2 * lesser(share, 0.1)) + 0.125};
    return share < 0.1;
}

// For a point at depth z, or nearer.
static inline double leeway_depth(const leeway *of, double z) {
    return of->error / DEPTH_WEIGHT * frustum_w(of->view, z);
}

#endif
