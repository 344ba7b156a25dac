// Mending a face's loops. The work is done at a scale, a power of two in u and another in v, at
// which they are about 1 across; so loops that need nothing keep every bit.
#include "model/outline.h"

#include "base/error.h"
#include "bezier/net.h"
#include "model/uncross.h"

#include <stdlib.h>

// A wider gap is bridged by a line, so that the curves stay where a neighbour expects them.
#define WIDEST_SNAP (10 * OUTLINE_SLACK)

// The share of a loop's area that may go when its self-crossings are cut off.
#define MOST_AREA_LOST 0.02

// A curve whose weights differ by more crowds its length into little of its parameter.
#define MOST_WEIGHT_RATIO 32

typedef struct mender {
    curve_list all, one;
    bz_vec3 scale;
    bool states_edges;
    const char *fault; // why the last loop could not be mended
} mender;

static bz_status fail(mender *job, const char *cause) {
    job->fault = cause;
    return BZ_ERROR_INPUT;
}

static bz_status memory_status(bool ok) {
    return ok ? BZ_OK : BZ_ERROR_MEMORY;
}

static bool is_sound(bz_curve curve) {
    bool sound = curve.degree >= 1 && curve.degree <= BZ_MAX_DEGREE && curve.points;
    for (int i = 0; sound && i <= curve.degree; i++) {
        const bz_vec4 p = curve.points[i];
        sound = fabs(p.x) + fabs(p.y) + fabs(p.w) < 1e60;
    }
    return sound && net_denominator_sign(net_of_curve(curve)) != 0;
}

static bool is_sound_loop(const bz_loop *loop) {
    bool sound = true;
    for (size_t i = 0; sound && i < loop->trim_count; i++) {
        sound = is_sound(loop->trims[i].curve);
    }
    return sound;
}

// Whether each leg of the control polygon advances along the chord, so that the curve cannot cross
// itself.
static bool advances(bz_curve curve) {
    const bz_vec3 chord = v3_sub(curve_finish(curve), curve_start(curve));
    bool onward = v3_length(chord) > 0;
    for (int i = 0; onward && i < curve.degree; i++) {
        const bz_vec3 leg = v3_sub(v4_project(curve.points[i + 1]), v4_project(curve.points[i]));
        onward = v3_dot(leg, chord) >= -0.1 * v3_length(leg) * v3_length(chord) - 1e-20;
    }
    return onward;
}

static bool is_uneven(bz_curve curve) {
    const weight_range weights = net_weights(net_of_curve(curve));
    return weights.heaviest > MOST_WEIGHT_RATIO * weights.lightest;
}

// The same curve at another speed, with a weight of 1 at both ends.
static bz_curve level_ends(bz_curve curve, bz_vec4 *out) {
    const double ends[] = {log(curve.points[0].w), log(curve.points[curve.degree].w)};
    for (int i = 0; i <= curve.degree; i++) {
        const double power =
            log(curve.points[i].w) - lerp(ends[0], ends[1], (double)i / curve.degree);
        out[i] = v4_weighted(v4_project(curve.points[i]),
                             i % curve.degree ? exp(clamped(power, -100, 100)) : 1);
    }
    return (bz_curve){curve.degree, out};
}

// Halves the curve until its weights are positive and even, and it does not double back.
static bool add_plain(curve_list *to, bz_curve curve, size_t edge, int depth) {
    const bool positive = net_weights(net_of_curve(curve)).lightest > 0;
    if (positive && box_diagonal(plane_curve_box(curve)) <= OUTLINE_SLACK) {
        return true;
    }
    bz_vec4 levelled[BZ_MAX_CURVE_POINTS];
    curve = positive && is_uneven(curve) ? level_ends(curve, levelled) : curve;
    if (!positive ? depth == 40 : is_uneven(curve) ? depth >= 10 : depth >= 3 || advances(curve)) {
        return !positive || curve_list_add(to, curve, edge, 0);
    }
    bz_vec4 halves[2][BZ_MAX_CURVE_POINTS];
    bz_curve_split(curve, 0.5, halves[0], halves[1]);
    return add_plain(to, (bz_curve){curve.degree, halves[0]}, edge, depth + 1) &&
           add_plain(to, (bz_curve){curve.degree, halves[1]}, edge, depth + 1);
}

