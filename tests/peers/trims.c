// Trimmed sheets: against GLU, and against the fewest triangles that an outline allows.
#include "base/vector.h"
#include "bezier/net.h"
#include "cli/bench/field.h"
#include "gpu/renderer.h"
#include "peers/glu_nurbs.h"

#include <bezel/bezel.h>

#include <stdio.h>
#include <stdlib.h>

// Round holes in rows, over the unit square of a patch whose x and y are its u and v.
typedef struct sheet {
    bz_patch net;
    int columns, rows;
} sheet;

static double hole_radius(const sheet *of) {
    return 0.3 / greater(of->columns, of->rows);
}

static bz_vec3 hole_center(const sheet *of, int column, int row) {
    return (bz_vec3){(column + 0.5) / of->columns, (row + 0.5) / of->rows, 0};
}

static bz_model *build(const sheet *of) {
    const size_t holes = (size_t)of->columns * (size_t)of->rows;
    bz_loop *loops = race_allocate(holes, sizeof *loops);
    bz_trim *trims = race_allocate(4 * holes, sizeof *trims);
    bz_vec4 *points = race_allocate(9 * holes, sizeof *points);
    for (size_t i = 0; i < holes; i++) {
        for (size_t k = 0; k < 9; k++) {
            const double weight = k % 2 ? M_SQRT1_2 : 1;
            const bz_vec3 way = {cos((double)(k % 8) * M_PI_4), sin((double)(k % 8) * M_PI_4), 0};
            points[9 * i + k] =
                v4_weighted(v3_add_scaled(hole_center(of, (int)i / of->rows, (int)i % of->rows),
                                          way, hole_radius(of) / weight),
                            weight);
            trims[4 * i + k % 4].curve = (bz_curve){2, points + 9 * i + 2 * (k % 4)};
        }
        loops[i] = (bz_loop){BZ_LOOP_HOLE, 4, .trims = trims + 4 * i};
    }
    bz_error error;
    bz_model *model = bz_model_create(&error);
    race_require(model && bz_model_add_patch(model, of->net, NULL, &error) &&
                     bz_model_set_face(model, &(bz_face){0, holes, .loops = loops}, &error),
                 "%s", error.message);
    free(loops);
    free(trims);
    free(points);
    return model;
}

static bz_vec3 pixel_of(const bz_view *view, bz_vec3 point) {
    double at[2][4] = {{point.x, point.y, point.z, 1}};
    for (int step = 0; step < 2; step++) {
        const double *m = step ? view->projection : view->model_view;
        for (int i = 0; i < 4; i++) {
            const double *p = at[step];
            at[!step][i] = m[i] * p[0] + m[4 + i] * p[1] + m[8 + i] * p[2] + m[12 + i] * p[3];
        }
    }
    return (bz_vec3){0.5 * view->width * at[0][0] / at[0][3],
                     0.5 * view->height * at[0][1] / at[0][3], 0};
}

// From the middles of the triangles' sides to the surface, or to the rim if they are in a hole.
static double glu_error(const glu_frame *glu, const sheet *of) {
    const bz_view *view = &glu->mesh.place->view;
    const uint32_t *indices = glu->mesh.indices.items;
    double worst = 0;
    for (size_t i = 0; i < glu->mesh.indices.count; i++) {
        const float *a = glu->mesh.vertices.items[indices[i]].position;
        const float *b = glu->mesh.vertices.items[indices[i % 3 == 2 ? i - 2 : i + 1]].position;
        const bz_vec3 middle = {(a[0] + b[0]) / 2, (a[1] + b[1]) / 2, (a[2] + b[2]) / 2};
        const bz_vec3 center =
            hole_center(of, (int)(middle.x * of->columns), (int)(middle.y * of->rows));
        const bz_vec3 out = {middle.x - center.x, middle.y - center.y, 0};
        const bz_vec3 uv =
            v3_add_scaled(center, v3_normalize(out), greater(v3_length(out), hole_radius(of)));
        worst = greater(worst, v3_distance(pixel_of(view, middle),
                                           pixel_of(view, net_position(of->net, uv.x, uv.y))));
    }
    return worst;
}

static void race_curved_sheet(arena *place) {
    static const double heights[16] = {0,   0.3,  0.1, 0.05, 0.25, 0.5,  -0.1, 0.1,
                                       0.1, -0.2, 0.4, 0.2,  0,    0.15, 0.3,  0};
    bz_vec4 points[16];
    for (int i = 0; i < 16; i++) {
        const int row = i / 4;
        points[i] = (bz_vec4){row / 3.0, i % 4 / 3.0, heights[i], 1};
    }
    const sheet curved = {{3, 3, points}, 10, 10};
    bz_model *model = build(&curved);
    arena_aim(place, model, (bz_vec3){0.7, -0.65, 1.25}, (bz_vec3){0.5, 0.42, 0.12});
    bezel_frame bezel = bezel_frame_create(place, model, 0);
    glu_frame glu;
    glu_frame_create(&glu, place, model);
    // GLU's tolerance does not cover trims, so it gets the loosest at which it keeps to 0.5 px.
    for (glu_frame_run(&glu); glu_error(&glu, &curved) > 0.5; glu_frame_run(&glu)) {
        glu.tolerance *= 0.9F;
        race_require(glu.tolerance > 1e-3, "GLU does not reach half a pixel");
    }
    contestant field[] = {bezel_frame_enter(&bezel, model, "Bezel"),
                          {"GLU NURBS, batched as Bezel is", glu_frame_run, .context = &glu}};
    const size_t triangles = glu.mesh.indices.count / 3;
    snprintf(field[1].output, sizeof field[1].output,
             "%zu triangles, %.2f px at a tolerance of %.2f", triangles, glu_error(&glu, &curved),
             glu.tolerance);
    double ratios[2];
    race("A curved sheet with 100 holes at 0.5 px, 1280x720, 1 sample", field, 2, 60, ratios);
    race_goal("times as fast as GLU", ratios[1], 3, false);
    race_goal("multiple of GLU's triangles", (double)bezel.stats.triangles / (double)triangles, 1,
              true);
    glu_frame_free(&glu);
    bz_renderer_destroy(bezel.renderer);
    bz_model_destroy(model);
}

