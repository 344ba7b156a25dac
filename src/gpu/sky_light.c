// A point sees the sky in a direction if nothing in the depth map from that direction is above it.
// The sum is kept as spherical harmonics of degree 1, so that it serves a surface of any slope.
#include "gpu/sky_light.h"

#include "base/error.h"
#include "gpu/effect.h"

#include <bezel/measure.h>

#include <stdlib.h>

#define GOLDEN_ANGLE 2.399963229728653
#define DEPTH_SCALE 0.49 // puts the model within 0 to 1, which suits both ranges of clip z
#define BLUR_LIMIT 0.1F  // a greater step between cells is a surface, and not noise
#define CLIP_ORIGIN 0x935C

enum {
    DIRECTIONS = 128,
    MAP_SIZE = 128,
    SPACE_CELLS = 64, // along the model's longest side
    SPACE_MARGIN = 3,
    BLUR_REACH = 2,
};

// The rows of a rotation from the light's axes; the last points at the sky.
typedef struct sky_view {
    bz_vec3 rows[3];
    float heights[MAP_SIZE * MAP_SIZE];
} sky_view;

static bz_vec3 nearest_axis(bz_vec3 up) {
    if (fabs(up.x) > greater(fabs(up.y), fabs(up.z))) {
        return (bz_vec3){copysign(1, up.x), 0, 0};
    }
    return fabs(up.y) > fabs(up.z) ? (bz_vec3){0, copysign(1, up.y), 0}
                                   : (bz_vec3){0, 0, up.z < 0 ? -1 : 1};
}

static bool lay_out(sky_light *out, bz_box bounds, bz_vec3 up) {
    const bool has_size = isnormal(box_diagonal(bounds)) && bounds.min.x <= bounds.max.x;
    bounds = has_size ? bounds : (bz_box){{-1, -1, -1}, {1, 1, 1}};
    *out = (sky_light){.centre = box_center(bounds), .radius = 0.5 * box_diagonal(bounds)};
    out->axes[2] = nearest_axis(up);
    out->axes[0] = unit_across(out->axes[2]);
    out->axes[1] = v3_cross(out->axes[2], out->axes[0]);
    double half[3];
    for (int i = 0; i < 3; i++) {
        half[i] = fabs(v3_dot(v3_sub(bounds.max, out->centre), out->axes[i])) / out->radius;
        out->cell = greater(out->cell, 2 * half[i] / SPACE_CELLS);
    }
    size_t count = 1;
    for (int i = 0; i < 3; i++) {
        out->cells[i] = (int)ceil(2 * half[i] / out->cell) + 2 * SPACE_MARGIN;
        count *= (size_t)out->cells[i];
    }
    out->floor = -half[2] - 0.002;
    for (int i = 0; i < 2; i++) {
        out->ground_reach[i] = half[i] + 0.8 * half[2] + 0.15;
    }
    out->space = calloc(count, sizeof *out->space);
    out->shadow = calloc((size_t)GROUND_CELLS * GROUND_CELLS, sizeof *out->shadow);
    return out->space && out->shadow;
}

// Fibonacci's spiral covers the sphere evenly.
static void aim(sky_view *view, int index) {
    const double z = 1 - (2.0 * index + 1) / DIRECTIONS;
    const double ring = sqrt(1 - z * z);
    view->rows[2] =
        (bz_vec3){ring * cos(GOLDEN_ANGLE * index), ring * sin(GOLDEN_ANGLE * index), z};
    view->rows[0] = unit_across(view->rows[2]);
    view->rows[1] = v3_cross(view->rows[2], view->rows[0]);
}

