// Writing PNG files. The same pixels and notes always give the same bytes.
#ifndef IMAGE_PNG_WRITE_H
#define IMAGE_PNG_WRITE_H

#include "image/image.h"

// A text chunk, or with no text, a chunk of bytes. A list of notes ends with one that has no
// keyword.
typedef struct png_note {
    const char *keyword; // ASCII, at most 79 characters; for bytes, the chunk's type
    const char *text;    // UTF-8
    const uint8_t *bytes;
    size_t size;
} png_note;

typedef struct png_bytes {
    uint8_t *bytes;
    size_t size;
} png_bytes;

// An opaque picture is stored without its alpha. The caller frees the bytes.
bool png_encode(const image *picture, png_bytes *out, bz_error *error);

// `path` may be "-". A failure leaves an existing file as it was.
bool png_write(const char *path, const image *picture, bz_error *error);
bool png_write_noted(const char *path, png_bytes plain, const png_note *notes, bz_error *error);

#endif
