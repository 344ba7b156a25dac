// Clipping a face's loops to one patch.
//
// The pieces of the loops that lie in the patch start and end on its perimeter, or close up. What
// they lack of being closed is made up from the perimeter itself, so the result is closed whatever
// the loops are like. Neighbours cut the same curves by the same lines, and so agree.
#include "model/region.h"

#include <stdlib.h>

// Pieces that turn by less than this, in radians, are one border.
#define SMOOTH_TURN 0.035

typedef struct piece {
    size_t curve; // of the outline
    bool from_start, to_end;
    double places[2]; // of its ends on the perimeter, or −1
    uint32_t nodes[2];
    bool carries_on; // the border of the piece before it
} piece;

// A place on the perimeter counts sides, in the order of bz_side, which is anticlockwise.
typedef struct stop {
    double place;
    size_t end; // twice a piece's number, plus which end; BZ_NONE for a corner
    int change; // in how many times the perimeter is needed from here on
    uint32_t node;
} stop;

typedef struct clipper {
    const outline *shape;
    bz_vec3 start, size, slack; // of the rectangle; the last is in the patch's parameters
    ARRAY(size_t) near;
    curve_list curves; // one for each piece
    ARRAY(piece) pieces;
    ARRAY(stop) stops;
    uint32_t node_count;
    bool failed;
} clipper;

static bz_vec3 perimeter_point(double place) {
    const int side = (int)place % 4;
    return border_at(&region_square.borders[side], place - floor(place), NULL);
}

// Of the nearest side; −1 if that is beyond `reach` times the slack.
static double perimeter_place(const clipper *job, bz_vec3 point, double reach) {
    const double away[] = {point.x / job->slack.x, point.y / job->slack.y,
                           (1 - point.x) / job->slack.x, (1 - point.y) / job->slack.y};
    const double along[] = {1 - point.y, point.x, point.y, 1 - point.x};
    int side = 0;
    for (int i = 1; i < 4; i++) {
        side = away[i] < away[side] ? i : side;
    }
    return away[side] > reach          ? -1
           : away[(side + 1) % 4] <= 2 ? (side + 1) % 4
           : away[(side + 3) % 4] <= 2 ? side
                                       : side + along[side];
}

static bool note_near(void *context, size_t curve) {
    clipper *job = context;
    return array_push(&job->near, curve);
}

static int rising_sizes(const void *left, const void *right) {
    return ORDER(*(const size_t *)left, *(const size_t *)right);
}

static int rising_doubles(const void *left, const void *right) {
    return ORDER(*(const double *)left, *(const double *)right);
}

static bool is_outside(const clipper *job, bz_curve curve) {
    for (int k = 0; k < 3; k++) {
        const bz_vec3 p = plane_curve_at(curve, 0.2 + 0.3 * k, NULL);
        if (fabs(p.x - 0.5) > 0.5 + job->slack.x || fabs(p.y - 0.5) > 0.5 + job->slack.y) {
            return true;
        }
    }
    return false;
}

// A piece that lies along a side is left to the perimeter, unless it has an edge to tell of and
// this patch is on its left. It is then put exactly on the side.
static bool settle_along_sides(const clipper *job, bz_curve curve, bz_vec4 *points, size_t edge) {
    const bz_box box = plane_curve_box(curve);
    for (int side = 0; side < 4; side++) {
        const int axis = side % 2;
        const double line = side >= 2;
        if (greater(v3_component(box.max, axis) - line, line - v3_component(box.min, axis)) >
            2 * v3_component(job->slack, axis)) {
            continue;
        }
        for (int i = 0; i <= curve.degree; i++) {
            *(axis ? &points[i].y : &points[i].x) = line * points[i].w;
        }
        const bz_curve way = region_square.borders[side].arcs->curve;
        return edge && v3_dot(v3_sub(curve_finish(curve), curve_start(curve)),
                              v3_sub(curve_finish(way), curve_start(way))) > 0;
    }
    return true;
}

