#include "mesh/sewn/blocks.h"

enum {
    MOST_CELLS = 80,
    FEW_CELLS = 6,
    LEVEL_RUN = 8,
    MOST_RUNS = 32,
    LEAST_SIZE = 64 // in ticks; a block this small is not halved
};

typedef struct blocker {
    const sewn_goal *goal;
    size_t patch;
    block_visitor *visit;
    void *context;
} blocker;

// The normals' turn along the block's middle lines, shared between the two if both turn. Around a
// fold they turn however small the block is, so a narrow one is let be.
static void heed_angle(const blocker *job, bz_box box, double cells[2]) {
    const bz_patch net = bz_model_patch(job->goal->model, job->patch);
    double turns[2] = {0};
    for (int i = 0; i < 2; i++) {
        bz_vec3 before = {0};
        for (int k = 0; k < 3 && v3_component(v3_sub(box.max, box.min), i) > 1.0 / 32; k++) {
            const double t = 0.001 + 0.499 * k;
            const tangent_frame at = net_frame(net, lerp(box.min.x, box.max.x, i ? 0.5 : t),
                                               lerp(box.min.y, box.max.y, i ? t : 0.5));
            turns[i] += v3_angle(before, frame_normal(&at)) / job->goal->angle;
            before = frame_normal(&at);
        }
    }
    for (int i = 0; i < 2; i++) {
        const double other = lesser(turns[!i], M_SQRT1_2);
        cells[i] = greater(cells[i], ceil(turns[i] / sqrt(1 - other * other)));
    }
}

static bool divide(const blocker *job, block piece) {
    const sewn_goal *goal = job->goal;
    const bend_map *map = goal->maps[job->patch];
    const bz_vec3 low = {(double)piece.start[0] / TICKS, (double)piece.start[1] / TICKS, 0};
    const bz_box box = {
        low, {low.x + (double)piece.size[0] / TICKS, low.y + (double)piece.size[1] / TICKS, 0}};
    bz_vec3 corners[4] = {{0}};
    for (int k = 0; goal->field && k < 4; k++) {
        corners[k] = net_frame(bz_model_patch(goal->model, job->patch), k & 2 ? box.max.x : low.x,
                               k & 1 ? box.max.y : low.y)
                         .position;
    }
    const grid_bound bound = bend_map_over(map, box);
    const double margin = SIDE_REACH * bound_deviation(&bound, 1, 1);
    const double tolerance = goal_tolerance(goal, job->patch, corners, 4, margin);
    piece.matters = isfinite(tolerance) && boxes_touch(box, map->kept);
    double cells[] = {1, 1};
    if (piece.matters) {
        bound_grid(&bound, SIDE_SHARE * tolerance, 1, cells);
    }
    if (piece.matters && goal->angle > 0 && !map->is_flat) {
        heed_angle(job, box, cells);
    }
    const double lengths[] = {
        v3_distance(corners[0], corners[2]) + v3_distance(corners[1], corners[3]),
        v3_distance(corners[0], corners[1]) + v3_distance(corners[2], corners[3])};
    const bool dense = cells[0] * cells[1] > MOST_CELLS || greater(cells[0], cells[1]) > 32;
    const bool vast = goal->longest_block > 0 && cells[0] * cells[1] > FEW_CELLS &&
                      greater(lengths[0], lengths[1]) > 2 * goal->longest_block * tolerance &&
                      piece.size[lengths[1] > lengths[0]] > LEAST_SIZE;
    const int direction = vast ? lengths[1] > lengths[0] : cells[1] > cells[0];
    if ((dense || vast) && piece.size[direction] > LEAST_SIZE) {
        piece.size[direction] /= 2;
        const bool go_on = divide(job, piece);
        piece.start[direction] += piece.size[direction];
        return go_on && divide(job, piece);
    }
    piece.cells[0] = (int)lesser(cells[0], 1e4);
    piece.cells[1] = (int)lesser(cells[1], 1e4);
    return job->visit(job->context, &piece, corners, margin);
}

bool blocks_visit(const sewn_goal *goal, size_t patch, block_visitor *visit, void *context) {
    if (!goal->level) {
        return divide(&(blocker){goal, patch, visit, context}, (block){.size = {TICKS, TICKS}});
    }
    const int runs = (int)lesser(ceil((double)goal->level / LEVEL_RUN), MOST_RUNS);
    bool go_on = true;
    for (int k = 0; go_on && k < runs * runs; k++) {
        block piece = {.matters = true};
        for (int i = 0; i < 2; i++) {
            const int run = i ? k % runs : k / runs;
            const int first = run * goal->level / runs;
            piece.cells[i] = (run + 1) * goal->level / runs - first;
            piece.start[i] = grid_tick(TICKS, first, goal->level);
            piece.size[i] = grid_tick(TICKS, first + piece.cells[i], goal->level) - piece.start[i];
        }
        go_on = visit(context, &piece, (const bz_vec3[4]){{0}}, INFINITY);
    }
    return go_on;
}
