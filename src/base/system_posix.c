#define _DEFAULT_SOURCE // NOLINT(bugprone-reserved-identifier): for madvise

#include "base/system.h"

#ifndef _WIN32

#include <errno.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#ifdef __APPLE__
#define st_mtim st_mtimespec
#endif

static file_status status_from(int result, const struct stat *found) {
    if (result != 0) {
        return (file_status){.kind = errno == ENOENT ? KIND_MISSING : KIND_UNKNOWN};
    }
    return (file_status){S_ISREG(found->st_mode)   ? KIND_ORDINARY
                         : S_ISDIR(found->st_mode) ? KIND_FOLDER
                         : S_ISCHR(found->st_mode) ? KIND_DEVICE
                                                   : KIND_OTHER,
                         {(int64_t)found->st_dev, (int64_t)found->st_ino, found->st_size,
                          found->st_mtim.tv_sec, found->st_mtim.tv_nsec}};
}

file_status system_path_status(const char *path) {
    struct stat found;
    return status_from(stat(path, &found), &found);
}

file_status system_stream_status(FILE *stream) {
    struct stat found;
    return status_from(fstat(fileno(stream), &found), &found);
}

bool system_path_is_taken(const char *path) {
    struct stat found;
    return lstat(path, &found) == 0;
}

const char *system_temporary_folder(void) {
    const char *folder = getenv("TMPDIR");
    return folder && *folder ? folder : "/tmp";
}

bool system_real_path(const char *path, char *out) {
    return realpath(path, out) != NULL;
}

bool system_make_folder(const char *path) {
    return mkdir(path, 0777) == 0;
}

bool system_delete_file(const char *path) {
    return unlink(path) == 0;
}

int system_create(const char *path) {
    return open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
}

bool system_replace(const char *from, const char *to) {
    return rename(from, to) == 0;
}

void system_copy_permissions(const char *from, int descriptor) {
    struct stat found;
    if (stat(from, &found) == 0) {
        fchmod(descriptor, found.st_mode & 0777);
    }
}

FILE *system_open_without_waiting(const char *path) {
    const int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_NOFOLLOW | O_CLOEXEC);
    FILE *stream = descriptor >= 0 ? fdopen(descriptor, "rb") : NULL;
    if (descriptor >= 0 && !stream) {
        close(descriptor);
    }
    return stream;
}

bool system_run_in_folder(const char *folder, void (*task)(void *context), void *context) {
    const int here = open(".", O_RDONLY | O_CLOEXEC);
    if (here < 0) {
        return false;
    }
    bool ok = chdir(folder) == 0;
    if (ok) {
        task(context);
        ok = fchdir(here) == 0;
    }
    const int cause = errno;
    close(here);
    errno = cause;
    return ok;
}

bool system_is_terminal(FILE *stream) {
    return isatty(fileno(stream));
}

FILE *system_as_binary(FILE *stream) {
    return stream;
}

FILE *memory_stream_open(memory_stream *stream) {
    *stream = (memory_stream){0};
    stream->file = open_memstream(&stream->text, &stream->size);
    return stream->file;
}

char *memory_stream_close(memory_stream *stream) {
    const bool failed = ferror(stream->file);
    if (fclose(stream->file) != 0 || failed) {
        free(stream->text);
        return NULL;
    }
    return stream->text;
}

bool system_name_matches(const char *pattern, const char *name) {
    return fnmatch(pattern, name, 0) == 0;
}

void system_error_text(int cause, char *out, size_t size) {
    snprintf(out, size, "unknown error");
    strerror_r(cause, out, size);
}

int system_processor_count(void) {
    return (int)sysconf(_SC_NPROCESSORS_ONLN);
}

void system_prefer_large_pages(void *block, size_t size) {
#ifdef MADV_HUGEPAGE
    const size_t page = 2 << 20;
    const size_t skipped = -(uintptr_t)block % page;
    if (block && size >= 2 * page) {
        madvise((char *)block + skipped, (size - skipped) / page * page, MADV_HUGEPAGE);
    }
#else
    (void)block;
    (void)size;
#endif
}

bool system_keep_freed_memory(void) {
#ifdef __GLIBC__
    return mallopt(M_MMAP_THRESHOLD, 32 << 20) && mallopt(M_TRIM_THRESHOLD, 256 << 20);
#else
    return false;
#endif
}

#endif