typedef struct loading {
    sheet plate;
    bz_renderer *renderer;
} loading;

static void load_run(void *context) {
    const loading *job = context;
    bz_model *model = build(&job->plate);
    race_require(bz_renderer_set_model(job->renderer, model, NULL), "the plate was refused");
    bz_renderer_set_model(job->renderer, NULL, NULL);
    bz_model_destroy(model);
}

// A polygon with n corners and h holes has n + 2h − 2 triangles. Seen face on, a circle of r pixels
// needs π / acos(1 − 0.5 / r) corners on it.
static void race_flat_plate(arena *place) {
    static const bz_vec4 corners[] = {{0, 0, 0, 1}, {0, 1, 0, 1}, {1, 0, 0, 1}, {1, 1, 0, 1}};
    const sheet plate = {{1, 1, corners}, 40, 25};
    bz_model *model = build(&plate);
    arena_aim(place, model, (bz_vec3){0.5, 0.499, 1.45}, (bz_vec3){0.5, 0.5, 0});
    const double radius =
        v3_distance(pixel_of(&place->view, (bz_vec3){0.5, 0.5, 0}),
                    pixel_of(&place->view, (bz_vec3){0.5 + hole_radius(&plate), 0.5, 0}));
    const double needed = 4 + 1000 * (ceil(M_PI / acos(1 - 0.5 / radius)) + 2) - 2;
    bezel_frame bezel = bezel_frame_create(place, model, 0);
    contestant frame = bezel_frame_enter(&bezel, model, "Bezel");
    double ratios[2];
    race("A flat plate with 1,000 holes at 0.5 px, 1280x720, 1 sample", &frame, 1, 20, ratios);
    race_goal("multiple of the triangles that its outline needs",
              (double)bezel.stats.triangles / needed, 2, true);

    loading jobs[] = {{{plate.net, 10, 10}, bezel.renderer}, {plate, bezel.renderer}};
    contestant field[] = {{"100 holes", load_run, .context = &jobs[0]},
                          {"1,000 holes", load_run, .context = &jobs[1]}};
    race("From loops to a plate that is ready to draw", field, 2, 30, ratios);
    race_goal("multiple of the time for 100", ratios[1], 12, true);
    bz_renderer_destroy(bezel.renderer);
    bz_model_destroy(model);
}

typedef struct turning {
    arena *place;
    const bz_model *model;
    bz_renderer *renderer;
    bool forgets;
} turning;

static void drop_draw(GLenum mode, GLint first, GLsizei count) {
    (void)mode, (void)first, (void)count;
}

static void aim_at_field(const turning *job, int degrees) {
    const bz_box bounds = bz_model_bounds(job->model);
    const bz_vec3 way = {cos(degrees * M_PI / 180), sin(degrees * M_PI / 180), 1.2};
    arena_aim(job->place, job->model, v3_add_scaled(box_center(bounds), way, box_diagonal(bounds)),
              box_center(bounds));
}

static void turn_run(void *context) {
    const turning *job = context;
    renderer_forget_plan(job->renderer);
    for (int degrees = 0; degrees < 360; degrees += 2) {
        if (job->forgets) {
            renderer_forget_plan(job->renderer);
        }
        aim_at_field(job, degrees);
        race_require(bz_renderer_draw(job->renderer, &job->place->view, NULL, NULL, NULL),
                     "a frame failed");
    }
}

// What the host would spend if a GPU drew the frames.
static void race_turning_field(arena *place) {
    static const bz_vec4 saddle[] = {{0, 0, 0.2, 1}, {0, 1, 0, 1}, {1, 0, 0, 1}, {1, 1, 0.2, 1}};
    bz_model *one = build(&(sheet){{1, 1, saddle}, 1, 1});
    bz_model *field = field_create(one, 2500, AXIS_Z, NULL);
    race_require(field, "out of memory");
    bezel_frame bezel = bezel_frame_create(place, field, 0);
    turning jobs[] = {{place, field, bezel.renderer, false}, {place, field, bezel.renderer, true}};
    aim_at_field(jobs, 0);
    contestant entries[] = {bezel_frame_enter(&bezel, field, "keeping plans"),
                            {"planning each frame", turn_run, .context = jobs + 1}};
    entries[0].run = turn_run;
    entries[0].context = jobs;
    device *on = renderer_device(bezel.renderer);
    on->gl.DrawArrays = drop_draw;
    on->flush_primitives = SIZE_MAX;
    double ratios[2];
    race("A turn of 180 frames about 2,500 sheets with a hole, with the draws dropped", entries, 2,
         3, ratios);
    race_goal("times less", ratios[1], 30, false);
    bz_renderer_destroy(bezel.renderer);
    bz_model_destroy(field);
    bz_model_destroy(one);
}

void race_trims(const bz_model *teapot) {
    (void)teapot;
    arena place;
    arena_open(&place, 1);
    race_curved_sheet(&place);
    race_flat_plate(&place);
    race_turning_field(&place);
    arena_close(&place);
}
