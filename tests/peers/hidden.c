// What leaving out hidden triangles and back faces saves, in the camera and samples of `render`.
#include "app/draw_settings.h"
#include "app/model_source.h"
#include "gpu/renderer.h"
#include "peers/arena.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

extern const command render_command;

static void run_without_hiding(void *context) {
    device *on = renderer_device(((bezel_frame *)context)->renderer);
    const bool skips = on->skips_hidden;
    on->skips_hidden = false;
    bezel_frame_run(context);
    on->skips_hidden = skips;
}

static size_t count_changed_pixels(bezel_frame *frame) {
    run_without_hiding(frame);
    image whole = arena_picture(frame->place);
    bezel_frame_run(frame);
    image usual = arena_picture(frame->place);
    size_t count = 0;
    for (size_t i = 0; i < (size_t)whole.width * (size_t)whole.height; i++) {
        count += memcmp(whole.pixels + 4 * i, usual.pixels + 4 * i, 4) != 0;
    }
    image_free(&whole);
    image_free(&usual);
    return count;
}

static void race_model(arena *place, char *name) {
    arguments args;
    draw_settings settings;
    bz_error error;
    race_require(arguments_parse(&render_command, NULL, 1, &name, &args, &error), "%s",
                 error.message);
    bz_model *model = model_source_load(name, &args, &error);
    race_require(model && draw_settings_read(&args, model, &settings, &error), "%s", error.message);
    bezel_frame frame = bezel_frame_create(place, model, 0);
    for (int zoom = 1; zoom <= 3; zoom += 2) {
        settings.camera.zoom = zoom;
        place->view = draw_settings_view(&settings);
        contestant field[] = {{"every triangle", run_without_hiding, .context = &frame},
                              {"as usual", bezel_frame_run, .context = &frame}};
        const size_t changed = count_changed_pixels(&frame);
        snprintf(field[1].output, sizeof field[1].output,
                 "%zu triangles (%zu hidden), %zu pixels change", frame.stats.triangles,
                 frame.stats.hidden_triangles, changed);
        char title[2048];
        snprintf(title, sizeof title, "%s at zoom %d, 1280x720, 4 samples", name, zoom);
        double ratios[2];
        race(title, field, 2, 15, ratios);
        race_goal("multiple of the time for every triangle", ratios[1], 0.75, true);
    }
    bz_renderer_destroy(frame.renderer);
    bz_model_destroy(model);
}

void race_hidden(const bz_model *teapot) {
    (void)teapot;
    arena place;
    arena_open(&place, 4);
    race_model(&place, "teapot");
    glob_t found = race_cad_files();
    for (size_t i = 0; i < found.gl_pathc; i++) {
        struct stat file;
        if (stat(found.gl_pathv[i], &file) == 0 && file.st_size > 300000) {
            race_model(&place, found.gl_pathv[i]);
        }
    }
    globfree(&found);
    arena_close(&place);
}
