// The calls that differ between systems. system_posix.c and system_windows.c each define them all.
#ifndef BASE_SYSTEM_H
#define BASE_SYSTEM_H

#include "base/file_stamp.h"

#include <stddef.h>
#include <stdio.h>

typedef enum file_kind {
    KIND_MISSING,
    KIND_UNKNOWN, // it could not be looked at, as in a folder that may not be searched
    KIND_ORDINARY,
    KIND_FOLDER,
    KIND_DEVICE, // of characters, as a terminal is
    KIND_OTHER,  // such as a pipe
} file_kind;

typedef struct file_status {
    file_kind kind;
    file_stamp stamp;
} file_status;

// Links are followed.
file_status system_path_status(const char *path);
file_status system_stream_status(FILE *stream);

static inline bool file_status_exists(file_status status) {
    return status.kind > KIND_UNKNOWN;
}

static inline bool file_status_is_same(file_status a, file_status b) {
    return file_status_exists(a) && a.kind == b.kind && a.stamp.device == b.stamp.device &&
           a.stamp.inode == b.stamp.inode;
}

// Whether anything has this name, even a broken link.
bool system_path_is_taken(const char *path);

const char *system_temporary_folder(void);

// These set errno when they fail.

// The absolute path, with every link followed, in PATH_MAX bytes.
bool system_real_path(const char *path, char *out);
bool system_make_folder(const char *path);
bool system_delete_file(const char *path);
// A descriptor for writing a new file, or −1.
int system_create(const char *path);
// Renames `from`, in one step, even if there is a file at `to`.
bool system_replace(const char *from, const char *to);

void system_copy_permissions(const char *from, int descriptor);

// For reading, without waiting for a named pipe's writer or following a last link; or NULL.
FILE *system_open_without_waiting(const char *path);

// Calls `task` with `folder` as the working folder. False, with errno, means that it could not go
// there, or could not come back.
bool system_run_in_folder(const char *folder, void (*task)(void *context), void *context);

bool system_is_terminal(FILE *stream);

// Stops a standard stream from changing the ends of lines, and returns it.
FILE *system_as_binary(FILE *stream);

typedef struct memory_stream {
    FILE *file;
    char *text;
    size_t size; // once it is closed
} memory_stream;

// Closing gives what was written, with a zero after it, for the caller to free. From either, NULL
// means out of memory. The struct must not move in between.
FILE *memory_stream_open(memory_stream *stream);
char *memory_stream_close(memory_stream *stream);

// As a shell matches names; on Windows, with * and ? alone.
bool system_name_matches(const char *pattern, const char *name);

// Like strerror, but safe on any thread.
void system_error_text(int cause, char *out, size_t size);

int system_processor_count(void);

// Asks for large pages behind a block that is about to be filled, where the system has them.
void system_prefer_large_pages(void *block, size_t size);

// Asks the allocator not to hand large blocks back to the kernel as soon as they are freed. False
// if it cannot be asked.
bool system_keep_freed_memory(void);

#endif
