#include "plan/frustum.h"

#include "base/error.h"
#include "bezier/net.h"

static bz_vec4 matrix_row(const double matrix[16], int row) {
    return (bz_vec4){matrix[row], matrix[4 + row], matrix[8 + row], matrix[12 + row]};
}

static void compose_clip_rows(const bz_view *view, bz_vec3 origin, double unit, bz_vec4 clip[4]) {
    bz_vec4 eye[4];
    for (int i = 0; i < 4; i++) {
        const bz_vec4 row = matrix_row(view->model_view, i);
        eye[i] = (bz_vec4){row.x * unit, row.y * unit, row.z * unit,
                           row_apply(row, v4_weighted(origin, 1))};
    }
    for (int i = 0; i < 4; i++) {
        const bz_vec4 row = matrix_row(view->projection, i);
        clip[i] = v4_add(v4_add(v4_scale(eye[0], row.x), v4_scale(eye[1], row.y)),
                         v4_add(v4_scale(eye[2], row.z), v4_scale(eye[3], row.w)));
    }
    // Any multiple is the same projection; this one keeps w near 1, whatever the model's size.
    const double slope = v3_length(v4_xyz(clip[3]));
    const double scale = slope > 0 ? slope : clip[3].w;
    for (int i = 0; i < 4; i++) {
        clip[i] = v4_scale(clip[i], 1 / scale);
    }
}

// The point at which the three rows are 0, 0 and z.
static bz_vec3 on_line_of_sight(const bz_vec4 *rows, double z) {
    const bz_vec3 a = v4_xyz(rows[0]);
    const bz_vec3 b = v4_xyz(rows[1]);
    const bz_vec3 c = v4_xyz(rows[2]);
    bz_vec3 sum = v3_scale(v3_cross(b, c), -rows[0].w);
    sum = v3_add_scaled(sum, v3_cross(c, a), -rows[1].w);
    sum = v3_add_scaled(sum, v3_cross(a, b), z - rows[2].w);
    return v3_scale(sum, 1 / v3_dot(a, v3_cross(b, c)));
}

static void set_depth_row(frustum *out, bool reversed) {
    const bz_vec3 x = v4_xyz(out->rows[0]);
    const bz_vec3 forward = v4_xyz(out->clip[3]);
    if (v3_length(forward) > 0) {
        const double focal = v3_length(v3_cross(x, forward));
        out->inverse_focal = 1 / focal;
        out->rows[2] = v4_scale(out->clip[3], focal);
        return;
    }
    const bz_vec3 axis = v3_normalize(v3_cross(x, v4_xyz(out->rows[1])));
    const double sign = (v3_dot(axis, v4_xyz(out->clip[2])) < 0) != reversed ? -1 : 1;
    const bz_vec3 depth = v3_scale(axis, sign * v3_length(x));
    out->rows[2] = (bz_vec4){depth.x, depth.y, depth.z, 0};
}

// Narrows the range of z to where a clip plane is positive, and returns how fast it grows with z.
// An oblique or infinitely distant plane is passed over, which only culls less, and gives 0.
static double limit_depth(frustum *out, bz_vec4 plane) {
    const bz_vec3 depth = v4_xyz(out->rows[2]);
    const double slope = v3_dot(v4_xyz(plane), depth) / v3_dot(depth, depth);
    if (!(v3_length(v3_add_scaled(v4_xyz(plane), depth, -slope)) <
          1e-6 * v3_length(v4_xyz(plane)))) {
        return 0;
    }
    const double z = out->rows[2].w - plane.w / slope;
    if (slope > 0) {
        out->near = greater(out->near, z);
    } else {
        out->far = lesser(out->far, z);
    }
    return slope;
}

static void set_planes(frustum *out) {
    const bz_vec4 z = out->rows[2];
    for (int i = 0; i < 4; i++) {
        out->planes[i] = v4_add(v4_scale(out->clip[3], out->half[i / 2]),
                                v4_scale(out->rows[i / 2], i % 2 ? -1 : 1));
    }
    out->planes[4] = (bz_vec4){z.x, z.y, z.z, z.w - out->near};
    out->planes[5] = (bz_vec4){-z.x, -z.y, -z.z, out->far - z.w};
    for (int i = 0; i < 6; i++) {
        out->planes[i] = v4_scale(out->planes[i], 1 / v3_length(v4_xyz(out->planes[i])));
    }
}

// Gershgorin's bound on the largest singular value, which is exact when the rows are perpendicular.
static double largest_stretch(const bz_vec4 *rows) {
    double most = 0;
    for (int i = 0; i < 3; i++) {
        double sum = 0;
        for (int j = 0; j < 3; j++) {
            sum += fabs(v3_dot(v4_xyz(rows[i]), v4_xyz(rows[j])));
        }
        most = greater(most, sum);
    }
    return sqrt(most);
}

