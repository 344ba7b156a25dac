#include "plan/cut_tiles.h"

#include "base/parallel.h"

#include <bezel/patch.h>

// Below this many, starting threads costs more than it saves.
enum {
    SERIAL_PATCHES = 8
};

typedef struct tile_facts {
    block extent;
    int winding; // of the patch's borders, around its middle
    bool touched;
} tile_facts;

typedef struct signed_side {
    grid_side side; // with its ends in rising order
    int sign;
} signed_side;

// One thread's room to work in.
typedef struct cutter {
    fill_request request;
    ARRAY(tile_facts) facts;
    ARRAY(signed_side) sides;
    box_tree tree;
    bz_vec3 chord[2]; // in ticks
    bool failed;
} cutter;

typedef struct cutting {
    tile_cutter *state;
    const tiler *tiling;
    bz_spacing spacing;
    bool everything;
} cutting;

static bz_box block_box(const block *of) {
    return (bz_box){{of->start[0], of->start[1], 0},
                    {of->start[0] + of->size[0], of->start[1] + of->size[1], 0}};
}

// The tile is in the chord's rows, and not wholly to its right.
static bool meet_chord(void *context, size_t index) {
    cutter *job = context;
    tile_facts *facts = &job->facts.items[index];
    const bz_box box = box_grow(block_box(&facts->extent), 1);
    const bz_vec3 *ends = job->chord;
    const bz_vec3 step = v3_sub(ends[1], ends[0]);
    const bz_vec3 middle = v3_add(box_center(box), (bz_vec3){0, 0.25, 0});
    const double side = plane_cross(step, v3_sub(middle, ends[0]));
    const bz_vec3 half = v3_sub(box.max, box_center(box));
    facts->touched |= box.max.x >= lesser(ends[0].x, ends[1].x) &&
                      fabs(side) <= fabs(step.x) * half.y + fabs(step.y) * half.x;
    if ((ends[0].y > middle.y) != (ends[1].y > middle.y) && (side > 0) == (step.y > 0)) {
        facts->winding += step.y > 0 ? 1 : -1;
    }
    return true;
}

static void classify(cutter *job, const cutting *all, size_t patch) {
    job->tree.leaves.count = 0;
    for (size_t i = 0; i < job->facts.count; i++) {
        job->failed |= !box_tree_add(&job->tree, block_box(&job->facts.items[i].extent), i);
    }
    job->failed |= !box_tree_build(&job->tree);
    rim_use by;
    for (size_t cursor = 0;
         !job->failed &&
         rims_next(&all->state->rims, all->tiling->scene->topology, patch, &cursor, &by);) {
        const bool backwards = by.along.t[0] > by.along.t[1];
        for (size_t i = 0; i + 1 < by.of->samples.count; i++) {
            for (int k = 0; k < 2; k++) {
                const bz_vec3 uv = rim_point(&by, i + (k != backwards))->uv;
                job->chord[k] = (bz_vec3){tick_of(uv.x), tick_of(uv.y), 0};
            }
            bz_box rows =
                box_grow(box_include((bz_box){job->chord[0], job->chord[0]}, job->chord[1]), 1);
            rows.min.x = 0;
            box_tree_search(&job->tree, rows, meet_chord, job);
        }
    }
}

// Adds a tile's side as the shader divides it, anticlockwise if `sign` is 1.
static void add_side(cutter *job, const tile_vertex *grid, int side, int sign) {
    const int along = side_direction(side);
    const bool is_run = grid->levels[along] < grid->grid[along];
    const int count = is_run ? (int)grid->levels[along] : grid->sides[side];
    grid_side piece;
    for (int k = 0; k < 2 * count; k++) {
        piece.ends[k % 2][along] = tile_vertex_tick(grid, along, k / 2 + k % 2, grid->sides[side]);
        piece.ends[k % 2][!along] = tile_vertex_tick(
            grid, !along, side >= 2 ? (int)grid->levels[!along] : 0, grid->grid[!along]);
        const int way = side == BZ_SIDE_V0 || side == BZ_SIDE_U1 ? sign : -sign;
        job->failed |= k % 2 && !array_push(&job->sides, (signed_side){piece, way});
    }
}

