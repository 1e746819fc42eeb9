#include "asp/planner.h"

#include "asp/novelty.h"
#include "base/random.h"
#include <string.h>

#define SNAPSHOTS 512
#define WALK_TICKS 24
#define SHORTENING_TICKS 30000

// Every simulated tick, as a tree. Step 0 is the start of the game.
typedef struct step {
    int parent;
    uint8_t action;
} step;

typedef struct lead {
    double promise;
    int step;
} lead;

// A binary heap, with the most promising lead first.
typedef struct queue {
    lead *leads;
    size_t count, capacity;
} queue;

typedef struct snapshot {
    tw_vgdl_state *state; // NULL until it is first needed
    int step;
} snapshot;

typedef struct planner {
    tw_novelty novelty;
    tw_random random;
    uint64_t seed;
    tw_vgdl_state *state;
    tw_vgdl_action actions[TW_VGDL_ACTION_COUNT + 1];
    int action_count;
    step *steps;
    int step_count;
    int ticks_left;
    queue queues[TW_AIM_COUNT];
    snapshot snapshots[SNAPSHOTS]; // by step, modulo their number
} planner;

static bool push(queue *heap, lead added) {
    if (!tw_reserve(NULL, &heap->leads, &heap->capacity, heap->count + 1, sizeof added)) {
        return false;
    }
    size_t at = heap->count++;
    for (; at > 0 && heap->leads[(at - 1) / 2].promise < added.promise; at = (at - 1) / 2) {
        heap->leads[at] = heap->leads[(at - 1) / 2];
    }
    heap->leads[at] = added;
    return true;
}

// The best lead, which stays in the queue with less promise.
static int visit(queue *heap) {
    lead best = {heap->leads[0].promise - 2, heap->leads[0].step};
    size_t at = 0;
    for (size_t child = 1; child < heap->count; child = 2 * at + 1) {
        child +=
            child + 1 < heap->count && heap->leads[child + 1].promise > heap->leads[child].promise;
        if (heap->leads[child].promise <= best.promise) {
            break;
        }
        heap->leads[at] = heap->leads[child];
        at = child;
    }
    heap->leads[at] = best;
    return best.step;
}

static tw_status note_step(planner *plan, int index, tw_error *error) {
    double promise[TW_AIM_COUNT];
    bool is_new = tw_novelty_note(&plan->novelty, plan->state, promise);
    for (int aim = 0; is_new && aim < TW_AIM_COUNT; aim++) {
        if (!push(&plan->queues[aim], (lead){promise[aim], index})) {
            return tw_fail_memory(error);
        }
    }
    return TW_OK;
}

// Replays from the nearest step that has a snapshot, and takes one of `target`.
static tw_status go_to(planner *plan, int target, tw_error *error) {
    uint8_t trail[TW_VGDL_MAX_TICKS];
    int length = 0;
    int at = target;
    for (; at > 0 && plan->snapshots[at % SNAPSHOTS].step != at; at = plan->steps[at].parent) {
        trail[length++] = plan->steps[at].action;
    }
    if (at == 0) {
        tw_vgdl_state_restart(plan->state, plan->seed);
    } else {
        tw_vgdl_state_assign(plan->state, plan->snapshots[at % SNAPSHOTS].state);
    }
    plan->ticks_left -= length;
    while (length > 0) {
        tw_vgdl_state_step(plan->state, (tw_vgdl_action)trail[--length]);
    }
    snapshot *kept = &plan->snapshots[target % SNAPSHOTS];
    kept->step = target;
    if (!kept->state) {
        return tw_vgdl_state_copy(plan->state, &kept->state, error);
    }
    tw_vgdl_state_assign(kept->state, plan->state);
    return TW_OK;
}

// Plays on at random from step `at`, and stops early when the game ends.
static tw_status wander(planner *plan, int at, tw_error *error) {
    uint32_t persistence = 1 + tw_random_below(&plan->random, 4);
    tw_vgdl_action action = TW_VGDL_NOTHING;
    for (int i = 0; i < WALK_TICKS; i++) {
        if (i == 0 || tw_random_below(&plan->random, persistence) == 0) {
            action = plan->actions[tw_random_between(&plan->random, 0, plan->action_count - 1)];
        }
        plan->steps[plan->step_count] = (step){at, (uint8_t)action};
        at = plan->step_count++;
        plan->ticks_left--;
        if (tw_vgdl_state_step(plan->state, action) != TW_VGDL_RUNNING) {
            break;
        }
        TW_TRY(note_step(plan, at, error));
    }
    return TW_OK;
}

static bool is_won_by_waiting(const tw_vgdl_game *game) {
    bool found = false;
    for (int i = 0; i < game->termination_count; i++) {
        found |= game->terminations[i].kind == TW_VGDL_TIMEOUT && game->terminations[i].win;
    }
    return found;
}

