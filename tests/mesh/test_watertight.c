// Closed models give closed meshes, however their patches meet.
#include "bezier/net.h"
#include "mesh/audit.h"
#include "support/check.h"
#include "support/random.h"
#include "support/trims.h"

#include <bezel/patch.h>

// From so coarse that the mesh barely holds together, to fine.
static void check_solid(const bz_model *model, long euler) {
    const double tolerances[] = {100, 0.3, 0.02};
    for (int i = 0; i < 3; i++) {
        audit_solid(model, (bz_mesh_options){.tolerance = tolerances[i]}, euler);
    }
}

static void add(bz_model *model, int degree_u, int degree_v, const bz_vec4 *points) {
    assert_true(bz_model_add_patch(model, (bz_patch){degree_u, degree_v, points}, NULL, NULL));
}

static void add_quad(bz_model *model, bz_vec3 a, bz_vec3 b, bz_vec3 c, bz_vec3 d) {
    add(model, 1, 1,
        (bz_vec4[]){v4_weighted(a, 1), v4_weighted(b, 1), v4_weighted(c, 1), v4_weighted(d, 1)});
}

// Half of the faces are inside out.
static void add_cube(bz_model *model, bz_vec3 corner) {
    const bz_vec3 axes[] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    for (int face = 0; face < 6; face++) {
        const bz_vec3 a = v3_add_scaled(corner, axes[face % 3], face >= 3);
        const bz_vec3 b = v3_add(a, axes[(face + 1) % 3]);
        add_quad(model, a, b, v3_add(a, axes[(face + 2) % 3]), v3_add(b, axes[(face + 2) % 3]));
    }
}

typedef bz_vec4 point_change(bz_vec4 point, int i, int j, random_state *random);

static void change_patch(bz_model *model, size_t index, point_change *change,
                         random_state *random) {
    bz_patch patch = bz_model_patch(model, index);
    bz_vec4 points[BZ_MAX_PATCH_POINTS];
    for (int k = 0; k < net_size(patch); k++) {
        points[k] =
            change(patch.points[k], k / (patch.degree_v + 1), k % (patch.degree_v + 1), random);
    }
    patch.points = points;
    assert_true(bz_model_set_patch(model, index, patch, NULL, NULL));
}

static bz_vec4 mirror(bz_vec4 point, int i, int j, random_state *random) {
    (void)i, (void)j, (void)random;
    return (bz_vec4){1e6 * point.w - point.x, point.y, point.z, point.w};
}

static bz_vec4 jitter(bz_vec4 point, int i, int j, random_state *random) {
    (void)i, (void)j;
    return v4_weighted(v3_add(v4_project(point), random_point(random, 2e-5)), point.w);
}

// Scaling the weights by powers keeps the surface and changes its speed.
static bz_vec4 change_speed(bz_vec4 point, int i, int j, random_state *random) {
    (void)random;
    return v4_scale(point, pow(2, i) * pow(0.7, j));
}

static bz_model *changed(const char *file, point_change *change, size_t every) {
    random_state random = {1};
    bz_model *model = load_built_in(file);
    for (size_t index = 0; index < bz_model_patch_count(model); index += every) {
        change_patch(model, index, change, &random);
    }
    return model;
}

TEST(the_built_in_solids_are_closed) {
    const struct {
        const char *file;
        long euler;
    } solids[] = {{"sphere.bv", 2}, {"torus.bv", 0}, {"mixed.bpt", 2}};
    for (int i = 0; i < 3; i++) {
        bz_model *model = load_built_in(solids[i].file);
        check_solid(model, solids[i].euler);
        audit_solid(model, (bz_mesh_options){.level = 3}, solids[i].euler);
        bz_model_destroy(model);
    }
}

TEST(a_mirrored_solid_far_away_faces_outward) {
    bz_model *model = changed("torus.bv", mirror, 1);
    const audit found = audit_solid(model, (bz_mesh_options){.tolerance = 2e-3}, 0);
    assert_near(found.volume, M_PI * M_PI, 2e-3 * 4 * M_PI * M_PI); // tolerance × area
    bz_model_destroy(model);
}

TEST(sides_that_differ_by_rounding_are_joined) {
    bz_model *model = changed("sphere.bv", jitter, 1);
    check_solid(model, 2);
    audit_solid(model, (bz_mesh_options){.tolerance = 1e-3}, 2); // the gaps are over 1% of this
    bz_model_destroy(model);
}

TEST(a_gap_wider_than_the_tolerance_is_refused) {
    bz_model *model = bz_model_create(NULL);
    add_quad(model, VEC3(0, 0, 0), VEC3(0, 1, 0), VEC3(1, 0, 0), VEC3(1, 1, 0));
    add_quad(model, VEC3(1, 0, 1e-5), VEC3(1, 1, 1e-5), VEC3(2, 0, 1e-5), VEC3(2, 1, 1e-5));
    bz_error error;
    assert_null(bz_mesh_create(model, &(bz_mesh_options){.tolerance = 1e-6}, &error));
    assert_contains(error.message, "at least 2e-05");
    assert_int_equal(audit_model(model, (bz_mesh_options){.tolerance = 2e-5}).summary.parts, 1);
    const bz_mesh_options apart = {.tolerance = 1e-6, .seam_tolerance = 1e-7};
    assert_int_equal(audit_model(model, apart).summary.parts, 2);
    bz_model_destroy(model);
}