static int compare_sides(const void *left, const void *right) {
    const grid_side *a = &((const signed_side *)left)->side;
    const grid_side *b = &((const signed_side *)right)->side;
    int order = 0;
    for (int k = 0; !order && k < 4; k++) {
        order = ORDER(a->ends[k / 2][k % 2], b->ends[k / 2][k % 2]);
    }
    return order;
}

// The sides between two grids cancel.
static void request_sides(cutter *job) {
    signed_side *all = job->sides.items;
    if (job->sides.count > 0) {
        qsort(all, job->sides.count, sizeof *all, compare_sides);
    }
    for (size_t first = 0, end = 0; first < job->sides.count; first = end) {
        int sign = 0;
        while (end < job->sides.count && compare_sides(&all[first], &all[end]) == 0) {
            sign += all[end++].sign;
        }
        int32_t(*ends)[2] = all[first].side.ends;
        const bool back = sign < 0;
        job->failed |= sign && !array_push(&job->request.sides,
                                           (grid_side){{{ends[back][0], ends[back][1]},
                                                        {ends[!back][0], ends[!back][1]}}});
    }
}

// Tiles that are out of view on different sides of it may still have the view between them.
static bool is_beyond_one_plane(const tiler *tiling, const tile *listed, size_t tile_count) {
    bz_vec4 points[BZ_MAX_PATCH_POINTS];
    const scene *of = tiling->scene;
    return !listed->in_view &&
           (tile_count == 1 ||
            frustum_excludes(tiling->view, view_net(of, tiling->view, listed->item, points),
                             scene_item_margin(&of->items[listed->item])));
}

// What is to be filled is the patch's region, less the tiles that stay grids.
static void cut_patch(cutter *job, const cutting *all, size_t index) {
    const tile_cutter *state = all->state;
    const size_t patch = state->patches.items[index];
    const uint64_t *keys = state->tiles.items + state->first_tiles.items[index];
    const size_t count = state->first_tiles.items[index + 1] - state->first_tiles.items[index];
    const unsigned whole = topology_whole_sides(all->tiling->scene->topology, patch);
    tile *tiles = all->tiling->tiles.items;
    const int level = all->tiling->goal.level;
    job->sides.count = job->request.sides.count = job->request.blocks.count = job->facts.count = 0;
    for (size_t i = 0; i < count; i++) {
        job->failed |=
            !array_push(&job->facts, (tile_facts){tile_block(&tiles[(uint32_t)keys[i]], level),
                                                  (int)(whole >> BZ_SIDE_U1 & 1), count == 1});
    }
    if (count > 1 && !job->failed) {
        classify(job, all, patch);
    }
    tile *listed = NULL;
    for (size_t i = 0; i < count && !job->failed; i++) {
        tile *piece = &tiles[(uint32_t)keys[i]];
        const tile_facts *facts = &job->facts.items[i];
        const bool stays = piece->in_view && !facts->touched && facts->winding == 1;
        const tile_vertex grid = tile_vertex_of(piece, false, all->spacing, level);
        for (int side = 0; side < 4; side++) {
            const int32_t line =
                facts->extent.start[side % 2] + (side >= 2) * facts->extent.size[side % 2];
            const bool on_edge = line % TICKS == 0 && whole >> side & 1;
            if (on_edge != stays) {
                add_side(job, &grid, side, on_edge ? 1 : -1);
            }
        }
        if (!stays) {
            job->failed |= (facts->touched || facts->winding != 0) &&
                           !array_push(&job->request.blocks, facts->extent);
            listed = !listed || piece->in_view > listed->in_view ? piece : listed;
            piece->kind = TILE_GONE;
        }
    }
    request_sides(job);
    filled_patch *out = &state->listed.items[index];
    out->pairs.count = 0;
    out->outcome = (sewn_outcome){.status = job->failed ? BZ_ERROR_MEMORY : BZ_OK};
    if (listed && !job->failed) {
        // A patch that is wholly beyond one plane cannot be seen, however coarse it is.
        sewn_goal goal = all->tiling->goal;
        goal.field = is_beyond_one_plane(all->tiling, listed, count) ? NULL : goal.field;
        goal.tolerance = INFINITY;
        job->request.keep_unseen = all->everything;
        fill_patch(&job->request, &goal, &state->rims, patch, out);
        listed->kind = TILE_LISTED;
        listed->in_view |= goal.field != NULL;
        listed->start[0] = (uint32_t)index;
    }
}

