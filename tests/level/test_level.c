#include "support/support.h"

#include "base/random.h"
#include "level/formats.h"

#include <stdio.h>

static void tiles_off_the_map_are_unknown(void **state) {
    (void)state;
    tw_level *level = level_from_rows("#.\n?#\n", "#.");
    assert_int_equal(tw_level_tile(level, 1, 0), 1);
    assert_int_equal(tw_level_tile(level, 0, 1), -1);
    assert_int_equal(tw_level_tile(level, 2, 0), -1);
    assert_false(tw_level_set_tile(level, -1, 0, 0));
    assert_false(tw_level_set_tile(level, 0, 0, 2));
    assert_string_equal(tw_level_entity_name(level, -1), "unknown");
    tw_level_destroy(level);
}

static void all_entities_look_different(void **state) {
    (void)state;
    tw_level *level = level_from_rows("?\n", "");
    tw_error error;
    for (int i = 0; i < TW_MAX_ENTITIES; i++) {
        char name[16];
        snprintf(name, sizeof name, "thing%d", i);
        // The last one claims the glyph that the first got by default.
        uint32_t glyph = i == TW_MAX_ENTITIES - 1 ? 't' : TW_GLYPH_DEFAULT;
        assert_ok(tw_level_add_entity(level, name, glyph, TW_COLOR_DEFAULT, &error), &error);
    }
    for (int a = -1; a < TW_MAX_ENTITIES; a++) {
        for (int b = a + 1; b < TW_MAX_ENTITIES; b++) {
            assert_int_not_equal(tw_level_entity_glyph(level, a), tw_level_entity_glyph(level, b));
            assert_int_not_equal(tw_level_entity_color(level, a), tw_level_entity_color(level, b));
        }
    }
    assert_int_equal(tw_level_add_entity(level, "more", 'm', 0, &error), TW_ERROR_LIMIT);
    tw_level_destroy(level);
}

static void the_hash_sees_every_tile_and_the_shape(void **state) {
    (void)state;
    tw_level *wide = level_from_rows("###################\n###################\n", "#.");
    tw_level *long_row = level_from_rows("######################################\n", "#.");
    uint64_t before = tw_level_hash(wide);
    assert_int_not_equal(before, tw_level_hash(long_row));
    for (int i = 0; i < 38; i++) {
        tw_level_set_tile(wide, i % 19, i / 19, 1);
        assert_int_not_equal(tw_level_hash(wide), before);
        tw_level_set_tile(wide, i % 19, i / 19, 0);
    }
    assert_int_equal(tw_level_hash(wide), before);
    tw_level_destroy(wide);
    tw_level_destroy(long_row);
}

static void the_generator_is_splitmix64(void **state) {
    (void)state;
    // The first outputs of the reference implementation from state 0.
    tw_random random = {0};
    assert_int_equal(tw_random_next(&random), UINT64_C(0xE220A8397B1DCDAF));
    assert_int_equal(tw_random_at(0, 1), UINT64_C(0x6E789E6AA1B965F4));
}

static void formats_spell_unknown_as_documented(void **state) {
    (void)state;
    tw_level *level = level_from_rows("#\"\n?#\n", "#\"");
    tw_buffer out = {0};
    tw_level_to_text(level, &out);
    tw_level_to_csv(level, &out);
    tw_level_to_json(level, &out);
    assert_string_equal(out.data,
                        "#\"\n?#\n0,1\n-1,0\n"
                        "{\"seed\":0,\"width\":2,\"height\":2,\"entities\":[\"#\",\"\\\"\"],"
                        "\"tiles\":[[0,1],[-1,0]],\"regions\":[]}\n");
    tw_level_to_tmx(level, "a&b.png", 8, &out);
    assert_contains(out.data, "1,2,\n0,1\n");
    assert_contains(out.data, "source=\"a&amp;b.png\"");
    tw_buffer_release(&out);
    tw_level_destroy(level);
}

static tw_status create_and_copy(const tw_allocator *allocator, void *user) {
    (void)user;
    tw_level *level = NULL;
    tw_level *copy = NULL;
    TW_TRY(tw_level_create(3, 2, allocator, &level, NULL));
    tw_status status = tw_level_add_entity(level, "solid", 0, TW_COLOR_DEFAULT, NULL);
    if (status == TW_OK) {
        tw_level_set_tile(level, 2, 1, 0);
        status = tw_level_copy(level, &copy, NULL);
    }
    if (status == TW_OK) {
        assert_int_equal(tw_level_hash(copy), tw_level_hash(level));
        assert_int_equal(tw_level_entity_glyph(copy, 0), '#');
    }
    tw_level_destroy(copy);
    tw_level_destroy(level);
    return status;
}

static void failed_allocations_leak_nothing(void **state) {
    (void)state;
    assert_survives_failed_allocations(create_and_copy, NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(tiles_off_the_map_are_unknown),
        cmocka_unit_test(all_entities_look_different),
        cmocka_unit_test(the_hash_sees_every_tile_and_the_shape),
        cmocka_unit_test(the_generator_is_splitmix64),
        cmocka_unit_test(formats_spell_unknown_as_documented),
        cmocka_unit_test(failed_allocations_leak_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
