// Agents, and whole plays.
#include "base/error.h"
#include "vgdl/engine/state.h"
#include "vgdl/mcts.h"

#define AGENT_STREAM 1 // the state's chance events are stream 0 of the same seed

struct tw_vgdl_agent {
    tw_allocator allocator;
    tw_vgdl_agent_options options;
    tw_vgdl_state *start, *current;
    tw_vgdl_mcts *mcts; // NULL for the random agent
};

static tw_status check_options(const tw_vgdl_agent_options *options, tw_error *error) {
    if (options->kind != TW_VGDL_AGENT_RANDOM && options->kind != TW_VGDL_AGENT_MCTS) {
        return tw_fail(error, TW_ERROR_ARGUMENT, "there is no agent of kind %d",
                       (int)options->kind);
    }
    if (options->iterations < 1 || options->iterations > TW_VGDL_MAX_ITERATIONS ||
        options->depth < 1 || options->depth > TW_VGDL_MAX_DEPTH || options->max_ticks < 1) {
        return tw_fail(error, TW_ERROR_ARGUMENT,
                       "an agent takes 1 to %d iterations, a depth of 1 to %d, and at least 1 tick",
                       TW_VGDL_MAX_ITERATIONS, TW_VGDL_MAX_DEPTH);
    }
    return TW_OK;
}

static tw_status equip(tw_vgdl_agent *agent, const tw_vgdl_game *game, const tw_level *level,
                       tw_error *error) {
    TW_TRY(tw_vgdl_state_create(game, level, 0, &agent->start, error));
    TW_TRY(tw_vgdl_state_copy(agent->start, &agent->current, error));
    if (agent->options.kind == TW_VGDL_AGENT_RANDOM) {
        return TW_OK;
    }
    return tw_vgdl_mcts_create(agent->start, agent->options.iterations, agent->options.depth,
                               &agent->mcts, error);
}

tw_status tw_vgdl_agent_create(const tw_vgdl_game *game, const tw_level *level,
                               const tw_vgdl_agent_options *options, tw_vgdl_agent **agent,
                               tw_error *error) {
    *agent = NULL;
    tw_vgdl_agent_options chosen = tw_vgdl_agent_options_default();
    TW_TRY(tw_options_load(&chosen, options, error));
    TW_TRY(check_options(&chosen, error));
    tw_vgdl_agent *made = tw_allocate(&game->arena.allocator, 1, sizeof *made);
    if (!made) {
        return tw_fail_memory(error);
    }
    *made = (tw_vgdl_agent){.allocator = game->arena.allocator, .options = chosen};
    tw_status status = equip(made, game, level, error);
    if (status == TW_OK) {
        *agent = made;
    } else {
        tw_vgdl_agent_destroy(made);
    }
    return status;
}

void tw_vgdl_agent_destroy(tw_vgdl_agent *agent) {
    if (agent) {
        tw_allocator allocator = agent->allocator;
        tw_vgdl_mcts_destroy(agent->mcts);
        tw_vgdl_state_destroy(agent->current);
        tw_vgdl_state_destroy(agent->start);
        tw_release(&allocator, agent);
    }
}

static tw_vgdl_action decide(tw_vgdl_agent *agent, const tw_vgdl_state *state, tw_random stream) {
    tw_random random = {tw_random_at(stream.state, (uint64_t)tw_vgdl_state_ticks(state))};
    if (agent->mcts) {
        return tw_vgdl_mcts_decide(agent->mcts, state, random);
    }
    tw_vgdl_action actions[TW_VGDL_ACTION_COUNT];
    int count = tw_vgdl_state_actions(state, actions);
    return count ? actions[tw_random_scale(random.state, (uint32_t)count)] : TW_VGDL_NOTHING;
}

tw_vgdl_action tw_vgdl_agent_act(tw_vgdl_agent *agent, const tw_vgdl_state *state, uint64_t seed) {
    if (state->now.result != TW_VGDL_RUNNING || !tw_vgdl_same_board(state, agent->start)) {
        return TW_VGDL_NOTHING;
    }
    return decide(agent, state, tw_random_start(seed, AGENT_STREAM));
}

tw_status tw_vgdl_agent_play(tw_vgdl_agent *agent, uint64_t seed, tw_vgdl_outcome *outcome,
                             tw_error *error) {
    const tw_vgdl_agent_options *options = &agent->options;
    tw_vgdl_state *state = agent->current;
    tw_vgdl_state_assign(state, agent->start);
    tw_vgdl_state_reseed(state, seed);
    tw_random stream = tw_random_start(seed, AGENT_STREAM);
    tw_status status = TW_OK;
    int ticks = 0;
    while (state->now.result == TW_VGDL_RUNNING && ticks < options->max_ticks) {
        if (options->should_cancel && options->should_cancel(options->user)) {
            status = tw_fail_cancelled(error);
            break;
        }
        tw_vgdl_action action = decide(agent, state, stream);
        outcome->actions[ticks++] = TW_VGDL_ACTION_LETTERS[action];
        tw_vgdl_state_step(state, action);
    }
    outcome->actions[ticks] = '\0';
    outcome->result = state->now.result;
    outcome->overflowed = state->now.overflowed;
    outcome->ticks = ticks;
    outcome->score = tw_vgdl_state_score(state);
    return status;
}
