// The public interface of bezel-gl.
#include "gpu/device.h"
#include "gpu/host/frame_timer.h"
#include "gpu/host/screenshot.h"
#include "gpu/renderer.h"
#include "support/check.h"
#include "support/drawing.h"

#include <bezel/patch.h>

// Moves every control point that is at `from`, and lists the patches that have one.
static size_t move_points(bz_model *model, bz_vec3 from, bz_vec3 to, size_t limit,
                          size_t *changed) {
    size_t count = 0;
    for (size_t i = 0; i < bz_model_patch_count(model) && count < limit; i++) {
        bz_vec4 points[16];
        memcpy(points, bz_model_patch(model, i).points, sizeof points);
        bool moved = false;
        for (int k = 0; k < 16; k++) {
            if (v3_distance(v4_xyz(points[k]), from) == 0) {
                points[k] = v4_weighted(to, 1);
                moved = true;
            }
        }
        if (moved) {
            assert_true(bz_model_set_patch(model, i, (bz_patch){3, 3, points}, NULL, NULL));
            changed[count++] = i;
        }
    }
    return count;
}

TEST(an_edit_uploads_only_what_changed) {
    bz_model *teapot = gpu_show(model_named("teapot.bpt"));
    const size_t everything = renderer_uploaded_bytes(gpu_renderer());
    size_t changed[32];
    assert_int_equal(move_points(teapot, VEC3(0, -2, 0.9), VEC3(0, -4, 1), 32, changed), 4);
    assert_true(bz_renderer_update(gpu_renderer(), changed, 4, NULL, 0, NULL));
    assert_at_most((double)renderer_uploaded_bytes(gpu_renderer()), 0.2 * (double)everything);
    // Only the moved corner is in view, far outside the old boxes.
    const camera from = camera_at(VEC3(1, -4, 1), VEC3(0, -4, 1));
    assert_true(
        expect_pass(gpu_verify(teapot, view_of(teapot, from, 320, 240), (bz_draw_options){0}))
            .triangles > 0);
}

TEST(an_edit_that_opens_a_seam_or_changes_a_degree_is_still_right) {
    bz_model *teapot = gpu_show(model_named("teapot.bpt"));
    size_t changed[1];
    assert_int_equal(move_points(teapot, VEC3(0, -2, 0.9), VEC3(0, -3, 1), 1, changed), 1);
    assert_true(bz_renderer_update(gpu_renderer(), changed, 1, NULL, 0, NULL));
    expect_pass(
        gpu_verify(teapot, view_of(teapot, camera_fitted(teapot), 320, 240), (bz_draw_options){0}));

    bz_vec4 points[BZ_MAX_PATCH_POINTS];
    assert_true(bz_model_set_patch(
        teapot, 9, bz_patch_elevate(bz_model_patch(teapot, 9), 4, 4, points, NULL), NULL, NULL));
    assert_true(bz_renderer_update(gpu_renderer(), (const size_t[]){9}, 1, NULL, 0, NULL));
    expect_pass(
        gpu_verify(teapot, view_of(teapot, camera_fitted(teapot), 320, 240), (bz_draw_options){0}));
}

static void expect_refusal(const bz_view *view, bz_draw_options options, const char *cause) {
    bz_error error;
    assert_false(bz_renderer_draw(gpu_renderer(), view, &options, NULL, &error));
    assert_int_equal(error.status, BZ_ERROR_ARGUMENT);
    assert_contains(error.message, cause);
}

TEST(bad_arguments_are_refused) {
    const bz_model *teapot = gpu_show(model_named("teapot.bpt"));
    const bz_view view = view_of(teapot, camera_fitted(teapot), 32, 24);
    expect_refusal(&view, (bz_draw_options){.error = -1}, "screen error");
    expect_refusal(&view, (bz_draw_options){.level = BZ_MAX_LEVEL + 1}, "level");
    expect_refusal(&view, (bz_draw_options){.level = NAN}, "level");
    expect_refusal(&view, (bz_draw_options){.shade = (bz_shade)99}, "shade");
    expect_refusal(&(bz_view){.width = 1, .height = 1}, (bz_draw_options){0}, "singular");
    expect_refusal(&(bz_view){.width = 0}, (bz_draw_options){0}, "viewport");
    assert_false(bz_renderer_update(gpu_renderer(), (const size_t[]){32}, 1, NULL, 0, NULL));
    assert_null(bz_renderer_create(NULL, NULL));
}

TEST(an_empty_model_draws_nothing) {
    const bz_model *teapot = gpu_show(model_named("teapot.bpt"));
    const bz_view view = view_of(teapot, camera_fitted(teapot), 32, 24);
    for (int i = 0; i < 2; i++) {
        gpu_show(i ? bz_model_create(NULL) : NULL);
        bz_draw_stats stats = {.triangles = 1};
        assert_true(bz_renderer_draw(gpu_renderer(), &view,
                                     &(bz_draw_options){.show = ~0U, .shade = BZ_SHADE_MEAN},
                                     &stats, NULL));
        assert_int_equal(stats.triangles, 0);
    }
}

