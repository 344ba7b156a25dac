// A view, in the terms that planning needs.
//
// View space is an affine image of the scene in which a point's pixel, counted from the middle of
// the viewport, is (x, y) / w. Its z is depth, on the same scale as x and y.
#ifndef PLAN_FRUSTUM_H
#define PLAN_FRUSTUM_H

#include "base/vector.h"

#include <bezel/gl.h>

// What clip z means. All false is OpenGL's default.
typedef struct depth_convention {
    bool zero_to_one; // it runs from 0 to w
    bool reversed;    // nearer points have more of it
    bool clamped;     // nothing is cut off by it
} depth_convention;

typedef struct frustum {
    bz_vec4 rows[3];      // x, y and z, as functions of the scene's local coordinates
    double inverse_focal; // w = z·inverse_focal in perspective; this is 0, and w is 1, otherwise
    double half[2];       // half the viewport, and a pixel to spare
    double near, far;     // in z
    bool square_on;       // the near plane is not oblique, nor behind the far one
    double stretch;       // the most that view space lengthens a local distance
    bz_vec4 planes[6];    // in local coordinates, positive inside, with unit normals
    bz_vec4 clip[4];      // the rows of the matrix from local to clip coordinates
    bz_vec3 focus;        // see camera.glsl; it is exact in single precision
    double focus_depth;
    bz_vec4 eye; // homogeneous: for a parallel projection, the direction that it lies in
    bool mirrored;
    double front, back; // the scene's own range of z

    // For a stand-in from plan/orbit.h. Its rows only scale, and nothing is out of its view.
    double spread;           // how far a line of sight may be from `heading`; 0 for a real view
    bz_vec3 heading;         // zero for every direction
    double distance, offset; // of the scene's middle, along the axis and off it
} frustum;

bool views_are_equal(const bz_view *a, const bz_view *b);

// A scene's local coordinates are (p − origin) / unit, and `bounds` is in them.
bool frustum_init(frustum *out, const bz_view *view, depth_convention depth, bz_vec3 origin,
                  double unit, bz_box bounds, bz_error *error);

static inline double row_apply(bz_vec4 row, bz_vec4 point) {
    return row.x * point.x + row.y * point.y + row.z * point.z + row.w * point.w;
}

// How far a row's value varies either side of a box's middle.
static inline double row_reach(bz_vec4 row, bz_vec3 half_size) {
    return fabs(row.x) * half_size.x + fabs(row.y) * half_size.y + fabs(row.z) * half_size.z;
}

// The w of the nearest visible point at depth z or beyond.
static inline double frustum_w(const frustum *view, double z) {
    return view->inverse_focal > 0 ? greater(z, view->near) * view->inverse_focal : 1;
}

static inline bool frustum_is_stand_in(const frustum *view) {
    return view->spread > 0;
}

// The least z that any of a stand-in's views gives a point. Over a hull it is least at a corner.
static inline double frustum_nearest_depth(const frustum *view, bz_vec3 point) {
    return view->distance + v3_dot(view->heading, point) - view->spread * v3_length(point);
}

// How much perspective can enlarge a deviation, up to this many pixels from the middle each way.
static inline double frustum_oblique(const frustum *view, double across, double up) {
    const double x = across * view->inverse_focal;
    const double y = up * view->inverse_focal;
    return sqrt(1 + x * x + y * y);
}

// From view space to x and y in pixels; z stays.
static inline bz_vec3 frustum_to_screen(const frustum *view, bz_vec3 point) {
    const double scale = 1 / frustum_w(view, point.z);
    return (bz_vec3){point.x * scale, point.y * scale, point.z};
}

// Moves a net from local coordinates to view space, in place.
void frustum_transform(const frustum *view, bz_vec4 *points, int count);

// Whether a net in view space lies wholly beyond one plane, by more than a local `margin`.
bool frustum_excludes(const frustum *view, bz_patch net, double margin);

#endif
