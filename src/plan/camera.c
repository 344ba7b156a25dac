#include "plan/camera.h"

#include "base/vector.h"
#include "model/model.h"
#include "plan/overlay/comb.h"
#include "plan/overlay/strokes.h"

#include <stdlib.h>

#define RADIANS (M_PI / 180)

// The share of the picture that a fitted model spans.
#define FILL 0.86

bz_vec3 axis_vector(axis which) {
    return (bz_vec3){which == AXIS_X, which == AXIS_Y, which == AXIS_Z};
}

// What points right at azimuth 0.
static bz_vec3 front_right(axis up) {
    return axis_vector(up == AXIS_X ? AXIS_Y : AXIS_X);
}

static bz_vec3 handed_cross(const camera *of, bz_vec3 a, bz_vec3 b) {
    return of->left_handed ? v3_cross(b, a) : v3_cross(a, b);
}

static camera_axes level_axes(const camera *of) {
    camera_axes axes = {.back = v3_normalize(v3_sub(of->eye, of->target))};
    const bz_vec3 across = handed_cross(of, axis_vector(of->up), axes.back);
    axes.right = v3_length(across) > 1e-9 ? v3_normalize(across) : front_right(of->up);
    axes.up = handed_cross(of, axes.back, axes.right);
    return axes;
}

camera_axes camera_axes_of(const camera *of) {
    const camera_axes level = level_axes(of);
    const double sine = sin(of->roll_deg * RADIANS);
    const double cosine = cos(of->roll_deg * RADIANS);
    return (camera_axes){v3_add_scaled(v3_scale(level.right, cosine), level.up, -sine),
                         v3_add_scaled(v3_scale(level.up, cosine), level.right, sine), level.back};
}

void camera_angles(const camera *of, double *azimuth_deg, double *elevation_deg) {
    const camera_axes axes = level_axes(of);
    const bz_vec3 up = axis_vector(of->up);
    const bz_vec3 right = front_right(of->up);
    *azimuth_deg =
        atan2(v3_dot(axes.right, handed_cross(of, up, right)), v3_dot(axes.right, right)) / RADIANS;
    *elevation_deg = 90 - v3_angle(axes.back, up) / RADIANS;
}

void camera_set_angles(camera *of, double azimuth_deg, double elevation_deg) {
    // Just short of the pole, the eye's position still tells the azimuth.
    const double steepest = azimuth_deg == 0 ? 90 : 90 - 1e-3;
    const double elevation = lesser(greater(elevation_deg, -steepest), steepest) * RADIANS;
    const bz_vec3 up = axis_vector(of->up);
    const bz_vec3 right = front_right(of->up);
    const bz_vec3 level =
        v3_add_scaled(v3_scale(handed_cross(of, right, up), cos(azimuth_deg * RADIANS)), right,
                      sin(azimuth_deg * RADIANS));
    const bz_vec3 back = v3_add_scaled(v3_scale(level, cos(elevation)), up, sin(elevation));
    of->eye = v3_add_scaled(of->target, back, v3_distance(of->eye, of->target));
}

// The normal of the plane that all the curves lie in, or zero.
static bz_vec3 plane_of_curves(const bz_model *model, bz_box bounds) {
    const bz_vec3 origin = v4_project(bz_model_curve(model, 0).points[0]);
    bz_vec3 longest = {0};
    bz_vec3 normal = {0};
    double thickness = 0;
    for (int pass = 0; pass < 3; pass++) {
        for (size_t i = 0; i < bz_model_curve_count(model); i++) {
            const bz_curve curve = bz_model_curve(model, i);
            for (int k = 0; k <= curve.degree; k++) {
                const bz_vec3 offset =
                    v3_sub(net_position(net_of_curve(curve), (double)k / curve.degree, 0), origin);
                const bz_vec3 across = v3_cross(longest, offset);
                longest = pass == 0 && v3_length(offset) > v3_length(longest) ? offset : longest;
                normal = pass == 1 && v3_length(across) > v3_length(normal) ? across : normal;
                thickness =
                    pass == 2 ? greater(thickness, fabs(v3_dot(offset, v3_normalize(normal)))) : 0;
            }
        }
    }
    const double size = box_diagonal(bounds);
    if (v3_length(normal) <= 1e-9 * size * size) {
        return (bz_vec3){0, 0, bounds.max.z - bounds.min.z <= 1e-9 * size}; // a straight line
    }
    return thickness < 1e-5 * size ? v3_normalize(normal) : (bz_vec3){0};
}

