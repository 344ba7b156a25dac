#include "check/accuracy.h"

#include "base/parallel.h"
#include "bezier/net.h"
#include "gpu/screen_error.h"
#include "topology/pole.h"

#include <bezel/curve.h>
#include <bezel/patch.h>

#include <stdlib.h>
#include <string.h>

enum {
    CHUNK = 512,
    CACHE_SLOTS = 1024
};

// The rounding that a single-precision derivative may carry, as a share of the net's radius.
#define DERIVATIVE_ROUNDING 1e-5

bool primitive_is_sound(const bz_model *model, const captured_vertex *corners, int count) {
    const size_t limit = count == 3 ? bz_model_patch_count(model) : bz_model_curve_count(model);
    for (int i = 0; i < count; i++) {
        const float *uv = corners[i].uv;
        if (corners[i].number != corners[0].number || (size_t)corners[i].number >= limit ||
            !(uv[0] >= 0 && uv[0] <= 1 && uv[1] >= 0 && uv[1] <= 1)) {
            return false;
        }
    }
    return true;
}

// One thread's share of a batch.
typedef struct chunk {
    const accuracy_checker *checker;
    const captured_batch *batch;
    accuracy *result;
    size_t number;
    bz_patch net;
    bz_patch closed; // the net with exact poles, which normals are held against
    bool was_closed; // already, so that the two are the same
    bz_vec4 closed_points[BZ_MAX_PATCH_POINTS];
    const captured_vertex *checked[CACHE_SLOTS]; // most vertices come six times
} chunk;

static finding finding_at(const chunk *work, double value, double u, double v) {
    return (finding){true, value, work->batch->corners == 2, work->number, u, v};
}

// A pole, or a corner: there the limit is well defined, and is held to the full tolerance.
static bool has_firm_limit(bz_patch net, double u, double v) {
    const double elsewhere = 0.381966;
    const bool on_u = u == 0 || u == 1;
    const bool on_v = v == 0 || v == 1;
    return (on_u || on_v) && !bz_patch_evaluate(net, elsewhere, 0.707107).singular &&
           bz_patch_evaluate(net, on_u ? u : elsewhere, on_v ? v : elsewhere).singular;
}

// The angle, in degrees, by which rounding in Su and Sv can turn their cross product.
static double normal_uncertainty(bz_patch net, double u, double v, const bz_surface_point *truth) {
    if (truth->singular) {
        return has_firm_limit(net, u, v) ? 0 : 180;
    }
    double radius = 0;
    double heaviest = 0;
    for (int i = 0; i < net_size(net); i++) {
        const bz_vec4 p = net.points[i];
        radius = greater(radius, v3_length(v3_add_scaled(v4_xyz(p), truth->position, -p.w)));
        heaviest = greater(heaviest, p.w);
    }
    const double noise =
        DERIVATIVE_ROUNDING * radius / heaviest * (v3_length(truth->du) + v3_length(truth->dv));
    return lesser(noise / v3_length(v3_cross(truth->du, truth->dv)) * 180 / M_PI, 180);
}

static void check_normal(chunk *work, const captured_vertex *vertex,
                         const bz_surface_point *truth) {
    const bz_vec3 normal = {vertex->normal[0], vertex->normal[1], vertex->normal[2]};
    const bool is_unit = fabs(v3_length(normal) - 1) < 1e-3;
    const double angle = is_unit ? v3_angle(normal, truth->normal) * 180 / M_PI : INFINITY;
    if (angle > NORMAL_TOLERANCE_DEG &&
        angle <= normal_uncertainty(work->closed, vertex->uv[0], vertex->uv[1], truth)) {
        work->result->near_singular++;
    } else {
        finding_keep_worse(&work->result->normal,
                           finding_at(work, angle, vertex->uv[0], vertex->uv[1]));
    }
}

static bool seen_before(chunk *work, const captured_vertex *vertex) {
    uint32_t bits[2];
    memcpy(bits, vertex->uv, sizeof bits);
    const captured_vertex **slot = &work->checked[(bits[0] * 2654435761U + bits[1] * 2246822519U) /
                                                  (UINT32_MAX / CACHE_SLOTS + 1)];
    const bool seen =
        *slot && memcmp((const char *)*slot, (const char *)vertex, sizeof *vertex) == 0;
    *slot = vertex;
    return seen;
}

