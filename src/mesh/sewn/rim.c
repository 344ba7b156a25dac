// A chord is no farther from a patch's border than it is from the surface over the straight line in
// (u,v), plus what the border strays from that line. Both fall with the square of its length, which
// tells how to space the samples; only the measurement that follows counts.
#include "mesh/sewn/rim.h"

#include <string.h>

enum {
    MAX_ROUNDS = 64,
    SPACING_ROUNDS = 3, // after these, chords are only split
    PATIENT_ROUNDS = 6,
};

// A chord that asks for more is first cut into a few, most of which may be out of view.
#define LARGE_DEMAND 16

// The demand of a chord that is just to be cut in two.
#define HALVE (2 * LARGE_DEMAND)

// Aiming a little short saves a round.
#define SPACING_MARGIN 1.03

// However coarse the goal, a border keeps within this share of its chord's length, so that a loop
// keeps its sense.
#define WIDEST_BULGE 0.3

static double sag_of(const border *path, const border_point *a, const border_point *b,
                     bz_vec3 scale) {
    const double t0 = lesser(a->t, b->t);
    const double t1 = greater(a->t, b->t);
    double sag = 0;
    for (size_t i = border_arc_at(path, t0); i < path->arc_count && arc_start(path, i) < t1; i++) {
        bz_vec4 points[BZ_MAX_CURVE_POINTS];
        const bz_curve part = border_arc_part(path, i, t0, t1, points);
        sag = part.degree ? greater(sag, plane_curve_sag(part, a->uv, b->uv, scale)) : sag;
    }
    return sag;
}

// Of the normal, or of the border itself.
static double turn_of(const rim *of, const border_point *a, const border_point *b) {
    const bz_vec3 chord = v3_scale(v3_sub(b->position, a->position), b->t - a->t);
    const double along =
        of->collapsed ? 0 : v3_angle(a->velocity, chord) + v3_angle(chord, b->velocity);
    return greater(along, v3_angle(a->normal, b->normal));
}

static double use_demand(rim *of, const sewn_goal *goal, size_t sample, size_t use) {
    const stretch along = topology_stretch(goal->topology, of->span, use);
    const bend_map *map = goal->maps[along.patch];
    if (!map) {
        return 0;
    }
    const border_point *a = &of->points.items[sample * of->use_count + use];
    const border_point *b = a + of->use_count;
    const bz_vec3 step = v3_sub(b->uv, a->uv);
    const double reach = greater(fabs(step.x), fabs(step.y));
    const double sag = border_is_straight(along.path) ? 0 : sag_of(along.path, a, b, map->speeds);
    const double length = hypot(step.x * map->speeds.x, step.y * map->speeds.y);
    const bz_vec3 ends[] = {rim_position(of, sample), rim_position(of, sample + 1)};
    const double shift =
        greater(v3_distance(ends[0], a->position), v3_distance(ends[1], b->position));
    const double deviation = bend_map_chord(map, a->uv, b->uv) + sag;
    const double tolerance =
        goal->level ? INFINITY
                    : goal_tolerance(goal, along.patch, ends, 2, SIDE_REACH * (deviation + shift));
    const double tick = lesser(map->speeds.x, map->speeds.y) / TICKS;
    const bool at_limit = (reach * TICKS <= 4 && sag <= 4 * v3_length(map->speeds) / TICKS) ||
                          fabs(b->t - a->t) < 1e-12;
    // A kink turns the same however short the chord is.
    const bool may_turn = fabs(b->t - a->t) > 1e-3 * fabs(along.t[1] - along.t[0]);
    double demand = goal->level
                        ? greater(goal->level * reach - 1e-6,
                                  may_turn && sag > tick ? 1.3 * goal->level * sag / length : 0)
                        : sqrt(deviation / (SIDE_SHARE * tolerance_left(tolerance, shift)));
    if (goal->angle > 0 && may_turn && length > 1e-3 * tolerance) {
        demand = greater(demand, turn_of(of, a, b) / (SIDE_SHARE * goal->angle));
    }
    if (sag > WIDEST_BULGE * length + tick) {
        demand = HALVE;
    }
    if (demand <= 1 || at_limit) {
        outcome_include(&of->outcome, outcome_of(deviation, shift, tolerance));
    }
    return at_limit ? lesser(demand, 1) : demand;
}

// Returns the greatest demand.
static double measure(rim *of, const sewn_goal *goal) {
    double most = 0;
    for (size_t i = 0; i + 1 < of->samples.count; i++) {
        rim_sample *chord = &of->samples.items[i];
        if (chord->demand < 0) {
            chord->demand = 0;
            for (size_t use = 0; use < of->use_count; use++) {
                chord->demand = greater(use_demand(of, goal, i, use), chord->demand);
            }
        }
        most = greater(most, chord->demand);
    }
    return most;
}

static border_point *append(rim *of, rim_draft *draft, rim_sample sample) {
    if (!array_reserve(&draft->points, draft->points.count + of->use_count) ||
        !array_push(&draft->samples, sample)) {
        of->outcome.status = BZ_ERROR_MEMORY;
        return NULL;
    }
    draft->points.count += of->use_count;
    return draft->points.items + draft->points.count - of->use_count;
}

static void keep(rim *of, rim_draft *draft, size_t sample, double demand) {
    border_point *row = append(of, draft, (rim_sample){demand, of->samples.items[sample].pinned});
    if (row) {
        memcpy(row, of->points.items + sample * of->use_count, of->use_count * sizeof *row);
    }
}

