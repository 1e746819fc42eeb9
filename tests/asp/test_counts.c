#include "games.h"

#include <string.h>

enum { PEST, BAT, RAT, KEY, GATE, LAVA, WALL, LIMITED };
static const char *const names[LIMITED] = {"pest", "bat", "rat", "key", "gate", "lava", "wall"};
static const char *const glyphs[LIMITED] = {"br", "b", "r", "k", "G", "~", "w"};

static int larger(int a, int b) {
    return a > b ? a : b;
}

// The vault's arithmetic, worked out for this one game.
static bool adds_up(const int *low, const int *high) {
    int pests = larger(low[PEST], low[BAT] + low[RAT]);
    int keys = larger(low[KEY], low[GATE]);
    int others = 5; // the avatar, lamp, exit, statue and hedge
    return pests <= high[PEST] && pests <= high[BAT] + high[RAT] && keys <= high[KEY] &&
           keys <= high[GATE] && pests + 2 * keys + low[LAVA] + low[WALL] + others <= 48;
}

static int count_sketched(const tw_rule_set *set, const tw_sketch *sketch, const char *wanted) {
    int count = 0;
    for (int i = 0; i < sketch->placed; i++) {
        count += strchr(wanted,
                        (int)set->analysis->pieces[sketch->pieces[sketch->order[i]]].glyph) != NULL;
    }
    return count;
}

static void assert_sketch_counts(const tw_rule_set *set, const int *low, const int *high,
                                 tw_random *random) {
    tw_sketch sketch;
    tw_error error;
    tw_plenty plenty = (tw_plenty)tw_random_between(random, 0, TW_PLENTY_DRAWN);
    assert_ok(tw_sketch_draw(set, plenty, random, &sketch, &error), &error);
    assert_int_equal(sketch.placed, 48);
    for (int i = 0; i < LIMITED; i++) {
        assert_in_range(count_sketched(set, &sketch, glyphs[i]), low[i], high[i]);
    }
    assert_int_equal(count_sketched(set, &sketch, "k"), count_sketched(set, &sketch, "G"));
    assert_int_equal(count_sketched(set, &sketch, "Al"), 2);
    tw_sketch_release(&sketch);
}

// With every bound that is not blamed lifted, the conflict must remain.
static void assert_blame_suffices(const tw_rule_set *set, const uint8_t *bounds) {
    tw_count_rule rules[32];
    tw_rule_set loosened = *set;
    loosened.rules = rules;
    for (int i = 0; i < set->rule_count; i++) {
        rules[i] = set->rules[i];
        rules[i].low = bounds[i] & TW_LOW_BOUND ? rules[i].low : -1000;
        rules[i].high = bounds[i] & TW_HIGH_BOUND ? rules[i].high : TW_UNBOUNDED;
    }
    tw_conflict conflict = {0};
    assert_int_equal(tw_counts_check(&loosened, &conflict, NULL), TW_OK);
    assert_true(conflict.found);
}

static void random_limits_are_judged_and_met_exactly(void **state) {
    (void)state;
    test_game vault = open_game("vault", 10, 8);
    tw_rule_set *set = &vault.generator->set;
    tw_random random = tw_random_start(1, 0);
    int conflicts = 0;
    for (int round = 0; round < 1000; round++) {
        int low[LIMITED];
        int high[LIMITED];
        for (int i = 0; i < LIMITED; i++) {
            low[i] = tw_random_between(&random, 0, 10);
            high[i] = low[i] + tw_random_between(&random, 0, 12);
            assert_int_equal(tw_rule_set_limit(set, names[i], low[i], high[i], NULL), TW_OK);
        }
        uint8_t bounds[32];
        tw_conflict conflict = {.bounds = bounds};
        assert_int_equal(tw_counts_check(set, &conflict, NULL), TW_OK);
        assert_int_equal(conflict.found, !adds_up(low, high));
        conflicts += conflict.found;
        if (conflict.found) {
            assert_blame_suffices(set, bounds);
        } else {
            assert_sketch_counts(set, low, high, &random);
        }
    }
    assert_in_range(conflicts, 100, 900);
    close_game(&vault);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(random_limits_are_judged_and_met_exactly)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
