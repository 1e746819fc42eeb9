// What must hold of any game: copies, shortcuts, memory and limits.
#include "stage.h"

#include "vgdl/engine/state.h"

#include <string.h>

#define PICK(random, options) (options)[tw_random_below(random, TW_COUNT(options))]

static const char *const names[] = {"a", "b", "c", "d", "e"};

// Mostly things that fall, walk and block, which is where the shortcuts apply.
static void make_game(tw_random *random, tw_buffer *game) {
    static const char *const classes[] = {"Immovable",
                                          "Immovable",
                                          "Missile orientation=DOWN speed=0.2",
                                          "Missile orientation=LEFT",
                                          "RandomNPC speed=0.5",
                                          "Chaser stype=avatar",
                                          "Flicker limit=5",
                                          "Passive",
                                          "PathAltChaser stype1=e",
                                          "SpawnPoint stype=e prob=0.5",
                                          "RandomNPC cons=2 cooldown=2"};
    static const char *const effects[] = {"stepBack",
                                          "killSprite",
                                          "killBoth",
                                          "bounceForward",
                                          "reverseDirection",
                                          "align",
                                          "killIfFromAbove",
                                          "killIfFrontal",
                                          "transformTo stype=e",
                                          "pullWithIt",
                                          "addHealthPoints",
                                          "stepBack pixelPerfect=True",
                                          "spawnBehind stype=e prob=0.2"};
    static const char *const parties[] = {"a", "b", "c", "d", "e", "avatar", "avatar", "wall"};
    tw_buffer_text(game, "BasicGame square_size=10\nSpriteSet\nunused > Immovable\n");
    for (size_t i = 0; i < TW_COUNT(names); i++) {
        tw_buffer_printf(game, "%s > %s\n", names[i], i == 4 ? "Flicker" : PICK(random, classes));
    }
    tw_buffer_text(game, "LevelMapping\na > a\nb > b\nc > c\nd > d\ne > e\nInteractionSet\n");
    for (int i = 0; i < 7; i++) {
        const char *first = PICK(random, names), *second = PICK(random, parties);
        if (tw_random_below(random, 2)) {
            tw_buffer_printf(game, "%s wall %s > stepBack\n", first, second);
        } else {
            bool swap = tw_random_below(random, 2) && strcmp(second, "wall") != 0;
            tw_buffer_printf(game, "%s %s > %s scoreChange=1\n", swap ? second : first,
                             swap ? first : second, PICK(random, effects));
        }
    }
}

static void make_level(tw_random *random, tw_buffer *level) {
    static const char tiles[] = {' ', ' ', ' ', 'w', 'w', 'a', 'b', 'c', 'd', 'e'};
    for (int i = 0; i < 12 * 12; i++) {
        tw_buffer_char(level, i == 6 * 12 + 6 ? 'A' : PICK(random, tiles));
        tw_buffer_text(level, i % 12 == 11 ? "\n" : "");
    }
}

static bool has_barriers(const tw_vgdl_game *game) {
    for (int i = 0; i < game->type_count; i++) {
        if (game->plan->roles[i].barriers && (game->types[i].traits & TW_VGDL_IS_NPC)) {
            return true;
        }
    }
    return false;
}

// A shield against stepBack, even one that is never raised, turns the shortcuts off.
static void shortcuts_and_copies_change_nothing(void **unused) {
    (void)unused;
    int resting = 0, barred = 0;
    for (uint64_t seed = 0; seed < 400; seed++) {
        tw_random random = tw_random_start(seed, 7);
        tw_buffer game = {0}, level = {0};
        make_game(&random, &game);
        make_level(&random, &level);
        stage fast = open_stage(game.data, level.data, seed);
        tw_buffer_text(&game, "unused unused > shieldFrom stype=unused ftype=stepBack\n");
        stage plain = open_stage(game.data, level.data, seed);
        assert_false(plain.game->plan->rests || has_barriers(plain.game));
        resting += fast.game->plan->rests;
        barred += has_barriers(fast.game);
        tw_vgdl_state *spare;
        assert_int_equal(tw_vgdl_state_copy(fast.state, &spare, NULL), TW_OK);
        for (int tick = 0; tick < 25 && plain.state->now.actors < 300; tick++) {
            tw_vgdl_action action = (tw_vgdl_action)tw_random_below(&random, TW_VGDL_ACTION_COUNT);
            assert_true(tw_vgdl_state_assign(spare, fast.state));
            tw_vgdl_state *older = fast.state;
            fast.state = spare;
            spare = older;
            tw_vgdl_state_step(fast.state, action);
            tw_vgdl_state_step(plain.state, action);
            if (hash_state(fast.state) != hash_state(plain.state)) {
                fail_msg("tick %d of\n%s%s", tick, game.data, level.data);
            }
        }
        tw_vgdl_state_destroy(spare);
        close_stage(&fast);
        close_stage(&plain);
        tw_buffer_release(&game);
        tw_buffer_release(&level);
    }
    assert_true(resting >= 40 && barred >= 40);
}

