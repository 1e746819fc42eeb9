#include "support/support.h"

#include "base/json.h"
#include "base/json_writer.h"
#include "base/random.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

static void put_value(tw_json_writer *writer, const tw_json *value) {
    if (value->kind == TW_JSON_OBJECT || value->kind == TW_JSON_ARRAY) {
        bool is_object = value->kind == TW_JSON_OBJECT;
        (is_object ? tw_json_begin_object : tw_json_begin_array)(writer, value->key);
        for (const tw_json *child = value->first; child; child = child->next) {
            put_value(writer, child);
        }
        (is_object ? tw_json_end_object : tw_json_end_array)(writer);
    } else if (value->kind == TW_JSON_STRING) {
        tw_json_put_string(writer, value->key, value->text);
    } else if (value->kind == TW_JSON_NUMBER) {
        tw_json_put_number(writer, value->key, value->number);
    } else {
        tw_json_put_raw(writer, value->key, value->text);
    }
}

// Reads lenient JSON, and writes it again as strict JSON.
static tw_status rewrite(const char *text, tw_buffer *out, tw_error *error) {
    tw_read_options options = tw_read_options_default();
    options.allocator = out->allocator;
    tw_source source;
    TW_TRY(tw_source_open(&source, text, strlen(text), 9999, "script", &options, error));
    tw_arena arena = {.allocator = out->allocator};
    const tw_json *root = NULL;
    tw_status status = tw_json_read(&source, &arena, &root, error);
    if (status == TW_OK) {
        put_value(&(tw_json_writer){.out = out}, root);
        status = tw_buffer_status(out, error);
    }
    tw_arena_release(&arena);
    tw_source_close(&source);
    return status;
}

static void what_people_type_is_read(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {"{a: b, 'c': 'd\"', e: [1, .5, -2e1,],}",
         "{\"a\":\"b\",\"c\":\"d\\\"\",\"e\":[1,0.5,-20]}"},
        {"// note\n{a: /* b: */ true, c: null// d\n};", "{\"a\":true,\"c\":null}"},
        {"[40x30, 40 X 30, 40 ]", "[\"40x30\",\"40 X 30\",40]"},
        {"['\\u00e9\\ud83d\\ude00\\t']", "[\"\xC3\xA9\xF0\x9F\x98\x80\\u0009\"]"},
        {"[\"self(empty\n)\",\xC2\xA0{}]", "[\"self(empty\\n)\",{}]"},
    };
    for (size_t i = 0; i < TW_COUNT(cases); i++) {
        tw_buffer out = {0};
        tw_error error;
        assert_ok(rewrite(cases[i][0], &out, &error), &error);
        assert_string_equal(out.data, cases[i][1]);
        tw_buffer_release(&out);
    }
}

static void mistakes_are_pointed_at(void **state) {
    (void)state;
    static const struct {
        const char *text;
        int line, column;
        const char *message;
    } cases[] = {
        {"", 1, 1, "nothing to read"},
        {"[\"010\",\n \"121,\n \"010\"]", 2, 2, "lacks its closing quote"},
        {"[solid empty]", 1, 7, "expected ',' or ']'"},
        {"{a: 1\n b: 2}", 1, 6, "expected ',' or '}'"},
        {"{a: 1,\n a: 2}", 2, 2, "appears twice"},
        {"{a: [1, 2", 1, 5, "never closed"},
        {"{a 1}", 1, 4, "expected ':'"},
        {"[1,,2]", 1, 4, "expected a value"},
        {"[1] /* x", 1, 5, "never ends"},
        {"{}}", 1, 3, "more text follows"},
        {"var data = {}", 1, 1, "expected '{'"},
        {"['a\\u0000']", 1, 4, "names no character"},
        {"['\\ud83d']", 1, 3, "names no character"},
        {"{min: 0,4}", 1, 8, "decimal point"},
        {"[\xE2\x80\x9Cx\xE2\x80\x9D]", 1, 2, "curly quote"},
    };
    for (size_t i = 0; i < TW_COUNT(cases); i++) {
        tw_buffer out = {0};
        tw_error error;
        assert_int_equal(rewrite(cases[i].text, &out, &error), TW_ERROR_INPUT);
        assert_contains(error.message, cases[i].message);
        assert_int_equal(error.line, cases[i].line);
        assert_int_equal(error.column, cases[i].column);
    }
}

static void deep_nesting_names_its_limit(void **state) {
    (void)state;
    char text[1000] = "";
    memset(text, '[', sizeof text - 1);
    tw_buffer out = {0};
    tw_error error;
    assert_int_equal(rewrite(text, &out, &error), TW_ERROR_LIMIT);
    assert_contains(error.message, "limit of 64");
}

static void places_inside_strings_allow_for_escapes(void **state) {
    (void)state;
    const char *text = "{n: ' 2 ', big: 1e16, rule: '\\u2192\\n!'}";
    tw_source source;
    tw_arena arena = {0};
    const tw_json *root = NULL;
    tw_error error;
    assert_ok(tw_source_open(&source, text, strlen(text), 99, "script", NULL, &error), &error);
    assert_ok(tw_json_read(&source, &arena, &root, &error), &error);
    assert_int_equal(text[tw_json_offset(&source, tw_json_find(root, "rule"), 4)], '!');
    int64_t number = 0;
    assert_ok(tw_json_integer(&source, tw_json_find(root, "n"), 0, 2, &number, &error), &error);
    assert_int_equal(number, 2);
    tw_json_integer(&source, tw_json_find(root, "n"), 3, 9, &number, &error);
    assert_string_equal(error.message, "'n' must be a whole number from 3 to 9");
    assert_int_equal(
        tw_json_integer(&source, tw_json_find(root, "big"), 0, INT64_MAX, &number, &error),
        TW_ERROR_INPUT);
    tw_arena_release(&arena);
    tw_source_close(&source);
}

static void every_double_reads_back_exactly(void **state) {
    (void)state;
    tw_random random = tw_random_start(1, 0);
    tw_buffer text = {0};
    for (int i = 0; i < 5000; i++) {
        uint64_t bits = tw_random_next(&random);
        double value = 0;
        memcpy(&value, &bits, sizeof value);
        tw_buffer_truncate(&text, 0);
        tw_buffer_number(&text, value);
        double read = 0;
        size_t used = tw_number_read(text.data, text.length, &read);
        assert_true(isfinite(value) ? used == text.length && read == value : used == 0);
    }
    tw_buffer_release(&text);
}

static tw_status rewrite_with(const tw_allocator *allocator, void *user) {
    (void)user;
    tw_buffer out = {.allocator = *allocator};
    tw_status status = rewrite("{a: [1, 2, {b: 'c'}], d: e}", &out, NULL);
    tw_buffer_release(&out);
    return status;
}

static void failed_allocations_leak_nothing(void **state) {
    (void)state;
    assert_survives_failed_allocations(rewrite_with, NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_people_type_is_read),
        cmocka_unit_test(mistakes_are_pointed_at),
        cmocka_unit_test(deep_nesting_names_its_limit),
        cmocka_unit_test(places_inside_strings_allow_for_escapes),
        cmocka_unit_test(every_double_reads_back_exactly),
        cmocka_unit_test(failed_allocations_leak_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
