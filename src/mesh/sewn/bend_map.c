#include "mesh/sewn/bend_map.h"

#include "base/parallel.h"
#include "bezier/casteljau.h"

#include <bezel/patch.h>

enum {
    MOST_CELLS = 64 // each way
};

// Relative to its first point, and divided by its size, so that floats serve.
static bz_patch normalised(bz_patch net, bz_vec4 *out, double *size) {
    const bz_vec3 origin = v4_project(net.points[0]);
    const double heaviest = net_weights(net).heaviest;
    *size = 1e-300;
    for (int i = 0; i < net_size(net); i++) {
        out[i] = v4_scale(v4_relative(net.points[i], origin), 1 / heaviest);
        out[i].w = net.points[i].w / heaviest;
        *size = greater(*size, v4_largest_xyz(out[i]));
    }
    for (int i = 0; i < net_size(net); i++) {
        out[i] = (bz_vec4){out[i].x / *size, out[i].y / *size, out[i].z / *size, out[i].w};
    }
    return (bz_patch){net.degree_u, net.degree_v, out};
}

static bz_patch cell_net(bz_patch net, const int counts[2], int cell, bz_vec4 *out) {
    const int i = cell / counts[1];
    const int j = cell % counts[1];
    net_restrict(net, (double)i / counts[0], (i + 1.0) / counts[0], (double)j / counts[1],
                 (j + 1.0) / counts[1], out);
    return (bz_patch){net.degree_u, net.degree_v, out};
}

// The bound needs positive weights, and is loose unless they are alike.
static bool weights_are_even(bz_patch net, const int counts[2]) {
    bz_vec4 points[BZ_MAX_PATCH_POINTS];
    bool even = true;
    for (int cell = 0; even && cell < counts[0] * counts[1]; cell++) {
        const weight_range weights = net_weights(cell_net(net, counts, cell, points));
        even = weights.lightest > 0.45 * weights.heaviest;
    }
    return even;
}

static void choose_counts(bz_patch net, double tolerance, bound_workspace *workspace,
                          int counts[2]) {
    const bool rational = net_is_rational(net);
    const int degrees[] = {net.degree_u, net.degree_v};
    double wanted[] = {MOST_CELLS, MOST_CELLS};
    if (net_weights(net).lightest > 0) {
        const grid_bound whole = bound_measure(net, rational, NORM_EUCLIDEAN, workspace);
        bound_grid(&whole, tolerance, 1, wanted);
    }
    for (int i = 0; i < 2; i++) {
        const int most = degrees[i] == 1 ? 2 : degrees[i] == 2 ? 4 : 8;
        for (counts[i] = 1; counts[i] < most && (2 - rational) * counts[i] < wanted[i];) {
            counts[i] *= 2;
        }
    }
    while (rational && counts[0] * counts[1] < MOST_CELLS * MOST_CELLS &&
           !weights_are_even(net, counts)) {
        for (int i = 0; i < 2; i++) {
            counts[i] *= counts[i] < MOST_CELLS ? 2 : 1;
        }
    }
}

