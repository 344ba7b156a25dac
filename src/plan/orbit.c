#include "plan/orbit.h"

#include "bezier/casteljau.h"
#include "plan/tiler.h"

#include <bezel/measure.h>

enum {
    // Fewer are soon planned, and gain from bounds that know the view.
    LEAST_SEWN_PATCHES = 256,
    LEAST_PATCHES = 32768,
    DISTANCE_STEPS = 16, // to a doubling
    FOCAL_STEPS = 256,
    SAMPLES = 64,
};

// The most that a range of directions may bring a point nearer, as a share of the nearest depth.
// Triangles grow by about a third of this.
#define MOST_APPROACH 0.7

// Of the distance: the steps in which the model's middle may be off the axis.
#define OFFSET_STEP 0.05

// How far a trimmed model's box may reach, in half viewports, before culling is worth more.
#define WIDEST_REACH 1.5

// The rungs miss round numbers, where a turn's rounding would flicker between two.
static double round_down(double value, int steps) {
    return exp2((floor(steps * log2(value) + 0.381966) - 0.381966) / steps);
}

// The middle of the sector that a direction is in, with each face of the cube cut `cuts` × `cuts`.
static bz_vec3 snap_direction(bz_vec3 direction, int cuts) {
    const double most = v4_largest_xyz(v4_weighted(direction, 1));
    double snapped[3];
    bool has_face = false;
    for (int i = 0; i < 3; i++) {
        const double share = v3_component(direction, i) / most;
        const bool is_face = !has_face && fabs(share) == 1;
        snapped[i] = is_face
                         ? share
                         : (2 * lesser(floor(0.5 * (share + 1) * cuts), cuts - 1) + 1) / cuts - 1;
        has_face |= is_face;
    }
    return v3_normalize((bz_vec3){snapped[0], snapped[1], snapped[2]});
}

static bool is_in_view(const frustum *view, const bz_vec4 corners[8], double widest) {
    bool inside = true;
    for (int i = 0; i < 8; i++) {
        bz_vec4 corner = corners[i];
        frustum_transform(view, &corner, 1);
        const double reach = widest * frustum_w(view, corner.z);
        inside &= fabs(corner.x) < reach * view->half[0] && fabs(corner.y) < reach * view->half[1];
    }
    const bz_vec3 middle = {view->rows[0].w, view->rows[1].w, view->rows[2].w};
    return inside && middle.z > view->near && middle.z < view->far &&
           fabs(middle.x) < view->half[0] * frustum_w(view, middle.z) &&
           fabs(middle.y) < view->half[1] * frustum_w(view, middle.z);
}

// With no cuts, every direction.
static void aim(frustum *out, const frustum *view, int cuts, const bz_vec4 corners[8]) {
    out->heading = cuts ? snap_direction(v4_xyz(view->rows[2]), cuts) : (bz_vec3){0};
    out->spread = cuts ? M_SQRT2 / cuts : 1;
    out->front = INFINITY;
    for (int i = 0; i < 8; i++) {
        const bz_vec3 corner = v3_scale(v4_xyz(corners[i]), out->stretch);
        out->front = lesser(out->front, frustum_nearest_depth(out, corner));
    }
    out->near = out->front;
}

static double tolerance_of(const scene_item *item, const frustum *orbit, double error) {
    const extent seen = box_extent(orbit, &item->box);
    const allowance share = allow(orbit, error, 0, 0, &seen);
    return allowance_distance(orbit, &share);
}

// A stand-in overrates gaps. This guess spares tiling for one that would then not keep the error.
static bool has_room_for_gaps(const scene *of, const frustum *orbit, double error) {
    const scene_item *worst = &of->items[of->gappiest];
    return scene_item_gap(worst) < tolerance_of(worst, orbit, error);
}

// Plain patches that need many cells have far tighter bounds in one view. A sample tells.
static bool is_coarse(const scene *of, const frustum *orbit, double error) {
    int fine = 0;
    for (size_t i = 0; i < SAMPLES; i++) {
        const scene_item *item =
            &of->items[(size_t)(fmod(0.618034 * (double)i, 1) * (double)of->patch_count)];
        double cells[2];
        bound_grid(&item->bound, tolerance_of(item, orbit, error), 2, cells);
        fine += !item->has_bound || cells[0] * cells[1] > QUICK_CELLS;
    }
    return fine <= SAMPLES / 16;
}

bool orbit_stand_in(const scene *of, const frustum *view, double error, frustum *out) {
    if (of->patch_count < LEAST_PATCHES &&
        (of->sewn_count < LEAST_SEWN_PATCHES || !scene_is_mostly_sewn(of))) {
        return false;
    }
    const bz_box bounds = bz_model_bounds(of->model);
    bz_vec4 corners[8];
    double radius = 0;
    for (int i = 0; i < 8; i++) {
        corners[i] = v4_weighted(scene_local_point(of, box_corner(bounds, i)), 1);
        radius = greater(radius, v3_length(v4_xyz(corners[i])));
    }
    if (!is_in_view(view, corners, scene_is_mostly_sewn(of) ? WIDEST_REACH : 1)) {
        return false;
    }
    const bool is_parallel = view->inverse_focal == 0;
    *out =
        (frustum){.half = {1.01 * hypot(view->half[0], view->half[1])},
                  .stretch = is_parallel ? 1 / round_down(1 / view->stretch, DISTANCE_STEPS) : 1};
    if (!is_parallel) {
        const double depth = view->rows[2].w;
        const double off_axis = hypot(view->rows[0].w, view->rows[1].w) / depth;
        out->inverse_focal = round_down(view->inverse_focal, FOCAL_STEPS);
        out->distance = round_down(depth / view->stretch, DISTANCE_STEPS);
        out->offset = out->distance * OFFSET_STEP * floor(off_axis / OFFSET_STEP + 1);
    }
    out->rows[0].x = out->rows[1].y = out->rows[2].z = out->stretch;
    out->back = out->far = out->distance + radius * out->stretch;
    out->focus_depth = out->distance - 2 * radius * out->stretch;
    for (int i = 0; i < 6; i++) {
        out->planes[i].w = 1;
    }
    // If the view squeezes depth, a point is not where its sector would put it.
    const bool has_sectors = v3_length(v4_xyz(view->rows[2])) > 0.999 * view->stretch;
    static const int cuts[] = {0, 3, 7}; // the widest range first
    for (size_t i = 0; i < (has_sectors ? sizeof cuts / sizeof *cuts : 1); i++) {
        aim(out, view, cuts[i], corners);
        if ((is_parallel || out->spread * radius <= MOST_APPROACH * out->front) &&
            has_room_for_gaps(of, out, error) &&
            (scene_is_mostly_sewn(of) || is_coarse(of, out, error))) {
            return true;
        }
    }
    return false;
}

bool orbits_are_equal(const frustum *a, const frustum *b) {
    return a->spread == b->spread && v3_distance(a->heading, b->heading) == 0 &&
           a->inverse_focal == b->inverse_focal && a->half[0] == b->half[0] &&
           a->stretch == b->stretch && a->distance == b->distance && a->offset == b->offset;
}

bz_vec3 orbit_order(const frustum *view, bool exact) {
    const bz_vec3 ahead = v4_xyz(view->rows[2]);
    return exact ? v3_normalize(ahead) : snap_direction(ahead, 1);
}
