// The patches that are filled between their rims, in place of a lattice.
#include "base/error.h"
#include "base/parallel.h"
#include "mesh/mesher.h"

#include <bezel/patch.h>

typedef struct block_count {
    double cells, limit;
} block_count;

static bool count_cells(void *context, const block *found, const bz_vec3 corners[4],
                        double margin) {
    (void)corners;
    (void)margin;
    block_count *count = context;
    count->cells += found->matters ? (double)found->cells[0] * found->cells[1] : 0;
    return count->cells <= count->limit;
}

double mesher_estimate_sewn(const mesher *work, size_t patch) {
    block_count count = {0, 4 * (double)work->triangle_limit};
    blocks_visit(&work->goal, patch, count_cells, &count);
    return count.cells;
}

static knots least_knots(const void *work, size_t span) {
    return ((const mesher *)work)->edges[span].line;
}

static bool check_outcome(const mesher *work, sewn_outcome outcome, bz_error *error) {
    return outcome.status == BZ_ERROR_LIMIT
               ? error_set(error, BZ_ERROR_LIMIT,
                           "the mesh would have more than the limit of %zu triangles, or a border "
                           "cannot be followed so closely; use %s",
                           work->triangle_limit,
                           work->level ? "a lower level" : "a larger tolerance")
               : !outcome.status || error_out_of_memory(error);
}

bool mesher_divide_rims(mesher *work, bz_error *error) {
    for (uint32_t patch = 0; patch < work->patch_count; patch++) {
        if (patch_is_sewn(work, patch) && !array_push(&work->sewn, patch)) {
            return error_out_of_memory(error);
        }
    }
    work->rims.least_knots = least_knots;
    work->rims.context = work;
    if (work->sewn.count > 0) {
        work->rim_outcome =
            rims_divide(&work->rims, &work->goal, work->sewn.items, work->sewn.count);
    }
    return check_outcome(work, work->rim_outcome, error);
}

static bool keep_block(void *context, const block *found, const bz_vec3 corners[4], double margin) {
    (void)corners;
    (void)margin;
    fill_request *request = context;
    return !found->matters || array_push(&request->blocks, *found);
}

// A triangle with two corners at one point is no more than an edge of its neighbours.
static bool add_triangle(patch_plan *plan, uint32_t a, uint32_t b, uint32_t c) {
    const point_triple corners = {{a, b, c}};
    for (int k = 0; k < 3; k++) {
        const uint64_t point = plan->filled.vertices.items[corners.of[k]].point;
        if (corners.of[k] == corners.of[(k + 1) % 3] ||
            (point != NO_POINT &&
             point == plan->filled.vertices.items[corners.of[(k + 1) % 3]].point)) {
            return true;
        }
    }
    return array_push(&plan->triangles, corners);
}

static void fill_range(void *context, size_t begin, size_t end) {
    const mesher *work = context;
    fill_request request = {0};
    for (size_t i = begin; i < end; i++) {
        const size_t patch = work->sewn.items[i];
        patch_plan *plan = &work->patches[patch];
        request.blocks.count = 0;
        bool ok = blocks_visit(&work->goal, patch, keep_block, &request);
        fill_patch(&request, &work->goal, &work->rims, patch, &plan->filled);
        for (size_t k = 0; ok && k < plan->filled.pairs.count; k++) {
            const uint32_t *at = plan->filled.pairs.items[k].corners;
            ok = add_triangle(plan, at[0], at[1], at[2]) && add_triangle(plan, at[2], at[3], at[0]);
        }
        plan->filled.outcome.status = ok ? plan->filled.outcome.status : BZ_ERROR_MEMORY;
    }
    fill_request_free(&request);
}

// A triangle's side between two points on rims.
typedef struct link {
    uint64_t points[2]; // rising
    uint32_t patch, ends[2], triangle;
    uint32_t middle; // the vertex that is to halve it, or 0
    bool falls;      // the triangle runs from the second point to the first
} link;

typedef ARRAY(link) link_list;

