// bezel-gl: draws a model into an OpenGL context that the caller owns (4.1 core or later).
//
// A renderer belongs to the context that was current when it was created. That context must be
// current, on the calling thread, for every call here, bz_renderer_destroy included.
//
// State. bz_renderer_draw draws into the bound framebuffer, which needs a depth buffer, through the
// current viewport, scissor, stencil test, polygon mode and offset, and colour mask. It does not
// clear. Its own colours are sRGB-encoded, whatever GL_FRAMEBUFFER_SRGB says, and go to draw buffer
// 0 alone. GL_CLIP_DISTANCEi has no effect: see bz_pass for planes.
// Unless bz_pass.keep or bz_renderer_restore_state says otherwise, it sets, and does not restore:
//  - GL_DEPTH_TEST on, with GL_LEQUAL and depth writes on; GL_CULL_FACE and GL_BLEND off;
//  - the blend function and equation, glFrontFace and GL_PATCH_VERTICES;
//  - GL_TEXTURE0 as the active unit, and GL_TEXTURE_BUFFER of units 0 and 1 to none;
//  - the program, the vertex array, GL_ARRAY_BUFFER and the GL_TEXTURE_BUFFER buffer to none.
// The functions that upload or destroy a model set those of the last two lines. All other state is
// put back. Errors that were pending in glGetError are discarded.
// On a software device it may cull the back faces of a model that is all solids; see bz_shell_kind.
//
// Depth. glClipControl, glDepthRange and GL_DEPTH_CLAMP are honoured, and the far plane may be
// infinite. Where the projection or the range gives nearer points the greater depth, GL_GEQUAL
// takes the place of GL_LEQUAL. Say that the buffer suits this, by glClearDepth(0) or by a
// glDepthFunc of GL_GREATER or GL_GEQUAL before each draw. Otherwise the farthest surface would
// show. Under a reversed range, or for a perspective under GL_ZERO_TO_ONE, that is an error unless
// `no_cull` is set.
#ifndef BEZEL_GL_H
#define BEZEL_GL_H

#include <bezel/model.h>

