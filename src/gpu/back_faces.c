// A closed surface may pass through itself, so only one that is said to bound a solid is trusted
// not to. That it is closed, and which way it faces, are checked.
#include "gpu/back_faces.h"

#include "topology/topology.h"

#include <bezel/measure.h>

// With more, a frame goes on vertices and not on pixels, and the check is never repaid.
#define MOST_PATCHES 20000

static bool is_all_solid(const scene *of) {
    bool stated = of->patch_count <= MOST_PATCHES;
    for (size_t i = 0; stated && i < of->patch_count; i++) {
        stated = model_patch_is_in_solid(of->model, i);
    }
    return stated && topology_faces_outward(of->model, of->topology);
}

// Neither the eye nor the near plane may be inside.
static bool is_seen_from_outside(const scene *of, const frame *now) {
    const bz_box bounds = bz_model_bounds(of->model);
    const bz_box local = {scene_local_point(of, bounds.min), scene_local_point(of, bounds.max)};
    frustum seen;
    return frustum_init(&seen, now->view, now->depth, of->origin, of->unit, local, NULL) &&
           seen.square_on && seen.front > seen.near;
}

bool back_faces_are_hidden(solidity *known, const scene *of, const frame *now) {
    const bz_draw_options *options = &now->options;
    // A coarse mesh, or one that was culled for another view, may show its inside. `no_cull` has no
    // say, since it must change no pixel, and this changes a few on the outline.
    if (now->shows_hidden || now->pass.keep & BZ_KEEP_CULL || options->level > 0 ||
        !views_are_equal(options->tessellation_view, now->view)) {
        return false;
    }
    if (*known == SOLIDITY_UNKNOWN) {
        *known = is_all_solid(of) ? SOLIDITY_ALL : SOLIDITY_NOT_ALL;
    }
    return *known == SOLIDITY_ALL && is_seen_from_outside(of, now);
}
