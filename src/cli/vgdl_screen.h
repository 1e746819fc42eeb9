// Shows a play as it goes, on stderr, and takes a human player's keys from stdin.
#ifndef TW_CLI_VGDL_SCREEN_H
#define TW_CLI_VGDL_SCREEN_H

#include "cli/vgdl.h"

// Gives the next action; false ends the play.
typedef bool cli_player_fn(const cli_match *match, void *user, tw_vgdl_action *action);

typedef struct cli_show {
    cli_player_fn *player; // NULL for the keyboard
    void *user;
    int fps; // 0 for no clock: a human then plays one tick a key
    int max_ticks;
} cli_show;

// Plays on from match->state. Only a terminal is paced; anything else gets every frame at once.
tw_status cli_show_play(const cli_match *match, const cli_show *show, tw_vgdl_outcome *outcome,
                        tw_error *error);

#endif
