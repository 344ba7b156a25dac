// Back faces are culled where none could be seen, and only there.
#include "gpu/device.h"
#include "gpu/renderer.h"
#include "model/model.h"
#include "support/check.h"
#include "support/drawing.h"
#include "support/junctions.h"

#include <bezel/face.h>
#include <bezel/patch.h>

static PFNGLDRAWARRAYSPROC real_draw;
static bool was_culled;

static void note_draw(GLenum mode, GLint first, GLsizei count) {
    was_culled |= renderer_device(gpu_renderer())->gl.IsEnabled(GL_CULL_FACE);
    real_draw(mode, first, count);
}

// The unit cube about the origin, with a bit of `inward` for each face that points into it.
static bz_model *show_cube(size_t faces, unsigned inward, bz_shell_kind kind) {
    bz_model *cube = bz_model_create(NULL);
    bz_model *model = bz_model_create(NULL);
    add_cube(cube, VEC3(-0.5, -0.5, -0.5), 1);
    for (size_t i = 0; i < faces; i++) {
        bz_vec4 points[4];
        bz_patch net = bz_model_patch(cube, i);
        const bz_surface_point middle = bz_patch_evaluate(net, 0.5, 0.5);
        if ((v3_dot(middle.normal, middle.position) < 0) != (inward >> i & 1)) {
            net = bz_patch_reverse(net, BZ_PARAMETER_U, points);
        }
        assert_true(bz_model_add_patch(model, net, NULL, NULL) &&
                    bz_model_set_face(model, &(bz_face){i, .shell = 1, .shell_kind = kind}, NULL));
    }
    bz_model_destroy(cube);
    return gpu_show(model);
}

// Either way the picture must be that of drawing everything, but for samples on an outline.
static bool culls(bz_view view, bz_draw_options options) {
    device *on = renderer_device(gpu_renderer());
    real_draw = on->gl.DrawArrays;
    on->gl.DrawArrays = note_draw;
    on->skips_hidden = true;
    was_culled = false;
    image drawn = gpu_picture(view, options);
    on->gl.DrawArrays = real_draw;
    on->skips_hidden = false;
    image whole = gpu_picture(view, options);
    int differing = 0;
    int covered = 0;
    for (int i = 0; i < view.width * view.height; i++) {
        differing += memcmp(drawn.pixels + 4 * i, whole.pixels + 4 * i, 4) != 0;
        covered += whole.pixels[4 * i + 3] > 0;
    }
    assert_at_most(differing, 3);
    assert_at_most(1000, covered);
    image_free(&drawn);
    image_free(&whole);
    return was_culled;
}

static bz_view from_outside(const bz_model *model) {
    return view_of(model, camera_at(VEC3(1.3, -2.1, 1.7), VEC3(0, 0, 0)), 160, 120);
}

TEST(a_solid_is_culled_under_any_camera_and_shade) {
    const bz_model *cube = show_cube(6, 0, BZ_SHELL_SOLID);
    for (int i = 0; i < 4; i++) {
        camera from = camera_at(VEC3(-1.3, 2.1, 1.7), VEC3(0, 0, 0));
        from.orthographic = i & 1;
        from.left_handed = i & 2;
        assert_true(culls(view_of(cube, from, 160, 120), (bz_draw_options){0}));
    }
    for (bz_shade shade = BZ_SHADE_LIT; shade <= BZ_SHADE_STUDIO; shade++) {
        assert_true(culls(from_outside(cube), (bz_draw_options){.shade = shade}));
    }
    assert_true(culls(from_outside(cube), (bz_draw_options){.show = BZ_SHOW_WIRE}));
    assert_true(culls(from_outside(cube), (bz_draw_options){.no_cull = true}));
}

TEST(the_callers_cull_mode_is_neither_used_nor_changed) {
    const bz_model *cube = show_cube(6, 0, BZ_SHELL_SOLID);
    const device *on = renderer_device(gpu_renderer());
    on->gl.CullFace(GL_FRONT);
    assert_true(culls(from_outside(cube), (bz_draw_options){0}));
    assert_int_equal(device_integer(on, GL_CULL_FACE_MODE), GL_FRONT);
    assert_false(on->gl.IsEnabled(GL_CULL_FACE));
    on->gl.CullFace(GL_BACK);
}

TEST(what_is_not_a_sound_solid_is_not_culled) {
    const bz_draw_options usual = {0};
    assert_false(culls(from_outside(show_cube(6, 0, BZ_SHELL_SHEET)), usual));
    assert_false(culls(from_outside(show_cube(5, 0, BZ_SHELL_SOLID)), usual));
    assert_false(culls(from_outside(show_cube(6, 63, BZ_SHELL_SOLID)), usual));
    assert_false(culls(from_outside(show_cube(6, 63, BZ_SHELL_VOID)), usual));
    for (int face = 0; face < 6; face++) {
        assert_false(culls(from_outside(show_cube(6, 1U << face, BZ_SHELL_SOLID)), usual));
    }
}

// As when a solid's outer shell could not be read.
TEST(a_void_beside_a_solid_is_not_culled) {
    bz_model *hollow = bz_model_clone(show_cube(6, 63, BZ_SHELL_VOID), NULL);
    bz_model *both = bz_model_clone(show_cube(6, 0, BZ_SHELL_SOLID), NULL);
    const bz_affine aside = {{{1, 0, 0, 1.2}, {0, 1, 0, 0}, {0, 0, 1, 0}}};
    assert_true(model_append(both, hollow, &(placing){.map = &aside}, NULL));
    bz_model_destroy(hollow);
    assert_false(culls(from_outside(gpu_show(both)), (bz_draw_options){0}));
}

TEST(a_solid_whose_inside_may_show_is_not_culled) {
    const bz_model *cube = show_cube(6, 0, BZ_SHELL_SOLID);
    const camera inside = camera_at(VEC3(0.1, -0.2, 0.1), VEC3(0, 0.5, 0));
    assert_false(culls(view_of(cube, inside, 160, 120), (bz_draw_options){0}));

    // The near plane goes through the middle.
    bz_view cut = from_outside(cube);
    const double near = v3_length(VEC3(1.3, -2.1, 1.7));
    cut.projection[10] = (near + 10) / (near - 10);
    cut.projection[14] = 2 * near * 10 / (near - 10);
    assert_false(culls(cut, (bz_draw_options){0}));

    const bz_pass clipped = {.clip_planes = &(bz_vec4){0, 1, 0, 0}, .clip_plane_count = 1};
    const bz_pass translucent = {.style = {.has_opacity = true, .opacity = 0.5F}};
    assert_false(culls(from_outside(cube), (bz_draw_options){.pass = &clipped}));
    assert_false(culls(from_outside(cube), (bz_draw_options){.pass = &translucent}));

    const device *on = renderer_device(gpu_renderer());
    on->gl.DepthRange(1, 0);
    assert_false(culls(from_outside(cube), (bz_draw_options){.no_cull = true}));
    on->gl.DepthRange(0, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_solid_is_culled_under_any_camera_and_shade),
        cmocka_unit_test(the_callers_cull_mode_is_neither_used_nor_changed),
        cmocka_unit_test(what_is_not_a_sound_solid_is_not_culled),
        cmocka_unit_test(a_void_beside_a_solid_is_not_culled),
        cmocka_unit_test(a_solid_whose_inside_may_show_is_not_culled),
    };
    return cmocka_run_group_tests(tests, gpu_open, gpu_close);
}
