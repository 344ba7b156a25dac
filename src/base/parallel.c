#include "base/parallel.h"

#include "base/system.h"

#include <bezel/base.h>

#include <pthread.h>
#include <stdatomic.h>

enum {
    MAX_THREADS = 64
};

typedef struct job {
    atomic_size_t next;
    size_t count, grain;
    parallel_task *task;
    void *context;
    int inner_limit; // under a limit, a task starts no threads of its own
} job;

static void *work(void *argument) {
    job *shared = argument;
    bz_set_thread_limit(shared->inner_limit);
    for (;;) {
        const size_t begin = atomic_fetch_add(&shared->next, shared->grain);
        if (begin >= shared->count) {
            return NULL;
        }
        const size_t left = shared->count - begin;
        shared->task(shared->context, begin, begin + (left < shared->grain ? left : shared->grain));
    }
}

void parallel_for(size_t count, size_t grain, int threads, parallel_task *task, void *context) {
    const int limit = bz_thread_limit();
    job shared = {.count = count, .grain = grain ? grain : 1, .task = task, .context = context};
    const long ranges = (long)((count + shared.grain - 1) / shared.grain);
    long wanted = ranges < 2 ? 1 : threads > 0 ? threads : system_processor_count();
    wanted = wanted < ranges ? wanted : ranges;
    wanted = limit > 0 && limit < wanted ? limit : wanted;
    shared.inner_limit = limit > 0 && wanted > 1 ? 1 : limit;

    pthread_t helpers[MAX_THREADS];
    int started = 0;
    while (started + 1 < wanted && started < MAX_THREADS &&
           pthread_create(&helpers[started], NULL, work, &shared) == 0) {
        started++;
    }
    work(&shared);
    bz_set_thread_limit(limit);
    for (int i = 0; i < started; i++) {
        pthread_join(helpers[i], NULL);
    }
}

typedef struct side_job {
    void (*task)(void *context);
    void *context;
    int limit;
} side_job;

static void *work_beside(void *argument) {
    const side_job *other = argument;
    bz_set_thread_limit(other->limit);
    other->task(other->context);
    return NULL;
}

void parallel_beside(void (*own)(void *context), void (*other)(void *context), void *context) {
    const int limit = bz_thread_limit();
    side_job beside = {other, context, limit / 2};
    pthread_t helper;
    if (limit == 1 || pthread_create(&helper, NULL, work_beside, &beside) != 0) {
        own(context);
        other(context);
        return;
    }
    bz_set_thread_limit(limit - beside.limit);
    own(context);
    bz_set_thread_limit(limit);
    pthread_join(helper, NULL);
}
