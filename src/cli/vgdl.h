// What the commands that play VGDL games share: their game, level and actions.
#ifndef TW_CLI_VGDL_H
#define TW_CLI_VGDL_H

#include "base/buffer.h"
#include "cli/command.h"
#include <tilewright/lab/vgdl.h>

// clang-format off
#define CLI_OPTION_VGDL_ACTIONS                                                                    \
    {"actions", 0, "LETTERS", "one a tick: U, D, L, R, A (use) or N (nothing)"}
#define CLI_OPTIONS_WATCH                                                                          \
    {"watch", 0, NULL, "show the play in the terminal"},                                           \
    {"fps", 0, "N", "ticks a second when shown; 0 for no clock (default: 10)"}
// clang-format on

typedef struct cli_match {
    tw_vgdl_game *game;
    tw_level *level;
    tw_vgdl_state *state; // at the start of the level
    uint64_t seed;
} cli_match;

// Reads the game and the level in the first two operands, runs `work` on them, and lets them go.
typedef tw_status cli_match_fn(const cli_call *call, const cli_match *match, tw_error *error);
tw_status cli_with_match(const cli_call *call, bool needs_seed, cli_match_fn *work,
                         tw_error *error);

// Checks --actions, and returns it, or "" if it is absent.
const char *cli_vgdl_actions(const cli_call *call);
// Takes the next action off such a text. False at its end.
bool cli_next_action(const char **letters, tw_vgdl_action *action);

int cli_fps(const cli_call *call);
// Adds a line such as "win after 31 ticks, with a score of 8".
void cli_describe_play(tw_vgdl_result result, int ticks, double score, tw_buffer *out);
void cli_note_overflows(int plays);

#endif
