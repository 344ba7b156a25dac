// Finds a stored point near a given one in constant time, where each point has its own reach.
#ifndef BASE_PROXIMITY_H
#define BASE_PROXIMITY_H

#include <bezel/base.h>

enum {
    PROXIMITY_LEVELS = 24
};

#define PROXIMITY_NONE UINT32_MAX

// Stirs one more number into a hash, whose low bits are as good as its high ones.
static inline uint64_t hash_include(uint64_t hash, uint64_t part) {
    hash = (hash + part) * 0x9e3779b97f4a7c15U;
    return hash ^ hash >> 32;
}

typedef struct proximity_point {
    bz_vec3 position;
    double reach; // two points are near within the lesser of their reaches
    uint64_t tag; // and only if their tags are equal
} proximity_point;

typedef struct proximity_entry {
    proximity_point point;
    uint32_t id, next;
} proximity_entry;

// One hashed grid for each factor of four in reach, so that small detail never crowds a cell.
typedef struct proximity {
    double longest_reach;
    uint32_t levels_used; // a bit for each
    uint32_t *heads;
    size_t mask, count;
    proximity_entry *entries; // from 1, since 0 ends a chain
} proximity;

// No reach may exceed `longest_reach`, or be less than 1e-16 of a coordinate. False means out of
// memory; the index must be freed either way.
bool proximity_start(proximity *index, size_t capacity, double longest_reach);
void proximity_free(proximity *index);

// From 0, for the longest reaches, to PROXIMITY_LEVELS − 1.
int proximity_level(double longest_reach, double reach);

void proximity_add(proximity *index, proximity_point point, uint32_t id);

typedef bool proximity_filter(void *context, uint32_t id, double reach);

// The id of the nearest point that is near `point` and passes `accept`, which may be NULL; or
// PROXIMITY_NONE. Points of shorter reach come first.
uint32_t proximity_find(const proximity *index, proximity_point point, proximity_filter *accept,
                        void *context);

#endif
