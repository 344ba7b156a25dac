// Assembles each stage's GLSL from the files in shaders/. It calls no GL.
#ifndef GPU_SHADER_SOURCE_H
#define GPU_SHADER_SOURCE_H

#include "plan/scene/variant.h"

#include <bezel/gl.h>

typedef enum pipeline {
    PIPELINE_TILES,    // patches or curves, drawn
    PIPELINE_CAPTURE,  // the same stages up to the rasteriser, recorded instead
    PIPELINE_MEASURED, // captured triangles, coloured by their error
    PIPELINE_STROKES,  // straight lines and dots
    PIPELINE_PROBE,    // the tessellator's bare pattern, recorded
    PIPELINE_RESOLVE,  // a picture of four samples, averaged
} pipeline;

typedef enum stage {
    STAGE_VERTEX,
    STAGE_CONTROL,
    STAGE_EVALUATION,
    STAGE_GEOMETRY,
    STAGE_FRAGMENT,
    STAGE_COUNT,
} stage;

// Fields that do not bear on a pipeline are left zero.
typedef struct program_key {
    pipeline pipeline;
    variant shape;
    bz_method method; // not BZ_METHOD_AUTO
    bz_spacing spacing;
    bz_shade shade;
    bool wire;
    bool one_color; // BZ_SHADE_LIT without wire, and all in the default colour
    bool styled;    // colours and opacities are the caller's
    bool depth_only;
    int clip_planes;
    unsigned fragment; // a caller's own fragment stage, compiled; or 0
} program_key;

bool program_key_equal(const program_key *a, const program_key *b);

bool shader_has_stage(const program_key *key, stage which);

// The text of a stage that the program has, for the caller to free. NULL means out of memory.
char *shader_source(const program_key *key, stage which);

// The same for a caller's fragment stage, with its inputs declared and its line numbers kept.
char *shader_source_custom(const char *source);

#endif
