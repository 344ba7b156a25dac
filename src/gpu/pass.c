#include "gpu/pass.h"

#include "base/error.h"
#include "bezier/casteljau.h"
#include "gpu/custom_shader.h"

enum {
    KEEP_ALL = BZ_KEEP_DEPTH | BZ_KEEP_BLEND | BZ_KEEP_CULL
};

static bool check_clip_planes(const bz_pass *pass, bz_error *error) {
    if (pass->clip_plane_count > BZ_MAX_CLIP_PLANES) {
        return error_set(error, BZ_ERROR_ARGUMENT, "there are %zu clip planes; the limit is %d",
                         pass->clip_plane_count, BZ_MAX_CLIP_PLANES);
    }
    for (size_t i = 0; i < pass->clip_plane_count; i++) {
        const bz_vec4 plane = pass->clip_planes ? pass->clip_planes[i] : (bz_vec4){0};
        if (!isfinite(plane.x + plane.y + plane.z + plane.w + 1 / v4_largest_xyz(plane))) {
            return error_set(error, BZ_ERROR_ARGUMENT,
                             "clip plane %zu has no normal, or is not finite", i);
        }
    }
    return true;
}

bool pass_check(const frame *now, bz_error *error) {
    const bz_pass *pass = &now->pass;
    const bz_shade shade = now->options.shade;
    const bool gives_color =
        shade == BZ_SHADE_LIT || shade == BZ_SHADE_PATCH || shade == BZ_SHADE_GROUP;
    const char *fault =
        pass->keep & ~(unsigned)KEEP_ALL ? "unknown BZ_KEEP_ flag"
        : pass->shader && pass->shader->device != now->device
            ? "the shader belongs to another renderer"
        : pass->shader && (!gives_color || now->options.show & BZ_SHOW_WIRE)
            ? "a shader goes only with the lit, patch or group shade, and not with wire"
        : pass->cap && pass->clip_plane_count != 1 ? "a cap needs exactly one clip plane"
        : shade == BZ_SHADE_ERROR && frame_has_translucency(now)
            ? "the error shade cannot be translucent"
            : NULL;
    return (!fault || error_set(error, BZ_ERROR_ARGUMENT, "%s", fault)) &&
           style_check(&pass->style, error) && check_clip_planes(pass, error);
}

static bool prefers_greater(const caller_state *caller) {
    return caller->depth_function == GL_GREATER || caller->depth_function == GL_GEQUAL;
}

static bool prefers_less(const caller_state *caller) {
    return caller->depth_function == GL_LESS || caller->depth_function == GL_LEQUAL;
}

static bool fit_depth(frame *now, const scene *of, bz_error *error) {
    const caller_state *caller = now->caller;
    const bool keeps = now->pass.keep & BZ_KEEP_DEPTH;
    now->depth = (depth_convention){caller->zero_to_one, false, caller->depth_clamp};
    frustum seen;
    if (!frustum_init(&seen, now->view, now->depth, of->origin, of->unit,
                      hierarchy_bounds(&of->tree), error)) {
        return false;
    }
    const bool expects_greater =
        prefers_greater(caller) || (caller->clear_depth < 0.5 && !(keeps && prefers_less(caller)));
    const bool range_reversed = caller->depth_range[0] > caller->depth_range[1];
    // Under ordinary state a reversed matrix has a meaning already: a parallel one, like the
    // identity, looks from the other side, and a perspective shows the farthest surface.
    if (seen.inverse_focal > 0) {
        // The eye is beyond the near end of clip z.
        now->depth.reversed = row_apply(seen.clip[2], seen.eye) > 0 &&
                              (expects_greater || range_reversed || caller->zero_to_one);
    } else {
        const double *projection = now->view->projection;
        now->depth.reversed =
            projection[10] * projection[15] > 0 && expects_greater != range_reversed;
    }
    const bool nearer_is_greater = now->depth.reversed != range_reversed;
    now->greater_wins = nearer_is_greater && expects_greater;
    if (nearer_is_greater && !expects_greater && !keeps && !now->options.no_cull) {
        return error_set(
            error, BZ_ERROR_ARGUMENT,
            "the %s is reversed, but the depth buffer is set up for ordinary depth; "
            "call glClearDepth(0), or glDepthFunc(GL_GEQUAL) if it is cleared otherwise",
            range_reversed ? "depth range" : "projection's depth");
    }
    now->shows_hidden |= nearer_is_greater && !expects_greater && !keeps; // the farthest wins
    now->shows_hidden |= keeps && !(caller->depth_test && caller->depth_mask &&
                                    (nearer_is_greater ? prefers_greater : prefers_less)(caller));
    return true;
}