static int compare_links(const void *left, const void *right) {
    const link *a = left;
    const link *b = right;
    return a->points[0] != b->points[0]   ? ORDER(a->points[0], b->points[0])
           : a->points[1] != b->points[1] ? ORDER(a->points[1], b->points[1])
           : a->patch != b->patch         ? ORDER(a->patch, b->patch)
           : a->ends[0] != b->ends[0]     ? ORDER(a->ends[0], b->ends[0])
           : a->ends[1] != b->ends[1]     ? ORDER(a->ends[1], b->ends[1])
           : a->falls != b->falls         ? ORDER(a->falls, b->falls)
                                          : ORDER(a->triangle, b->triangle);
}

// Where a face touches itself, a flat triangle may have the side too, and run like one of these.
static bool face_each_other(const link *a, const link *b) {
    return a->patch == b->patch && a->ends[0] == b->ends[0] && a->ends[1] == b->ends[1] &&
           a->falls != b->falls;
}

static bool list_links(const mesher *work, link_list *links) {
    for (size_t i = 0; i < work->sewn.count; i++) {
        const patch_plan *plan = &work->patches[work->sewn.items[i]];
        for (size_t k = 0; k < 3 * plan->triangles.count; k++) {
            const uint32_t *corners = plan->triangles.items[k / 3].of;
            const uint32_t ends[] = {corners[k % 3], corners[(k + 1) % 3]};
            const uint64_t points[] = {plan->filled.vertices.items[ends[0]].point,
                                       plan->filled.vertices.items[ends[1]].point};
            const bool swap = points[0] > points[1];
            if (points[!swap] != NO_POINT &&
                !array_push(links, (link){{points[swap], points[!swap]},
                                          work->sewn.items[i],
                                          {ends[swap], ends[!swap]},
                                          (uint32_t)(k / 3),
                                          .falls = swap})) {
                return false;
            }
        }
    }
    return true;
}

// Between two triangles' links along one diagonal.
static bool add_middle(const mesher *work, link *one, link *other) {
    patch_plan *plan = &work->patches[one->patch];
    const fill_vertex *vertices = plan->filled.vertices.items;
    const bz_vec3 uv = v3_scale(v3_add(vertices[one->ends[0]].uv, vertices[one->ends[1]].uv), 0.5);
    const tangent_frame at = net_frame(bz_model_patch(work->model, one->patch), uv.x, uv.y);
    one->middle = other->middle = (uint32_t)plan->filled.vertices.count;
    return array_push(&plan->filled.vertices,
                      (fill_vertex){uv, at.position, frame_normal(&at), 0, NO_POINT});
}

// If the triangle has that side. Each half is part of it in (u,v), and so keeps to the same bound.
static bool halve_triangle(patch_plan *plan, size_t triangle, const link *side) {
    point_triple other = plan->triangles.items[triangle];
    for (int k = 0; k < 3; k++) {
        const uint32_t from = other.of[k];
        const uint32_t to = other.of[(k + 1) % 3];
        if ((from == side->ends[0] && to == side->ends[1]) ||
            (from == side->ends[1] && to == side->ends[0])) {
            other.of[k] = plan->triangles.items[triangle].of[(k + 1) % 3] = side->middle;
            return array_push(&plan->triangles, other);
        }
    }
    return true;
}

static int compare_triangles(const void *left, const void *right) {
    const link *a = left;
    const link *b = right;
    return a->patch != b->patch         ? ORDER(a->patch, b->patch)
           : a->triangle != b->triangle ? ORDER(a->triangle, b->triangle)
                                        : ORDER(a->middle, b->middle);
}

// A triangle's second or third side may by then belong to a part of it.
static bool halve_links(const mesher *work, link *links, size_t count) {
    if (count > 0) {
        qsort(links, count, sizeof *links, compare_triangles);
    }
    bool ok = true;
    for (size_t i = 0, first_part = 0; ok && i < count; i++) {
        patch_plan *plan = &work->patches[links[i].patch];
        const size_t end = plan->triangles.count;
        if (i == 0 || links[i].patch != links[i - 1].patch ||
            links[i].triangle != links[i - 1].triangle) {
            first_part = end;
        }
        ok = halve_triangle(plan, links[i].triangle, &links[i]);
        for (size_t part = first_part; ok && part < end; part++) {
            ok = halve_triangle(plan, part, &links[i]);
        }
    }
    return ok;
}

