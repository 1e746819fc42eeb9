// The 0.3 dialect, on maps small enough to work out on paper.
#include "marahel/scripts.h"

#include <math.h>
#include <string.h>

static void check(const char *explorers, const char *before, const char *after) {
    assert_turns_into(false, "", explorers, before, after);
}

static void test_rules(void **state) {
    (void)state;
    check("{rules: ['self(solid) -> self(water)', 'self(solid|empty) -> self(solid)']}", "#.~_",
          "~#~_");
    check("{rules: ['self(entity) -> self(water)']}", "#._", "~~_");
    check("{rules: ['self(any) \xE2\x86\x92 self(water)']}", "#._", "~~~");
    check("{rules: ['-> self(unknown)']}", "#.", "__");
    check("{rules: ['self(solid) -> self(empty\n  ), right(water)']}", "#__", ".~_");
    check("{rules: ['self(solid) -> self(solid:0|water)']}", "#.", "~.");
    check("{parameters: {repeats: 0}, rules: ['-> self(water)']}", "#.", "#.");
}

static void test_null_sections_are_left_out(void **state) {
    (void)state;
    assert_turns_into(false, "regions: null, neighborhoods: null",
                      "{parameters: null, rules: ['-> self(water)']}", "#.", "~~");
}

static void test_neighborhoods(void **state) {
    (void)state;
    const char *cross = "_#_/###/_#_";
    check("{parameters: {replace: buffer}, rules: ['plus(solid) -> self(water)']}", cross,
          "_#_/#~#/_#_");
    check("{parameters: {replace: buffer}, rules: ['all(solid) == 4 -> self(water)']}", cross,
          "_~_/~#~/_~_");
    check("{rules: ['self(water) -> horz(solid), vert(empty)']}", "___/_~_/___", "_._/#~#/_._");
    assert_turns_into(false, "neighborhoods: {left: '21', odd: '001,20,1'}",
                      "{rules: ['self(water) -> left(solid), odd(empty)']}", "___/~__/___",
                      "__./~#_/.__");
}

static void test_outside(void **state) {
    (void)state;
    check("{rules: ['all(out) == 5 -> self(water)']}", ".../.../...", "~.~/.../~.~");
    check("{rules: ['left(any) -> self(water)']}", "_..", "_~~");
    check("{parameters: {out: solid}, rules: ['left(solid), left(out), left(entity) -> "
          "self(water)']}",
          "..#.", "~.#.");
    check("{region: {name: specific, rects: [[1, 0, 2, 1]]}, rules: ['right(out) -> all(water)']}",
          "####/####", "#~~#/####");
}

static void test_buffer(void **state) {
    (void)state;
    check("{parameters: {replace: buffer, repeats: 2}, rules: ['left(water) -> self(water)']}",
          "~....", "~~~..");
    check("{parameters: {replace: buffer}, rules: ['water < 1 -> self(water)']}", "...", "~~~");
    check("{parameters: {replace: buffer}, rules: ['dist(water) == 1 -> self(water)']}", "~...",
          "~~..");
    check(
        "{parameters: {repeats: 4}, rules: ['rpercent == 0.75 -> self(water)', '-> self(solid)']}",
        "..", "~~");
}

static void test_distances(void **state) {
    (void)state;
    check("{rules: ['dist(water) == 2 -> self(solid)']}", "~../.../...", "~.#/.#./#..");
    check("{rules: ['dist(water) > 99, dist(water) < 0 -> self(solid)']}", "..", "##");
    check("{rules: ['dist(out) == 0 -> self(solid)']}", "..../..../....", "####/#..#/####");
    check("{rules: ['dist(out|water) == 1 -> self(solid)']}", "...../.~.../...../...../.....",
          "...../.~##./.#.#./.###./.....");
}

static void test_every_alias(void **state) {
    (void)state;
    static const char *const aliases[][2] = {{"horz", "narrow_horz narrow horizontal"},
                                             {"vert", "narrow_vert vertical"},
                                             {"rand", "narrow_rand narrow_rnd random"},
                                             {"drunk", "turtle_drunk turtle digger narrow_drunk"},
                                             {"turtle_heur", "agent greedy"},
                                             {"connect", "turtle_connect"},
                                             {"wide_heur", "wide heuristic order"},
                                             {"wide_rand", "rorder rand_order"}};
    for (size_t i = 0; i < TW_COUNT(aliases); i++) {
        for (const char *name = aliases[i][1]; *name != '\0'; name += strspn(name, " ")) {
            int length = (int)strcspn(name, " ");
            session run;
            start(&run, "{metadata: {min: 3}, " ENTITIES ", explorers: [{type: %.*s, rules: []}]}",
                  length, name);
            assert_string_equal(tw_program_explorer_type(run.program, 0), aliases[i][0]);
            finish(&run);
            name += length;
        }
    }
}

