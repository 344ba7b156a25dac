// Where two borders share a stretch, it begins at an end of one of them. So a side is lone if no
// other end is near it, but at its own vertices, and no border between those runs along it.
#include "topology/lone_side.h"

#include "bezier/casteljau.h"

enum {
    MOST_FINDS = 64,
    MOST_HALVINGS = 5
};

typedef struct inspection {
    const sewing *job;
    uint32_t index;
    bz_patch side;
    double reach;
    int finds;
} inspection;

// The curve is within its control points' distance of its chord.
static bool may_pass(bz_patch curve, bz_vec3 point, double reach, int halvings) {
    const bz_vec3 ends[] = {v4_project(curve.points[0]), v4_project(curve.points[curve.degree_u])};
    double width = 0;
    for (int i = 1; i < curve.degree_u; i++) {
        width = greater(width, segment_distance(ends[0], ends[1], v4_project(curve.points[i])));
    }
    if (segment_distance(ends[0], ends[1], point) > reach + width) {
        return false;
    }
    if (width <= reach || halvings == MOST_HALVINGS) {
        return true;
    }
    bz_vec4 halves[2][BZ_MAX_CURVE_POINTS];
    net_split_u(curve, 0.5, halves[0], halves[1]);
    return may_pass((bz_patch){curve.degree_u, 0, halves[0]}, point, reach, halvings + 1) ||
           may_pass((bz_patch){curve.degree_u, 0, halves[1]}, point, reach, halvings + 1);
}

static bool keeps_away(void *context, size_t id) {
    inspection *with = context;
    const uint32_t *own = with->job->pieces.items[with->index].nodes;
    const piece *other = &with->job->pieces.items[id / 2];
    bool shared[2];
    for (int end = 0; end < 2; end++) {
        shared[end] = other->nodes[end] == own[0] || other->nodes[end] == own[1];
    }
    if (++with->finds > MOST_FINDS) {
        return false;
    }
    if (id / 2 == with->index || (shared[id % 2] && (!shared[1 - id % 2] || id % 2))) {
        return true;
    }
    const double t = shared[id % 2] ? lerp(other->t[0], other->t[1], 0.5) : other->t[id % 2];
    return !may_pass(with->side, piece_position(with->job, (uint32_t)(id / 2), t), with->reach, 0);
}

bool side_is_lone(const sewing *job, const box_tree *ends, uint32_t index, double reach) {
    const loose_border *whole = &job->borders.items[index];
    bz_vec4 points[BZ_MAX_CURVE_POINTS];
    const bz_patch side = net_of_curve(
        net_side(bz_model_patch(job->model, whole->patch), (bz_side)whole->path->side, points));
    return box_tree_search(ends, box_grow(net_include_points(box_empty(), side), reach), keeps_away,
                           &(inspection){job, index, side, reach, 0});
}
