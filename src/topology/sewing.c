// Pairs of borders that may lie along each other are tried at ever wider tolerances, so each finds
// its nearest partner. Edges that the file states go first, then borders of one shell, then the
// rest.
#include "topology/pairing.h"

#include <string.h>

// A share of the model's diagonal.
#define FIRST_REACH 1e-8

static bz_edge edge_at(const sewer *job, size_t patch, int side) {
    return topology_edge(job->topology,
                         job->topology->welded.side_leaders[4 * patch + (size_t)side]);
}

// An edge stands only if every side on it is kept whole.
static void find_whole_sides(sewer *job) {
    for (size_t patch = 0; patch < job->topology->side_count / 4; patch++) {
        const region *kept = model_region(job->state.model, patch);
        unsigned twice = 0;
        job->whole_sides[patch] = kept == &region_square ? ALL_SIDES : 0;
        for (size_t i = 0; kept != &region_square && i < kept->border_count; i++) {
            const unsigned bit =
                border_is_whole_side(&kept->borders[i]) ? 1U << kept->borders[i].side : 0;
            twice |= job->whole_sides[patch] & bit;
            job->whole_sides[patch] |= bit;
        }
        job->whole_sides[patch] &= ~twice;
    }
    for (size_t i = 0; bz_model_face_count(job->state.model) && i < job->topology->edge_count;
         i++) {
        const bz_edge edge = bz_topology_edge(job->topology, i);
        bool stands = true;
        for (size_t k = 0; k < 2 * edge.use_count; k++) {
            const bz_edge_use use = edge.uses[k % edge.use_count];
            stands &= job->whole_sides[use.patch] >> use.side & 1;
            job->whole_sides[use.patch] &= ~((unsigned)!stands << use.side);
        }
    }
}

static bool is_whole(const sewer *job, uint32_t patch, const border *path) {
    return border_is_whole_side(path) && job->whole_sides[patch] >> path->side & 1;
}

static void list_patch_borders(sewer *job, uint32_t patch) {
    sewing *state = &job->state;
    const region *kept = model_region(state->model, patch);
    const uint32_t first_node = (uint32_t)state->nodes->count - 4;
    for (uint32_t node = 4; node < kept->node_count; node++) {
        state->failed |= !array_push(state->nodes, first_node + node);
    }
    for (size_t i = 0; i < kept->border_count && !state->failed; i++) {
        const border *path = &kept->borders[i];
        const bz_edge_kind kind =
            path->side == NO_SIDE ? BZ_EDGE_BOUNDARY : edge_at(job, patch, path->side).kind;
        if (is_whole(job, patch, path) && kind != BZ_EDGE_BOUNDARY) {
            continue;
        }
        const uint32_t index = (uint32_t)state->borders.count;
        piece all = {{0, 1}, {0}, index, NO_PIECE, index, .collapsed = kind == BZ_EDGE_COLLAPSED};
        for (int end = 0; end < 2; end++) {
            all.nodes[end] = path->nodes[end] + (path->nodes[end] < 4 ? 4 * patch : first_node);
            if (all.collapsed) {
                unite_sets(state->nodes->items, all.nodes[end],
                           weld_side_corner(4 * patch + (size_t)path->side, 0));
            }
        }
        state->failed |= !array_push(&state->borders,
                                     (loose_border){path, patch, .open_pieces = !all.collapsed}) ||
                         !array_push(&state->pieces, all);
    }
}

// A side's control points give a box around it, if their weights are positive, and most open sides
// need no more than that.
static void prepare_borders(sewer *job) {
    sewing *state = &job->state;
    for (uint32_t i = 0; i < state->borders.count; i++) {
        const loose_border *each = &state->borders.items[i];
        if (each->open_pieces &&
            (!is_whole(job, each->patch, each->path) ||
             net_weights(bz_model_patch(state->model, each->patch)).lightest <= 0)) {
            loose_prepare(state, i);
        }
    }
}

static int compare_pairs(const void *left, const void *right) {
    const pair *a = left;
    const pair *b = right;
    return ORDER((uint64_t)a->borders[0] << 32 | a->borders[1],
                 (uint64_t)b->borders[0] << 32 | b->borders[1]);
}

// What has no partner left may yet be a third sheet along a span.
static void join_third_sheets(sewer *job) {
    sewing *state = &job->state;
    // Each sheet cuts all the others along its span, so a heap of them would take cubic time.
    const size_t most_tries = state->tries + SPARE_FINDS / 4 + 4 * state->borders.count;
    for (size_t i = 0; i < 2 * job->pairs.count && state->tries < most_tries; i++) {
        const uint32_t *both = job->pairs.items[i / 2].borders;
        const loose_border *open = &state->borders.items[both[i % 2]];
        const double reach = tolerance_of(job, both);
        if (open->open_pieces &&
            open->path->edge == state->borders.items[both[1 - i % 2]].path->edge) {
            loose_join(state, both[i % 2], both[1 - i % 2], reach, true);
        }
    }
}

