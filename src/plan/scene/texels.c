#include "plan/scene/texels.h"

#include "base/error.h"
#include "bezier/casteljau.h"
#include "bezier/net.h"
#include "bezier/side.h"
#include "image/palette.h"
#include "plan/scene/item.h"
#include "plan/scene/normal_net.h"
#include "topology/pole.h"
#include "topology/topology.h"

#include <bezel/component.h>
#include <bezel/curve.h>
#include <bezel/face.h>
#include <bezel/patch.h>

#include <stdlib.h>

enum {
    HEADER_TEXELS = 4
};

bool texels_pack_edge(const scene *of, size_t edge, texel_list *out) {
    bz_vec4 points[BZ_MAX_DEGREE + 1];
    double binomials[BZ_MAX_DEGREE + 1];
    bz_vec3 ends[2];
    const bz_curve curve = scene_edge_curve(of, edge, points, ends);
    const int terms = curve.degree ? curve.degree + 1 : 0;
    if (!array_reserve(out, out->count + 2 + (size_t)terms)) {
        return false;
    }
    const texel first = texel_of(ends[0], terms);
    const bz_vec3 base = {first.real[0], first.real[1], first.real[2]};
    out->items[out->count++] = first;
    out->items[out->count++] = texel_of(ends[1], 0);
    binomial_row(curve.degree, binomials);
    for (int i = 0; i < terms; i++) {
        const bz_vec3 offset = v3_add_scaled(v4_xyz(points[i]), base, -points[i].w);
        out->items[out->count++] =
            texel_of(v3_scale(offset, binomials[i]), points[i].w * binomials[i]);
    }
    return true;
}

// The shader multiplies by the rows' binomials itself, since both together overflow a float.
static bool append_normal_net(const normal_net *net, double radius, texel_list *out) {
    if (!array_reserve(out, out->count + (size_t)net->rows * (size_t)net->columns)) {
        return false;
    }
    double scale = 1 / (radius * radius);
    for (int i = 0; i < net->rows; i++) {
        for (int j = 0; j < net->columns; j++) {
            const bz_vec3 term = v3_scale(net->terms[i * net->columns + j], scale);
            out->items[out->count++] = texel_of(term, v3_length(term));
        }
        scale *= (i + 1) / greater(net->rows - 1 - i, 1);
    }
    return true;
}

// Appends the patch's normal net, and fills in its header at `header`.
static bool pack_normals(const scene *of, size_t patch, bz_patch net, size_t header,
                         texel_list *out) {
    const scene_item *item = &of->items[patch];
    const bz_vec3 anchor = {item->anchor[0], item->anchor[1], item->anchor[2]};
    const double stored = v3_length(of->origin) / of->unit + v3_length(anchor);
    const double noise = DBL_EPSILON * (4 * stored + 1024 * item->radius);
    normal_net *normals = malloc(sizeof *normals);
    const size_t offset = out->count - header;
    const bool ok = normals &&
                    normal_net_create(net, item->rational, item->radius, noise, normals) &&
                    append_normal_net(normals, item->radius, out);
    if (ok) {
        out->items[header].integer[1] = (int32_t)(item->header + offset);
        out->items[header].integer[2] = normals->rows << 8 | normals->columns;
    }
    free(normals);
    return ok;
}

// CAD programs often state black when no colour was chosen, and black shows no shading.
static rgba shown_color(const bz_model *model, bz_group group) {
    const double brightest = greater(group.color[0], greater(group.color[1], group.color[2]));
    for (int k = 0; k < 3 && bz_model_unit(model).name; k++) {
        group.color[k] += (float)greater(0.22 - brightest, 0);
    }
    return rgba_from_floats(group.color);
}

void texels_note_needs(scene *of, size_t item) {
    of->variants.rows[of->items[item].variant].normal_nets |= of->items[item].has_normal_net;
    if (!of->has_colors && bz_model_group_count(of->model) > 0) {
        of->has_colors = bz_model_group(of->model, model_net_group(of->model, item)).has_color;
    }
}