TEST(sides_at_different_speeds_are_joined) {
    bz_model *model = changed("torus.bv", change_speed, 3);
    check_solid(model, 0);
    audit_solid(model, (bz_mesh_options){.level = 4}, 0);
    bz_model_destroy(model);
}

TEST(t_junctions_are_joined) {
    random_state random = {2};
    bz_model *model = load_built_in("sphere.bv");
    for (int cut = 0; cut < 20; cut++) {
        const size_t index = (size_t)random_integer(&random, 0, 7 + cut);
        bz_vec4 low[9];
        bz_vec4 high[9];
        (cut % 2 ? net_split_u : net_split_v)(bz_model_patch(model, index),
                                              random_real(&random, 0.2, 0.8), low, high);
        assert_true(bz_model_set_patch(model, index, (bz_patch){2, 2, low}, NULL, NULL));
        add(model, 2, 2, high);
    }
    check_solid(model, 2);
    bz_model_destroy(model);
}

TEST(one_patch_can_close_on_itself) {
    const bz_vec3 loop[] = {{0, -1, 0}, {3, 2, 0}, {-3, 2, 0}, {0, -1, 0}};
    bz_vec4 points[12];
    for (int k = 0; k < 12; k++) {
        const int row = k / 4;
        points[k] = v4_weighted(row == 1 ? loop[k % 4] : VEC3(0, 0, row - 1), 1);
    }
    bz_model *model = bz_model_create(NULL);
    add(model, 2, 3, points);
    check_solid(model, 2);
    assert_false(audit_model(model, (bz_mesh_options){.level = 2}).summary.closed);
    bz_model_destroy(model);
}

TEST(two_patches_can_share_every_side) {
    bz_model *model = bz_model_create(NULL);
    for (int side = -1; side <= 1; side += 2) {
        bz_vec4 points[9];
        for (int k = 0; k < 9; k++) {
            const int row = k / 3;
            points[k] = (bz_vec4){row, k % 3, k == 4 ? side : 0, 1};
        }
        add(model, 2, 2, points);
    }
    check_solid(model, 2);
    bz_model_destroy(model);
}

static size_t count_distinct_normals(const bz_model *model) {
    bz_mesh *mesh = bz_mesh_create(model, &(bz_mesh_options){.level = 2}, NULL);
    require(mesh, "no mesh");
    const bz_mesh_arrays arrays = bz_mesh_get_arrays(mesh);
    size_t count = 0;
    for (size_t i = 0; i < arrays.vertex_count; i++) {
        size_t j = 0;
        while (arrays.points[j] != arrays.points[i] ||
               v3_distance(arrays.normals[j], arrays.normals[i]) > 0) {
            j++;
        }
        count += j == i;
    }
    bz_mesh_destroy(mesh);
    return count;
}

TEST(normals_split_only_at_creases) {
    bz_model *model = load_built_in("sphere.bv");
    assert_int_equal(count_distinct_normals(model), 3 * 8 + 2);
    bz_model_destroy(model);
    model = bz_model_create(NULL);
    add_cube(model, VEC3(0, 0, 0));
    assert_int_equal(count_distinct_normals(model), 6 * 9);
    bz_model_destroy(model);
}

// The rows at the rim are doubled and the pole is a point, but for rounding.
TEST(rounding_at_doubled_points_does_not_turn_normals) {
    static const double radii[] = {0, 0.5, 1, 1};
    random_state random = {1};
    bz_vec4 points[12];
    for (int k = 0; k < 12; k++) {
        const bz_vec3 spoke = {k % 3 < 2, k % 3 > 0, 0};
        points[k] =
            v4_weighted(v3_add(v3_scale(spoke, radii[k / 3]), random_point(&random, 1e-6)), 1);
    }
    bz_model *model = bz_model_create(NULL);
    add(model, 3, 2, points);
    bz_mesh *mesh = bz_mesh_create(model, &(bz_mesh_options){.level = 8}, NULL);
    assert_non_null(mesh);
    const bz_mesh_arrays arrays = bz_mesh_get_arrays(mesh);
    for (size_t i = 0; i < arrays.vertex_count; i++) {
        assert_vec3_near(arrays.normals[i], VEC3(0, 0, 1), sin(5 * M_PI / 180));
    }
    bz_mesh_destroy(mesh);
    bz_model_destroy(model);
}