static void join_pairs(sewer *job) {
    sewing *state = &job->state;
    pair *pairs = job->pairs.items;
    if (job->pairs.count > 0) {
        qsort(pairs, job->pairs.count, sizeof *pairs, compare_pairs);
    }
    double reach = FIRST_REACH * box_diagonal(job->topology->welded.bounds);
    double widest = INFINITY;
    double last = 0;
    while (last < lesser(reach, widest)) {
        size_t left = 0;
        pair before = {{0, 0}, 0};
        widest = 0;
        for (size_t i = 0; i < job->pairs.count; i++) {
            const pair each = pairs[i];
            const bool open[] = {state->borders.items[each.borders[0]].open_pieces > 0,
                                 state->borders.items[each.borders[1]].open_pieces > 0};
            if (compare_pairs(&before, &each) == 0 || (!open[0] && !open[1])) {
                continue;
            }
            before = pairs[left++] = each;
            if (open[0] && open[1] && last < each.reach) {
                loose_join(state, each.borders[0], each.borders[1], lesser(reach, each.reach),
                           false);
                widest = greater(widest, each.reach);
            }
        }
        job->pairs.count = left;
        last = reach;
        reach *= 8;
    }
    join_third_sheets(job);
    job->pairs.count = 0;
}

// A piece that its neighbours were joined across, or that is no more than a point, becomes one.
static void collapse_leftovers(sewer *job) {
    sewing *state = &job->state;
    uint32_t *nodes = state->nodes->items;
    float *reaches = calloc(state->nodes->count + 1, sizeof *reaches);
    state->failed |= !reaches;
    for (uint32_t i = 0; reaches && i < 2 * state->pieces.count; i++) {
        const piece *each = &state->pieces.items[i / 2];
        const loose_border *whole = &state->borders.items[each->border];
        float *reach = &reaches[find_root(nodes, each->nodes[i % 2])];
        if (each->mate != i / 2) {
            *reach = (float)greater(
                *reach, greater(job->topology->welded.reaches[whole->patch],
                                greater(4.0 * whole->gap, widest_gap_at(job, whole->patch))));
        }
    }
    const double noise = FIRST_REACH * box_diagonal(job->topology->welded.bounds);
    for (uint32_t i = 0; reaches && i < state->pieces.count; i++) {
        piece *each = &state->pieces.items[i];
        loose_border *whole = &state->borders.items[each->border];
        if (each->mate != i || each->collapsed || !whole->chords) {
            continue;
        }
        const uint32_t roots[] = {find_root(nodes, each->nodes[0]),
                                  find_root(nodes, each->nodes[1])};
        const double own = job->topology->welded.reaches[whole->patch];
        const bool is_tail = each->t[1] - each->t[0] < 0.5;
        const double limit =
            greater(lesser(reaches[roots[0]], reaches[roots[1]]) * (1 + (roots[0] == roots[1])),
                    model_patch_is_in_solid(job->state.model, whole->patch)
                        ? widest_gap_at(job, whole->patch)
                    : is_tail ? own
                              : lesser(noise, own));
        const double extent = piece_extent(state, i);
        if (extent <= limit) {
            each->collapsed = true;
            whole->gap = (float)greater(whole->gap, extent);
            unite_sets(nodes, roots[0], roots[1]);
        }
    }
    free(reaches);
}

// An open side that found no partner goes back to being its edge.
static void give_up_edges(sewer *job) {
    for (uint32_t i = 0; i < job->state.pieces.count; i++) {
        const piece *each = &job->state.pieces.items[i];
        const loose_border *whole = &job->state.borders.items[each->border];
        if ((each->mate != i || each->collapsed) && is_whole(job, whole->patch, whole->path)) {
            job->whole_sides[whole->patch] &= ~(1U << whole->path->side);
        }
    }
}

