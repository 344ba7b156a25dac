// Takes the page faults of memory that is about to be allocated, while the caller does other work.
#ifndef BASE_WARM_MEMORY_H
#define BASE_WARM_MEMORY_H

#include <stddef.h>

// Runs `task` on the calling thread. With glibc, about `size` bytes of what that thread allocates
// afterwards are then in place. It changes the allocator's settings, so it is for programs only.
void warm_memory_during(void (*task)(void *context), void *context, size_t size);

#endif
