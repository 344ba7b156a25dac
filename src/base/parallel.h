// Runs independent pieces of work on several threads.
#ifndef BASE_PARALLEL_H
#define BASE_PARALLEL_H

#include <stddef.h>

typedef void parallel_task(void *context, size_t begin, size_t end);

// Calls `task` once for each range [k·grain, (k+1)·grain) that cuts up [0, count), and returns when
// all are done. The ranges do not depend on the thread count, so results need not either.
// `threads` 0 means one for each processor, within bz_thread_limit. If no thread can be started,
// the caller does it all.
void parallel_for(size_t count, size_t grain, int threads, parallel_task *task, void *context);

// Runs `own` on the calling thread and, at the same time if a thread may be started, `other`.
void parallel_beside(void (*own)(void *context), void (*other)(void *context), void *context);

#endif
