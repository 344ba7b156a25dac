// Borders do not cross, but their chords can. If two do, an end of one lies in the lens between the
// other and its border; so a chord with a point in its lens is halved. Two chords with the same
// ends would leave nothing of what lies between their borders, so the middle of a lone one counts
// too.
#include "mesh/sewn/rims.h"

#include "base/parallel.h"

enum {
    UNTANGLING_ROUNDS = 14, // each quarters a lens's width, which by then is under a tick
    SERIAL_ITEMS = 64
};

bool rims_next(const rim_set *set, const bz_topology *topology, size_t patch, size_t *cursor,
               rim_use *out) {
    for (; *cursor < 4; ++*cursor) {
        if (set->least_knots && topology_whole_sides(topology, patch) >> *cursor & 1) {
            const bz_side side = (bz_side)(*cursor)++;
            const size_t edge = bz_topology_side_edge(topology, patch, side, NULL);
            const bz_edge_use *uses = bz_topology_edge(topology, edge).uses;
            size_t use = 0;
            while (uses[use].patch != patch || uses[use].side != side) {
                use++;
            }
            *out = (rim_use){set->by_span.items[edge], use, stretch_of_side(uses[use], edge)};
            return true;
        }
    }
    size_t count;
    const uint32_t *stretches = topology_patch_stretches(topology, patch, &count);
    if (*cursor - 4 >= count) {
        return false;
    }
    const uint32_t index = stretches[(*cursor)++ - 4];
    const stretch along = topology->stretches.items[index];
    *out = (rim_use){set->by_span.items[along.span],
                     index - topology->sewn.items[along.span - topology->edge_count].first_stretch,
                     along};
    return true;
}

typedef struct chord_name {
    rim *of;
    size_t sample;
} chord_name;

typedef ARRAY(chord_name) chord_list;

typedef struct dividing {
    rim_set *set;
    const sewn_goal *goal;
    const uint32_t *patches;
    size_t grain;
    chord_list *tangled; // for each range of patches
    bool first_round;
    atomic_bool failed;
} dividing;

static void settle_range(void *context, size_t begin, size_t end) {
    const dividing *job = context;
    const rim_set *set = job->set;
    rim_draft draft = {0};
    for (size_t i = begin; i < end; i++) {
        rim *each = set->listed.items[i];
        if (job->first_round) {
            rim_start(each, job->goal,
                      set->least_knots ? set->least_knots(set->context, each->span) : (knots){0});
        }
        if (each->changed) {
            rim_settle(each, job->goal, &draft);
        }
    }
    free(draft.samples.items);
    free(draft.points.items);
}

typedef struct lens {
    const bz_vec3 *places;
    const border *path;
    const border_point *ends[2]; // in rising order of t
    size_t own_middle;           // among the places, or BZ_NONE
} lens;

static bool is_outside_lens(void *context, size_t id) {
    const lens *of = context;
    const bz_vec3 point = of->places[id];
    const bz_vec3 from = of->ends[0]->uv;
    const bz_vec3 to = of->ends[1]->uv;
    if (id == of->own_middle ||
        lesser(v3_distance(point, from), v3_distance(point, to)) * TICKS < 2) {
        return true;
    }
    // The chord closes the loop, from `to` back to `from`.
    const bool rises = (from.y > point.y) != (to.y > point.y);
    const double side = plane_cross(v3_sub(from, to), v3_sub(point, to));
    int turns = rises && (side > 0) == (from.y > to.y) ? ORDER(from.y, to.y) : 0;
    bz_vec3 at = from;
    for (size_t i = border_arc_at(of->path, of->ends[0]->t);
         i < of->path->arc_count && arc_start(of->path, i) < of->ends[1]->t; i++) {
        bz_vec4 points[BZ_MAX_CURVE_POINTS];
        const bz_curve part = border_arc_part(of->path, i, of->ends[0]->t, of->ends[1]->t, points);
        if (part.degree) {
            const bz_vec3 next = of->path->arcs[i].end < of->ends[1]->t ? curve_finish(part) : to;
            turns += plane_curve_winding(part, at, next, point);
            at = next;
        }
    }
    return turns == 0 && segment_distance(from, to, point) * TICKS > 1;
}

// Around the lens; empty if that is too thin to hold a point.
static bz_box lens_box(const lens *of) {
    bz_box box = box_empty();
    double sag = 0;
    for (size_t i = border_arc_at(of->path, of->ends[0]->t);
         i < of->path->arc_count && arc_start(of->path, i) < of->ends[1]->t; i++) {
        bz_vec4 points[BZ_MAX_CURVE_POINTS];
        const bz_curve part = border_arc_part(of->path, i, of->ends[0]->t, of->ends[1]->t, points);
        if (part.degree) {
            box = box_union(box, plane_curve_box(part));
            sag = greater(sag, plane_curve_sag(part, of->ends[0]->uv, of->ends[1]->uv,
                                               (bz_vec3){TICKS, TICKS, 0}));
        }
    }
    return sag > 1 ? box : box_empty();
}

typedef struct untangler {
    box_tree tree;
    ARRAY(bz_vec3) places;
} untangler;

static bool add_place(untangler *room, bz_vec3 place) {
    return box_tree_add(&room->tree, (bz_box){place, place}, room->places.count) &&
           array_push(&room->places, place);
}