static void clip_curve(clipper *job, size_t index) {
    const bz_trim *trim = &job->shape->trims[index];
    const bool mirrored = job->size.x * job->size.y < 0;
    bz_vec4 local[BZ_MAX_CURVE_POINTS];
    const bz_curve curve = {trim->curve.degree, local};
    for (int i = 0; i <= curve.degree; i++) {
        const bz_vec4 p = trim->curve.points[mirrored ? curve.degree - i : i];
        local[i] = (bz_vec4){(p.x - job->start.x * p.w) / job->size.x,
                             (p.y - job->start.y * p.w) / job->size.y, 0, p.w};
    }
    double cuts[4 * BZ_MAX_DEGREE + 2] = {0, 1};
    size_t count = 2;
    for (int side = 0; side < 4; side++) {
        count += (size_t)plane_curve_crossings(curve, side % 2, side >= 2,
                                               v3_component(job->slack, side % 2), cuts + count);
    }
    qsort(cuts, count, sizeof *cuts, rising_doubles);
    for (size_t i = 0; i + 1 < count; i++) {
        if (cuts[i] == cuts[i + 1]) {
            continue;
        }
        bz_vec4 points[BZ_MAX_CURVE_POINTS];
        const bz_curve part = plane_curve_part(curve, cuts[i], cuts[i + 1], points);
        if (!is_outside(job, part) && settle_along_sides(job, part, points, trim->edge)) {
            job->failed |= !curve_list_add(&job->curves, part, trim->edge,
                                           job->shape->list.curves.items[index].loop) ||
                           !array_push(&job->pieces, (piece){index, cuts[i] == 0, cuts[i + 1] == 1,
                                                             .places = {-1, -1}});
        }
    }
}

static void clip_loops(clipper *job) {
    const bz_vec3 far = v3_add(job->start, job->size);
    const bz_box box = box_include((bz_box){job->start, job->start}, far);
    const bz_vec3 margin = v3_scale(job->shape->slack, 2);
    job->failed = !box_tree_search(&job->shape->tree,
                                   (bz_box){v3_sub(box.min, margin), v3_add(box.max, margin)},
                                   note_near, job);
    const size_t count = job->near.count;
    if (count > 0) {
        qsort(job->near.items, count, sizeof(size_t), rising_sizes);
    }
    for (size_t i = 0; i < count && !job->failed; i++) {
        clip_curve(job, job->near.items[job->size.x * job->size.y < 0 ? count - 1 - i : i]);
    }
}

static bool follows(const clipper *job, const piece *before, const piece *after) {
    const bool mirrored = job->size.x * job->size.y < 0;
    return before->to_end && after->from_start &&
           outline_next_curve(job->shape, (mirrored ? after : before)->curve) ==
               (mirrored ? before : after)->curve;
}

static bz_vec3 heading(bz_curve curve, double t) {
    bz_vec3 velocity;
    plane_curve_at(curve, t, &velocity);
    return velocity;
}

// Joins each piece to the next of its loop, or else ends both on the perimeter.
static void link_pieces(clipper *job) {
    for (size_t first = 0, end; first < job->pieces.count; first = end) {
        end = curve_list_loop_end(&job->curves, first);
        for (size_t i = first; i < end; i++) {
            const size_t next = i + 1 < end ? i + 1 : first;
            piece *before = &job->pieces.items[i];
            piece *after = &job->pieces.items[next];
            const bz_curve curves[] = {curve_list_at(&job->curves, i),
                                       curve_list_at(&job->curves, next)};
            const bool joined = follows(job, before, after);
            after->places[0] = perimeter_place(job, curve_start(curves[1]), joined ? 2 : INFINITY);
            before->places[1] =
                joined ? after->places[0] : perimeter_place(job, curve_finish(curves[0]), INFINITY);
            if (after->places[0] < 0) {
                const size_t edge = job->curves.curves.items[i].edge;
                after->carries_on =
                    next > i && edge == job->curves.curves.items[next].edge &&
                    v3_angle(heading(curves[0], 1 - 1e-6), heading(curves[1], 1e-6)) <
                        (edge ? 10 : 1) * SMOOTH_TURN;
                before->nodes[1] = after->nodes[0] = after->carries_on ? 0 : job->node_count++;
            }
        }
    }
}