// The count of water after one explorer, on a 10x8 map of solid, over several seeds.
static void assert_waters(const char *explorer, int least, int most) {
    session run;
    start(&run,
          "{metadata: {min: 10x8}, " ENTITIES ", explorers: [{rules: ['-> self(solid)']}, {%s}]}",
          explorer);
    for (uint64_t seed = 0; seed < 20; seed++) {
        assert_in_range(count_of(generate(&run, seed), 2), least, most);
    }
    finish(&run);
}

static void test_budgets(void **state) {
    (void)state;
    assert_waters("parameters: {tiles: '13'}, rules: ['-> self(water)']", 13, 13);
    assert_waters("type: vert, parameters: {changes: 7}, rules: ['random < 0.5 -> self(water)']", 7,
                  7);
    assert_waters("parameters: {changes: 5}, rules: ['water < 2 -> self(water)', 'cpercent < 1 -> "
                  "self(solid)']",
                  2, 2);
    assert_waters("parameters: {tiles: 40}, rules: ['percent < 0.25 -> self(water)']", 10, 10);
    assert_waters("parameters: {tiles: 160, changes: 999}, rules: ['self(solid) -> self(empty)', "
                  "'-> self(water)']",
                  80, 80);
    assert_waters("type: rand, rules: ['-> self(water)']", 40, 62);
    assert_waters("type: drunk, parameters: {directions: horz}, rules: ['-> self(water)']", 2, 10);
    assert_waters("type: drunk, parameters: {directions: self}, rules: ['-> self(water)']", 1, 1);
}

static void test_scans_start_anywhere_and_wrap(void **state) {
    (void)state;
    static const char *const outcomes[2][6] = {
        {"~~_/___", "_~~/___", "__~/~__", "___/~~_", "___/_~~", "~__/__~"},
        {"~__/~__", "_~_/~__", "_~_/_~_", "__~/_~_", "__~/__~", "~__/__~"}};
    for (int vertical = 0; vertical <= 1; vertical++) {
        session run;
        start(&run,
              "{metadata: {min: 3x2}, " ENTITIES ", explorers: [{type: %s,"
              "parameters: {tiles: 2}, rules: ['-> self(water)']}]}",
              vertical ? "vert" : "horz");
        int seen[6] = {0};
        for (uint64_t seed = 0; seed < 600; seed++) {
            const char *level = drawn(generate(&run, seed));
            int outcome = 0;
            while (outcome < 5 && strcmp(level, outcomes[vertical][outcome]) != 0) {
                outcome++;
            }
            assert_string_equal(level, outcomes[vertical][outcome]);
            seen[outcome]++;
        }
        for (int outcome = 0; outcome < 6; outcome++) {
            assert_in_range(seen[outcome], 65, 135);
        }
        finish(&run);
    }
}

static void test_heuristics(void **state) {
    (void)state;
    check("{type: wide, parameters: {heuristics: 'dist(water)', tiles: 3}, rules: ['self(empty) -> "
          "self(solid)']}",
          "~../.../...", "~#./#../...");
    check("{type: wide, parameters: {heuristics: 'up(out), left(out)', tiles: 2}, rules: ['-> "
          "self(solid)']}",
          ".../...", ".../.##");
    check("{type: wide, parameters: {heuristics: '-left(water)', tiles: 3}, rules: ['-> "
          "self(water)']}",
          "~.....", "~~~~..");
    check("{type: greedy, parameters: {heuristics: 'dist(water)'}, rules: ['self(water) -> "
          "self(solid)']}",
          "...../...~./.....", "...../...#./.....");
}

static void test_ties_are_even(void **state) {
    (void)state;
    session run;
    start(&run, "{metadata: {min: 20x1}, " ENTITIES ", explorers: [{type: wide,"
                "parameters: {heuristics: 'horz(out)', tiles: 1}, rules: ['-> self(water)']}]}");
    int seen[20] = {0};
    for (uint64_t seed = 0; seed < 1800; seed++) {
        const char *level = drawn(generate(&run, seed));
        seen[strchr(level, '~') - level]++;
    }
    assert_int_equal(seen[0] + seen[19], 0);
    for (int x = 1; x < 19; x++) {
        assert_in_range(seen[x], 60, 140);
    }
    finish(&run);
}