// The derivatives at each cell's middle, and what the bounds let them change by within it.
static void measure_speeds(bend_map *map, bz_patch net) {
    double lengths[2] = {1e-12, 1e-12};
    double factor = 0;
    for (int pass = 0; pass < 2; pass++) {
        for (int cell = 0; cell < map->counts[0] * map->counts[1]; cell++) {
            const int row = cell / map->counts[1];
            const tangent_frame at = net_frame(net, (row + 0.5) / map->counts[0],
                                               (cell % map->counts[1] + 0.5) / map->counts[1]);
            const grid_bound *bound = &map->cells[cell];
            const double twist = lesser(bound->between[0], bound->between[1]);
            double slack[2];
            for (int i = 0; i < 2; i++) {
                slack[i] = bound->steps[i] *
                           (bound->axis[i] * bound->steps[i] / map->counts[i] +
                            twist * bound->steps[!i] / map->counts[!i]) /
                           2;
                lengths[i] = greater(lengths[i], v3_length(i ? at.dv : at.du) + slack[i]);
            }
            const bz_vec3 u = v3_scale(at.du, 1 / lengths[0]);
            const bz_vec3 v = v3_scale(at.dv, 1 / lengths[1]);
            const double most = sqrt(greater(v3_dot(u, u), v3_dot(v, v)) + fabs(v3_dot(u, v))) +
                                hypot(slack[0] / lengths[0], slack[1] / lengths[1]);
            factor = pass ? greater(factor, lesser(most, M_SQRT2)) : 0;
        }
    }
    map->speeds = v3_scale((bz_vec3){lengths[0], lengths[1], 0}, factor * map->size);
    // Where the surface does not bend, its lengths decide what is round.
    const grid_bound whole = bend_map_over(map, (bz_box){{0, 0, 0}, {1, 1, 0}});
    const double bend = greater(whole.steps[0], whole.steps[1]) / sqrt(map->size);
    const double share = greater(1e-2 * bend, 1e-4) / greater(lengths[0], lengths[1]);
    map->shape = (bz_vec3){hypot(whole.steps[0] / sqrt(map->size), share * lengths[0]),
                           hypot(whole.steps[1] / sqrt(map->size), share * lengths[1]), 0};
    map->is_flat = bend < 1e-6;
}

static bend_map *create(const bz_model *model, size_t patch, double tolerance,
                        bound_workspace *workspace) {
    bz_vec4 whole[BZ_MAX_PATCH_POINTS];
    bz_vec4 part[BZ_MAX_PATCH_POINTS];
    double size;
    const bz_patch net = normalised(bz_model_patch(model, patch), whole, &size);
    int counts[2];
    choose_counts(net, tolerance / size, workspace, counts);
    bend_map *map = malloc(sizeof *map + (size_t)(counts[0] * counts[1]) * sizeof(grid_bound));
    if (!map) {
        return NULL;
    }
    *map = (bend_map){{counts[0], counts[1]}, size, .kept = box_empty()};
    for (int cell = 0; cell < counts[0] * counts[1]; cell++) {
        const bz_patch each = cell_net(net, counts, cell, part);
        grid_bound *bound = &map->cells[cell];
        // A cell that has no bound gets one that no number of triangles meets.
        *bound = net_weights(each).lightest > 0
                     ? bound_measure(each, net_is_rational(net), NORM_EUCLIDEAN, workspace)
                     : (grid_bound){{1e6F, 1e6F}, {1, 1}, {2, 2}, 4};
        bound->steps[0] *= (float)counts[0];
        bound->steps[1] *= (float)counts[1];
    }
    const region *kept = model_region(model, patch);
    for (size_t i = 0; i < kept->border_count; i++) {
        for (size_t k = 0; k < kept->borders[i].arc_count; k++) {
            map->kept = box_union(map->kept, plane_curve_box(kept->borders[i].arcs[k].curve));
        }
    }
    measure_speeds(map, net);
    return map;
}

typedef struct mapping {
    const bz_model *model;
    const bz_topology *topology;
    double tolerance;
    bool all;
    bend_map **maps;
    atomic_bool failed;
} mapping;

static void create_range(void *context, size_t begin, size_t end) {
    mapping *job = context;
    bound_workspace *workspace = malloc(sizeof *workspace);
    for (size_t i = begin; i < end; i++) {
        if ((job->all || !topology_is_plain(job->topology, i)) &&
            model_region(job->model, i)->border_count > 0) {
            job->maps[i] = workspace ? create(job->model, i, job->tolerance, workspace) : NULL;
            job->failed = job->failed || !job->maps[i];
        }
    }
    free(workspace);
}

