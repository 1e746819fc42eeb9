#include "asp/fitness.h"

#include "base/random.h"
#include "vgdl/game.h"

int tw_fitness_tick_cap(const tw_vgdl_game *game) {
    int cap = TW_PAPER_TICKS;
    for (int i = 0; i < game->termination_count; i++) {
        const tw_vgdl_termination *ending = &game->terminations[i];
        // Ticks count from 0, so a limit of 1000 is met on the 1001st.
        if (ending->kind == TW_VGDL_TIMEOUT && (ending->win || ending->count_score) &&
            ending->limit >= cap && ending->limit < TW_VGDL_MAX_TICKS) {
            cap = ending->limit + 1;
        }
    }
    return cap;
}

static tw_status play_all(const tw_vgdl_game *game, const tw_level *level,
                          const tw_vgdl_agent_options *options, int plays, uint64_t seed,
                          double *score, double *win_rate, tw_error *error) {
    tw_vgdl_agent *agent = NULL;
    tw_status status = tw_vgdl_agent_create(game, level, options, &agent, error);
    for (int play = 0; status == TW_OK && play < plays; play++) {
        tw_vgdl_outcome outcome = {0};
        status = tw_vgdl_agent_play(agent, tw_random_at(seed, (uint64_t)play), &outcome, error);
        *score += outcome.score + (outcome.result == TW_VGDL_WIN ? TW_WIN_BONUS : 0);
        *win_rate += outcome.result == TW_VGDL_WIN;
    }
    *score /= plays;
    *win_rate /= plays;
    tw_vgdl_agent_destroy(agent);
    return status;
}

tw_status tw_fitness_measure(const tw_vgdl_game *game, const tw_level *level,
                             const tw_fitness_options *options, uint64_t seed, tw_fitness *fitness,
                             tw_error *error) {
    *fitness = (tw_fitness){0};
    tw_vgdl_agent_options agent = tw_vgdl_agent_options_default();
    agent.iterations = options->iterations;
    agent.max_ticks = options->max_ticks ? options->max_ticks : tw_fitness_tick_cap(game);
    agent.should_cancel = options->should_cancel;
    agent.user = options->user;
    TW_TRY(play_all(game, level, &agent, options->plays, seed, &fitness->mcts_score,
                    &fitness->mcts_win_rate, error));
    agent.kind = TW_VGDL_AGENT_RANDOM;
    TW_TRY(play_all(game, level, &agent, options->plays, seed, &fitness->random_score,
                    &fitness->random_win_rate, error));
    fitness->difference = fitness->mcts_score - fitness->random_score;
    return TW_OK;
}