static bz_curve scaled(bz_curve curve, bz_vec3 scale, bz_vec4 *out) {
    const double sign = curve.points[0].w < 0 ? -1 : 1;
    for (int i = 0; i <= curve.degree; i++) {
        const bz_vec4 p = curve.points[i];
        out[i] = v4_scale((bz_vec4){p.x * scale.x, p.y * scale.y, 0, p.w}, sign);
    }
    return (bz_curve){curve.degree, out};
}

// Of points on the curves, since control points may have no weight.
static bz_box rough_box(const bz_loop *loop) {
    bz_box box = box_empty();
    for (size_t i = 0; i < loop->trim_count; i++) {
        const bz_curve curve = loop->trims[i].curve;
        for (int k = 0; k <= curve.degree; k++) {
            box = box_include(box, plane_curve_at(curve, (double)k / curve.degree, NULL));
        }
    }
    return box;
}

static bz_vec3 choose_scale(const bz_face *face) {
    bz_box box = box_empty();
    for (size_t i = 0; i < face->loop_count; i++) {
        box = is_sound_loop(&face->loops[i]) ? box_union(box, rough_box(&face->loops[i])) : box;
    }
    double scales[2];
    for (int axis = 0; axis < 2; axis++) {
        const double low = v3_component(box.min, axis);
        const double high = v3_component(box.max, axis);
        const double size = greater(high - low, 1e-7 * greater(fabs(low), fabs(high)));
        scales[axis] = size > 1e-100 && size < 1e100 ? ldexp(1, -ilogb(size)) : 1;
    }
    return (bz_vec3){scales[0], scales[1], 0};
}

static bool bridge(mender *job, bz_vec3 to, bz_vec3 widest, bool *too_wide) {
    curve_list *list = &job->one;
    const size_t last = list->curves.count - 1;
    const bz_vec3 from = curve_finish(curve_list_at(list, last));
    const double width = v3_distance(from, to);
    *too_wide |=
        width > WIDEST_SNAP && (fabs(to.x - from.x) > widest.x || fabs(to.y - from.y) > widest.y);
    if (width > WIDEST_SNAP && !list->curves.items[last].edge) {
        const bz_vec4 line[] = {v4_weighted(from, 1), v4_weighted(to, 1)};
        return curve_list_add(list, (bz_curve){1, line}, 0, 0);
    }
    if (width > 1e-15) {
        curve_list_set_end(list, last, 1, to);
    }
    return true;
}

// A piece runs backwards if its far end is much the nearer to where the loop has got to. The first
// piece is judged by the second.
static bool runs_backwards(const mender *job, const bz_loop *loop, size_t index, bz_curve curve) {
    const bz_vec3 ends[] = {curve_start(curve), curve_finish(curve)};
    if (job->one.curves.count > 0) {
        const bz_vec3 at = curve_finish(curve_list_at(&job->one, job->one.curves.count - 1));
        return v3_distance(at, ends[0]) > 4 * v3_distance(at, ends[1]) + WIDEST_SNAP;
    }
    bz_vec4 points[BZ_MAX_CURVE_POINTS];
    const bz_curve next =
        scaled(loop->trims[(index + 1) % loop->trim_count].curve, job->scale, points);
    double gaps[2];
    for (int end = 0; end < 2; end++) {
        gaps[end] = lesser(v3_distance(ends[end], curve_start(next)),
                           v3_distance(ends[end], curve_finish(next)));
    }
    return gaps[1] > 4 * gaps[0] + BZ_MAX_LOOP_GAP * v3_distance(ends[0], ends[1]);
}

