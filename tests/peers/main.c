// Measures Bezel beside the programs that people would use instead. `bezel-peers [EVENT...]`
#include "app/model_source.h"
#include "peers/race.h"

#include <stdio.h>
#include <string.h>

static const struct {
    const char *name;
    void (*run)(const bz_model *teapot);
} events[] = {
    {"frames", race_frames}, {"trims", race_trims},   {"scale", race_scale}, {"grid", race_grid},
    {"mesh", race_mesh},     {"png", race_png},       {"suite", race_suite}, {"cad", race_cad},
    {"growth", race_growth}, {"studio", race_studio}, {"query", race_query}, {"host", race_host},
    {"start", race_start},   {"hidden", race_hidden},
};

enum {
    EVENTS = sizeof events / sizeof *events
};

int main(int argc, char **argv) {
    unsigned chosen = argc > 1 ? 0 : ~0U;
    for (int i = 1; i < argc; i++) {
        int event = 0;
        while (event < EVENTS && strcmp(events[event].name, argv[i]) != 0) {
            event++;
        }
        race_require(event < EVENTS, "no event '%s'; docs/performance.md lists them", argv[i]);
        chosen |= 1U << event;
    }
    bz_error error;
    bz_model *teapot = model_source_load("teapot", &(arguments){0}, &error);
    race_require(teapot, "%s", error.message);
    for (int event = 0; event < EVENTS; event++) {
        if (chosen >> event & 1) {
            events[event].run(teapot);
        }
    }
    bz_model_destroy(teapot);
    return 0;
}
