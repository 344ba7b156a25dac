// The teapot's frames: against tutorial shaders, GLU, and a static vertex buffer.
#include "gpu/renderer.h"
#include "gpu/vertex_layout.h"
#include "peers/glu_nurbs.h"

#include <stdio.h>
#include <stdlib.h>

enum {
    ROUNDS = 120
};

typedef struct textbook_frame {
    const arena *place;
    GLuint program, array, buffer;
    int patches, level;
    int patches_per_call;
    bool tuned; // with the small draw calls and the flushes that Bezel uses; else only as many as
                // it takes to be right
} textbook_frame;

static textbook_frame textbook_create(const arena *place, const bz_model *model, int level,
                                      bool tuned) {
    textbook_frame frame = {place,
                            arena_program(place, (const char *[]){"textbook.vert", "textbook.tesc",
                                                                  "textbook.tese", NULL}),
                            .patches = (int)bz_model_patch_count(model), .level = level,
                            .tuned = tuned};

    const size_t fitting =
        (tuned || !place->device->software ? place->device->vertex_limit : UINT16_MAX) /
        (size_t)((level + 1) * (level + 1));
    frame.patches_per_call = (int)lesser(greater((double)fitting, 1), frame.patches);
    float *points = race_allocate(16 * (size_t)frame.patches, sizeof(float[3]));
    for (size_t i = 0; i < 16 * (size_t)frame.patches; i++) {
        const bz_vec4 p = bz_model_patch(model, i / 16).points[i % 16];
        points[3 * i] = (float)p.x;
        points[3 * i + 1] = (float)p.y;
        points[3 * i + 2] = (float)p.z;
    }
    vertex_layout_create(place->gl, (const vertex_field[]){{3, GL_FLOAT, 0}, {0}}, sizeof(float[3]),
                         &frame.array, &frame.buffer);
    place->gl->BufferData(GL_ARRAY_BUFFER, (GLsizeiptr)sizeof(float[16][3]) * frame.patches, points,
                          GL_STATIC_DRAW);
    free(points);
    return frame;
}

static void textbook_run(void *context) {
    const textbook_frame *frame = context;
    const GladGLContext *gl = frame->place->gl;
    arena_clear(frame->place);
    arena_use(frame->place, frame->program);
    gl->Uniform1f(gl->GetUniformLocation(frame->program, "level"), (float)frame->level);
    gl->BindVertexArray(frame->array);
    gl->PatchParameteri(GL_PATCH_VERTICES, 16);
    for (int first = 0; first < frame->patches; first += frame->patches_per_call) {
        const int count = (int)lesser(frame->patches_per_call, frame->patches - first);
        gl->DrawArrays(GL_PATCHES, 16 * first, 16 * count);
        if (frame->tuned) {
            device_count_queued(frame->place->device,
                                (size_t)count * 2 * frame->level * frame->level);
        }
    }
    gl->Finish();
}

// A rival must draw the same picture as Bezel's verified one, but for outlines and poles.
static void check_rival(const arena *place, const contestant *bezel, contestant *rival) {
    GLuint query = 0;
    GLuint triangles = 0;
    bezel->run(bezel->context);
    image expected = arena_picture(place);
    place->gl->GenQueries(1, &query);
    place->gl->BeginQuery(GL_PRIMITIVES_GENERATED, query);
    rival->run(rival->context);
    place->gl->EndQuery(GL_PRIMITIVES_GENERATED);
    place->gl->GetQueryObjectuiv(query, GL_QUERY_RESULT, &triangles);
    place->gl->DeleteQueries(1, &query);
    image actual = arena_picture(place);
    const int pixels = actual.width * actual.height;
    int different = 0;
    for (int i = 0; i < pixels; i++) {
        different += abs(actual.pixels[4 * i + 1] - expected.pixels[4 * i + 1]) > 12;
    }
    race_require(different < pixels / 400, "%s differs from Bezel in %d pixels", rival->name,
                 different);
    snprintf(rival->output, sizeof rival->output, "%u triangles, %d pixels differ", triangles,
             different);
    image_free(&expected);
    image_free(&actual);
}