static void a_copy_goes_its_own_way_and_a_restart_begins_again(void **unused) {
    (void)unused;
    stage s = open_example("shooter", 0, 3), other = open_example("shooter", 1, 3);
    const char *letters =
        "LLLAANNNNNNNRRANNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNNN";
    play_letters(s.state, letters);
    uint64_t before = hash_state(s.state);
    tw_vgdl_state *copy;
    assert_int_equal(tw_vgdl_state_copy(s.state, &copy, NULL), TW_OK);
    play_letters(copy, "RRA");
    assert_true(hash_state(s.state) == before && hash_state(copy) != before);
    assert_false(tw_vgdl_state_assign(s.state, other.state));
    assert_true(tw_vgdl_state_assign(s.state, s.state));
    tw_vgdl_state_restart(copy, 3);
    play_letters(copy, letters);
    assert_true(hash_state(copy) == before);
    tw_vgdl_state_destroy(copy);
    close_stage(&s);
    close_stage(&other);
}

static void what_never_changes_takes_no_slot(void **unused) {
    (void)unused;
    stage s = open_example("boxes", 0, 0);
    assert_int_equal(s.state->now.used, 3);
    assert_int_equal(count_of(&s, "wall"), 29);
    close_stage(&s);
}

// More than 64 pages of actors, more than 64 pairs, and gaps that are closed as coins go.
static void a_large_game_plays_like_a_small_one(void **unused) {
    (void)unused;
    tw_buffer game = {0}, level = {0};
    tw_buffer_text(&game, "BasicGame\nSpriteSet\ncoin > Resource limit=9999\n"
                          "broom > Missile orientation=RIGHT\nLevelMapping\nc > coin\nb > broom\n");
    for (int i = 0; i < 70; i++) {
        tw_buffer_printf(&game, "SpriteSet\ns%d > Passive\nInteractionSet\ns%d coin > undoAll\n", i,
                         i);
    }
    tw_buffer_text(&game, "coin broom avatar > collectResource scoreChange=1\n");
    for (int i = 0; i < 90 * 91; i++) {
        tw_buffer_char(&level, i % 91 == 90 ? '\n' : (i % 91 ? 'c' : "bA"[i == 89 * 91]));
    }
    stage s = open_stage(game.data, level.data, 0);
    for (int tick = 1; tick <= 89; tick++) {
        tw_vgdl_state_step(s.state, TW_VGDL_RIGHT);
        assert_true(tw_vgdl_state_score(s.state) == 89 * (tick - 1) + tick);
    }
    assert_int_equal(tw_vgdl_state_resource(s.state, tw_vgdl_find_type(s.game, "coin")), 89);
    assert_int_equal(count_of(&s, "coin"), 89);
    assert_true(s.state->now.used < 300);
    close_stage(&s);
    tw_buffer_release(&game);
    tw_buffer_release(&level);
}

static void a_game_that_floods_is_stopped(void **unused) {
    (void)unused;
    static const char *const floods[] = {
        "g > Spreader limit=99\n",
        "g > Passive\nInteractionSet\ng avatar g > cloneSprite\n",
        "g > Passive\nInteractionSet\ng avatar > addTimer timer=900 ftype=undoAll repeat=9\n",
    };
    for (size_t i = 0; i < TW_COUNT(floods); i++) {
        tw_buffer game = {0};
        tw_buffer_printf(&game, "BasicGame\nLevelMapping\ng > g avatar\nSpriteSet\n%s", floods[i]);
        stage s = open_stage(game.data, "g", 0);
        while (tw_vgdl_state_step(s.state, TW_VGDL_NOTHING) == TW_VGDL_RUNNING) {
        }
        assert_true(tw_vgdl_state_overflowed(s.state));
        assert_true(tw_vgdl_state_ticks(s.state) < 300);
        assert_int_equal(tw_vgdl_state_result(s.state), TW_VGDL_LOSS);
        close_stage(&s);
        tw_buffer_release(&game);
    }
}

static tw_status play_a_little(const tw_allocator *allocator, void *counts) {
    tw_buffer game = read_source_file("examples/games/shooter.txt");
    tw_vgdl_agent_options options = tw_vgdl_agent_options_default();
    options.iterations = 3;
    options.max_ticks = 50;
    tw_vgdl_agent *agent = NULL;
    stage s;
    tw_status status = try_stage(game.data, "h...\n....\n.A..\n", allocator, &s, NULL);
    if (status == TW_OK) {
        status = tw_vgdl_agent_create(s.game, s.level, &options, &agent, NULL);
    }
    if (status == TW_OK && counts) {
        size_t before = ((counting_allocator *)counts)->allocations;
        tw_vgdl_outcome outcome;
        assert_int_equal(tw_vgdl_agent_play(agent, 1, &outcome, NULL), TW_OK);
        assert_true(outcome.ticks > 10);
        assert_int_equal(((counting_allocator *)counts)->allocations, before);
    }
    tw_vgdl_agent_destroy(agent);
    close_stage(&s);
    tw_buffer_release(&game);
    return status;
}

static void memory_is_taken_only_at_the_start(void **unused) {
    (void)unused;
    assert_survives_failed_allocations(play_a_little, NULL);
    counting_allocator counts = {0};
    tw_allocator hooks = counting_hooks(&counts);
    assert_int_equal(play_a_little(&hooks, &counts), TW_OK);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(shortcuts_and_copies_change_nothing),
        cmocka_unit_test(a_copy_goes_its_own_way_and_a_restart_begins_again),
        cmocka_unit_test(what_never_changes_takes_no_slot),
        cmocka_unit_test(a_large_game_plays_like_a_small_one),
        cmocka_unit_test(a_game_that_floods_is_stopped),
        cmocka_unit_test(memory_is_taken_only_at_the_start),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