TEST(the_state_is_left_as_documented) {
    const bz_model *teapot = gpu_show(model_named("teapot.bpt"));
    const bz_view view = view_of(teapot, camera_fitted(teapot), 32, 24);
    const GladGLContext *gl = &renderer_device(gpu_renderer())->gl;
    assert_true(bz_renderer_draw(gpu_renderer(), &view, &(bz_draw_options){.show = BZ_SHOW_NET},
                                 NULL, NULL));
    static const GLint expected[][2] = {
        {GL_CURRENT_PROGRAM, 0},
        {GL_VERTEX_ARRAY_BINDING, 0},
        {GL_ARRAY_BUFFER_BINDING, 0},
        {GL_TEXTURE_BINDING_BUFFER, 0},
        {GL_BLEND, 0},
        {GL_DEPTH_WRITEMASK, 1},
        {GL_DEPTH_TEST, 1},
        {GL_ACTIVE_TEXTURE, GL_TEXTURE0},
    };
    for (size_t i = 0; i < sizeof expected / sizeof *expected; i++) {
        GLint value = -1;
        gl->GetIntegerv((GLenum)expected[i][0], &value);
        assert_int_equal(value, expected[i][1]);
    }
}

// The path that hardware takes, as far as any device can stand in for it.
TEST(a_timer_query_times_a_frame) {
    const bz_model *teapot = gpu_show(model_named("teapot.bpt"));
    const bz_view view = view_of(teapot, camera_fitted(teapot), 32, 24);
    device *gpu = renderer_device(gpu_renderer());
    const bool software = gpu->software;
    gpu->software = false;
    frame_time time;
    const bool ok = frame_timer_run(gpu_renderer(), &view, NULL, COLOR_BACKDROP, true, &time, NULL);
    gpu->software = software;
    assert_true(ok && time.gpu_ms >= 0);
    assert_true(device_check(gpu, "timing", NULL));
}

static void expect_middle_pixel(bz_view view, bz_draw_options options, const uint8_t *expected) {
    image picture = gpu_picture(view, options);
    const uint8_t *middle = image_pixel(&picture, view.width / 2, view.height / 2);
    for (int i = 0; i < 4; i++) {
        assert_near(middle[i], expected[i], 3);
    }
    image_free(&picture);
}

// The middle of a sphere faces the eye, from outside, from inside and in a mirror.
TEST(lighting_is_two_sided) {
    const bz_model *sphere = gpu_show(model_named("sphere.bv"));
    bz_view view = view_of(sphere, camera_at(VEC3(2, -3, 1), VEC3(0, 0, 0)), 201, 201);
    image outside = gpu_picture(view, (bz_draw_options){0});
    const uint8_t *lit = image_pixel(&outside, 100, 100);
    assert_true(lit[2] > 150);
    expect_middle_pixel(view_of(sphere, camera_at(VEC3(0, 0, 0), VEC3(2, -3, 1)), 201, 201),
                        (bz_draw_options){0}, lit);
    for (int row = 0; row < 3; row++) {
        view.model_view[row] *= -1;
    }
    expect_middle_pixel(view, (bz_draw_options){0}, lit);
    image_free(&outside);
}

// A unit sphere has both curvatures 1 everywhere, so that is the top of each scale.
TEST(curvature_shades_show_a_sphere_as_uniform) {
    const bz_model *sphere = gpu_show(model_named("sphere.bv"));
    const bz_view view = view_of(sphere, camera_at(VEC3(0.001, 0, 4), VEC3(0, 0, 0)), 101, 101);
    for (bz_shade shade = BZ_SHADE_GAUSS; shade <= BZ_SHADE_MEAN; shade++) {
        bz_draw_stats stats;
        assert_true(bz_renderer_draw(gpu_renderer(), &view, &(bz_draw_options){.shade = shade},
                                     &stats, NULL));
        assert_near(stats.scale_max, 1, 1e-9);
        const rgba top = scale_diverging.stops[SCALE_STOPS - 1];
        image picture = gpu_picture(view, (bz_draw_options){.shade = shade});
        for (int x = 30; x < 70; x++) {
            const uint8_t *pixel = image_pixel(&picture, x, 50);
            assert_near((double)pixel[1] / pixel[0], (double)top.g / top.r, 0.03);
        }
        image_free(&picture);
    }
}

// A line of width 2.5 covers 2.5 pixels of each column, however far away it is.
TEST(curves_have_a_constant_width) {
    const bz_vec4 points[] = {{-1, 0, 0, 1}, {0, 3, 0, 1}, {8, 20, 0, 1}};
    bz_model *model = bz_model_create(NULL);
    assert_true(bz_model_add_curve(model, (bz_curve){2, points}, NULL, NULL));
    gpu_show(model);
    image picture = gpu_picture(view_of(model, camera_at(VEC3(0, -2, 0), VEC3(0, 0, 0)), 200, 100),
                                (bz_draw_options){0});
    for (int x = 40; x < 140; x++) {
        double covered = 0;
        for (int y = 0; y < 100; y++) {
            covered += image_pixel(&picture, x, y)[3] / 255.0;
        }
        assert_near(covered, 2.5, 0.4);
    }
    image_free(&picture);
}