TEST(a_cube_is_twelve_triangles_whatever_slivers_it_has) {
    bz_model *model = bz_model_create(NULL);
    add_cube(model, VEC3(0, 0, 0));
    add_quad(model, VEC3(0, 0, 0), VEC3(0, 0, 0), VEC3(0, 0, 1), VEC3(0, 0, 1));
    const audit found = audit_solid(model, (bz_mesh_options){.tolerance = 1e-9}, 2);
    assert_int_equal(found.triangles, 12);
    assert_near(found.volume, 1, 1e-15);
    assert_int_equal(found.summary.flipped_patches, 3);
    assert_int_equal(found.summary.empty_patches, 1);
    bz_model_destroy(model);
}

TEST(cubes_that_share_an_edge_are_reported_and_each_faces_outward) {
    bz_model *model = bz_model_create(NULL);
    add_cube(model, VEC3(0, 0, 0));
    add_cube(model, VEC3(1, 1, 0));
    const audit found = audit_model(model, (bz_mesh_options){0});
    assert_int_equal(found.non_manifold_edges, 1);
    assert_int_equal(found.summary.parts, 2);
    assert_near(found.volume, 2, 1e-15);
    bz_model_destroy(model);
}

// As where a hole is tangent to a flat face: that face is slit, and a wall rises from each bank.
TEST(a_face_that_touches_itself_has_two_sides) {
    random_state random = {1};
    for (int round = 0; round < 20; round++) {
        const double x = random_real(&random, 0.1, 0.9);
        const bz_vec3 tip = {random_real(&random, 0.1, 0.9), random_real(&random, 0.1, 0.9), 0};
        bz_model *model = model_unit_sheet(1);
        sketch drawn = {0};
        sketch_polygon(&drawn, BZ_LOOP_OUTER,
                       (const double[]){0, 0, x, 0, tip.x, tip.y, x, 0, 1, 0, 1, 1, 0, 1}, 7);
        drawn.trims.items[1].edge = 1 + (size_t)round % 2;
        drawn.trims.items[2].edge = 2 - (size_t)round % 2;
        assert_true(sketch_apply(&drawn, model, 0, NULL));
        for (size_t bank = 1; bank <= 2; bank++) {
            const bz_vec3 up = {bank == 1 ? -0.1 : 0.1, 0, 1};
            add_quad(model, VEC3(x, 0, 0), tip, v3_add(VEC3(x, 0, 0), up), v3_add(tip, up));
            sketch_box(&drawn, BZ_LOOP_OUTER, 0, 0, 1, 1);
            drawn.trims.items[3].edge = bank;
            assert_true(sketch_apply(&drawn, model, bank, NULL));
        }
        bz_mesh *mesh = bz_mesh_create(model, NULL, NULL);
        assert_non_null(mesh);
        const bz_mesh_summary found = bz_mesh_get_summary(mesh);
        assert_int_equal(found.parts, 1);
        assert_int_equal(found.non_manifold_edges, 0);
        assert_int_equal(found.non_orientable_parts, 0);
        bz_mesh_destroy(mesh);
        bz_model_destroy(model);
    }
}

TEST(a_moebius_strip_is_reported) {
    bz_vec3 rungs[7][2];
    for (int i = 0; i <= 6; i++) {
        for (int end = 0; end < 2; end++) {
            const double turn = i * M_PI / 3;
            const double radius = 2 + (end - 0.5) * cos(turn / 2);
            rungs[i][end] =
                VEC3(radius * cos(turn), radius * sin(turn), (end - 0.5) * sin(turn / 2));
        }
    }
    bz_model *model = bz_model_create(NULL);
    for (int i = 0; i < 6; i++) {
        add_quad(model, rungs[i][0], rungs[i][1], rungs[i + 1][0], rungs[i + 1][1]);
    }
    const audit found = audit_model(model, (bz_mesh_options){.level = 3});
    assert_int_equal(found.summary.non_orientable_parts, 1);
    assert_int_equal(found.clashing_edges, 3); // along one seam only
    bz_model_destroy(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_built_in_solids_are_closed),
        cmocka_unit_test(a_mirrored_solid_far_away_faces_outward),
        cmocka_unit_test(sides_that_differ_by_rounding_are_joined),
        cmocka_unit_test(a_gap_wider_than_the_tolerance_is_refused),
        cmocka_unit_test(sides_at_different_speeds_are_joined),
        cmocka_unit_test(t_junctions_are_joined),
        cmocka_unit_test(one_patch_can_close_on_itself),
        cmocka_unit_test(two_patches_can_share_every_side),
        cmocka_unit_test(normals_split_only_at_creases),
        cmocka_unit_test(rounding_at_doubled_points_does_not_turn_normals),
        cmocka_unit_test(a_cube_is_twelve_triangles_whatever_slivers_it_has),
        cmocka_unit_test(cubes_that_share_an_edge_are_reported_and_each_faces_outward),
        cmocka_unit_test(a_face_that_touches_itself_has_two_sides),
        cmocka_unit_test(a_moebius_strip_is_reported),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
