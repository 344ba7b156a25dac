// Faces, against areas and boxes that are known in closed form.
#include "model/model.h"
#include "support/check.h"
#include "support/drawing.h"
#include "support/trims.h"

#include <bezel/bezel.h>

// However the unit sheet is cut into patches, the area is the same.
static void expect_area(void (*draw)(sketch *), double expected) {
    for (int cells = 1; cells <= 10; cells++) {
        bz_model *model = model_unit_sheet(cells);
        sketch loops = {0};
        draw(&loops);
        bz_error error;
        require(sketch_apply(&loops, model, 0, &error), "%s", error.message);
        assert_near(bz_model_area(model), expected, 1e-8);
        bz_model_destroy(model);
    }
}

#define AREA_TEST(name, expected)                                                                  \
    static void draw_##name(sketch *s);                                                            \
    TEST(name) {                                                                                   \
        expect_area(draw_##name, expected);                                                        \
    }                                                                                              \
    static void draw_##name(sketch *s)

AREA_TEST(a_hole_alone_is_cut_from_the_whole_surface, 1 - M_PI * 0.09) {
    sketch_circle(s, BZ_LOOP_HOLE, 0.5, 0.5, 0.3, 0);
}

AREA_TEST(nested_loops_alternate, M_PI *(0.16 - 0.09 + 0.04 - 0.01)) {
    for (int i = 1; i <= 4; i++) {
        sketch_circle(s, BZ_LOOP_NESTED, 0.5, 0.5, 0.1 * i, i);
    }
}

AREA_TEST(a_disc_may_touch_every_side, M_PI / 4) {
    sketch_circle(s, BZ_LOOP_OUTER, 0.5, 0.5, 0.5, 0.3);
}

AREA_TEST(holes_may_touch_the_border_and_each_other, 1 - M_PI / 4) {
    sketch_box(s, BZ_LOOP_OUTER, 0, 0, 1, 1);
    for (int i = 0; i < 4; i++) {
        sketch_circle(s, BZ_LOOP_HOLE, i & 1 ? 0.25 : 0.75, i & 2 ? 0.25 : 0.75, 0.25, i / 3.0);
    }
}

AREA_TEST(overlapping_holes_cut_their_union, 1 - 0.04 * (4 * M_PI / 3 + sqrt(3) / 2)) {
    sketch_circle(s, BZ_LOOP_HOLE, 0.4, 0.5, 0.2, 0);
    sketch_circle(s, BZ_LOOP_HOLE, 0.6, 0.5, 0.2, 1);
}

AREA_TEST(loops_may_share_a_stretch_or_repeat, 0.8 * 0.6 - 0.04 - M_PI * 0.01) {
    sketch_box(s, BZ_LOOP_OUTER, 0.1, 0.2, 0.5, 0.8);
    sketch_box(s, BZ_LOOP_OUTER, 0.5, 0.2, 0.9, 0.8);
    sketch_box(s, BZ_LOOP_HOLE, 0.1, 0.4, 0.3, 0.6);
    sketch_circle(s, BZ_LOOP_HOLE, 0.7, 0.5, 0.1, 0);
    sketch_circle(s, BZ_LOOP_HOLE, 0.7, 0.5, 0.1, 0.5);
}

AREA_TEST(a_hole_may_cross_the_border_at_a_glancing_angle, 0.64 - 0.6 * 0.4 + 0.3 * 2e-4 / 2) {
    sketch_box(s, BZ_LOOP_OUTER, 0.1, 0.1, 0.9, 0.9);
    sketch_polygon(s, BZ_LOOP_HOLE, (const double[]){0.2, 0.1002, 0.8, 0.0998, 0.8, 0.5, 0.2, 0.5},
                   4);
}

static void state_edges(sketch *s) {
    for (size_t i = 0; i < s->trims.count; i++) {
        s->trims.items[i].edge = i + 1;
    }
}

// Loops with stated edges are not uncrossed. This one's spike runs along the sheet's border.
AREA_TEST(a_stated_loop_may_double_back_along_a_side, 0.2) {
    sketch_polygon(s, BZ_LOOP_OUTER, (const double[]){0, 1, 0, 0, 0.2, 0, 0.2, 1, 0.97, 1}, 5);
    state_edges(s);
}

// Where two overlap the area counts twice, but the rest of the patch is not affected.
AREA_TEST(stated_holes_that_overlap_are_each_taken_away, 1 - 2 * 0.37 * 0.5) {
    sketch_box(s, BZ_LOOP_OUTER, 0, 0, 1, 1);
    sketch_box(s, BZ_LOOP_HOLE, 0.18, 0.3, 0.55, 0.8);
    sketch_box(s, BZ_LOOP_HOLE, 0.2, 0.32, 0.57, 0.82);
    state_edges(s);
}

// As when it is written twice with different rounding. The union is wider by the distance.
TEST(a_hole_may_all_but_repeat_another) {
    random_state random = {1};
    for (int round = 0; round < test_rounds(60); round++) {
        const double apart = pow(10, random_real(&random, -9, -3));
        const double way = random_real(&random, 0, 2 * M_PI);
        bz_model *model = model_unit_sheet(1 + round % 3);
        sketch s = {0};
        sketch_circle(&s, BZ_LOOP_HOLE, 0.5, 0.5, 0.2, random_real(&random, 0, 7));
        sketch_circle(&s, BZ_LOOP_HOLE, 0.5 + apart * cos(way), 0.5 + apart * sin(way), 0.2,
                      random_real(&random, 0, 7));
        bz_error error;
        require(sketch_apply(&s, model, 0, &error), "%g apart: %s", apart, error.message);
        assert_near(bz_model_area(model), 1 - 0.04 * M_PI - 0.4 * apart, 3e-7);
        bz_model_destroy(model);
    }
}

TEST(many_holes_may_lie_in_a_long_loop) {
    enum {
        SIDES = 20000,
        ROWS = 65
    };
    bz_model *model = model_unit_sheet(1);
    sketch s = {0};
    sketch_loop(&s, BZ_LOOP_OUTER);
    for (int i = 0; i < SIDES; i++) {
        const double a = 2 * M_PI * i / SIDES;
        const double b = 2 * M_PI * (i + 1) / SIDES;
        sketch_line(&s, 0.5 + 0.49 * cos(a), 0.5 + 0.49 * sin(a), 0.5 + 0.49 * cos(b),
                    0.5 + 0.49 * sin(b));
    }
    for (int i = 0; i < ROWS; i++) {
        for (int j = 0; j < ROWS; j++) {
            sketch_box(&s, BZ_LOOP_HOLE, 0.2 + 0.009 * i, 0.2 + 0.009 * j, 0.204 + 0.009 * i,
                       0.204 + 0.009 * j);
        }
    }
    assert_true(sketch_apply(&s, model, 0, NULL));
    assert_near(bz_model_area(model),
                0.49 * 0.49 * SIDES / 2 * sin(2 * M_PI / SIDES) - ROWS * ROWS * 16e-6, 1e-8);
    bz_model_destroy(model);
}

AREA_TEST(what_lies_beyond_the_surface_is_ignored, 1 - M_PI * 0.09 * 0.75) {
    sketch_box(s, BZ_LOOP_OUTER, -1e-4, -0.5, 1 + 1e-9, 1.2);
    sketch_circle(s, BZ_LOOP_HOLE, 0, 0, 0.3, 0);
    sketch_circle(s, BZ_LOOP_HOLE, 1, 0.5, 0.3, 0.2);
}

AREA_TEST(dirty_loops_are_mended, 0.36) {
    sketch_loop(s, BZ_LOOP_OUTER); // clockwise
    sketch_line(s, 0.2, 0.2, 0.2, 0.799);
    sketch_line(s, 0.2, 0.8, 0.2, 0.8);
    sketch_line(s, 0.2, 0.8, 0.801, 0.8);
    sketch_line(s, 0.8, 0.801, 0.8, 0.2); // crosses the one before
    sketch_line(s, 0.2, 0.2, 0.8, 0.2);   // backwards
}

TEST(a_loop_that_cannot_be_mended_is_named_and_changes_nothing) {
    static const char *const causes[] = {"loop 1 has a gap", "loop 1 encloses nothing",
                                         "loop 1 crosses itself", "loop 1 has a curve"};
    bz_model *model = model_unit_sheet(2);
    for (int i = 0; i < 4; i++) {
        sketch s = {0};
        sketch_box(&s, BZ_LOOP_OUTER, 0.1, 0.1, 0.9, 0.9);
        if (i == 2) {
            sketch_polygon(&s, BZ_LOOP_HOLE,
                           (const double[]){0.2, 0.2, 0.8, 0.7, 0.8, 0.2, 0.2, 0.5}, 4);
        } else {
            sketch_loop(&s, BZ_LOOP_HOLE);
            sketch_line(&s, 0.3, 0.3, 0.6, 0.3);
            sketch_line(&s, 0.6, 0.3, i == 3 ? NAN : 0.3, i ? 0.3 : 0.6);
        }
        bz_error error;
        assert_false(sketch_apply(&s, model, 0, &error));
        assert_int_equal(error.status, BZ_ERROR_INPUT);
        assert_contains(error.message, causes[i]);
    }
    assert_int_equal(bz_model_face_count(model), 0);
    assert_near(bz_model_area(model), 1, 1e-12);
    bz_model_destroy(model);
}

// Green's theorem by the trapezium rule, extrapolated, through the public evaluator.
static double loop_area(bz_loop loop) {
    double sums[2] = {0};
    for (size_t i = 0; i < loop.trim_count; i++) {
        for (int k = 0; k < 2; k++) {
            for (int step = 0, steps = 500 << k; step < steps; step++) {
                const bz_curve curve = loop.trims[i].curve;
                const bz_vec3 a = bz_curve_evaluate(curve, (double)step / steps).position;
                const bz_vec3 b = bz_curve_evaluate(curve, (step + 1.0) / steps).position;
                sums[k] += (a.x * b.y - a.y * b.x) / 2;
            }
        }
    }
    return (4 * sums[1] - sums[0]) / 3;
}

TEST(random_loops_agree_with_greens_theorem) {
    random_state random = {1};
    for (int round = 0; round < test_rounds(40); round++) {
        bz_model *model = model_unit_sheet(1 + round % 7);
        sketch s = {0};
        sketch_star(&s, BZ_LOOP_NESTED, &random, 0.5, 0.5, 0.5);
        sketch_star(&s, BZ_LOOP_NESTED, &random, 0.5, 0.5, 0.24);
        sketch_star(&s, BZ_LOOP_NESTED, &random, 0.5, 0.5, 0.11);
        double expected = 0;
        const bz_vec4 *points = s.points.items;
        for (size_t loop = 0, i = 0; loop < 3; loop++) {
            for (size_t k = 0; k < s.loops.items[loop].trim_count; k++) {
                const bz_trim trim = {.curve = {s.trims.items[i++].curve.degree, points}};
                expected += (loop == 1 ? -1 : 1) * loop_area((bz_loop){0, 1, .trims = &trim});
                points += trim.curve.degree + 1;
            }
        }
        assert_true(sketch_apply(&s, model, 0, NULL));
        assert_near(bz_model_area(model), expected, 1e-7);
        const bz_face face = bz_model_face(model, 0);
        assert_int_equal(face.loop_count, 3);
        assert_int_equal(face.loops[1].kind, BZ_LOOP_HOLE);
        assert_true(loop_area(face.loops[1]) < 0);
        bz_model_destroy(model);
    }
}

TEST(points_are_told_apart_in_each_patchs_own_parameters) {
    bz_model *model = model_unit_sheet(4);
    sketch s = {0};
    sketch_circle(&s, BZ_LOOP_OUTER, 0, 0, 0.8, 0);
    assert_true(sketch_apply(&s, model, 0, NULL));
    random_state random = {2};
    for (int i = 0; i < 2000; i++) {
        const double u = i % 7 ? random_real(&random, 0, 1) : i % 2;
        const double v = random_real(&random, 0, 1);
        const bz_vec3 at = bz_patch_evaluate(bz_model_patch(model, (size_t)i % 16), u, v).position;
        assert_int_equal(bz_model_keeps(model, (size_t)i % 16, u, v), v3_length(at) < 0.8);
    }
    assert_int_equal(bz_model_patch_kept(model, 0), BZ_KEPT_ALL);
    assert_int_equal(bz_model_patch_kept(model, 3), BZ_KEPT_PART);
    assert_int_equal(bz_model_patch_kept(model, 15), BZ_KEPT_NONE);
    bz_model_destroy(model);
}

TEST(trims_follow_clones_reversals_and_new_patches) {
    bz_model *model = model_unit_sheet(1);
    sketch s = {0};
    sketch_circle(&s, BZ_LOOP_OUTER, 0.1, 0, 0.5, 0);
    sketch_circle(&s, BZ_LOOP_HOLE, 0.2, 0.2, 0.1, 0);
    assert_true(sketch_apply(&s, model, 0, NULL));
    const double area = bz_model_area(model);
    bz_model *copy = bz_model_clone(model, NULL);
    bz_model_destroy(model);
    bz_vec4 points[4];
    const bz_patch turned = bz_patch_reverse(bz_model_patch(copy, 0), BZ_PARAMETER_U, points);
    assert_true(bz_model_set_patch(copy, 0, turned, &(bz_origin){BZ_NONE, 0, 1, 0, 0, 1}, NULL));
    assert_near(bz_model_area(copy), area, 1e-9);
    assert_true(bz_model_keeps(copy, 0, 0.95, 0.1));
    assert_true(bz_model_add_patch(copy, turned, NULL, NULL));
    assert_int_equal(bz_model_patch_face(copy, 1), BZ_NONE);
    assert_near(bz_model_area(copy), area + 1, 1e-9);
    bz_model_destroy(copy);
}

// z = 4u(1 − u) + 4v(1 − v) is 2 − 4r² at a distance r from the middle.
// Four bars overlap as a frame, which leaves an island; or stars overlap as they happen to.
static void draw_overlapping_holes(sketch *s, int round, random_state *random) {
    for (int i = 0; i < 4; i++) {
        if (round == 0) {
            sketch_box(s, BZ_LOOP_HOLE, i == 0 ? 0.7 : 0.2, i == 1 ? 0.7 : 0.2, i == 2 ? 0.3 : 0.8,
                       i == 3 ? 0.3 : 0.8);
        } else {
            sketch_star(s, round % 3 || i ? BZ_LOOP_HOLE : BZ_LOOP_OUTER, random,
                        i & 1 ? 0.35 : 0.65, i & 2 ? 0.35 : 0.65, 0.25);
        }
    }
}

TEST(a_face_that_is_read_and_set_again_is_the_same) {
    random_state random = {7};
    for (int round = 0; round < 200; round++) {
        bz_model *model = model_unit_sheet(2);
        bz_model *copy = model_unit_sheet(2);
        sketch s = {0};
        draw_overlapping_holes(&s, round, &random);
        assert_true(sketch_apply(&s, model, 0, NULL));
        const bz_face face = bz_model_face(model, 0);
        assert_int_equal(face.flags, round % 3 || round == 0 ? BZ_FACE_KEEPS_OUTSIDE : 0);
        assert_true(bz_model_set_face(copy, &face, NULL));
        assert_near(bz_model_area(copy), round ? bz_model_area(model) : 1 - 0.36 + 0.16, 1e-12);
        const bz_face again = bz_model_face(copy, 0);
        assert_int_equal(again.flags, face.flags);
        assert_int_equal(again.loop_count, face.loop_count);
        for (size_t i = 0; i < face.loop_count; i++) {
            assert_int_equal(again.loops[i].kind, face.loops[i].kind);
            assert_int_equal(again.loops[i].trim_count, face.loops[i].trim_count);
            for (size_t k = 0; k < face.loops[i].trim_count; k++) {
                const bz_curve curve = face.loops[i].trims[k].curve;
                assert_int_equal(again.loops[i].trims[k].curve.degree, curve.degree);
                for (int n = 0; n <= curve.degree; n++) {
                    assert_vec3_near(v4_project(again.loops[i].trims[k].curve.points[n]),
                                     v4_project(curve.points[n]), 1e-15);
                }
            }
        }
        bz_model_destroy(model);
        bz_model_destroy(copy);
    }
}

TEST(bounds_are_of_what_is_kept) {
    bz_vec4 points[9];
    for (int i = 0; i < 9; i++) {
        const int row = i / 3;
        points[i] = (bz_vec4){row / 2.0, i % 3 / 2.0, 2 * (row == 1) + 2 * (i % 3 == 1), 1};
    }
    for (int round = 0; round < 6; round++) {
        bz_model *model = bz_model_create(NULL);
        add_sheet(model, (bz_patch){2, 2, points}, 0, 1 + round / 2, &(random_state){7});
        sketch s = {0};
        sketch_circle(&s, BZ_LOOP_OUTER, 0.53, 0.54, 0.3, 0.4);
        if (round % 2) {
            sketch_circle(&s, BZ_LOOP_HOLE, 0.53, 0.54, 0.15, 0.1);
        }
        assert_true(sketch_apply(&s, model, 0, NULL));
        const bz_box box = bz_model_bounds(model);
        assert_vec3_near(box.min, VEC3(0.23, 0.24, 2 - 4 * 0.35 * 0.35), 1e-7);
        assert_vec3_near(box.max, VEC3(0.83, 0.84, round % 2 ? 2 - 4 * 0.1 * 0.1 : 2), 1e-7);
        bz_model_destroy(model);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_hole_alone_is_cut_from_the_whole_surface),
        cmocka_unit_test(nested_loops_alternate),
        cmocka_unit_test(a_disc_may_touch_every_side),
        cmocka_unit_test(holes_may_touch_the_border_and_each_other),
        cmocka_unit_test(overlapping_holes_cut_their_union),
        cmocka_unit_test(loops_may_share_a_stretch_or_repeat),
        cmocka_unit_test(a_hole_may_cross_the_border_at_a_glancing_angle),
        cmocka_unit_test(a_stated_loop_may_double_back_along_a_side),
        cmocka_unit_test(stated_holes_that_overlap_are_each_taken_away),
        cmocka_unit_test(a_hole_may_all_but_repeat_another),
        cmocka_unit_test(many_holes_may_lie_in_a_long_loop),
        cmocka_unit_test(what_lies_beyond_the_surface_is_ignored),
        cmocka_unit_test(dirty_loops_are_mended),
        cmocka_unit_test(a_loop_that_cannot_be_mended_is_named_and_changes_nothing),
        cmocka_unit_test(random_loops_agree_with_greens_theorem),
        cmocka_unit_test(points_are_told_apart_in_each_patchs_own_parameters),
        cmocka_unit_test(trims_follow_clones_reversals_and_new_patches),
        cmocka_unit_test(a_face_that_is_read_and_set_again_is_the_same),
        cmocka_unit_test(bounds_are_of_what_is_kept),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
