#include "plan/tiler.h"

#include "bezier/net.h"

#include <stdlib.h>
#include <string.h>

// A tile with more cells than this is halved: the bound is tighter on smaller tiles, and more of
// them can be culled.
#define SPLIT_CELLS 80

static bool touches_border(const tile *piece) {
    return tile_side_on_border(piece, 0) || tile_side_on_border(piece, 1) ||
           tile_side_on_border(piece, 2) || tile_side_on_border(piece, 3);
}

static allowance allow_tile(const tiler *state, const tile *piece, const extent *seen) {
    const scene_item *item = &state->scene->items[piece->item];
    const bool welded = item->weld > 0 && (item->sewn || touches_border(piece));
    return allow(state->view, state->error, item->rounding[state->matrix_form],
                 welded ? item->weld : 0, seen);
}

// Every bound is taken at the nearest depth, which says little about something deep. To a stand-in
// even a point may be deep, so halving would never end.
static bool is_deep_and_lossy(const tiler *state, const extent *seen, const allowance *share) {
    return !frustum_is_stand_in(state->view) && frustum_w(state->view, seen->back) > 2 * share->w &&
           share->rounding + share->weld > 0.25 * state->error;
}

static void push(tiler *state, tile piece) {
    state->triangles += 2 * (size_t)piece.cells[0] * piece.cells[1];
    state->out_of_memory |= !array_push(&state->tiles, piece);
}

static void push_outside(tiler *state, tile piece) {
    piece.in_view = false;
    piece.cells[0] = piece.cells[1] = 1;
    push(state, piece);
}

static void push_in_view(tiler *state, tile piece, const double cells[2], const extent *seen,
                         const allowance *share) {
    const double excess = greater(greater(cells[0], cells[1]) / MAX_CELLS, 1);
    const double lost = share->rounding + share->weld;
    if (lost > 0.8 * state->error || excess > 1) {
        const double bound = lost + excess * excess * share->pixels;
        if (bound > state->promised) {
            state->promised = bound;
            state->limit = share->weld > share->rounding ? BZ_LIMIT_WELD : BZ_LIMIT_PRECISION;
        }
    }
    piece.in_view = true;
    piece.cells[0] = (uint8_t)lesser(cells[0], MAX_CELLS);
    piece.cells[1] = (uint8_t)lesser(cells[1], MAX_CELLS);
    piece.z = (float)(0.5 * (seen->front + seen->back));
    push(state, piece);
}

static void choose_grid(const tiler *state, const tile *piece, const grid_bound *bound,
                        double tolerance, double cells[2]) {
    if (piece->item < state->scene->patch_count) {
        bound_grid(bound, tolerance, 2, cells);
        return;
    }
    // A line shows its corners more than a surface does, and its segments are cheap, so it gets
    // twice as many as the error asks for.
    cells[0] = greater(ceil(2 * sqrt(bound_chord_deviation(bound, 0, 1) / tolerance)), 1);
    cells[1] = 1;
}

// The surface may bend less along a side than elsewhere in the tile. A side that asks for no more
// than it needs does not force a finer grid on the neighbour.
static void spare_sides(const tiler *state, tile *piece, const grid_bound *bound, double tolerance,
                        const double cells[2]) {
    for (int side = 0; side < 4; side++) {
        const int along = side_direction(side);
        const grid_bound strip = bound_near_side(bound, state->workspace, side, 1 / cells[!along]);
        piece->spare[side] =
            (uint8_t)(cells[along] - bound_fewest(&strip, tolerance, cells, along, 1));
    }
}

