// The OpenGL state that the caller had, to be examined, drawn with or put back.
#ifndef GPU_CALLER_STATE_H
#define GPU_CALLER_STATE_H

#include "gpu/device.h"

// What any function of the renderer may bind.
typedef struct caller_bindings {
    GLint program, vertex_array, array_buffer, texture_buffer, active_texture;
} caller_bindings;

caller_bindings bindings_read(const device *on);
void bindings_put(const device *on, const caller_bindings *bindings);

typedef struct blend_state {
    bool enabled;
    GLint factors[4], equations[2];
} blend_state;

// What drawing depends on, or changes.
typedef struct caller_state {
    bool depth_test, depth_mask, depth_clamp, zero_to_one;
    GLint depth_function;
    double depth_range[2], clear_depth;
    bool cull;
    GLint cull_mode, front_face, patch_vertices;
    bool srgb;
    unsigned clip_distances; // a bit for each that is enabled
    unsigned draw_buffers;   // a bit for each that is not GL_NONE
    GLboolean color_masks[MAX_DRAW_BUFFERS][4];
    blend_state blend[MAX_DRAW_BUFFERS]; // if it was asked for
} caller_state;

void state_read(caller_state *out, const device *on, bool with_blending);

// Puts back the parts that these BZ_KEEP_ flags name.
void state_put(const caller_state *state, const device *on, unsigned parts);

// Lets colour reach only the draw buffers whose bits are given, through the caller's masks.
void state_mask_buffers(const caller_state *state, const device *on, unsigned open);

// Enables the clip distances whose bits are given, and disables the rest.
void state_enable_clip_distances(const device *on, unsigned enabled);

// Whether the caller's state could let a surface be seen through one that is in front of it,
// besides the parts that BZ_KEEP_ flags name.
bool state_may_show_hidden(const caller_state *state, const device *on);

// Of the bound draw framebuffer, which must be complete.
int framebuffer_depth_bits(const device *on);
bool framebuffer_holds_integers(const device *on); // in draw buffer 0

#endif