// One plan serves every direction, since the bound on its error takes in depth too.
static bool draw_heights(sky_view *from, const sky_light *light, layer *of, const frame *now,
                         bool plans, bz_error *error) {
    const device *on = now->device;
    const bool is_flipped =
        on->has_clip_control && device_integer(on, CLIP_ORIGIN) == GL_UPPER_LEFT;
    bz_view view = {.width = MAP_SIZE, .height = MAP_SIZE, .model_view[15] = 1};
    for (int i = 0; i < 3; i++) {
        bz_vec3 row = v3_scale(light->axes[0], from->rows[i].x);
        row = v3_add_scaled(row, light->axes[1], from->rows[i].y);
        row = v3_add_scaled(row, light->axes[2], from->rows[i].z);
        view.model_view[i] = row.x;
        view.model_view[4 + i] = row.y;
        view.model_view[8 + i] = row.z;
        view.model_view[12 + i] = -v3_dot(row, light->centre);
    }
    view.projection[0] = 1 / light->radius;
    view.projection[5] = (is_flipped ? -1 : 1) / light->radius;
    view.projection[10] = -DEPTH_SCALE / light->radius;
    view.projection[14] = 0.5;
    view.projection[15] = 1;

    frame plain = *now;
    plain.view = &view;
    plain.options = (bz_draw_options){
        .error = 0.3, .no_cull = true, .method = now->options.method, .tessellation_view = &view};
    plain.pass = (bz_pass){.clip_planes = now->pass.clip_planes,
                           .clip_plane_count = now->pass.clip_plane_count,
                           .depth_only = true,
                           .no_curves = true};
    plain.depth.reversed = plain.greater_wins = false;
    plain.shows_hidden = true;
    plain.culls_back = false;
    on->gl.DepthMask(GL_TRUE);
    on->gl.ClearBufferfv(GL_DEPTH, 0, (const float[]){1});
    if ((plans && !layer_plan(of, &plain, on->vertex_limit, error)) ||
        !layer_draw_patches(of, &plain, error)) {
        return false;
    }
    on->gl.ReadPixels(0, 0, MAP_SIZE, MAP_SIZE, GL_DEPTH_COMPONENT, GL_FLOAT, from->heights);
    for (int i = 0; i < MAP_SIZE * MAP_SIZE; i++) {
        const float depth = from->heights[i];
        const float z = now->depth.zero_to_one ? depth : 2 * depth - 1;
        from->heights[i] = depth < 1 ? (0.5F - z) / (float)DEPTH_SCALE : -INFINITY;
    }
    return true;
}

static inline bool sees_sky(const sky_view *from, bz_vec3 point) {
    const double x = (v3_dot(from->rows[0], point) + 1) * (0.5 * MAP_SIZE);
    const double y = (v3_dot(from->rows[1], point) + 1) * (0.5 * MAP_SIZE);
    return x < 0 || y < 0 || x >= MAP_SIZE || y >= MAP_SIZE ||
           v3_dot(from->rows[2], point) > from->heights[(int)y * MAP_SIZE + (int)x];
}

static void add_to_space(sky_light *light, const sky_view *from) {
    const bz_vec3 way = from->rows[2];
    const int *cells = light->cells;
    float(*sum)[4] = light->space;
    for (int k = 0; k < cells[2]; k++) {
        const double z = (k + 0.5 - 0.5 * cells[2]) * light->cell;
        // What comes from below is reflected by the ground, which is darker near the model.
        const double bounce = way.z > 0 ? 1 : clamped(0.45 + (light->floor - z) / way.z, 0.45, 1);
        const double share = bounce / DIRECTIONS;
        const float term[] = {(float)(2 * share * way.x), (float)(2 * share * way.y),
                              (float)(2 * share * way.z), (float)share};
        for (int j = 0; j < cells[1]; j++) {
            const double y = (j + 0.5 - 0.5 * cells[1]) * light->cell;
            for (int i = 0; i < cells[0]; i++, sum++) {
                const double x = (i + 0.5 - 0.5 * cells[0]) * light->cell;
                const float open = sees_sky(from, (bz_vec3){x, y, z});
                for (int c = 0; c < 4; c++) {
                    (*sum)[c] += open * term[c];
                }
            }
        }
    }
}

// From −1 to 1.
static double across_ground(int cell) {
    return (2.0 * cell + 1) / GROUND_CELLS - 1;
}

// The light is brightest overhead. The mean of z³ over the upper half of a sphere is ¼.
static void add_to_ground(sky_light *light, const sky_view *from) {
    const double share = pow(from->rows[2].z, 3) * 8 / DIRECTIONS;
    for (int i = 0; share > 0 && i < GROUND_CELLS * GROUND_CELLS; i++) {
        const bz_vec3 point = {across_ground(i % GROUND_CELLS) * light->ground_reach[0],
                               across_ground(i / GROUND_CELLS) * light->ground_reach[1],
                               light->floor};
        light->shadow[i] += sees_sky(from, point) ? 0 : (float)share;
    }
}

