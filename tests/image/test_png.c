// libpng, which shares no code with Bezel's reader or writer, makes and checks the files here.
#include "base/output_file.h"
#include "image/pictures.h"
#include "image/png_write.h"
#include "support/program.h"
#include "support/random.h"

#include <libdeflate.h>
#include <png.h>

enum {
    WIDTH = 13,
    HEIGHT = 5,
    IHDR_TYPE = 12, // offsets in a file
    FIRST_CHUNK = 33
};

static int level_at(int x, int y, int channel, int depth) {
    return (x * 37 + y * 101 + channel * 59) % (depth < 8 ? 1 << depth : 256);
}

// The palette's entry i is (i, 255 − i, 7), with an alpha of 255 − i.
static void write_with_libpng(const char *path, int kind, int depth, int interlace) {
    FILE *file = fopen(path, "wb");
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_init_io(png, file);
    png_set_IHDR(png, info, WIDTH, HEIGHT, depth, kind, interlace, 0, 0);
    png_set_compression_buffer_size(png, 32); // many IDAT chunks
    if (kind == PNG_COLOR_TYPE_PALETTE) {
        png_color colors[256];
        png_byte alphas[256];
        for (int i = 0; i < 256; i++) {
            colors[i] = (png_color){i, 255 - i, 7};
            alphas[i] = 255 - i;
        }
        png_set_PLTE(png, info, colors, 1 << depth);
        png_set_tRNS(png, info, alphas, 1 << depth, NULL);
    }
    const int channels = png_get_channels(png, info);
    const int bytes = depth == 16 ? 2 : 1;
    png_byte samples[HEIGHT][WIDTH * 8];
    png_bytep rows[HEIGHT];
    for (int y = 0; y < HEIGHT; y++) {
        rows[y] = samples[y];
        for (int i = 0; i < WIDTH * channels * bytes; i++) {
            samples[y][i] = level_at(i / bytes / channels, y, i / bytes % channels, depth);
        }
    }
    png_set_rows(png, info, rows);
    png_write_png(png, info, PNG_TRANSFORM_PACKING, NULL);
    png_destroy_write_struct(&png, &info);
    fclose(file);
}

static void check_kind(int kind, int depth, int interlace) {
    write_with_libpng("kind.png", kind, depth, interlace);
    image picture = picture_from("kind.png");
    assert_int_equal(picture.width, WIDTH);
    assert_int_equal(picture.height, HEIGHT);
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        const int x = i % WIDTH;
        const int y = i / WIDTH;
        const int first = level_at(x, y, 0, depth);
        const int grey = depth < 8 ? first * 255 / ((1 << depth) - 1) : first;
        const bool has_alpha = kind & PNG_COLOR_MASK_ALPHA;
        if (kind == PNG_COLOR_TYPE_PALETTE) {
            assert_pixel(&picture, x, y, first, 255 - first, 7, 255 - first);
        } else if (kind & PNG_COLOR_MASK_COLOR) {
            assert_pixel(&picture, x, y, first, level_at(x, y, 1, 8), level_at(x, y, 2, 8),
                         has_alpha ? level_at(x, y, 3, 8) : 255);
        } else {
            assert_pixel(&picture, x, y, grey, grey, grey, has_alpha ? level_at(x, y, 1, 8) : 255);
        }
    }
    image_free(&picture);
}

TEST(reads_every_kind_of_png) {
    for (int interlace = 0; interlace < 2; interlace++) {
        for (int depth = 1; depth <= 16; depth *= 2) {
            check_kind(PNG_COLOR_TYPE_GRAY, depth, interlace);
            if (depth <= 8) {
                check_kind(PNG_COLOR_TYPE_PALETTE, depth, interlace);
            }
            if (depth >= 8) {
                check_kind(PNG_COLOR_TYPE_GRAY_ALPHA, depth, interlace);
                check_kind(PNG_COLOR_TYPE_RGB, depth, interlace);
                check_kind(PNG_COLOR_TYPE_RGB_ALPHA, depth, interlace);
            }
        }
    }
}

static void check_written(const image *picture, int kind) {
    const png_note notes[] = {{"Source", .text = "a renderer"}, {"Comment", .text = "Bézier"}, {0}};
    png_bytes plain;
    assert_true(png_encode(picture, &plain, NULL) &&
                png_write_noted("written.png", plain, notes, NULL));
    free(plain.bytes);
    FILE *file = fopen("written.png", "rb");
    png_structp png = png_create_read_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    png_infop info = png_create_info_struct(png);
    png_init_io(png, file);
    png_read_png(png, info, PNG_TRANSFORM_IDENTITY, NULL);
    assert_int_equal(png_get_color_type(png, info), kind);
    const int channels = png_get_channels(png, info);
    for (int y = 0; y < picture->height; y++) {
        for (int x = 0; x < picture->width; x++) {
            assert_memory_equal(png_get_rows(png, info)[y] + x * channels,
                                image_pixel(picture, x, y), channels);
        }
    }
    png_textp texts = NULL;
    assert_int_equal(png_get_text(png, info, &texts, NULL), 2);
    for (int i = 0; i < 2; i++) {
        assert_string_equal(texts[i].key, notes[i].keyword);
        assert_string_equal(texts[i].text, notes[i].text);
    }
    assert_int_equal(texts[1].compression, PNG_ITXT_COMPRESSION_NONE);
    png_destroy_read_struct(&png, &info, NULL);
    fclose(file);
}