static bool find_tangles(const dividing *job, size_t patch, untangler *room, chord_list *out) {
    const bz_topology *topology = job->goal->topology;
    bool changed = false;
    bool curved = false;
    rim_use by;
    for (size_t cursor = 0; rims_next(job->set, topology, patch, &cursor, &by);) {
        changed |= by.of->changed;
        curved |= !border_is_straight(by.along.path);
    }
    if (!changed || !curved) {
        return true;
    }
    room->places.count = room->tree.leaves.count = 0;
    bool ok = true;
    for (size_t cursor = 0; ok && rims_next(job->set, topology, patch, &cursor, &by);) {
        ok = by.of->samples.count > 2 ||
             add_place(room, v3_scale(v3_add(rim_point(&by, 0)->uv, rim_point(&by, 1)->uv), 0.5));
    }
    // The renderer's whole sides have no rims, and may be lone chords too.
    for (int side = 0; ok && !job->set->least_knots && side < 4; side++) {
        ok = !(topology_whole_sides(topology, patch) >> side & 1) ||
             add_place(room, border_at(&region_square.borders[side], 0.5, NULL));
    }
    for (size_t cursor = 0; rims_next(job->set, topology, patch, &cursor, &by);) {
        const bool backwards = by.along.t[0] > by.along.t[1];
        for (size_t i = backwards; ok && i + !backwards < by.of->samples.count; i++) {
            ok = add_place(room, rim_point(&by, i)->uv);
        }
    }
    ok = ok && box_tree_build(&room->tree);
    for (size_t cursor = 0, middles = 0; rims_next(job->set, topology, patch, &cursor, &by);) {
        const size_t middle = by.of->samples.count > 2 ? BZ_NONE : middles++;
        const bool backwards = by.along.t[0] > by.along.t[1];
        for (size_t i = 0; ok && !border_is_straight(by.along.path) && i + 1 < by.of->samples.count;
             i++) {
            lens around = {room->places.items,
                           by.along.path,
                           {rim_point(&by, i + backwards), rim_point(&by, i + !backwards)},
                           middle};
            ok = box_tree_search(&room->tree, lens_box(&around), is_outside_lens, &around) ||
                 array_push(out, (chord_name){by.of, i});
        }
    }
    return ok;
}

static void untangle_range(void *context, size_t begin, size_t end) {
    dividing *job = context;
    untangler room = {0};
    for (size_t i = begin; i < end; i++) {
        if (!find_tangles(job, job->patches[i], &room, &job->tangled[begin / job->grain])) {
            job->failed = true;
        }
    }
    box_tree_free(&room.tree);
    free(room.places.items);
}

static bool list_rims(rim_set *set, const bz_topology *topology, const uint32_t *patches,
                      size_t count) {
    // NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers
    if (!array_reserve(&set->by_span, bz_topology_span_count(topology))) {
        return false;
    }
    while (set->by_span.count < bz_topology_span_count(topology)) {
        set->by_span.items[set->by_span.count++] = NULL;
    }
    set->round++;
    set->listed.count = 0;
    for (size_t i = 0; i < count; i++) {
        rim_use by;
        for (size_t cursor = 0; rims_next(set, topology, patches[i], &cursor, &by);) {
            rim *each = by.of ? by.of : calloc(1, sizeof *each);
            set->by_span.items[by.along.span] = each;
            // NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers
            if (!each || (each->round != set->round && !array_push(&set->listed, each))) {
                return false;
            }
            each->span = by.along.span;
            each->round = set->round;
            each->changed = true;
        }
    }
    return true;
}

// Asks for the tangled chords to be halved, and for nothing else to move. False if there are none.
static bool mark_tangles(dividing *job, size_t ranges) {
    for (size_t i = 0; i < job->set->listed.count; i++) {
        job->set->listed.items[i]->changed = false;
    }
    bool any = false;
    for (size_t range = 0; range < ranges; range++) {
        for (size_t i = 0; i < job->tangled[range].count; i++) {
            const chord_name chord = job->tangled[range].items[i];
            for (size_t k = 0; !chord.of->changed && k < chord.of->samples.count; k++) {
                chord.of->samples.items[k].pinned = true;
            }
            chord.of->samples.items[chord.sample].demand = 1.5;
            chord.of->changed = any = true;
        }
        job->tangled[range].count = 0;
    }
    return any;
}

sewn_outcome rims_divide(rim_set *set, const sewn_goal *goal, const uint32_t *patches,
                         size_t count) {
    enum {
        RANGES = 32
    };
    chord_list tangled[RANGES] = {{0}};
    dividing job = {set, goal, patches, count / RANGES + 1, tangled, true, false};
    job.failed = !list_rims(set, goal->topology, patches, count);
    sewn_outcome all = {0};
    for (int round = 0; !job.failed; round++, job.first_round = false) {
        const size_t rims = set->listed.count;
        const int threads = rims < SERIAL_ITEMS || round > 1 ? 1 : goal->threads;
        parallel_for(rims, rims / RANGES + 1, threads, settle_range, &job);
        for (size_t i = 0; i < rims; i++) {
            outcome_include(&all, set->listed.items[i]->outcome);
        }
        if (all.status || round == UNTANGLING_ROUNDS) {
            break;
        }
        parallel_for(count, job.grain, threads, untangle_range, &job);
        if (!mark_tangles(&job, RANGES)) {
            break;
        }
    }
    for (int i = 0; i < RANGES; i++) {
        free(tangled[i].items);
    }
    all.status = job.failed ? BZ_ERROR_MEMORY : all.status;
    return all;
}

void rims_free(rim_set *set) {
    for (size_t i = 0; i < set->by_span.count; i++) {
        if (set->by_span.items[i]) {
            free(set->by_span.items[i]->samples.items);
            free(set->by_span.items[i]->points.items);
            free(set->by_span.items[i]);
        }
    }
    free(set->by_span.items);
    free(set->listed.items);
    *set = (rim_set){0};
}
