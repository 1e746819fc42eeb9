// From a seed to a level: sketch, solve, see that the game starts, and have it won if that is
// asked.
#include "asp/generator.h"

#include "asp/planner.h"
#include "io/file.h"
#include "level/level.h"
#include <inttypes.h>

// Most sketches need a handful. One that needs more is better replaced than pursued.
#define FIRST_CONFLICTS 500
#define FIRST_PLANNER_TICKS 20000
#define START_SEEDS 8

// A level that is turned down is followed by plainer ones, which are easier to win.
static tw_plenty plenty_of(int attempt) {
    static const tw_plenty later[] = {TW_PLENTY_ONE_OF_EACH, TW_PLENTY_LEAST, TW_PLENTY_DRAWN};
    return attempt < 3 ? TW_PLENTY_DRAWN : later[attempt % 3];
}

static tw_status read_level(const tw_asp_generator *generator, const tw_answer *answer,
                            tw_level **level, tw_error *error) {
    const tw_rule_set *set = &generator->set;
    TW_TRY(tw_vgdl_level_create(set->analysis->game, set->width, set->height, level, error));
    return tw_asp_level_read(answer, *level, error);
}

// Leaves `level` NULL if the conflicts run out.
static tw_status solve_sketch(const tw_asp_generator *generator, tw_plenty plenty,
                              tw_random *random, uint64_t conflicts, tw_level **level,
                              tw_error *error) {
    tw_sketch sketch;
    tw_answer answer = {0};
    tw_status status = tw_sketch_draw(&generator->set, plenty, random, &sketch, error);
    if (status == TW_OK) {
        tw_trial trial = {&sketch, NULL, conflicts};
        status = tw_asp_try(generator, &trial, &answer, error);
    }
    if (status == TW_OK && answer.verdict == TW_SATISFIABLE) {
        status = read_level(generator, &answer, level, error);
    } else if (status == TW_OK && answer.verdict == TW_UNSATISFIABLE) {
        status = tw_asp_explain(generator, &sketch, error);
    }
    tw_answer_release(&answer);
    tw_sketch_release(&sketch);
    return status;
}

static tw_status solve(const tw_asp_generator *generator, uint64_t seed, int attempt,
                       tw_level **level, tw_error *error) {
    tw_random random = tw_random_start(seed, (uint64_t)attempt);
    uint64_t left = generator->options.effort;
    for (uint64_t share = FIRST_CONFLICTS; left > 0; share *= share < UINT32_MAX / 16 ? 4 : 1) {
        uint64_t conflicts = share < left ? share : left;
        left -= conflicts;
        TW_TRY(solve_sketch(generator, plenty_of(attempt), &random, conflicts, level, error));
        if (*level) {
            (*level)->seed = seed;
            return TW_OK;
        }
    }
    return tw_fail(
        error, TW_ERROR_LIMIT,
        "out of effort: in %" PRIu64 " conflicts clingo neither found a level for seed %" PRIu64
        " nor showed that there is none; raise the effort, or loosen the limits and rules",
        generator->options.effort, seed);
}

// The rules keep terminations from holding at the start, but only the engine knows what a tick
// does.
static tw_status survives_first_tick(const tw_vgdl_game *game, const tw_level *level,
                                     bool *survives, tw_error *error) {
    tw_vgdl_state *state = NULL;
    TW_TRY(tw_vgdl_state_create(game, level, 0, &state, error));
    *survives = true;
    for (uint64_t i = 0; *survives && i <= START_SEEDS; i++) {
        tw_vgdl_state_restart(state, i < START_SEEDS ? i : level->seed);
        *survives = tw_vgdl_state_step(state, TW_VGDL_NOTHING) == TW_VGDL_RUNNING;
    }
    tw_vgdl_state_destroy(state);
    return TW_OK;
}

static tw_status play(const tw_asp_generator *generator, const tw_level *level, int attempt,
                      tw_vgdl_outcome *outcome, tw_error *error) {
    const tw_asp_options *options = &generator->options;
    if (options->verifier == TW_ASP_VERIFY_PLANNER) {
        int doublings = attempt / 10 < 4 ? attempt / 10 : 4;
        int scale = (level->width + level->height + 17) / 18;
        tw_planner_options planner = {scale * (FIRST_PLANNER_TICKS << doublings),
                                      options->should_cancel, options->user};
        return tw_planner_search(&generator->analysis, level, level->seed, &planner, outcome,
                                 error);
    }
    tw_vgdl_agent_options mcts = tw_vgdl_agent_options_default();
    mcts.should_cancel = options->should_cancel;
    mcts.user = options->user;
    tw_vgdl_agent *agent = NULL;
    TW_TRY(tw_vgdl_agent_create(generator->analysis.game, level, &mcts, &agent, error));
    tw_status status = tw_vgdl_agent_play(agent, level->seed, outcome, error);
    tw_vgdl_agent_destroy(agent);
    return status;
}

tw_status tw_asp_generator_run(const tw_asp_generator *generator, uint64_t seed, tw_level **level,
                               tw_vgdl_outcome *win, tw_error *error) {
    *level = NULL;
    tw_vgdl_outcome unwanted;
    win = win ? win : &unwanted;
    *win = (tw_vgdl_outcome){0};
    TW_TRY(tw_asp_check_counts(generator, error));
    bool verifies = generator->options.verifier != TW_ASP_VERIFY_NONE;
    bool any_started = false;
    for (int attempt = 0; attempt < generator->options.attempts; attempt++) {
        bool starts = false;
        tw_status status = solve(generator, seed, attempt, level, error);
        if (status == TW_OK) {
            status = survives_first_tick(generator->analysis.game, *level, &starts, error);
        }
        if (status == TW_OK && starts && verifies) {
            status = play(generator, *level, attempt, win, error);
        }
        if (status == TW_OK && starts && (!verifies || win->result == TW_VGDL_WIN)) {
            return TW_OK;
        }
        any_started |= starts;
        tw_level_destroy(*level);
        *level = NULL;
        TW_TRY(status);
    }
    return tw_fail(error, TW_ERROR_NO_RESULT,
                   any_started
                       ? "the agent won none of %d layouts for seed %" PRIu64
                         "; allow more attempts, or try another size or other limits"
                       : "the game was over after one tick in all %d layouts for seed %" PRIu64
                         "; check its TerminationSet, or try a larger size",
                   generator->options.attempts, seed);
}

tw_status tw_asp_generator_save_program(const tw_asp_generator *generator, uint64_t seed,
                                        const char *path, tw_error *error) {
    tw_random random = tw_random_start(seed, 0);
    tw_sketch sketch;
    tw_buffer program = {0};
    tw_status status = tw_sketch_draw(&generator->set, plenty_of(0), &random, &sketch, error);
    if (status == TW_OK) {
        int first_lines[TW_MAX_RULE_FILES];
        tw_asp_preamble_write(generator->options.effort, &program);
        tw_asp_compose(generator, &(tw_trial){.sketch = &sketch}, &program, first_lines);
        status = tw_file_write(path, &program, error);
    }
    tw_buffer_release(&program);
    tw_sketch_release(&sketch);
    return status;
}
