#include "base/array.h"

#include "base/system.h"

#include <bezel/base.h>

#include <stdint.h>
#include <stdlib.h>

// Large pages spare most of the faults of filling it.
void *array_zeroed(size_t count, size_t item_size) {
    void *items = calloc(count + 1, item_size);
    system_prefer_large_pages(items, count * item_size);
    return items;
}

void *array_reallocate(void *items, size_t *capacity, size_t total, size_t item_size) {
    if (total > SIZE_MAX / 4 / item_size) {
        return items;
    }
    // A large model has many short arrays, so the first block is small.
    const size_t doubled = *capacity ? *capacity * 2 : 1 + 64 / item_size;
    const size_t wanted = total > doubled ? total : doubled;
    void *grown = realloc(items, wanted * item_size);
    if (!grown) {
        return items;
    }
    *capacity = wanted;
    return grown;
}

void bz_free(void *memory) {
    free(memory);
}

static int compare_keys(const void *left, const void *right) {
    return ORDER(*(const uint64_t *)left, *(const uint64_t *)right);
}

void sort_keys(uint64_t *keys, size_t count) {
    if (count > 0) {
        qsort(keys, count, sizeof *keys, compare_keys);
    }
}
