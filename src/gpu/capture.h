// Records what the tessellation evaluation shader produces, by transform feedback, one draw call at
// a time, so that memory stays bounded however many triangles there are.
#ifndef GPU_CAPTURE_H
#define GPU_CAPTURE_H

#include "base/vector.h"

#include <bezel/gl.h>

typedef struct captured_vertex {
    float uv[2];    // a curve's parameter is uv[0]
    int32_t number; // of the patch or the curve
    float position[3];
    float normal[3];
    float clip[4];
    int32_t hidden; // a triangle with such a corner is left out of the picture
} captured_vertex;

static inline bz_vec4 captured_clip(const captured_vertex *vertex) {
    return (bz_vec4){vertex->clip[0], vertex->clip[1], vertex->clip[2], vertex->clip[3]};
}

typedef struct captured_batch {
    const captured_vertex *vertices;
    size_t primitives;
    int corners; // 3 for triangles, 2 for a curve's segments
    bz_vec3 origin;
    double unit;
} captured_batch;

// The batch lasts only for the call. Returning false stops the capture.
typedef bool capture_sink(void *context, const captured_batch *batch, bz_error *error);

// In model coordinates.
static inline bz_vec3 captured_position(const captured_batch *batch,
                                        const captured_vertex *vertex) {
    const bz_vec3 local = {vertex->position[0], vertex->position[1], vertex->position[2]};
    return v3_add_scaled(batch->origin, local, batch->unit);
}

// Keeps a batch to about 80 MB.
enum {
    CAPTURE_VERTEX_LIMIT = 1 << 18
};

struct layer;
struct frame;

// Captures the layer's planned draw calls.
bool capture_layer(const struct layer *of, const struct frame *now, bool curves_too,
                   capture_sink *sink, void *context, bz_error *error);

#endif