static void fill_header(const scene *of, size_t index, texel *header) {
    const scene_item *item = &of->items[index];
    const bool is_curve = index >= of->patch_count;
    const size_t number = is_curve ? index - of->patch_count : index;
    header[0] = (texel){.integer = {(int32_t)number, 0, -item->pole}};
    header[1] = (texel){.integer = {0}};
    for (bz_side side = 0; !is_curve && side < 4; side++) {
        bz_edge_use use;
        const size_t edge = topology_side_edge(of->topology, index, side, &use);
        header[1].integer[side] = (int32_t)(2 * of->edge_texels[edge] + use.reversed);
    }
    header[2] = (texel){.real = {item->anchor[0], item->anchor[1], item->anchor[2], item->radius}};
    const size_t group = model_net_group(of->model, index);
    const bz_group named = group == BZ_NONE ? (bz_group){0} : bz_model_group(of->model, group);
    const rgba own = named.has_color ? shown_color(of->model, named)
                     : is_curve      ? COLOR_CURVE
                                     : COLOR_SURFACE;
    header[3] =
        (texel){.integer = {rgba_pack(own), rgba_pack(palette_category(number)),
                            rgba_pack(group == BZ_NONE ? COLOR_NO_GROUP : palette_category(group)),
                            (int32_t)group}};
}

static size_t net_texels(const scene *of, const scene_item *item) {
    const variant *shader = &of->variants.rows[item->variant];
    return (size_t)(shader->degree_u + 1) * (size_t)(shader->degree_v + 1);
}

bool texels_pack_item(const scene *of, size_t index, texel_list *out) {
    const scene_item *item = &of->items[index];
    const variant *shader = &of->variants.rows[item->variant];
    const size_t size = net_texels(of, item);
    const size_t header = out->count;
    if (!array_reserve(out, header + HEADER_TEXELS + size)) {
        return false;
    }
    fill_header(of, index, out->items + header);
    out->count += HEADER_TEXELS + size;

    bz_vec4 points[BZ_MAX_PATCH_POINTS];
    bz_vec4 raised[BZ_MAX_PATCH_POINTS];
    const bz_patch net = item_anchored_net(of, index, points);
    const bz_vec4 *source = points;
    if ((size_t)net_size(net) != size) {
        source =
            net.degree_v
                ? bz_patch_elevate(net, shader->degree_u, shader->degree_v, raised, NULL).points
                : bz_curve_elevate((bz_curve){net.degree_u, points}, shader->degree_u, raised, NULL)
                      .points;
    }
    for (size_t i = 0; i < size; i++) {
        out->items[header + HEADER_TEXELS + i] = texel_of(v4_xyz(source[i]), source[i].w);
    }
    return !item->has_normal_net ||
           pack_normals(of, index, pole_close(of->topology, index, net, points), header, out);
}

void texels_pack_origin(const bz_model *model, size_t patch, texel out[ORIGIN_TEXELS]) {
    const bz_origin from = bz_model_patch_origin(model, patch);
    out[0] = (texel){.real = {(float)from.u0, (float)from.v0, (float)from.u1, (float)from.v1}};
    out[1] = (texel){.integer = {(int32_t)bz_model_patch_face(model, patch), (int32_t)from.source,
                                 (int32_t)from.group}};
}

bool texels_lay_out(scene *of, size_t limit, size_t *total, bz_error *error) {
    *total = 0;
    const size_t edges = of->topology->edge_count;
    for (size_t i = 0; i < edges; i++) {
        const bz_edge_use use = topology_edge(of->topology, i).uses[0];
        const bool is_point = topology_side_is_collapsed(of->topology, use.patch, use.side);
        of->edge_texels[i] = (uint32_t)*total;
        *total +=
            is_point ? 2 : 3 + (size_t)of->items[use.patch].degree[side_runs_along_v(use.side)];
    }
    of->edge_texels[edges] = (uint32_t)*total;
    texel_list trial = {0}; // a normal net's size is known only by making it
    bool ok = true;
    for (size_t i = 0; ok && *total <= limit && i < of->item_count; i++) {
        scene_item *item = &of->items[i];
        trial.count = 0;
        texels_note_needs(of, i);
        ok = !item->has_normal_net || texels_pack_item(of, i, &trial);
        item->header = (uint32_t)*total;
        item->texel_count =
            (uint32_t)(trial.count ? trial.count : HEADER_TEXELS + net_texels(of, item));
        *total += item->texel_count;
    }
    free(trial.items);
    if (!ok) {
        return error_out_of_memory(error);
    }
    return *total <= limit ||
           error_set(
               error, BZ_ERROR_LIMIT,
               "the model's control nets need more than the %zu MB that this device allows in "
               "one buffer texture",
               limit * sizeof(texel) >> 20);
}
