#include "gpu/caller_state.h"

#include <math.h>

// From OpenGL 4.5, which the loader does not cover.
enum {
    CLIP_DEPTH_MODE = 0x935D,
    ZERO_TO_ONE = 0x935F
};

caller_bindings bindings_read(const device *on) {
    return (caller_bindings){
        device_integer(on, GL_CURRENT_PROGRAM), device_integer(on, GL_VERTEX_ARRAY_BINDING),
        device_integer(on, GL_ARRAY_BUFFER_BINDING), device_integer(on, GL_TEXTURE_BUFFER),
        device_integer(on, GL_ACTIVE_TEXTURE)};
}

void bindings_put(const device *on, const caller_bindings *bindings) {
    const GladGLContext *gl = &on->gl;
    // One that was deleted while in use went when another took its place.
    gl->UseProgram(gl->IsProgram((GLuint)bindings->program) ? (GLuint)bindings->program : 0);
    gl->BindVertexArray((GLuint)bindings->vertex_array);
    gl->BindBuffer(GL_ARRAY_BUFFER, (GLuint)bindings->array_buffer);
    gl->BindBuffer(GL_TEXTURE_BUFFER, (GLuint)bindings->texture_buffer);
    gl->ActiveTexture((GLenum)bindings->active_texture);
}

static void read_blend(blend_state *out, const GladGLContext *gl, GLuint buffer) {
    static const GLenum factors[] = {GL_BLEND_SRC_RGB, GL_BLEND_DST_RGB, GL_BLEND_SRC_ALPHA,
                                     GL_BLEND_DST_ALPHA};
    out->enabled = gl->IsEnabledi(GL_BLEND, buffer);
    for (int i = 0; i < 4; i++) {
        gl->GetIntegeri_v(factors[i], buffer, &out->factors[i]);
    }
    gl->GetIntegeri_v(GL_BLEND_EQUATION_RGB, buffer, &out->equations[0]);
    gl->GetIntegeri_v(GL_BLEND_EQUATION_ALPHA, buffer, &out->equations[1]);
}

static void put_blend(const blend_state *blend, const GladGLContext *gl, GLuint buffer) {
    (blend->enabled ? gl->Enablei : gl->Disablei)(GL_BLEND, buffer);
    gl->BlendFuncSeparatei(buffer, (GLenum)blend->factors[0], (GLenum)blend->factors[1],
                           (GLenum)blend->factors[2], (GLenum)blend->factors[3]);
    // The advanced equations cannot be set separately.
    if (blend->equations[0] == blend->equations[1]) {
        gl->BlendEquationi(buffer, (GLenum)blend->equations[0]);
    } else {
        gl->BlendEquationSeparatei(buffer, (GLenum)blend->equations[0],
                                   (GLenum)blend->equations[1]);
    }
}

void state_read(caller_state *out, const device *on, bool with_blending) {
    const GladGLContext *gl = &on->gl;
    *out = (caller_state){.depth_test = gl->IsEnabled(GL_DEPTH_TEST),
                          .depth_mask = device_integer(on, GL_DEPTH_WRITEMASK),
                          .depth_clamp = gl->IsEnabled(GL_DEPTH_CLAMP),
                          .zero_to_one = on->has_clip_control &&
                                         device_integer(on, CLIP_DEPTH_MODE) == ZERO_TO_ONE,
                          .depth_function = device_integer(on, GL_DEPTH_FUNC),
                          .cull = gl->IsEnabled(GL_CULL_FACE),
                          .cull_mode = device_integer(on, GL_CULL_FACE_MODE),
                          .front_face = device_integer(on, GL_FRONT_FACE),
                          .patch_vertices = device_integer(on, GL_PATCH_VERTICES),
                          .srgb = gl->IsEnabled(GL_FRAMEBUFFER_SRGB)};
    gl->GetDoublev(GL_DEPTH_RANGE, out->depth_range);
    gl->GetDoublev(GL_DEPTH_CLEAR_VALUE, &out->clear_depth);
    for (GLuint i = 0; i < BZ_MAX_CLIP_PLANES; i++) {
        out->clip_distances |= (unsigned)gl->IsEnabled(GL_CLIP_DISTANCE0 + i) << i;
    }
    for (GLuint i = 0; i < (GLuint)on->draw_buffers; i++) {
        if (device_integer(on, GL_DRAW_BUFFER0 + i) != GL_NONE) {
            out->draw_buffers |= 1U << i;
            gl->GetBooleani_v(GL_COLOR_WRITEMASK, i, out->color_masks[i]);
        }
        if (with_blending) {
            read_blend(&out->blend[i], gl, i);
        }
    }
}