TEST(writes_pixels_and_notes_and_drops_an_unused_alpha) {
    random_state random = {1};
    image picture = plain_picture(WIDTH, HEIGHT, (rgba){0});
    for (int i = 0; i < 4 * WIDTH * HEIGHT; i++) {
        picture.pixels[i] = i % 4 == 3 ? 255 : random_integer(&random, 0, 255);
    }
    check_written(&picture, PNG_COLOR_TYPE_RGB);
    image_pixel(&picture, WIDTH - 1, HEIGHT - 1)[3] = 254;
    check_written(&picture, PNG_COLOR_TYPE_RGB_ALPHA);
    image_free(&picture);
    png_facts facts;
    assert_true(png_read("written.png", &picture, &facts, NULL));
    assert_string_equal(facts.source, "a renderer");
    image_free(&picture);
}

// The error's message, or "" if the bytes were read.
static const char *refusal(const void *bytes, size_t size) {
    static bz_error error;
    image picture;
    assert_true(output_file_write("trial.png", bytes, size, NULL));
    const bool was_read = png_read("trial.png", &picture, NULL, &error);
    image_free(&picture);
    return was_read ? "" : error.message;
}

static uint8_t *sample_file(int kind, size_t *size) {
    write_with_libpng("sample.png", kind, 4 << (kind != PNG_COLOR_TYPE_PALETTE), 0);
    return (uint8_t *)file_read("sample.png", size);
}

static void mend_checksums(uint8_t *bytes, size_t size) {
    for (size_t at = 8; at + 12 <= size;) {
        const size_t length = png_get_uint_32(bytes + at);
        if (length > size - at - 12) {
            return;
        }
        png_save_uint_32(bytes + at + 8 + length, libdeflate_crc32(0, bytes + at + 4, length + 4));
        at += length + 12;
    }
}

TEST(refuses_every_truncation_and_every_changed_byte) {
    size_t size = 0;
    uint8_t *bytes = sample_file(PNG_COLOR_TYPE_RGB, &size);
    assert_string_equal(refusal(bytes, size), "");
    for (size_t at = 0; at < size; at++) {
        assert_contains(refusal(bytes, at), at ? "cut short" : "empty");
        bytes[at] ^= 0x10;
        assert_contains(refusal(bytes, size), "trial.png: ");
        bytes[at] ^= 0x10;
    }
    free(bytes);
}

// The sanitizers judge most of this.
TEST(survives_damage_behind_right_checksums) {
    random_state random = {2};
    size_t size = 0;
    uint8_t *bytes = sample_file(PNG_COLOR_TYPE_PALETTE, &size);
    int refused = 0;
    for (int i = 0; i < 1000; i++) {
        const int at = random_integer(&random, IHDR_TYPE, (int)size - 1);
        uint8_t *copy = memcpy(malloc(size), bytes, size);
        copy[at] = random_integer(&random, 0, 255);
        mend_checksums(copy, size);
        refused += *refusal(copy, size) != '\0';
        free(copy);
    }
    assert_in_range(refused, 200, 999);
    free(bytes);
}

static const char *refusal_at_size(uint32_t width, uint32_t height, bool header_alone) {
    size_t size = 0;
    uint8_t *bytes = sample_file(PNG_COLOR_TYPE_RGB, &size);
    png_save_uint_32(bytes + IHDR_TYPE + 4, width);
    png_save_uint_32(bytes + IHDR_TYPE + 8, height);
    mend_checksums(bytes, size);
    const char *message = refusal(bytes, header_alone ? FIRST_CHUNK : size);
    free(bytes);
    return message;
}

TEST(refuses_a_size_from_the_header_alone) {
    assert_contains(refusal_at_size(32769, 1, true), "32769x1 pixels is beyond the limits");
    assert_contains(refusal_at_size(20000, 20000, true), "beyond the limits");
    assert_contains(refusal_at_size(UINT32_MAX, UINT32_MAX, true), "beyond the limits");
    assert_contains(refusal_at_size(0, 5, true), "beyond the limits");
    assert_contains(refusal_at_size(WIDTH, HEIGHT - 1, false), "do not make an image of its size");
    assert_contains(refusal_at_size(WIDTH, HEIGHT + 1, false), "do not make an image of its size");
}

TEST(names_what_stands_in_for_a_png) {
    assert_contains(refusal("version https://git-lfs", 23), "git lfs pull");
    assert_contains(refusal("\xFF\xD8\xFF\xE0....", 8), "JPEG");
    assert_contains(refusal("\x89PNG\n\x1A\n..", 9), "line endings");
    assert_contains(refusal("plain words", 11), "not a PNG");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_every_kind_of_png),
        cmocka_unit_test(writes_pixels_and_notes_and_drops_an_unused_alpha),
        cmocka_unit_test(refuses_every_truncation_and_every_changed_byte),
        cmocka_unit_test(survives_damage_behind_right_checksums),
        cmocka_unit_test(refuses_a_size_from_the_header_alone),
        cmocka_unit_test(names_what_stands_in_for_a_png),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
