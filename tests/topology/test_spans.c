// Spans and volume, through the public functions.
#include "support/drawing.h"
#include "support/junctions.h"
#include "support/shapes.h"
#include "support/trims.h"

#include <bezel/io.h>
#include <bezel/measure.h>
#include <bezel/seam.h>

typedef struct census {
    size_t seams, boundary, non_manifold, parts;
    double gap; // the widest that is expected, beyond rounding
} census;

static bz_vec3 place_of(const bz_model *model, size_t patch, const double uv[2]) {
    return bz_patch_evaluate(bz_model_patch(model, patch), uv[0], uv[1]).position;
}

static void check_use(const bz_model *model, const bz_topology *topology, size_t index, size_t k,
                      double reach) {
    const bz_span span = bz_topology_span(topology, index);
    const bz_span_use use = bz_topology_span_use(topology, index, k);
    assert_vec3_near(place_of(model, use.patch, use.from),
                     bz_topology_vertex(topology, span.vertices[0]), reach);
    assert_vec3_near(place_of(model, use.patch, use.to),
                     bz_topology_vertex(topology, span.vertices[1]), reach);
    double uv[2][2];
    assert_true(bz_topology_span_locate(model, topology, index, 0, 0.3, uv[0]));
    assert_true(bz_topology_span_locate(model, topology, index, k, 0.3, uv[1]));
    assert_vec3_near(place_of(model, use.patch, uv[1]),
                     place_of(model, bz_topology_span_use(topology, index, 0).patch, uv[0]), reach);
    if (!use.is_trim) {
        assert_near(uv[1][use.side % 2], use.side >= BZ_SIDE_U1, 0);
        const bz_vec3 way = {use.to[0] - use.from[0], use.to[1] - use.from[1], 0};
        const bz_vec3 inwards = {0.5 - use.from[0], 0.5 - use.from[1], 0};
        assert_int_equal(use.anticlockwise, v3_cross(way, inwards).z > 0);
    }
}

// Checks every use of every span against the geometry. The caller destroys the result.
static bz_topology *checked(const bz_model *model, double gap) {
    bz_topology *topology = bz_topology_create(model, NULL, NULL);
    require(topology, "no topology");
    for (size_t i = 0; i < bz_topology_span_count(topology); i++) {
        for (size_t k = 0; k < bz_topology_span(topology, i).use_count; k++) {
            check_use(model, topology, i, k, gap + 1e-11 * box_diagonal(bz_model_bounds(model)));
        }
    }
    return topology;
}

// Destroys the model.
static void expect(bz_model *model, census expected) {
    bz_topology_destroy(checked(model, expected.gap));
    const bz_topology_summary found = summary_of(model);
    assert_int_equal(found.seams, expected.seams);
    assert_int_equal(found.boundary_edges, expected.boundary);
    assert_int_equal(found.non_manifold_edges, expected.non_manifold);
    assert_int_equal(found.parts, expected.parts);
    bz_model_destroy(model);
}

// Destroys the model. A volume of NaN is expected exactly.
static void expect_volume(bz_model *model, double expected, size_t solids) {
    bz_topology *topology = checked(model, 0);
    double volume = 0;
    size_t found = 0;
    assert_true(bz_topology_volume(model, topology, &volume, &found, NULL));
    assert_int_equal(found, solids);
    assert_int_equal(!isnan(volume), !isnan(expected));
    if (!isnan(expected)) {
        assert_near(volume, expected, 1e-7 * expected);
    }
    bz_topology_destroy(topology);
    bz_model_destroy(model);
}

