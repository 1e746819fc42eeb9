#include "courses.h"

#include "base/json.h"
#include "base/random.h"

#include <string.h>

enum { RUN = TW_PLATFORMER_RIGHT | TW_PLATFORMER_SPEED, JUMP = TW_PLATFORMER_JUMP };

static void hold(tw_platformer_state *game, unsigned action, int frames) {
    for (int frame = 0; frame < frames; frame++) {
        tw_platformer_state_step(game, action);
    }
}

static uint32_t trace_body(uint32_t trace, tw_platformer_body body) {
    uint32_t x = 0;
    uint32_t y = 0;
    memcpy(&x, &body.x, sizeof x);
    memcpy(&y, &body.y, sizeof y);
    return (trace * 31 + x) * 31 + y;
}

// Folds in the exact position of the player and of every enemy, and the coins.
static uint32_t trace_frame(uint32_t trace, const tw_platformer_state *game) {
    tw_platformer_view view = tw_platformer_state_view(game);
    trace = trace_body(trace, view.player);
    if (view.result != TW_PLATFORMER_RUNNING) {
        return trace;
    }
    trace = trace * 31 + (uint32_t)view.coins;
    for (int index = 0; index < view.body_count; index++) {
        tw_platformer_body body = tw_platformer_state_body(game, index);
        if (body.kind == TW_PLATFORMER_WALKER || body.kind == TW_PLATFORMER_BULLET) {
            trace = trace_body(trace, body);
        }
    }
    return trace;
}

static void check_recording(const tw_json *recording) {
    tw_buffer text = {0};
    for (const tw_json *row = tw_json_find(recording, "rows")->first; row; row = row->next) {
        tw_buffer_printf(&text, "%s\n", row->text);
    }
    tw_platformer_course *course = course_from_text(text.data);
    tw_platformer_state *game = new_game(course);
    uint32_t trace = 0;
    for (const tw_json *key = tw_json_find(recording, "holds")->first; key; key = key->next->next) {
        for (int frame = 0; frame < (int)key->next->number; frame++) {
            tw_platformer_state_step(game, (unsigned)key->number);
            trace = trace_frame(trace, game);
        }
    }
    tw_platformer_view view = tw_platformer_state_view(game);
    assert_string_equal(tw_platformer_result_name(view.result),
                        tw_json_find(recording, "result")->text);
    assert_int_equal(view.frames, (uint32_t)tw_json_find(recording, "frames")->number);
    assert_int_equal(trace, (uint32_t)tw_json_find(recording, "trace")->number);
    tw_platformer_state_destroy(game);
    tw_platformer_course_destroy(course);
    tw_buffer_release(&text);
}

// Random keys on random levels, as Mario-AI-Framework played them: with fireballs, bullets, broken
// bricks and tall levels. "holds" alternates an action and its number of frames.
static void matches_the_framework_bit_for_bit(void **unused) {
    (void)unused;
    tw_buffer file = read_source_file("tests/platformer/recorded.json");
    tw_error error;
    tw_source source;
    tw_arena arena = {0};
    const tw_json *root = NULL;
    assert_ok(tw_source_open(&source, file.data, file.length, SIZE_MAX, "file", NULL, &error),
              &error);
    assert_ok(tw_json_read(&source, &arena, &root, &error), &error);
    assert_true(root->count > 10);
    for (const tw_json *recording = root->first; recording; recording = recording->next) {
        check_recording(recording);
    }
    tw_arena_release(&arena);
    tw_source_close(&source);
    tw_buffer_release(&file);
}

static void runs_and_jumps_as_far_as_documented(void **unused) {
    (void)unused;
    tw_platformer_course *course = course_with_gap(0);
    tw_platformer_state *game = new_game(course);
    hold(game, RUN, 45);
    tw_platformer_view before = tw_platformer_state_view(game);
    hold(game, RUN | JUMP, 8);
    tw_platformer_view after = tw_platformer_state_view(game);
    assert_float_equal((after.player.x - before.player.x) / 8, 10.91, 0.05);
    assert_float_equal(before.player.y - after.player.y, 66.5, 0.01);
    hold(game, RUN, 100);
    assert_int_equal(tw_platformer_state_view(game).result, TW_PLATFORMER_WIN);
    assert_true(tw_platformer_state_view(game).frames < 70);
    tw_platformer_state_destroy(game);
    tw_platformer_course_destroy(course);
}

