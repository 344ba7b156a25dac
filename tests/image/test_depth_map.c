#include "image/depth_map.h"
#include "image/png_read.h"
#include "image/png_write.h"
#include "support/check.h"
#include "support/program.h"

#include <libdeflate.h>

static depth_map map_of(int width, int height, const int32_t *depths) {
    depth_map map;
    assert_true(depth_map_create(&map, width, height, NULL));
    for (int i = 0; depths && i < width * height; i++) {
        map.depths[i] = depths[i];
    }
    return map;
}

// Baselines keep these bytes, so what this test expects must never change.
TEST(the_packed_form_is_as_documented) {
    depth_map map = map_of(3, 2, (int32_t[]){DEPTH_NONE, 100, 98, -1, 103, 102});
    map.uncertainty = 4;
    size_t size = 0;
    uint8_t *packed = depth_map_pack(&map, &size);
    // The predictions are 0 and 100 in the first row, and 98, 100 and 101 in the second.
    const uint8_t expected[] = {4, 0, 201, 1, 4, 198, 1, 7, 3};
    uint8_t plain[sizeof expected];
    struct libdeflate_decompressor *inflater = libdeflate_alloc_decompressor();
    assert_int_equal(libdeflate_zlib_decompress(inflater, packed, size, plain, sizeof plain, NULL),
                     LIBDEFLATE_SUCCESS);
    assert_memory_equal(plain, expected, sizeof plain);
    libdeflate_free_decompressor(inflater);
    free(packed);
    depth_map_free(&map);

    map = map_of(1280, 720, NULL);
    assert_true(map.columns == 171 && map.rows == 96);
    depth_map_free(&map);
}

static bool survives(const uint8_t *packed, size_t size, int width, png_facts *facts) {
    image picture;
    bz_error error;
    assert_true(image_create(&picture, width, 2, NULL));
    png_bytes plain;
    assert_true(png_encode(&picture, &plain, NULL) &&
                png_write_noted("d.png", plain,
                                (png_note[]){{DEPTH_MAP_CHUNK, .bytes = packed, .size = size}, {0}},
                                NULL));
    free(plain.bytes);
    image_free(&picture);
    const bool ok = png_read("d.png", &picture, facts, &error);
    image_free(&picture);
    assert_true(ok || strstr(error.message, "record of depth"));
    return ok;
}

TEST(a_file_gives_it_back_whole_or_not_at_all) {
    const int32_t depths[] = {DEPTH_LIMIT, -DEPTH_LIMIT, DEPTH_NONE, -DEPTH_LIMIT, DEPTH_LIMIT, 0};
    depth_map map = map_of(3, 2, depths);
    size_t size = 0;
    uint8_t *packed = depth_map_pack(&map, &size);
    png_facts facts;
    assert_true(survives(packed, size, 3, &facts));
    assert_memory_equal(facts.depth.depths, depths, sizeof depths);
    depth_map_free(&facts.depth);
    assert_false(survives(packed, size, 2, &facts) || survives(packed, size, 4, &facts));
    for (size_t length = 0; length < size; length++) {
        assert_false(survives(packed, length, 3, &facts));
    }
    free(packed);
    depth_map_free(&map);
}

// On another driver, a whole column of samples may fall on the other side of a step.
TEST(a_step_may_move_by_a_sample_but_not_grow) {
    int32_t depths[3][64];
    for (int i = 0; i < 64; i++) {
        depths[0][i] = i % 8 < 4 ? 0 : 10 * DEPTH_STEPS;
        depths[1][i] = i % 8 < 3 ? 0 : 10 * DEPTH_STEPS;
        depths[2][i] = i % 8 < 4 ? 0 : 12 * DEPTH_STEPS;
    }
    const depth_map maps[] = {{8, 8, 4, depths[0]}, {8, 8, 4, depths[1]}, {8, 8, 4, depths[2]}};
    for (int x = 0; x < 8; x++) {
        assert_near(depth_map_gap(&maps[0], &maps[1], x, 4, 0), 0, 0);
        assert_near(depth_map_gap(&maps[0], &maps[2], x, 4, 0), x == 5 || x == 6 ? 2 : 0, 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_packed_form_is_as_documented),
        cmocka_unit_test(a_file_gives_it_back_whole_or_not_at_all),
        cmocka_unit_test(a_step_may_move_by_a_sample_but_not_grow),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