// Patch 0's side v = 1 is shared by patch 1 up to u = 1/4, and by patch 2 from there.
TEST(a_t_junction_is_two_spans_and_its_edges_stay_whole_sides) {
    bz_model *model = bz_model_load(SOURCE_FOLDER "/tests/topology/t-junction.bpt", NULL);
    require(model, "no model");
    bz_topology *topology = checked(model, 0);
    assert_int_equal(bz_topology_edge_count(topology), 11);
    assert_int_equal(bz_topology_vertex_count(topology), 8);
    assert_int_equal(bz_topology_span_count(topology), 13);
    const size_t long_side = bz_topology_side_edge(topology, 0, BZ_SIDE_V1, NULL);
    assert_int_equal(bz_topology_edge(topology, long_side).kind, BZ_EDGE_BOUNDARY);
    assert_int_equal(bz_topology_edge(topology, long_side).use_count, 1);
    assert_int_equal(bz_seam_measure(model, topology, long_side, NULL).continuity, 0);
    assert_int_equal(bz_topology_span(topology, long_side).use_count, 0);
    const size_t stem = bz_topology_side_edge(topology, 1, BZ_SIDE_U1, NULL);
    assert_int_equal(bz_topology_edge(topology, stem).kind, BZ_EDGE_SEAM);
    assert_int_equal(bz_topology_span(topology, stem).kind, BZ_EDGE_SEAM);
    for (size_t span = 11; span < 13; span++) {
        const size_t which = bz_topology_span_use(topology, span, 0).patch != 0;
        const bz_span_use own = bz_topology_span_use(topology, span, which);
        const bool is_first = bz_topology_span_use(topology, span, !which).patch == 1;
        assert_int_equal(own.side, BZ_SIDE_V1);
        assert_near(lesser(own.from[0], own.to[0]), is_first ? 0 : 0.25, 1e-12);
        assert_near(greater(own.from[0], own.to[0]), is_first ? 0.25 : 1, 1e-12);
        assert_true(bz_span_measure(model, topology, span, NULL).continuity >= BZ_CONTINUITY_G0);
    }
    double uv[2];
    assert_int_equal(bz_topology_span(topology, 13).use_count, 0);
    assert_int_equal(bz_topology_span_use(topology, 11, 2).patch, 0);
    assert_false(bz_topology_span_locate(model, topology, 11, 2, 0.5, uv));
    assert_false(bz_topology_span_locate(model, topology, SIZE_MAX, 0, 0.5, uv));
    bz_topology_destroy(topology);
    expect(model, (census){.seams = 3, .boundary = 7, .parts = 1});
}

TEST(ranges_nest_and_are_staggered) {
    bz_model *model = new_model();
    add_rectangle(model, 0, 1, -1, 0);
    for (int i = 0; i < 10; i++) {
        add_rectangle(model, i < 9 ? pow(3, -i - 1) : 0, pow(3, -i), 0, 1);
    }
    expect(model, (census){.seams = 10 + 9, .boundary = 3 + 10 + 2, .parts = 1});

    // Two courses of three bricks, with half a brick open at each end.
    model = new_model();
    for (int i = 0; i < 6; i++) {
        add_rectangle(model, i * 0.5, i * 0.5 + 1, i % 2, i % 2 + 1);
    }
    expect(model, (census){.seams = 5 + 4, .boundary = 2 + 6 + 4, .parts = 1});
}

// One side is y = t, and the other y = t².
TEST(sides_meet_at_different_speeds) {
    bz_model *model = new_model();
    add_rectangle(model, -1, 0, 0, 1);
    const bz_vec4 points[] = {{0, 0, 0, 1}, {0, 0, 0, 1},   {0, 1, 0, 1},
                              {1, 0, 0, 1}, {1, 0.5, 0, 1}, {1, 1, 0, 1}};
    add_patch(model, (bz_patch){1, 2, points});
    bz_topology *topology = checked(model, 0);
    assert_int_equal(bz_topology_edge_count(topology), 8);
    assert_int_equal(bz_topology_span_use(topology, 8, 1).patch, 1);
    double uv[2];
    assert_true(bz_topology_span_locate(model, topology, 8, 1, 0.5, uv));
    assert_near(uv[1], M_SQRT1_2, 1e-9);
    assert_int_equal(bz_span_measure(model, topology, 8, NULL).continuity, BZ_CONTINUITY_G2);
    bz_topology_destroy(topology);
    expect(model, (census){.seams = 1, .boundary = 6, .parts = 1});
}

// A wall on the line y = 0.
static void add_fin(bz_model *model, double x0, double x1) {
    const bz_vec4 points[] = {{x0, 0, 0, 1}, {x0, 0, 1, 1}, {x1, 0, 0, 1}, {x1, 0, 1, 1}};
    add_patch(model, (bz_patch){1, 1, points});
}

