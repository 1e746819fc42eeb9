#include "support/support.h"

#include "base/source.h"
#include "base/text.h"

#include <string.h>

#define BYTES(literal) literal, sizeof(literal) - 1

static void assert_decodes(const char *bytes, size_t length, const char *expected) {
    tw_source source;
    tw_error error;
    assert_ok(tw_source_open(&source, bytes, length, 1000, "script", NULL, &error), &error);
    assert_string_equal(source.text, expected);
    assert_int_equal(source.length, strlen(expected));
    tw_source_close(&source);
}

static void every_encoding_reads_alike(void **state) {
    (void)state;
    const char *clean = "x\xC3\xA9y\n";
    assert_decodes(BYTES("x\xC3\xA9y\n"), clean);
    assert_decodes(BYTES("\xEF\xBB\xBFx\xC3\xA9y\r\n"), clean);
    assert_decodes(BYTES("x\xE9y\r"), clean);
    assert_decodes(BYTES("x\xE9y\r\r\n\x1A"), clean);
    assert_decodes(BYTES("\xFF\xFEx\0\xE9\0y\0\r\0\n\0"), clean);
    assert_decodes(BYTES("\xFE\xFF\0x\0\xE9\0y\0\n"), clean);
    assert_decodes(BYTES("x\0\xE9\0y\0\n\0"), clean);
    assert_decodes(BYTES("\0x\0\xE9\0y\0\n"), clean);
    assert_decodes(BYTES("\xFF\xFE\0\0x\0\0\0\xE9\0\0\0y\0\0\0\n\0\0\0"), clean);
    assert_decodes(BYTES("\xFF\xFE\x3D\xD8\x00\xDE"), "\xF0\x9F\x98\x80");
    assert_decodes(BYTES("\x80"), "\xE2\x82\xAC");
    assert_decodes(BYTES("a\r\rb"), "a\n\nb");
    assert_decodes(NULL, 0, "");
}

static void binary_cut_and_oversized_input_is_refused(void **state) {
    (void)state;
    tw_source source;
    tw_error error;
    assert_int_equal(tw_source_open(&source, BYTES("one\ntwo\0three"), 99, "game", NULL, &error),
                     TW_ERROR_INPUT);
    assert_int_equal(error.line, 2);
    assert_int_equal(error.column, 4);
    assert_int_equal(tw_source_open(&source, BYTES("\xFF\xFEx\0y"), 99, "game", NULL, &error),
                     TW_ERROR_INPUT);
    assert_contains(error.message, "UTF-16");
    assert_int_equal(tw_source_open(&source, BYTES("12345"), 4, "game", NULL, &error),
                     TW_ERROR_LIMIT);
    assert_contains(error.message, "limit of 4 bytes");
}

static void the_caret_counts_characters(void **state) {
    (void)state;
    tw_read_options options = tw_read_options_default();
    options.file = "a.json";
    tw_source source;
    tw_error error;
    assert_ok(tw_source_open(&source, BYTES("first\n\t\xC3\xA9 bad\nlast"), 99, "script", &options,
                             &error),
              &error);
    tw_source_fail(&source, 10, &error, "no \x1b good");
    char text[TW_ERROR_TEXT_SIZE];
    assert_string_equal(tw_error_format(&error, text, sizeof text),
                        "a.json:2:4: error: no ? good\n   \xC3\xA9 bad\n     ^");
    tw_source_close(&source);
}

static void a_long_line_is_shown_around_the_place(void **state) {
    (void)state;
    tw_buffer line = {0};
    for (int i = 0; i < 1000; i++) {
        tw_buffer_code_point(&line, i == 500 ? '!' : 0x1F600);
    }
    tw_source source;
    tw_error error;
    assert_ok(tw_source_open(&source, line.data, line.length, 9999, "script", NULL, &error),
              &error);
    tw_source_fail(&source, 2000, &error, "here");
    assert_int_equal(error.column, 501);
    assert_int_equal(error.excerpt[3 + 4 * (error.caret - 3)], '!');
    tw_source_close(&source);
    tw_buffer_release(&line);
}

static void the_nearest_name_is_suggested(void **state) {
    (void)state;
    tw_nearest nearest = tw_nearest_start("sloid)", 5);
    assert_string_equal(tw_nearest_hint(&nearest), "");
    tw_nearest_offer(&nearest, "treasure");
    assert_string_equal(tw_nearest_hint(&nearest), "; the nearest known name is 'treasure'");
    tw_nearest_offer(&nearest, "solid");
    tw_nearest_offer(&nearest, "slime");
    assert_string_equal(tw_nearest_hint(&nearest), "; did you mean 'solid'?");
}

static void options_of_other_releases_load(void **state) {
    (void)state;
    struct older {
        size_t struct_size, first;
    } older = {sizeof older, 1};
    struct newer {
        size_t struct_size, first, second;
    } newer = {sizeof newer, 8, 9};
    assert_int_equal(tw_options_load(&newer, &older, NULL), TW_OK);
    assert_true(newer.struct_size == sizeof newer && newer.first == 1 && newer.second == 9);
    newer.first = 5;
    assert_int_equal(tw_options_load(&older, &newer, NULL), TW_OK);
    assert_true(older.struct_size == sizeof older && older.first == 5);
    older.struct_size = 0;
    assert_int_equal(tw_options_load(&newer, &older, NULL), TW_ERROR_ARGUMENT);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_encoding_reads_alike),
        cmocka_unit_test(binary_cut_and_oversized_input_is_refused),
        cmocka_unit_test(the_caret_counts_characters),
        cmocka_unit_test(a_long_line_is_shown_around_the_place),
        cmocka_unit_test(the_nearest_name_is_suggested),
        cmocka_unit_test(options_of_other_releases_load),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
