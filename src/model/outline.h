// A face's loops, as the model holds them: closed, turned so that what is kept is on their left,
// and not crossing.
#ifndef MODEL_OUTLINE_H
#define MODEL_OUTLINE_H

#include "base/box_tree.h"
#include "model/curve_list.h"

#include <bezel/face.h>

#include <stdatomic.h>

// Points of a face closer than this share of its loops' extent are one point.
#define OUTLINE_SLACK 1e-7

// It never changes, so copies of a face share it.
typedef struct outline {
    atomic_size_t references;
    curve_list list;
    bz_trim *trims; // one for each curve of the list
    bz_loop *loops;
    size_t loop_count;
    bool keeps_outside; // what lies around all the loops is kept
    bool states_edges;
    bz_vec3 slack; // OUTLINE_SLACK in u and in v
    box_tree tree; // of the curves
} outline;

// Is told why a loop cannot be mended. Returning true leaves that loop out and carries on.
typedef bool loop_fault_handler(void *context, size_t loop, const char *cause);

// Errors: as for bz_model_set_face. `on_fault` may be NULL.
outline *outline_create(const bz_face *face, loop_fault_handler *on_fault, void *context,
                        bz_error *error);
void outline_release(outline *shape);

// The curve that follows one in its loop.
size_t outline_next_curve(const outline *shape, size_t curve);

// 1 where the face is kept and 0 elsewhere, unless loops with stated edges overlap.
int outline_winding(const outline *shape, bz_vec3 point);

static inline bool outline_keeps(const outline *shape, bz_vec3 point) {
    return outline_winding(shape, point) > 0;
}

// BZ_KEPT_PART if a loop may pass within the slack of the box.
bz_kept outline_box_kept(const outline *shape, bz_box box);

#endif
