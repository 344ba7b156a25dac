// Beside the release: what a frame would cost the host if a GPU drew it (see host/host_cost.c), and
// a whole render's memory and start.
#include "cli/bench/field.h"
#include "peers/command.h"

#include <bezel/io.h>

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
    {"ms by the clock to set and draw", .target = 4},
    {"ms by the clock to update 32,768", .target = 5},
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

static void race_memory(const bz_model *teapot) {
    bz_error error;
    bz_model *field = field_create(teapot, 31250, AXIS_Z, &error);
    race_require(field && bz_model_save(field, scratch_path("field.bpt"), NULL, &error), "%s",
                 error.message);
    bz_model_destroy(field);
    command lines[] = {{.line = "bezel render field.bpt -o picture.png"},
                       {.line = "'" RELEASED_PROGRAM "' render field.bpt -o picture.png"}};
    printf("\nbezel render, of 1,000,000 patches\n  today: %s\n",
           command_enter_picture(lines, "today").output);
    printf("  the release: %s\n", command_enter_picture(lines + 1, "the release").output);
    race_goal("multiple of the release's memory", lines[0].peak_mb / lines[1].peak_mb, 0.5, true);
    remove(scratch_path("field.bpt"));
}

void race_start(const bz_model *teapot) {
    (void)teapot;
    command lines[] = {{.line = "context-only"},
                       {.line = "bezel render teapot -o picture.png"},
                       {.line = "'" RELEASED_PROGRAM "' render teapot -o picture.png"}};
    contestant field[] = {{"a context alone", command_run, .context = lines},
                          command_enter_picture(lines + 1, "bezel render"),
                          command_enter_picture(lines + 2, "the release")};
    double ratios[3];
    race("From the command to a picture of the teapot, 1280x720, 4 samples", field, 3, 25, ratios);
    race_goal("multiple of the time for a context", ratios[1], 2, true);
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
    race_memory(teapot);
}
