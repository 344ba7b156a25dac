// The verifier must fail on trims and T-junctions when it should. Its triangles are made here, on
// the plane z = 0, or are the renderer's own with some left out.
#include "gpu/renderer.h"
#include "gpu/screen_error.h"
#include "model/model.h"
#include "support/drawing.h"
#include "support/shapes.h"
#include "support/trims.h"

// The view is this many pixels to a unit, times its zoom.
#define SCALE 200.0

enum {
    MAX_CORNERS = 1 << 14
};

static captured_vertex corners[MAX_CORNERS];
static captured_batch frame;

static bool replay(void *source, const verify_request *request, capture_sink *sink, void *context,
                   bz_draw_stats *stats, bz_error *error) {
    (void)request;
    (void)source;
    (void)stats;
    return sink(context, &frame, error);
}

static bool record(void *context, const captured_batch *batch, bz_error *error) {
    (void)context;
    (void)error;
    require(3 * (frame.primitives + batch->primitives) <= MAX_CORNERS, "too many triangles");
    memcpy(corners + 3 * frame.primitives, batch->vertices,
           3 * batch->primitives * sizeof *corners);
    frame = (captured_batch){corners, frame.primitives + batch->primitives, 3, batch->origin,
                             batch->unit};
    return true;
}

static verify_result verify_replayed(verify_request request) {
    verify_result found;
    assert_true(verify_capture(replay, NULL, &request, &found, NULL));
    return found;
}

static bz_view view_from_above(const bz_model *model, double x, double y, double zoom) {
    camera from = camera_at(VEC3(x, y, 2), VEC3(x, y, 0));
    from.orthographic = true;
    from.fov_deg = 90;
    from.zoom = zoom;
    return view_of(model, from, 4 * (int)SCALE, 4 * (int)SCALE);
}

static void start_frame(void) {
    frame = (captured_batch){corners, 0, 3, .unit = 1};
}

// `uv` has u and v for each corner in turn.
static void add_triangle(const verify_request *to, int patch, const double uv[6]) {
    for (int k = 0; k < 3; k++) {
        const double u = round(uv[2 * k] * UV_STEPS) / UV_STEPS;
        const double v = round(uv[2 * k + 1] * UV_STEPS) / UV_STEPS;
        const bz_vec3 at = net_position(bz_model_patch(to->model, (size_t)patch), u, v);
        const bz_vec4 clip = view_clip(to->view, at);
        corners[3 * frame.primitives + (size_t)k] =
            (captured_vertex){{(float)u, (float)v},
                              patch,
                              {(float)at.x, (float)at.y, (float)at.z},
                              {0, 0, 1},
                              .clip = {(float)clip.x, (float)clip.y, (float)clip.z, (float)clip.w}};
    }
    frame.primitives++;
}

// Columns from u = 0 to 1, each of two triangles.
static void add_square(const verify_request *to, int patch, int columns) {
    for (int i = 0; i < columns; i++) {
        const double u0 = (double)i / columns;
        const double u1 = (i + 1.0) / columns;
        add_triangle(to, patch, (const double[]){u0, 0, u1, 0, u1, 1});
        add_triangle(to, patch, (const double[]){u0, 0, u1, 1, u0, 1});
    }
}

// A regular polygon around the middle of the square.
static void add_disc(const verify_request *to, int patch, double radius, int sides) {
    for (int i = 0; i < sides; i++) {
        const double from = 2 * M_PI * i / sides;
        const double next = 2 * M_PI * ((i + 1) % sides) / sides;
        add_triangle(to, patch,
                     (const double[]){0.5, 0.5, 0.5 + radius * cos(from), 0.5 + radius * sin(from),
                                      0.5 + radius * cos(next), 0.5 + radius * sin(next)});
    }
}

static bz_model *sheet_with_circle(bz_loop_kind kind, double u, double v, double radius) {
    bz_model *model = model_unit_sheet(1);
    sketch drawn = {0};
    sketch_circle(&drawn, kind, u, v, radius, 0);
    assert_true(sketch_apply(&drawn, model, 0, NULL));
    return model;
}

// The small hole is under a pixel wide, and between the probes.
TEST(a_filled_hole_is_found) {
    gpu_show(model_unit_sheet(1));
    for (int k = 0; k < 16; k++) {
        const double radius = k & 1 ? 0.2 : 1e-3;
        bz_model *holed = sheet_with_circle(BZ_LOOP_HOLE, 0.5, 0.25, radius);
        const bz_view view =
            view_from_above(holed, 0.5 + 0.6 * radius, 0.25 + 0.8 * radius, k & 2 ? 1000 : 1);
        const verify_result found =
            gpu_verify(holed, view, (bz_draw_options){.level = k & 4 ? 1 : 0, .no_cull = k & 8});
        assert_false(found.passed);
        assert_int_equal(found.coverage.miscovered, 1);
        assert_near(hypot(found.coverage.first_miscovered.u - 0.5,
                          found.coverage.first_miscovered.v - 0.25),
                    radius, 1e-9);
        bz_model_destroy(holed);
    }
}

