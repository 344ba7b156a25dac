#include "cli/drawing.h"

#include "app/hiding.h"
#include "base/warm_memory.h"

typedef struct opening {
    headless **context;
    bz_error *error;
} opening;

static void open_context(void *context) {
    const opening *job = context;
    *job->context = headless_create(job->error);
}

bool drawing_open(drawing *out, bz_model *model, const arguments *args, bz_error *error) {
    *out = (drawing){.model = model};
    // Bad input is reported first, since a context is slow to make and may not be there at all.
    if (!model || !draw_settings_read(args, model, &out->settings, error)) {
        return false;
    }
    // A software device's framebuffer takes half as long to fault in as its driver does to load.
    const draw_settings *asked = &out->settings;
    const bool makes_picture = arguments_has(args, "output") || arguments_has(args, "reference");
    warm_memory_during(open_context, &(opening){&out->context, error},
                       makes_picture * (size_t)asked->width * (size_t)asked->height *
                           (8 * (size_t)asked->samples + 16));
    out->renderer = out->context ? headless_renderer(out->context) : NULL;
    return out->renderer && bz_renderer_set_model(out->renderer, model, error) &&
           hiding_apply(args, model, out->renderer, error);
}

void drawing_close(drawing *opened) {
    headless_destroy(opened->context);
    bz_model_destroy(opened->model);
    *opened = (drawing){0};
}
