#include "mesh/mesh.h"

#include "base/error.h"
#include "base/vector.h"
#include "mesh/crossing.h"
#include "mesh/mesher.h"

#include <bezel/component.h>
#include <bezel/measure.h>

#include <stdlib.h>

// The part of the tolerance that is first kept back for closing seams whose sides differ.
static const double WELDING_SHARE = 0.01;

// Knots that match to a rounding error can put a triangle that far outside its cell.
static const double ROUNDING_FACTOR = 1 + 1e-6;

double mesh_default_tolerance(bz_box bounds) {
    return 1e-3 * box_diagonal(bounds);
}

static bool check_options(const bz_model *model, const bz_mesh_options *options, bz_error *error) {
    if (!(options->tolerance >= 0) || isinf(options->tolerance)) {
        return error_set(error, BZ_ERROR_ARGUMENT, "the tolerance must be a positive distance");
    }
    if (options->level < 0 || options->threads < 0) {
        return error_set(error, BZ_ERROR_ARGUMENT, "the %s must not be negative",
                         options->level < 0 ? "level" : "number of threads");
    }
    if (options->level > 0 && options->tolerance > 0) {
        return error_set(error, BZ_ERROR_ARGUMENT, "give a tolerance or a level, not both");
    }
    if (options->triangle_limit > BZ_MAX_MESH_TRIANGLES) {
        return error_set(error, BZ_ERROR_ARGUMENT, "the triangle limit can be at most %d",
                         BZ_MAX_MESH_TRIANGLES);
    }
    if (!(options->angle_deg == 0 || (options->angle_deg >= 1 && options->angle_deg <= 180)) ||
        (options->level > 0 && options->angle_deg > 0)) {
        return error_set(error, BZ_ERROR_ARGUMENT,
                         options->level > 0 ? "give an angle or a level, not both"
                                            : "the angle must be from 1 to 180 degrees");
    }
    return bz_model_patch_count(model) > 0 ||
           error_set(error, BZ_ERROR_INPUT, "the model has no patches to mesh");
}

static bool copy_groups(const bz_model *model, bz_mesh *mesh, bz_error *error) {
    mesh->groups = bz_model_create(error);
    bool copied = mesh->groups && bz_model_set_unit(mesh->groups, bz_model_unit(model), error);
    for (size_t group = 0; copied && group < bz_model_group_count(model); group++) {
        copied = bz_model_add_group(mesh->groups, bz_model_group(model, group), error);
    }
    for (size_t patch = 0; patch < mesh->patch_count; patch++) {
        mesh->patches[patch].group = bz_model_patch_origin(model, patch).group;
    }
    return copied;
}

// Where welding moved a vertex the most.
typedef struct widest_gap {
    double width;
    size_t patch;
} widest_gap;

static widest_gap add_up_deviation(const mesher *work) {
    widest_gap gap = {0};
    work->mesh->summary.deviation = work->rim_outcome.deviation;
    for (size_t patch = 0; patch < work->patch_count; patch++) {
        const patch_plan *plan = &work->patches[patch];
        double bound = greater(plan->grid.error, plan->filled.outcome.deviation);
        for (bz_side side = 0; side < 4; side++) {
            const size_t edge = bz_topology_side_edge(work->topology, patch, side, NULL);
            bound = greater(bound, work->edges[edge].error);
        }
        work->mesh->summary.deviation =
            greater(work->mesh->summary.deviation, ROUNDING_FACTOR * bound + plan->shift);
        const double shift = plan->shift + plan->filled.outcome.shift;
        gap = shift > gap.width ? (widest_gap){shift, patch} : gap;
    }
    return gap;
}

static void release_plans(mesher *work) {
    for (size_t patch = 0; work->patches && patch < work->patch_count; patch++) {
        lattice_release(&work->patches[patch].grid);
        filled_patch_free(&work->patches[patch].filled);
        free(work->patches[patch].triangles.items);
    }
    for (size_t edge = 0; work->edges && edge < work->edge_count; edge++) {
        free(work->edges[edge].line.at);
    }
    free(work->patches);
    free(work->edges);
    free(work->samples);
    free(work->sewn.items);
    rims_free(&work->rims);
}

// `work` holds the request alone.
static bz_mesh *run_stages(mesher work, widest_gap *gap, bz_error *error) {
    bz_mesh *mesh = work.mesh = calloc(1, sizeof *mesh);
    work.patches = calloc(work.patch_count, sizeof *work.patches);
    work.edges = calloc(work.edge_count, sizeof *work.edges);
    if (mesh) {
        mesh->patch_count = work.patch_count;
        mesh->patches = calloc(work.patch_count + 1, sizeof *mesh->patches);
    }
    const bool made =
        ((mesh && mesh->patches && work.patches && work.edges) || error_out_of_memory(error)) &&
        mesher_plan_patches(&work, error) && mesher_align(&work, error) &&
        mesher_separate(&work, error) && mesher_divide_edges(&work, error) &&
        mesher_divide_rims(&work, error) && mesher_sample_edges(&work, error) &&
        mesher_fill_sewn(&work, error) && mesher_triangulate(&work, error) &&
        mesher_weld_points(&work, error) && mesher_orient(&work, error) &&
        mesher_weld_normals(&work, error) && copy_groups(work.model, mesh, error);
    if (made) {
        *gap = add_up_deviation(&work);
    } else {
        bz_mesh_destroy(mesh);
    }
    release_plans(&work);
    return made ? mesh : NULL;
}

