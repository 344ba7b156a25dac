#include "base/proximity.h"

#include "base/array.h"
#include "base/vector.h"

#include <stdlib.h>

// Wide cells mean that most searches look in one or two.
#define REACHES_PER_CELL 12

bool proximity_start(proximity *index, size_t capacity, double longest_reach) {
    size_t slots = 16;
    while (slots < capacity) {
        slots *= 2;
    }
    *index = (proximity){
        .longest_reach = longest_reach,
        .heads = array_zeroed(slots, sizeof *index->heads),
        .mask = slots - 1,
        .entries = array_zeroed(capacity, sizeof *index->entries),
    };
    return index->heads && index->entries;
}

void proximity_free(proximity *index) {
    free(index->heads);
    free(index->entries);
}

int proximity_level(double longest_reach, double reach) {
    int level = 0;
    while (level + 1 < PROXIMITY_LEVELS && reach * 4 <= longest_reach) {
        reach *= 4;
        level++;
    }
    return level;
}

static double level_reach(const proximity *index, int level) {
    return index->longest_reach / (double)((uint64_t)1 << (2 * level));
}

typedef struct grid_cell {
    int64_t x, y, z;
} grid_cell;

// The offset keeps the coordinate planes, where much geometry lies, off the cell walls.
static int64_t cell_coordinate(double scaled) {
    const double shifted = scaled + 0.5;
    const int64_t whole = (int64_t)shifted;
    return whole - (shifted < (double)whole);
}

static grid_cell cell_at(bz_vec3 p, double shift, double reach) {
    const double scale = 1 / (REACHES_PER_CELL * reach);
    return (grid_cell){cell_coordinate((p.x + shift) * scale),
                       cell_coordinate((p.y + shift) * scale),
                       cell_coordinate((p.z + shift) * scale)};
}

static size_t slot_of(const proximity *index, grid_cell cell, int level, uint64_t tag) {
    const uint64_t parts[] = {tag, (uint64_t)cell.x, (uint64_t)cell.y, (uint64_t)cell.z};
    uint64_t hash = (uint64_t)level;
    for (int i = 0; i < 4; i++) {
        hash = hash_include(hash, parts[i]);
    }
    return hash & index->mask;
}

void proximity_add(proximity *index, proximity_point point, uint32_t id) {
    const int level = proximity_level(index->longest_reach, point.reach);
    const grid_cell cell = cell_at(point.position, 0, level_reach(index, level));
    uint32_t *head = &index->heads[slot_of(index, cell, level, point.tag)];
    index->entries[++index->count] = (proximity_entry){point, id, *head};
    *head = (uint32_t)index->count;
    index->levels_used |= 1U << level;
}

typedef struct query {
    proximity_point point;
    proximity_filter *accept;
    void *context;
    uint32_t best;
    double best_distance;
} query;

static void search_slot(const proximity *index, size_t slot, query *wanted) {
    // Most matches are exact, and nothing further on can beat one.
    uint32_t i = wanted->best_distance > 0 ? index->heads[slot] : 0;
    for (; i && wanted->best_distance > 0; i = index->entries[i].next) {
        const proximity_entry *entry = &index->entries[i];
        if (entry->point.tag != wanted->point.tag) {
            continue;
        }
        const double reach = lesser(entry->point.reach, wanted->point.reach);
        const double distance = v3_distance(entry->point.position, wanted->point.position);
        if (distance <= reach && distance < wanted->best_distance &&
            (!wanted->accept || wanted->accept(wanted->context, entry->id, reach))) {
            wanted->best = entry->id;
            wanted->best_distance = distance;
        }
    }
}

uint32_t proximity_find(const proximity *index, proximity_point point, proximity_filter *accept,
                        void *context) {
    query wanted = {point, accept, context, PROXIMITY_NONE, INFINITY};
    uint32_t levels = index->levels_used;
    while (levels && wanted.best == PROXIMITY_NONE) {
        const int level = 31 - __builtin_clz(levels);
        levels ^= 1U << level;
        const double reach = level_reach(index, level);
        const grid_cell low = cell_at(point.position, -lesser(reach, point.reach), reach);
        const grid_cell high = cell_at(point.position, lesser(reach, point.reach), reach);
        for (int64_t x = low.x; x <= high.x; x++) {
            for (int64_t y = low.y; y <= high.y; y++) {
                for (int64_t z = low.z; z <= high.z; z++) {
                    search_slot(index, slot_of(index, (grid_cell){x, y, z}, level, point.tag),
                                &wanted);
                }
            }
        }
    }
    return wanted.best;
}