static void cut_range(void *context, size_t begin, size_t end) {
    cutter job = {0};
    for (size_t i = begin; i < end; i++) {
        cut_patch(&job, context, i);
    }
    fill_request_free(&job.request);
    free(job.facts.items);
    free(job.sides.items);
    box_tree_free(&job.tree);
}

static bool list_patches(tile_cutter *state, tiler *tiling, bool everything) {
    state->tiles.count = state->patches.count = state->first_tiles.count = 0;
    bool ok = true;
    for (size_t i = 0; ok && i < tiling->tiles.count; i++) {
        tile *piece = &tiling->tiles.items[i];
        if (!tiling->scene->items[piece->item].sewn) {
            continue;
        }
        const bool is_all = piece->kind == TILE_GRID && piece->depth[0] + piece->depth[1] == 0;
        if (!tiling->goal.maps[piece->item] || (is_all && !piece->in_view && !everything)) {
            piece->kind = TILE_GONE;
        } else {
            ok = array_push(&state->tiles, (uint64_t)piece->item << 32 | i);
        }
    }
    sort_keys(state->tiles.items, state->tiles.count);
    for (size_t i = 0; ok && i < state->tiles.count; i++) {
        const uint64_t *key = &state->tiles.items[i];
        ok = (i > 0 && key[-1] >> 32 == *key >> 32) ||
             (array_push(&state->patches, (uint32_t)(*key >> 32)) &&
              array_push(&state->first_tiles, i));
    }
    while (ok && state->listed.count < state->patches.count) {
        ok = array_push(&state->listed, (filled_patch){0});
    }
    return ok && array_push(&state->first_tiles, state->tiles.count);
}

sewn_outcome cut_tiles(tile_cutter *state, tiler *tiling, bz_spacing spacing, bool everything) {
    if (!list_patches(state, tiling, everything)) {
        return (sewn_outcome){.status = BZ_ERROR_MEMORY};
    }
    const size_t count = state->patches.count;
    sewn_outcome all = rims_divide(&state->rims, &tiling->goal, state->patches.items, count);
    if (all.status) {
        return all;
    }
    parallel_for(count, count / 32 + 1, count < SERIAL_PATCHES ? 1 : 0, cut_range,
                 &(cutting){state, tiling, spacing, everything});
    for (size_t i = 0; i < count; i++) {
        outcome_include(&all, state->listed.items[i].outcome);
    }
    size_t kept = 0;
    for (size_t i = 0; i < tiling->tiles.count; i++) {
        tiling->tiles.items[kept] = tiling->tiles.items[i];
        kept += tiling->tiles.items[i].kind != TILE_GONE;
    }
    tiling->tiles.count = kept;
    return all;
}

void tile_cutter_free(tile_cutter *state) {
    rims_free(&state->rims);
    for (size_t i = 0; i < state->listed.count; i++) {
        filled_patch_free(&state->listed.items[i]);
    }
    free(state->tiles.items);
    free(state->patches.items);
    free(state->first_tiles.items);
    free(state->listed.items);
}
