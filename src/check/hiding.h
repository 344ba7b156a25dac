// Checks that the triangles which a frame leaves out are behind those that it draws, with a depth
// buffer of its own. It shares nothing with the search for them.
#ifndef CHECK_HIDING_H
#define CHECK_HIDING_H

#include "check/finding.h"
#include "gpu/capture.h"

typedef struct hiding {
    size_t triangles; // that are left out
    size_t exposed;   // pixels at which one would have been seen
    finding first_exposed;
} hiding;

typedef struct hiding_sample hiding_sample;

typedef struct hiding_checker {
    const bz_view *view;
    int size[2]; // in samples: one at each pixel's middle, or fewer in a very large view
    hiding_sample *samples;
    hiding result;
} hiding_checker;

// Set `view` first. False means out of memory. Without this call nothing is taken to be covered,
// which suits a frame that should leave nothing out.
bool hiding_begin(hiding_checker *state);
void hiding_add(hiding_checker *state, const captured_batch *batch);
void hiding_finish(hiding_checker *state);
void hiding_free(hiding_checker *state);

#endif
