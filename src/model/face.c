#include "base/error.h"
#include "model/storage.h"

#include <stdlib.h>
#include <string.h>

size_t face_position(const bz_model *model, size_t source) {
    size_t low = 0;
    for (size_t high = model->faces.count; low < high;) {
        const size_t middle = (low + high) / 2;
        if (model->faces.items[middle].source < source) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return low;
}

const face_record *face_of_source(const bz_model *model, size_t source) {
    const size_t at = face_position(model, source);
    return at < model->faces.count && model->faces.items[at].source == source
               ? &model->faces.items[at]
               : NULL;
}

typedef struct new_region {
    size_t patch;
    region *kept;
} new_region;

// Cuts the patches that the source has already, all or none.
static bool cut_patches(bz_model *model, size_t source, const outline *shape) {
    ARRAY(new_region) made = {0};
    bool ok = true;
    size_t end = source < model->next_source ? model->patches.count : 0;
    for (size_t low = 0; !model->sources_unordered && low < end;) {
        const size_t middle = (low + end) / 2;
        if (model->patches.items[middle].origin.source <= source) {
            low = middle + 1;
        } else {
            end = middle;
        }
    }
    for (size_t i = end; ok && i-- > 0;) {
        const bz_origin origin = model->patches.items[i].origin;
        if (origin.source < source && !model->sources_unordered) {
            break;
        }
        ok = origin.source != source ||
             (array_push(&made, (new_region){i, NULL}) &&
              region_create(shape, origin, &made.items[made.count - 1].kept));
    }
    for (size_t i = 0; i < made.count; i++) {
        record *patch = &model->patches.items[made.items[i].patch];
        region_release(ok ? patch->kept : made.items[i].kept);
        patch->kept = ok ? made.items[i].kept : patch->kept;
    }
    free(made.items);
    return ok;
}

bool model_share_outline(bz_model *model, const bz_face *face, outline *shape, bz_error *error) {
    if (!array_reserve(&model->faces, model->faces.count + 1) ||
        !cut_patches(model, face->source, shape)) {
        return error_out_of_memory(error);
    }
    model_forget_measures(model);
    shape->references++;
    const size_t at = face_position(model, face->source);
    face_record *place = model->faces.items + at;
    if (face_of_source(model, face->source)) {
        outline_release(place->shape);
    } else {
        memmove(place + 1, place, (model->faces.count++ - at) * sizeof *place);
    }
    *place = (face_record){face->source, face->shell, face->shell_kind, shape};
    model->next_source = face->source < model->next_source ? model->next_source : face->source + 1;
    model->last_shell = face->shell > model->last_shell ? face->shell : model->last_shell;
    return true;
}

bool bz_model_set_face(bz_model *model, const bz_face *face, bz_error *error) {
    if ((unsigned)face->shell_kind > BZ_SHELL_VOID || face->source == BZ_NONE) {
        return error_set(error, BZ_ERROR_ARGUMENT, "a face needs a source, and a known shell kind");
    }
    if (face->flags & ~(uint64_t)BZ_FACE_KEEPS_OUTSIDE) {
        return error_set(error, BZ_ERROR_ARGUMENT, "the face has an unknown flag");
    }
    outline *shape = outline_create(face, NULL, NULL, error);
    const bool ok = shape && model_share_outline(model, face, shape, error);
    outline_release(shape);
    return ok;
}

size_t bz_model_face_count(const bz_model *model) {
    return model->faces.count;
}

bz_face bz_model_face(const bz_model *model, size_t index) {
    if (index >= model->faces.count) {
        return (bz_face){.source = BZ_NONE};
    }
    const face_record *face = &model->faces.items[index];
    return (bz_face){
        face->source,       face->shape->loop_count,
        face->shape->loops, face->shell,
        face->shell_kind,   .flags = face->shape->keeps_outside ? BZ_FACE_KEEPS_OUTSIDE : 0};
}

size_t bz_model_patch_face(const bz_model *model, size_t patch) {
    const face_record *face = patch < model->patches.count
                                  ? face_of_source(model, model->patches.items[patch].origin.source)
                                  : NULL;
    return face ? (size_t)(face - model->faces.items) : BZ_NONE;
}

bool model_face_states_edges(const bz_model *model, size_t face) {
    return face != BZ_NONE && model->faces.items[face].shape->states_edges;
}

outline *model_face_outline(const bz_model *model, size_t face) {
    return model->faces.items[face].shape;
}

const region *model_region(const bz_model *model, size_t patch) {
    const region *kept = model->patches.items[patch].kept;
    return kept ? kept : &region_square;
}

bz_kept bz_model_patch_kept(const bz_model *model, size_t patch) {
    return patch >= model->patches.count || model_region(model, patch)->border_count == 0
               ? BZ_KEPT_NONE
           : model_region(model, patch)->is_whole ? BZ_KEPT_ALL
                                                  : BZ_KEPT_PART;
}

bool model_is_trimmed(const bz_model *model) {
    for (size_t i = 0; model->faces.count && i < model->patches.count; i++) {
        if (bz_model_patch_kept(model, i) != BZ_KEPT_ALL) {
            return true;
        }
    }
    return false;
}

bool bz_model_keeps(const bz_model *model, size_t patch, double u, double v) {
    const bz_kept kept = bz_model_patch_kept(model, patch);
    if (kept != BZ_KEPT_PART || !(u >= 0 && u <= 1 && v >= 0 && v <= 1)) {
        return kept == BZ_KEPT_ALL && u >= 0 && u <= 1 && v >= 0 && v <= 1;
    }
    // A loop may run along the patch's side, so a point there is judged from just inside.
    const bz_origin origin = model->patches.items[patch].origin;
    const outline *shape = face_of_source(model, origin.source)->shape;
    const double in_u = lesser(2 * shape->slack.x / fabs(origin.u1 - origin.u0), 0.5);
    const double in_v = lesser(2 * shape->slack.y / fabs(origin.v1 - origin.v0), 0.5);
    return outline_keeps(shape,
                         (bz_vec3){lerp(origin.u0, origin.u1, clamped(u, in_u, 1 - in_u)),
                                   lerp(origin.v0, origin.v1, clamped(v, in_v, 1 - in_v)), 0});
}

bz_kept model_rectangle_kept(const bz_model *model, size_t patch, patch_uv low, patch_uv high) {
    const bz_kept kept = bz_model_patch_kept(model, patch);
    if (kept != BZ_KEPT_PART) {
        return kept;
    }
    const bz_origin origin = model->patches.items[patch].origin;
    const bz_vec3 from = {lerp(origin.u0, origin.u1, low.u), lerp(origin.v0, origin.v1, low.v), 0};
    const bz_vec3 to = {lerp(origin.u0, origin.u1, high.u), lerp(origin.v0, origin.v1, high.v), 0};
    return outline_box_kept(face_of_source(model, origin.source)->shape,
                            box_include((bz_box){from, from}, to));
}

bool model_patch_is_in_solid(const bz_model *model, size_t patch) {
    return bz_model_face(model, bz_model_patch_face(model, patch)).shell_kind != BZ_SHELL_SHEET;
}

bool model_patch_is_void(const bz_model *model, size_t patch) {
    return bz_model_face(model, bz_model_patch_face(model, patch)).shell_kind == BZ_SHELL_VOID;
}