// A deviation e at pixel p moves it by (e.xy − p·e.z / focal) / w. Shearing the net takes out the
// middle of p's range, and the norm allows for the rest.
static grid_bound bound_on_screen(tiler *state, bz_patch net, bool rational, const extent *seen,
                                  bz_vec4 *scratch) {
    if (frustum_is_stand_in(state->view)) {
        return bound_measure(net, rational, NORM_EUCLIDEAN, state->workspace);
    }
    const double half_inverse = 0.5 * state->view->inverse_focal;
    const double shear_x = (seen->low[0] + seen->high[0]) * half_inverse;
    const double shear_y = (seen->low[1] + seen->high[1]) * half_inverse;
    for (int i = 0; i < net_size(net); i++) {
        const bz_vec4 p = net.points[i];
        scratch[i] = (bz_vec4){p.x - shear_x * p.z, p.y - shear_y * p.z, p.z, p.w};
    }
    const deviation_norm norm = {(seen->high[0] - seen->low[0]) * half_inverse,
                                 (seen->high[1] - seen->low[1]) * half_inverse, DEPTH_WEIGHT};
    return bound_measure((bz_patch){net.degree_u, net.degree_v, scratch}, rational, norm,
                         state->workspace);
}

// Between its corners, in view space.
static double longer_length(bz_patch net, int *direction) {
    const bz_vec3 corner = v4_project(net.points[0]);
    const bz_vec3 along_v = v4_project(net.points[net.degree_v]);
    const bz_vec3 along_u = v4_project(net.points[net.degree_u * (net.degree_v + 1)]);
    const bz_vec3 opposite = v4_project(net.points[net_size(net) - 1]);
    const double lengths[] = {0.5 * (v3_distance(corner, along_u) + v3_distance(along_v, opposite)),
                              0.5 *
                                  (v3_distance(corner, along_v) + v3_distance(along_u, opposite))};
    *direction = lengths[1] > lengths[0];
    return lengths[*direction];
}

static bool out_of_view(const tiler *state, uint32_t item, bz_patch net) {
    return frustum_excludes(state->view, net, scene_item_margin(&state->scene->items[item]));
}

static void refine(tiler *state, tile piece, bz_patch net, bz_vec4 *spare);

// `spare` is the stack of nets: it has room for two more at every remaining depth.
static void refine_halves(tiler *state, tile whole, bz_patch net, bz_vec4 *spare, int direction) {
    const int size = net_size(net);
    (direction ? net_split_v : net_split_u)(net, 0.5, spare, spare + size);
    for (int which = 0; which < 2; which++) {
        const bz_patch part = {net.degree_u, net.degree_v, spare + which * size};
        if (out_of_view(state, whole.item, part)) {
            push_outside(state, tile_half(whole, direction, which));
        } else {
            refine(state, tile_half(whole, direction, which), part, spare + 2 * size);
        }
    }
}

static void refine(tiler *state, tile piece, bz_patch net, bz_vec4 *spare) {
    if (tiler_stopped(state)) {
        return;
    }
    const scene_item *item = &state->scene->items[piece.item];
    extent seen;
    allowance share;
    double cells[2] = {2 * MAX_CELLS, net.degree_v ? 2 * MAX_CELLS : 1};
    int direction = net.degree_v && piece.depth[1] < piece.depth[0];
    bool split = true;
    if (net_extent(state->view, net, &seen)) {
        share = allow_tile(state, &piece, &seen);
        if (frustum_is_stand_in(state->view)) { // whose bound is not sheared, but Euclidean
            share.tolerance = allowance_distance(state->view, &share) * state->view->stretch;
        }
        const grid_bound bound = bound_on_screen(state, net, item->rational, &seen, spare);
        choose_grid(state, &piece, &bound, share.tolerance, cells);
        const bool dense = cells[0] * cells[1] > SPLIT_CELLS || greater(cells[0], cells[1]) > 32;
        // Most of a tile that is far larger than the view can be culled, unless it is cut into
        // slivers.
        const double *half = state->view->half;
        const bool vast = longer_length(net, &direction) > 4 * share.w * (half[0] + half[1]) &&
                          cells[0] * cells[1] > QUICK_CELLS &&
                          piece.depth[direction] < MAX_TILE_DEPTH;
        split = dense || vast || is_deep_and_lossy(state, &seen, &share);
        direction = dense && !vast ? cells[1] > cells[0] : direction;
        if (!split && net.degree_v && state->usual_pattern) {
            spare_sides(state, &piece, &bound, share.tolerance, cells);
        }
    } else {
        seen = box_extent(state->view, &item->box);
        share = allow_tile(state, &piece, &seen);
    }
    if (split && piece.depth[direction] < MAX_TILE_DEPTH) {
        refine_halves(state, piece, net, spare, direction);
    } else {
        push_in_view(state, piece, cells, &seen, &share);
    }
}