static void shows_tiles_and_bodies_as_play_changes_them(void **unused) {
    (void)unused;
    tw_platformer_course *course =
        course_from_text("------\no-----\n?-----\n------\n------\nXXXXXX\n");
    tw_platformer_state *game = new_game(course);
    assert_int_equal(tw_platformer_state_tile(game, 5, 4), TW_PLATFORMER_FLAGPOLE);
    assert_int_equal(tw_platformer_state_tile(game, -3, 5), TW_PLATFORMER_GROUND);
    hold(game, 0, 2);
    hold(game, JUMP, 4);
    assert_int_equal(tw_platformer_state_tile(game, 0, 2), TW_PLATFORMER_USED_BLOCK);
    assert_int_equal(tw_platformer_state_tile(game, 0, 1), TW_PLATFORMER_AIR);
    assert_int_equal(tw_platformer_state_view(game).coins, 1);
    assert_int_equal(tw_platformer_state_body(game, 0).kind, TW_PLATFORMER_MUSHROOM);
    assert_int_equal(tw_platformer_state_body(game, 1).height, 0);
    tw_platformer_state_restart(game);
    assert_int_equal(tw_platformer_state_tile(game, 0, 2), TW_PLATFORMER_POWER_BLOCK);
    tw_platformer_state_destroy(game);
    tw_platformer_course_destroy(course);
}

static void a_copy_goes_on_like_the_original(void **unused) {
    (void)unused;
    for (uint64_t seed = 0; seed < 30; seed++) {
        tw_platformer_course *course = random_course(seed, 60);
        tw_platformer_state *games[] = {new_game(course), new_game(course), new_game(course)};
        tw_random random = tw_random_start(seed, 1);
        for (int frame = 0; frame < 400; frame++) {
            unsigned action =
                (unsigned)(frame / 7 % 2 * JUMP) | tw_random_below(&random, 16) / 8 * RUN;
            tw_platformer_state *copy = games[1 + frame % 2];
            assert_true(tw_platformer_state_assign(copy, games[2 - frame % 2]));
            tw_platformer_state_step(games[0], action);
            tw_platformer_state_step(copy, action);
            assert_int_equal(trace_frame(0, games[0]), trace_frame(0, copy));
        }
        for (size_t index = 0; index < TW_COUNT(games); index++) {
            tw_platformer_state_destroy(games[index]);
        }
        tw_platformer_course_destroy(course);
    }
}

static void playing_and_copying_allocate_nothing(void **unused) {
    (void)unused;
    counting_allocator counts = {0};
    tw_read_options options = tw_read_options_default();
    options.allocator = counting_hooks(&counts);
    const char *text = "-?Q-----\n--------\n-----E-B\nXXXXXXXX\n";
    tw_level *level = NULL;
    tw_platformer_course *course = NULL;
    assert_int_equal(tw_platformer_level_read(text, strlen(text), &options, &level, NULL), TW_OK);
    assert_int_equal(tw_platformer_course_create(level, &course, NULL), TW_OK);
    tw_platformer_course *other = course_with_gap(0);
    tw_platformer_state *games[] = {new_game(course), new_game(course), new_game(other)};
    size_t before = counts.allocations;
    hold(games[0], TW_PLATFORMER_RIGHT, 4);
    hold(games[0], JUMP, 120);
    assert_true(tw_platformer_state_assign(games[1], games[0]));
    assert_false(tw_platformer_state_assign(games[2], games[0]));
    assert_int_equal(counts.allocations, before);
    for (size_t index = 0; index < TW_COUNT(games); index++) {
        tw_platformer_state_destroy(games[index]);
    }
    tw_platformer_course_destroy(other);
    tw_platformer_course_destroy(course);
    tw_level_destroy(level);
    assert_int_equal(counts.live, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(matches_the_framework_bit_for_bit),
        cmocka_unit_test(runs_and_jumps_as_far_as_documented),
        cmocka_unit_test(shows_tiles_and_bodies_as_play_changes_them),
        cmocka_unit_test(a_copy_goes_on_like_the_original),
        cmocka_unit_test(playing_and_copying_allocate_nothing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
