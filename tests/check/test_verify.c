// The verifier must fail when it should.
#include "gpu/device.h"
#include "gpu/renderer.h"
#include "support/drawing.h"
#include "support/shapes.h"

#include <bezel/patch.h>

static bz_model *teapot_with_point_moved(size_t patch, int point, bz_vec4 step) {
    bz_model *model = model_named("teapot.bpt");
    bz_vec4 points[16];
    memcpy(points, bz_model_patch(model, patch).points, sizeof points);
    points[point] = v4_add(points[point], step);
    assert_true(bz_model_set_patch(model, patch, (bz_patch){3, 3, points}, NULL, NULL));
    return model;
}

// Draws `drawn` and holds it against the true teapot.
static verify_result verify_as_teapot(bz_model *drawn, double zoom, bz_draw_options options) {
    gpu_show(drawn);
    bz_model *teapot = model_named("teapot.bpt");
    camera from = camera_fitted(teapot);
    from.zoom = zoom;
    bz_view view = view_of(teapot, from, 640, 480);
    bz_error error;
    verify_result found;
    require(verify_frame(gpu_renderer(),
                         &(verify_request){.model = teapot, .view = &view, .options = &options},
                         &found, &error),
            "%s", error.message);
    bz_model_destroy(teapot);
    return found;
}

// Moving P₁₂ by d moves the surface by B₁(u)·B₂(v)·d, which peaks at (1/3, 2/3) as (4/9)²·d.
TEST(a_perturbed_control_point_is_found_and_named) {
    const verify_result found = verify_as_teapot(
        teapot_with_point_moved(6, 6, (bz_vec4){.z = 1e-3}), 1, (bz_draw_options){.level = 9});
    assert_false(found.passed);
    assert_false(found.positions_pass);
    assert_int_equal(found.accuracy.position.number, 6);
    assert_near(found.accuracy.position.u, 1.0 / 3, 1e-6);
    assert_near(found.accuracy.position.v, 2.0 / 3, 1e-6);
    assert_near(found.accuracy.position.value, 1e-3 * 16 / 81, 1e-6);
}

// The rim leaves its edge along 3·(P₁₀ − P₀₀), which is 0.44 long, so this turns it by 0.17°.
TEST(a_turned_normal_is_found) {
    const verify_result found = verify_as_teapot(
        teapot_with_point_moved(0, 4, (bz_vec4){.x = 5e-4}), 1, (bz_draw_options){.level = 8});
    assert_false(found.passed);
    assert_false(found.normals_pass);
    assert_int_equal(found.accuracy.normal.number, 0);
}

TEST(a_dropped_patch_is_found) {
    for (int no_cull = 0; no_cull < 2; no_cull++) {
        bz_model *whole = model_named("teapot.bpt");
        bz_model *short_one = bz_model_create(NULL);
        for (size_t i = 0; i < 31; i++) {
            assert_true(bz_model_add_patch(short_one, bz_model_patch(whole, i), NULL, NULL));
        }
        bz_model_destroy(whole);
        const verify_result found =
            verify_as_teapot(short_one, 1, (bz_draw_options){.level = 4, .no_cull = no_cull});
        assert_false(found.passed);
        assert_true(found.positions_pass);
        assert_int_equal(found.coverage.miscovered, 1);
        assert_int_equal(found.coverage.first_miscovered.number, 31);
        assert_int_equal(found.coverage.cracks, 3 * 4); // along its three seams
    }
}

TEST(an_open_seam_counts_as_cracks) {
    const verify_result found = verify_as_teapot(
        teapot_with_point_moved(4, 1, (bz_vec4){.z = 0.01}), 1, (bz_draw_options){.level = 5});
    assert_int_equal(found.coverage.cracks, 5);
}

TEST(triangles_made_for_another_view_fail) {
    bz_model *teapot = model_named("teapot.bpt");
    camera from = camera_fitted(teapot);
    from.zoom = 0.5;
    const bz_view farther = view_of(teapot, from, 640, 480);
    from.zoom = 6;
    const bz_view closer = view_of(teapot, from, 640, 480);
    verify_result found =
        verify_as_teapot(teapot, 1, (bz_draw_options){.tessellation_view = &farther});
    assert_false(found.passed);
    assert_false(found.pixels_pass);
    assert_true(found.coverage_passes);

    found = verify_as_teapot(model_named("teapot.bpt"), 1,
                             (bz_draw_options){.tessellation_view = &closer});
    assert_false(found.coverage_passes);
}

// The fault is llvmpipe's own; other devices must simply draw it right.
TEST(an_oversized_draw_is_found) {
    device *gpu = renderer_device(gpu_renderer());
    const size_t limit = gpu->vertex_limit;
    gpu->vertex_limit = SIZE_MAX;
    const verify_result found =
        verify_as_teapot(model_named("teapot.bpt"), 1, (bz_draw_options){.level = 46});
    gpu->vertex_limit = limit;
    assert_int_equal(found.stats.draw_calls, 1);
    assert_int_equal(found.triangles, 32 * 2 * 46 * 46);
    if (gpu->software && strstr((const char *)gpu->gl.GetString(GL_VERSION), "Mesa 22.")) {
        assert_false(found.passed);
        assert_false(found.coverage_passes);
    }
    expect_pass(verify_as_teapot(model_named("teapot.bpt"), 1, (bz_draw_options){.level = 46}));
}

