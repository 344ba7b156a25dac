// What a frame would cost the host if a GPU drew it, beside the release. See host/host_cost.c.
#include "peers/race.h"

#include <stdio.h>
#include <stdlib.h>

// In the order that host-cost prints them.
static const struct {
    const char *name;
    double target; // for the release's figure over today's, or if `at_most`, the reverse
    bool at_most;
} figures[] = {
    {"ms a frame, orbiting", .target = 30},
    {"bytes uploaded a frame", .target = 30},
    {"ms a frame, at rest", .target = 100},
    {"triangles", .target = 1.3, .at_most = true},
    {"ms of the clock to set the model", .target = 4},
    {"ms to set the model and draw once", .target = 4},
    {"MB at the peak", .target = 2},
    {"ms to update 32,768 patches", .target = 5},
};

enum {
    FIGURES = sizeof figures / sizeof *figures
};

static void measure(const char *program, int copies, double out[FIGURES]) {
    char line[2048];
    snprintf(line, sizeof line, "'%s/%s' '%s' %d", BUILD_FOLDER, program, TEAPOT_FILE, copies);
    FILE *output = popen(line, "r");
    race_require(output && fgets(line, sizeof line, output) && pclose(output) == 0,
                 "%s failed; `./run.sh peers host` builds it, from a clone with its history",
                 program);
    char *next = line;
    for (int i = 0; i < FIGURES; i++) {
        out[i] = strtod(next, &next);
    }
}

void race_host(const bz_model *teapot) {
    for (int copies = 6250; copies <= 31250; copies *= 5) {
        double today[FIGURES];
        double release[FIGURES];
        measure("host-cost", copies, today);
        measure("host-cost-release", copies, release);
        printf("\nProcessor time with the draws dropped, for %zu patches in view\n",
               (size_t)copies * bz_model_patch_count(teapot));
        for (int i = 0; i < FIGURES; i++) {
            printf("  %-34s %12.2f, and the release %.2f\n", figures[i].name, today[i], release[i]);
            race_goal(figures[i].at_most ? "multiple of the release's" : "times less",
                      figures[i].at_most ? today[i] / release[i] : release[i] / today[i],
                      figures[i].target, figures[i].at_most);
        }
    }
}