// How far welding moves vertices is known only afterwards. If that was more than was kept back
// for it, the mesh is made again with more kept back. With `may_miss`, a gap that is too wide for
// that is closed all the same.
static bz_mesh *mesh_within(mesher work, double tolerance, bool may_miss, bz_error *error) {
    widest_gap gap = {0};
    for (double kept = WELDING_SHARE * tolerance; kept < 0.9 * tolerance;) {
        work.budget = work.goal.tolerance = tolerance - kept;
        bz_mesh *mesh = run_stages(work, &gap, error);
        if (!mesh) {
            return NULL;
        }
        if (mesh->summary.deviation <= tolerance || (may_miss && gap.width > 0.7 * tolerance)) {
            mesh->summary.tolerance = tolerance;
            return mesh;
        }
        bz_mesh_destroy(mesh);
        kept = 1.25 * greater(gap.width, kept);
    }
    error_fill(error, BZ_ERROR_INPUT,
               "patch %zu misses its neighbour by %.2g, so closing that seam would break the "
               "tolerance; use a tolerance of at least %.2g",
               gap.patch, gap.width, 2 * gap.width);
    return NULL;
}

static bz_mesh *mesh_model(const bz_model *model, const bz_mesh_options *options, bz_error *error) {
    const bz_mesh_options given = options ? *options : (bz_mesh_options){0};
    if (!check_options(model, &given, error)) {
        return NULL;
    }
    const bz_box bounds = bz_model_bounds(model);
    const int callers_limit = bz_thread_limit();
    if (given.threads > 0 && (callers_limit == 0 || given.threads < callers_limit)) {
        bz_set_thread_limit(given.threads);
    }
    bz_topology *topology =
        bz_topology_create(model, &(bz_topology_options){.tolerance = given.seam_tolerance}, error);
    bz_set_thread_limit(callers_limit);
    if (!topology) {
        return NULL;
    }
    // A model that is one point has no size; it is then refused for having no area.
    const double usual = box_diagonal(bounds) > 0 ? mesh_default_tolerance(bounds) : 1;
    const double tolerance = given.tolerance > 0 ? given.tolerance : usual;
    const bool any_sewn = topology->patches || given.angle_deg > 0;
    bend_map **maps =
        any_sewn ? bend_maps_create(model, topology, tolerance, given.angle_deg > 0, given.threads)
                 : NULL;
    const size_t limit = given.triangle_limit ? given.triangle_limit : BZ_MESH_TRIANGLE_LIMIT;
    const mesher work = {
        .model = model,
        .topology = topology,
        .patch_count = bz_model_patch_count(model),
        .edge_count = bz_topology_span_count(topology),
        .level = (size_t)given.level,
        .triangle_limit = limit,
        .threads = given.threads,
        .goal = {model, topology, maps, .angle = given.angle_deg * M_PI / 180, .level = given.level,
                 .point_limit = limit + 1000, .threads = given.threads},
    };
    bz_mesh *mesh = NULL;
    if (any_sewn && !maps) {
        error_out_of_memory(error);
    } else if (given.level) {
        mesh = run_stages(work, &(widest_gap){0}, error);
    } else {
        mesh = mesh_within(work, tolerance,
                           (given.tolerance == 0 || given.flags & BZ_MESH_CLOSE_WIDE_GAPS) &&
                               bz_model_face_count(model) > 0,
                           error);
    }
    bend_maps_destroy(maps, work.patch_count);
    bz_topology_destroy(topology);
    return mesh;
}

bz_mesh *bz_mesh_create(const bz_model *model, const bz_mesh_options *options, bz_error *error) {
    bz_mesh *mesh = mesh_model(model, options, error);
    bz_model *halves = mesh && mesh->summary.non_orientable_parts ? crossing_cut(model) : NULL;
    bz_mesh *second = halves ? mesh_model(halves, options, NULL) : NULL;
    if (second) {
        crossing_rejoin(halves, second);
        bz_mesh_destroy(mesh);
    }
    bz_model_destroy(halves);
    return second ? second : mesh;
}

void bz_mesh_destroy(bz_mesh *mesh) {
    if (!mesh) {
        return;
    }
    free(mesh->positions);
    free(mesh->normals);
    free(mesh->parameters);
    free(mesh->points);
    free(mesh->smooth);
    free(mesh->indices);
    free(mesh->patches);
    bz_model_destroy(mesh->groups);
    free(mesh);
}

bz_mesh_arrays bz_mesh_get_arrays(const bz_mesh *mesh) {
    return (bz_mesh_arrays){mesh->vertex_count, mesh->triangle_count, mesh->positions,
                            mesh->normals,      mesh->parameters,     mesh->points,
                            mesh->indices};
}

bz_mesh_summary bz_mesh_get_summary(const bz_mesh *mesh) {
    return mesh->summary;
}

size_t bz_mesh_first_triangle(const bz_mesh *mesh, size_t patch) {
    return mesh->patches[patch < mesh->patch_count ? patch : mesh->patch_count].first_triangle;
}
