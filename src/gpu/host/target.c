#include "gpu/host/target.h"

#include "base/error.h"
#include "gpu/device.h"
#include "gpu/renderer.h"

int target_size_limit(bz_renderer *renderer) {
    const GladGLContext *gl = &renderer_device(renderer)->gl;
    GLint limit = 0;
    GLint viewport[2] = {0};
    gl->GetIntegerv(GL_MAX_RENDERBUFFER_SIZE, &limit);
    gl->GetIntegerv(GL_MAX_VIEWPORT_DIMS, viewport);
    limit = viewport[0] < limit ? viewport[0] : limit;
    return viewport[1] < limit ? viewport[1] : limit;
}

int target_sample_limit(bz_renderer *renderer) {
    GLint limit = 1;
    renderer_device(renderer)->gl.GetIntegerv(GL_MAX_SAMPLES, &limit);
    return limit;
}

static void attach(const target *to, int buffer, GLenum format, GLenum attachment, int samples) {
    const GladGLContext *gl = &to->device->gl;
    gl->BindRenderbuffer(GL_RENDERBUFFER, to->renderbuffers[buffer]);
    gl->RenderbufferStorageMultisample(GL_RENDERBUFFER, samples > 1 ? samples : 0, format,
                                       to->width, to->height);
    gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER,
                                to->renderbuffers[buffer]);
}

static void attach_texture(target *to) {
    const GladGLContext *gl = &to->device->gl;
    gl->GenTextures(1, &to->texture);
    gl->BindTexture(GL_TEXTURE_2D_MULTISAMPLE, to->texture);
    gl->TexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, to->samples, GL_RGBA8, to->width,
                              to->height, GL_TRUE);
    gl->FramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, to->texture, 0);
    gl->BindTexture(GL_TEXTURE_2D_MULTISAMPLE, 0);
}

bool target_create(target *out, bz_renderer *renderer, int width, int height, int samples,
                   bz_error *error) {
    *out = (target){0};
    const int most = target_size_limit(renderer);
    if (width > most || height > most) {
        return error_set(error, BZ_ERROR_LIMIT,
                         "%dx%d pixels is too large: %s draws at most %dx%d at once", width, height,
                         renderer_name(renderer), most, most);
    }
    if (samples > 1 && samples > target_sample_limit(renderer)) {
        return error_set(error, BZ_ERROR_LIMIT, "%d samples is too many: %s has at most %d",
                         samples, renderer_name(renderer), target_sample_limit(renderer));
    }
    *out = (target){renderer_device(renderer), width, height, samples, .previous = 0};
    const GladGLContext *gl = &out->device->gl;
    device_clear_errors(out->device);
    gl->GetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING, &out->previous);
    gl->GenFramebuffers(2, out->framebuffers);
    gl->GenRenderbuffers(3, out->renderbuffers);
    if (samples > 1) {
        gl->BindFramebuffer(GL_FRAMEBUFFER, out->framebuffers[1]);
        attach(out, 2, GL_RGBA8, GL_COLOR_ATTACHMENT0, 1);
    }
    gl->BindFramebuffer(GL_FRAMEBUFFER, out->framebuffers[0]);
    if (samples == 4 && out->device->software) {
        attach_texture(out);
    } else {
        attach(out, 0, GL_RGBA8, GL_COLOR_ATTACHMENT0, samples);
    }
    attach(out, 1, GL_DEPTH_COMPONENT32F, GL_DEPTH_ATTACHMENT, samples);
    const bool ok = device_check(out->device, "making a framebuffer", error) &&
                    (gl->CheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE ||
                     error_set(error, BZ_ERROR_LIMIT, "%s cannot draw %dx%d pixels with %d samples",
                               renderer_name(renderer), width, height, samples));
    if (!ok) {
        target_destroy(out);
    }
    return ok;
}

void target_destroy(target *out) {
    if (out->device) {
        out->device->gl.BindFramebuffer(GL_FRAMEBUFFER, (GLuint)out->previous);
        out->device->gl.DeleteFramebuffers(2, out->framebuffers);
        out->device->gl.DeleteRenderbuffers(3, out->renderbuffers);
        out->device->gl.DeleteTextures(1, &out->texture);
    }
    *out = (target){0};
}

void framebuffer_clear(bz_renderer *renderer, int width, int height, rgba background) {
    const GladGLContext *gl = &renderer_device(renderer)->gl;
    const float premultiply = (float)background.a / (255.0F * 255.0F);
    gl->Viewport(0, 0, width, height);
    gl->DepthMask(GL_TRUE);
    gl->ClearColor(background.r * premultiply, background.g * premultiply,
                   background.b * premultiply, background.a / 255.0F);
    gl->Clear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
}

// llvmpipe compiles its blit in every process, which takes longer than the rest of a picture. It
// keeps a program's shaders on disk, and this one gives the same bytes.
static bool resolve_by_shader(const target *from, bz_error *error) {
    const GladGLContext *gl = &from->device->gl;
    if (!device_use_program(from->device, &(program_key){.pipeline = PIPELINE_RESOLVE}, error)) {
        return false;
    }
    GLuint array = 0;
    gl->GenVertexArrays(1, &array);
    gl->BindVertexArray(array);
    gl->ActiveTexture(GL_TEXTURE0);
    gl->BindTexture(GL_TEXTURE_2D_MULTISAMPLE, from->texture);
    gl->Disable(GL_BLEND);
    gl->Disable(GL_CULL_FACE);
    gl->DrawArrays(GL_TRIANGLES, 0, 3);
    gl->BindTexture(GL_TEXTURE_2D_MULTISAMPLE, 0);
    gl->DeleteVertexArrays(1, &array);
    gl->UseProgram(0);
    return true;
}

bool target_read(const target *from, int width, int height, uint8_t *pixels, int stride,
                 bz_error *error) {
    const GladGLContext *gl = &from->device->gl;
    bool ok = true;
    if (from->samples > 1) {
        gl->BindFramebuffer(GL_DRAW_FRAMEBUFFER, from->framebuffers[1]);
        if (from->texture) {
            gl->Viewport(0, 0, width, height);
            ok = resolve_by_shader(from, error);
        } else {
            gl->BlitFramebuffer(0, 0, width, height, 0, 0, width, height, GL_COLOR_BUFFER_BIT,
                                GL_NEAREST);
        }
        gl->BindFramebuffer(GL_READ_FRAMEBUFFER, from->framebuffers[1]);
    }
    gl->PixelStorei(GL_PACK_ROW_LENGTH, stride);
    gl->ReadPixels(0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    gl->PixelStorei(GL_PACK_ROW_LENGTH, 0);
    gl->BindFramebuffer(GL_FRAMEBUFFER, from->framebuffers[0]);
    return ok && device_check(from->device, "reading the picture", error);
}

bool target_read_depth(const target *from, float *depths, bz_error *error) {
    from->device->gl.ReadPixels(0, 0, from->width, from->height, GL_DEPTH_COMPONENT, GL_FLOAT,
                                depths);
    return device_check(from->device, "reading the depth", error);
}