static void test_draws_have_their_odds(void **state) {
    (void)state;
    static const struct {
        const char *rules;
        double solid, water;
    } cases[] = {
        {"'-> self(solid:2|empty:7|water)'", 0.2, 0.1},
        {"'-> self(solid|solid|empty|water)'", 0.5, 0.25},
        {"'random < 0.3 -> self(solid)', '0.9 <= random -> self(water)'", 0.3, 0.07},
        {"'random < 0.5, random < 0.5 -> self(solid|water)'", 0.125, 0.125},
        {"'random * 2 < 0.5 -> self(solid)', 'random < random -> self(water)'", 0.25, 0.375},
    };
    for (size_t i = 0; i < TW_COUNT(cases); i++) {
        session run;
        start(&run, "{metadata: {min: 250}, " ENTITIES ", explorers: [{rules: [%s]}]}",
              cases[i].rules);
        generate(&run, i);
        assert_true(fabs(count_of(run.level, 0) / 62500.0 - cases[i].solid) < 0.008);
        assert_true(fabs(count_of(run.level, 2) / 62500.0 - cases[i].water) < 0.008);
        finish(&run);
    }
}

static int changes_along_rows(const tw_level *level) {
    int changes = 0;
    for (int y = 0; y < tw_level_height(level); y++) {
        for (int x = 1; x < tw_level_width(level); x++) {
            changes += tw_level_tile(level, x, y) != tw_level_tile(level, x - 1, y);
        }
    }
    return changes;
}

static void test_noise(void **state) {
    (void)state;
    int changes[2] = {0};
    for (int coarse = 0; coarse <= 1; coarse++) {
        const char *noise = coarse ? "noise5" : "noise";
        session run;
        start(&run,
              "{metadata: {min: 97}, " ENTITIES ", explorers: ["
              "{rules: ['%s < -1 -> self(water)', '%s < 0 -> self(solid)', '%s <= 1 -> "
              "self(empty)']},"
              "{type: vert, rules: ['self(solid), %s >= 0 -> self(water)']}]}",
              noise, noise, noise, noise);
        uint64_t first = tw_level_hash(generate(&run, 1));
        assert_int_not_equal(tw_level_hash(generate(&run, 2)), first);
        assert_int_equal(count_of(run.level, 0) + count_of(run.level, 1), 97 * 97);
        assert_in_range(count_of(run.level, 0), 1500, 8000);
        changes[coarse] = changes_along_rows(run.level);
        finish(&run);
    }
    assert_in_range(changes[0], 97 * 6, 97 * 16);
    assert_in_range(changes[1], 97 / 2, 97 * 4);
}

static void test_entities_may_have_any_name(void **state) {
    (void)state;
    static const char *const names[] = {
        "deep water", "a|b",  "<b>&\\\"", "x->y", "7",   "7up", "random", "left", "caf\xC3\xA9",
        "a(b)",       "it's", "(x)",      "-",    "a,b", "a:2", " pad ",  "",     "any"};
    for (size_t i = 0; i < TW_COUNT(names); i++) {
        const char *name = names[i];
        bool needs_quotes = *name == ' ' || *name == '\0' || strcmp(name, "any") == 0;
        tw_buffer quoted = {0};
        tw_buffer_printf(&quoted, "'%s'", strcmp(name, "it's") == 0 ? "it''s" : name);
        const char *listed = needs_quotes ? quoted.data : name;
        const char *counted =
            strcmp(name, "7") == 0 || strcmp(name, "random") == 0 ? quoted.data : listed;
        session run;
        start(&run,
              "{metadata: {min: 3}, entities: [a, \"%s\", b], explorers: ["
              "{parameters: {tiles: 4}, rules: [\"-> self(%s:1|b:0)\"]},"
              "{rules: [\"%s == 4, %s > 3, self(%s) == 0 -> self(b)\"]}]}",
              name, listed, counted, quoted.data, listed);
        assert_int_equal(count_of(generate(&run, 1), 1), 4);
        assert_int_equal(count_of(run.level, 2), 5);
        tw_buffer_release(&quoted);
        finish(&run);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(test_rules),
        cmocka_unit_test(test_null_sections_are_left_out),
        cmocka_unit_test(test_neighborhoods),
        cmocka_unit_test(test_outside),
        cmocka_unit_test(test_buffer),
        cmocka_unit_test(test_distances),
        cmocka_unit_test(test_every_alias),
        cmocka_unit_test(test_budgets),
        cmocka_unit_test(test_scans_start_anywhere_and_wrap),
        cmocka_unit_test(test_heuristics),
        cmocka_unit_test(test_ties_are_even),
        cmocka_unit_test(test_draws_have_their_odds),
        cmocka_unit_test(test_noise),
        cmocka_unit_test(test_entities_may_have_any_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