bool views_are_equal(const bz_view *a, const bz_view *b) {
    bool same = a->width == b->width && a->height == b->height;
    for (int i = 0; i < 16; i++) {
        same &= a->model_view[i] == b->model_view[i] && a->projection[i] == b->projection[i];
    }
    return same;
}

bool frustum_init(frustum *out, const bz_view *view, depth_convention depth, bz_vec3 origin,
                  double unit, bz_box bounds, bz_error *error) {
    if (view->width < 1 || view->height < 1) {
        return error_set(error, BZ_ERROR_ARGUMENT, "the viewport is %dx%d pixels", view->width,
                         view->height);
    }
    *out = (frustum){.half = {0.5 * view->width + 1, 0.5 * view->height + 1}, .far = 1e100};
    compose_clip_rows(view, origin, unit, out->clip);
    out->rows[0] = v4_scale(out->clip[0], 0.5 * view->width);
    out->rows[1] = v4_scale(out->clip[1], 0.5 * view->height);
    set_depth_row(out, depth.reversed);
    out->stretch = largest_stretch(out->rows);
    out->near = out->inverse_focal > 0 ? 1e-7 / out->inverse_focal : -1e100;
    if (!depth.clamped) {
        const bz_vec4 ends[] = {depth.zero_to_one ? out->clip[2]
                                                  : v4_add(out->clip[3], out->clip[2]),
                                v4_sub(out->clip[3], out->clip[2])};
        out->square_on = limit_depth(out, ends[depth.reversed]) > 0;
        limit_depth(out, ends[!depth.reversed]);
    }
    set_planes(out);

    const double middle = row_apply(out->rows[2], v4_weighted(box_center(bounds), 1));
    const double reach = row_reach(out->rows[2], v3_sub(bounds.max, box_center(bounds)));
    out->front = middle - reach;
    out->back = middle + reach;
    out->focus_depth = greater(out->front, out->near);
    const bz_vec3 focus = on_line_of_sight(out->rows, out->focus_depth);
    if (!(v3_length(focus) < 1e30 && out->stretch < 1e30 &&
          isfinite(v3_length(v4_xyz(out->clip[2])) + out->clip[2].w))) {
        return error_set(error, BZ_ERROR_ARGUMENT,
                         "the view's matrices are singular, or out of all scale with the model");
    }
    out->focus = (bz_vec3){(float)focus.x, (float)focus.y, (float)focus.z};
    const bz_vec3 eye = on_line_of_sight(out->rows, 0);
    const bz_vec3 back = v3_normalize(v3_sub(eye, on_line_of_sight(out->rows, out->stretch)));
    out->eye = out->inverse_focal > 0 ? v4_weighted(eye, 1) : (bz_vec4){back.x, back.y, back.z, 0};
    out->mirrored =
        v3_dot(v3_cross(v4_xyz(out->rows[0]), v4_xyz(out->rows[1])), v4_xyz(out->rows[2])) > 0;
    return true;
}

void frustum_transform(const frustum *view, bz_vec4 *points, int count) {
    for (int i = 0; i < count; i++) {
        const bz_vec4 p = points[i];
        points[i] = (bz_vec4){row_apply(view->rows[0], p), row_apply(view->rows[1], p),
                              row_apply(view->rows[2], p), p.w};
    }
}

// The test is made before dividing by the weights, so it holds for zero and negative ones: the
// denominator is positive, and the numerator lies in the hull of its coefficients.
bool frustum_excludes(const frustum *view, bz_patch net, double margin) {
    const double slack = margin * view->stretch;
    const double slack_x = slack * (1 + view->half[0] * view->inverse_focal);
    const double slack_y = slack * (1 + view->half[1] * view->inverse_focal);
    unsigned beyond = frustum_is_stand_in(view) ? 0 : 0x3F;
    for (int i = 0; beyond && i < net_size(net); i++) {
        const bz_vec4 p = net.points[i];
        const double w = view->inverse_focal > 0 ? p.z * view->inverse_focal : p.w;
        const double x = view->half[0] * w + slack_x * p.w;
        const double y = view->half[1] * w + slack_y * p.w;
        beyond &= (unsigned)(p.x > x) | (unsigned)(p.x < -x) << 1 | (unsigned)(p.y > y) << 2 |
                  (unsigned)(p.y < -y) << 3 | (unsigned)(p.z < (view->near - slack) * p.w) << 4 |
                  (unsigned)(p.z > (view->far + slack) * p.w) << 5;
    }
    return beyond != 0;
}
