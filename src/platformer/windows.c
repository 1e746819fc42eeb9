// A jump is a stretch of frames with the jump key down. Its window is found by trial: the key is
// pressed and released at other times, with every other key and jump as recorded.
#include "platformer/windows.h"

#include "base/memory.h"

enum {
    OVERTIME = 30,    // frames that a changed run may go on for, with the last keys held
    MAX_LAG = 336,    // pixels behind the recorded run at which it cannot make that up
    MAX_SHIFT = 300,  // frames that a jump is moved, either way
    MAX_DRIFT = 2000, // frames after which a changed run that is keeping up counts as a win
};

typedef struct trials {
    tw_solution *solution;
    size_t count;                  // of its actions
    tw_platformer_state *recorded; // the recorded run, up to the jump being studied
    tw_platformer_state *unjumped, *held, *changed, *reference;
} trials;

// The frames from the end of one jump to the start of the next but one, and the jump between.
typedef struct span {
    size_t first, start, release, limit;
} span;

static unsigned recorded_action(const trials *run, size_t frame) {
    const uint8_t *actions = run->solution->shown.actions;
    return frame < run->count ? actions[frame]
                              : actions[run->count - 1] & ~(unsigned)TW_PLATFORMER_JUMP;
}

static size_t skip_while(const trials *run, size_t frame, unsigned jump_key) {
    while (frame < run->count && (recorded_action(run, frame) & TW_PLATFORMER_JUMP) == jump_key) {
        frame++;
    }
    return frame;
}

static span span_from(const trials *run, size_t first) {
    span next = {.first = first, .start = skip_while(run, first, 0)};
    next.release = skip_while(run, next.start, TW_PLATFORMER_JUMP);
    next.limit = skip_while(run, next.release, 0);
    return next;
}

static void play_recorded(const trials *run, tw_platformer_state *state, size_t end) {
    while (state->frames < end && state->result == TW_PLATFORMER_RUNNING) {
        tw_platformer_state_step(state, recorded_action(run, state->frames));
    }
}

static void play_unjumped(const trials *run, tw_platformer_state *state, size_t end) {
    while (state->frames < end && state->result == TW_PLATFORMER_RUNNING) {
        tw_platformer_state_step(state, recorded_action(run, state->frames) &
                                            ~(unsigned)TW_PLATFORMER_JUMP);
    }
}

// Plays `changed` on, with no jump until frame `limit`. Most trials soon die, fall behind or fall
// into step with the recorded run, which `recorded` holds at `limit`, so few are played to the end.
static bool changed_run_wins(const trials *run, size_t limit) {
    tw_platformer_state *state = run->changed;
    play_unjumped(run, state, limit);
    if (state->result == TW_PLATFORMER_RUNNING) {
        tw_platformer_state_assign(run->reference, run->recorded);
    }
    while (state->result == TW_PLATFORMER_RUNNING && state->frames < run->count + OVERTIME) {
        if (tw_state_same_future(state, run->reference) || state->frames > limit + MAX_DRIFT) {
            return true;
        }
        if (state->player.x < run->reference->player.x - MAX_LAG) {
            return false;
        }
        unsigned action = recorded_action(run, state->frames);
        tw_platformer_state_step(state, action);
        tw_platformer_state_step(run->reference, action);
    }
    return state->result == TW_PLATFORMER_WIN;
}

// Whether pressing the key now, with `unjumped` as the game, wins for some time of release.
static bool some_release_wins(const trials *run, size_t limit) {
    tw_platformer_state *held = run->held;
    tw_platformer_state_assign(held, run->unjumped);
    bool key_mattered = false;
    while (held->result == TW_PLATFORMER_RUNNING && held->frames < limit) {
        tw_platformer_state_step(held, recorded_action(run, held->frames) | TW_PLATFORMER_JUMP);
        // Once the counter has run out, all later releases are alike, until a stomp restarts it.
        bool key_matters = held->player.jump_counter > 0;
        bool touches_next = held->frames == limit && limit < run->count;
        if ((key_matters || key_mattered || held->frames == run->unjumped->frames + 1) &&
            !touches_next) {
            tw_platformer_state_assign(run->changed, held);
            if (changed_run_wins(run, limit)) {
                return true;
            }
        }
        key_mattered = key_matters;
    }
    return held->result == TW_PLATFORMER_WIN;
}

static tw_platformer_jump measure_jump(const trials *run, span at) {
    tw_platformer_jump jump = {.frame = (int)at.start, .hold = (int)(at.release - at.start)};
    // The key must be up for a frame after the previous jump, or the two would be one.
    size_t earliest = at.first > 0 ? at.first + 1 : 0;
    earliest = at.start > earliest + MAX_SHIFT ? at.start - MAX_SHIFT : earliest;
    for (size_t start = earliest; start < at.limit && start <= at.start + MAX_SHIFT; start++) {
        play_unjumped(run, run->unjumped, start);
        if (run->unjumped->result != TW_PLATFORMER_RUNNING) {
            break;
        }
        if (start == at.start) {
            jump.x = run->unjumped->player.x;
            jump.y = run->unjumped->player.y;
        }
        jump.window += start == at.start || some_release_wins(run, at.limit);
    }
    return jump;
}