// The simplest patch defines the span, since it is the likeliest to have the curve exactly.
static void record_span(sewer *job, uint32_t index, bool *done) {
    const sewing *state = &job->state;
    bz_topology *topology = job->topology;
    uint32_t first = index;
    int least = INT32_MAX;
    for (uint32_t at = index; !done[at]; at = state->pieces.items[at].mate) {
        const int size = net_size(bz_model_patch(
            state->model, state->borders.items[state->pieces.items[at].border].patch));
        first = size < least ? at : first;
        least = size < least ? size : least;
        done[at] = true;
    }
    const piece *defining = &state->pieces.items[first];
    sewn_span span = {{defining->nodes[0], defining->nodes[1]},
                      (uint32_t)topology->stretches.count,
                      0,
                      defining->collapsed};
    const uint32_t number = (uint32_t)(topology->edge_count + topology->sewn.count);
    for (uint32_t at = first; at != first || !span.stretch_count;
         at = state->pieces.items[at].mate) {
        const piece *each = &state->pieces.items[at];
        const loose_border *whole = &state->borders.items[each->border];
        const bool back = each->reversed != defining->reversed;
        topology->stretches.items[topology->stretches.count++] =
            (stretch){whole->path, whole->patch, number, {each->t[back], each->t[!back]}};
        sewn_patch *patch = &topology->patches[whole->patch];
        patch->first_stretch++;
        patch->gap = (float)greater(patch->gap, whole->gap);
        span.stretch_count++;
    }
    topology->sewn.items[topology->sewn.count++] = span;
}

static bool record_spans(sewer *job) {
    const sewing *state = &job->state;
    bz_topology *topology = job->topology;
    const size_t patch_count = topology->side_count / 4;
    const size_t count = state->pieces.count;
    bool *done = calloc(count + 1, sizeof *done);
    topology->patches = calloc(patch_count + 1, sizeof *topology->patches);
    topology->by_patch = calloc(count + 1, sizeof *topology->by_patch);
    const bool ok = done && topology->patches && topology->by_patch &&
                    array_reserve(&topology->sewn, count) &&
                    array_reserve(&topology->stretches, count) &&
                    // NOLINTNEXTLINE(bugprone-sizeof-expression): the items are pointers
                    array_reserve(&topology->regions, patch_count);
    for (uint32_t i = 0; ok && i < count; i++) {
        const loose_border *whole = &state->borders.items[state->pieces.items[i].border];
        if (!done[i] && !is_whole(job, whole->patch, whole->path)) {
            record_span(job, i, done);
        }
    }
    free(done);
    // A counting sort: each entry climbs to its patch's end, then falls to its start.
    for (size_t i = 0; ok && i < patch_count; i++) {
        sewn_patch *patch = &topology->patches[i];
        patch[1].first_stretch += patch->first_stretch;
        patch->whole_sides = job->whole_sides[i];
        patch->kept = model_region(state->model, i);
        if (patch->kept != &region_square) {
            topology->regions.items[topology->regions.count++] = (region *)patch->kept;
            ((region *)patch->kept)->references++;
        }
    }
    for (size_t i = topology->stretches.count; ok && i-- > 0;) {
        topology->by_patch[--topology->patches[topology->stretches.items[i].patch].first_stretch] =
            (uint32_t)i;
    }
    return ok;
}

bool sew_borders(bz_topology *topology, const bz_model *model, double widest_gap,
                 node_forest *nodes) {
    const size_t patch_count = topology->side_count / 4;
    sewer job = {
        {model, .nodes = nodes}, topology, widest_gap, .whole_sides = calloc(patch_count + 1, 1)};
    sewing *state = &job.state;
    if (!job.whole_sides || !array_reserve(nodes, topology->side_count)) {
        free(job.whole_sides);
        return false;
    }
    nodes->count = topology->side_count;
    memcpy(nodes->items, topology->welded.corner_leaders, nodes->count * sizeof *nodes->items);
    find_whole_sides(&job);
    bool has_shells = false;
    for (uint32_t patch = 0; patch < patch_count && !state->failed; patch++) {
        list_patch_borders(&job, patch);
        has_shells |= shell_of(&job, patch) != 0;
    }
    for (int stage = 0; stage < 3 + has_shells && !state->failed; stage++) {
        job.across_shells = stage == 3;
        (stage == 0 ? prepare_borders : stage == 1 ? pair_stated_edges : pair_by_distance)(&job);
        join_pairs(&job);
    }
    if (!state->failed && state->points.count) { // or else every border is a lone side
        collapse_leftovers(&job);
        give_up_edges(&job);
    }
    bool all_edges = bz_model_face_count(model) == 0;
    for (size_t patch = 0; patch < patch_count; patch++) {
        all_edges &= job.whole_sides[patch] == ALL_SIDES;
    }
    const bool ok = !state->failed && (all_edges || record_spans(&job));
    free(job.whole_sides);
    free(job.pairs.items);
    free(state->borders.items);
    free(state->pieces.items);
    free(state->points.items);
    return ok;
}
