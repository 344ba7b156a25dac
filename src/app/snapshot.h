// A picture, with what it takes to tell later whether the model is still the same.
#ifndef APP_SNAPSHOT_H
#define APP_SNAPSHOT_H

#include "app/draw_settings.h"
#include "image/depth_map.h"
#include "image/png_write.h"

typedef struct snapshot {
    draw_settings settings;
    image picture;
    png_bytes encoded; // if it was taken to be written
    depth_map depth;
    bz_draw_stats stats;
    bool is_empty; // none of the model is in view, whatever the overlays show
} snapshot;

// Draws the model that the renderer holds. Free the snapshot either way.
bool snapshot_take(bz_renderer *renderer, const draw_settings *settings, bool to_write,
                   snapshot *out, bz_error *error);
void snapshot_free(snapshot *taken);

#endif
