#include "plan/scene/item.h"

#include "base/vector.h"
#include "bezier/net.h"
#include "bezier/side.h"
#include "plan/scene/normal_net.h"
#include "topology/pole.h"
#include "topology/topology.h"

#include <bezel/gl.h>
#include <bezel/patch.h>

#include <stdlib.h>

static bz_vec3 pole_position(bz_patch net, int pole) {
    return v4_project(net.points[side_point_index(net, (bz_side)pole, (side_place){0, 0})]);
}

bz_patch item_anchored_net(const scene *of, size_t index, bz_vec4 *out) {
    const scene_item *item = &of->items[index];
    const bz_patch net = scene_local_net(of, index, out);
    const bz_vec3 anchor = item->pole
                               ? pole_position(net, item->pole - 1)
                               : (bz_vec3){item->anchor[0], item->anchor[1], item->anchor[2]};
    for (int i = 0; i < net_size(net); i++) {
        const bool at_pole =
            item->pole && side_place_of(net, (bz_side)(item->pole - 1), i).depth == 0;
        const bz_vec3 offset =
            at_pole ? (bz_vec3){0} : v3_add_scaled(v4_xyz(out[i]), anchor, -out[i].w);
        out[i] = (bz_vec4){offset.x, offset.y, offset.z, out[i].w};
    }
    return net;
}

typedef struct hull {
    bz_box box;
    double least_weight;
    int splits;
} hull;

// The control points enclose the surface only where their weights are positive, and closely only
// where none is tiny, so the net is halved until that is so.
static void enclose(bz_patch net, int depth, hull *out) {
    const weight_range weights = net_weights(net);
    bz_vec4 *halves = NULL;
    if (weights.lightest <= (depth < 6 ? 0.05 * weights.heaviest : 0) && out->splits++ < 100000) {
        halves = malloc(2 * (size_t)net_size(net) * sizeof *halves);
    }
    if (halves) {
        (depth % 2 && net.degree_v ? net_split_v : net_split_u)(net, 0.5, halves,
                                                                halves + net_size(net));
        enclose((bz_patch){net.degree_u, net.degree_v, halves}, depth + 1, out);
        enclose((bz_patch){net.degree_u, net.degree_v, halves + net_size(net)}, depth + 1, out);
        free(halves);
    } else if (weights.lightest > 0) {
        out->least_weight = lesser(out->least_weight, weights.lightest);
        out->box = net_include_points(out->box, net);
    } else {
        // The whole model is within this.
        out->box = box_union(out->box, (bz_box){{-2, -2, -2}, {2, 2, 2}});
        out->least_weight = 1e-12;
    }
}

// Roundings add up like a random walk. These factors are about twice the worst that random nets of
// every degree have shown, and the tests hold the shaders to them.
static void estimate_rounding(scene_item *item, const variant *shader, double reach,
                              double weight_ratio) {
    const bool has_matrix =
        shader->degree_u <= BZ_MAX_MATRIX_DEGREE && shader->degree_v <= BZ_MAX_MATRIX_DEGREE;
    const double summing = 2.5 + 0.8 * sqrt(shader->degree_u + shader->degree_v);
    const double cancelling =
        has_matrix ? 0.06 * (ldexp(1, shader->degree_u) + ldexp(1, shader->degree_v)) : 0;
    const double size = item->radius * weight_ratio;
    item->rounding[0] = (float)(FLOAT_ROUNDING * (2 * reach + summing * size));
    item->rounding[1] = (float)(FLOAT_ROUNDING * (2 * reach + (summing + cancelling) * size));
}

static bool is_exact_pole(bz_patch net, bz_side side) {
    for (int i = 1; i <= side_degree(net, side); i++) {
        const bz_vec4 point = net.points[side_point_index(net, side, (side_place){i, 0})];
        if (v3_length(v3_add_scaled(v4_xyz(point), pole_position(net, (int)side), -point.w)) >
            1e-12) {
            return false;
        }
    }
    return true;
}

// A net that is relative to its pole has a row of exact zeros, so the derivative that vanishes
// there keeps its relative accuracy, and the patch needs no normal net.
static uint8_t choose_pole(const scene *of, size_t index, bz_patch net, double size) {
    for (bz_side side = 0; index < of->patch_count && side < 4; side++) {
        if (topology_side_is_collapsed(of->topology, index, side)) {
            return is_exact_pole(net, side) && normals_are_plain(net, size, (int)side)
                       ? (uint8_t)(side + 1)
                       : 0;
        }
    }
    return 0;
}

void item_place(scene *of, size_t index) {
    scene_item *item = &of->items[index];
    bz_vec4 points[BZ_MAX_PATCH_POINTS];
    const bz_patch net = scene_local_net(of, index, points);
    item->rational = net_is_rational(net);
    hull around = {box_empty(), 1, 0};
    enclose(net, 0, &around);
    const bz_vec3 middle = box_center(around.box);
    item->pole = choose_pole(of, index, net, box_diagonal(around.box));
    const bz_vec3 anchor = item->pole ? pole_position(net, item->pole - 1) : middle;
    item->anchor[0] = (float)anchor.x;
    item->anchor[1] = (float)anchor.y;
    item->anchor[2] = (float)anchor.z;
    double squared = 1e-24;
    for (int i = 0; i < net_size(net); i++) {
        const bz_vec3 offset = v3_add_scaled(v4_xyz(points[i]), anchor, -points[i].w);
        squared = greater(squared, v3_dot(offset, offset));
    }
    const double radius = sqrt(squared);
    // Positive weights only mix the points; any others can cancel, which magnifies rounding.
    const double half_diagonal = 0.5 * box_diagonal(around.box);
    item->radius = (float)(item->rational ? greater(radius, half_diagonal) : radius);
    item->has_bound = around.splits == 0;
    estimate_rounding(item, &of->variants.rows[item->variant], v3_length(middle) + half_diagonal,
                      item->has_bound || net_weights(net).lightest > 0 ? 1
                                                                       : 1 / around.least_weight);
    const double margin = scene_item_margin(item);
    const double low[] = {around.box.min.x, around.box.min.y, around.box.min.z};
    const double high[] = {around.box.max.x, around.box.max.y, around.box.max.z};
    for (int axis = 0; axis < 3; axis++) {
        item->box.low[axis] = (float)(low[axis] - margin);
        item->box.high[axis] = (float)(high[axis] + margin);
    }
    item->has_normal_net =
        index < of->patch_count && !item->pole &&
        !normals_are_plain(pole_close(of->topology, index, net, points), item->radius, NO_POLE);
}

void item_bound(scene *of, size_t index, bound_workspace *workspace) {
    scene_item *item = &of->items[index];
    bz_vec4 points[BZ_MAX_PATCH_POINTS];
    if (item->has_bound) {
        item->bound = bound_measure(scene_local_net(of, index, points), item->rational,
                                    NORM_EUCLIDEAN, workspace);
    }
}