// No border is in view.
TEST(so_is_the_inside_of_one_and_a_hole_that_should_not_be_there) {
    for (int wrongly_cut = 0; wrongly_cut < 2; wrongly_cut++) {
        bz_model *models[] = {sheet_with_circle(BZ_LOOP_OUTER, 0.5, 0.5, 0.2),
                              sheet_with_circle(BZ_LOOP_HOLE, 0.5, 0.5, 0.2)};
        const bz_model *truth = models[!wrongly_cut];
        gpu_show(models[wrongly_cut]);
        assert_false(
            gpu_verify(truth, view_from_above(truth, 0.51, 0.52, 1000), (bz_draw_options){0})
                .coverage_passes);
        bz_model_destroy(models[!wrongly_cut]);
    }
}

static bool has_area(const captured_vertex *at) {
    return ((double)at[1].uv[0] - at[0].uv[0]) * ((double)at[2].uv[1] - at[0].uv[1]) !=
           ((double)at[2].uv[0] - at[0].uv[0]) * ((double)at[1].uv[1] - at[0].uv[1]);
}

// Flat faces have every corner on a rim, so a missing triangle leaves no stray vertex behind.
TEST(any_triangle_that_is_missing_or_doubled_is_found) {
    for (int k = 0; k < 4; k++) {
        const bz_model *model = gpu_show(k & 1 ? model_named("block.obj")
                                               : sheet_with_circle(BZ_LOOP_HOLE, 0.4, 0.5, 0.2));
        const bz_view view = view_of(model, camera_fitted(model), 160, 120);
        const bz_draw_options options = {.level = k & 2 ? 3 : 0};
        const verify_request request = {.model = model, .view = &view, .options = &options};
        bz_draw_stats stats;
        start_frame();
        assert_true(renderer_capture(gpu_renderer(), &view, &options, record, NULL, &stats, NULL));
        expect_pass(verify_replayed(request));
        const size_t count = frame.primitives;
        for (captured_vertex *at = corners; at < corners + 3 * count; at += 3) {
            if (has_area(at)) {
                memcpy(corners + 3 * count, at, 3 * sizeof *at);
                frame.primitives = count + 1;
                assert_false(verify_replayed(request).coverage_passes);
                frame.primitives = count;
                at[1] = at[0];
                assert_false(verify_replayed(request).passed);
                at[1] = corners[3 * count + 1];
            }
        }
    }
}

// A chord of n around a circle is r·(1 − cos(π/n)) from it.
TEST(a_rim_that_is_off_by_a_pixel_is_found) {
    const bz_model *disc = gpu_show(sheet_with_circle(BZ_LOOP_OUTER, 0.5, 0.5, 0.4));
    const bz_view view = view_from_above(disc, 0.5, 0.5, 1);
    const verify_request request = {.model = disc, .view = &view, .options = &(bz_draw_options){0}};
    for (int sides = 19; sides < 40; sides += 11) {
        start_frame();
        add_disc(&request, 0, 0.4, sides);
        const verify_result found = verify_replayed(request);
        assert_near(found.coverage.rim.value, SCALE * 0.4 * (1 - cos(M_PI / sides)), 1e-3);
        assert_true(found.pixels_pass && found.coverage_passes);
        assert_int_equal(found.passed, sides == 30);
    }
    for (int way = -1; way <= 1; way += 2) {
        start_frame();
        add_disc(&request, 0, 0.4 + way / SCALE, 200);
        assert_false(verify_replayed(request).coverage_passes);
    }
}

// The view has none of the chord's ends, nor its middle.
TEST(so_is_one_close_up) {
    const bz_model *disc = gpu_show(sheet_with_circle(BZ_LOOP_OUTER, 0.5, 0.5, 0.4));
    const double angle = 0.3 * 2 * M_PI / 400;
    const bz_view view = view_from_above(disc, 0.5 + 0.4 * cos(angle), 0.5 + 0.4 * sin(angle), 1e5);
    const verify_request request = {.model = disc, .view = &view, .options = &(bz_draw_options){0}};
    start_frame();
    add_disc(&request, 0, 0.4, 400);
    assert_near(verify_replayed(request).coverage.rim.value,
                1e5 * SCALE * 0.4 * 0.21 * pow(2 * M_PI / 400, 2) / 2, 4);
}

