#include "stage.h"

#include <math.h>
#include <string.h>
#include <tilewright/lab/vgdl.h>

static const char *const examples[] = {"dungeon", "shooter", "chase", "survival", "boxes"};

static tw_vgdl_agent_options agent_of(tw_vgdl_agent_kind kind, int iterations) {
    tw_vgdl_agent_options options = tw_vgdl_agent_options_default();
    options.kind = kind;
    options.iterations = iterations;
    return options;
}

static tw_vgdl_summary play_many(const stage *s, tw_vgdl_agent_options agent, int plays,
                                 int threads) {
    tw_vgdl_plays_options options = tw_vgdl_plays_options_default();
    options.seed = 1;
    options.plays = plays;
    options.threads = threads;
    tw_vgdl_summary summary;
    tw_error error;
    assert_ok(tw_vgdl_play_many(s->game, s->level, &agent, &options, &summary, &error), &error);
    return summary;
}

static void mcts_wins_the_examples_and_its_actions_replay(void **unused) {
    (void)unused;
    for (size_t i = 0; i < TW_COUNT(examples); i++) {
        stage s = open_example(examples[i], 0, 0);
        tw_vgdl_summary random = play_many(&s, agent_of(TW_VGDL_AGENT_RANDOM, 1), 20, 1);
        tw_vgdl_summary mcts = play_many(&s, agent_of(TW_VGDL_AGENT_MCTS, 50), 3, 1);
        assert_true(mcts.score_mean > random.score_mean && mcts.wins > random.wins);
        tw_vgdl_state_restart(s.state, mcts.best_seed);
        play_letters(s.state, mcts.best.actions);
        assert_int_equal(tw_vgdl_state_result(s.state), TW_VGDL_WIN);
        assert_int_equal(tw_vgdl_state_ticks(s.state), mcts.best.ticks);
        assert_true(tw_vgdl_state_score(s.state) == mcts.best.score);
        close_stage(&s);
    }
}

static void acting_tick_by_tick_gives_the_same_play(void **unused) {
    (void)unused;
    stage s = open_example("chase", 1, 9), other = open_example("chase", 0, 9);
    tw_vgdl_agent_options options = agent_of(TW_VGDL_AGENT_MCTS, 20);
    options.max_ticks = 30;
    tw_vgdl_agent *agent;
    tw_vgdl_outcome outcome;
    assert_int_equal(tw_vgdl_agent_create(s.game, s.level, &options, &agent, NULL), TW_OK);
    assert_int_equal(tw_vgdl_agent_play(agent, 9, &outcome, NULL), TW_OK);
    assert_int_equal(outcome.result, TW_VGDL_RUNNING);
    assert_int_equal(strlen(outcome.actions), 30);
    for (const char *letter = outcome.actions; *letter; letter++) {
        tw_vgdl_action action = tw_vgdl_agent_act(agent, s.state, 9);
        assert_int_equal(TW_VGDL_ACTION_LETTERS[action], *letter);
        tw_vgdl_state_step(s.state, action);
    }
    assert_int_equal(tw_vgdl_agent_act(agent, other.state, 9), TW_VGDL_NOTHING);
    tw_vgdl_agent_destroy(agent);
    close_stage(&s);
    close_stage(&other);
}

// A prize or a trap comes up by chance in the next tick; stepping right takes it.
static void mcts_cannot_foresee_chance(void **unused) {
    (void)unused;
    stage s = open_stage(
        "BasicGame\nSpriteSet\nprize > Immovable\ntrap > Immovable\n"
        "wheel > BomberRandomMissile stypeMissile=prize,trap\n"
        "avatar > HorizontalAvatar\nLevelMapping\nx > wheel\nInteractionSet\n"
        "prize avatar > killSprite scoreChange=1\ntrap avatar > killSprite scoreChange=-1\n"
        "TerminationSet\nTimeout limit=0\n",
        " Ax", 0);
    assert_true(fabs(play_many(&s, agent_of(TW_VGDL_AGENT_MCTS, 20), 400, 1).score_mean) < 0.15);
    close_stage(&s);
}

static void a_summary_is_that_of_its_plays_on_any_number_of_threads(void **unused) {
    (void)unused;
    stage s = open_example("shooter", 0, 0);
    tw_vgdl_agent_options options = agent_of(TW_VGDL_AGENT_RANDOM, 1);
    tw_vgdl_summary one = play_many(&s, options, 50, 1), three = play_many(&s, options, 50, 3);
    assert_true(one.score_sd == three.score_sd && one.ticks_mean == three.ticks_mean);
    assert_string_equal(one.best.actions, three.best.actions);
    tw_vgdl_agent *agent;
    assert_int_equal(tw_vgdl_agent_create(s.game, s.level, &options, &agent, NULL), TW_OK);
    double sum = 0, squares = 0;
    for (uint64_t seed = 1; seed <= 50; seed++) {
        tw_vgdl_outcome outcome;
        assert_int_equal(tw_vgdl_agent_play(agent, seed, &outcome, NULL), TW_OK);
        assert_int_equal(strspn(outcome.actions, "LRA"), outcome.ticks);
        sum += outcome.score;
        squares += (outcome.score - one.score_mean) * (outcome.score - one.score_mean);
    }
    assert_true(one.score_mean == sum / 50 && fabs(one.score_sd - sqrt(squares / 49)) < 1e-9);
    tw_vgdl_agent_destroy(agent);
    close_stage(&s);
}

static bool after_five(void *calls) {
    return ++*(int *)calls > 5;
}

static void plays_can_be_cancelled_and_options_are_checked(void **unused) {
    (void)unused;
    stage s = open_example("boxes", 0, 0);
    tw_vgdl_agent_options options = agent_of(TW_VGDL_AGENT_MCTS, 0);
    tw_vgdl_agent *agent;
    assert_int_equal(tw_vgdl_agent_create(s.game, s.level, &options, &agent, NULL),
                     TW_ERROR_ARGUMENT);
    int calls = 0;
    options.iterations = 1;
    options.should_cancel = after_five;
    options.user = &calls;
    assert_int_equal(tw_vgdl_agent_create(s.game, s.level, &options, &agent, NULL), TW_OK);
    tw_vgdl_outcome outcome;
    assert_int_equal(tw_vgdl_agent_play(agent, 0, &outcome, NULL), TW_ERROR_CANCELLED);
    assert_int_equal(outcome.ticks, 5);
    tw_vgdl_agent_destroy(agent);
    close_stage(&s);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mcts_wins_the_examples_and_its_actions_replay),
        cmocka_unit_test(acting_tick_by_tick_gives_the_same_play),
        cmocka_unit_test(mcts_cannot_foresee_chance),
        cmocka_unit_test(a_summary_is_that_of_its_plays_on_any_number_of_threads),
        cmocka_unit_test(plays_can_be_cancelled_and_options_are_checked),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
