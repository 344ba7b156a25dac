#include "topology/pairing.h"

#include "base/parallel.h"
#include "topology/lone_side.h"

// A share of the model's diagonal.
#define WIDEST_STATED_GAP 0.05

typedef struct stated_border {
    size_t shell, edge;
    uint32_t index;
    bz_box box;
} stated_border;

static int compare_stated(const void *left, const void *right) {
    const stated_border *a = left;
    const stated_border *b = right;
    return a->shell != b->shell ? ORDER(a->shell, b->shell)
           : a->edge != b->edge ? ORDER(a->edge, b->edge)
                                : ORDER(a->index, b->index);
}

void pair_stated_edges(sewer *job) {
    sewing *state = &job->state;
    ARRAY(stated_border) list = {0};
    for (uint32_t i = 0; i < state->borders.count && !state->failed; i++) {
        const loose_border *each = &state->borders.items[i];
        state->failed |=
            each->path->edge &&
            !array_push(&list, (stated_border){shell_of(job, each->patch), each->path->edge, i,
                                               piece_box(state, i)});
    }
    if (list.count > 0) {
        qsort(list.items, list.count, sizeof *list.items, compare_stated);
    }
    const double widest = WIDEST_STATED_GAP * box_diagonal(job->topology->welded.bounds);
    size_t tries_left = SPARE_FINDS * (size_t)16 + FINDS_PER_BORDER * list.count;
    for (size_t i = 0; i < list.count; i++) {
        const stated_border *a = &list.items[i];
        for (const stated_border *b = a + 1; b < list.items + list.count && b->shell == a->shell &&
                                             b->edge == a->edge && tries_left;
             b++, tries_left--) {
            const double size = greater(box_diagonal(a->box), box_diagonal(b->box));
            const pair both = {{a->index, b->index}, lesser(widest, size + 1e-3 * widest)};
            state->failed |=
                boxes_touch(box_grow(a->box, both.reach), b->box) && !array_push(&job->pairs, both);
        }
    }
    free(list.items);
}

static bool lies_on_side(const border *path) {
    const patch_uv *ends = path->ends;
    return (ends[0].u == ends[1].u && (ends[0].u == 0 || ends[0].u == 1)) ||
           (ends[0].v == ends[1].v && (ends[0].v == 0 || ends[0].v == 1));
}

static bool ends_at(const sewer *job, const piece *part, uint32_t node) {
    uint32_t *nodes = job->state.nodes->items;
    return find_root(nodes, part->nodes[0]) == find_root(nodes, node) ||
           find_root(nodes, part->nodes[1]) == find_root(nodes, node);
}

// What is left open of a solid is never joined to another, though they may touch there.
static bool are_in_turn(const sewer *job, uint32_t a, uint32_t b) {
    if (shell_of(job, a) == shell_of(job, b)) {
        return !job->across_shells;
    }
    return job->across_shells && !(model_patch_is_in_solid(job->state.model, a) &&
                                   model_patch_is_in_solid(job->state.model, b));
}

// `id` is twice a piece's number, plus which end. Pieces that merely meet at a vertex are the
// common case, and are passed over. Within a patch only the sides can meet, as around a tube.
static bool note_pair(void *context, size_t id) {
    sewer *job = context;
    sewing *state = &job->state;
    const piece own = state->pieces.items[job->searching];
    const piece other = state->pieces.items[id / 2];
    const loose_border *both[] = {&state->borders.items[own.border],
                                  &state->borders.items[other.border]};
    if (own.border == other.border ||
        (ends_at(job, &own, other.nodes[id % 2]) && !ends_at(job, &own, other.nodes[1 - id % 2])) ||
        (both[0]->patch == both[1]->patch &&
         !(lies_on_side(both[0]->path) && lies_on_side(both[1]->path))) ||
        !are_in_turn(job, both[0]->patch, both[1]->patch)) {
        return --job->finds_left > 0;
    }
    const bool swap = other.border < own.border;
    pair found = {{swap ? other.border : own.border, swap ? own.border : other.border}, 0};
    found.reach = greater(tolerance_of(job, found.borders),
                          job->across_shells ? 0 : widest_gap_at(job, both[0]->patch));
    if (loose_prepare(state, own.border) &&
        loose_may_pass(state, own.border, piece_position(state, (uint32_t)id / 2, other.t[id % 2]),
                       found.reach) &&
        loose_prepare(state, other.border)) {
        state->failed |= !array_push(&job->pairs, found);
    }
    return --job->finds_left > 0 && !state->failed;
}

static double search_reach(const sewer *job, uint32_t index) {
    const uint32_t patch = job->state.borders.items[job->state.pieces.items[index].border].patch;
    return greater(job->topology->welded.reaches[patch], widest_gap_at(job, patch));
}

typedef struct screening {
    const sewer *job;
    const box_tree *ends;
    bool *is_lone; // for each piece
} screening;

static void screen_pieces(void *context, size_t begin, size_t end) {
    const screening *all = context;
    const sewing *state = &all->job->state;
    for (uint32_t i = (uint32_t)begin; i < end; i++) {
        const loose_border *whole = &state->borders.items[state->pieces.items[i].border];
        all->is_lone[i] = piece_is_open(state, i) && !whole->chords &&
                          widest_gap_at(all->job, whole->patch) == 0 &&
                          side_is_lone(state, all->ends, i, search_reach(all->job, i));
    }
}

void pair_by_distance(sewer *job) {
    sewing *state = &job->state;
    box_tree ends = {0};
    const uint32_t count = (uint32_t)state->pieces.count;
    bool *is_lone = array_zeroed(count, sizeof *is_lone);
    for (uint32_t i = 0; i < 2 * count && !state->failed; i++) {
        uint32_t *node = &state->pieces.items[i / 2].nodes[i % 2];
        *node = find_root(state->nodes->items, *node);
        if (piece_is_open(state, i / 2)) {
            const bz_vec3 end = piece_position(state, i / 2, state->pieces.items[i / 2].t[i % 2]);
            state->failed |= !box_tree_add(&ends, (bz_box){end, end}, i);
        }
    }
    state->failed |= !is_lone || !box_tree_build(&ends);
    parallel_for(state->failed ? 0 : count, 2048, 0, screen_pieces,
                 &(screening){job, &ends, is_lone});
    job->finds_left = SPARE_FINDS / 8 + ends.leaves.count; // a long side may find them all
    for (uint32_t i = 0; is_lone && i < count && !state->failed; i++) {
        if (piece_is_open(state, i) && (job->finds_left > 0 || i % HEAP_STRIDE == 0)) {
            job->searching = i;
            job->finds_left += FINDS_PER_BORDER;
            if (!is_lone[i]) {
                box_tree_search(&ends, box_grow(piece_box(state, i), search_reach(job, i)),
                                note_pair, job);
            }
        }
    }
    free(is_lone);
    box_tree_free(&ends);
}
