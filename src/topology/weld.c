// Each corner or side joins a leader that is near it, or becomes one. Only leaders are stored, so
// any number of copies costs no more to search than one, and merging cannot creep along a chain.
//
// A patch's tolerance is cut down to a fraction of its own smallest feature, and the finest patches
// go first. Their corners therefore stay apart, and each keeps the large neighbours that touch it.
//
// The size of a connected part is known only afterwards. If one is small, and was joined across a
// gap that is wide for its size, all is done again with a tolerance for each part.
#include "topology/welder.h"

#include "base/parallel.h"
#include "base/proximity.h"
#include "bezier/casteljau.h"
#include "model/model.h"
#include "model/rounding.h"

#include <bezel/patch.h>

#include <stdlib.h>
#include <string.h>

// Two copies of a point, each off by 1e-5 in every coordinate, are up to 2·√3·1e-5 apart.
#define DEFAULT_TOLERANCE 3.6e-5

// Away from the origin the same digits are coarser, and the default grows to this at most.
#define LOOSEST_TOLERANCE (10 * DEFAULT_TOLERANCE)

// Copies of a point may be a last digit apart in each coordinate, which makes √3 of them.
#define ROUNDING_STEPS 1.8

// A part's digits may be those of a somewhat larger model.
#define PART_TOLERANCE (4 * DEFAULT_TOLERANCE)

// Patches that share only a corner are of one part if their sizes are within this ratio.
#define PART_RATIO 32

// A short side is collapsed if the patch is this many times wider elsewhere; if not, the patch is
// merely small or thin.
#define COLLAPSE_RATIO 8

// How far the control points stray from the first.
static double extent(bz_curve curve) {
    const bz_vec3 start = v4_project(curve.points[0]);
    const double least_weight = lesser(curve.points[0].w, curve.points[curve.degree].w);
    double squared = 0;
    for (int i = 1; i <= curve.degree; i++) {
        const bz_vec4 p = curve.points[i];
        const bz_vec3 offset = v3_add_scaled(v4_xyz(p), start, -p.w);
        const double weight = greater(fabs(p.w), least_weight);
        squared = greater(squared, v3_dot(offset, offset) / (weight * weight));
    }
    return sqrt(squared);
}

// The extent of a curve inside the patch that runs the same way as `side`.
static double inner_extent(bz_patch patch, bz_side side) {
    bz_vec4 points[BZ_MAX_CURVE_POINTS];
    const bz_parameter fixed = side == BZ_SIDE_U0 ? BZ_PARAMETER_U : BZ_PARAMETER_V;
    return extent(bz_patch_isocurve(patch, fixed, PROBE, points));
}

// Marks the patch's collapsed sides, and returns its tolerance.
static double measure_patch(const welder *job, size_t index) {
    const bz_patch patch = bz_model_patch(job->model, index);
    const double tolerance = job->result->reaches[index];
    bz_vec4 points[BZ_MAX_CURVE_POINTS];
    double smallest = INFINITY;
    for (int first = BZ_SIDE_U0; first <= BZ_SIDE_V0; first++) {
        const double extents[] = {extent(net_side(patch, (bz_side)first, points)),
                                  extent(net_side(patch, (bz_side)(first + 2), points))};
        double width = greater(extents[0], extents[1]);
        if (width < COLLAPSE_RATIO * tolerance) {
            width = greater(width, inner_extent(patch, (bz_side)first));
        }
        const double limit = greater(job->noise, lesser(tolerance, width / COLLAPSE_RATIO));
        for (int k = 0; k < 2; k++) {
            job->result->side_collapsed[4 * index + first + 2 * k] = extents[k] <= limit;
            welder_note_gap(job, 4 * index + (size_t)(first + 2 * k),
                            extents[k] <= limit ? extents[k] : 0);
            smallest = extents[k] <= limit ? smallest : lesser(smallest, extents[k]);
        }
        smallest = width <= job->noise ? smallest : lesser(smallest, width);
    }
    return greater(job->noise, lesser(tolerance, smallest / 3));
}

static void measure_patches(void *context, size_t begin, size_t end) {
    const welder *job = context;
    for (size_t i = begin; i < end; i++) {
        job->result->reaches[i] = measure_patch(job, i);
        job->boxes[i] = net_include_points(box_empty(), bz_model_patch(job->model, i));
    }
}

static void order_patches(const welder *job) {
    size_t starts[PROXIMITY_LEVELS] = {0};
    for (size_t i = 0; i < job->patch_count; i++) {
        starts[proximity_level(job->result->tolerance, job->result->reaches[i])]++;
    }
    size_t total = 0;
    for (int level = PROXIMITY_LEVELS - 1; level >= 0; level--) {
        total += starts[level];
        starts[level] = total - starts[level];
    }
    for (size_t i = 0; i < job->patch_count; i++) {
        job->order[starts[proximity_level(job->result->tolerance, job->result->reaches[i])]++] =
            (uint32_t)i;
    }
}

static double box_noise(bz_box box) {
    return greater(64 * DBL_EPSILON * greater(v3_length(box.min), v3_length(box.max)), 1e-150);
}

double weld_tolerance(bz_box box, double asked) {
    const double diagonal = box_diagonal(box);
    return greater(box_noise(box),
                   asked > 0 ? lesser(asked, diagonal) : DEFAULT_TOLERANCE * diagonal);
}

double weld_model_tolerance(const bz_model *model, bz_box box, double asked) {
    const double usual = weld_tolerance(box, asked);
    if (asked > 0) {
        return usual;
    }
    return greater(usual, lesser(ROUNDING_STEPS * rounding_step(model),
                                 LOOSEST_TOLERANCE * box_diagonal(box)));
}