static void check_vertex(chunk *work, const captured_vertex *vertex) {
    const double u = vertex->uv[0];
    const double v = vertex->uv[1];
    bz_vec3 own;
    double gap = 0;
    if (work->batch->corners == 3) {
        const bz_surface_point truth = bz_patch_evaluate(work->closed, u, v);
        check_normal(work, vertex, &truth);
        own = work->was_closed ? truth.position : bz_patch_evaluate(work->net, u, v).position;
        gap = gap_on_side(&work->checker->gaps, work->number, u, v, own);
    } else {
        own = bz_curve_evaluate((bz_curve){work->net.degree_u, work->net.points}, u).position;
    }
    const bz_vec3 position = captured_position(work->batch, vertex);
    const double distance = v3_distance(position, own);
    if (work->batch->corners == 3 && distance - gap > work->checker->tolerance) {
        gap = greater(gap, gap_on_span(&work->checker->gaps, work->number, position,
                                       work->checker->tolerance));
    }
    finding_keep_worse(&work->result->position, finding_at(work, distance, u, v));
    finding_keep_worse(&work->result->unexplained, finding_at(work, distance - gap, u, v));
}

// The search for a primitive's largest screen error. A segment's third weight is always zero.
typedef struct search {
    const chunk *work;
    const captured_vertex *corners;
    finding worst;
    double at[2];
    unsigned outside_any, outside_all;
} search;

static void try_point(search *in, double a, double b) {
    if (a < 0 || b < 0 || a + b > 1 + 1e-12 || (b > 0 && in->work->batch->corners == 2)) {
        return;
    }
    const error_sample sample = screen_error_at(in->work->checker->view, in->work->net, in->corners,
                                                (const double[]){1 - a - b, a, b});
    in->outside_any |= sample.outcode;
    in->outside_all &= sample.outcode;
    const double error =
        sqrt(sample.offset[0] * sample.offset[0] + sample.offset[1] * sample.offset[1]);
    if (!sample.outcode && (!in->worst.found || !(error <= in->worst.value))) {
        finding_keep_worse(&in->worst, finding_at(in->work, error, sample.uv[0], sample.uv[1]));
        in->at[0] = a;
        in->at[1] = b;
    } else if (sample.outcode && !sample.drawn_outcode) {
        finding_keep_worse(&in->work->result->intruding,
                           finding_at(in->work, error, sample.uv[0], sample.uv[1]));
    }
}

// A triangle may be so much larger than the viewport that no point of a lattice on it is in view.
// The weights of its point at (x, y) are perpendicular to both X − x·W and Y − y·W.
// The corners are taken where they were drawn, or else where they belong.
static void try_viewport(search *in, bool as_drawn) {
    bz_vec4 clip[3];
    for (int i = 0; i < 3; i++) {
        const captured_vertex *at = &in->corners[i];
        clip[i] = as_drawn ? captured_clip(at)
                           : view_clip(in->work->checker->view,
                                       net_position(in->work->net, at->uv[0], at->uv[1]));
    }
    const bz_vec3 x = {clip[0].x, clip[1].x, clip[2].x};
    const bz_vec3 y = {clip[0].y, clip[1].y, clip[2].y};
    const bz_vec3 w = {clip[0].w, clip[1].w, clip[2].w};
    for (int k = 0; k < 25; k++) {
        const int row = k / 5;
        const bz_vec3 weights = v3_cross(v3_add_scaled(x, w, 0.49 * (k % 5 - 2)),
                                         v3_add_scaled(y, w, 0.49 * (row - 2)));
        const double total = weights.x + weights.y + weights.z;
        if (fabs(total) > 0) {
            try_point(in, weights.y / total, weights.z / total);
        }
    }
}

static void search_closely(search *in) {
    if (in->outside_any && in->work->batch->corners == 3) {
        try_viewport(in, true);
        if (!in->worst.found) {
            try_viewport(in, false);
        }
    }
    const int steps = in->outside_any ? 12 : 4;
    for (int i = 0; i <= steps; i++) {
        for (int j = 0; i + j <= steps; j++) {
            try_point(in, (double)i / steps, (double)j / steps);
        }
    }
    static const int ways[6][2] = {{1, 0}, {-1, 0}, {0, 1}, {0, -1}, {1, -1}, {-1, 1}};
    for (int round = 1; in->worst.found && round <= 3; round++) {
        const double step = ldexp(1.0 / steps, -round);
        for (int k = 0; k < 6; k++) {
            try_point(in, in->at[0] + step * ways[k][0], in->at[1] + step * ways[k][1]);
        }
    }
}

