// One plan for many views of a large trimmed model.
#include "cli/bench/field.h"
#include "gpu/renderer.h"
#include "plan/allowance.h"
#include "plan/orbit.h"
#include "support/drawing.h"
#include "support/junctions.h"
#include "support/shapes.h"
#include "support/trims.h"
#include "topology/weld.h"

#include <bezel/measure.h>

// Each copy is a blob with T-junctions, some of whose patches stay plain, and a hole.
static const bz_model *show_field(random_state *random) {
    const blob_recipe recipe = {{{3, 3}, {2, 4}, {3, 2}}, .rational = true, .roughness = 0.15};
    bz_model *one = model_blob(random, &recipe);
    cut_at_random(one, random, 2);
    sketch face = {0};
    sketch_circle(&face, BZ_LOOP_HOLE, 0.5, 0.5, 0.3, 0);
    assert_true(sketch_apply(&face, one, bz_model_patch_origin(one, 7).source, NULL));
    bz_model *field = field_create(one, 64, AXIS_Z, NULL);
    bz_model_destroy(one);
    assert_non_null(field);
    return gpu_show(field);
}

static bz_view random_whole_view(random_state *random, const bz_model *model) {
    const bz_box bounds = bz_model_bounds(model);
    const double size = box_diagonal(bounds);
    const double distance = size * exp(random_real(random, log(0.7), log(5)));
    const bz_vec3 target = v3_add(box_center(bounds), random_point(random, 0.15 * size));
    camera from =
        camera_at(v3_add_scaled(target, v3_normalize(random_point(random, 1)), distance), target);
    from.fov_deg = 2 * atan(random_real(random, 0.45, 1) * size / distance) * 180 / M_PI;
    from.orthographic = random_integer(random, 0, 4) == 0;
    bz_view view = view_of(model, from, 320, 240);
    const double squeeze = random_integer(random, 0, 4) ? 1 : random_real(random, 0.6, 1.4);
    const double along_y = random_integer(random, 0, 4) ? 1 : random_real(random, 0.3, 1.5);
    view.projection[5] *= squeeze;
    // A scale along y, about the model's middle.
    for (int row = 0; row < 3; row++) {
        view.model_view[12 + row] +=
            (1 - along_y) * view.model_view[4 + row] * box_center(bounds).y;
        view.model_view[4 + row] *= along_y;
    }
    return view;
}

static double tolerance_at(const scene *of, const frustum *view, bz_vec3 point) {
    extent seen;
    if (!hull_extent(view, of, 0, &point, 1, 0, &seen)) {
        return INFINITY;
    }
    const allowance share = allow(view, 0.5, 1e-7, 0, &seen);
    return allowance_distance(view, &share);
}

// The stand-in's figure for a whole patch, from its box, against the view's at its corners.
static void expect_strict_for_patch(const scene *of, const frustum *seen, const frustum *orbit,
                                    size_t patch) {
    const extent whole = box_extent(orbit, &of->items[patch].box);
    const allowance share = allow(orbit, 0.5, 1e-7, 0, &whole);
    for (size_t corner = 4 * patch; corner < 4 * patch + 4; corner++) {
        assert_at_most(allowance_distance(orbit, &share),
                       tolerance_at(of, seen, weld_corner_position(of->model, corner)));
    }
}

TEST(a_stand_in_allows_no_more_than_the_view_and_not_much_less) {
    random_state random = seeded_case(1);
    const bz_model *field = show_field(&random);
    const bz_box bounds = bz_model_bounds(field);
    scene of;
    assert_true(scene_init(&of, field, NULL) && scene_complete(&of));
    int sectors = 0;
    int spheres = 0;
    double least = INFINITY;
    for (int round = 0; round < test_rounds(3000); round++) {
        const bz_view view = random_whole_view(&random, field);
        frustum seen;
        frustum orbit;
        assert_true(frustum_init(&seen, &view, (depth_convention){0}, of.origin, of.unit,
                                 hierarchy_bounds(&of.tree), NULL));
        if (!orbit_stand_in(&of, &seen, 0.5, &orbit)) {
            continue;
        }
        (orbit.spread < 1 ? sectors++ : spheres++);
        expect_strict_for_patch(&of, &seen, &orbit, (size_t)round % of.patch_count);
        for (int i = 0; i < 16; i++) {
            const bz_vec3 point = v3_add_scaled(
                box_corner(bounds, i % 8), v3_sub(box_center(bounds), box_corner(bounds, i % 8)),
                i < 8 ? 0 : random_real(&random, 0, 1));
            const double real = tolerance_at(&of, &seen, point);
            assert_at_most(tolerance_at(&of, &orbit, point), real);
            least = lesser(least, real / tolerance_at(&of, &orbit, point));
        }
        assert_at_most(tolerance_at(&of, &seen, of.origin),
                       1.25 * tolerance_at(&of, &orbit, of.origin));
    }
    assert_true(sectors > 200 && spheres > 200);
    assert_at_most(least, 1.02);
    scene_free(&of);
}

