// A stand-in for a range of views of a whole model, so that one plan serves while it is turned.
//
// The range is about one distance, and either every direction or a sector of them. Each point is
// taken to be as near, and as far off the axis, as any of those views could bring it, and every
// direction of deviation counts in full.
#ifndef PLAN_ORBIT_H
#define PLAN_ORBIT_H

#include "plan/frustum.h"
#include "plan/scene/scene.h"

// False if the scene is better planned for the view itself. The stand-in's figures are rounded the
// safe way, so it is the same for a range of views, and depends on no earlier one.
bool orbit_stand_in(const scene *of, const frustum *view, double error, frustum *out);

bool orbits_are_equal(const frustum *a, const frustum *b);

// The local direction to sort a stand-in's tiles along. Unless it must be `exact` it is an axis,
// and so changes only a few times in a turn.
bz_vec3 orbit_order(const frustum *view, bool exact);

#endif