// Checks with the model's own topology, and with one that is too strict to join its patches.
static void expect_cracks(verify_request request, size_t cracks) {
    bz_topology *blind =
        bz_topology_create(request.model, &(bz_topology_options){.tolerance = 1e-12}, NULL);
    bz_topology_summary summary = {0};
    assert_true(blind && bz_topology_summarize(blind, &summary, NULL));
    assert_int_equal(summary.seams, 0);
    for (int k = 0; k < 2; k++) {
        request.topology = k ? blind : NULL;
        const verify_result found = verify_replayed(request);
        assert_int_equal(found.coverage.cracks, cracks);
        assert_true(found.coverage_passes);
        assert_int_equal(found.passed, cracks == 0);
    }
    bz_topology_destroy(blind);
}

// One disc lies on another, so that their rims are the same circle but for rounding.
TEST(a_crack_along_a_trim_is_found) {
    bz_model *model = gpu_show(model_unit_sheet(1));
    const bz_vec4 lifted[] = {{0, 0, 1e-6, 1}, {0, 1, 1e-6, 1}, {1, 0, 1e-6, 1}, {1, 1, 1e-6, 1}};
    add_sheet(model, (bz_patch){1, 1, lifted}, 1, 1, NULL);
    for (size_t face = 0; face < 2; face++) {
        sketch drawn = {0};
        sketch_circle(&drawn, BZ_LOOP_OUTER, 0.5, 0.5, 0.4, (double)face);
        assert_true(sketch_apply(&drawn, model, face, NULL));
    }
    const bz_view view = view_from_above(model, 0.5, 0.5, 1);
    const verify_request request = {
        .model = model, .view = &view, .options = &(bz_draw_options){0}};
    for (int sides = 40; sides <= 41; sides++) {
        start_frame();
        add_disc(&request, 0, 0.4, 40);
        add_disc(&request, 1, 0.4, sides);
        for (size_t i = 0; i < 3 * frame.primitives; i++) {
            corners[i].position[2] = 0;
        }
        expect_cracks(request, sides == 40 ? 0 : 81);
    }
}

// Two squares stand on a rectangle, which has a vertex where they meet or has not.
TEST(a_crack_at_a_t_junction_is_found) {
    bz_model *model = new_model();
    add_rectangle(model, 0, 1, 0, 0.5);
    add_rectangle(model, 0, 0.5 - 1e-9, 0.5 + 1e-9, 1);
    add_rectangle(model, 0.5, 1, 0.5 + 1e-9, 1);
    gpu_show(model);
    const bz_view view = view_from_above(model, 0.5, 0.5, 1);
    const verify_request request = {
        .model = model, .view = &view, .options = &(bz_draw_options){0}};
    for (int columns = 1; columns <= 2; columns++) {
        start_frame();
        add_square(&request, 0, columns);
        add_square(&request, 1, 1);
        add_square(&request, 2, 1);
        expect_cracks(request, columns == 1 ? 3 : 0);
    }
}

// The gap is 0.002, which is 0.4 pixels, and the file says that it is one edge.
static bz_model *squares_with_stated_gap(void) {
    bz_model *model = new_model();
    for (size_t face = 0; face < 2; face++) {
        const double x = 1.002 * (double)face;
        const bz_vec4 points[] = {{x, 0, 0, 1}, {x, 1, 0, 1}, {x + 1, 0, 0, 1}, {x + 1, 1, 0, 1}};
        add_sheet(model, (bz_patch){1, 1, points}, face, 1, NULL);
        sketch drawn = {0};
        sketch_box(&drawn, BZ_LOOP_OUTER, 0, 0, 1, 1);
        drawn.trims.items[face ? 3 : 1].edge = 7;
        assert_true(sketch_apply(&drawn, model, face, NULL));
    }
    return model;
}

TEST(a_stated_gap_must_be_closed_and_excuses_no_more_than_its_width) {
    const bz_model *model = gpu_show(squares_with_stated_gap());
    const bz_view view = view_from_above(model, 1, 0.5, 1);
    const verify_request request = {
        .model = model, .view = &view, .options = &(bz_draw_options){0}};
    assert_near(expect_pass(gpu_verify(model, view, *request.options)).accuracy.position.value,
                0.002, 1e-6);
    start_frame();
    add_square(&request, 0, 1);
    add_square(&request, 1, 1);
    assert_int_equal(verify_replayed(request).coverage.cracks, 2);
    for (size_t i = 0; i < 3 * frame.primitives; i++) {
        corners[i].position[0] =
            fabsf(corners[i].position[0] - 1) < 0.1F ? 1.02F : corners[i].position[0];
    }
    const verify_result found = verify_replayed(request);
    assert_int_equal(found.coverage.cracks, 0);
    assert_false(found.positions_pass);
}