TEST(three_sheets_meet_along_a_t_junction) {
    bz_model *model = new_model();
    add_rectangle(model, 0, 4, -1, 0);
    add_rectangle(model, 0, 2, 0, 1);
    add_rectangle(model, 2, 4, 0, 1);
    add_fin(model, 1, 3);
    expect(model, (census){.seams = 3, .boundary = 3 + 4 + 3, .non_manifold = 2, .parts = 1});
}

TEST(a_side_that_is_a_loop_meets_its_parts) {
    bz_vec4 points[8];
    for (int k = 0; k < 8; k++) {
        const double y[] = {0, 1, -1, 0};
        points[k] = (bz_vec4){k % 4 % 3 != 0, y[k % 4], k >= 4, 1};
    }
    const bz_patch tube = {1, 3, points};
    bz_model *model = new_model();
    add_part(model, tube, 0, 0.5, 0, 1);
    add_part(model, tube, 0.5, 1, 0, 0.3);
    add_part(model, tube, 0.5, 1, 0.3, 1);
    bz_topology *topology = checked(model, 0);
    double shared = 0;
    for (size_t i = bz_topology_edge_count(topology); i < bz_topology_span_count(topology); i++) {
        assert_int_equal(bz_topology_span(topology, i).kind, BZ_EDGE_SEAM);
        for (size_t k = 0; k < 2; k++) {
            const bz_span_use use = bz_topology_span_use(topology, i, k);
            shared += use.patch == 0 ? fabs(use.to[1] - use.from[1]) : 0;
        }
    }
    assert_near(shared, 1, 1e-12);
    bz_topology_destroy(topology);
    assert_int_equal(summary_of(model).boundary_edges, 3);
    bz_model_destroy(model);
}

// Two squares 0.01 apart, with the numbers that their facing sides are given.
static bz_model *stated_squares(size_t left, size_t right) {
    bz_model *model = new_model();
    add_rectangle(model, 0, 1, 0, 1);
    add_rectangle(model, 1.01, 2, 0, 1);
    for (size_t i = 0; i < 2; i++) {
        sketch face = {0};
        sketch_box(&face, BZ_LOOP_OUTER, 0, 0, 1, 1);
        face.trims.items[i ? 3 : 1].edge = i ? right : left;
        assert_true(sketch_apply(&face, model, i, NULL));
    }
    return model;
}

TEST(a_stated_edge_is_believed_across_a_wide_gap) {
    expect(stated_squares(5, 5), (census){.seams = 1, .boundary = 6, .parts = 1, .gap = 0.01});
    expect(stated_squares(5, 6), (census){.boundary = 8, .parts = 2});
    expect(stated_squares(0, 0), (census){.boundary = 8, .parts = 2});
}

static void add_shell(bz_model *model, bz_vec3 corner, double size, bz_shell_kind kind) {
    const size_t first = bz_model_patch_count(model);
    add_cube(model, corner, size);
    for (size_t i = first; i < first + 6; i++) {
        const bz_face face = {bz_model_patch_origin(model, i).source, .shell = first + 1,
                              .shell_kind = kind};
        assert_true(bz_model_set_face(model, &face, NULL));
    }
}

TEST(shells_that_touch_stay_apart_and_voids_are_taken_away) {
    bz_model *model = new_model();
    add_shell(model, VEC3(0, 0, 0), 2, BZ_SHELL_SOLID);
    add_shell(model, VEC3(2, 0, 0), 2, BZ_SHELL_SOLID);
    add_shell(model, VEC3(0.5, 0.5, 0.5), 1, BZ_SHELL_VOID);
    expect(bz_model_clone(model, NULL), (census){.seams = 36, .parts = 3});
    add_rectangle(model, 5, 6, 0, 1);
    expect_volume(bz_model_clone(model, NULL), NAN, 2);
    bz_model_destroy(model);

    model = new_model();
    add_shell(model, VEC3(0, 0, 0), 2, BZ_SHELL_SOLID);
    add_shell(model, VEC3(2, 0, 0), 2, BZ_SHELL_SOLID);
    add_shell(model, VEC3(0.5, 0.5, 0.5), 1, BZ_SHELL_VOID);
    expect_volume(model, 8 + 8 - 1, 2);

    // With no shells, four faces meet along each side of the square that the cubes share.
    model = new_model();
    add_cube(model, VEC3(0, 0, 0), 2);
    add_cube(model, VEC3(2, 0, 0), 2);
    expect_volume(bz_model_clone(model, NULL), NAN, 0);
    expect(model, (census){.seams = 16, .non_manifold = 4, .parts = 1});
    expect_volume(new_model(), NAN, 0);
}