bend_map **bend_maps_create(const bz_model *model, const bz_topology *topology, double tolerance,
                            bool all, int threads) {
    const size_t count = bz_model_patch_count(model);
    mapping job = {model, topology, tolerance, all, calloc(count + 1, sizeof(bend_map *)), false};
    if (job.maps) {
        parallel_for(count, count / 64 + 64, threads, create_range, &job);
    }
    if (job.failed) {
        bend_maps_destroy(job.maps, count);
        return NULL;
    }
    return job.maps;
}

void bend_maps_destroy(bend_map **maps, size_t count) {
    for (size_t i = 0; maps && i < count; i++) {
        free(maps[i]);
    }
    free(maps);
}

// From `low` to `high`, both included.
typedef struct cell_range {
    int low[2], high[2];
} cell_range;

static cell_range cells_under(const bend_map *map, bz_box box) {
    cell_range range;
    for (int i = 0; i < 2; i++) {
        const int last = map->counts[i] - 1;
        range.low[i] = (int)lesser(v3_component(box.min, i) * map->counts[i], last);
        range.high[i] =
            (int)clamped(v3_component(box.max, i) * map->counts[i] - 1e-9, range.low[i], last);
    }
    return range;
}

grid_bound bend_map_over(const bend_map *map, bz_box box) {
    const cell_range range = cells_under(map, box);
    grid_bound all = {0};
    for (int pass = 0; pass < 2; pass++) {
        for (int i = range.low[0]; i <= range.high[0]; i++) {
            for (int j = range.low[1]; j <= range.high[1]; j++) {
                const grid_bound *cell = &map->cells[i * map->counts[1] + j];
                all.steps[0] = (float)greater(all.steps[0], cell->steps[0]);
                all.steps[1] = (float)greater(all.steps[1], cell->steps[1]);
                if (pass) {
                    bound_include(&all, cell);
                }
            }
        }
    }
    all.steps[0] *= (float)((box.max.x - box.min.x) * sqrt(map->size));
    all.steps[1] *= (float)((box.max.y - box.min.y) * sqrt(map->size));
    return all;
}

static void measure_sides(const bend_map *map, const bz_vec3 *corners, int count, double *sides) {
    bz_box box = box_empty();
    for (int k = 0; k < count; k++) {
        box = box_include(box, corners[k]);
        sides[k] = 0;
    }
    // A chord along a line between cells must suit the triangles on both sides of it.
    const bz_vec3 size = v3_sub(box.max, box.min);
    const double hair = count == 2 ? 0x1p-22 : 0;
    const bz_vec3 across = {size.x < hair ? hair : 0, size.y < hair ? hair : 0, 0};
    const cell_range range =
        cells_under(map, (bz_box){v3_sub(box.min, across), v3_add(box.max, across)});
    for (int k = 0; k < count - (count == 2); k++) {
        const bz_vec3 step = v3_sub(corners[(k + 1) % count], corners[k]);
        for (int i = range.low[0]; i <= range.high[0]; i++) {
            for (int j = range.low[1]; j <= range.high[1]; j++) {
                sides[k] = greater(sides[k], bound_bend(&map->cells[i * map->counts[1] + j],
                                                        fabs(step.x), fabs(step.y)));
            }
        }
        sides[k] *= map->size;
    }
}

double bend_map_chord(const bend_map *map, bz_vec3 from, bz_vec3 to) {
    double sides[2];
    measure_sides(map, (const bz_vec3[]){from, to}, 2, sides);
    return sides[0] / 8;
}

double bend_map_triangle(const bend_map *map, const bz_vec3 corners[3], double sides[3]) {
    measure_sides(map, corners, 3, sides);
    const int longest = sides[0] >= greater(sides[1], sides[2]) ? 0 : 1 + (sides[2] > sides[1]);
    return map->size * bound_triangle(sides[(longest + 1) % 3] / map->size,
                                      sides[(longest + 2) % 3] / map->size,
                                      sides[longest] / map->size);
}
