// What one patch or curve of a scene is like by itself: its box, bound, anchor and rounding.
#ifndef PLAN_SCENE_ITEM_H
#define PLAN_SCENE_ITEM_H

#include "plan/scene/scene.h"

// Fills in all those but the bound. The item's variant and weld must be set.
void item_place(scene *of, size_t index);

// Finds the bound of an item that is placed.
void item_bound(scene *of, size_t index, bound_workspace *workspace);

// The net that the GPU gets: local, and relative to its anchor.
bz_patch item_anchored_net(const scene *of, size_t index, bz_vec4 *out);

#endif