#ifdef __cplusplus
extern "C" {
#endif

// The highest uniform level.
#define BZ_MAX_LEVEL 1024

// The highest degree at which the matrix form is accurate in single precision.
#define BZ_MAX_MATRIX_DEGREE 10

typedef enum bz_spacing {
    BZ_SPACING_EQUAL = 0,
    BZ_SPACING_FRACTIONAL_EVEN = 1,
    BZ_SPACING_FRACTIONAL_ODD = 2,
} bz_spacing;

// How the tessellation evaluation shader finds a point.
typedef enum bz_method {
    BZ_METHOD_AUTO = 0, // the fastest that is accurate
    BZ_METHOD_BERNSTEIN = 1,
    BZ_METHOD_MATRIX = 2, // U·M·P·Mᵀ·Vᵀ, up to BZ_MAX_MATRIX_DEGREE
    BZ_METHOD_CASTELJAU = 3,
} bz_method;

typedef enum bz_shade {
    BZ_SHADE_LIT = 0,    // smooth and two-sided, in the file's colours if it has any
    BZ_SHADE_FLAT = 1,   // each triangle by its own plane
    BZ_SHADE_NORMAL = 2, // Su × Sv in model coordinates, as a colour
    BZ_SHADE_PATCH = 3,  // a colour for each patch
    BZ_SHADE_GROUP = 4,  // a colour for each group
    BZ_SHADE_LEVEL = 5,  // the tessellation level, with the grid's cells chequered
    BZ_SHADE_ZEBRA = 6,  // reflection lines
    BZ_SHADE_GAUSS = 7,  // Gaussian curvature
    BZ_SHADE_MEAN = 8,   // mean curvature, positive where the surface bulges towards the eye
    BZ_SHADE_ERROR = 9,  // pixels between the triangles and the CPU reference
    // Lit, with ambient occlusion and a soft shadow on the ground, which lies across `up`. They are
    // worked out again when the model, what is shown of it, the clip planes or `up` change.
    BZ_SHADE_STUDIO = 10,
} bz_shade;

// Overlays, combined with |.
enum {
    BZ_SHOW_WIRE = 1 << 0,
    BZ_SHOW_NET = 1 << 1,
    BZ_SHOW_NORMALS = 1 << 2,
    BZ_SHOW_ISOLINES = 1 << 3,
    BZ_SHOW_SEAMS = 1 << 4,
    BZ_SHOW_AXES = 1 << 5,
    BZ_SHOW_GRID = 1 << 6,
    BZ_SHOW_EDGES = 1 << 7, // faces' borders, without the seams inside a face
    BZ_SHOW_COMBS = 1 << 8, // curves' curvature, as teeth that point away from its centre
};

// Matrices are column-major, with OpenGL's conventions: the eye looks along −z, and clip z runs
// from −w to w, or as glClipControl says. They are doubles so that a model far from the origin
// loses nothing.
typedef struct bz_view {
    double model_view[16]; // affine, from model to eye coordinates
    double projection[16]; // perspective or orthographic
    int width, height;     // of the viewport, in pixels
} bz_view;

// A colour and an opacity, for a draw or for a group. Translucent surfaces are drawn after opaque
// ones, write no depth, and are blended from back to front in the order of their tiles' middles.
typedef struct bz_style {
    bool has_color, has_opacity;
    float color[3]; // sRGB, 0 to 1; for BZ_SHADE_LIT and BZ_SHADE_FLAT, and for curves
    float opacity;  // 0 to 1
    uint64_t reserved[4];
} bz_style;

// A fragment stage of the caller's own.
typedef struct bz_shader bz_shader;

// The caller's state that surfaces are drawn with, and that is left as it was; combined with |.
enum {
    BZ_KEEP_DEPTH = 1 << 0, // GL_DEPTH_TEST, its function and its mask; no depth buffer is needed
    BZ_KEEP_BLEND = 1 << 1, // GL_BLEND, functions and equations; alpha is not premultiplied
    BZ_KEEP_CULL = 1 << 2, // GL_CULL_FACE and glFrontFace; seen from Su × Sv, triangles are GL_CCW
};

#define BZ_MAX_CLIP_PLANES 8

// How one draw takes part in the caller's scene.
typedef struct bz_pass {
    // A group's own style comes first for colour, and the two opacities multiply.
    bz_style style;
    // Each keeps x·X + y·Y + z·Z + w ≥ 0, in model coordinates. The grid and the axes are not cut.
    const bz_vec4 *clip_planes;
    size_t clip_plane_count;
    // Shades the surfaces. It goes with BZ_SHADE_LIT, _PATCH or _GROUP, and not with BZ_SHOW_WIRE.
    const bz_shader *shader;
    // A shader is linked into a program for each kind of patch. This is called each time that one
    // has become current, to set its uniforms and to bind textures. It must change no other state.
    void (*set_uniforms)(unsigned program, void *context);
    void *context;
    unsigned keep;   // BZ_KEEP_ flags
    bool depth_only; // writes the depth of surfaces, translucent ones too, and no colour
    bool no_curves;  // leaves out the model's curves
    bool cap;        // fills the cut through closed solids; it needs exactly one clip plane
    uint64_t reserved[16];
} bz_pass;

typedef struct bz_draw_options {
    double error; // no visible point is more pixels than this from the surface; 0.5 by default
    double level; // uniform tessellation instead, from 1 to BZ_MAX_LEVEL
    bz_spacing spacing;
    bz_method method;
    bz_shade shade;
    unsigned show; // BZ_SHOW_ flags
    bool no_cull;  // also draws what is out of view, or hidden
    // The error is relaxed to stay within this many triangles; by default 16 million, and 32 more
    // for each patch.
    size_t triangle_budget;
    bz_vec3 up;        // the grid lies across the axis nearest to this; z by default
    double line_scale; // multiplies the width of lines, for dense displays; 1 by default
    // Tessellates and culls for this view, not for the one that is drawn: to examine a
    // tessellation from elsewhere, or to draw one picture in several parts. Translucent patches
    // are sorted for it too.
    const bz_view *tessellation_view;
    // A file's colours are dimmed until one of their channels is no more than this, from 0 to 1, so
    // that white shows on a pale backdrop; 1 by default.
    double lightest;
    const bz_pass *pass;
    // The curvature at the ends of the colour scale; by default what most of the model stays
    // within.
    double curvature_range;
    double stripes; // of BZ_SHADE_ZEBRA, for each radian that the reflection rises; 7 by default
    uint64_t reserved[4];
} bz_draw_options;

// Why a frame could not keep to the requested error.
typedef enum bz_limit {
    BZ_LIMIT_NONE = 0,
    BZ_LIMIT_PRECISION = 1, // the view magnifies single-precision rounding
    BZ_LIMIT_WELD = 2,      // the view magnifies a gap in the model that was closed
    BZ_LIMIT_BUDGET = 3,    // it would take more triangles than the budget
} bz_limit;

typedef struct bz_draw_stats {
    size_t patches;   // drawn, in whole or in part; a few may be out of view
    size_t tiles;     // parameter rectangles sent to the tessellator
    size_t triangles; // collapsed ones included
    size_t segments;  // of curves
    size_t draw_calls;
    double error; // the screen error that is promised, in pixels; 0 with a uniform level
    bz_limit limit;
    double plan_ms; // processor time spent choosing tiles and levels; 0 if the last were kept
    // The values at the two ends of the colour scale, for the shades that have one.
    double scale_min, scale_max;
    // Of `triangles`, those that were not drawn after all, since they are sure to be behind others.
    size_t hidden_triangles;
    uint64_t reserved[7];
} bz_draw_stats;

typedef struct bz_renderer bz_renderer;

// Such as glfwGetProcAddress or eglGetProcAddress.
typedef void (*bz_gl_function)(void);
typedef bz_gl_function (*bz_gl_loader)(const char *name);

// Errors: BZ_ERROR_GL if no context is current or it is older than 4.1, BZ_ERROR_MEMORY.
BZ_API bz_renderer *bz_renderer_create(bz_gl_loader loader, bz_error *error);
BZ_API void bz_renderer_destroy(bz_renderer *renderer);

// From now on every function here leaves all OpenGL state as it found it, or no longer does.
BZ_API void bz_renderer_restore_state(bz_renderer *renderer, bool restore);

// Uploads a model's control nets, replacing the last model; NULL leaves the renderer empty. The
// model is not copied: it must outlive its use here, and after it changes one of these two
// functions must be called before the next draw: this one, if a group has changed. On failure the
// renderer is empty.
// Errors: BZ_ERROR_LIMIT if the nets do not fit the device, BZ_ERROR_GL, BZ_ERROR_MEMORY.
BZ_API bool bz_renderer_set_model(bz_renderer *renderer, const bz_model *model, bz_error *error);

// Uploads only the listed patches and curves, after their control points have moved. It falls back
// to uploading everything when that is not enough, as when a degree changes or a seam opens.
// Sides that have newly come together are joined only by bz_renderer_set_model.
// Errors: as above, and BZ_ERROR_ARGUMENT for an index out of range.
BZ_API bool bz_renderer_update(bz_renderer *renderer, const size_t *patches, size_t patch_count,
                               const size_t *curves, size_t curve_count, bz_error *error);

// These three hold for every draw until bz_renderer_set_model, and upload no control net. Group
// BZ_NONE is all that has no group. A NULL style is the default. A component stands for its own
// groups and those of every component under it.
// Errors: BZ_ERROR_ARGUMENT for no model, or an index or a value out of range; BZ_ERROR_MEMORY.
BZ_API bool bz_renderer_set_group_style(bz_renderer *renderer, size_t group, const bz_style *style,
                                        bz_error *error);
BZ_API bool bz_renderer_show_group(bz_renderer *renderer, size_t group, bool show, bz_error *error);
BZ_API bool bz_renderer_show_component(bz_renderer *renderer, size_t component, bool show,
                                       bz_error *error);

// Compiles a whole GLSL fragment shader, with its own uniforms, outputs and main, for one renderer.
// Without a #version it is "410 core". These inputs are declared for it:
//   vec3 bz_position, bz_normal;         in model coordinates; the normal is along Su × Sv
//   vec3 bz_eye_position, bz_eye_normal; the same in eye coordinates; normalise either normal
//   vec3 bz_tangent_u, bz_tangent_v;     Su and Sv, in model coordinates, by the patch's (u,v)
//   vec2 bz_uv, bz_source_uv;            in the patch, and in the surface that it came from
//   int bz_patch, bz_face, bz_source, bz_group;  as the model numbers them; −1 for BZ_NONE
//   vec4 bz_color;                       the sRGB colour and the opacity that it would have had
// Names that begin with bz_ are taken, as are texture units 74 to 79, which must have no sampler
// object. A draw buffer is left alone unless an output for it is named in full in the source.
// `name` is for messages, and may be NULL.
// Errors: BZ_ERROR_INPUT, as "NAME:LINE: cause" with the line of `source`; BZ_ERROR_ARGUMENT for no
// source; BZ_ERROR_GL, BZ_ERROR_MEMORY.
BZ_API bz_shader *bz_shader_create(bz_renderer *renderer, const char *source, const char *name,
                                   bz_error *error);

// Before or after its renderer.
BZ_API void bz_shader_destroy(bz_shader *shader);

// Draws one frame. Shaders are compiled the first time that they are needed. `stats` may be NULL.
// Errors: BZ_ERROR_ARGUMENT for a singular matrix, an option out of range, options that do not go
// together or OpenGL state that cannot be honoured, BZ_ERROR_LIMIT for the matrix form above its
// degree, BZ_ERROR_GL, BZ_ERROR_MEMORY.
BZ_API bool bz_renderer_draw(bz_renderer *renderer, const bz_view *view,
                             const bz_draw_options *options, bz_draw_stats *stats, bz_error *error);

#ifdef __cplusplus
}
#endif

#endif
