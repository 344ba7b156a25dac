// What the rest of Bezel may do with a model beyond the public interface.
#ifndef MODEL_MODEL_H
#define MODEL_MODEL_H

#include "bezier/net.h"
#include "model/region.h"

#include <bezel/affine.h>

// A model's nets are its patches, and then its curves.
static inline size_t model_net_count(const bz_model *model) {
    return bz_model_patch_count(model) + bz_model_curve_count(model);
}

static inline bz_patch model_net(const bz_model *model, size_t index) {
    const size_t patches = bz_model_patch_count(model);
    return index < patches ? bz_model_patch(model, index)
                           : net_of_curve(bz_model_curve(model, index - patches));
}

static inline size_t model_net_group(const bz_model *model, size_t index) {
    const size_t patches = bz_model_patch_count(model);
    return index < patches ? bz_model_patch_origin(model, index).group
                           : bz_model_curve_origin(model, index - patches).group;
}

// In either direction; 0 for an empty model.
int model_highest_degree(const bz_model *model);

// region_square for a patch that no trim bears on.
const region *model_region(const bz_model *model, size_t patch);

// How much is kept of a rectangle of a patch's parameters. One that is near a loop may count as
// partly kept, and one within the loop's slack does.
bz_kept model_rectangle_kept(const bz_model *model, size_t patch, patch_uv low, patch_uv high);

// Whether anything is cut away.
bool model_is_trimmed(const bz_model *model);

// Whether any of a face's trims names its edge. `face` may be BZ_NONE.
bool model_face_states_edges(const bz_model *model, size_t face);

// Whether its shell is said to be closed: the outside of a solid, or a void.
bool model_patch_is_in_solid(const bz_model *model, size_t patch);

// Whether it is part of the wall of a hollow in a solid.
bool model_patch_is_void(const bz_model *model, size_t patch);

// A face's mended loops, and a way to give them to another face, whose own `loops` are not read.
outline *model_face_outline(const bz_model *model, size_t face);
bool model_share_outline(bz_model *model, const bz_face *face, outline *shape, bz_error *error);

typedef struct placing {
    const bz_affine *map; // NULL leaves the points as they are
    // The group to use for each of the part's, and then for none. NULL keeps their numbers.
    const size_t *groups;
    // The part was made apart only to be added here: its shells keep their numbers, and patches of
    // which nothing is kept are left out.
    bool is_piece;
} placing;

// Appends a copy of another model's patches, curves and faces, with sources of their own, and
// shells too, but for shell 0. Nothing is mended or cut again. On failure some may have been added.
bool model_append(bz_model *model, const bz_model *part, const placing *how, bz_error *error);

// Gives a model that has none of them another's groups, components and unit.
bool model_copy_labels(bz_model *model, const bz_model *from, bz_error *error);

// For a format whose faces are known to miss each other: open borders within this share of the
// diagonal are joined, the nearest first. 0 by default.
double model_widest_gap(const bz_model *model);
void model_set_widest_gap(bz_model *model, double share);

// `name` must be static.
void model_set_format(bz_model *model, const char *name);

// The camera that a file states. The picture's middle is along `forward` from the eye, and its
// edges are `right` and `up` from there, so these also give the field of view and the handedness.
typedef struct model_camera {
    bz_vec3 eye, forward, right, up;
    bool is_parallel;
} model_camera;

void model_set_camera(bz_model *model, const model_camera *stated);

// NULL if the file has none.
const model_camera *model_stated_camera(const bz_model *model);

// Stores a printable copy of `message`.
bool model_add_warning(bz_model *model, const char *message, bz_error *error);

#endif
