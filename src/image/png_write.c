#include "image/png_write.h"

#include "base/error.h"
#include "base/output_file.h"

#include <libdeflate.h>

#include <stdlib.h>
#include <string.h>

enum {
    HEADER_SIZE = 33, // the signature and IHDR
    CHUNK_FRAME = 12, // length, type and checksum
    FILTER_PAETH = 4,
    DEFLATE_LEVEL = 2,
};

static unsigned char *deflate_rows(unsigned char *rows, int size, int *out_size, int level) {
    struct libdeflate_compressor *compressor = libdeflate_alloc_compressor(level);
    if (!compressor) {
        return NULL;
    }
    const size_t room = libdeflate_zlib_compress_bound(compressor, (size_t)size);
    unsigned char *out = malloc(room);
    if (out) {
        *out_size = (int)libdeflate_zlib_compress(compressor, rows, (size_t)size, out, room);
    }
    libdeflate_free_compressor(compressor);
    return out;
}

// Static, so that a program can link the stock library as well.
#define STB_IMAGE_WRITE_STATIC
#define STB_IMAGE_WRITE_IMPLEMENTATION
#define STBIW_ZLIB_COMPRESS deflate_rows
#define STBIW_CRC32(bytes, size) libdeflate_crc32(0, bytes, (size_t)(size))
#include <stb_image_write.h>

static bool is_opaque(const image *picture) {
    const size_t count = (size_t)picture->width * (size_t)picture->height;
    uint8_t common = 255;
    for (size_t i = 0; i < count; i++) {
        common &= picture->pixels[4 * i + 3];
    }
    return common == 255;
}

static uint8_t *without_alpha(const image *picture) {
    const size_t count = (size_t)picture->width * (size_t)picture->height;
    // Whole pixels are the quickest to copy; each alpha is overwritten by the next red.
    uint8_t *packed = calloc(3 * count + 1, 1);
    for (size_t i = 0; packed && i < count; i++) {
        memcpy(packed + 3 * i, picture->pixels + 4 * i, 4);
    }
    return packed;
}

static png_bytes encode_pixels(const image *picture) {
    // Trying all five filters on every row takes a third longer, to save 3% of the bytes. The
    // cheaper filters lose a fifth on striped pictures.
    stbi_write_force_png_filter = FILTER_PAETH;
    stbi_write_png_compression_level = DEFLATE_LEVEL;
    const bool opaque = is_opaque(picture);
    uint8_t *packed = opaque ? without_alpha(picture) : NULL;
    if (opaque && !packed) {
        return (png_bytes){0};
    }
    int size = 0;
    uint8_t *bytes = stbi_write_png_to_mem(opaque ? packed : picture->pixels, 0, picture->width,
                                           picture->height, opaque ? 3 : 4, &size);
    free(packed);
    return (png_bytes){bytes, (size_t)size};
}

static bool is_ascii(const char *text) {
    while (*text && !(*text & 0x80)) {
        text++;
    }
    return !*text;
}

// tEXt, which more programs show, is Latin-1. iTXt is UTF-8, and has four more empty fields.
static size_t zeros_after_keyword(const png_note *note) {
    return is_ascii(note->text) ? 1 : 5;
}

static size_t note_size(const png_note *note) {
    return note->text ? strlen(note->keyword) + zeros_after_keyword(note) + strlen(note->text)
                      : note->size;
}

static uint8_t *put_word(uint8_t *out, uint32_t word) {
    for (int shift = 24; shift >= 0; shift -= 8) {
        *out++ = (uint8_t)(word >> shift);
    }
    return out;
}

static uint8_t *put_text(uint8_t *out, const char *text) {
    while (*text) {
        *out++ = (uint8_t)*text++;
    }
    return out;
}

static uint8_t *put_note(uint8_t *out, const png_note *note) {
    uint8_t *type = put_word(out, (uint32_t)note_size(note));
    if (note->text) {
        out = put_text(put_text(type, is_ascii(note->text) ? "tEXt" : "iTXt"), note->keyword);
        memset(out, 0, zeros_after_keyword(note));
        out = put_text(out + zeros_after_keyword(note), note->text);
    } else {
        out =
            (uint8_t *)memcpy(put_text(type, note->keyword), note->bytes, note->size) + note->size;
    }
    return put_word(out, libdeflate_crc32(0, type, (size_t)(out - type)));
}

bool png_write_noted(const char *path, png_bytes plain, const png_note *notes, bz_error *error) {
    size_t extra = 0;
    for (const png_note *note = notes; note->keyword; note++) {
        extra += CHUNK_FRAME + note_size(note);
    }
    uint8_t *bytes = malloc(plain.size + extra);
    if (!bytes) {
        return error_out_of_memory(error);
    }
    uint8_t *next = (uint8_t *)memcpy(bytes, plain.bytes, HEADER_SIZE) + HEADER_SIZE;
    for (const png_note *note = notes; note->keyword; note++) {
        next = put_note(next, note);
    }
    memcpy(next, plain.bytes + HEADER_SIZE, plain.size - HEADER_SIZE);
    const bool ok = output_file_write(path, bytes, plain.size + extra, error);
    free(bytes);
    return ok;
}

bool png_encode(const image *picture, png_bytes *out, bz_error *error) {
    *out = encode_pixels(picture);
    return out->bytes || error_out_of_memory(error);
}

bool png_write(const char *path, const image *picture, bz_error *error) {
    png_bytes file;
    const bool ok =
        png_encode(picture, &file, error) && output_file_write(path, file.bytes, file.size, error);
    free(file.bytes);
    return ok;
}
