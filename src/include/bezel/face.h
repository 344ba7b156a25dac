// Trimmed surfaces. A face is a source surface, which may be many patches, and the loops that say
// which part of it is kept.
//
// A patch belongs to the face whose `source` its origin names, and loops are in that source's
// parameters. So a patch that is split, elevated or moved keeps its trims, as long as its origin
// stays true. A patch with no face is kept whole.
#ifndef BEZEL_FACE_H
#define BEZEL_FACE_H

#include <bezel/model.h>

#ifdef __cplusplus
extern "C" {
#endif

// The most loops, and the most curves in all its loops, that one face has.
#define BZ_MAX_FACE_LOOPS 100000
#define BZ_MAX_FACE_TRIMS 1000000

// The widest gap in a loop that is closed, as a share of the loop's extent in u and in v.
#define BZ_MAX_LOOP_GAP 0.02

// One piece of a loop.
typedef struct bz_trim {
    bz_curve curve; // x is u and y is v; it may be rational
    // 0, or a number for the edge in space that this runs along. Trims of one shell with the same
    // number are joined however wide the gap, and a face that has any is taken as it stands: its
    // loops are not searched for crossings.
    size_t edge;
    uint64_t reserved[2];
} bz_trim;

// A point is kept if it is inside more outer loops than holes, or outside them all if there are
// only holes. Loops may touch or cross each other, and reach beyond the surface.
typedef enum bz_loop_kind {
    BZ_LOOP_NESTED = 0, // a hole if it lies in an odd number of other loops, and otherwise outer
    BZ_LOOP_OUTER = 1,
    BZ_LOOP_HOLE = 2,
    BZ_LOOP_DIRECTED = 3, // outer if it runs anticlockwise; the rest may run either way
} bz_loop_kind;

typedef struct bz_loop {
    bz_loop_kind kind;
    size_t trim_count;
    const bz_trim *trims; // each starts where the one before it ends
    uint64_t reserved[2];
} bz_loop;

typedef enum bz_shell_kind {
    BZ_SHELL_SHEET = 0, // nothing is claimed
    BZ_SHELL_SOLID = 1, // the outside of a solid
    BZ_SHELL_VOID = 2,  // the wall of a hollow in one
} bz_shell_kind;

enum {
    // What lies around all the loops is kept, as if one more outer loop enclosed them. Having only
    // holes implies it, but holes that overlap can leave an island, whose mended loop is outer.
    BZ_FACE_KEEPS_OUTSIDE = 1 << 0,
};

typedef struct bz_face {
    size_t source;
    size_t loop_count; // with none, the whole surface is kept
    const bz_loop *loops;
    size_t shell; // faces are joined within a shell first; patches with no face are in shell 0
    bz_shell_kind shell_kind; // only a sheet is joined to another shell
    uint64_t flags;           // BZ_FACE_ flags
    uint64_t reserved[3];
} bz_face;

// Gives a source a copy of the face, in place of any that it had. Its patches may be added before
// or after. Loops are mended: gaps are closed, pieces of no length dropped, a piece that runs
// backwards turned, and small self-crossings cut off.
// Errors: BZ_ERROR_INPUT, naming the loop, for one that has a wide gap, encloses nothing, crosses
// itself widely or is not finite; BZ_ERROR_LIMIT; BZ_ERROR_ARGUMENT for an unknown kind or flag;
// BZ_ERROR_MEMORY.
BZ_API bool bz_model_set_face(bz_model *model, const bz_face *face, bz_error *error);

// Faces are in order of source. The view belongs to the model, lasts until it is next changed, and
// is empty for an index out of range. Its loops are the mended ones: none crosses another, outer
// loops run anticlockwise, and holes clockwise. Passing it to bz_model_set_face gives the same
// face.
BZ_API size_t bz_model_face_count(const bz_model *model);
BZ_API bz_face bz_model_face(const bz_model *model, size_t index);

// The index of a patch's face, or BZ_NONE.
BZ_API size_t bz_model_patch_face(const bz_model *model, size_t patch);

typedef enum bz_kept {
    BZ_KEPT_ALL = 0,
    BZ_KEPT_PART = 1,
    BZ_KEPT_NONE = 2,
} bz_kept;

// How much of a patch its face's loops leave.
BZ_API bz_kept bz_model_patch_kept(const bz_model *model, size_t patch);

// Whether the point (u,v), in the patch's own parameters, is kept. Within 1e-7 of the loops' extent
// from a loop, either answer may come.
BZ_API bool bz_model_keeps(const bz_model *model, size_t patch, double u, double v);

#ifdef __cplusplus
}
#endif

#endif