static int compare_stops(const void *left, const void *right) {
    const stop *a = left;
    const stop *b = right;
    return a->place != b->place ? ORDER(a->place, b->place) : ORDER(b->end, a->end);
}

// Leaves one stop for each node on the perimeter, and moves the pieces' ends onto those.
static void find_stops(clipper *job) {
    for (int side = 0; side < 4; side++) {
        job->failed |= !array_push(&job->stops,
                                   (stop){side, BZ_NONE, 0, region_square.borders[side].nodes[0]});
    }
    for (size_t end = 0; end < 2 * job->pieces.count; end++) {
        const double place = job->pieces.items[end / 2].places[end % 2];
        job->failed |=
            place >= 0 && !array_push(&job->stops, (stop){place, end, end % 2 ? 1 : -1, 0});
    }
    if (job->failed) {
        return;
    }
    stop *stops = job->stops.items;
    qsort(stops, job->stops.count, sizeof *stops, compare_stops);
    size_t last = 0;
    for (size_t i = 1; i < job->stops.count; i++) {
        const stop here = stops[i];
        if (here.end == BZ_NONE ||
            here.place - stops[last].place > v3_component(job->slack, 1 - (int)here.place % 2)) {
            stops[++last] = here;
            stops[last].node = here.end == BZ_NONE ? here.node : job->node_count++;
        } else {
            stops[last].change += here.change;
        }
        if (here.end != BZ_NONE) {
            job->pieces.items[here.end / 2].nodes[here.end % 2] = stops[last].node;
            curve_list_set_end(&job->curves, here.end / 2, (int)(here.end % 2),
                               perimeter_point(stops[last].place));
        }
    }
    job->stops.count = last + 1;
}

// Of the pieces and the perimeter about a point, if the perimeter starts out unneeded.
static int winding_about(const clipper *job, bz_vec3 point) {
    int turns = 0;
    for (size_t i = 0; i < job->pieces.count; i++) {
        const bz_curve curve = curve_list_at(&job->curves, i);
        turns += plane_curve_winding(curve, curve_start(curve), curve_finish(curve), point);
    }
    for (size_t i = 0; i < job->stops.count; i++) {
        const stop *each = &job->stops.items[i];
        turns += each->place < BZ_SIDE_U1 + point.y ? each->change : 0;
    }
    return turns;
}

// How many times the perimeter is needed before its first stop. The changes leave a choice of whole
// turns, which a few points settle, as one of them may be on a border.
static int first_cover(const clipper *job, bool *is_mostly_kept) {
    double turns[5];
    const int count = job->pieces.count ? 5 : 1;
    int kept = 0;
    for (int k = 0; k < count; k++) {
        const bz_vec3 at = {0.2137 + 0.1409 * ((2 * k + 2) % 5), 0.2231 + 0.1373 * ((k + 2) % 5),
                            0};
        const int wanted =
            outline_winding(job->shape, (bz_vec3){job->start.x + job->size.x * at.x,
                                                  job->start.y + job->size.y * at.y, 0});
        turns[k] = wanted - winding_about(job, at);
        kept += wanted > 0;
    }
    qsort(turns, (size_t)count, sizeof *turns, rising_doubles);
    *is_mostly_kept = 2 * kept > count;
    return (int)turns[count / 2];
}

// Appends the stretches of the perimeter as pieces, each of which has its side in place of a curve.
static void add_perimeter(clipper *job, int cover) {
    for (size_t i = 0; i < job->stops.count; i++) {
        const stop ends[] = {job->stops.items[i], job->stops.items[(i + 1) % job->stops.count]};
        cover += ends[0].change;
        const bool back = cover < 0;
        const bz_vec4 line[] = {v4_weighted(perimeter_point(ends[back].place), 1),
                                v4_weighted(perimeter_point(ends[!back].place), 1)};
        for (int k = 0; k < abs(cover); k++) {
            job->failed |=
                !curve_list_add(&job->curves, (bz_curve){1, line}, 0, BZ_NONE) ||
                !array_push(&job->pieces, (piece){back ? BZ_NONE : (size_t)ends[0].place,
                                                  .nodes = {ends[back].node, ends[!back].node}});
        }
    }
}

