// Leaving out hidden triangles must change no pixel, whatever the model and the view.
#include "bezier/net.h"
#include "gpu/device.h"
#include "gpu/host/target.h"
#include "gpu/renderer.h"
#include "gpu/screen_error.h"
#include "plan/occlusion/proxy.h"
#include "support/check.h"
#include "support/drawing.h"

#include <bezel/measure.h>
#include <bezel/patch.h>

// Draws the frame with and without, and returns the share of its triangles that were left out.
static double expect_same_picture(const bz_model *model, bz_view view, bz_draw_options options) {
    const verify_result found = gpu_verify(model, view, options);
    assert_int_equal(found.hiding.exposed, 0);
    assert_int_equal(found.hiding.triangles, found.stats.hidden_triangles);
    image spared = gpu_picture(view, options);
    options.no_cull = true;
    image whole = gpu_picture(view, options);
    assert_memory_equal(spared.pixels, whole.pixels, (size_t)4 * view.width * view.height);
    image_free(&spared);
    image_free(&whole);
    return (double)found.hiding.triangles / greater((double)found.triangles, 1);
}

static void add_moved(bz_model *to, bz_patch patch, double scale, bz_vec3 offset) {
    bz_vec4 points[BZ_MAX_PATCH_POINTS];
    for (int k = 0; k < net_size(patch); k++) {
        points[k] = v4_weighted(v3_add_scaled(offset, v4_project(patch.points[k]), scale),
                                patch.points[k].w);
    }
    assert_true(
        bz_model_add_patch(to, (bz_patch){patch.degree_u, patch.degree_v, points}, NULL, NULL));
}

// Blobs that pass through each other, and often through themselves. Some lack a face, and some
// have one twice.
static bz_model *heap_of_blobs(random_state *random, bool rational) {
    bz_model *heap = bz_model_create(NULL);
    for (int i = 0; i < 3; i++) {
        const blob_recipe recipe = {
            {{2, 2}, {3, 3}, {3, 3}}, rational, random_real(random, 0, 0.7), i == 2 ? 1e-5 : 0};
        bz_model *blob = model_blob(random, &recipe);
        const bz_vec3 offset = random_point(random, 0.7);
        const double scale = random_real(random, 0.5, 1.5);
        for (int face = random_integer(random, 5, 7); face > 0; face--) {
            add_moved(heap, bz_model_patch(blob, (size_t)face % 6), scale, offset);
        }
        bz_model_destroy(blob);
    }
    return heap;
}

// From inside, close by or far off, with the model at least filling the view.
static bz_view random_filling_view(random_state *random, const bz_model *model) {
    const double size = box_diagonal(bz_model_bounds(model));
    const size_t patch = (size_t)random_integer(random, 0, (int)bz_model_patch_count(model) - 1);
    const bz_vec3 aim = net_position(bz_model_patch(model, patch), 0.5, 0);
    const double distance = size * exp(random_real(random, log(0.1), log(4)));
    camera from =
        camera_at(v3_add_scaled(aim, v3_normalize(random_point(random, 1)), distance), aim);
    from.fov_deg = random_real(random, 20, 100);
    from.zoom = greater(2 * distance / size, 1) * exp(random_real(random, 0, 1.5));
    from.orthographic = random_integer(random, 0, 3) == 0;
    return view_of(model, from, 400, 300);
}

TEST(no_pixel_changes_on_random_models) {
    static const char *const files[] = {"teapot.bpt", "sphere.bv", "ripple.bpt"};
    random_state random = {1};
    double hidden = 0;
    for (int round = 0; round < test_rounds(48); round++) {
        const bz_model *model = gpu_show(round % 4 == 3 ? model_named(files[round / 4 % 3])
                                                        : heap_of_blobs(&random, round % 4 == 0));
        const bz_draw_options options = {.error = exp(random_real(&random, log(0.2), log(1.5))),
                                         .spacing = round % 4 == 1 ? (bz_spacing)(round / 4 % 3)
                                                                   : BZ_SPACING_EQUAL,
                                         .shade = BZ_SHADE_PATCH,
                                         .show = round % 8 == 2 ? BZ_SHOW_WIRE : 0};
        hidden += expect_same_picture(model, random_filling_view(&random, model), options);
    }
    assert_at_most(0.2, hidden / test_rounds(48));
}