static bool check_framebuffer(const frame *now, const scene *of, bz_error *error) {
    const device *on = now->device;
    const bz_pass *pass = &now->pass;
    if (on->gl.CheckFramebufferStatus(GL_DRAW_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE) {
        return error_set(error, BZ_ERROR_GL, "the bound framebuffer is not complete");
    }
    if (of->patch_count && (pass->depth_only || !(pass->keep & BZ_KEEP_DEPTH)) &&
        framebuffer_depth_bits(on) == 0) {
        return error_set(error, BZ_ERROR_ARGUMENT, "the bound framebuffer has no depth buffer%s",
                         pass->depth_only ? "" : "; attach one, or pass BZ_KEEP_DEPTH");
    }
    const bool has_lines =
        now->options.show || (of->item_count > of->patch_count && !pass->no_curves);
    const GLboolean *mask = now->caller->color_masks[0];
    if (!pass->depth_only && (has_lines || pass->cap || !pass->shader) &&
        (mask[0] || mask[1] || mask[2] || mask[3]) && framebuffer_holds_integers(on)) {
        return error_set(error, BZ_ERROR_ARGUMENT,
                         "draw buffer 0 holds integers, which only a shader of your own can write; "
                         "curves, overlays and caps cannot");
    }
    return true;
}

bool pass_fit_state(frame *now, const scene *of, bz_error *error) {
    const bz_pass *pass = &now->pass;
    if (!check_framebuffer(now, of, error) || !fit_depth(now, of, error)) {
        return false;
    }
    // A caller's shader may discard fragments, move them in depth, or count them.
    now->shows_hidden |= !now->device->skips_hidden || pass->shader || pass->clip_plane_count ||
                         frame_has_translucency(now) || now->styles->hidden ||
                         (pass->keep & BZ_KEEP_BLEND && now->caller->blend[0].enabled) ||
                         (pass->keep & BZ_KEEP_CULL && now->caller->cull) ||
                         state_may_show_hidden(now->caller, now->device);
    return true;
}

static void set_own_state(const frame *now, draw_kind kind, unsigned kept) {
    const GladGLContext *gl = &now->device->gl;
    if (!(kept & BZ_KEEP_DEPTH)) {
        gl->Enable(GL_DEPTH_TEST);
        gl->DepthFunc(now->greater_wins ? GL_GEQUAL : GL_LEQUAL);
        gl->DepthMask(kind == DRAW_OPAQUE);
    }
    if (!(kept & BZ_KEEP_BLEND)) {
        gl->Disable(GL_BLEND);
        (kind == DRAW_OPAQUE ? gl->Disablei : gl->Enablei)(GL_BLEND, 0);
        gl->BlendEquation(GL_FUNC_ADD);
        gl->BlendFuncSeparate(kind == DRAW_TRANSLUCENT ? GL_SRC_ALPHA : GL_ONE,
                              GL_ONE_MINUS_SRC_ALPHA, GL_ONE, GL_ONE_MINUS_SRC_ALPHA);
    }
    if (!(kept & BZ_KEEP_CULL)) {
        gl->Disable(GL_CULL_FACE);
    }
    state_put(now->caller, now->device, kept);
}

void pass_set_state(const frame *now, draw_kind kind) {
    const GladGLContext *gl = &now->device->gl;
    const bz_pass *pass = &now->pass;
    const bool lines = kind == DRAW_LINES;
    const bool custom = pass->shader && !lines;
    set_own_state(now, kind, lines ? pass->keep & BZ_KEEP_DEPTH : pass->keep);
    if (lines) {
        gl->DepthMask(GL_FALSE);
    } else if (now->culls_back) {
        gl->Enable(GL_CULL_FACE);
        gl->CullFace(GL_BACK);
    }
    if (now->on_top) {
        gl->Disable(GL_DEPTH_TEST);
    }
    // What a shader leaves unwritten is undefined, and not unchanged.
    state_mask_buffers(now->caller, now->device,
                       pass->depth_only ? 0
                       : custom         ? pass->shader->outputs
                                        : 1);
    state_enable_clip_distances(now->device, lines ? 0 : (1U << pass->clip_plane_count) - 1);
    (custom && now->caller->srgb ? gl->Enable : gl->Disable)(GL_FRAMEBUFFER_SRGB);
}

void pass_end(const frame *now, bool restore) {
    const GladGLContext *gl = &now->device->gl;
    set_own_state(now, DRAW_OPAQUE, restore ? KEEP_ALL : now->pass.keep);
    gl->CullFace((GLenum)now->caller->cull_mode);
    state_mask_buffers(now->caller, now->device, ~0U);
    state_enable_clip_distances(now->device, now->caller->clip_distances);
    (now->caller->srgb ? gl->Enable : gl->Disable)(GL_FRAMEBUFFER_SRGB);
    if (restore) {
        gl->PatchParameteri(GL_PATCH_VERTICES, now->caller->patch_vertices);
    }
}
