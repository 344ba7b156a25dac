// Most corners are exact copies of one a few patches earlier. Those are found first, on all
// threads, and only one of each set is searched for.
#include "topology/welder.h"

#include "base/parallel.h"
#include "base/proximity.h"

#include <stdatomic.h>
#include <string.h>

enum {
    RECENT_CORNERS = 1024
};

typedef struct copy_search {
    const welder *job;
    uint32_t *originals; // for each corner, an earlier one that it copies, or itself
    atomic_size_t original_count;
} copy_search;

static uint32_t scope_of(const welder *job, size_t corner) {
    return job->scopes ? job->scopes[corner / 4] : 0;
}

static void find_copies(void *context, size_t begin, size_t end) {
    copy_search *all = context;
    const welder *job = all->job;
    struct {
        uint64_t bits[4];
        uint32_t corner; // plus 1
    } recent[RECENT_CORNERS] = {0};
    size_t count = 0;
    for (size_t corner = begin; corner < end; corner++) {
        const bz_vec4 point = weld_corner_point(job->model, corner);
        uint64_t bits[4];
        memcpy(bits, &point, sizeof bits);
        const size_t slot =
            hash_include(hash_include(bits[0], bits[1] >> 7), bits[2] >> 13) % RECENT_CORNERS;
        if (!recent[slot].corner || memcmp(recent[slot].bits, bits, sizeof bits) != 0 ||
            scope_of(job, recent[slot].corner - 1) != scope_of(job, corner)) {
            memcpy(recent[slot].bits, bits, sizeof bits);
            recent[slot].corner = (uint32_t)corner + 1;
            count++;
        }
        all->originals[corner] = recent[slot].corner - 1;
        job->result->corner_leaders[corner] = PROXIMITY_NONE;
    }
    all->original_count += count;
}

// Whichever of a set of copies comes first finds the leader for them all.
static void find_leaders(const welder *job, const uint32_t *originals, proximity *index) {
    uint32_t *leaders = job->result->corner_leaders;
    for (size_t i = 0; i < 4 * job->patch_count; i++) {
        const uint32_t corner = welder_turn(job, i);
        uint32_t *leader = &leaders[originals[corner]];
        if (*leader == PROXIMITY_NONE) {
            const proximity_point point = {weld_corner_position(job->model, corner),
                                           job->result->reaches[corner / 4], scope_of(job, corner)};
            *leader = proximity_find(index, point, NULL, NULL);
            if (*leader == PROXIMITY_NONE) {
                *leader = corner;
                proximity_add(index, point, corner);
            }
        }
        leaders[corner] = *leader;
        if (originals[*leader] != originals[corner]) {
            welder_note_gap(job, corner,
                            v3_distance(weld_corner_position(job->model, corner),
                                        weld_corner_position(job->model, *leader)));
        }
    }
}

static void join_collapsed_ends(const welder *job) {
    uint32_t *leaders = job->result->corner_leaders;
    for (size_t side = 0; side < 4 * job->patch_count; side++) {
        if (job->result->side_collapsed[side]) {
            const uint32_t start = find_root(leaders, weld_side_corner(side, 0));
            leaders[find_root(leaders, weld_side_corner(side, 1))] = start;
        }
    }
    for (size_t corner = 0; corner < 4 * job->patch_count; corner++) {
        leaders[corner] = find_root(leaders, corner);
    }
}

bool weld_corners(const welder *job) {
    copy_search copies = {job, array_zeroed(4 * job->patch_count, sizeof(uint32_t)), 0};
    if (!copies.originals) {
        return false;
    }
    parallel_for(4 * job->patch_count, CORNERS_PER_TASK, 0, find_copies, &copies);
    proximity index;
    const bool ok = proximity_start(&index, copies.original_count, job->result->tolerance);
    if (ok) {
        find_leaders(job, copies.originals, &index);
        join_collapsed_ends(job);
    }
    proximity_free(&index);
    free(copies.originals);
    return ok;
}