bz_patch view_net(const scene *of, const frustum *view, uint32_t item, bz_vec4 *out) {
    const bz_patch net = scene_local_net(of, item, out);
    frustum_transform(view, out, net_size(net));
    return net;
}

// Loads an item's net at the bottom of the stack.
static bz_patch load(tiler *state, uint32_t item) {
    return view_net(state->scene, state->view, item, state->nets.items);
}

// Settles a patch that is small on the screen from its stored bound alone.
static bool add_quickly(tiler *state, tile whole) {
    const scene_item *item = &state->scene->items[whole.item];
    const extent seen = box_extent(state->view, &item->box);
    const allowance share = allow_tile(state, &whole, &seen);
    if (!item->has_bound || share.rounding + share.weld > 0.25 * state->error) {
        return false;
    }
    double cells[2];
    choose_grid(state, &whole, &item->bound, allowance_distance(state->view, &share), cells);
    if (cells[0] * cells[1] > QUICK_CELLS) {
        return false;
    }
    push_in_view(state, whole, cells, &seen, &share);
    return true;
}

static bool admit(tiler *state, uint32_t item, bool inside) {
    const bool in_view = inside || !out_of_view(state, item, load(state, item));
    state->patches += in_view && item < state->scene->patch_count;
    return in_view;
}

static double tolerance_on_screen(const void *context, size_t patch, const bz_vec3 *points,
                                  int count, double margin) {
    const tiler *state = context;
    extent seen;
    if (!hull_extent(state->view, state->scene, patch, points, count, margin, &seen)) {
        return INFINITY;
    }
    const allowance share = allow_tile(state, &(tile){.item = (uint32_t)patch}, &seen);
    return allowance_distance(state->view, &share) * state->scene->unit;
}

typedef struct sewn_item {
    tiler *state;
    tile whole;
} sewn_item;

// A flat block is not halved, so it may pass close by the eye and be seen only from afar. Its parts
// that are in view tell what rounding and gaps can cost. Corner 2·u + v is that of (u,v).
static allowance allow_block(const tiler *state, const tile *piece, const bz_vec3 corners[4],
                             double margin, int halvings) {
    extent seen;
    if (!hull_extent(state->view, state->scene, piece->item, corners, 4, margin, &seen)) {
        return (allowance){0};
    }
    const allowance share = allow_tile(state, piece, &seen);
    const int along =
        v3_distance(corners[0], corners[1]) > v3_distance(corners[0], corners[2]) ? 1 : 2;
    if (!is_deep_and_lossy(state, &seen, &share) || halvings == MAX_TILE_DEPTH ||
        v3_distance(corners[0], corners[along]) < margin) {
        return share;
    }
    allowance halves[2];
    for (int half = 0; half < 2; half++) {
        bz_vec3 part[4];
        for (int k = 0; k < 4; k++) {
            part[k] = v3_scale(v3_add(corners[k], corners[half ? k | along : k & ~along]), 0.5);
        }
        halves[half] = allow_block(state, piece, part, margin, halvings + 1);
    }
    return halves[halves[1].rounding + halves[1].weld > halves[0].rounding + halves[0].weld];
}