static void blur_line(float *values, size_t stride) {
    float sums[GROUND_CELLS] = {0};
    for (int i = BLUR_REACH; i < GROUND_CELLS - BLUR_REACH; i++) {
        for (int k = i - BLUR_REACH; k <= i + BLUR_REACH; k++) {
            sums[k] += values[(size_t)i * stride] / (2 * BLUR_REACH + 1);
        }
    }
    for (size_t i = 0; i < GROUND_CELLS; i++) {
        values[i * stride] = sums[i];
    }
}

// Along the axis whose cells are `stride` apart. A cell that sees nothing is inside the model, and
// is left out. The cells at the ends of a row are mixed with another row's, but no surface is
// there.
static void blur_space(float (*space)[4], int count, int stride) {
    for (int step = stride; step >= -stride; step -= 2 * stride) {
        for (int k = 0; k < count - stride; k++) {
            float *cell = space[step > 0 ? k : count - 1 - k];
            const float *next = space[(step > 0 ? k : count - 1 - k) + step];
            const bool mixes = cell[3] > 0 && next[3] > 0 && fabsf(cell[3] - next[3]) < BLUR_LIMIT;
            for (int c = 0; mixes && c < 4; c++) {
                cell[c] = 0.5F * (cell[c] + next[c]);
            }
        }
    }
}

// Blurs away the single directions' shadows, and fades the rest to nothing at the ground's edge.
static void finish(sky_light *light) {
    for (size_t i = 0; i < 2 * (size_t)GROUND_CELLS; i++) {
        blur_line(light->shadow + i / 2 * GROUND_CELLS, 1);
    }
    for (size_t i = 0; i < 2 * (size_t)GROUND_CELLS; i++) {
        blur_line(light->shadow + i / 2, GROUND_CELLS);
    }
    for (int i = 0; i < GROUND_CELLS * GROUND_CELLS; i++) {
        const double away =
            pow(across_ground(i % GROUND_CELLS), 4) + pow(across_ground(i / GROUND_CELLS), 4);
        light->shadow[i] *= (float)pow(greater(1 - away, 0), 2);
    }
    const int strides[] = {1, light->cells[0], light->cells[0] * light->cells[1]};
    const int count = strides[2] * light->cells[2];
    for (int i = 0; i < 6; i++) {
        blur_space(light->space, count, strides[i % 3]);
    }
    for (int i = 0; i < count; i++) {
        for (int c = 0; c < 3; c++) {
            light->space[i][c] += 0.5F;
        }
    }
}

bool sky_light_measure(sky_light *out, layer *of, const frame *now, bz_error *error) {
    const GladGLContext *gl = &now->device->gl;
    const bool has_room = lay_out(out, bz_model_bounds(of->scene.model), now->options.up);
    sky_view *from = has_room ? malloc(sizeof *from) : NULL;
    if (!from) {
        return error_out_of_memory(error);
    }
    const offscreen saved = offscreen_begin(now->device);
    const GLint callers_buffer = device_integer(now->device, GL_RENDERBUFFER_BINDING);
    GLuint depths = 0;
    gl->GenRenderbuffers(1, &depths);
    gl->BindRenderbuffer(GL_RENDERBUFFER, depths);
    gl->RenderbufferStorage(GL_RENDERBUFFER, GL_DEPTH_COMPONENT32F, MAP_SIZE, MAP_SIZE);
    gl->FramebufferRenderbuffer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_RENDERBUFFER, depths);
    gl->DrawBuffer(GL_NONE);
    gl->ReadBuffer(GL_NONE);
    gl->Viewport(0, 0, MAP_SIZE, MAP_SIZE);
    gl->DepthRange(0, 1);
    bool ok = true;
    for (int i = 0; ok && i < DIRECTIONS; i++) {
        aim(from, i);
        ok = draw_heights(from, out, of, now, i == 0, error);
        if (ok) {
            add_to_space(out, from);
            add_to_ground(out, from);
        }
    }
    finish(out);
    gl->DepthRange(now->caller->depth_range[0], now->caller->depth_range[1]);
    gl->BindRenderbuffer(GL_RENDERBUFFER, (GLuint)callers_buffer);
    offscreen_end(&saved, now->device);
    gl->DeleteRenderbuffers(1, &depths);
    free(from);
    return ok;
}

void sky_light_free(sky_light *light) {
    free(light->space);
    free(light->shadow);
    light->space = NULL;
    light->shadow = NULL;
}
