// Only sides with the same ends can match, so those of each range of vertices are welded apart, on
// all threads. Most have their ends to themselves and their exact copies, and need no search.
#include "topology/welder.h"

#include "base/parallel.h"
#include "base/proximity.h"
#include "bezier/casteljau.h"
#include "bezier/net.h"
#include "bezier/side.h"

#include <bezel/curve.h>

#include <stdatomic.h>

static bz_curve side_curve(const bz_model *model, size_t side, bool reversed, bz_vec4 *points) {
    const bz_curve curve = net_side(bz_model_patch(model, side / 4), (bz_side)(side % 4), points);
    return reversed ? bz_curve_reverse(curve, points) : curve;
}

static bz_vec3 point_on(bz_curve curve, double t) {
    return v4_project(casteljau_point(curve.points, curve.degree, t));
}

static bool same_control_points(bz_curve a, bz_curve b, double reach) {
    for (int i = 1; a.degree == b.degree && i < a.degree; i++) {
        if (a.points[i].w != b.points[i].w ||
            v3_distance(v4_xyz(a.points[i]), v4_xyz(b.points[i])) > reach * a.points[i].w) {
            return false;
        }
    }
    return a.degree == b.degree && a.points[0].w == b.points[0].w &&
           a.points[a.degree].w == b.points[a.degree].w;
}

// The ends are known to match. The difference of two rational curves has a numerator of degree
// n + m, which as many samples pin down; Chebyshev spacing keeps it small between them too.
static bool same_curve(bz_curve a, bz_curve b, double reach) {
    if (same_control_points(a, b, reach)) {
        return true;
    }
    const int steps = a.degree + b.degree + 1;
    for (int i = 1; i < steps; i++) {
        const double t = (1 - cos(M_PI * i / steps)) / 2;
        if (v3_distance(point_on(a, t), point_on(b, t)) > reach) {
            return false;
        }
    }
    return true;
}

typedef struct side_query {
    const welder *job;
    bz_curve curve;
    size_t side;
} side_query;

// Sides are compared running from their lower vertex to their higher.
static bool runs_backwards(const welding *result, size_t side) {
    return result->corner_leaders[weld_side_corner(side, 0)] >
           result->corner_leaders[weld_side_corner(side, 1)];
}

static bool matches_leader(void *context, uint32_t leader, double reach) {
    const side_query *query = context;
    bz_vec4 points[BZ_MAX_CURVE_POINTS];
    const bool backwards = runs_backwards(query->job->result, leader);
    const bz_curve other = side_curve(query->job->model, leader, backwards, points);
    if (same_control_points(query->curve, other, lesser(reach, query->job->noise))) {
        return true;
    }
    const bool same = same_curve(query->curve, other, reach);
    if (same) {
        welder_note_gap(query->job, query->side,
                        v3_distance(point_on(query->curve, PROBE), point_on(other, PROBE)));
    }
    return same;
}

static uint64_t ends_of(const welding *result, size_t side) {
    const bool backwards = runs_backwards(result, side);
    return (uint64_t)result->corner_leaders[weld_side_corner(side, backwards)] << 32 |
           result->corner_leaders[weld_side_corner(side, !backwards)];
}

static void follow(welding *result, size_t side, uint32_t leader, bool turned) {
    result->side_leaders[side] = leader;
    result->side_reversed[side] =
        (runs_backwards(result, side) != turned) != runs_backwards(result, leader);
}

static void search_for_side(const welder *job, proximity *index, uint32_t side) {
    const bool backwards = runs_backwards(job->result, side);
    proximity_point probe = {.reach = job->result->reaches[side / 4],
                             .tag = ends_of(job->result, side)};
    // A loop's ends do not tell its direction, so it tries the other one first.
    for (int turned = probe.tag >> 32 == (uint32_t)probe.tag; turned >= 0; turned--) {
        bz_vec4 points[BZ_MAX_CURVE_POINTS];
        side_query query = {job, side_curve(job->model, side, backwards != turned, points), side};
        probe.position = point_on(query.curve, PROBE);
        const uint32_t leader = proximity_find(index, probe, matches_leader, &query);
        if (leader != PROXIMITY_NONE) {
            follow(job->result, side, leader, turned);
            return;
        }
    }
    proximity_add(index, probe, side);
}