// How far a point on one of a proxy's lines is from its chord, on the screen and beyond it in
// depth, as shares of the margins that are left once the triangles have had theirs.
static void measure_shares(const proxy_list *list, const proxy *of, int i, double v,
                           double most[2]) {
    const frustum *view = list->drawn->view;
    const scene *in = list->scene;
    const bz_vec3 exact =
        net_position(bz_model_patch(in->model, of->item), (double)i / of->cells[0], v);
    bz_vec4 local = v4_weighted(v3_scale(v3_sub(exact, in->origin), 1 / in->unit), 1);
    frustum_transform(view, &local, 1);
    const bz_vec3 p = frustum_to_screen(view, v4_xyz(local));
    const bz_vec3 *ends = proxy_point(list, of, i, (int)(v * of->cells[1]));
    const bz_vec3 step = {ends[1].x - ends[0].x, ends[1].y - ends[0].y, 0};
    const double across = fabs(v3_cross(v3_normalize(step), v3_sub(p, ends[0])).z);
    const double beyond =
        p.z - greater(ends[0].z, ends[1].z) + error_margin_depth(list->drawn, p.z);
    most[0] = greater(most[0], across / (of->chord_margins[1] - list->drawn->pixels));
    most[1] = greater(most[1], beyond / of->depth_margin);
}

TEST(a_surface_stays_within_the_margins_of_its_proxy) {
    random_state random = {2};
    proxy_list list = {0};
    double most[2] = {0};
    for (int round = 0; round < test_rounds(60); round++) {
        bz_model *model = heap_of_blobs(&random, round % 2);
        const bz_view view = random_filling_view(&random, model);
        scene in;
        frustum seen;
        error_margin drawn;
        assert_true(scene_init(&in, model, NULL) && scene_complete(&in) &&
                    frustum_init(&seen, &view, (depth_convention){0}, in.origin, in.unit,
                                 hierarchy_bounds(&in.tree), NULL) &&
                    error_margin_init(&drawn, &seen, 0.5) && proxies_begin(&list, &in, &drawn));
        for (uint32_t patch = 0; patch < in.patch_count; patch++) {
            proxies_add(&list, patch);
        }
        for (size_t i = 0; i < 200 * list.all.count; i++) {
            const proxy *of = &list.all.items[i / 200];
            const int line = random_integer(&random, 0, of->cells[0]);
            measure_shares(&list, of, line, random_real(&random, 0, 0.9999), most);
        }
        scene_free(&in);
        bz_model_destroy(model);
    }
    proxies_free(&list);
    for (int i = 0; i < 2; i++) {
        assert_at_most(0.3, most[i]);
        assert_at_most(most[i], 1);
    }
}

// From 3.5 radii away, 64% of a sphere's area is behind its outline.
TEST(most_of_the_back_of_a_sphere_is_left_out) {
    const bz_model *sphere = gpu_show(model_named("sphere.bv"));
    const bz_box bounds = bz_model_bounds(sphere);
    const bz_vec3 eye = v3_add_scaled(box_center(bounds), v3_normalize(VEC3(1, 2, 3)),
                                      1.75 * (bounds.max.x - bounds.min.x));
    const bz_view view = view_of(sphere, camera_at(eye, box_center(bounds)), 800, 800);
    const double hidden = expect_same_picture(sphere, view, (bz_draw_options){0});
    assert_at_most(0.32, hidden);
    assert_at_most(hidden, 0.64);
}

// A wall at y = 0 from x = `left` to `right`. The middle of its left side is `bow` further right.
static void add_wall(bz_model *to, double left, double right, double bow) {
    const bz_vec4 points[] = {{left, 0, -2, 1},  {left + 2 * bow, 0, 0, 1}, {left, 0, 2, 1},
                              {right, 0, -2, 1}, {right, 0, 0, 1},          {right, 0, 2, 1}};
    assert_true(bz_model_add_patch(to, (bz_patch){1, 2, points}, NULL, NULL));
}

