#include "cli/vgdl.h"

#include "cli/console.h"
#include "io/file.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#define BLANKS " \t\r\n,"

// Reads the game if there is none yet, and else its level.
static tw_status read_next(const char *path, cli_match *match, tw_error *error) {
    tw_buffer bytes = {0};
    tw_read_options options = cli_read_options(path);
    tw_status status = tw_file_read(path, TW_VGDL_MAX_BYTES, &bytes, error);
    const char *text = bytes.data ? bytes.data : "";
    if (status == TW_OK && match->game) {
        status =
            tw_vgdl_level_read(match->game, text, bytes.length, &options, &match->level, error);
    } else if (status == TW_OK) {
        status = tw_vgdl_game_read(text, bytes.length, &options, &match->game, error);
    }
    tw_buffer_release(&bytes);
    return status;
}

static tw_status open_match(const cli_call *call, cli_match *match, tw_error *error) {
    TW_TRY(read_next(cli_operand(call, 0), match, error));
    TW_TRY(read_next(cli_operand(call, 1), match, error));
    tw_status status = tw_vgdl_state_create(match->game, match->level, 0, &match->state, error);
    if (status != TW_OK) {
        snprintf(error->file, sizeof error->file, "%s", tw_file_name(cli_operand(call, 1)));
    }
    return status;
}

tw_status cli_with_match(const cli_call *call, bool needs_seed, cli_match_fn *work,
                         tw_error *error) {
    bool given = cli_has(call, "seed");
    cli_match match = {.seed = given ? cli_seed(call) : 0};
    tw_status status = open_match(call, &match, error);
    if (status == TW_OK) {
        match.seed = needs_seed && !given ? cli_seed(call) : match.seed;
        tw_vgdl_state_reseed(match.state, match.seed);
        status = work(call, &match, error);
    }
    tw_vgdl_state_destroy(match.state);
    tw_level_destroy(match.level);
    tw_vgdl_game_destroy(match.game);
    return status;
}

bool cli_next_action(const char **letters, tw_vgdl_action *action) {
    static const char known[] = TW_VGDL_ACTION_LETTERS;
    *letters += strspn(*letters, BLANKS);
    const char *found = **letters ? strchr(known, toupper((unsigned char)**letters)) : NULL;
    if (found) {
        *action = (tw_vgdl_action)(found - known);
        ++*letters;
    }
    return found != NULL;
}

const char *cli_vgdl_actions(const cli_call *call) {
    const char *letters = cli_text(call, "actions", ""), *rest = letters;
    tw_vgdl_action action;
    int count = 0;
    while (cli_next_action(&rest, &action)) {
        count++;
    }
    if (*rest) {
        cli_usage_error(call, "action number %d is not one of U, D, L, R, A (use) and N (nothing)",
                        count + 1);
    }
    return letters;
}

int cli_fps(const cli_call *call) {
    return (int)cli_integer(call, "fps", 10, 0, 1000);
}

void cli_describe_play(tw_vgdl_result result, int ticks, double score, tw_buffer *out) {
    tw_buffer_printf(out, "%s after %d tick%s, with a score of ", tw_vgdl_result_name(result),
                     ticks, ticks == 1 ? "" : "s");
    tw_buffer_fixed(out, score, 0);
    tw_buffer_char(out, '\n');
}

void cli_note_overflows(int plays) {
    if (plays > 0) {
        cli_note("%d play%s had more sprites, timers or collisions at once than the limits allow, "
                 "and ended there as lost",
                 plays, plays == 1 ? "" : "s");
    }
}
