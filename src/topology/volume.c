// By the divergence theorem, a closed part's volume is the sum of the cones from any one point over
// its patches, once they all face the same way.
#include "base/error.h"
#include "model/area.h"
#include "topology/topology.h"

// Patch p is items 2p and 2p + 1, for its two faces. Those of one side of a part are one set, so a
// part with only one side has both of a patch's in the same.
static uint32_t *find_sides(const bz_topology *topology) {
    uint32_t *sides = forest_create(topology->side_count / 2);
    for (size_t i = 0; sides && i < bz_topology_span_count(topology); i++) {
        const bz_span span = bz_topology_span(topology, i);
        if (span.use_count == 0 || span.kind == BZ_EDGE_COLLAPSED) {
            continue;
        }
        const stretch a = topology_stretch(topology, i, 0);
        for (size_t use = span.use_count > 1; use < span.use_count; use++) {
            const stretch b = topology_stretch(topology, i, use);
            const bool opposed = (a.t[1] > a.t[0]) == (b.t[1] > b.t[0]);
            // Around an open or a branching edge, one gets from either side to the other.
            for (uint32_t k = 0; k < (span.kind == BZ_EDGE_SEAM ? 2 : 4); k++) {
                unite_sets(sides, 2 * a.patch + k % 2, 2 * b.patch + ((k % 2 != opposed) ^ k / 2));
            }
        }
    }
    return sides;
}

bool topology_solids(const bz_model *model, const bz_topology *topology, uint32_t *solids) {
    uint32_t *sides = find_sides(topology);
    if (!sides) {
        return false;
    }
    uint32_t last = UINT32_MAX;
    for (uint32_t patch = 0; patch < topology->side_count / 4; patch++) {
        const uint32_t root = find_root(sides, 2 * patch);
        if (root == find_root(sides, 2 * patch + 1) ||
            bz_model_patch_kept(model, patch) == BZ_KEPT_NONE) {
            solids[patch] = UINT32_MAX;
        } else if (root / 2 != patch) {
            solids[patch] = solids[root / 2];
        } else {
            last = model_patch_is_void(model, patch) ? last : patch;
            solids[patch] = last;
        }
    }
    free(sides);
    return true;
}

// The first patch of a part is the root of its sides, and gathers the part's volume in `cone`.
static double sum_cones(const bz_model *model, uint32_t *sides, patch_moments *each) {
    const size_t count = bz_model_patch_count(model);
    for (size_t patch = 0; patch < count; patch++) {
        const uint32_t root = find_root(sides, 2 * patch);
        if (root / 2 != patch) {
            const bz_vec3 offset = v3_sub(v4_project(bz_model_patch(model, patch).points[0]),
                                          v4_project(bz_model_patch(model, root / 2).points[0]));
            each[root / 2].cone +=
                (root % 2 ? -1 : 1) * (each[patch].cone + v3_dot(offset, each[patch].normal) / 3);
            each[patch].cone = 0;
        }
    }
    double volume = 0;
    for (size_t patch = 0; patch < count; patch++) {
        volume += (model_patch_is_void(model, patch) ? -1 : 1) * fabs(each[patch].cone);
    }
    return volume;
}

bool topology_faces_outward(const bz_model *model, const bz_topology *topology) {
    const size_t count = topology->side_count / 4;
    uint32_t *sides = find_sides(topology);
    patch_moments *each = calloc(count + 1, sizeof *each);
    bool outward = sides && each;
    for (size_t patch = 0; outward && patch < count; patch++) {
        // The root is the front of the part's first patch, unless this one is the other way up.
        const uint32_t root = find_root(sides, 2 * patch);
        outward = root % 2 == 0 && root != find_root(sides, 2 * patch + 1);
    }
    if (outward) {
        model_moments(model, each);
        sum_cones(model, sides, each);
    }
    for (size_t patch = 0; outward && patch < count; patch++) {
        outward = each[patch].cone >= 0;
    }
    free(sides);
    free(each);
    return outward;
}

bool bz_topology_volume(const bz_model *model, const bz_topology *topology, double *volume,
                        size_t *solids, bz_error *error) {
    if (bz_model_patch_count(model) != topology->side_count / 4) {
        return error_set(error, BZ_ERROR_ARGUMENT, "the topology is of another model");
    }
    const size_t count = topology->side_count / 4;
    uint32_t *sides = find_sides(topology);
    size_t found = 0;
    bool closed = true;
    for (size_t patch = 0; sides && patch < count; patch++) {
        const uint32_t root = find_root(sides, 2 * patch);
        if (root / 2 == patch && bz_model_patch_kept(model, patch) != BZ_KEPT_NONE) {
            const bool two_sided = find_root(sides, 2 * patch + 1) != root;
            closed &= two_sided;
            found += two_sided && !model_patch_is_void(model, patch);
        }
    }
    closed &= found > 0;
    patch_moments *each = closed ? calloc(count + 1, sizeof *each) : NULL;
    const bool ok = sides && (each || !closed);
    if (each) {
        model_moments(model, each);
    }
    if (ok) {
        *volume = each ? sum_cones(model, sides, each) : NAN;
        *(solids ? solids : &found) = found;
    }
    free(sides);
    free(each);
    return ok || error_out_of_memory(error);
}
