// Trimmed faces keep the screen error, are covered exactly once, and have no cracks.
#include "support/drawing.h"
#include "support/shapes.h"
#include "support/trims.h"

// A crumpled square, or a triangle with a pole at u = 0.
static bz_patch random_sheet(random_state *random, bz_vec4 *points) {
    static const int degrees[][2] = {{1, 1}, {2, 2}, {3, 3}, {1, 3}, {5, 2}};
    const int *degree = degrees[random_integer(random, 0, 4)];
    const bz_patch net = {degree[0], degree[1], points};
    const bool has_pole = random_integer(random, 0, 3) == 0;
    random_net(random, net_size(net), random_integer(random, 0, 1), points);
    for (int k = 0; k < net_size(net); k++) {
        const int row = k / (net.degree_v + 1);
        const double u = (double)row / net.degree_u;
        const double v = (double)(k % (net.degree_v + 1)) / net.degree_v;
        const bz_vec3 off = v4_project(points[k]);
        const bz_vec3 at = {2 * u + 0.1 * off.x, 2 * v - 1 + 0.1 * off.y, 0.6 * off.z};
        points[k] =
            v4_weighted(has_pole ? (bz_vec3){row ? at.x : 0, u * at.y, u * at.z} : at, points[k].w);
    }
    return net;
}

// With `inverse`, what would be kept and what would be cut away change places.
static void random_loops(random_state random, bool inverse, sketch *to) {
    const bz_loop_kind nested = BZ_LOOP_NESTED;
    const bz_loop_kind alike = inverse ? BZ_LOOP_OUTER : BZ_LOOP_HOLE;
    const double u = random_real(&random, 0.3, 0.7);
    const double v = random_real(&random, 0.3, 0.7);
    const double radius = random_real(&random, 0.02, 0.25);
    const double turn = random_integer(&random, 0, 1) * random_real(&random, 0, 7);
    switch (random_integer(&random, 0, 5)) {
    case 0: // islands in holes in islands
        if (!inverse) {
            sketch_box(to, nested, -1, -1, 2, 2);
        }
        for (int i = random_integer(&random, 0, 3); i >= 0; i--) {
            sketch_star(to, nested, &random, u, v, 2.5 * radius * pow(0.35, i));
        }
        break;
    case 1: // loops that cross each other and the border
        for (int i = random_integer(&random, 1, 5); i > 0; i--) {
            const bz_vec3 at = random_point(&random, 0.5);
            sketch_star(to, alike, &random, 0.5 + at.x, 0.5 + at.y, 0.2 + 0.3 * at.z);
        }
        break;
    case 2: // circles that touch each other and the border
        sketch_circle(to, alike, radius, v, radius, turn);
        sketch_circle(to, alike, 2 * radius + 0.1, v, 0.1, -turn);
        break;
    case 3: // boxes along the border and the middle, which share a corner and part of a side
        sketch_box(to, alike, 0, 0, 0.5, v);
        sketch_box(to, alike, 0.5, v, 0.75, 0.9);
        sketch_box(to, alike, 0.75, 0.8, 1, 1);
        break;
    case 4: // a circle that touches all four sides, or only just crosses them
        sketch_circle(to, alike, 0.5, 0.5,
                      0.5 + random_integer(&random, 0, 1) * radius * radius / 9, turn);
        break;
    default: // a thin lens, and a speck
        sketch_loop(to, alike);
        sketch_curve(
            to, 2,
            (const bz_vec4[]){{0.1, v, 0, 1}, {u, v - radius * radius, 0, 1}, {0.9, v, 0, 1}});
        sketch_curve(
            to, 2,
            (const bz_vec4[]){{0.9, v, 0, 1}, {u, v + radius * radius, 0, 1}, {0.1, v, 0, 1}});
        sketch_circle(to, alike, u, 0.1, radius / 100, turn);
    }
}

