// Measures captured vertices and triangles against the CPU reference.
#ifndef CHECK_ACCURACY_H
#define CHECK_ACCURACY_H

#include "check/finding.h"
#include "check/gaps.h"
#include "gpu/capture.h"

#include <bezel/topology.h>

#define NORMAL_TOLERANCE_DEG 0.1

typedef struct accuracy {
    finding position;    // distance from the patch's own point
    finding unexplained; // that, less the gap that the model has at the place, if it is a seam
    finding normal;      // in degrees
    finding pixels;
    finding intruding;    // the same, at points that are drawn in view but belong outside it
    size_t near_singular; // vertices whose normal passed only under the wider rule for them
} accuracy;

typedef struct accuracy_checker {
    const bz_model *model;
    const bz_topology *topology;
    const bz_view *view;
    int threads;
    double tolerance; // of positions
    gap_gauge gaps;
    accuracy result;
} accuracy_checker;

// Set the first five fields beforehand. False means out of memory.
bool accuracy_begin(accuracy_checker *checker);
bool accuracy_add(accuracy_checker *checker, const captured_batch *batch);
void accuracy_free(accuracy_checker *checker);

// Whether a primitive names one patch or curve of the model, and lies in its domain.
bool primitive_is_sound(const bz_model *model, const captured_vertex *corners, int count);

#endif
