// Where two curves share a stretch, it begins and ends at an end of one or the other. So a piece is
// cut at the other's ends, and each part is tried in turn.
#include "topology/loose_border.h"

#include "bezier/casteljau.h"

static stretch stretch_of(const sewing *job, uint32_t index) {
    const piece *part = &job->pieces.items[index];
    const loose_border *whole = &job->borders.items[part->border];
    return (stretch){whole->path, whole->patch, 0, {part->t[0], part->t[1]}};
}

// A side is a curve of its own, which is far cheaper than the patch.
static bz_vec3 border_position(const border *path, bz_patch net, double t) {
    if (path->side == NO_SIDE || !border_is_straight(path)) {
        const bz_vec3 uv = border_at(path, t, NULL);
        return net_frame(net, uv.x, uv.y).position;
    }
    const patch_uv *ends = path->ends;
    const double along = side_runs_along_v((bz_side)path->side) ? lerp(ends[0].v, ends[1].v, t)
                                                                : lerp(ends[0].u, ends[1].u, t);
    bz_vec4 points[BZ_MAX_CURVE_POINTS];
    const bz_curve side = net_side(net, (bz_side)path->side, points);
    return v4_project(along == 0   ? points[0]
                      : along == 1 ? points[side.degree]
                                   : casteljau_point(points, side.degree, along));
}

bz_vec3 piece_position(const sewing *job, uint32_t index, double t) {
    const loose_border *whole = &job->borders.items[job->pieces.items[index].border];
    if (whole->chords && (t == 0 || t == 1)) {
        return job->points.items[whole->first_point + (t == 1 ? whole->chords : 0)];
    }
    return border_position(whole->path, bz_model_patch(job->model, whole->patch), t);
}

bz_box piece_box(const sewing *job, uint32_t index) {
    const loose_border *whole = &job->borders.items[job->pieces.items[index].border];
    bz_box box = box_empty();
    if (whole->chords) {
        for (uint32_t i = 0; i <= whole->chords; i++) {
            box = box_include(box, job->points.items[whole->first_point + i]);
        }
        return box_grow(box, whole->sag);
    }
    bz_vec4 points[BZ_MAX_CURVE_POINTS];
    const bz_curve side =
        net_side(bz_model_patch(job->model, whole->patch), (bz_side)whole->path->side, points);
    return net_include_points(box, net_of_curve(side));
}

double piece_extent(const sewing *job, uint32_t index) {
    const double *t = job->pieces.items[index].t;
    const bz_vec3 start = piece_position(job, index, t[0]);
    double extent = 0;
    for (int i = 1; i <= 3; i++) {
        extent = greater(extent,
                         v3_distance(start, piece_position(job, index, lerp(t[0], t[1], i / 3.0))));
    }
    return extent;
}

// The parameter, from t0 to t1, of the nearest point of the border's polyline.
static double guess(const sewing *job, const loose_border *whole, double t0, double t1,
                    bz_vec3 point, double *distance) {
    const bz_vec3 *points = job->points.items + whole->first_point;
    double best = t0;
    *distance = INFINITY;
    for (uint32_t i = (uint32_t)(t0 * whole->chords); i < whole->chords && i < t1 * whole->chords;
         i++) {
        const double along = segment_nearest(points[i], points[i + 1], point);
        const bz_vec3 off =
            v3_sub(point, v3_add_scaled(points[i], v3_sub(points[i + 1], points[i]), along));
        if (v3_dot(off, off) < *distance) {
            *distance = v3_dot(off, off);
            best = (i + along) / whole->chords;
        }
    }
    *distance = sqrt(*distance) - whole->sag;
    return best;
}

bool loose_may_pass(const sewing *job, uint32_t index, bz_vec3 point, double reach) {
    double distance;
    guess(job, &job->borders.items[index], 0, 1, point, &distance);
    return distance <= reach;
}

// A place on a piece, and how far it is from the point that was asked for.
typedef struct place {
    double t, distance;
    bz_vec3 position;
} place;

// Between t0 and t1, which rise. If it is beyond `reach`, only that is known.
static place nearest(const sewing *job, uint32_t index, double t0, double t1, bz_vec3 point,
                     double reach) {
    const loose_border *whole = &job->borders.items[job->pieces.items[index].border];
    place found = {0};
    found.t = guess(job, whole, t0, t1, point, &found.distance);
    if (found.distance > reach) {
        return found;
    }
    const stretch along = stretch_of(job, index);
    const double size = v3_distance(job->points.items[whole->first_point],
                                    job->points.items[whole->first_point + 1]);
    border_point at = stretch_approach(job->model, &along, found.t, t0, t1, point, 1e-13 * size);
    // A border that doubles back, as at a pole, leads the search to an end that only seems nearest.
    const double missed_by = v3_distance(at.position, point);
    if ((at.t == t0 || at.t == t1) && missed_by > 1e-6 * size && missed_by < 4 * whole->sag) {
        const double inward = at.t + (at.t == t0 ? 1.0 : -1.0) / whole->chords;
        const border_point again =
            stretch_approach(job->model, &along, inward, t0, t1, point, 1e-13 * size);
        at = v3_distance(again.position, point) < missed_by ? again : at;
    }
    return (place){at.t, v3_distance(at.position, point), at.position};
}

