#include "base/system.h"

#ifdef _WIN32

#include <direct.h>
#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <windows.h>

// As on other systems, a file that is open can still be deleted.
#define SHARE_ALL (FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE)

static bool fail_with_errno(void) {
    switch (GetLastError()) {
    case ERROR_FILE_NOT_FOUND:
    case ERROR_PATH_NOT_FOUND:
    case ERROR_INVALID_NAME:
        errno = ENOENT;
        break;
    case ERROR_FILE_EXISTS:
    case ERROR_ALREADY_EXISTS:
        errno = EEXIST;
        break;
    case ERROR_ACCESS_DENIED:
    case ERROR_SHARING_VIOLATION:
    case ERROR_WRITE_PROTECT:
        errno = EACCES;
        break;
    case ERROR_DISK_FULL:
        errno = ENOSPC;
        break;
    case ERROR_FILENAME_EXCED_RANGE:
        errno = ENAMETOOLONG;
        break;
    default:
        errno = EIO;
    }
    return false;
}

// A file or a folder, only to ask about it.
static bool open_to_query(const char *path, HANDLE *out) {
    *out = CreateFileA(path, 0, SHARE_ALL, NULL, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, NULL);
    return *out != INVALID_HANDLE_VALUE || fail_with_errno();
}

static HANDLE handle_of(FILE *stream) {
    return (HANDLE)_get_osfhandle(_fileno(stream));
}

static int64_t join(DWORD high, DWORD low) {
    return (int64_t)((uint64_t)high << 32 | low);
}

// Not stat, which gives every file the inode 0, and times in whole seconds.
static file_status status_of(HANDLE handle) {
    const DWORD type = GetFileType(handle);
    BY_HANDLE_FILE_INFORMATION found;
    if (type == FILE_TYPE_CHAR || type == FILE_TYPE_PIPE) {
        // These have no identity, so each handle stands for itself.
        return (file_status){type == FILE_TYPE_CHAR ? KIND_DEVICE : KIND_OTHER,
                             {.inode = (intptr_t)handle}};
    }
    if (!GetFileInformationByHandle(handle, &found)) {
        return (file_status){.kind = KIND_UNKNOWN};
    }
    const int64_t time =
        join(found.ftLastWriteTime.dwHighDateTime, found.ftLastWriteTime.dwLowDateTime);
    return (file_status){
        found.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY ? KIND_FOLDER : KIND_ORDINARY,
        {found.dwVolumeSerialNumber, join(found.nFileIndexHigh, found.nFileIndexLow),
         join(found.nFileSizeHigh, found.nFileSizeLow), time / 10000000, time % 10000000 * 100}};
}

file_status system_path_status(const char *path) {
    HANDLE handle;
    if (!open_to_query(path, &handle)) {
        return (file_status){.kind = errno == ENOENT ? KIND_MISSING : KIND_UNKNOWN};
    }
    const file_status status = status_of(handle);
    CloseHandle(handle);
    return status;
}

file_status system_stream_status(FILE *stream) {
    return status_of(handle_of(stream));
}

bool system_path_is_taken(const char *path) {
    return GetFileAttributesA(path) != INVALID_FILE_ATTRIBUTES;
}

const char *system_temporary_folder(void) {
    const char *folder = getenv("TEMP");
    return folder && *folder ? folder : ".";
}

bool system_real_path(const char *path, char *out) {
    HANDLE handle;
    if (!open_to_query(path, &handle)) {
        return false;
    }
    // It comes as \\?\C:\folder, or as \\?\UNC\server\folder.
    char full[PATH_MAX + 4];
    const DWORD length = GetFinalPathNameByHandleA(handle, full, sizeof full, 0);
    CloseHandle(handle);
    if (length < 4 || length >= sizeof full) {
        errno = length ? ENAMETOOLONG : EIO;
        return false;
    }
    const bool is_remote = strncmp(full + 4, "UNC\\", 4) == 0;
    strcpy(out, full + (is_remote ? 6 : 4));
    for (char *at = out; *at; at = CharNextA(at)) {
        *at = *at == '\\' || (is_remote && at == out) ? '/' : *at;
    }
    return true;
}

