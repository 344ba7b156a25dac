// What the draw calls of one frame share.
#ifndef GPU_FRAME_H
#define GPU_FRAME_H

#include "gpu/caller_state.h"
#include "plan/frustum.h"
#include "plan/scene/scene.h"
#include "plan/styles.h"

typedef struct frame {
    device *device;
    const bz_view *view;
    bz_draw_options options; // with every default filled in
    bz_pass pass;
    const style_table *styles; // NULL where the groups are not the model's own
    GLuint style_texture;
    const caller_state *caller;
    depth_convention depth;
    bool greater_wins;    // the nearer of two points has the greater value in the depth buffer
    bool on_top;          // lines ignore what would hide them
    bool shows_hidden;    // what is behind a surface may be seen
    bool culls_back;      // no back face can be
    double error_share;   // of options.error, that planning may use
    float scale_range[2]; // in the shaders' units
} frame;

// Makes a program current, with the frame's uniforms for a scene's local coordinates. 0: failure.
GLuint frame_use_program(const frame *now, const program_key *key, const scene *in,
                         bz_error *error);

// Whether a colour or an opacity is the caller's.
static inline bool frame_is_styled(const frame *now) {
    return now->pass.style.has_color || style_opacity(&now->pass.style) < 1 ||
           (now->styles && now->styles->styled);
}

static inline bool frame_has_translucency(const frame *now) {
    return !now->pass.depth_only &&
           (style_opacity(&now->pass.style) < 1 || (now->styles && now->styles->translucent));
}

#endif