static bool add_block(void *context, const block *found, const bz_vec3 corners[4], double margin) {
    const sewn_item *of = context;
    tiler *state = of->state;
    const int level = state->goal.level;
    tile piece = of->whole;
    for (int i = 0; i < 2; i++) {
        piece.start[i] =
            (uint32_t)(level ? lround((double)found->start[i] * level / TICKS) : found->start[i]);
        piece.depth[i] = (uint8_t)(level ? 0 : TICK_BITS - ilogb(found->size[i]));
        piece.cells[i] = (uint8_t)found->cells[i];
    }
    extent seen;
    if (level) {
        piece.kind = TILE_RUN;
        push(state, piece);
    } else if (found->matters &&
               hull_extent(state->view, state->scene, piece.item, corners, 4, margin, &seen)) {
        const allowance share = allow_block(state, &piece, corners, margin, 0);
        push_in_view(state, piece, (const double[]){found->cells[0], found->cells[1]}, &seen,
                     &share);
    } else {
        push_outside(state, piece);
    }
    return !tiler_stopped(state);
}

// Listed triangles meet these tiles' sides, so both go by the same bounds.
static void add_sewn(tiler *state, tile whole) {
    if (state->goal.maps[whole.item]) {
        blocks_visit(&state->goal, whole.item, add_block, &(sewn_item){state, whole});
    }
}

void tiler_add_adaptive(tiler *state, uint32_t item, bool inside) {
    const tile whole = {.item = item};
    if (!admit(state, item, inside)) {
        return;
    }
    if (state->scene->items[item].sewn) {
        add_sewn(state, whole);
    } else if (!add_quickly(state, whole)) {
        const bz_patch net = load(state, item);
        refine(state, whole, net, state->nets.items + net_size(net));
    }
}

void tiler_add_whole(tiler *state, uint32_t item, bool inside) {
    if (admit(state, item, inside)) {
        const bz_vec3 middle = float_box_center(&state->scene->items[item].box);
        const float z = (float)row_apply(state->view->rows[2], v4_weighted(middle, 1));
        (state->scene->items[item].sewn ? add_sewn : push)(
            state, (tile){.item = item, .in_view = true, .z = z});
    }
}

void tiler_add_outside(tiler *state, uint32_t item) {
    push_outside(state, (tile){.item = item});
}

void tiler_split(tiler *state, tile whole, int direction) {
    if (!whole.in_view || state->scene->items[whole.item].sewn) {
        whole.cells[direction] = (uint8_t)((whole.cells[direction] + 1) / 2);
        push(state, tile_half(whole, direction, 0));
        push(state, tile_half(whole, direction, 1));
        return;
    }
    memset(whole.spare, 0, sizeof whole.spare);
    const bz_patch net = load(state, whole.item);
    double range[2][2];
    for (int i = 0; i < 2; i++) {
        range[i][0] = (double)whole.start[i] / TICKS;
        range[i][1] = (double)(whole.start[i] + tile_size(&whole, i)) / TICKS;
    }
    net_restrict(net, range[0][0], range[0][1], range[1][0], range[1][1], state->nets.items);
    refine_halves(state, whole, net, state->nets.items + net_size(net), direction);
}

bool tiler_begin(tiler *state, int level) {
    const double *half = state->view->half;
    state->goal = (sewn_goal){state->scene->model,
                              state->scene->topology,
                              state->scene->maps,
                              level ? NULL : tolerance_on_screen,
                              state,
                              .longest_block = level ? 0 : 4 * (half[0] + half[1]) / state->error,
                              .level = level,
                              .point_limit = (size_t)lesser((double)state->budget, TICKS)};
    state->tiles.count = 0;
    state->triangles = state->patches = 0;
    state->promised = state->error;
    state->limit = BZ_LIMIT_NONE;
    if (!state->workspace) {
        state->workspace = malloc(sizeof *state->workspace);
    }
    const size_t stack = (size_t)state->scene->largest_net * (4 * MAX_TILE_DEPTH + 2);
    state->out_of_memory = !state->workspace || !array_reserve(&state->nets, stack);
    return !state->out_of_memory;
}

void tiler_free(tiler *state) {
    free(state->tiles.items);
    free(state->nets.items);
    free(state->workspace);
}