bool system_make_folder(const char *path) {
    return _mkdir(path) == 0;
}

bool system_delete_file(const char *path) {
    return _unlink(path) == 0;
}

int system_create(const char *path) {
    const HANDLE handle = CreateFileA(path, GENERIC_WRITE, SHARE_ALL, NULL, CREATE_NEW, 0, NULL);
    if (handle == INVALID_HANDLE_VALUE) {
        fail_with_errno();
        return -1;
    }
    const int descriptor = _open_osfhandle((intptr_t)handle, _O_WRONLY | _O_BINARY);
    if (descriptor < 0) {
        CloseHandle(handle);
        DeleteFileA(path);
    }
    return descriptor;
}

bool system_replace(const char *from, const char *to) {
    return MoveFileExA(from, to, MOVEFILE_REPLACE_EXISTING) || fail_with_errno();
}

// A new file takes its folder's.
void system_copy_permissions(const char *from, int descriptor) {
    (void)from, (void)descriptor;
}

FILE *system_open_without_waiting(const char *path) {
    return fopen(path, "rb");
}

bool system_run_in_folder(const char *folder, void (*task)(void *context), void *context) {
    char here[PATH_MAX];
    if (!_getcwd(here, sizeof here) || _chdir(folder) != 0) {
        return false;
    }
    task(context);
    return _chdir(here) == 0;
}

// Not isatty, which is true of NUL too.
bool system_is_terminal(FILE *stream) {
    DWORD mode;
    return GetConsoleMode(handle_of(stream), &mode);
}

FILE *system_as_binary(FILE *stream) {
    if (stream != stdin) {
        fflush(stream);
    }
    _setmode(_fileno(stream), _O_BINARY);
    return stream;
}

// There are no streams in memory. "TD" asks for a file that stays in the cache and goes on closing;
// tmpfile would want to write in the root of the drive.
FILE *memory_stream_open(memory_stream *stream) {
    char path[MAX_PATH];
    *stream = (memory_stream){0};
    if (GetTempFileNameA(system_temporary_folder(), "bz", 0, path)) {
        stream->file = fopen(path, "w+bTD");
        if (!stream->file) {
            DeleteFileA(path);
        }
    }
    return stream->file;
}

char *memory_stream_close(memory_stream *stream) {
    FILE *file = stream->file;
    const int64_t size = fflush(file) == 0 && !ferror(file) ? _ftelli64(file) : -1;
    char *text = size >= 0 ? calloc((size_t)size + 1, 1) : NULL;
    rewind(file);
    if (text && fread(text, 1, (size_t)size, file) != (size_t)size) {
        free(text);
        text = NULL;
    }
    fclose(file);
    stream->size = (size_t)size;
    return text;
}

bool system_name_matches(const char *pattern, const char *name) {
    const char *after_star = NULL;
    const char *resume = NULL;
    while (*name) {
        if (*pattern == '*') {
            after_star = ++pattern;
            resume = name;
        } else if (*pattern == '?' || *pattern == *name) {
            pattern++;
            name++;
        } else if (after_star) {
            pattern = after_star;
            name = ++resume;
        } else {
            return false;
        }
    }
    return !pattern[strspn(pattern, "*")];
}

void system_error_text(int cause, char *out, size_t size) {
    snprintf(out, size, "%s", strerror(cause)); // each thread has its own text
}

int system_processor_count(void) {
    SYSTEM_INFO info;
    GetSystemInfo(&info);
    return (int)info.dwNumberOfProcessors;
}

void system_prefer_large_pages(void *block, size_t size) {
    (void)block;
    (void)size;
}

bool system_keep_freed_memory(void) {
    return false;
}

#endif
