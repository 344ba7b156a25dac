#include "plan/allowance.h"

static void clamp_to_viewport(const frustum *view, extent *seen) {
    const bool crosses_near = view->inverse_focal > 0 && seen->front <= view->near;
    for (int i = 0; i < 2; i++) {
        const double half = view->half[i];
        seen->low[i] = crosses_near ? -half : lesser(greater(seen->low[i], -half), half);
        seen->high[i] = crosses_near ? half : lesser(greater(seen->high[i], -half), half);
    }
}

// In a stand-in, of what is within `radius` of the middle and no nearer than `front`.
static extent stand_in_extent(const frustum *view, double front, double radius) {
    const double across = lesser((view->offset + radius) / frustum_w(view, front), view->half[0]);
    return (extent){{-across, 0}, {across, 0}, front, view->distance + radius};
}

static bool net_stand_in_extent(const frustum *view, bz_patch net, extent *seen) {
    double front = INFINITY;
    double radius = 0;
    for (int i = 0; i < net_size(net); i++) {
        if (!(net.points[i].w > 1e-14)) {
            return false;
        }
        const bz_vec3 point = v4_project(net.points[i]);
        front = lesser(front, frustum_nearest_depth(view, point));
        radius = greater(radius, v3_length(point));
    }
    *seen = stand_in_extent(view, front, radius);
    return true;
}

bool net_extent(const frustum *view, bz_patch net, extent *seen) {
    if (frustum_is_stand_in(view)) {
        return net_stand_in_extent(view, net, seen);
    }
    *seen = (extent){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}, INFINITY, -INFINITY};
    for (int i = 0; i < net_size(net); i++) {
        const bz_vec4 p = net.points[i];
        if (!(p.w > 1e-14)) {
            return false;
        }
        const double z = p.w == 1 ? p.z : p.z / p.w;
        const double scale = 1 / (p.w * frustum_w(view, z));
        seen->front = lesser(seen->front, z);
        seen->back = greater(seen->back, z);
        seen->low[0] = lesser(seen->low[0], p.x * scale);
        seen->low[1] = lesser(seen->low[1], p.y * scale);
        seen->high[0] = greater(seen->high[0], p.x * scale);
        seen->high[1] = greater(seen->high[1], p.y * scale);
    }
    clamp_to_viewport(view, seen);
    return true;
}

extent box_extent(const frustum *view, const float_box *box) {
    const bz_vec4 middle = v4_weighted(float_box_center(box), 1);
    const bz_vec3 half_size = float_box_half_size(box);
    if (frustum_is_stand_in(view)) {
        const bz_vec3 at = v3_scale(v4_xyz(middle), view->stretch);
        const double reach = view->stretch * v3_length(half_size);
        return stand_in_extent(view, frustum_nearest_depth(view, at) - reach,
                               v3_length(at) + reach);
    }
    const double z = row_apply(view->rows[2], middle);
    const double depth = row_reach(view->rows[2], half_size);
    extent seen = {.front = z - depth, .back = z + depth};
    const double scale = 1 / frustum_w(view, seen.front);
    for (int i = 0; i < 2; i++) {
        const double most =
            fabs(row_apply(view->rows[i], middle)) + row_reach(view->rows[i], half_size);
        seen.high[i] = most * scale;
        seen.low[i] = -seen.high[i];
    }
    clamp_to_viewport(view, &seen);
    return seen;
}

bool hull_extent(const frustum *view, const scene *of, size_t item, const bz_vec3 *points,
                 int count, double margin, extent *seen) {
    bz_vec4 local[4];
    for (int i = 0; i < count; i++) {
        local[i] = v4_weighted(scene_local_point(of, points[i]), 1);
    }
    frustum_transform(view, local, count);
    const bz_patch hull = {count - 1, 0, local};
    margin = lesser(margin / of->unit, 1e30);
    if (frustum_excludes(view, hull, margin + scene_item_margin(&of->items[item]))) {
        return false;
    }
    net_extent(view, hull, seen);
    const double reach = margin * view->stretch;
    seen->front -= reach;
    seen->back += reach;
    for (int i = 0; i < 2; i++) {
        const double pixels =
            reach * (1 + view->half[i] * view->inverse_focal) / frustum_w(view, seen->front);
        seen->low[i] -= pixels;
        seen->high[i] += pixels;
    }
    clamp_to_viewport(view, seen);
    return true;
}