static const GLubyte *get_string_of_gpu(GLenum name) {
    return name == GL_RENDERER ? (const GLubyte *)"a GPU"
                               : renderer_device(gpu_renderer())->gl.GetString(name);
}

static bool spoils_probes;

static void read_zeros(GLenum target, GLintptr offset, GLsizeiptr size, void *data) {
    renderer_device(gpu_renderer())->gl.GetBufferSubData(target, offset, size, data);
    memset(data, 0, spoils_probes ? (size_t)size : 0);
}

// The probe finds no grid on this device, while `spoils_probes` is set.
static bz_gl_function load_unusual_device(const char *name) {
    return strcmp(name, "glGetString") == 0          ? (bz_gl_function)get_string_of_gpu
           : strcmp(name, "glGetBufferSubData") == 0 ? (bz_gl_function)read_zeros
                                                     : gpu_loader()(name);
}

TEST(an_unusual_pattern_is_reported) {
    const bz_model *teapot = gpu_show(model_named("teapot.bpt"));
    const bz_view view = view_of(teapot, camera_fitted(teapot), 64, 48);
    const verify_request request = {teapot, &view, .options = &(bz_draw_options){0}};
    bz_renderer *unusual = bz_renderer_create(load_unusual_device, NULL);
    verify_result found = {0};
    spoils_probes = true;
    assert_true(unusual && bz_renderer_set_model(unusual, teapot, NULL) &&
                verify_frame(unusual, &request, &found, NULL));
    assert_false(renderer_has_usual_pattern(unusual));
    bz_renderer_destroy(unusual);
    assert_true(expect_pass(found).triangles >
                gpu_verify(teapot, view, (bz_draw_options){0}).triangles);
    assert_true(renderer_has_usual_pattern(gpu_renderer()));
}

TEST(each_spacing_has_its_own_pattern) {
    const bz_model *teapot = gpu_show(model_named("teapot.bpt"));
    const bz_view view = view_of(teapot, camera_fitted(teapot), 64, 48);
    bz_renderer *renderer = bz_renderer_create(load_unusual_device, NULL);
    assert_true(renderer && bz_renderer_set_model(renderer, teapot, NULL));
    for (int i = 0; i < 6; i++) {
        const bz_draw_options options = {.spacing = (bz_spacing)(i % 3)};
        bz_draw_stats stats;
        spoils_probes = options.spacing == BZ_SPACING_FRACTIONAL_EVEN;
        assert_true(bz_renderer_draw(renderer, &view, &options, &stats, NULL));
        assert_int_equal(renderer_has_usual_pattern(renderer), !spoils_probes);
        assert_near(stats.error, 0.5, 1e-12);
    }
    bz_renderer_destroy(renderer);
}

TEST(samples_are_averaged_as_the_drivers_blit_does) {
    const bz_model *teapot = gpu_show(model_named("teapot.bpt"));
    const bz_view view = view_of(teapot, camera_fitted(teapot), 301, 203);
    const bz_draw_options options = {.shade = BZ_SHADE_PATCH, .show = BZ_SHOW_WIRE};
    const screenshot_request request = {&view, &options, 4, {10, 200, 30, 77}, .part_size = 128};
    device *on = renderer_device(gpu_renderer());
    const bool software = on->software;
    image pictures[2];
    for (int i = 0; i < 2; i++) {
        on->software = i;
        assert_true(screenshot_take(gpu_renderer(), &request, &pictures[i], NULL, NULL));
    }
    on->software = software;
    // A GPU may round a mean the other way.
    for (int i = 0; i < 4 * view.width * view.height; i++) {
        assert_near(pictures[0].pixels[i], pictures[1].pixels[i], software ? 0 : 4);
    }
    image_free(&pictures[0]);
    image_free(&pictures[1]);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_edit_uploads_only_what_changed),
        cmocka_unit_test(an_edit_that_opens_a_seam_or_changes_a_degree_is_still_right),
        cmocka_unit_test(bad_arguments_are_refused),
        cmocka_unit_test(an_empty_model_draws_nothing),
        cmocka_unit_test(the_state_is_left_as_documented),
        cmocka_unit_test(a_timer_query_times_a_frame),
        cmocka_unit_test(an_unusual_pattern_is_reported),
        cmocka_unit_test(each_spacing_has_its_own_pattern),
        cmocka_unit_test(samples_are_averaged_as_the_drivers_blit_does),
        cmocka_unit_test(lighting_is_two_sided),
        cmocka_unit_test(curvature_shades_show_a_sphere_as_uniform),
        cmocka_unit_test(curves_have_a_constant_width),
    };
    return cmocka_run_group_tests(tests, gpu_open, gpu_close);
}