// Two sheets, 0.001 apart, share a line that ends in a hook, whose tip lies close beside it.
TEST(the_gap_is_found_on_a_hook) {
    bz_model *model = new_model();
    for (size_t face = 0; face < 2; face++) {
        const double z = 0.001 * (double)face;
        const bz_vec4 points[] = {{0, 0, z, 1}, {0, 1, z, 1}, {1, 0, z, 1}, {1, 1, z, 1}};
        add_sheet(model, (bz_patch){1, 1, points}, face, 1, NULL);
        sketch drawn = {0};
        sketch_loop(&drawn, BZ_LOOP_OUTER);
        sketch_line(&drawn, 0.1, 0.5, 0.8, 0.5);
        sketch_curve(
            &drawn, 3,
            (const bz_vec4[]){
                {0.8, 0.5, 0, 1}, {0.805, 0.5, 0, 1}, {0.805, 0.505, 0, 1}, {0.8, 0.505, 0, 1}});
        sketch_line(&drawn, 0.8, 0.505, 0.78, 0.505);
        sketch_line(&drawn, 0.78, 0.505, 0.1, 0.9);
        sketch_line(&drawn, 0.1, 0.9, 0.1, 0.5);
        for (size_t i = 0; i < drawn.trims.count; i++) {
            drawn.trims.items[i].edge = i < 3 ? 1 : i;
        }
        assert_true(sketch_apply(&drawn, model, face, NULL));
    }
    bz_topology *topology = bz_topology_create(model, NULL, NULL);
    gap_gauge gauge;
    assert_true(gap_gauge_create(&gauge, model, topology));
    // Either sheet may define the span. The gap counts twice, and twice more for the ends.
    assert_near(greater(gap_on_span(&gauge, 1, VEC3(0.79, 0.505, 0), 1e-5),
                        gap_on_span(&gauge, 0, VEC3(0.79, 0.505, 0.001), 1e-5)),
                0.004, 1e-6);
    gap_gauge_free(&gauge);
    bz_topology_destroy(topology);
    bz_model_destroy(model);
}

// At this zoom the gap is 8 pixels wide.
TEST(only_cad_formats_are_held_to_the_error_that_a_gap_leaves) {
    static const char *const formats[] = {"step", "iges", "obj"};
    for (int i = 0; i < 3; i++) {
        bz_model *model = squares_with_stated_gap();
        model_set_format(model, formats[i]);
        const verify_result found =
            gpu_verify(gpu_show(model), view_from_above(model, 1, 0.5, 20), (bz_draw_options){0});
        assert_int_equal(found.stats.limit, BZ_LIMIT_WELD);
        assert_near(found.accuracy.pixels.value, 8, 0.5);
        assert_near(found.pixel_tolerance, i < 2 ? found.stats.error : 0.5, 0);
        assert_int_equal(found.passed, i < 2);
    }
}

// Two triangles that cancel leave the border as it was.
TEST(a_turned_triangle_passes_only_if_it_is_a_sliver) {
    const bz_model *disc = gpu_show(sheet_with_circle(BZ_LOOP_OUTER, 0.5, 0.5, 0.4));
    const bz_view view = view_from_above(disc, 0.5, 0.5, 1);
    const verify_request request = {.model = disc, .view = &view, .options = &(bz_draw_options){0}};
    for (int is_wide = 0; is_wide < 2; is_wide++) {
        const double v = 0.5 + (is_wide ? 1e-4 : 2e-7);
        start_frame();
        add_disc(&request, 0, 0.4, 40);
        add_triangle(&request, 0, (const double[]){0.3, 0.5, 0.7, 0.5, 0.5, v});
        add_triangle(&request, 0, (const double[]){0.7, 0.5, 0.3, 0.5, 0.5, v});
        const verify_result found = verify_replayed(request);
        assert_int_equal(found.passed, !is_wide);
        assert_int_equal(found.coverage.slivers, !is_wide);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_filled_hole_is_found),
        cmocka_unit_test(so_is_the_inside_of_one_and_a_hole_that_should_not_be_there),
        cmocka_unit_test(any_triangle_that_is_missing_or_doubled_is_found),
        cmocka_unit_test(a_rim_that_is_off_by_a_pixel_is_found),
        cmocka_unit_test(so_is_one_close_up),
        cmocka_unit_test(a_crack_along_a_trim_is_found),
        cmocka_unit_test(a_crack_at_a_t_junction_is_found),
        cmocka_unit_test(a_stated_gap_must_be_closed_and_excuses_no_more_than_its_width),
        cmocka_unit_test(the_gap_is_found_on_a_hook),
        cmocka_unit_test(only_cad_formats_are_held_to_the_error_that_a_gap_leaves),
        cmocka_unit_test(a_turned_triangle_passes_only_if_it_is_a_sliver),
    };
    return cmocka_run_group_tests(tests, gpu_open, gpu_close);
}