void camera_set_default_angles(camera *of, const bz_model *model, bz_box bounds) {
    of->target = box_center(bounds);
    of->eye = v3_add_scaled(of->target, axis_vector(of->up),
                            greater(box_diagonal(bounds), 1e-6 * v3_length(of->target) + 1e-30));
    camera_set_angles(of, 20, fabs(of->roll_deg) > 90 ? -25 : 25);
    const bool only_curves = bz_model_patch_count(model) == 0 && bz_model_curve_count(model) > 0;
    const bz_vec3 normal = only_curves ? plane_of_curves(model, bounds) : (bz_vec3){0};
    if (v3_length(normal) > 0) {
        const bz_vec3 back = v3_sub(of->eye, of->target);
        of->eye =
            v3_add_scaled(of->target, normal, copysign(v3_length(back), v3_dot(normal, back)));
    }
}

// The frustum is the meeting of four half-spaces, so all that matters of the points is how far they
// reach across each one's plane.
typedef struct fitting {
    bz_vec3 origin;
    camera_axes axes;
    double slopes[2];
    double reach[2][2];
    double nearest;
} fitting;

static void include_point(fitting *fit, bz_vec3 point) {
    const bz_vec3 offset = v3_sub(point, fit->origin);
    const double across[] = {v3_dot(offset, fit->axes.right), v3_dot(offset, fit->axes.up)};
    const double back = v3_dot(offset, fit->axes.back);
    for (int i = 0; i < 2; i++) {
        fit->reach[i][0] = greater(fit->reach[i][0], back * fit->slopes[i] - across[i]);
        fit->reach[i][1] = greater(fit->reach[i][1], back * fit->slopes[i] + across[i]);
    }
    fit->nearest = greater(fit->nearest, back);
}

static void include_net(fitting *fit, bz_patch net, int steps) {
    const int steps_v = net.degree_v ? steps : 0;
    for (int i = 0; i <= steps; i++) {
        for (int j = 0; j <= steps_v; j++) {
            include_point(fit, net_position(net, (double)i / steps, (double)j / steps));
        }
    }
}

// Its borders, and a grid over the part that they enclose.
static void include_trimmed(fitting *fit, const bz_model *model, size_t patch, int steps) {
    const bz_patch net = bz_model_patch(model, patch);
    const region *kept = model_region(model, patch);
    for (const border *each = kept->borders; each < kept->borders + kept->border_count; each++) {
        for (size_t k = 0; k < each->arc_count * (size_t)steps; k++) {
            const bz_vec3 at = plane_curve_at(each->arcs[k / (size_t)steps].curve,
                                              (double)(k % (size_t)steps) / steps, NULL);
            include_point(fit, net_position(net, clamped(at.x, 0, 1), clamped(at.y, 0, 1)));
        }
    }
    const bz_box box = region_box(kept);
    for (int i = 1; kept->border_count && i < steps; i++) {
        for (int j = 1; j < steps; j++) {
            const double u = lerp(box.min.x, box.max.x, (double)i / steps);
            const double v = lerp(box.min.y, box.max.y, (double)j / steps);
            if (bz_model_keeps(model, patch, u, v)) {
                include_point(fit, net_position(net, u, v));
            }
        }
    }
}

static void include_control_points(fitting *fit, bz_patch net) {
    for (int k = 0; k < net_size(net); k++) {
        if (net.points[k].w > 0.05 * net.points[0].w) {
            include_point(fit, v4_project(net.points[k]));
        }
    }
}