static void race_checked(const arena *place, const char *title, contestant *field, int count,
                         double *ratios) {
    char full_title[160];
    snprintf(full_title, sizeof full_title, "%s, 1280x720, %d sample%s", title,
             place->canvas.samples, place->canvas.samples > 1 ? "s" : "");
    for (int i = 1; i < count; i++) {
        check_rival(place, field, field + i);
    }
    race(full_title, field, count, ROUNDS, ratios);
}

static void race_adaptive(arena *place, const bz_model *teapot) {
    static const struct {
        const char *title;
        bz_vec3 eye, target;
        int level; // the lowest that is accurate
        double goal;
        bool with_glu;
    } views[] = {
        {"The teapot at 0.5 px, against level 22", {5, -7, 5}, {0.2, 0, 1.4}, 22, 1.5, true},
        {"The spout close up at 0.5 px, against level 47",
         {3.6, -1.2, 2.9},
         {2.8, 0, 2.1},
         47,
         2,
         false},
    };
    bezel_frame bezel = bezel_frame_create(place, teapot, 0);
    glu_frame glu;
    glu_frame_create(&glu, place, teapot);
    for (int i = 0; i < 2; i++) {
        textbook_frame plain = textbook_create(place, teapot, views[i].level, false);
        textbook_frame tuned = textbook_create(place, teapot, views[i].level, true);
        arena_aim(place, teapot, views[i].eye, views[i].target);
        contestant field[] = {bezel_frame_enter(&bezel, teapot, "Bezel"),
                              {"textbook shaders", textbook_run, .context = &plain},
                              {"the same, batched as Bezel is", textbook_run, .context = &tuned},
                              {"GLU NURBS, batched as Bezel is", glu_frame_run, .context = &glu}};
        double ratios[4];
        race_checked(place, views[i].title, field, views[i].with_glu ? 4 : 3, ratios);
        race_goal("times as fast as the textbook", ratios[1], views[i].goal, false);
        race_goal("times as fast as it, batched alike", ratios[2], views[i].goal, false);
        if (views[i].with_glu) {
            race_goal("times as fast as GLU", ratios[3], 2, false);
        }
    }
    glu_frame_free(&glu);
    bz_renderer_destroy(bezel.renderer);
}

static void race_uniform(arena *place, const bz_model *teapot) {
    double ratios[2];
    bezel_frame bezel = bezel_frame_create(place, teapot, 64);
    indexed_mesh stored = indexed_mesh_create(place);
    indexed_mesh_fill_uniform(&stored, teapot, 64);
    arena_aim(place, teapot, (bz_vec3){5, -7, 5}, (bz_vec3){0.2, 0, 1.4});
    contestant field[] = {bezel_frame_enter(&bezel, teapot, "Bezel"),
                          {"static indexed vertex buffer", indexed_mesh_run, .context = &stored}};
    race_checked(place, "The teapot at level 64", field, 2, ratios);
    race_goal("multiple of the buffer's time", 1 / ratios[1], 1.25, true);

    bezel_frame half = bezel;
    half.options.level = 32;
    field[1] = bezel_frame_enter(&half, teapot, "Bezel, level 32");
    race_checked(place, "Level 64 against level 32", field, 2, ratios);
    race_goal("multiple of level 32's time", 1 / ratios[1], 4.5, true);
    indexed_mesh_free(&stored);
    bz_renderer_destroy(bezel.renderer);
}

void race_frames(const bz_model *teapot) {
    arena place;
    arena_open(&place, 1);
    printf("%s\n", renderer_name(headless_renderer(place.context)));
    race_adaptive(&place, teapot);
    race_uniform(&place, teapot);
    arena_close(&place);
}