// Adds a sample part of the way along a chord. The first use places it, and each of the others
// takes its nearest point that keeps the samples in order. Across a gap the nearest point can jump,
// so a chord that has resisted for long is cut in every use.
static void interpolate(rim *of, const sewn_goal *goal, rim_draft *draft, size_t chord,
                        double share) {
    border_point *row = append(of, draft, (rim_sample){-1, false});
    const double near_enough = lesser(1e-8 * box_diagonal(goal->topology->welded.bounds),
                                      goal->tolerance > 0 ? 1e-3 * goal->tolerance : INFINITY);
    for (size_t use = 0; row && use < of->use_count; use++) {
        const stretch along = topology_stretch(goal->topology, of->span, use);
        const border_point *a = &of->points.items[chord * of->use_count + use];
        const double end = a[of->use_count].t;
        const double t = lerp(a->t, end, share);
        const double before = (row - of->use_count)[use].t;
        const double from = (before - a->t) * (end - a->t) > 0 ? before : a->t;
        row[use] =
            use == 0 || of->span < goal->topology->edge_count
                ? stretch_point(goal->model, &along, t)
                : stretch_approach(goal->model, &along, t, from, end, row[0].position, near_enough);
        if (draft->insists &&
            lesser(fabs(row[use].t - from), fabs(end - row[use].t)) < 0.01 * fabs(end - from)) {
            row[use] = stretch_point(goal->model, &along, lerp(from, end, 0.5));
        }
    }
}

// Replaces the chords from `first` up to `end` by as few as their demands come to.
static void respace(rim *of, const sewn_goal *goal, rim_draft *draft, size_t first, size_t end,
                    double margin) {
    const rim_sample *old = of->samples.items;
    double total = 0;
    double most = 0;
    for (size_t i = first; i < end; i++) {
        total += old[i].demand;
        most = greater(most, old[i].demand);
    }
    if (most <= 1) {
        for (size_t i = first; i < end; i++) {
            keep(of, draft, i, old[i].demand);
        }
        return;
    }
    const size_t count = most > LARGE_DEMAND && !goal->level
                             ? (most == HALVE ? 2 : 4)
                             : (size_t)ceil(lesser(total, 1e6) * margin);
    keep(of, draft, first, -1);
    double before = 0;
    for (size_t k = 1, i = first; k < count && !of->outcome.status; k++) {
        const double wanted = lesser(total, 1e300) * (double)k / (double)count;
        while (i + 1 < end && before + old[i].demand < wanted) {
            before += old[i++].demand;
        }
        interpolate(of, goal, draft, i,
                    end - first == 1 ? (double)k / (double)count
                                     : (wanted - before) / old[i].demand);
    }
}

static bool may_move(const rim *of, size_t sample) {
    const rim_sample *here = &of->samples.items[sample];
    return !here->pinned && lesser(here[-1].demand, here->demand) > 0.05;
}

void rim_settle(rim *of, const sewn_goal *goal, rim_draft *draft) {
    for (int round = 0, spacings = 0; !of->outcome.status; round++) {
        const double most = measure(of, goal);
        if (most <= 1) {
            return;
        }
        if (round == MAX_ROUNDS || of->samples.count > goal->point_limit) {
            of->outcome.status = BZ_ERROR_LIMIT;
            return;
        }
        const bool spaces = most <= LARGE_DEMAND && spacings++ < SPACING_ROUNDS;
        draft->samples.count = draft->points.count = 0;
        draft->insists = spacings > PATIENT_ROUNDS;
        const size_t last = of->samples.count - 1;
        for (size_t first = 0, end = 0; first < last && !of->outcome.status; first = end) {
            do {
                end++;
            } while (spaces && end < last && may_move(of, end));
            // Out of large demands, only the largest are met in this round.
            if (most > LARGE_DEMAND && of->samples.items[first].demand <= LARGE_DEMAND) {
                keep(of, draft, first, of->samples.items[first].demand);
            } else {
                respace(of, goal, draft, first, end,
                        goal->level ? 1 : 1 + (SPACING_MARGIN - 1) * (spaces ? spacings : 0));
            }
        }
        keep(of, draft, last, 0);
        if (!array_reserve(&of->samples, draft->samples.count) ||
            !array_reserve(&of->points, draft->points.count) || of->outcome.status) {
            of->outcome.status = BZ_ERROR_MEMORY;
            return;
        }
        of->samples.count = draft->samples.count;
        of->points.count = draft->points.count;
        memcpy(of->samples.items, draft->samples.items, of->samples.count * sizeof(rim_sample));
        memcpy(of->points.items, draft->points.items, of->points.count * sizeof(border_point));
    }
}

void rim_start(rim *out, const sewn_goal *goal, knots least) {
    const bz_span span = bz_topology_span(goal->topology, out->span);
    const size_t count = least.at ? least.count + 1 : 2;
    out->use_count = span.use_count;
    out->collapsed = span.kind == BZ_EDGE_COLLAPSED;
    out->ends[0] = bz_topology_vertex(goal->topology, span.vertices[0]);
    out->ends[1] = bz_topology_vertex(goal->topology, span.vertices[1]);
    out->outcome = (sewn_outcome){0};
    out->samples.count = out->points.count = 0;
    if (!array_reserve(&out->samples, count) ||
        !array_reserve(&out->points, count * span.use_count)) {
        out->outcome.status = BZ_ERROR_MEMORY;
        return;
    }
    for (size_t i = 0; i < count; i++) {
        out->samples.items[out->samples.count++] = (rim_sample){-1, true};
        for (size_t use = 0; use < span.use_count; use++) {
            out->points.items[out->points.count++] = topology_span_point(
                goal->model, goal->topology, out->span, use, least.at ? least.at[i] : (double)i);
        }
    }
}
