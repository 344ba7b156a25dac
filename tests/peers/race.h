// Times contestants in turn, round after round, so that all meet the same conditions.
#ifndef PEERS_RACE_H
#define PEERS_RACE_H

#include "base/error.h"

#include <bezel/model.h>

#include <glob.h>

typedef struct contestant {
    const char *name;
    void (*run)(void *context);
    void *context;
    char output[96]; // what checking its result found
    double median_ms;
} contestant;

// Prints each one's time, and returns the median over the rounds of each one's time as a multiple
// of the first's, in `ratios`.
void race(const char *title, contestant *field, int count, int rounds, double *ratios);

// Prints a ratio beside its target.
void race_goal(const char *what, double ratio, double target, bool at_most);

// Ends the program: a contestant whose output is wrong has no time worth reporting.
_Noreturn void race_abandon(const char *format, ...) PRINTF_LIKE(1);

#define race_require(condition, ...) ((condition) ? (void)0 : race_abandon(__VA_ARGS__))

// Zeroed memory, or the end of the program.
void *race_allocate(size_t count, size_t size);

// Those in the folder BEZEL_CAD, or one below it. The caller frees the list.
glob_t race_cad_files(void);

// The events.
void race_frames(const bz_model *teapot);
void race_trims(const bz_model *teapot);
void race_scale(const bz_model *teapot);
void race_host(const bz_model *teapot);
void race_start(const bz_model *teapot);
void race_hidden(const bz_model *teapot);
void race_grid(const bz_model *teapot);
void race_query(const bz_model *teapot);
void race_mesh(const bz_model *teapot);
void race_png(const bz_model *teapot);
void race_suite(const bz_model *teapot);
void race_cad(const bz_model *teapot);
void race_growth(const bz_model *teapot);
void race_studio(const bz_model *teapot);

#endif