static bz_status close_loop(mender *job, const bz_loop *loop) {
    const bz_box box = rough_box(loop);
    const bz_vec3 widest = {BZ_MAX_LOOP_GAP * job->scale.x * (box.max.x - box.min.x),
                            BZ_MAX_LOOP_GAP * job->scale.y * (box.max.y - box.min.y), 0};
    bool too_wide = false;
    bool ok = true;
    for (size_t i = 0; ok && i < loop->trim_count; i++) {
        bz_vec4 points[BZ_MAX_CURVE_POINTS];
        const bz_curve curve = scaled(loop->trims[i].curve, job->scale, points);
        if (!job->states_edges && runs_backwards(job, loop, i, curve)) {
            bz_curve_reverse(curve, points);
        }
        ok = (job->one.curves.count == 0 || bridge(job, curve_start(curve), widest, &too_wide)) &&
             add_plain(&job->one, curve, loop->trims[i].edge, 0);
    }
    ok = ok && (job->one.curves.count == 0 ||
                bridge(job, curve_start(curve_list_at(&job->one, 0)), widest, &too_wide));
    return ok && too_wide ? fail(job, "has a gap that is too wide to close") : memory_status(ok);
}

static double total_area(const curve_list *list) {
    double area = 0;
    for (size_t first = 0, end; first < list->curves.count; first = end) {
        end = curve_list_loop_end(list, first);
        area += curve_list_area(list, first, end);
    }
    return area;
}

// Leaves the loop in `one`, anticlockwise. A loop that pinches itself may have become several.
static bz_status mend_loop(mender *job, const bz_loop *loop, bool *was_clockwise) {
    job->one.curves.count = job->one.points.count = 0;
    bz_status status = is_sound_loop(loop)
                           ? close_loop(job, loop)
                           : fail(job, "has a curve that is not finite, passes through a weight of "
                                       "zero, or is of a degree outside 1 to 32");
    if (status != BZ_OK) {
        return status;
    }
    const double area = total_area(&job->one);
    *was_clockwise = area < 0;
    if (*was_clockwise) {
        curve_list_reverse(&job->one, 0, job->one.curves.count);
    }
    if (job->states_edges) {
        return BZ_OK;
    }
    const double size = box_diagonal(curve_list_box(&job->one, 0, job->one.curves.count));
    status = uncross_loops(&job->one, false);
    const double left = total_area(&job->one);
    return status != BZ_OK                                   ? status
           : !(left > OUTLINE_SLACK * size)                  ? fail(job, "encloses nothing")
           : fabs(fabs(area) - left) > MOST_AREA_LOST * left ? fail(job, "crosses itself")
                                                             : BZ_OK;
}

typedef ARRAY(bz_loop_kind) kind_list;

static bool take_loop(mender *job, bz_loop_kind kind, kind_list *kinds) {
    bool ok = true;
    for (size_t first = 0, end; ok && first < job->one.curves.count; first = end) {
        end = curve_list_loop_end(&job->one, first);
        const size_t start = job->all.curves.count;
        for (size_t i = first; ok && i < end; i++) {
            ok = curve_list_add(&job->all, curve_list_at(&job->one, i),
                                job->one.curves.items[i].edge, kinds->count);
        }
        // What a pinched loop leaves out of its own inside has the opposite sense.
        const bool inverted =
            end - first < job->one.curves.count && curve_list_area(&job->one, first, end) < 0;
        if (ok && inverted) {
            curve_list_reverse(&job->all, start, job->all.curves.count);
        }
        ok = ok && array_push(kinds, inverted && kind != BZ_LOOP_NESTED
                                         ? (kind == BZ_LOOP_HOLE ? BZ_LOOP_OUTER : BZ_LOOP_HOLE)
                                         : kind);
    }
    return ok;
}

static bz_status turn_holes(curve_list *all, const kind_list *kinds) {
    bool *is_hole = calloc(kinds->count + 1, sizeof *is_hole);
    bool any_nested = false;
    for (size_t i = 0; i < kinds->count; i++) {
        any_nested |= kinds->items[i] == BZ_LOOP_NESTED;
    }
    const bz_status status =
        is_hole && any_nested ? find_nested_holes(all, is_hole) : memory_status(is_hole);
    for (size_t i = 0, first = 0; status == BZ_OK && i < kinds->count; i++) {
        const size_t end = curve_list_loop_end(all, first);
        if (kinds->items[i] == BZ_LOOP_NESTED ? is_hole[i] : kinds->items[i] == BZ_LOOP_HOLE) {
            curve_list_reverse(all, first, end);
        }
        first = end;
    }
    free(is_hole);
    return status;
}