// z = u² over a unit square seen edge on: two cells sag by 1/16 of a unit, which is 100 pixels
// here.
TEST(screen_error_has_its_known_value) {
    const bz_vec4 points[] = {{0, 0, 0, 1},   {0, 1, 0, 1}, {0.5, 0, 0, 1},
                              {0.5, 1, 0, 1}, {1, 0, 1, 1}, {1, 1, 1, 1}};
    const bz_model *model = gpu_show(model_of_patch(2, 1, points));
    camera from = camera_at(VEC3(0.5, -0.5, 0.5), VEC3(0.5, 0.5, 0.5));
    from.orthographic = true;
    from.fov_deg = 90;
    const verify_result found =
        gpu_verify(model, view_of(model, from, 200, 200), (bz_draw_options){.level = 2});
    assert_near(found.accuracy.pixels.value, 100.0 / 16, 1e-3);
}

// The view is 200 pixels square, and 2 / zoom wide.
static verify_result verify_from_above(bz_model *model, bz_vec3 middle, double zoom) {
    camera from = camera_at(v3_add(middle, VEC3(0, -1e-9, 1)), middle);
    from.orthographic = true;
    from.fov_deg = 90;
    from.zoom = zoom;
    return gpu_verify(gpu_show(model), view_of(model, from, 200, 200), (bz_draw_options){0});
}

// Two squares have a gap of 2 pixels between them, and end half a pixel outside the view.
TEST(an_empty_view_beside_a_gap_passes) {
    bz_model *model = new_model();
    add_rectangle(model, -1, 0, 0, 1);
    add_rectangle(model, 2e-5, 1, 0, 1);
    const verify_result found = verify_from_above(model, VEC3(0, -100.5e-5, 0), 1000);
    assert_int_equal(found.stats.limit, BZ_LIMIT_WELD);
    assert_false(found.accuracy.pixels.found);
    expect_pass(found);
}

// One square is 50 pixels along from the other, and their corners are welded. So the border moves
// into a view that should be empty, or out of one that should not.
TEST(a_border_that_is_welded_across_the_edge_of_the_view_fails) {
    for (int side = -1; side <= 1; side += 2) {
        bz_model *model = new_model();
        add_rectangle(model, -1, 0, 0, 1);
        add_rectangle(model, 0, 1, side * 2e-5, 1 + side * 2e-5);
        const verify_result found =
            verify_from_above(model, VEC3(5e-5, side * 1e-5 - 4e-5, 0), 25000);
        assert_false(found.pixels_pass);
        assert_near(found.accuracy.pixels.value, 50, 1);
    }
}

TEST(threads_do_not_change_the_verdict) {
    const bz_model *teapot = gpu_show(model_named("teapot.bpt"));
    const bz_view view = view_of(teapot, camera_fitted(teapot), 800, 600);
    verify_result found[2];
    for (int i = 0; i < 2; i++) {
        const verify_request request = {teapot, &view, &(bz_draw_options){0}, .threads = 1 + 4 * i};
        assert_true(verify_frame(gpu_renderer(), &request, &found[i], NULL));
    }
    assert_near(found[0].accuracy.pixels.value, found[1].accuracy.pixels.value, 0);
    assert_near(found[0].accuracy.position.u, found[1].accuracy.position.u, 0);
    assert_near(found[0].accuracy.normal.value, found[1].accuracy.normal.value, 0);
}

// A triangle over the lower left half of a 4 × 4 view, moved right by `shift` pixels.
static void add_half_view(hiding_checker *to, float shift, float z, bool hidden) {
    const float x = shift / 2;
    const captured_vertex corners[] = {{.number = 7, .clip = {x - 1, -1, z, 1}, .hidden = hidden},
                                       {.number = 7, .clip = {x + 1.1F, -1, z, 1}},
                                       {.number = 7, .clip = {x - 1, 1.1F, z, 1}}};
    hiding_add(to, &(captured_batch){corners, 1, .corners = 3});
}

// The triangle covers 4 + 3 + 2 + 1 pixels; moved by one, it sticks out by a pixel in three rows.
TEST(a_triangle_that_is_wrongly_left_out_is_found) {
    static const struct {
        float shift, z;
        size_t exposed;
    } cases[] = {{0, 0.5F, 0}, {0, -0.5F, 10}, {0, 0, 10}, {1, 0.5F, 3}, {1, 2, 0}};
    const bz_view view = {.width = 4, .height = 4};
    for (int i = 0; i < 5; i++) {
        hiding_checker checker = {.view = &view};
        assert_true(hiding_begin(&checker));
        add_half_view(&checker, cases[i].shift, cases[i].z, true);
        add_half_view(&checker, 0, 0, false);
        hiding_finish(&checker);
        assert_int_equal(checker.result.triangles, 1);
        assert_int_equal(checker.result.exposed, cases[i].exposed);
        assert_int_equal(checker.result.first_exposed.number, cases[i].exposed ? 7 : 0);
        hiding_free(&checker);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_perturbed_control_point_is_found_and_named),
        cmocka_unit_test(a_turned_normal_is_found),
        cmocka_unit_test(a_dropped_patch_is_found),
        cmocka_unit_test(an_open_seam_counts_as_cracks),
        cmocka_unit_test(triangles_made_for_another_view_fail),
        cmocka_unit_test(an_oversized_draw_is_found),
        cmocka_unit_test(a_triangle_that_is_wrongly_left_out_is_found),
        cmocka_unit_test(screen_error_has_its_known_value),
        cmocka_unit_test(an_empty_view_beside_a_gap_passes),
        cmocka_unit_test(a_border_that_is_welded_across_the_edge_of_the_view_fails),
        cmocka_unit_test(threads_do_not_change_the_verdict),
    };
    return cmocka_run_group_tests(tests, gpu_open, gpu_close);
}