// With `plugged`, a second face with other knots fills what is cut out of the first.
static bz_model *random_faces(random_state *random, bool plugged) {
    bz_vec4 points[BZ_MAX_PATCH_POINTS];
    const bz_patch net = random_sheet(random, points);
    const random_state loops = {(uint64_t)random_integer(random, 0, 1 << 30)};
    const bool inverse = random_integer(random, 0, 1);
    bz_model *model = new_model();
    for (size_t face = 0; face <= plugged; face++) {
        sketch drawn = {0};
        bz_error error;
        const int cells = random_integer(random, 1, 5);
        add_sheet(model, net, face, cells, random_integer(random, 0, 1) ? random : NULL);
        random_loops(loops, inverse != (face == 1), &drawn);
        require(sketch_apply(&drawn, model, face, &error), "%s", error.message);
    }
    return model;
}

// On a trim of the first face, and often at its end; or as near as the surface comes.
static bz_vec3 random_rim_point(random_state *random, const bz_model *model) {
    const bz_face face = bz_model_face(model, 0);
    const bz_loop loop = face.loops[random_integer(random, 0, (int)face.loop_count - 1)];
    const bz_curve trim = loop.trims[random_integer(random, 0, (int)loop.trim_count - 1)].curve;
    const bz_vec3 at = bz_curve_evaluate(trim, greater(random_real(random, -0.4, 1), 0)).position;
    for (size_t patch = 0;; patch++) {
        const bz_origin in = bz_model_patch_origin(model, patch);
        const double u = (clamped(at.x, 0, 1) - in.u0) / (in.u1 - in.u0);
        const double v = (clamped(at.y, 0, 1) - in.v0) / (in.v1 - in.v0);
        if (u <= 1 && v <= 1) {
            return net_position(bz_model_patch(model, patch), u, v);
        }
    }
}

static void check_faces(bool plugged, int first, int rounds) {
    int limited = 0;
    for (int round = 0; round < test_rounds(rounds); round++) {
        random_state random = seeded_case(first + round);
        const bz_model *model = gpu_show(random_faces(&random, plugged));
        for (int k = 0; k < 4; k++) {
            const bz_view view =
                random_view_at(&random, model, random_rim_point(&random, model), k < 2 ? 3 : 1000);
            bz_draw_options options = {.spacing = (bz_spacing)(k % 3)};
            options.level = k == 0 ? random_real(&random, 1, 12) : 0;
            options.error = k % 2 ? 0.5 : random_real(&random, 0.2, 4);
            options.no_cull = random_integer(&random, 0, 2) == 0;
            limited += expect_promise_kept(model, view, options).stats.limit != BZ_LIMIT_NONE;
        }
    }
    assert_at_most(limited, test_rounds(rounds) / 4.0);
}

TEST(random_faces_keep_their_promises) {
    check_faces(false, 0, 60);
}

// Seed 1025 has a border with a short arc that turns aside and back.
TEST(so_do_faces_that_meet_along_trims) {
    check_faces(true, 1000, 40);
}

TEST(triangles_follow_the_screen_and_not_the_zoom) {
    for (int round = 0; round < test_rounds(12); round++) {
        // The first has a trim that touches a pole, and so doubles back in space.
        random_state random = seeded_case(round ? round : 453);
        const bz_model *model = gpu_show(random_faces(&random, true));
        // From above, since a grazing view takes in a long stretch of the surface at any zoom.
        const bz_vec3 aim = random_rim_point(&random, model);
        camera from = camera_at(v3_add(aim, VEC3(1, -2, 6)), aim);
        // The model comes to fill the screen at one of the first three.
        static const double zooms[] = {1, 3, 10, 1000};
        double most = 0;
        for (int k = 0; k < 4; k++) {
            from.zoom = zooms[k];
            const double count = (double)expect_promise_kept(model, view_of(model, from, 640, 480),
                                                             (bz_draw_options){0})
                                     .triangles;
            assert_at_most(count, k < 3 ? INFINITY : 2 * most);
            most = greater(most, count);
        }
    }
}

