#include "gpu/plan/bound.h"

#include "geometry/vector.h"

// ‖S″(d,d)‖ for d = x·U + y·V, by writing d as a diagonal step plus a step along one axis.
static double along(const grid_bound *bound, double x, double y) {
    const int longer = y > x;
    const double both = lesser(x, y);
    const double rest = fabs(x - y);
    return both * (both * bound->diagonal + 2 * rest * bound->between[longer]) +
           rest * rest * bound->axis[longer];
}

// The most of ½ Σ λᵢλⱼEᵢⱼ, where `longest` is the greatest E. It is half the squared radius of the
// smallest circle around a triangle whose squared sides are the Es.
static double triangle_deviation(double a, double b, double longest) {
    if (a + b <= longest) {
        return longest / 8;
    }
    const double excess = a + b - longest;
    return 0.5 * a * b * longest / (4 * a * b - excess * excess);
}

double bound_deviation(const grid_bound *bound, double cells_u, double cells_v) {
    const double x = bound->steps[0] / cells_u;
    const double y = bound->steps[1] / cells_v;
    const double side_u = bound->axis[0] * x * x;
    const double side_v = bound->axis[1] * y * y;
    const double diagonal = along(bound, x, y);
    // Every triangle fits in a cell and has a side along an axis. Either one of the other sides
    // spans at most half the cell that way, or the first does.
    const double half_slanted =
        greater(triangle_deviation(side_u, along(bound, x / 2, y), diagonal),
                triangle_deviation(side_v, along(bound, x, y / 2), diagonal));
    return greater(half_slanted,
                   triangle_deviation(greater(side_u, side_v) / 4, diagonal, diagonal));
}

double bound_fewest(const grid_bound *bound, double tolerance, const double cells[2], int direction,
                    double least) {
    double fewer[] = {cells[0], cells[1]};
    do {
        fewer[direction]--;
    } while (fewer[direction] >= least && bound_deviation(bound, fewer[0], fewer[1]) <= tolerance);
    return fewer[direction] + 1;
}

void bound_grid(const grid_bound *bound, double tolerance, double cells[2]) {
    cells[0] = cells[1] = 1;
    if (bound_deviation(bound, 1, 1) <= tolerance) {
        return;
    }
    const double scale = sqrt(bound_deviation(bound, bound->steps[0], bound->steps[1]) / tolerance);
    double waste[2];
    for (int i = 0; i < 2; i++) {
        cells[i] = greater(ceil(scale * bound->steps[i]), 2);
        waste[i] = cells[i] / (scale * bound->steps[i]);
    }
    // Rounding one count up may leave room to round the other down.
    if (cells[0] + cells[1] <= 64) {
        const int other = waste[0] > waste[1];
        cells[other] = bound_fewest(bound, tolerance, cells, other, 2);
    }
}