void camera_fit(camera *of, const bz_model *model, bz_box bounds, unsigned show, double aspect) {
    const double slope = FILL * tan(0.5 * of->fov_deg * RADIANS);
    const double lean = of->orthographic ? 0 : slope;
    fitting fit = {box_center(bounds),
                   camera_axes_of(of),
                   {lean * aspect, lean},
                   {{-INFINITY, -INFINITY}, {-INFINITY, -INFINITY}},
                   -INFINITY};
    const size_t count = model_net_count(model);
    const int steps = (int)lesser(greater(sqrt(2000 / (double)count), 1), 16);
    for (size_t i = 0; i < count; i++) {
        const bz_patch net = model_net(model, i);
        if (net.degree_v && bz_model_patch_kept(model, i) != BZ_KEPT_ALL) {
            include_trimmed(&fit, model, i, steps);
        } else {
            include_net(&fit, net, net.degree_v ? steps : 2 * steps);
        }
        if (show & BZ_SHOW_NET) {
            include_control_points(&fit, net);
        }
    }
    for (int i = 0; show & BZ_SHOW_AXES && i < 3; i++) {
        include_point(&fit, overlay_axis_end(bounds, i));
    }
    stroke_list combs = {0};
    if (show & BZ_SHOW_COMBS) {
        comb_strokes(model, NULL, COMB_LENGTH * box_diagonal(bounds), &combs);
    }
    for (size_t i = 0; i < combs.count; i++) {
        include_point(&fit, combs.items[i].to);
    }
    free(combs.items);
    const double size = greater(box_diagonal(bounds), 1e-6 * v3_length(fit.origin) + 1e-30);
    const double distance = greater(0.5 * (fit.reach[0][0] + fit.reach[0][1]) / (slope * aspect),
                                    0.5 * (fit.reach[1][0] + fit.reach[1][1]) / slope);
    of->target =
        v3_add_scaled(fit.origin, fit.axes.right, 0.5 * (fit.reach[0][1] - fit.reach[0][0]));
    of->target = v3_add_scaled(of->target, fit.axes.up, 0.5 * (fit.reach[1][1] - fit.reach[1][0]));
    const double clear = of->orthographic ? 0.01 * size : greater(fit.nearest, 0) + 0.05 * size;
    of->eye = v3_add_scaled(of->target, fit.axes.back, greater(distance, clear));
}

double camera_half_height(const camera *of) {
    return v3_distance(of->eye, of->target) * tan(0.5 * of->fov_deg * RADIANS) / of->zoom;
}

bz_view camera_view(const camera *of, bz_box contents, int width, int height) {
    const camera_axes axes = camera_axes_of(of);
    const bz_vec3 rows[] = {axes.right, axes.up, axes.back};
    bz_view view = {.width = width, .height = height, .model_view[15] = 1};
    for (int i = 0; i < 3; i++) {
        view.model_view[i] = rows[i].x;
        view.model_view[4 + i] = rows[i].y;
        view.model_view[8 + i] = rows[i].z;
        view.model_view[12 + i] = -v3_dot(rows[i], of->eye);
    }
    const double distance = v3_distance(of->eye, of->target);
    const double margin =
        box_diagonal(contents) > 0 ? 0.05 * box_diagonal(contents) : 0.05 * distance;
    double near = INFINITY;
    double far = -INFINITY;
    for (int corner = 0; corner < 8; corner++) {
        const double depth = v3_dot(v3_sub(of->eye, box_corner(contents, corner)), axes.back);
        near = lesser(near, depth - margin);
        far = greater(far, depth + margin);
    }
    double *projection = view.projection;
    projection[5] = (of->orthographic ? 1 : distance) / camera_half_height(of);
    projection[0] = projection[5] * height / width;
    if (of->orthographic) {
        // The eye's distance only sets the scale, so nothing is cut away in front of it.
        projection[10] = -2 / (far - near);
        projection[14] = -(far + near) / (far - near);
        projection[15] = 1;
        return view;
    }
    // Inside the box, near enough to show the target, but no nearer than depth precision needs.
    near = greater(near, lesser(0.004 * margin, 0.05 * distance));
    far = greater(far, 2 * near);
    projection[10] = -(far + near) / (far - near);
    projection[11] = -1;
    projection[14] = -2 * far * near / (far - near);
    return view;
}
