#include "app/snapshot.h"

#include "app/picture.h"
#include "base/parallel.h"
#include "base/vector.h"
#include "gpu/host/screenshot.h"

#include <stdlib.h>

// A thin part can fall between the depth's samples, and curves have none, so this is full size.
static bool find_if_empty(bz_renderer *renderer, const bz_view *view, snapshot *out,
                          bz_error *error) {
    bz_draw_options bare = out->settings.options;
    bare.show = 0;
    bare.shade = BZ_SHADE_LIT;
    const screenshot_request request = {view, &bare, .samples = out->settings.samples};
    image cover;
    if (!screenshot_take(renderer, &request, &cover, NULL, error)) {
        return false;
    }
    const size_t count = (size_t)cover.width * (size_t)cover.height;
    out->is_empty = true;
    for (size_t i = 0; out->is_empty && i < count; i++) {
        out->is_empty = cover.pixels[4 * i + 3] == 0;
    }
    image_free(&cover);
    return true;
}

typedef struct finishing {
    bz_renderer *renderer;
    snapshot *taken;
    bz_error *error;
    bool ok;
} finishing;

static void draw_depth(void *context) {
    finishing *job = context;
    snapshot *out = job->taken;
    const bz_view view = draw_settings_view(&out->settings);
    const double distance = v3_distance(out->settings.camera.eye, out->settings.camera.target);
    job->ok =
        screenshot_depth(job->renderer, &view, &out->settings.options, distance, &out->depth,
                         job->error) &&
        (!depth_map_is_empty(&out->depth) || find_if_empty(job->renderer, &view, out, job->error));
}

// If this fails, writing tries again, and says why.
static void encode(void *context) {
    const finishing *job = context;
    png_encode(&job->taken->picture, &job->taken->encoded, NULL);
}

bool snapshot_take(bz_renderer *renderer, const draw_settings *settings, bool to_write,
                   snapshot *out, bz_error *error) {
    *out = (snapshot){.settings = *settings};
    if (!picture_draw(renderer, settings, &out->picture, &out->stats, error)) {
        return false;
    }
    finishing job = {renderer, out, error, false};
    if (to_write) {
        parallel_beside(draw_depth, encode, &job);
    } else {
        draw_depth(&job);
    }
    return job.ok;
}

void snapshot_free(snapshot *taken) {
    image_free(&taken->picture);
    free(taken->encoded.bytes);
    taken->encoded = (png_bytes){0};
    depth_map_free(&taken->depth);
}