// Leaves `unjumped` at the span's first frame and `recorded` at its limit. `cursor` is the recorded
// run, at or before the first frame.
static void enter_span(const trials *run, tw_platformer_state *cursor, span at) {
    play_recorded(run, cursor, at.first);
    tw_platformer_state_assign(run->unjumped, cursor);
    tw_platformer_state_assign(run->recorded, cursor);
    play_recorded(run, run->recorded, at.limit);
}

// Makes the actions end on the frame that wins, which a dropped jump may have moved.
static tw_status trim_to_win(trials *run, tw_platformer_state *state, tw_error *error) {
    tw_buffer *actions = &run->solution->actions;
    play_recorded(run, state, run->count + OVERTIME);
    char last = (char)recorded_action(run, run->count);
    while (actions->length < state->frames && !actions->failed) {
        tw_buffer_char(actions, last);
    }
    TW_TRY(tw_buffer_status(actions, error));
    tw_buffer_truncate(actions, state->frames);
    run->solution->shown.actions = (const uint8_t *)actions->data;
    run->solution->shown.action_count = run->count = actions->length;
    return TW_OK;
}

static void set_jump_key(const trials *run, span at, bool down) {
    uint8_t *actions = (uint8_t *)run->solution->actions.data;
    for (size_t frame = at.start; frame < at.release; frame++) {
        actions[frame] =
            (uint8_t)((actions[frame] & ~TW_PLATFORMER_JUMP) | (down ? TW_PLATFORMER_JUMP : 0));
    }
}

static tw_status check_cancel(const tw_platformer_difficulty_options *options, tw_error *error) {
    return options->should_cancel != NULL && options->should_cancel(options->user)
               ? tw_fail_cancelled(error)
               : TW_OK;
}

// The shortcuts of a trial are good enough for a count, but the actions that are returned must
// win, so a jump is dropped only once the run without it has been played to the end.
static tw_status drop_needless_jumps(trials *run, tw_platformer_state *cursor,
                                     const tw_platformer_difficulty_options *options,
                                     tw_error *error) {
    for (span at = span_from(run, 0); at.start < run->count; at = span_from(run, at.release)) {
        TW_TRY(check_cancel(options, error));
        enter_span(run, cursor, at);
        tw_platformer_state_assign(run->changed, run->unjumped);
        if (!changed_run_wins(run, at.limit)) {
            continue;
        }
        set_jump_key(run, at, false);
        play_recorded(run, run->changed, run->count + OVERTIME);
        if (run->changed->result == TW_PLATFORMER_WIN) {
            TW_TRY(trim_to_win(run, run->changed, error));
        } else {
            set_jump_key(run, at, true);
        }
    }
    return TW_OK;
}

static tw_status measure_jumps(trials *run, tw_platformer_state *cursor,
                               const tw_platformer_difficulty_options *options,
                               tw_platformer_jump **jumps, int *jump_count, tw_error *error) {
    TW_TRY(drop_needless_jumps(run, cursor, options, error));
    tw_platformer_state_restart(cursor);
    size_t capacity = 0;
    for (span at = span_from(run, 0); at.start < run->count; at = span_from(run, at.release)) {
        TW_TRY(check_cancel(options, error));
        if (!tw_reserve(&cursor->course->allocator, jumps, &capacity, (size_t)*jump_count + 1,
                        sizeof **jumps)) {
            return tw_fail_memory(error);
        }
        enter_span(run, cursor, at);
        (*jumps)[(*jump_count)++] = measure_jump(run, at);
    }
    return TW_OK;
}

tw_status tw_windows_measure(const tw_platformer_course *course, tw_solution *solution,
                             const tw_platformer_difficulty_options *options,
                             tw_platformer_jump **jumps, int *jump_count, tw_error *error) {
    trials run = {.solution = solution, .count = solution->shown.action_count};
    tw_platformer_state *cursor = NULL;
    tw_platformer_state **states[] = {&cursor,   &run.recorded, &run.unjumped,
                                      &run.held, &run.changed,  &run.reference};
    tw_status status = TW_OK;
    for (size_t index = 0; index < TW_COUNT(states) && status == TW_OK; index++) {
        status = tw_state_create_scratch(course, states[index], error);
    }
    if (status == TW_OK) {
        status = measure_jumps(&run, cursor, options, jumps, jump_count, error);
    }
    for (size_t index = 0; index < TW_COUNT(states); index++) {
        tw_platformer_state_destroy(*states[index]);
    }
    return status;
}
