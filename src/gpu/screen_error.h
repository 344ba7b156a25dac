// The screen error of a captured triangle or segment, against the CPU reference.
//
// Barycentric weights give a point of the triangle, and the same weights on its corners' parameters
// give a point of the true surface. The error is the distance in pixels between their projections.
// Nothing here is shared with planning, which it judges.
#ifndef GPU_SCREEN_ERROR_H
#define GPU_SCREEN_ERROR_H

#include "gpu/capture.h"

// A point of the model in clip coordinates.
bz_vec4 view_clip(const bz_view *view, bz_vec3 point);

// A bit for each plane of the view volume that a point lies beyond.
unsigned clip_outcode(bz_vec4 p);
unsigned view_outcode(const bz_view *view, bz_vec3 point);

typedef struct error_sample {
    double uv[2];
    double offset[2]; // in pixels; zero if the true point is behind the eye
    unsigned outcode; // of the true point
    unsigned drawn_outcode;
} error_sample;

// A segment has two corners, and no third weight.
error_sample screen_error_at(const bz_view *view, bz_patch net, const captured_vertex *corners,
                             const double weights[3]);

#endif