// Two patches can each cut across between the same two points of their rims, which would make an
// edge with four triangles. Such a diagonal gets a point of its own.
static bool part_diagonals(const mesher *work) {
    link_list links = {0};
    bool ok = list_links(work, &links);
    if (links.count > 0) {
        qsort(links.items, links.count, sizeof(link), compare_links);
    }
    link *all = links.items;
    for (size_t first = 0, end = 0; ok && first < links.count; first = end) {
        while (end < links.count && all[end].points[0] == all[first].points[0] &&
               all[end].points[1] == all[first].points[1]) {
            end++;
        }
        for (size_t i = first, left = end - first; ok && left > 2 && i + 1 < end; i++) {
            for (size_t back = i + 1, on = i + 1; ok && left > 2 && back > first && on < end &&
                                                  face_each_other(&all[back - 1], &all[on]);
                 left -= 2) {
                ok = add_middle(work, &all[--back], &all[on++]);
            }
        }
    }
    size_t halved = 0;
    for (size_t i = 0; i < links.count; i++) {
        all[halved] = all[i];
        halved += all[i].middle != 0;
    }
    ok = ok && halve_links(work, all, halved);
    free(links.items);
    return ok;
}

// Leaves only the vertices that triangles have, those on rims first.
static bool drop_unused(patch_plan *plan) {
    fill_vertex *vertices = plan->filled.vertices.items;
    uint32_t *numbers = calloc(plan->filled.vertices.count + 1, sizeof *numbers);
    if (!numbers) {
        return false;
    }
    for (size_t k = 0; k < 3 * plan->triangles.count; k++) {
        numbers[plan->triangles.items[k / 3].of[k % 3]] = 1;
    }
    uint32_t count = 0;
    for (size_t i = 0; i < plan->filled.vertices.count; i++) {
        if (numbers[i]) {
            plan->border_count += vertices[i].point != NO_POINT;
            vertices[numbers[i] = count++] = vertices[i];
        }
    }
    for (size_t k = 0; k < 3 * plan->triangles.count; k++) {
        uint32_t *corner = &plan->triangles.items[k / 3].of[k % 3];
        *corner = numbers[*corner];
    }
    plan->filled.vertices.count = count;
    free(numbers);
    return true;
}

bool mesher_fill_sewn(mesher *work, bz_error *error) {
    parallel_for(work->sewn.count, work->sewn.count / 32 + 1, work->threads, fill_range, work);
    sewn_outcome all = {0};
    for (size_t i = 0; i < work->sewn.count; i++) {
        outcome_include(&all, work->patches[work->sewn.items[i]].filled.outcome);
    }
    bool ok = all.status || part_diagonals(work);
    for (size_t i = 0; ok && !all.status && i < work->sewn.count; i++) {
        ok = drop_unused(&work->patches[work->sewn.items[i]]);
    }
    return ok ? check_outcome(work, all, error) : error_out_of_memory(error);
}

void mesher_place_sewn(const mesher *work, size_t patch) {
    bz_mesh *mesh = work->mesh;
    patch_plan *plan = &work->patches[patch];
    const size_t first = mesh->patches[patch].first_vertex;
    for (size_t i = 0; i < plan->filled.vertices.count; i++) {
        const fill_vertex *vertex = &plan->filled.vertices.items[i];
        const bz_vec3 uv = vertex->uv;
        const uint64_t span = vertex->point >> 32;
        mesh->positions[first + i] = vertex->position;
        mesh->normals[first + i] =
            v3_length(vertex->normal) > 0
                ? v3_normalize(vertex->normal)
                : bz_patch_evaluate(bz_model_patch(work->model, patch), uv.x, uv.y).normal;
        mesh->parameters[2 * (first + i)] = uv.x;
        mesh->parameters[2 * (first + i) + 1] = uv.y;
        mesh->points[first + i] =
            vertex->point == NO_POINT || span == 0
                ? (uint32_t)vertex->point
                : work->samples[work->edges[span - 1].first_sample + (uint32_t)vertex->point].point;
    }
    uint32_t *indices = mesh->indices + 3 * mesh->patches[patch].first_triangle;
    for (size_t k = 0; k < 3 * plan->triangles.count; k++) {
        indices[k] = (uint32_t)first + plan->triangles.items[k / 3].of[k % 3];
    }
    plan->triangle_count = plan->triangles.count;
}