static void write_win(const planner *plan, tw_vgdl_outcome *outcome) {
    outcome->result = TW_VGDL_WIN;
    outcome->ticks = tw_vgdl_state_ticks(plan->state);
    outcome->score = tw_vgdl_state_score(plan->state);
    int tick = outcome->ticks;
    for (int at = plan->step_count - 1; at > 0; at = plan->steps[at].parent) {
        outcome->actions[--tick] = TW_VGDL_ACTION_LETTERS[plan->steps[at].action];
    }
}

// Plays `actions` from the start. The tick on which they win, or 0.
static int winning_tick(planner *plan, const char *actions) {
    static const char letters[] = TW_VGDL_ACTION_LETTERS;
    tw_vgdl_state_restart(plan->state, plan->seed);
    for (; *actions && tw_vgdl_state_result(plan->state) == TW_VGDL_RUNNING; actions++) {
        tw_vgdl_state_step(plan->state, (tw_vgdl_action)(strchr(letters, *actions) - letters));
        plan->ticks_left--;
    }
    return tw_vgdl_state_result(plan->state) == TW_VGDL_WIN ? tw_vgdl_state_ticks(plan->state) : 0;
}

// A win by wandering is full of detours. This cuts out ever shorter stretches that it can do
// without.
static void shorten(planner *plan, tw_vgdl_outcome *win) {
    plan->ticks_left = SHORTENING_TICKS;
    for (int stretch = win->ticks / 2; stretch > 0; stretch = stretch * 2 / 3) {
        for (int from = 0; from + stretch < win->ticks && plan->ticks_left > 0;) {
            char cut[sizeof win->actions] = "";
            memcpy(cut, win->actions, (size_t)from);
            memcpy(cut + from, win->actions + from + stretch,
                   (size_t)(win->ticks - from - stretch));
            int ticks = winning_tick(plan, cut);
            if (ticks == 0) {
                from += (stretch + 1) / 2;
                continue;
            }
            cut[ticks] = '\0';
            memcpy(win->actions, cut, sizeof cut);
            win->ticks = ticks;
            win->score = tw_vgdl_state_score(plan->state);
        }
    }
}

static tw_status search(planner *plan, const tw_planner_options *options, tw_vgdl_outcome *outcome,
                        tw_error *error) {
    plan->action_count = tw_vgdl_state_actions(plan->state, plan->actions);
    plan->actions[plan->action_count++] = TW_VGDL_NOTHING;
    TW_TRY(note_step(plan, 0, error));
    int turns = is_won_by_waiting(plan->novelty.game) ? 4 * TW_AIM_COUNT : TW_AIM_COUNT;
    for (int round = 0; plan->ticks_left > 0; round++) {
        if (options->should_cancel && options->should_cancel(options->user)) {
            return tw_fail_cancelled(error);
        }
        int aim = round % turns < TW_AIM_COUNT ? round % turns : TW_AIM_SURVIVAL;
        int from = visit(&plan->queues[aim]);
        TW_TRY(go_to(plan, from, error));
        TW_TRY(wander(plan, from, error));
        if (tw_vgdl_state_result(plan->state) == TW_VGDL_WIN) {
            write_win(plan, outcome);
            shorten(plan, outcome);
            break;
        }
    }
    return TW_OK;
}

tw_status tw_planner_search(const tw_game_analysis *analysis, const tw_level *level, uint64_t seed,
                            const tw_planner_options *options, tw_vgdl_outcome *outcome,
                            tw_error *error) {
    *outcome = (tw_vgdl_outcome){0};
    planner plan = {.random = tw_random_start(seed, tw_level_hash(level)),
                    .seed = seed,
                    .step_count = 1,
                    .ticks_left = options->ticks};
    plan.steps = tw_allocate(NULL, (size_t)options->ticks + WALK_TICKS + 1, sizeof *plan.steps);
    if (!plan.steps) {
        return tw_fail_memory(error);
    }
    tw_status status = tw_novelty_start(&plan.novelty, analysis, level, error);
    if (status == TW_OK) {
        status = tw_vgdl_state_create(analysis->game, level, seed, &plan.state, error);
    }
    if (status == TW_OK) {
        status = search(&plan, options, outcome, error);
    }
    for (int i = 0; i < SNAPSHOTS; i++) {
        tw_vgdl_state_destroy(plan.snapshots[i].state);
    }
    for (int aim = 0; aim < TW_AIM_COUNT; aim++) {
        tw_release(NULL, plan.queues[aim].leads);
    }
    tw_vgdl_state_destroy(plan.state);
    tw_novelty_release(&plan.novelty);
    tw_release(NULL, plan.steps);
    return status;
}
