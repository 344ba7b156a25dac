// A scene as the shaders read it: one buffer of 16-byte texels.
//
// An item:  its number, its normal net's texel, that net's rows·256 + columns (or −pole)
//           for each side, twice its edge's texel, plus 1 if it runs backwards
//           its anchor and radius
//           its colour in the file, by number and by group, as RGBA bytes; its group, or −1
//           its net, relative to the anchor, at its variant's degrees
//           its normal net, if it needs one
// An edge:  its first vertex and its number of terms
//           its last vertex
//           its terms: control points relative to the first vertex, times their binomials
#ifndef PLAN_SCENE_TEXELS_H
#define PLAN_SCENE_TEXELS_H

#include "base/array.h"
#include "plan/scene/scene.h"
#include "plan/styles.h"

typedef union texel {
    float real[4];
    int32_t integer[4];
} texel;

typedef ARRAY(texel) texel_list;

static inline texel texel_of(bz_vec3 xyz, double w) {
    return (texel){.real = {(float)xyz.x, (float)xyz.y, (float)xyz.z, (float)w}};
}

// As tile.vert reads it.
static inline texel style_texel(const bz_style *style) {
    return (texel){.real = {style->has_color ? style->color[0] : -1, style->color[1],
                            style->color[2], style_opacity(style)}};
}

// Records in the scene where everything goes, and gives the number of texels.
bool texels_lay_out(scene *of, size_t limit, size_t *total, bz_error *error);

// Records in the scene what an item asks of the shaders. Laying out does so for all.
void texels_note_needs(scene *of, size_t item);

// Append one item, as if it were at its recorded place, or one edge. False means out of memory.
bool texels_pack_item(const scene *of, size_t item, texel_list *out);
bool texels_pack_edge(const scene *of, size_t edge, texel_list *out);

// A patch's place in its source, as custom.glsl reads it. Few frames need it, so it is kept apart.
enum {
    ORIGIN_TEXELS = 2
};
void texels_pack_origin(const bz_model *model, size_t patch, texel out[ORIGIN_TEXELS]);

#endif
