// Other people's CAD files, if they are beside the corpus, against Open CASCADE's figures.
#include "formats/reading.h"
#include "support/program.h"

#include <unistd.h>

static bool is_near(const cJSON *json, const char *key, const char *expected) {
    const cJSON *value = cJSON_GetObjectItem(json, key);
    return strcmp(expected, "-") == 0 ||
           (cJSON_IsNumber(value) && fabs(value->valuedouble / strtod(expected, NULL) - 1) <= 2e-3);
}

// What is wrong with a file, or NULL. The columns are those of the table.
static const char *fault_in(const char *folder, char columns[8][256]) {
    const run_result result = run("bezel info --strict --json '%s/%s'", folder, columns[0]);
    if (result.status != 0) {
        return result.err;
    }
    const cJSON *json = run_json(result);
    const char *unit = cJSON_GetStringValue(json_at(json, "unit"));
    const double diagonal =
        v3_distance(json_vec3_at(json, "bounds.min"), json_vec3_at(json, "bounds.max"));
    const bool has_solids = strcmp(columns[3], "0") != 0;
    return !unit || strcmp(unit, columns[1]) != 0                                     ? "unit"
           : has_solids && json_number_at(json, "faces") != strtod(columns[2], NULL)  ? "faces"
           : !is_near(json, "area", columns[4])                                       ? "area"
           : fabs(diagonal / strtod(columns[6], NULL) - 1) > 2e-3                     ? "diagonal"
           : strcmp(columns[7], "yes") == 0 && !cJSON_IsTrue(json_at(json, "closed")) ? "not closed"
           : !is_near(json, "volume", columns[5])                                     ? "volume"
                                                                                      : NULL;
}

// Much of the model is then out of view, and floats are still ample.
static const char *fault_close_up(const char *folder, char columns[8][256]) {
    const run_result result =
        run("bezel verify '%s/%s' --zoom 10 --azimuth 70 --elevation 20", folder, columns[0]);
    return result.status != 0                       ? result.out
           : strstr(result.err, "single precision") ? result.err
                                                    : NULL;
}

static void check_rows(const char *find_fault(const char *folder, char columns[8][256])) {
    const char *corpus = getenv("BEZEL_CORPUS");
    char folder[2048];
    char path[2100];
    snprintf(folder, sizeof folder, "%s/../cad", corpus ? corpus : "");
    snprintf(path, sizeof path, "%s/EXPECTED.tsv", folder);
    if (access(path, R_OK) != 0) {
        skip();
    }
    char *table = file_read(path, NULL);
    int count = 0;
    int failures = 0;
    for (const char *row = strchr(table, '\n'); row && row[1]; row = strchr(row + 1, '\n')) {
        char columns[8][256];
        assert_int_equal(sscanf(row + 1, "%255[^\t]%255s%255s%255s%255s%255s%255s%255s", columns[0],
                                columns[1], columns[2], columns[3], columns[4], columns[5],
                                columns[6], columns[7]),
                         8);
        const char *fault = find_fault(folder, columns);
        if (fault) {
            print_error("%s: %s\n", columns[0], fault);
            failures++;
        }
        count++;
    }
    free(table);
    assert_true(count > 0);
    assert_int_equal(failures, 0);
}

TEST(every_file_has_its_unit_faces_and_measures) {
    check_rows(fault_in);
}

TEST(every_file_passes_verify_close_up) {
    check_rows(fault_close_up);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_file_has_its_unit_faces_and_measures),
        cmocka_unit_test(every_file_passes_verify_close_up),
    };
    return cmocka_run_group_tests(tests, scratch_enter, scratch_leave);
}
