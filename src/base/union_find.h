// Sets, as a forest in which each item names another of its set until one names itself.
#ifndef BASE_UNION_FIND_H
#define BASE_UNION_FIND_H

#include "base/array.h"

#include <stdlib.h>

// Each item in a set of its own. The caller frees it. NULL means out of memory.
static inline uint32_t *forest_create(size_t count) {
    uint32_t *leaders = array_zeroed(count, sizeof *leaders);
    for (size_t i = 0; leaders && i < count; i++) {
        leaders[i] = (uint32_t)i;
    }
    return leaders;
}

static inline uint32_t find_root(uint32_t *leaders, size_t item) {
    while (leaders[item] != item) {
        leaders[item] = leaders[leaders[item]];
        item = leaders[item];
    }
    return (uint32_t)item;
}

// The lower root becomes that of both sets, and is returned.
static inline uint32_t unite_sets(uint32_t *leaders, size_t a, size_t b) {
    const uint32_t roots[] = {find_root(leaders, a), find_root(leaders, b)};
    return leaders[roots[roots[0] < roots[1]]] = roots[roots[0] >= roots[1]];
}

#endif
