// Encoding a frame as PNG, against the system's unmodified stb_image_write.
#include "image/png_write.h"
#include "peers/arena.h"

#include <stb_image.h>
#include <stb_image_write.h>

#include <stdlib.h>
#include <string.h>

typedef struct encoding {
    const image *picture;
    uint8_t *rgb; // stock stb is quicker and smaller without the alpha, so it is given none
    png_bytes file;
} encoding;

static void run_bezel(void *context) {
    encoding *work = context;
    free(work->file.bytes);
    race_require(png_encode(work->picture, &work->file, NULL), "out of memory");
}

static void keep_bytes(void *file, void *bytes, int size) {
    *(png_bytes *)file =
        (png_bytes){memcpy(race_allocate((size_t)size, 1), bytes, (size_t)size), (size_t)size};
}

static void run_stock(void *context) {
    encoding *work = context;
    free(work->file.bytes);
    race_require(stbi_write_png_to_func(keep_bytes, &work->file, work->picture->width,
                                        work->picture->height, 3, work->rgb, 0),
                 "out of memory");
}

static void check(contestant *entry) {
    entry->run(entry->context);
    const encoding *work = entry->context;
    int size[3];
    uint8_t *pixels =
        stbi_load_from_memory(work->file.bytes, (int)work->file.size, size, size + 1, size + 2, 4);
    race_require(pixels && size[0] == work->picture->width && size[1] == work->picture->height &&
                     memcmp(pixels, work->picture->pixels, 4 * (size_t)size[0] * (size_t)size[1]) ==
                         0,
                 "%s does not read back", entry->name);
    snprintf(entry->output, sizeof entry->output, "%zu bytes, which read back exactly",
             work->file.size);
    stbi_image_free(pixels);
}

void race_png(const bz_model *teapot) {
    arena place;
    arena_open(&place, 4);
    arena_aim(&place, teapot, (bz_vec3){5, -7, 5}, (bz_vec3){0.2, 0, 1.4});
    bezel_frame frame = bezel_frame_create(&place, teapot, 0);
    bezel_frame_run(&frame);
    image picture = arena_picture(&place);
    image_flip(&picture);
    bz_renderer_destroy(frame.renderer);
    arena_close(&place);

    const size_t pixels = (size_t)picture.width * (size_t)picture.height;
    encoding work[] = {{.picture = &picture}, {&picture, .rgb = race_allocate(pixels, 3)}};
    for (size_t i = 0; i < pixels; i++) {
        memcpy(work[1].rgb + 3 * i, picture.pixels + 4 * i, 3);
    }
    contestant field[] = {{"Bezel", run_bezel, .context = work},
                          {"stock stb_image_write", run_stock, .context = work + 1}};
    check(field);
    check(field + 1);
    double ratios[2];
    race("A 1280x720 frame as PNG, in memory", field, 2, 21, ratios);
    race_goal("times as fast as stock stb", ratios[1], 3, false);
    race_goal("multiple of its size", (double)work[0].file.size / (double)work[1].file.size, 1,
              true);
    free(work[0].file.bytes);
    free(work[1].file.bytes);
    free(work[1].rgb);
    image_free(&picture);
}
