// Double-precision vector and box arithmetic. cglm has only float, which suits the GPU side.
#ifndef BASE_VECTOR_H
#define BASE_VECTOR_H

#include <bezel/base.h>

#include <math.h>

static inline bz_vec3 v3_add(bz_vec3 a, bz_vec3 b) {
    return (bz_vec3){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline bz_vec3 v3_sub(bz_vec3 a, bz_vec3 b) {
    return (bz_vec3){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline bz_vec3 v3_scale(bz_vec3 a, double k) {
    return (bz_vec3){a.x * k, a.y * k, a.z * k};
}

// a + k·b
static inline bz_vec3 v3_add_scaled(bz_vec3 a, bz_vec3 b, double k) {
    return v3_add(a, v3_scale(b, k));
}

static inline double v3_dot(bz_vec3 a, bz_vec3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline bz_vec3 v3_cross(bz_vec3 a, bz_vec3 b) {
    return (bz_vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double v3_length(bz_vec3 a) {
    return sqrt(v3_dot(a, a));
}

static inline double v3_distance(bz_vec3 a, bz_vec3 b) {
    return v3_length(v3_sub(a, b));
}

// The zero vector stays zero.
static inline bz_vec3 v3_normalize(bz_vec3 a) {
    const double length = v3_length(a);
    return length > 0 ? v3_scale(a, 1 / length) : a;
}

// In radians, and accurate near 0 and π, where acos is not. It is 0 for a zero vector, whose dot
// product may be −0, which atan2 would take for π.
static inline double v3_angle(bz_vec3 a, bz_vec3 b) {
    return atan2(v3_length(v3_cross(a, b)), v3_dot(a, b) + 0.0);
}

static inline double v3_component(bz_vec3 a, int index) {
    return index == 0 ? a.x : index == 1 ? a.y : a.z;
}

static inline bz_vec4 v4_add(bz_vec4 a, bz_vec4 b) {
    return (bz_vec4){a.x + b.x, a.y + b.y, a.z + b.z, a.w + b.w};
}

static inline bz_vec4 v4_sub(bz_vec4 a, bz_vec4 b) {
    return (bz_vec4){a.x - b.x, a.y - b.y, a.z - b.z, a.w - b.w};
}

static inline bz_vec4 v4_scale(bz_vec4 a, double k) {
    return (bz_vec4){a.x * k, a.y * k, a.z * k, a.w * k};
}

static inline bool v4_equal(bz_vec4 a, bz_vec4 b) {
    return a.x == b.x && a.y == b.y && a.z == b.z && a.w == b.w;
}

// Exact at t = 0 and t = 1.
static inline bz_vec4 v4_lerp(bz_vec4 a, bz_vec4 b, double t) {
    return v4_add(v4_scale(a, 1 - t), v4_scale(b, t));
}

static inline bz_vec3 v4_xyz(bz_vec4 a) {
    return (bz_vec3){a.x, a.y, a.z};
}

// The point that a homogeneous one stands for; w must not be zero.
static inline bz_vec3 v4_project(bz_vec4 a) {
    return a.w == 1 ? v4_xyz(a) : (bz_vec3){a.x / a.w, a.y / a.w, a.z / a.w};
}

static inline bz_vec4 v4_weighted(bz_vec3 point, double weight) {
    return (bz_vec4){point.x * weight, point.y * weight, point.z * weight, weight};
}

// fmin and fmax are library calls unless NaN is ruled out; these are one instruction.
static inline double lesser(double a, double b) {
    return a < b ? a : b;
}

static inline double greater(double a, double b) {
    return a > b ? a : b;
}

static inline double clamped(double value, double low, double high) {
    return lesser(greater(value, low), high);
}

// Exact at t = 0 and t = 1.
static inline double lerp(double a, double b, double t) {
    return a * (1 - t) + b * t;
}

// How far along the segment from `a` to `b`, from 0 to 1, its nearest point to `point` is.
static inline double segment_nearest(bz_vec3 a, bz_vec3 b, bz_vec3 point) {
    const bz_vec3 step = v3_sub(b, a);
    const double along = v3_dot(v3_sub(point, a), step);
    return along > 0 ? lesser(along / v3_dot(step, step), 1) : 0;
}

static inline double segment_distance(bz_vec3 a, bz_vec3 b, bz_vec3 point) {
    return v3_distance(point, v3_add_scaled(a, v3_sub(b, a), segment_nearest(a, b, point)));
}

static inline bz_box box_empty(void) {
    return (bz_box){{INFINITY, INFINITY, INFINITY}, {-INFINITY, -INFINITY, -INFINITY}};
}

static inline bz_box box_union(bz_box a, bz_box b) {
    return (bz_box){
        {lesser(a.min.x, b.min.x), lesser(a.min.y, b.min.y), lesser(a.min.z, b.min.z)},
        {greater(a.max.x, b.max.x), greater(a.max.y, b.max.y), greater(a.max.z, b.max.z)}};
}

static inline bz_box box_include(bz_box box, bz_vec3 point) {
    return box_union(box, (bz_box){point, point});
}

static inline bz_box box_grow(bz_box box, double margin) {
    const bz_vec3 step = {margin, margin, margin};
    return (bz_box){v3_sub(box.min, step), v3_add(box.max, step)};
}

// With no branches, since a search cannot predict them.
static inline bool boxes_touch(bz_box a, bz_box b) {
    return (a.min.x <= b.max.x) & (b.min.x <= a.max.x) & (a.min.y <= b.max.y) &
           (b.min.y <= a.max.y) & (a.min.z <= b.max.z) & (b.min.z <= a.max.z);
}

static inline double box_distance(bz_box box, bz_vec3 point) {
    const bz_box both = box_include(box, point);
    return v3_length(v3_add(v3_sub(box.min, both.min), v3_sub(both.max, box.max)));
}

// The bits of `which` choose the high end in x, y and z.
static inline bz_vec3 box_corner(bz_box box, int which) {
    return (bz_vec3){which & 1 ? box.max.x : box.min.x, which & 2 ? box.max.y : box.min.y,
                     which & 4 ? box.max.z : box.min.z};
}

static inline bz_vec3 box_center(bz_box box) {
    return v3_scale(v3_add(box.min, box.max), 0.5);
}

static inline double box_diagonal(bz_box box) {
    return box.min.x > box.max.x ? 0 : v3_distance(box.min, box.max);
}

#endif