// The first side between two vertices.
typedef struct first_side {
    uint64_t ends;
    uint32_t side;
    bool is_taken;
    bool is_indexed; // once another has had to search
} first_side;

static void weld_side(const welder *job, proximity *index, first_side *table, size_t mask,
                      uint32_t side) {
    const uint64_t ends = ends_of(job->result, side);
    size_t slot = hash_include(0, ends) & mask;
    while (table[slot].is_taken && table[slot].ends != ends) {
        slot = (slot + 1) & mask;
    }
    first_side *first = &table[slot];
    if (!first->is_taken) {
        *first = (first_side){ends, side, .is_taken = true};
        return;
    }
    const bool reversed =
        runs_backwards(job->result, side) != runs_backwards(job->result, first->side);
    if (ends >> 32 != (uint32_t)ends &&
        sides_are_equal(bz_model_patch(job->model, side / 4), (bz_side)(side % 4),
                        bz_model_patch(job->model, first->side / 4), (bz_side)(first->side % 4),
                        reversed)) {
        follow(job->result, side, first->side, false);
        return;
    }
    if (!first->is_indexed) {
        search_for_side(job, index, first->side);
        first->is_indexed = true;
    }
    search_for_side(job, index, side);
}

typedef struct side_list {
    const welder *job;
    uint32_t *sides; // by task, and then by turn
    size_t *firsts;  // for each task, and one more
    atomic_bool failed;
} side_list;

static void weld_tasks(void *context, size_t begin, size_t end) {
    side_list *list = context;
    welding *result = list->job->result;
    const size_t count = list->firsts[end] - list->firsts[begin];
    size_t slots = 16;
    while (slots < count + count / 4) {
        slots *= 2;
    }
    first_side *table = calloc(slots, sizeof *table);
    proximity index;
    const bool ok = proximity_start(&index, count, result->tolerance) && table;
    for (size_t i = list->firsts[begin]; ok && i < list->firsts[end]; i++) {
        const uint32_t side = list->sides[i];
        result->side_leaders[side] = side;
        result->side_reversed[side] = false;
        if (!result->side_collapsed[side]) {
            weld_side(list->job, &index, table, slots - 1, side);
        }
    }
    proximity_free(&index);
    free(table);
    if (!ok) {
        list->failed = true;
    }
}

static size_t task_of(const welding *result, size_t side) {
    return (size_t)(ends_of(result, side) >> 32) / CORNERS_PER_TASK;
}

bool weld_sides(const welder *job) {
    const size_t count = 4 * job->patch_count;
    const size_t tasks = count / CORNERS_PER_TASK + 1;
    side_list list = {job, array_zeroed(count, sizeof *list.sides),
                      array_zeroed(tasks, sizeof *list.firsts), false};
    const bool ok = list.sides && list.firsts;
    // A counting sort: each entry climbs to its task's end, then falls to its start.
    for (size_t side = 0; ok && side < count; side++) {
        list.firsts[task_of(job->result, side)]++;
    }
    for (size_t task = 0; ok && task < tasks; task++) {
        list.firsts[task + 1] += list.firsts[task];
    }
    for (size_t turn = count; ok && turn-- > 0;) {
        const uint32_t side = welder_turn(job, turn);
        list.sides[--list.firsts[task_of(job->result, side)]] = side;
    }
    parallel_for(ok ? tasks : 0, 1, 0, weld_tasks, &list);
    free(list.sides);
    free(list.firsts);
    return ok && !list.failed;
}