static bool mend_face(mender *job, const bz_face *face, loop_fault_handler *on_fault, void *context,
                      outline *out, bz_error *error) {
    kind_list kinds = {0};
    bz_status status = BZ_OK;
    size_t at = 0;
    out->keeps_outside = true;
    for (; status == BZ_OK && at < face->loop_count; at++) {
        bool clockwise = false;
        bz_loop_kind kind = face->loops[at].kind;
        status = mend_loop(job, &face->loops[at], &clockwise);
        kind = kind != BZ_LOOP_DIRECTED ? kind : clockwise ? BZ_LOOP_HOLE : BZ_LOOP_OUTER;
        if (status == BZ_OK) {
            out->keeps_outside &= kind == BZ_LOOP_HOLE || job->one.curves.count == 0;
            status = memory_status(take_loop(job, kind, &kinds));
        } else if (status == BZ_ERROR_INPUT && on_fault && on_fault(context, at, job->fault)) {
            status = BZ_OK;
        }
    }
    out->keeps_outside |= (face->flags & BZ_FACE_KEEPS_OUTSIDE) != 0;
    status = status ? status : turn_holes(&job->all, &kinds);
    if (status == BZ_OK && !job->states_edges && job->all.curves.count > 0) {
        status = uncross_loops(&job->all, out->keeps_outside);
    }
    free(kinds.items);
    return status == BZ_OK ||
           (status == BZ_ERROR_INPUT ? error_set(error, status, "loop %zu %s", at - 1, job->fault)
            : status == BZ_ERROR_LIMIT
                ? error_set(error, status, "the loops cross or overlap too often to be sorted out")
                : error_out_of_memory(error));
}

static bool check_face(const bz_face *face, bool *states_edges, bz_error *error) {
    if (face->loop_count > 0 && !face->loops) {
        return error_set(error, BZ_ERROR_ARGUMENT, "the face counts loops, but points to none");
    }
    size_t trims = 0;
    for (size_t i = 0; i < face->loop_count && i <= BZ_MAX_FACE_LOOPS; i++) {
        const bz_loop *loop = &face->loops[i];
        if ((unsigned)loop->kind > BZ_LOOP_DIRECTED) {
            return error_set(error, BZ_ERROR_ARGUMENT, "loop %zu is of no known kind", i);
        }
        if (loop->trim_count > 0 && !loop->trims) {
            return error_set(error, BZ_ERROR_ARGUMENT, "loop %zu counts trims, but points to none",
                             i);
        }
        for (size_t k = 0; k < loop->trim_count && trims <= BZ_MAX_FACE_TRIMS; k++, trims++) {
            *states_edges |= loop->trims[k].edge != 0;
        }
    }
    return (face->loop_count <= BZ_MAX_FACE_LOOPS && trims <= BZ_MAX_FACE_TRIMS) ||
           error_set(error, BZ_ERROR_LIMIT, "a face may have at most %d loops and %d trim curves",
                     BZ_MAX_FACE_LOOPS, BZ_MAX_FACE_TRIMS);
}

// Goes back to the face's own scale, and makes the public views.
static bool finish(outline *shape, bz_vec3 scale) {
    curve_list *list = &shape->list;
    for (size_t i = 0; i < list->points.count; i++) {
        list->points.items[i].x /= scale.x;
        list->points.items[i].y /= scale.y;
    }
    shape->slack = (bz_vec3){OUTLINE_SLACK / scale.x, OUTLINE_SLACK / scale.y, 0};
    for (size_t first = 0; first < list->curves.count; first = curve_list_loop_end(list, first)) {
        shape->loop_count++;
    }
    shape->trims = calloc(list->curves.count + 1, sizeof *shape->trims);
    shape->loops = calloc(shape->loop_count + 1, sizeof *shape->loops);
    bool ok = shape->trims && shape->loops;
    for (size_t loop = 0, first = 0; ok && loop < shape->loop_count; loop++) {
        const size_t end = curve_list_loop_end(list, first);
        const bool is_hole = curve_list_area(list, first, end) < 0;
        shape->loops[loop] = (bz_loop){is_hole ? BZ_LOOP_HOLE : BZ_LOOP_OUTER, end - first,
                                       .trims = shape->trims + first};
        for (; ok && first < end; first++) {
            list->curves.items[first].loop = loop;
            shape->trims[first] =
                (bz_trim){curve_list_at(list, first), .edge = list->curves.items[first].edge};
            ok = box_tree_add(&shape->tree, plane_curve_box(curve_list_at(list, first)), first);
        }
    }
    return ok && box_tree_build(&shape->tree);
}