// Each is one square of a solid that has lost its other faces.
TEST(solids_stay_apart_where_they_are_open) {
    const bz_shell_kind kinds[] = {BZ_SHELL_SHEET, BZ_SHELL_SOLID};
    for (int k = 0; k < 2; k++) {
        bz_model *model = new_model();
        for (size_t i = 0; i < 2; i++) {
            add_rectangle(model, (double)i, (double)i + 1, 0, 1);
            const bz_face face = {i, .shell = i + 1, .shell_kind = kinds[k]};
            assert_true(bz_model_set_face(model, &face, NULL));
        }
        expect(model, k ? (census){.boundary = 8, .parts = 2}
                        : (census){.seams = 1, .boundary = 6, .parts = 1});
    }
}

// The figure-eight Klein bottle, on a grid of 8 × 6 cells.
TEST(a_closed_part_with_one_side_has_no_volume) {
    bz_model *model = new_model();
    for (int cell = 0; cell < 48; cell++) {
        bz_vec4 points[4];
        for (int k = 0; k < 4; k++) {
            const int row = cell / 6 + k / 2;
            const double a = row * M_PI / 4;
            const double b = (cell % 6 + k % 2 + 0.5) * M_PI / 3;
            const double radius = 4 + cos(a / 2) * sin(b) - sin(a / 2) * sin(2 * b);
            points[k] = (bz_vec4){radius * cos(a), radius * sin(a),
                                  sin(a / 2) * sin(b) + cos(a / 2) * sin(2 * b), 1};
        }
        add_patch(model, (bz_patch){1, 1, points});
    }
    assert_true(summary_of(model).closed);
    expect_volume(model, NAN, 0);
}

TEST(cutting_at_random_keeps_the_volume) {
    for (int seed = 0; seed < test_rounds(20); seed++) {
        random_state random = {(uint64_t)seed};
        bz_model *model = sphere_model(2, VEC3(10, 0, 0));
        add_cube(model, VEC3(0, 0, 0), 3);
        cut_at_random(model, &random, 60);
        assert_true(summary_of(model).closed);
        expect_volume(model, 32 * M_PI / 3 + 27, 2);
    }
}

// The model's own tolerance is 0.5, which is five hundred times the gap between the cubes.
TEST(small_parts_stay_apart_beside_a_vast_patch) {
    const bz_vec3 corners[] = {
        {5, 5, 5},     // above it
        {5, 5, 0},     // standing on it
        {5, -1, 0},    // against its side
        {-1, -1, 0},   // corner to corner
        {-1, -1.1, 0}, // nearly so
        {-1, -1, -1e-3},
    };
    for (size_t i = 0; i < 12; i++) {
        bz_model *model = new_model();
        add_rectangle(model, 0, 1e4, 0, 1e4);
        add_cube(model, corners[i / 2], 1);
        add_cube(model, v3_add(corners[i / 2], VEC3(-1.001, i % 2 * 0.3, 0)), 1);
        const bz_topology_summary found = summary_of(model);
        require(found.seams == 24 && found.non_manifold_edges == 0, "case %zu joined the cubes", i);
        bz_model_destroy(model);
    }
}

TEST(small_sheets_that_are_joined_to_a_vast_patch_stay_apart) {
    for (int staggered = 0; staggered < 2; staggered++) {
        bz_model *model = new_model();
        add_rectangle(model, 0, 1e4, 0, 1e4);
        add_rectangle(model, 0, 1, -1, 0);
        add_rectangle(model, 1.001, 2, staggered ? -2 : -1, 0);
        bz_topology *topology = bz_topology_create(model, NULL, NULL);
        for (size_t i = 0; i < bz_topology_span_count(topology); i++) {
            assert_true(bz_topology_span(topology, i).use_count < 2 ||
                        bz_topology_span_use(topology, i, 0).patch == 0 ||
                        bz_topology_span_use(topology, i, 1).patch == 0);
        }
        bz_topology_destroy(topology);
        assert_int_equal(summary_of(model).seams, 2);
        bz_model_destroy(model);
    }
}