// As `nearest`, but an end that is not much farther is preferred.
static place snap(const sewing *job, uint32_t index, const bz_vec3 ends[2], bz_vec3 point,
                  double reach) {
    const double *t = job->pieces.items[index].t;
    const double away[] = {v3_distance(ends[0], point), v3_distance(ends[1], point)};
    const int end = away[1] < away[0];
    const place at_end = {t[end], away[end], ends[end]};
    const place inside =
        away[end] <= reach / 16 ? at_end : nearest(job, index, t[0], t[1], point, reach);
    return away[end] <= lesser(2 * inside.distance + reach / 16, reach) ? at_end : inside;
}

static uint32_t add_node(sewing *job) {
    const uint32_t node = (uint32_t)job->nodes->count;
    job->failed |= !array_push(job->nodes, node);
    return job->failed ? 0 : node;
}

// Cuts a piece at t, and its mates where they pass that point. It keeps the part before t, and the
// part after is returned.
static uint32_t cut(sewing *job, uint32_t index, double t) {
    const bz_vec3 point = piece_position(job, index, t);
    const uint32_t node = add_node(job);
    const uint32_t first_new = (uint32_t)job->pieces.count;
    uint32_t at = index;
    do {
        if (job->failed || !array_reserve(&job->pieces, job->pieces.count + 1)) {
            job->failed = true;
            return index;
        }
        piece *old = &job->pieces.items[at];
        const int far = old->reversed == job->pieces.items[index].reversed;
        const uint32_t number = (uint32_t)job->pieces.count++;
        piece *added = &job->pieces.items[number];
        *added = *old;
        added->t[!far] = old->t[far] =
            at == index
                ? t
                : clamped(nearest(job, at, old->t[0], old->t[1], point, INFINITY).t,
                          lerp(old->t[0], old->t[1], 1e-9), lerp(old->t[1], old->t[0], 1e-9));
        added->nodes[!far] = old->nodes[far] = node;
        added->mate = old->mate == index ? first_new : number + 1;
        old->next = number;
        job->borders.items[old->border].open_pieces += old->mate == at;
        at = old->mate;
    } while (at != index);
    return first_new;
}

bool loose_prepare(sewing *job, uint32_t index) {
    loose_border *whole = &job->borders.items[index];
    if (whole->chords || job->failed) {
        return !job->failed;
    }
    const int chords = border_chord_count(whole->path, bz_model_patch(job->model, whole->patch));
    if (!array_reserve(&job->points, job->points.count + (size_t)chords + 1)) {
        job->failed = true;
        return false;
    }
    bz_vec3 *points = job->points.items + job->points.count;
    int farthest = 0;
    double sag = 0;
    for (int i = 0; i <= chords; i++) {
        points[i] = piece_position(job, index, (double)i / chords);
        farthest = v3_distance(points[i], points[0]) > v3_distance(points[farthest], points[0])
                       ? i
                       : farthest;
        sag = i < 2 ? 0 : greater(sag, segment_distance(points[i - 2], points[i], points[i - 1]));
        // A short arc can turn aside and back between two samples.
        if (i > 0 && whole->path->arc_count > 1) {
            sag = greater(sag, v3_distance(points[i - 1], points[i]) / 4);
        }
    }
    whole->first_point = (uint32_t)job->points.count;
    whole->chords = (uint32_t)chords;
    whole->sag = (float)(1.5 * sag);
    job->points.count += (size_t)chords + 1;
    if (v3_distance(points[chords], points[0]) < 0.5 * v3_distance(points[farthest], points[0])) {
        cut(job, index, (double)farthest / chords);
    }
    return !job->failed;
}

// The widest gap from a part of one piece to a part of another, or more than `reach`.
static double gap_between(const sewing *job, uint32_t from, const double own[2], uint32_t to,
                          const double other[2], double reach, int probes) {
    double widest = 0;
    for (int i = 0; i < probes && widest <= reach; i++) {
        const bz_vec3 point =
            piece_position(job, from, lerp(own[0], own[1], (i + 0.6) / (probes + 0.3)));
        widest = greater(widest, nearest(job, to, other[0], other[1], point, reach).distance);
    }
    return widest;
}

// Cuts out the part from t[0] to t[1], and returns it.
static uint32_t isolate(sewing *job, uint32_t index, const double t[2]) {
    if (t[1] < job->pieces.items[index].t[1]) {
        cut(job, index, t[1]);
    }
    return t[0] > job->pieces.items[index].t[0] ? cut(job, index, t[0]) : index;
}

