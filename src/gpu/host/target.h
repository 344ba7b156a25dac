// An off-screen framebuffer to draw in.
#ifndef GPU_HOST_TARGET_H
#define GPU_HOST_TARGET_H

#include "image/palette.h"

#include <bezel/gl.h>

// All zero when it is empty.
typedef struct target {
    struct device *device;
    int width, height, samples;
    unsigned framebuffers[2];  // drawn in, and resolved to if there are several samples
    unsigned renderbuffers[3]; // colour, depth and resolved colour
    unsigned texture;          // in place of the first, on a software device with four samples
    int previous;              // what was bound before, and is again afterwards
} target;

// The most pixels each way, and the most samples, that the device can draw.
int target_size_limit(bz_renderer *renderer);
int target_sample_limit(bz_renderer *renderer);

// Creates and binds it. Errors: BZ_ERROR_LIMIT, BZ_ERROR_MEMORY, BZ_ERROR_GL.
bool target_create(target *out, bz_renderer *renderer, int width, int height, int samples,
                   bz_error *error);
void target_destroy(target *out);

// Sets the viewport of whatever framebuffer is bound, a window's included, and clears it.
void framebuffer_clear(bz_renderer *renderer, int width, int height, rgba background);

// Reads the lower left width × height pixels as RGBA with premultiplied alpha, bottom row first,
// with `stride` pixels from one row to the next.
bool target_read(const target *from, int width, int height, uint8_t *pixels, int stride,
                 bz_error *error);

// Reads all the depths of a target with one sample, from 0 to 1, bottom row first.
bool target_read_depth(const target *from, float *depths, bz_error *error);

#endif
