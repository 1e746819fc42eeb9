#include "courses.h"

#include "level/formats.h"
#include "platformer/actions.h"

#include <string.h>

static void count_warning(const tw_error *warning, void *count) {
    (void)warning;
    *(int *)count += 1;
}

static void assert_reads_as(const char *text, const char *expected, int expected_warnings) {
    int warnings = 0;
    tw_read_options options = tw_read_options_default();
    options.on_warning = count_warning;
    options.user = &warnings;
    tw_error error;
    tw_level *level = NULL;
    assert_ok(tw_platformer_level_read(text, strlen(text), &options, &level, &error), &error);
    tw_buffer written = {0};
    tw_level_to_text(level, &written);
    assert_string_equal(written.data, expected);
    assert_int_equal(warnings, expected_warnings);
    tw_buffer_release(&written);
    tw_level_destroy(level);
}

static void reads_files_as_people_save_them(void **unused) {
    (void)unused;
    assert_reads_as(TW_PLATFORMER_GLYPHS, TW_PLATFORMER_GLYPHS "\n", 0);
    assert_reads_as("\xEF\xBB\xBF\r\n -oE \t\r\n\r\n\tXXX\r\n\r\n", "-oE\nXXX\n", 0);
    assert_reads_as("--\nXX\n\n--\nXX\n", "--\nXX\n--\nXX\n", 1);
}

static void names_the_place_and_cause_of_a_fault(void **unused) {
    (void)unused;
    const struct {
        const char *text;
        int line, column;
        const char *cause;
    } cases[] = {{"---\n--\nXXX\n", 2, 3, "this row has 2 tiles, but the first has 3"},
                 {"---\n\n-----\n", 3, 4, "this row has 5 tiles"},
                 {"---\n-g-\n", 2, 2, "unknown tile 'g'"},
                 {"- -\n", 1, 2, "unknown tile ' '"},
                 {"--\xE2\x80\x94\n", 1, 3, "U+2014"},
                 {" \n\n", 1, 1, "empty"}};
    for (size_t index = 0; index < TW_COUNT(cases); index++) {
        tw_error error;
        tw_level *level = NULL;
        const char *text = cases[index].text;
        assert_int_equal(tw_platformer_level_read(text, strlen(text), NULL, &level, &error),
                         TW_ERROR_INPUT);
        assert_null(level);
        assert_int_equal(error.line, cases[index].line);
        assert_int_equal(error.column, cases[index].column);
        assert_contains(error.message, cases[index].cause);
    }
}

static void refuses_a_level_past_the_limit(void **unused) {
    (void)unused;
    tw_buffer text = {0};
    memset(tw_buffer_extend(&text, TW_MAX_SIDE + 1), '-', TW_MAX_SIDE + 1);
    tw_level *level = NULL;
    assert_int_equal(tw_platformer_level_read(text.data, text.length, NULL, &level, NULL),
                     TW_ERROR_LIMIT);
    assert_int_equal(tw_platformer_level_create(2000, 2000, NULL, &level, NULL), TW_ERROR_LIMIT);
    tw_buffer_release(&text);
}

static void a_course_goes_by_glyphs_not_indices(void **unused) {
    (void)unused;
    tw_error error;
    tw_platformer_course *course = NULL;
    tw_level *level = level_from_rows("---\n---\nXXX\n", "-#X");
    assert_ok(tw_platformer_course_create(level, &course, &error), &error);
    assert_float_equal(play(course, NULL, 0).player.y, 31, 0);
    tw_platformer_course_destroy(course);
    tw_level_set_tile(level, 2, 1, 1);
    assert_int_equal(tw_platformer_course_create(level, &course, &error), TW_ERROR_INPUT);
    assert_contains(error.message, "(2, 1) is '#'");
    tw_level_destroy(level);
}

static void reads_actions_in_each_notation(void **unused) {
    (void)unused;
    const char *sound[] = {"10,26,0", " 10, 26\r\n0,\n", "[10,26,0]",
                           "{\"actions\":[10,26,0],\"x\":1}"};
    const char *faulty[] = {"10,32", "10,,2", "-1", "1.5", "99999999999999999999",
                            "[40]",  "{}",    "R"};
    for (size_t index = 0; index < TW_COUNT(sound); index++) {
        tw_buffer actions = {0};
        assert_int_equal(
            tw_platformer_actions_read(sound[index], strlen(sound[index]), NULL, &actions, NULL),
            TW_OK);
        assert_int_equal(actions.length, 3);
        assert_memory_equal(actions.data, "\x0A\x1A\x00", 3);
        tw_buffer_release(&actions);
    }
    for (size_t index = 0; index < TW_COUNT(faulty); index++) {
        tw_buffer actions = {0};
        assert_int_equal(
            tw_platformer_actions_read(faulty[index], strlen(faulty[index]), NULL, &actions, NULL),
            TW_ERROR_INPUT);
        tw_buffer_release(&actions);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(reads_files_as_people_save_them),
                                       cmocka_unit_test(names_the_place_and_cause_of_a_fault),
                                       cmocka_unit_test(refuses_a_level_past_the_limit),
                                       cmocka_unit_test(a_course_goes_by_glyphs_not_indices),
                                       cmocka_unit_test(reads_actions_in_each_notation)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