// `a` is open.
static void unite(sewing *job, uint32_t a, uint32_t b, bool opposed, double gap) {
    piece *both[] = {&job->pieces.items[a], &job->pieces.items[b]};
    for (int k = 0; k < 2; k++) {
        loose_border *whole = &job->borders.items[both[k]->border];
        whole->open_pieces -= both[k]->mate == (k ? b : a);
        whole->gap = (float)greater(whole->gap, gap);
        unite_sets(job->nodes->items, both[0]->nodes[k], both[1]->nodes[k != opposed]);
    }
    both[0]->reversed = both[1]->reversed != opposed;
    both[0]->mate = both[1]->mate;
    both[1]->mate = a;
}

// A third sheet must share far more than `reach`, or it is just a matter of tolerance.
static void join_pieces(sewing *job, uint32_t a, uint32_t b, double reach, bool as_third) {
    const uint32_t both[] = {a, b};
    bz_vec3 ends[2][2];
    for (int i = 0; i < 4; i++) {
        ends[i / 2][i % 2] =
            piece_position(job, both[i / 2], job->pieces.items[both[i / 2]].t[i % 2]);
    }
    const piece own = job->pieces.items[a];
    place cuts[4] = {{own.t[0], 0, ends[0][0]}};
    int count = 1;
    for (int end = 0; end < 2; end++) {
        cuts[count] = snap(job, a, ends[0], ends[1][end], reach);
        count +=
            cuts[count].distance <= reach && cuts[count].t > own.t[0] && cuts[count].t < own.t[1];
    }
    if (count == 3 && cuts[1].t > cuts[2].t) {
        cuts[3] = cuts[1];
        cuts[1] = cuts[2];
        cuts[2] = cuts[3];
    }
    cuts[count] = (place){own.t[1], 0, ends[0][1]};
    const uint32_t chords = job->borders.items[own.border].chords;
    for (int i = 0; i < count; i++) {
        const place from = snap(job, b, ends[1], cuts[i].position, reach);
        const place to =
            from.distance <= reach ? snap(job, b, ends[1], cuts[i + 1].position, reach) : from;
        const double range_a[] = {cuts[i].t, cuts[i + 1].t};
        const double range_b[] = {lesser(from.t, to.t), greater(from.t, to.t)};
        if (to.distance > reach || from.t == to.t || range_a[0] == range_a[1]) {
            continue;
        }
        const int probes = (int)clamped(chords * (range_a[1] - range_a[0]) / 3, 2, 16);
        double gap = gap_between(job, a, range_a, b, range_b, reach, probes);
        gap = gap <= reach ? greater(gap, gap_between(job, b, range_b, a, range_a, reach, 1)) : gap;
        // Pieces that are farther apart than they are long do not lie along each other.
        const double widest = greater(gap, greater(from.distance, to.distance));
        const double shortest = as_third ? 16 * reach : 2 * widest;
        if (gap <= reach && shortest < v3_distance(cuts[i].position, cuts[i + 1].position)) {
            const uint32_t part_a = isolate(job, a, range_a);
            const uint32_t part_b = isolate(job, b, range_b);
            if (!job->failed) {
                unite(job, part_a, part_b, from.t > to.t, widest);
            }
            return;
        }
    }
}

// The range of one border that another can share with it. Finding it pays only once the border has
// been cut, as a long side is by many short ones.
static void find_window(const sewing *job, uint32_t own, uint32_t other, double reach,
                        double window[2]) {
    const bool is_cut = job->pieces.items[own].next != NO_PIECE;
    window[0] = is_cut;
    window[1] = !is_cut;
    for (int end = 0; is_cut && end < 2; end++) {
        const place found = nearest(job, own, 0, 1, piece_position(job, other, end), reach);
        const bool own_end_is_near =
            nearest(job, other, 0, 1, piece_position(job, own, end), reach).distance <= reach;
        const double places[] = {found.distance <= reach ? found.t : NAN,
                                 own_end_is_near ? (double)end : NAN};
        window[0] = fmin(window[0], fmin(places[0], places[1]));
        window[1] = fmax(window[1], fmax(places[0], places[1]));
    }
}

static bool is_within(const piece *part, const double window[2]) {
    return part->t[1] >= window[0] && part->t[0] <= window[1];
}

// What is cut off a piece comes next in its list, and so has its turn.
void loose_join(sewing *job, uint32_t first, uint32_t second, double reach, bool to_joined) {
    double windows[2][2];
    find_window(job, first, second, reach, windows[0]);
    find_window(job, second, first, reach, windows[1]);
    for (uint32_t a = first; a != NO_PIECE && !job->failed; a = job->pieces.items[a].next) {
        for (uint32_t b = second; b != NO_PIECE && piece_is_open(job, a) &&
                                  is_within(&job->pieces.items[a], windows[0]) && !job->failed;
             b = job->pieces.items[b].next) {
            const piece *other = &job->pieces.items[b];
            if (is_within(other, windows[1]) &&
                (to_joined ? other->mate != b : piece_is_open(job, b))) {
                join_pieces(job, a, b, reach, to_joined);
                job->tries++;
            }
        }
    }
}