// A sphere of radius 1, about y = 2.
static bz_model *ball_behind_walls(void) {
    bz_model *sphere = model_named("sphere.bv");
    bz_model *model = bz_model_create(NULL);
    for (size_t i = 0; i < bz_model_patch_count(sphere); i++) {
        add_moved(model, bz_model_patch(sphere, i), 1 / bz_model_bounds(sphere).max.x,
                  VEC3(0, 2, 0));
    }
    bz_model_destroy(sphere);
    return model;
}

static bz_view facing_the_wall(const bz_model *model) {
    return view_of(model, camera_at(VEC3(0, -4, 0), VEC3(0, 0, 0)), 401, 300);
}

TEST(a_seam_hides_what_a_slit_of_under_a_pixel_shows) {
    double hidden[2];
    for (int slit = 0; slit < 2; slit++) {
        bz_model *model = ball_behind_walls();
        add_wall(model, -3, -0.002 * slit, 0);
        add_wall(model, 0.002 * slit, 3, 0);
        hidden[slit] =
            expect_same_picture(gpu_show(model), facing_the_wall(model), (bz_draw_options){0});
    }
    assert_at_most(0.99, hidden[0]);
    assert_at_most(hidden[1], 0.95);
}

// A chord of the wall's side covers more than the wall does.
TEST(a_hollow_outline_hides_no_more_than_it_covers) {
    for (int step = 0; step < 12; step++) {
        bz_model *model = ball_behind_walls();
        add_wall(model, -0.74 + 0.01 * step, 3, 0.04);
        expect_same_picture(gpu_show(model), facing_the_wall(model),
                            (bz_draw_options){.error = 0.4});
    }
}

TEST(a_wall_that_is_clipped_away_hides_nothing) {
    bz_model *model = ball_behind_walls();
    const bz_vec4 leaning[] = {{-3, -1, -2, 1}, {-3, -1, 2, 1}, {3, 1, -2, 1}, {3, 1, 2, 1}};
    assert_true(bz_model_add_patch(model, (bz_patch){1, 1, leaning}, NULL, NULL));
    gpu_show(model);
    // With depths from 4 to 12 kept, which cuts the wall in half; then from 1 to 9, but tilted so
    // that half of it goes; then from 1 to 9, with the farthest surface winning.
    static const double depth_rows[][3] = {{0, -2, -12}, {20, -1.25, -2.25}, {0, 1.25, 2.25}};
    for (int i = 0; i < 3; i++) {
        bz_view view = facing_the_wall(model);
        view.projection[2] = depth_rows[i][0];
        view.projection[10] = depth_rows[i][1];
        view.projection[14] = depth_rows[i][2];
        assert_at_most(expect_same_picture(model, view, (bz_draw_options){0}), 0.6);
    }
}

// The near plane is so close in the first view that surfaces tie in the depth buffer; in the second
// the eye is so far that w no longer tells them apart.
TEST(no_pixel_changes_where_depth_is_coarse) {
    const bz_model *teapot = gpu_show(model_named("teapot.bpt"));
    const camera close = camera_at(VEC3(2.9, -1.9, 3), VEC3(2.89999, -1.899993, 2.999995));
    expect_same_picture(teapot, view_of(teapot, close, 640, 360), (bz_draw_options){0});
    camera far = camera_at(VEC3(1e6, -3e6, 1e6), VEC3(0, 0, 1.5));
    far.zoom = 2e6;
    assert_at_most(
        0.1, expect_same_picture(teapot, view_of(teapot, far, 640, 360), (bz_draw_options){0}));
}

