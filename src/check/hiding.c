#include "check/hiding.h"

#include <stdlib.h>

#define MAX_SAMPLES 1e6

struct hiding_sample {
    float depth[2]; // of the nearest triangle that is drawn, and of the nearest that is not
    int32_t patch;  // of the second
    float uv[2];
};

bool hiding_begin(hiding_checker *state) {
    const bz_view *view = state->view;
    const double thinning = greater(sqrt((double)view->width * view->height / MAX_SAMPLES), 1);
    state->size[0] = (int)ceil(view->width / thinning);
    state->size[1] = (int)ceil(view->height / thinning);
    const size_t count = (size_t)state->size[0] * (size_t)state->size[1];
    state->samples = malloc(count * sizeof *state->samples);
    for (size_t i = 0; state->samples && i < count; i++) {
        state->samples[i] = (hiding_sample){.depth = {INFINITY, INFINITY}};
    }
    return state->samples != NULL;
}

static void expose(hiding_checker *state, int32_t patch, const float uv[2]) {
    state->result.exposed++;
    finding_keep_worse(&state->result.first_exposed,
                       (finding){true, .number = (size_t)patch, .u = uv[0], .v = uv[1]});
}

// x and y in samples, and z from −1 to 1, which is linear on the screen.
static bz_vec3 project(const hiding_checker *state, const float clip[4]) {
    const double inverse = 1.0 / clip[3];
    return (bz_vec3){(clip[0] * inverse + 1) * 0.5 * state->size[0] - 0.5,
                     (clip[1] * inverse + 1) * 0.5 * state->size[1] - 0.5, clip[2] * inverse};
}

static void add_sample(hiding_sample *to, const bz_vec3 p[3], const captured_vertex *corners,
                       bool hidden, bz_vec3 place) {
    // Neighbours find exactly opposite weights for the side that they share, so nothing falls
    // between them.
    double weights[3];
    for (int k = 0; k < 3; k++) {
        const bz_vec3 a = v3_sub(p[(k + 1) % 3], place);
        const bz_vec3 b = v3_sub(p[(k + 2) % 3], place);
        const double products[] = {a.x * b.y, a.y * b.x};
        weights[k] = products[0] - products[1];
    }
    const double total = weights[0] + weights[1] + weights[2];
    if (total == 0 || weights[0] * total < 0 || weights[1] * total < 0 || weights[2] * total < 0) {
        return;
    }
    const double z = (weights[0] * p[0].z + weights[1] * p[1].z + weights[2] * p[2].z) / total;
    if (z < to->depth[hidden] && !(hidden && z > 1)) {
        to->depth[hidden] = (float)z;
        if (hidden) {
            to->patch = corners->number;
            to->uv[0] = corners->uv[0];
            to->uv[1] = corners->uv[1];
        }
    }
}

// Where a triangle meets a row, with a sample to spare: the box of a sliver can fill the view.
static bz_box row_span(const bz_vec3 p[3], int y) {
    bz_box span = box_empty();
    for (int k = 0; k < 3; k++) {
        const bz_vec3 side = v3_sub(p[(k + 1) % 3], p[k]);
        if (side.y != 0 && (y - p[k].y) * (y - p[(k + 1) % 3].y) <= 0) {
            span = box_include(span, v3_add_scaled(p[k], side, (y - p[k].y) / side.y));
        }
    }
    span.min.x--;
    span.max.x++;
    return span;
}

static void add_triangle(hiding_checker *state, const captured_vertex *corners) {
    const bool hidden = corners[0].hidden || corners[1].hidden || corners[2].hidden;
    state->result.triangles += hidden;
    bz_vec3 p[3];
    bz_box box = box_empty();
    for (int k = 0; k < 3; k++) {
        // A triangle that the near plane cuts neither hides nor is hidden.
        if (!state->samples ||
            !(corners[k].clip[3] > 0 && corners[k].clip[2] >= -corners[k].clip[3])) {
            if (hidden) {
                expose(state, corners[k].number, corners[k].uv);
            }
            return;
        }
        p[k] = project(state, corners[k].clip);
        box = box_include(box, p[k]);
    }

    const int bottom = (int)ceil(lesser(greater(box.min.y, 0), state->size[1]));
    for (int y = bottom; y < state->size[1] && y <= box.max.y; y++) {
        hiding_sample *row = state->samples + (size_t)y * (size_t)state->size[0];
        const bz_box span = row_span(p, y);
        const int left = (int)ceil(lesser(greater(span.min.x, 0), state->size[0]));
        for (int x = left; x < state->size[0] && x <= span.max.x; x++) {
            add_sample(row + x, p, corners, hidden, (bz_vec3){x, y, 0});
        }
    }
}

void hiding_add(hiding_checker *state, const captured_batch *batch) {
    for (size_t i = 0; batch->corners == 3 && i < batch->primitives; i++) {
        add_triangle(state, batch->vertices + 3 * i);
    }
}

void hiding_finish(hiding_checker *state) {
    for (size_t i = 0; state->samples && i < (size_t)state->size[0] * (size_t)state->size[1]; i++) {
        const hiding_sample *at = &state->samples[i];
        if (isfinite(at->depth[1]) && at->depth[1] <= at->depth[0]) {
            expose(state, at->patch, at->uv);
        }
    }
}

void hiding_free(hiding_checker *state) {
    free(state->samples);
}