static bool ignore_batch(void *context, const captured_batch *batch, bz_error *error) {
    (void)context, (void)batch, (void)error;
    return true;
}

// A view that differs in its last digits has the same stand-in, if it has one.
static bool keeps_plan(bz_view view, bz_draw_options options) {
    bz_draw_stats stats;
    view.model_view[12] += 1e-9;
    assert_true(
        renderer_capture(gpu_renderer(), &view, &options, ignore_batch, NULL, &stats, NULL));
    return stats.plan_ms == 0;
}

TEST(both_promises_hold_in_whole_views) {
    int served = 0;
    for (int round = 0; round < test_rounds(8); round++) {
        random_state random = seeded_case(round);
        const bz_model *field = show_field(&random);
        const bz_view view = random_whole_view(&random, field);
        const bz_draw_options options = {.error = round % 2 ? 0.5 : 0.05};
        assert_int_equal(expect_pass(gpu_verify(field, view, options)).stats.limit, BZ_LIMIT_NONE);
        served += keeps_plan(view, options);
    }
    assert_true(served >= 3);
}

static bz_view turned_view(const bz_model *model, double distance, double degrees) {
    const bz_box bounds = bz_model_bounds(model);
    const bz_vec3 middle = box_center(bounds);
    camera from =
        camera_at(v3_add_scaled(middle, VEC3(1, 0, 0), distance * box_diagonal(bounds)), middle);
    camera_set_angles(&from, degrees, 25);
    from.fov_deg = 2 * atan(0.55 / distance) * 180 / M_PI;
    return view_of(model, from, 120, 90);
}

// A parallel view's stand-in gives little away, and the bound is exact for a parabola that is seen
// from the side.
TEST(a_parallel_view_uses_most_of_the_error) {
    random_state random = {5};
    static const bz_vec4 arch[] = {{0, 0, 3, 1},  {0, 1, 3, 1},  {5, 0, 20, 1},
                                   {5, 1, 20, 1}, {10, 0, 3, 1}, {10, 1, 3, 1}};
    bz_model *field = bz_model_clone(show_field(&random), NULL);
    assert_true(bz_model_add_patch(field, (bz_patch){2, 1, arch}, NULL, NULL));
    camera from = camera_fitted(gpu_show(field));
    camera_set_angles(&from, 5, 5);
    from.orthographic = true;
    from.zoom = 0.8;
    const bz_view view = view_of(field, from, 320, 240);
    const bz_draw_options options = {.error = 0.03};
    assert_at_most(0.8 * options.error,
                   expect_pass(gpu_verify(field, view, options)).accuracy.pixels.value);
    assert_true(keeps_plan(view, options));
}

TEST(a_stand_in_that_misses_the_budget_gives_way_to_the_view) {
    random_state random = {6};
    const bz_model *field = show_field(&random);
    const bz_view view = turned_view(field, 1.5, 10);
    bz_draw_options options = {.error = 0.05};
    const size_t for_any_view = gpu_verify(field, view, options).triangles;
    assert_true(keeps_plan(view, options));
    options.triangle_budget = for_any_view - for_any_view / 20;
    const verify_result own = expect_pass(gpu_verify(field, view, options));
    assert_int_equal(own.stats.limit, BZ_LIMIT_NONE);
    assert_false(keeps_plan(view, options));
    assert_at_most((double)for_any_view, 1.4 * (double)own.triangles);
}

// Of 60 in a turn.
static int count_planned_frames(const bz_model *model, double distance) {
    int planned = 0;
    for (int i = 0; i < 60; i++) {
        const bz_view view = turned_view(model, distance, 6.0 * i + 1);
        bz_draw_stats stats;
        assert_true(bz_renderer_draw(gpu_renderer(), &view, NULL, &stats, NULL));
        assert_true(stats.triangles > 0 && stats.error == 0.5);
        planned += stats.plan_ms > 0;
    }
    return planned;
}