// Six digits leave the vast patch unsure by 0.1, but not the cubes near the origin.
TEST(a_vast_patchs_rounding_does_not_join_small_parts) {
    bz_model *model = new_model();
    add_rectangle(model, -12345.6, 12345.6, -12345.6, 12345.6);
    add_cube(model, VEC3(1.23456, 1.23456, 1.23456), 1);
    add_cube(model, VEC3(2.23556, 1.23456, 1.23456), 1);
    expect(model, (census){.seams = 24, .boundary = 4, .parts = 3});
}

// The same gap is no more than rounding between the details of one large surface.
TEST(small_patches_within_a_large_surface_share_its_tolerance) {
    bz_model *model = new_model();
    add_rectangle(model, 0, 1e4, 0, 1);
    add_rectangle(model, -1, 0, 0, 1);
    add_rectangle(model, -2, -1.001, 0, 1);
    expect(model, (census){.seams = 2, .boundary = 8, .parts = 1, .gap = 0.001});
}

// Neighbours are far apart in the model, so they fall to different threads. Every seventh square is
// a little off its place, and the last is cut in two.
TEST(a_large_shuffled_grid_is_joined_on_any_number_of_threads) {
    enum {
        SIDE = 200,
        SQUARES = SIDE * SIDE
    };
    for (int threads = 0; threads < 2; threads++) {
        bz_model *model = new_model();
        for (size_t i = 0; i < SQUARES - 1; i++) {
            const size_t place = i * 7919 % (SQUARES - 1);
            const double x = (double)(place % SIDE) + (i % 7 ? 0 : 1e-5);
            const size_t y = place / SIDE;
            add_rectangle(model, x, x + 1, (double)y, (double)y + 1);
        }
        add_rectangle(model, SIDE - 1, SIDE - 0.5, SIDE - 1, SIDE);
        add_rectangle(model, SIDE - 0.5, SIDE, SIDE - 1, SIDE);
        bz_set_thread_limit(threads);
        const bz_topology_summary found = summary_of(model);
        bz_set_thread_limit(0);
        assert_int_equal(found.seams, 2 * SIDE * (SIDE - 1) + 2);
        assert_int_equal(found.boundary_edges, 4 * SIDE + 1);
        assert_int_equal(found.non_manifold_edges, 0);
        assert_int_equal(found.parts, 1);
        bz_model_destroy(model);
    }
}

// The box tree of their ends is built on several threads.
TEST(one_t_junction_is_found_among_many_lone_sides) {
    bz_model *model = new_model();
    for (int i = 0; i < 100 * 100; i++) {
        const int row = i / 100;
        add_rectangle(model, 3 * (i % 100), 3 * (i % 100) + 1, 3 * row, 3 * row + 1);
    }
    add_rectangle(model, 151, 152, 150.25, 150.75);
    const bz_topology_summary found = summary_of(model);
    assert_int_equal(found.seams, 1);
    assert_int_equal(found.parts, 100 * 100);
    bz_model_destroy(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_t_junction_is_two_spans_and_its_edges_stay_whole_sides),
        cmocka_unit_test(a_large_shuffled_grid_is_joined_on_any_number_of_threads),
        cmocka_unit_test(one_t_junction_is_found_among_many_lone_sides),
        cmocka_unit_test(ranges_nest_and_are_staggered),
        cmocka_unit_test(sides_meet_at_different_speeds),
        cmocka_unit_test(three_sheets_meet_along_a_t_junction),
        cmocka_unit_test(a_side_that_is_a_loop_meets_its_parts),
        cmocka_unit_test(a_stated_edge_is_believed_across_a_wide_gap),
        cmocka_unit_test(shells_that_touch_stay_apart_and_voids_are_taken_away),
        cmocka_unit_test(solids_stay_apart_where_they_are_open),
        cmocka_unit_test(a_closed_part_with_one_side_has_no_volume),
        cmocka_unit_test(cutting_at_random_keeps_the_volume),
        cmocka_unit_test(small_parts_stay_apart_beside_a_vast_patch),
        cmocka_unit_test(small_sheets_that_are_joined_to_a_vast_patch_stay_apart),
        cmocka_unit_test(a_vast_patchs_rounding_does_not_join_small_parts),
        cmocka_unit_test(small_patches_within_a_large_surface_share_its_tolerance),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