// The error peaks near the middle of a side or of the triangle. Those that come near the worst so
// far, or cross the viewport's border, are then searched closely.
static void check_pixels(chunk *work, const captured_vertex *corners) {
    search in = {.work = work, .corners = corners, .outside_all = ~0U};
    for (int i = 0; i < work->batch->corners; i++) {
        const unsigned code =
            view_outcode(work->checker->view, captured_position(work->batch, corners + i));
        in.outside_any |= code;
        in.outside_all &= code;
    }
    try_point(&in, 0.5, 0);
    try_point(&in, 0, 0.5);
    try_point(&in, 0.5, 0.5);
    try_point(&in, 0.3125, 0.3125);
    // Before a view is taken to be empty: a corner may have been pulled out of it.
    for (int k = 0; k < 3 && in.outside_all && !work->result->pixels.found; k++) {
        try_point(&in, k == 1, k == 2);
    }
    if (!in.outside_all && (in.outside_any || in.worst.value >= 0.7 * work->result->pixels.value)) {
        search_closely(&in);
    }
    finding_keep_worse(&work->result->pixels, in.worst);
}

typedef struct job {
    const accuracy_checker *checker;
    const captured_batch *batch;
    accuracy *results;
} job;

static void turn_to(chunk *work, size_t number) {
    const accuracy_checker *checker = work->checker;
    work->number = number;
    if (work->batch->corners == 2) {
        work->net = net_of_curve(bz_model_curve(checker->model, number));
        return;
    }
    work->net = bz_model_patch(checker->model, number);
    work->closed = pole_close(checker->topology, number, work->net, work->closed_points);
    work->was_closed = memcmp((const char *)work->closed_points, (const char *)work->net.points,
                              (size_t)net_size(work->net) * sizeof(bz_vec4)) == 0;
}

static void check_chunk(void *context, size_t begin, size_t end) {
    const job *shared = context;
    const bz_model *model = shared->checker->model;
    const int count = shared->batch->corners;
    chunk work = {shared->checker, shared->batch, &shared->results[begin / CHUNK],
                  .number = BZ_NONE};
    for (size_t i = begin; i < end; i++) {
        const captured_vertex *corners = shared->batch->vertices + i * (size_t)count;
        if (!primitive_is_sound(model, corners, count)) {
            continue; // coverage reports it
        }
        if (work.number != (size_t)corners->number) {
            turn_to(&work, (size_t)corners->number);
        }
        for (int k = 0; k < count; k++) {
            if (!seen_before(&work, corners + k)) {
                check_vertex(&work, corners + k);
            }
        }
        check_pixels(&work, corners);
    }
}

bool accuracy_add(accuracy_checker *checker, const captured_batch *batch) {
    const size_t chunks = batch->primitives / CHUNK + 1;
    job shared = {checker, batch, calloc(chunks, sizeof(accuracy))};
    if (!shared.results) {
        return false;
    }
    for (size_t i = 0; i < chunks; i++) {
        shared.results[i].pixels = checker->result.pixels;
    }
    parallel_for(batch->primitives, CHUNK, checker->threads, check_chunk, &shared);
    for (size_t i = 0; i < chunks; i++) {
        finding_keep_worse(&checker->result.position, shared.results[i].position);
        finding_keep_worse(&checker->result.unexplained, shared.results[i].unexplained);
        finding_keep_worse(&checker->result.normal, shared.results[i].normal);
        finding_keep_worse(&checker->result.pixels, shared.results[i].pixels);
        finding_keep_worse(&checker->result.intruding, shared.results[i].intruding);
        checker->result.near_singular += shared.results[i].near_singular;
    }
    free(shared.results);
    return true;
}

bool accuracy_begin(accuracy_checker *checker) {
    checker->result = (accuracy){0};
    return gap_gauge_create(&checker->gaps, checker->model, checker->topology);
}

void accuracy_free(accuracy_checker *checker) {
    gap_gauge_free(&checker->gaps);
}