static double polygon_length(bz_curve curve) {
    double length = 1e-12;
    for (int i = 0; i < curve.degree; i++) {
        length += v3_distance(v4_project(curve.points[i]), v4_project(curve.points[i + 1]));
    }
    return length;
}

static bool lies_on_perimeter(bz_curve curve) {
    const bz_box box = plane_curve_box(curve);
    return box.max.x == 0 || box.max.y == 0 || box.min.x == 1 || box.min.y == 1;
}

static bool place_ends(region *kept) {
    patch_uv *nodes = calloc(kept->node_count, sizeof *nodes);
    for (size_t i = 0; nodes && i < kept->border_count; i++) {
        const uint32_t node = kept->borders[i].nodes[0];
        const bz_vec3 start = curve_start(kept->borders[i].arcs->curve);
        nodes[node] = node < 4 ? (patch_uv){node >> 1, node & 1}
                               : (patch_uv){clamped(start.x, 0, 1), clamped(start.y, 0, 1)};
    }
    for (size_t i = 0; nodes && i < 2 * kept->border_count; i++) {
        kept->borders[i / 2].ends[i % 2] = nodes[kept->borders[i / 2].nodes[i % 2]];
    }
    const bool placed = nodes != NULL;
    free(nodes);
    return placed;
}

// The region takes over the clipper's points.
static region *assemble(clipper *job, size_t trim_count, bool is_mostly_kept) {
    const size_t count = job->pieces.count;
    region *kept = malloc(sizeof *kept);
    if (!kept) {
        return NULL;
    }
    *kept = (region){1,
                     calloc(count + 1, sizeof(border)),
                     0,
                     job->node_count,
                     is_mostly_kept,
                     calloc(count + 1, sizeof(arc)),
                     NULL};
    if (!kept->borders || !kept->arcs) {
        region_release(kept);
        return NULL;
    }
    for (size_t first = 0, end = 0; first < count; first = end) {
        double length = 0;
        do {
            const bz_curve curve = curve_list_at(&job->curves, end);
            kept->is_whole &= lies_on_perimeter(curve);
            kept->arcs[end++] = (arc){curve, length += polygon_length(curve)};
        } while (end < count && job->pieces.items[end].carries_on);
        for (size_t i = first; i < end; i++) {
            kept->arcs[i].end /= length;
        }
        const piece *start = &job->pieces.items[first];
        kept->borders[kept->border_count++] =
            (border){kept->arcs + first,
                     (uint32_t)(end - first),
                     {start->nodes[0], job->pieces.items[end - 1].nodes[1]},
                     first < trim_count || start->curve == BZ_NONE ? NO_SIDE : (int)start->curve,
                     .edge = job->curves.curves.items[first].edge};
    }
    if (!place_ends(kept)) {
        region_release(kept);
        return NULL;
    }
    kept->points = job->curves.points.items;
    job->curves.points.items = NULL;
    return kept;
}

bool region_create(const outline *shape, bz_origin origin, region **out) {
    *out = NULL;
    const bz_vec3 size = {origin.u1 - origin.u0, origin.v1 - origin.v0, 0};
    if (shape->loop_count == 0 || !isnormal(size.x * size.y)) {
        return true;
    }
    clipper job = {shape,
                   {origin.u0, origin.v0, 0},
                   size,
                   {clamped(shape->slack.x / fabs(size.x), 1e-14, 0.1),
                    clamped(shape->slack.y / fabs(size.y), 1e-14, 0.1), 0},
                   .node_count = 4};
    clip_loops(&job);
    const size_t trim_count = job.pieces.count;
    if (!job.failed) {
        link_pieces(&job);
        find_stops(&job);
    }
    bool is_mostly_kept = false;
    const int cover = job.failed ? 0 : first_cover(&job, &is_mostly_kept);
    if (!job.failed && (trim_count > 0 || cover != 1)) {
        add_perimeter(&job, cover);
        *out = job.failed ? NULL : assemble(&job, trim_count, is_mostly_kept);
        job.failed = !*out;
    }
    free(job.near.items);
    curve_list_free(&job.curves);
    free(job.pieces.items);
    free(job.stops.items);
    return !job.failed;
}
