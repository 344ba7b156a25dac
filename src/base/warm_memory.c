#include "base/warm_memory.h"

#include "base/parallel.h"
#include "base/system.h"

#include <stdlib.h>

enum {
    BLOCK_SIZE = 8 << 20, // small enough to come from the heap, and to go back there
    MOST_BLOCKS = 8,
    SMALLEST_PAGE = 4096
};

typedef struct warming {
    void (*task)(void *context);
    void *context;
    volatile char *blocks[MOST_BLOCKS];
} warming;

static void run_task(void *context) {
    const warming *job = context;
    job->task(job->context);
}

static void touch_blocks(void *context) {
    const warming *job = context;
    for (int i = 0; i < MOST_BLOCKS; i++) {
        for (size_t at = 0; job->blocks[i] && at < BLOCK_SIZE; at += SMALLEST_PAGE) {
            job->blocks[i][at] = 0;
        }
    }
}

void warm_memory_during(void (*task)(void *context), void *context, size_t size) {
    if (size == 0 || !system_keep_freed_memory()) {
        task(context);
        return;
    }
    warming job = {task, context, {0}};
    for (size_t i = 0; i < MOST_BLOCKS && i * BLOCK_SIZE < size; i++) {
        job.blocks[i] = malloc(BLOCK_SIZE);
        system_prefer_large_pages((void *)job.blocks[i], BLOCK_SIZE);
    }
    parallel_beside(run_task, touch_blocks, &job);
    for (int i = 0; i < MOST_BLOCKS; i++) {
        free((void *)job.blocks[i]);
    }
}