// A file that states its edges is believed, so such a face is welded only to itself.
static uint32_t *find_scopes(const bz_model *model) {
    uint32_t *scopes = calloc(bz_model_patch_count(model) + 1, sizeof *scopes);
    for (size_t i = 0; scopes && i < bz_model_patch_count(model); i++) {
        const size_t face = bz_model_patch_face(model, i);
        scopes[i] =
            (uint32_t)(model_face_states_edges(model, face) ? 2 * face + 1
                                                            : 2 * bz_model_face(model, face).shell);
    }
    return scopes;
}

// Starts from the tolerance that each patch has in `reaches`.
static bool weld_all(welder *job) {
    parallel_for(job->patch_count, PATCHES_PER_TASK, 0, measure_patches, job);
    order_patches(job);
    return weld_corners(job) && weld_sides(job);
}

// A vast patch lends its size to what shares a whole side with it, but not to a small thing that
// merely stands at its corner. Each part's root gets the box around it.
static void find_parts(const welder *job, uint32_t *parts) {
    const welding *result = job->result;
    bz_box *boxes = job->boxes;
    for (size_t i = 0; i < 4 * job->patch_count; i++) {
        const uint32_t own = unite_sets(parts, i / 4, result->side_leaders[i] / 4);
        const size_t other = result->corner_leaders[i] / 4;
        if (find_root(parts, other) != own) {
            const double sizes[] = {box_diagonal(boxes[i / 4]), box_diagonal(boxes[other])};
            if (greater(sizes[0], sizes[1]) <= PART_RATIO * lesser(sizes[0], sizes[1])) {
                unite_sets(parts, own, other);
            }
        }
    }
    for (size_t i = 0; i < job->patch_count; i++) {
        boxes[find_root(parts, i)] = box_union(boxes[find_root(parts, i)], boxes[i]);
    }
}

// What the fifth digit of the largest coordinates in a box is worth.
static double coarsest_step(bz_box box) {
    const double largest =
        greater(v4_largest_xyz(v4_weighted(box.min, 1)), v4_largest_xyz(v4_weighted(box.max, 1)));
    return pow(10, floor(log10(largest)) - 4);
}

// Cuts each patch's tolerance down to that of its part.
static bool weld_by_parts(welder *job) {
    welding *result = job->result;
    const size_t count = job->patch_count;
    uint32_t *parts = forest_create(count);
    double *limits = array_zeroed(count, sizeof *limits);
    const bool ok = parts && limits;
    if (ok) {
        find_parts(job, parts);
    }
    const double step = rounding_step(job->model);
    bool again = false;
    for (size_t i = 0; ok && i < count; i++) {
        const uint32_t root = find_root(parts, i); // which is the part's first patch
        if (root == i) {
            const bz_box box = job->boxes[i];
            const double rounding =
                step > 0 ? ROUNDING_STEPS * lesser(step, coarsest_step(box)) : 0;
            const double own = greater(PART_TOLERANCE * box_diagonal(box), rounding);
            limits[i] = lesser(greater(own, job->noise), result->tolerance);
        }
        limits[i] = limits[root];
        for (size_t k = 4 * i; limits[i] < result->reaches[i] && k < 4 * i + 4; k++) {
            again |= job->gaps[k] > limits[i];
        }
        result->reaches[i] = lesser(result->reaches[i], limits[i]);
    }
    if (again) {
        memcpy(result->reaches, limits, count * sizeof *limits);
    }
    free(parts);
    free(limits);
    return ok && (!again || weld_all(job));
}

bool weld_model(const bz_model *model, bz_box bounds, double tolerance, welding *result) {
    const size_t count = bz_model_patch_count(model);
    const bz_box box = bounds.min.x <= bounds.max.x ? bounds : (bz_box){0};
    *result = (welding){
        .bounds = bounds,
        .tolerance = weld_model_tolerance(model, box, tolerance),
        .reaches = array_zeroed(count, sizeof *result->reaches),
        .corner_leaders = array_zeroed(4 * count, sizeof *result->corner_leaders),
        .side_leaders = array_zeroed(4 * count, sizeof *result->side_leaders),
        .side_reversed = array_zeroed(4 * count, sizeof *result->side_reversed),
        .side_collapsed = array_zeroed(4 * count, sizeof *result->side_collapsed),
    };
    welder job = {
        .model = model,
        .result = result,
        .patch_count = count,
        .noise = box_noise(box),
        .gaps = calloc(4 * count + 1, sizeof *job.gaps),
        .boxes = array_zeroed(count, sizeof *job.boxes),
        .scopes = bz_model_face_count(model) ? find_scopes(model) : NULL,
        .order = array_zeroed(count, sizeof *job.order),
    };
    bool ok = result->reaches && result->corner_leaders && result->side_leaders &&
              result->side_reversed && result->side_collapsed && job.gaps && job.boxes &&
              job.order && (job.scopes || !bz_model_face_count(model));
    for (size_t i = 0; ok && i < count; i++) {
        result->reaches[i] = result->tolerance;
    }
    ok = ok && weld_all(&job) && (tolerance > 0 || weld_by_parts(&job));
    free(job.gaps);
    free(job.boxes);
    free(job.scopes);
    free(job.order);
    return ok;
}

void weld_free(welding *result) {
    free(result->reaches);
    free(result->corner_leaders);
    free(result->side_leaders);
    free(result->side_reversed);
    free(result->side_collapsed);
}