static void destroy(outline *shape) {
    curve_list_free(&shape->list);
    box_tree_free(&shape->tree);
    free(shape->trims);
    free(shape->loops);
    free(shape);
}

outline *outline_create(const bz_face *face, loop_fault_handler *on_fault, void *context,
                        bz_error *error) {
    mender job = {0};
    if (!check_face(face, &job.states_edges, error)) {
        return NULL;
    }
    outline *shape = calloc(1, sizeof *shape);
    if (!shape) {
        error_out_of_memory(error);
        return NULL;
    }
    job.scale = choose_scale(face);
    bool ok = mend_face(&job, face, on_fault, context, shape, error);
    curve_list_free(&job.one);
    shape->references = 1;
    shape->list = job.all;
    shape->states_edges = job.states_edges;
    ok = ok && (shape->keeps_outside || shape->list.curves.count > 0 ||
                error_set(error, BZ_ERROR_INPUT, "the holes leave nothing of the face"));
    if (!ok || !(finish(shape, job.scale) || error_out_of_memory(error))) {
        destroy(shape);
        return NULL;
    }
    return shape;
}

void outline_release(outline *shape) {
    if (shape && --shape->references == 0) {
        destroy(shape);
    }
}

size_t outline_next_curve(const outline *shape, size_t curve) {
    const bz_loop *loop = &shape->loops[shape->list.curves.items[curve].loop];
    const size_t first = (size_t)(loop->trims - shape->trims);
    return curve + 1 < first + loop->trim_count ? curve + 1 : first;
}

typedef struct ray {
    const outline *shape;
    bz_vec3 start;
    int turns;
} ray;

static bool cross_curve(void *context, size_t index) {
    ray *cast = context;
    const bz_curve curve = cast->shape->trims[index].curve;
    const bz_curve next = cast->shape->trims[outline_next_curve(cast->shape, index)].curve;
    cast->turns += plane_curve_winding(curve, curve_start(curve), curve_start(next), cast->start);
    return true;
}

int outline_winding(const outline *shape, bz_vec3 point) {
    ray cast = {shape, point, shape->keeps_outside};
    const bz_box path = {{point.x, point.y - shape->slack.y, 0},
                         {INFINITY, point.y + shape->slack.y, 0}};
    box_tree_search(&shape->tree, path, cross_curve, &cast);
    return cast.turns;
}

typedef struct window {
    const outline *shape;
    bz_box box;
} window;

static bool stays_clear(bz_curve curve, bz_box box, int depth) {
    const bz_box hull = plane_curve_box(curve);
    if (!boxes_touch(hull, box)) {
        return true;
    }
    // A hull that is within the box one way all but runs through it the other.
    if (depth == 32 || (hull.min.x >= box.min.x && hull.max.x <= box.max.x) ||
        (hull.min.y >= box.min.y && hull.max.y <= box.max.y)) {
        return false;
    }
    bz_vec4 halves[2][BZ_MAX_CURVE_POINTS];
    bz_curve_split(curve, 0.5, halves[0], halves[1]);
    return stays_clear((bz_curve){curve.degree, halves[0]}, box, depth + 1) &&
           stays_clear((bz_curve){curve.degree, halves[1]}, box, depth + 1);
}

static bool misses_window(void *context, size_t index) {
    const window *in = context;
    return stays_clear(in->shape->trims[index].curve, in->box, 0);
}

bz_kept outline_box_kept(const outline *shape, bz_box box) {
    window in = {shape, {v3_sub(box.min, shape->slack), v3_add(box.max, shape->slack)}};
    return !box_tree_search(&shape->tree, in.box, misses_window, &in) ? BZ_KEPT_PART
           : outline_keeps(shape, box_center(box))                    ? BZ_KEPT_ALL
                                                                      : BZ_KEPT_NONE;
}
