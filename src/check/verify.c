#include "check/verify.h"

#include "base/error.h"
#include "gpu/renderer.h"
#include "plan/modes.h"

#include <bezel/measure.h>
#include <bezel/patch.h>

#include <float.h>
#include <string.h>

typedef struct checking {
    const verify_request *request;
    verify_result *out;
    accuracy_checker accuracy;
    coverage_checker coverage;
    hiding_checker hiding;
} checking;

static void dump_triangles(FILE *to, const captured_batch *batch) {
    for (size_t i = 0; i < 3 * batch->primitives; i++) {
        const captured_vertex *vertex = &batch->vertices[i];
        const bz_vec3 p = captured_position(batch, vertex);
        fprintf(to, "%d,%.17g,%.17g,%.17g,%.17g,%.17g,%.9g,%.9g,%.9g\n", vertex->number,
                vertex->uv[0], vertex->uv[1], p.x, p.y, p.z, vertex->normal[0], vertex->normal[1],
                vertex->normal[2]);
    }
}

static bool check_batch(void *context, const captured_batch *batch, bz_error *error) {
    checking *state = context;
    verify_result *out = state->out;
    *(batch->corners == 3 ? &out->triangles : &out->segments) += batch->primitives;
    if (state->request->dump && batch->corners == 3) {
        dump_triangles(state->request->dump, batch);
    }
    const bool starts_hiding = out->stats.hidden_triangles > 0 && !state->hiding.samples;
    if (!accuracy_add(&state->accuracy, batch) || !coverage_add(&state->coverage, batch) ||
        (starts_hiding && !hiding_begin(&state->hiding))) {
        return error_out_of_memory(error);
    }
    hiding_add(&state->hiding, batch);
    if (state->request->progress) {
        state->request->progress(out->triangles + out->segments,
                                 out->stats.triangles + out->stats.segments);
    }
    return true;
}

static void judge(const verify_request *request, verify_result *out) {
    const bz_draw_options *options = request->options;
    out->pixel_tolerance = options->level > 0   ? INFINITY
                           : options->error > 0 ? options->error
                                                : DEFAULT_ERROR;
    // CAD files are made to a tolerance, so a gap that shows is no fault of the drawing.
    const char *format = bz_model_format(request->model);
    if (out->stats.limit == BZ_LIMIT_WELD &&
        (strcmp(format, "step") == 0 || strcmp(format, "iges") == 0)) {
        out->pixel_tolerance = greater(out->pixel_tolerance, out->stats.error);
    }
    out->positions_pass = out->accuracy.unexplained.value <= out->position_tolerance;
    out->normals_pass = out->accuracy.normal.value <= NORMAL_TOLERANCE_DEG;
    // If nothing that was drawn belongs in the view, what strays into it is judged. An error of
    // half the view could also carry off all that does belong, and leave nothing to measure.
    if (!out->accuracy.pixels.found) {
        out->accuracy.pixels = out->accuracy.intruding;
        if (out->stats.limit != BZ_LIMIT_NONE &&
            2 * out->stats.error > lesser(request->view->width, request->view->height)) {
            out->accuracy.pixels.value = INFINITY;
        }
    }
    out->pixels_pass = out->accuracy.pixels.value <= out->pixel_tolerance;
    out->rims_pass = out->coverage.rim.value <= out->pixel_tolerance;
    out->coverage_passes = out->coverage.miscovered == 0 && out->coverage.strays == 0;
    out->passed = out->positions_pass && out->normals_pass && out->pixels_pass && out->rims_pass &&
                  out->coverage_passes && out->coverage.cracks == 0 && out->hiding.exposed == 0;
}

// Floats round in proportion to a whole patch, however little of it is kept.
static double position_tolerance(const bz_model *model) {
    double tolerance = POSITION_TOLERANCE * box_diagonal(bz_model_bounds(model));
    for (size_t i = 0; i < bz_model_patch_count(model); i++) {
        if (bz_model_patch_kept(model, i) == BZ_KEPT_PART) {
            tolerance = greater(
                tolerance, FLT_EPSILON * box_diagonal(bz_patch_bounds(bz_model_patch(model, i))));
        }
    }
    return tolerance;
}

bool verify_capture(capture_source *capture, void *source, const verify_request *request,
                    verify_result *out, bz_error *error) {
    const bz_model *model = request->model;
    const double tolerance = position_tolerance(model);
    *out = (verify_result){.position_tolerance = tolerance};
    bz_topology *own = request->topology ? NULL : bz_topology_create(model, NULL, error);
    const bz_topology *topology = own ? own : request->topology;
    if (!topology) {
        return false;
    }
    checking state = {request,
                      out,
                      {model, topology, request->view, request->threads, .tolerance = tolerance},
                      {{model, topology, request->view, !request->options->no_cull,
                        .level = request->options->level},
                       .tolerance = tolerance},
                      {.view = request->view}};
    if (request->dump) {
        fputs("patch,u,v,x,y,z,nx,ny,nz\n", request->dump);
    }
    const bool ok = ((accuracy_begin(&state.accuracy) && coverage_begin(&state.coverage)) ||
                     error_out_of_memory(error)) &&
                    capture(source, request, check_batch, &state, &out->stats, error) &&
                    (coverage_finish(&state.coverage) || error_out_of_memory(error));
    if (ok) {
        hiding_finish(&state.hiding);
        out->hiding = state.hiding.result;
        out->accuracy = state.accuracy.result;
        out->coverage = state.coverage.result;
        judge(request, out);
    }
    accuracy_free(&state.accuracy);
    coverage_free(&state.coverage);
    hiding_free(&state.hiding);
    bz_topology_destroy(own);
    return ok;
}

static bool capture_frame(void *renderer, const verify_request *request, capture_sink *sink,
                          void *context, bz_draw_stats *stats, bz_error *error) {
    return renderer_capture(renderer, request->view, request->options, sink, context, stats, error);
}

bool verify_frame(bz_renderer *renderer, const verify_request *request, verify_result *out,
                  bz_error *error) {
    return verify_capture(capture_frame, renderer, request, out, error);
}