TEST(nothing_is_left_out_of_a_level_or_of_a_frame_made_for_another_view) {
    const bz_model *teapot = gpu_show(model_named("teapot.bpt"));
    const bz_view view = view_of(teapot, camera_fitted(teapot), 800, 600);
    const bz_view other = view_of(teapot, camera_at(VEC3(-5, 7, 1), VEC3(0, 0, 1)), 800, 600);
    const bz_draw_options cases[] = {{.tessellation_view = &view},
                                     {.level = 8},
                                     {.no_cull = true},
                                     {.tessellation_view = &other}};
    for (int i = 0; i < 4; i++) {
        assert_int_equal(gpu_verify(teapot, view, cases[i]).hiding.triangles > 0, i == 0);
    }
    // A GPU draws them sooner than the processor finds them.
    renderer_device(gpu_renderer())->skips_hidden = false;
    assert_int_equal(gpu_verify(teapot, view, cases[0]).hiding.triangles, 0);
    renderer_device(gpu_renderer())->skips_hidden = true;
}

static void GLAD_API_PTR ignore_depth_function(GLenum function) {
    (void)function;
}

// Every fragment passes, unknown to the renderer, so the query counts all that are rasterised.
static GLuint count_fragments(bz_view view, bz_draw_options options) {
    GladGLContext *gl = &renderer_device(gpu_renderer())->gl;
    const PFNGLDEPTHFUNCPROC set_depth_function = gl->DepthFunc;
    target canvas;
    GLuint query = 0;
    GLuint count = 0;
    assert_true(target_create(&canvas, gpu_renderer(), view.width, view.height, 1, NULL));
    gl->DepthFunc(GL_ALWAYS);
    gl->DepthFunc = ignore_depth_function;
    framebuffer_clear(gpu_renderer(), view.width, view.height, COLOR_BACKDROP);
    gl->GenQueries(1, &query);
    gl->BeginQuery(GL_SAMPLES_PASSED, query);
    assert_true(bz_renderer_draw(gpu_renderer(), &view, &options, NULL, NULL));
    gl->EndQuery(GL_SAMPLES_PASSED);
    gl->DepthFunc = set_depth_function;
    gl->GetQueryObjectuiv(query, GL_QUERY_RESULT, &count);
    gl->DeleteQueries(1, &query);
    target_destroy(&canvas);
    return count;
}

// The dish is one tile, which the wall hides in part.
TEST(hidden_rows_are_not_rasterised) {
    const bz_vec4 dish[] = {{-1, 1, -1, 1},  {-1, 1.2, 0, 1}, {-1, 1, 1, 1},
                            {0, 1.2, -1, 1}, {0, 1.4, 0, 1},  {0, 1.2, 1, 1},
                            {1, 1, -1, 1},   {1, 1.2, 0, 1},  {1, 1, 1, 1}};
    bz_model *model = model_of_patch(2, 2, dish);
    add_wall(model, -0.4, 3, 0);
    const bz_view view = facing_the_wall(gpu_show(model));
    const verify_result found = gpu_verify(model, view, (bz_draw_options){0});
    assert_int_equal(found.stats.tiles, 2);
    assert_in_range(found.hiding.triangles, 1, found.triangles - 3);
    const GLuint spared = count_fragments(view, (bz_draw_options){.no_cull = true}) -
                          count_fragments(view, (bz_draw_options){0});
    // The dish is about 165 pixels square, and three quarters of it are behind the wall.
    assert_in_range(spared, 165 * 165 / 4, 165 * 165 * 3 / 4);
}

// Whatever the device is, so that the search is tested there too.
static int open_skipping(void **state) {
    const int status = gpu_open(state);
    if (status == 0) {
        renderer_device(gpu_renderer())->skips_hidden = true;
    }
    return status;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_pixel_changes_on_random_models),
        cmocka_unit_test(a_surface_stays_within_the_margins_of_its_proxy),
        cmocka_unit_test(most_of_the_back_of_a_sphere_is_left_out),
        cmocka_unit_test(a_seam_hides_what_a_slit_of_under_a_pixel_shows),
        cmocka_unit_test(a_hollow_outline_hides_no_more_than_it_covers),
        cmocka_unit_test(a_wall_that_is_clipped_away_hides_nothing),
        cmocka_unit_test(no_pixel_changes_where_depth_is_coarse),
        cmocka_unit_test(nothing_is_left_out_of_a_level_or_of_a_frame_made_for_another_view),
        cmocka_unit_test(hidden_rows_are_not_rasterised),
    };
    return cmocka_run_group_tests(tests, open_skipping, gpu_close);
}
