// What drawing needs to know about a model, worked out once. It calls no GL.
//
// Patches and curves are both items; curve c is item patch_count + c. Local coordinates put the
// model's middle at the origin and scale it to about the unit cube, so that floats serve a model of
// any size, anywhere.
#ifndef PLAN_SCENE_SCENE_H
#define PLAN_SCENE_SCENE_H

#include "base/array.h"
#include "mesh/sewn/bend_map.h"
#include "plan/scene/hierarchy.h"
#include "plan/scene/variant.h"

#include <bezel/gl.h>
#include <bezel/topology.h>

// The relative error of one single-precision operation.
#define FLOAT_ROUNDING 0x1p-24

#define SIDE_UNSHARED UINT32_MAX

// Lengths are local.
typedef struct scene_item {
    float_box box;     // around the surface and whatever is drawn for it
    grid_bound bound;  // in the Euclidean norm, if has_bound
    float rounding[2]; // how far the GPU's vertices may be off: in general, and in matrix form
    float weld;        // how far the border moves to meet its neighbours
    float gap;         // the same along sewn spans, roughly
    float part_size;   // the diagonal of all that was joined to it when the scene was built
    float anchor[3], radius; // the GPU's net is relative to this point, and about this large
    uint8_t pole;            // 1 + the collapsed side that the anchor is on, or 0
    uint32_t sides[4];       // twice the edge's number, plus 1 if reversed; or SIDE_UNSHARED
    uint32_t header, texel_count;
    uint8_t degree[2], variant;
    bool rational, has_bound;
    bool has_normal_net;
    bool sewn; // it has trims or T-junctions
} scene_item;

typedef struct scene {
    const bz_model *model;
    bz_topology *topology;
    bend_map **maps; // for the sewn patches; NULL if there are none
    bz_vec3 origin;
    double unit; // a power of two
    size_t patch_count, item_count, sewn_count;
    size_t largest_part; // in patches
    int largest_net;
    size_t gappiest; // the patch at the widest gap that was closed
    bool has_colors; // from its file; known once the texels are laid out
    scene_item *items;
    uint32_t *vertex_corners; // for each vertex, the corner that places it: 4·patch + 2·u + v
    uint32_t *edge_texels;    // where each edge starts, and where the last one ends
    variant_table variants;
    hierarchy tree;
} scene;

// Finds what packing the texels needs. The model must outlive the scene.
bool scene_init(scene *out, const bz_model *model, bz_error *error);

// Finds the rest, and may run while they are packed. False means out of memory.
bool scene_complete(scene *of);
void scene_free(scene *out);

// All that is joined to a patch.
typedef struct scene_part {
    float_box box;
    uint32_t count;
} scene_part;

// One for each patch, of which those of the roots of `leaders`, from topology_parts, are filled in.
// The caller frees them. NULL means out of memory, as it does for `leaders`.
scene_part *scene_parts(const scene *of, uint32_t *leaders);

// Items, and the edges of those that are patches, each once.
typedef struct scene_change {
    ARRAY(uint32_t) items, edges;
} scene_change;

// Takes in the moved control points of the items `first` + `indices`, and lists what has changed in
// `out`, whose arrays the caller frees. False means that the scene must be built again.
bool scene_refresh(scene *of, const size_t *indices, size_t count, size_t first, scene_change *out);

static inline bz_vec3 scene_local_point(const scene *of, bz_vec3 point) {
    return v3_scale(v3_sub(point, of->origin), 1 / of->unit);
}

static inline bool scene_is_mostly_sewn(const scene *of) {
    return 2 * of->sewn_count > of->patch_count;
}

// A listed pair of triangles needs level 1, which even spacing lacks. The levels of a scene that
// has any are whole, and have their spacing's parity already.
static inline bz_spacing scene_drawn_spacing(const scene *of, bz_spacing asked) {
    return of->maps ? BZ_SPACING_EQUAL : asked;
}

// An item's net in local coordinates, with a greatest weight of 1.
bz_patch scene_local_net(const scene *of, size_t item, bz_vec4 *out);

// The one curve that every patch on an edge draws there, in local coordinates. Its ends are the
// edge's vertices; a collapsed edge has degree 0.
bz_curve scene_edge_curve(const scene *of, size_t edge, bz_vec4 *out, bz_vec3 ends[2]);

// Sewing measures a gap at only a few points.
#define GAP_MARGIN 4

// About how far the item's border was moved.
static inline double scene_item_gap(const scene_item *item) {
    return greater(item->weld, item->gap / GAP_MARGIN);
}

// How far what is drawn may lie outside the item's hull.
static inline double scene_item_margin(const scene_item *item) {
    return item->weld + item->gap + 4.0 * item->rounding[1] + 8 * FLOAT_ROUNDING;
}

#endif