void state_put(const caller_state *state, const device *on, unsigned parts) {
    const GladGLContext *gl = &on->gl;
    if (parts & BZ_KEEP_DEPTH) {
        (state->depth_test ? gl->Enable : gl->Disable)(GL_DEPTH_TEST);
        gl->DepthFunc((GLenum)state->depth_function);
        gl->DepthMask(state->depth_mask);
    }
    for (int i = 0; parts & BZ_KEEP_BLEND && i < on->draw_buffers; i++) {
        put_blend(&state->blend[i], gl, (GLuint)i);
    }
    if (parts & BZ_KEEP_CULL) {
        (state->cull ? gl->Enable : gl->Disable)(GL_CULL_FACE);
        gl->FrontFace((GLenum)state->front_face);
    }
}

void state_mask_buffers(const caller_state *state, const device *on, unsigned open) {
    static const GLboolean closed[4];
    for (GLuint i = 0; state->draw_buffers >> i; i++) {
        const GLboolean *mask = open >> i & 1 ? state->color_masks[i] : closed;
        if (state->draw_buffers >> i & 1) {
            on->gl.ColorMaski(i, mask[0], mask[1], mask[2], mask[3]);
        }
    }
}

void state_enable_clip_distances(const device *on, unsigned enabled) {
    for (GLuint i = 0; i < BZ_MAX_CLIP_PLANES; i++) {
        (enabled >> i & 1 ? on->gl.Enable : on->gl.Disable)(GL_CLIP_DISTANCE0 + i);
    }
}

bool state_may_show_hidden(const caller_state *state, const device *on) {
    static const GLenum revealing[] = {GL_STENCIL_TEST, GL_COLOR_LOGIC_OP, GL_POLYGON_OFFSET_FILL,
                                       GL_POLYGON_SMOOTH};
    GLint polygon_mode[2] = {GL_FILL};
    on->gl.GetIntegerv(GL_POLYGON_MODE, polygon_mode);
    // The search allows for the steps of a 24-bit buffer, used in full.
    bool shows = polygon_mode[0] != GL_FILL || state->depth_clamp ||
                 fabs(state->depth_range[1] - state->depth_range[0]) < 1 ||
                 framebuffer_depth_bits(on) < 24;
    for (size_t i = 0; i < sizeof revealing / sizeof *revealing; i++) {
        shows |= on->gl.IsEnabled(revealing[i]);
    }
    return shows;
}

// 0 if nothing is attached there.
static GLint attachment_property(const device *on, GLenum attachment, GLenum property) {
    GLint value = GL_NONE;
    on->gl.GetFramebufferAttachmentParameteriv(GL_DRAW_FRAMEBUFFER, attachment,
                                               GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, &value);
    if (value != GL_NONE) {
        on->gl.GetFramebufferAttachmentParameteriv(GL_DRAW_FRAMEBUFFER, attachment, property,
                                                   &value);
    }
    return value;
}

int framebuffer_depth_bits(const device *on) {
    const bool is_window = device_integer(on, GL_DRAW_FRAMEBUFFER_BINDING) == 0;
    return attachment_property(on, is_window ? GL_DEPTH : GL_DEPTH_ATTACHMENT,
                               GL_FRAMEBUFFER_ATTACHMENT_DEPTH_SIZE);
}

bool framebuffer_holds_integers(const device *on) {
    const GLenum buffer = (GLenum)device_integer(on, GL_DRAW_BUFFER0);
    const GLint type =
        buffer >= GL_COLOR_ATTACHMENT0
            ? attachment_property(on, buffer, GL_FRAMEBUFFER_ATTACHMENT_COMPONENT_TYPE)
            : GL_NONE;
    return type == GL_INT || type == GL_UNSIGNED_INT;
}