// The first frame, and one for each side of the cube, or each of the three sectors across it.
TEST(a_turn_keeps_its_plan) {
    random_state random = {3};
    const bz_model *field = show_field(&random);
    assert_int_equal(count_planned_frames(field, 3), 1 + 4);
    assert_in_range(count_planned_frames(field, 1.15), 1 + 12, 1 + 20);
}

TEST(a_picture_does_not_depend_on_the_frames_before_it) {
    random_state random = {4};
    const bz_model *field = show_field(&random);
    for (int i = 0; i < 24; i++) {
        const bz_pass pass = {.style = {.has_opacity = i >= 12, .opacity = 0.5F}};
        const bz_draw_options options = {.shade = i % 12 < 8 ? BZ_SHADE_PATCH : BZ_SHADE_LEVEL,
                                         .pass = &pass};
        const double distances[] = {3, 3, 3.01, 1.15, 1.15, 0.4};
        const bz_view view = turned_view(field, distances[i % 6], 17.0 * i);
        image kept = gpu_picture(view, options);
        renderer_forget_plan(gpu_renderer());
        image fresh = gpu_picture(view, options);
        assert_memory_equal(kept.pixels, fresh.pixels, 4 * (size_t)(view.width * view.height));
        image_free(&kept);
        image_free(&fresh);
    }
}

// It is all one part, and so one cluster.
TEST(a_large_untrimmed_sheet_keeps_its_plan_too) {
    static const bz_vec4 arch[] = {{0, 0, 0, 1},    {0, 1, 0.3, 1}, {0.5, 0, 1, 1},
                                   {0.5, 1, -1, 1}, {1, 0, 0, 1},   {1, 1, 0, 1}};
    bz_model *model = bz_model_create(NULL);
    for (int i = 0; i < 182; i++) {
        for (int j = 0; j < 182; j++) {
            add_part(model, (bz_patch){2, 1, arch}, i / 182.0, (i + 1) / 182.0, j / 182.0,
                     (j + 1) / 182.0);
        }
    }
    gpu_show(model);
    for (int i = 0; i < 4; i++) {
        const bz_draw_options options = {
            .error = 0.002, .spacing = i < 2 ? BZ_SPACING_EQUAL : BZ_SPACING_FRACTIONAL_ODD};
        const bz_view view = turned_view(model, 3, 5.0 + 20 * (i % 2));
        const verify_result found = expect_pass(gpu_verify(model, view, options));
        assert_int_equal(found.stats.plan_ms == 0, i % 2);
        assert_int_equal(found.stats.patches, 182 * 182);
    }
    // Where its patches need many cells, a view's own bounds are far tighter.
    const bz_draw_options fine = {.error = 0.001, .spacing = BZ_SPACING_FRACTIONAL_EVEN};
    bz_view large = turned_view(model, 3, 5);
    large.width *= 6;
    large.height *= 6;
    keeps_plan(large, fine);
    large.model_view[12] += 1e-6;
    assert_false(keeps_plan(large, fine));
}

// The gaps take over a quarter of the error, and the outer squares are near from one side and far
// from the other. Halving them cannot help.
TEST(flat_squares_with_welded_gaps_stay_whole) {
    bz_model *model = new_model();
    for (int i = 0; i < 182; i++) {
        for (int j = 0; j < 182; j++) {
            const double z = (i + j) % 2 * 0.002;
            const bz_vec4 corners[] = {
                {i, j, z, 1}, {i, j + 1, z, 1}, {i + 1, j, z, 1}, {i + 1, j + 1, z, 1}};
            add_patch(model, (bz_patch){1, 1, corners});
        }
    }
    const bz_view view = turned_view(gpu_show(model), 1.15, 10);
    const bz_draw_options options = {.error = 0.004};
    assert_int_equal(expect_pass(gpu_verify(model, view, options)).triangles, 2 * 182 * 182);
    assert_true(keeps_plan(view, options));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_stand_in_allows_no_more_than_the_view_and_not_much_less),
        cmocka_unit_test_teardown(both_promises_hold_in_whole_views, name_last_case),
        cmocka_unit_test(a_parallel_view_uses_most_of_the_error),
        cmocka_unit_test(a_stand_in_that_misses_the_budget_gives_way_to_the_view),
        cmocka_unit_test(a_turn_keeps_its_plan),
        cmocka_unit_test(a_large_untrimmed_sheet_keeps_its_plan_too),
        cmocka_unit_test(flat_squares_with_welded_gaps_stay_whole),
        cmocka_unit_test(a_picture_does_not_depend_on_the_frames_before_it),
    };
    return cmocka_run_group_tests(tests, gpu_open, gpu_close);
}
