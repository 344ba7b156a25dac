// Node k holds a range of the leaves, and nodes 2k + 1 and 2k + 2 hold its halves.
#include "base/box_tree.h"

#include "base/parallel.h"
#include "base/vector.h"

#include <stdlib.h>

enum {
    LEAF_SIZE = 8,
    AXIS_SAMPLES = 32,
    SERIAL_ITEMS = 1 << 16
};

static double center(const box_item *item, int axis) {
    return v3_component(item->box.min, axis) + v3_component(item->box.max, axis);
}

// Hoare's selection, which stays linear when many are equal.
static void select_middle(box_item *items, size_t count, int axis) {
    const ptrdiff_t middle = (ptrdiff_t)count / 2;
    for (ptrdiff_t low = 0, high = (ptrdiff_t)count - 1; low < high;) {
        const double pivot = center(&items[middle], axis);
        ptrdiff_t i = low;
        ptrdiff_t j = high;
        while (i <= j) {
            if (center(&items[i], axis) < pivot) {
                i++;
            } else if (center(&items[j], axis) > pivot) {
                j--;
            } else {
                const box_item held = items[i];
                items[i++] = items[j];
                items[j--] = held;
            }
        }
        low = j < middle ? i : low;
        high = middle < i ? j : high;
    }
}

typedef struct branch {
    bz_box *nodes;
    size_t node;
    box_item *items;
    size_t count;
} branch;

// Arranges each of an array of branches.
static void arrange(void *context, size_t begin, size_t end) {
    for (const branch *at = (branch *)context + begin; begin < end; begin++, at++) {
        const size_t count = at->count;
        bz_box box = box_empty();
        for (size_t i = 0; i < count; i += 1 + count / AXIS_SAMPLES) {
            box = box_union(box, at->items[i].box);
        }
        if (count > LEAF_SIZE) {
            const bz_vec3 size = v3_sub(box.max, box.min);
            select_middle(at->items, count,
                          size.x >= greater(size.y, size.z) ? 0 : 1 + (size.z > size.y));
            branch halves[] = {
                {at->nodes, 2 * at->node + 1, at->items, count / 2},
                {at->nodes, 2 * at->node + 2, at->items + count / 2, count - count / 2}};
            if (count > SERIAL_ITEMS) {
                parallel_for(2, 1, 0, arrange, halves);
            } else {
                arrange(halves, 0, 2);
            }
            box = box_union(at->nodes[halves[0].node], at->nodes[halves[1].node]);
        }
        at->nodes[at->node] = box;
    }
}

bool box_tree_build(box_tree *tree) {
    if (!array_reserve(&tree->nodes, 4 * tree->leaves.count / LEAF_SIZE + 1)) {
        return false;
    }
    arrange(&(branch){tree->nodes.items, 0, tree->leaves.items, tree->leaves.count}, 0, 1);
    return true;
}

void box_tree_free(box_tree *tree) {
    free(tree->leaves.items);
    free(tree->nodes.items);
    *tree = (box_tree){0};
}

typedef struct query {
    const bz_box *nodes;
    bz_box box;
    box_visitor *visit;
    void *context;
} query;

static bool search(const query *asked, size_t node, const box_item *items, size_t count) {
    if (!boxes_touch(asked->nodes[node], asked->box)) {
        return true;
    }
    if (count > LEAF_SIZE) {
        return search(asked, 2 * node + 1, items, count / 2) &&
               search(asked, 2 * node + 2, items + count / 2, count - count / 2);
    }
    for (size_t i = 0; i < count; i++) {
        if (boxes_touch(items[i].box, asked->box) && !asked->visit(asked->context, items[i].id)) {
            return false;
        }
    }
    return true;
}

bool box_tree_search(const box_tree *tree, bz_box box, box_visitor *visit, void *context) {
    return tree->leaves.count == 0 || search(&(query){tree->nodes.items, box, visit, context}, 0,
                                             tree->leaves.items, tree->leaves.count);
}

typedef struct nearest_query {
    const bz_box *nodes;
    box_measure *distance;
    const double *limit;
    box_visitor *visit;
    void *context;
} nearest_query;

static bool visit_nearest(const nearest_query *asked, const box_item *items, size_t count) {
    double distances[LEAF_SIZE];
    size_t ids[LEAF_SIZE];
    size_t near = 0;
    for (size_t i = 0; i < count; i++) {
        const double distance = asked->distance(asked->context, &items[i].box);
        if (distance < *asked->limit) {
            size_t at = near++;
            for (; at > 0 && distances[at - 1] > distance; at--) {
                distances[at] = distances[at - 1];
                ids[at] = ids[at - 1];
            }
            distances[at] = distance;
            ids[at] = items[i].id;
        }
    }
    for (size_t i = 0; i < near && distances[i] < *asked->limit; i++) {
        if (!asked->visit(asked->context, ids[i])) {
            return false;
        }
    }
    return true;
}

static bool search_nearest(const nearest_query *asked, size_t node, const box_item *items,
                           size_t count) {
    if (count <= LEAF_SIZE) {
        return visit_nearest(asked, items, count);
    }
    const double distances[] = {asked->distance(asked->context, &asked->nodes[2 * node + 1]),
                                asked->distance(asked->context, &asked->nodes[2 * node + 2])};
    for (size_t i = 0; i < 2; i++) {
        const size_t half = i ^ (distances[1] < distances[0]);
        if (distances[half] < *asked->limit &&
            !search_nearest(asked, 2 * node + 1 + half, items + half * (count / 2),
                            (count + half) / 2)) {
            return false;
        }
    }
    return true;
}

bool box_tree_search_nearest(const box_tree *tree, box_measure *distance, const double *limit,
                             box_visitor *visit, void *context) {
    return search_nearest(&(nearest_query){tree->nodes.items, distance, limit, visit, context}, 0,
                          tree->leaves.items, tree->leaves.count);
}