// A side that is too long for the triangle on it cannot be mended there. In these cases one is just
// out of view, or lies on a line of its patch's bend map.
TEST(sides_are_short_enough_for_their_triangles) {
    static const uint64_t seeds[] = {2007, 2172, 2187, 2470, 2587, 2809, 3030, 3079};
    for (size_t i = 0; i < sizeof seeds / sizeof *seeds; i++) {
        random_state random = {seeds[i]};
        const bz_model *model = gpu_show(random_faces(&random, seeds[i] % 2));
        for (int k = 0; k < 4; k++) {
            const bz_view view =
                random_view_at(&random, model, random_rim_point(&random, model), 30);
            const verify_result found = expect_promise_kept(model, view, (bz_draw_options){0});
            assert_int_equal(found.stats.limit, BZ_LIMIT_NONE);
        }
    }
}

// All that is kept of patch 2 lies between its whole side and a trim that is far under a pixel
// away.
TEST(a_lens_along_a_whole_side_is_drawn) {
    bz_model *model = model_unit_sheet(2);
    sketch drawn = {0};
    sketch_loop(&drawn, BZ_LOOP_OUTER);
    sketch_line(&drawn, 0, 0, 0.5, 0);
    sketch_curve(&drawn, 2,
                 (const bz_vec4[]){{0.5, 0, 0, 1}, {0.5001, 0.25, 0, 1}, {0.5, 0.5, 0, 1}});
    sketch_line(&drawn, 0.5, 0.5, 0, 0.5);
    sketch_line(&drawn, 0, 0.5, 0, 0);
    assert_true(sketch_apply(&drawn, model, 0, NULL));
    const bz_view view = view_of(model, camera_fitted(model), 240, 160);
    expect_pass(gpu_verify(gpu_show(model), view, (bz_draw_options){0}));
}

// The sheet reaches behind the eye, but what is seen of it is a tenth of its width away.
TEST(a_floor_that_passes_under_the_eye_keeps_the_error) {
    bz_model *model = model_unit_sheet(1);
    sketch drawn = {0};
    sketch_circle(&drawn, BZ_LOOP_HOLE, 0.7, 0.7, 0.05, 0);
    assert_true(sketch_apply(&drawn, model, 0, NULL));
    camera from = camera_at(VEC3(0.5, 0.5, 0.01), VEC3(0.6, 0.6, 0.01));
    from.fov_deg = 8;
    const verify_result found =
        gpu_verify(gpu_show(model), view_of(model, from, 640, 480), (bz_draw_options){0});
    assert_true(expect_pass(found).coverage.rim.found);
    assert_int_equal(found.stats.limit, BZ_LIMIT_NONE);
}

TEST(the_block_is_closed) {
    const bz_model *block = gpu_show(model_named("block.obj"));
    for (int round = 0; round < test_rounds(18); round++) {
        random_state random = seeded_case(round);
        const int kind = (int)(random.seed % 18);
        bz_draw_options options = {.method = (bz_method)(1 + kind % 3),
                                   .spacing = (bz_spacing)(kind / 3 % 3)};
        options.level = kind < 9 ? random_real(&random, 1, 20) : 0;
        const bz_view view = random_view(&random, block, 1000);
        expect_promise_kept(block, view, options);
        expect_watertight(view, options);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(random_faces_keep_their_promises, name_last_case),
        cmocka_unit_test_teardown(so_do_faces_that_meet_along_trims, name_last_case),
        cmocka_unit_test_teardown(triangles_follow_the_screen_and_not_the_zoom, name_last_case),
        cmocka_unit_test(sides_are_short_enough_for_their_triangles),
        cmocka_unit_test(a_lens_along_a_whole_side_is_drawn),
        cmocka_unit_test(a_floor_that_passes_under_the_eye_keeps_the_error),
        cmocka_unit_test_teardown(the_block_is_closed, name_last_case),
    };
    return cmocka_run_group_tests(tests, gpu_open, gpu_close);
}
