#include "plan/scene/hierarchy.h"

#include "base/array.h"
#include "plan/frustum.h"

#include <stdlib.h>

enum {
    BRANCHING_BITS = 3,
    BRANCHING = 1 << BRANCHING_BITS,
    CODE_BITS = 10
};

static uint64_t morton_code(bz_vec3 point) {
    const double coordinates[] = {point.x, point.y, point.z};
    uint64_t code = 0;
    for (int axis = 0; axis < 3; axis++) {
        const double share = lesser(greater(0.5 * coordinates[axis] + 0.5, 0), 0.9999);
        const uint64_t cell = (uint64_t)(share * (1 << CODE_BITS));
        for (int bit = 0; bit < CODE_BITS; bit++) {
            code |= (cell >> bit & 1) << (3 * bit + axis);
        }
    }
    return code;
}

static size_t level_size(const hierarchy *tree, int level) {
    return tree->level_start[level + 1] - tree->level_start[level];
}

static size_t children_end(const hierarchy *tree, int level, size_t node) {
    const size_t end = (node + 1) * BRANCHING;
    return end < level_size(tree, level - 1) ? end : level_size(tree, level - 1);
}

static void enclose_children(hierarchy *tree, int level, size_t node) {
    const float_box *below = tree->boxes + tree->level_start[level - 1];
    float_box box = below[node * BRANCHING];
    for (size_t child = node * BRANCHING; child < children_end(tree, level, node); child++) {
        float_box_include(&box, &below[child]);
    }
    tree->boxes[tree->level_start[level] + node] = box;
}

bool hierarchy_build(hierarchy *tree, const float_box *boxes, size_t stride, size_t count) {
    *tree = (hierarchy){0};
    if (count == 0) {
        return true;
    }
    for (size_t size = count; tree->levels == 0 || level_size(tree, tree->levels - 1) > 1;
         size = (size + BRANCHING - 1) / BRANCHING) {
        tree->level_start[tree->levels + 1] = tree->level_start[tree->levels] + size;
        tree->levels++;
    }
    uint64_t *keys = array_zeroed(count, sizeof *keys);
    tree->items = array_zeroed(count, sizeof *tree->items);
    tree->places = array_zeroed(count, sizeof *tree->places);
    tree->boxes = array_zeroed(tree->level_start[tree->levels], sizeof *tree->boxes);
    if (!keys || !tree->items || !tree->places || !tree->boxes) {
        free(keys);
        hierarchy_free(tree);
        return false;
    }
    const char *bytes = (const char *)boxes;
    for (size_t i = 0; i < count; i++) {
        keys[i] = morton_code(float_box_center((const float_box *)(bytes + i * stride))) << 32 | i;
    }
    sort_keys(keys, count);
    for (size_t place = 0; place < count; place++) {
        const uint32_t item = (uint32_t)keys[place];
        tree->items[place] = item;
        tree->places[item] = (uint32_t)place;
        tree->boxes[place] = *(const float_box *)(bytes + item * stride);
    }
    free(keys);
    for (int level = 1; level < tree->levels; level++) {
        for (size_t node = 0; node < level_size(tree, level); node++) {
            enclose_children(tree, level, node);
        }
    }
    return true;
}

void hierarchy_free(hierarchy *tree) {
    free(tree->items);
    free(tree->places);
    free(tree->boxes);
    *tree = (hierarchy){0};
}

// Neighbours in the list mostly share their higher nodes, which are then enclosed only once.
void hierarchy_move(hierarchy *tree, const float_box *boxes, size_t stride, const uint32_t *items,
                    size_t count) {
    for (size_t i = 0; i < count; i++) {
        tree->boxes[tree->places[items[i]]] =
            *(const float_box *)((const char *)boxes + items[i] * stride);
    }
    for (int level = 1; level < tree->levels; level++) {
        size_t last = SIZE_MAX;
        for (size_t i = 0; i < count; i++) {
            const size_t node = (size_t)tree->places[items[i]] >> BRANCHING_BITS * level;
            if (node != last) {
                enclose_children(tree, level, node);
            }
            last = node;
        }
    }
}

bz_box hierarchy_bounds(const hierarchy *tree) {
    if (tree->levels == 0) {
        return (bz_box){{-1, -1, -1}, {1, 1, 1}};
    }
    const float_box *root = &tree->boxes[tree->level_start[tree->levels - 1]];
    return (bz_box){{root->low[0], root->low[1], root->low[2]},
                    {root->high[0], root->high[1], root->high[2]}};
}

typedef struct traversal {
    const hierarchy *tree;
    const bz_vec4 *planes;
    hierarchy_visitor *visit;
    void *context;
} traversal;

// `crossed` has a bit for each plane that the node's parent is not wholly in front of.
static void descend(const traversal *walk, int level, size_t node, unsigned crossed) {
    const float_box *box = &walk->tree->boxes[walk->tree->level_start[level] + node];
    for (int i = 0; crossed >> i; i++) {
        if (crossed >> i & 1) {
            const double distance =
                row_apply(walk->planes[i], v4_weighted(float_box_center(box), 1));
            const double reach = row_reach(walk->planes[i], float_box_half_size(box));
            if (distance < -reach) {
                return;
            }
            crossed &= ~((unsigned)(distance > reach) << i);
        }
    }
    if (level == 0) {
        walk->visit(walk->context, walk->tree->items[node], crossed == 0);
        return;
    }
    for (size_t child = node * BRANCHING; child < children_end(walk->tree, level, node); child++) {
        descend(walk, level - 1, child, crossed);
    }
}

void hierarchy_visit(const hierarchy *tree, const bz_vec4 planes[6], hierarchy_visitor *visit,
                     void *context) {
    if (tree->levels > 0) {
        descend(&(traversal){tree, planes, visit, context}, tree->levels - 1, 0, 0x3F);
    }
}

void hierarchy_visit_one(const hierarchy *tree, uint32_t item, const bz_vec4 planes[6],
                         hierarchy_visitor *visit, void *context) {
    descend(&(traversal){tree, planes, visit, context}, 0, tree->places[item], 0x3F);
}
