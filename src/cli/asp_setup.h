// The options that `vgdl generate` and `vgdl evolve` share, and the generator that they describe.
#ifndef TW_CLI_ASP_SETUP_H
#define TW_CLI_ASP_SETUP_H

#include "cli/command.h"
#include <tilewright/lab/asp.h>

// clang-format off
#define CLI_OPTIONS_ASP                                                                            \
    {"size", 0, "WxH", "the size of a level, with its border (default: 10x8)"},                    \
    {"limit", 0, "NAME=LO..HI", "how many of a sprite and its subtypes; may be repeated"},         \
    {"rules", 0, "FILE", "add your own ASP rules; may be repeated"},                               \
    {"effort", 0, "N", "conflicts that clingo may spend on a layout (default: 100000)"},           \
    {"clingo", 0, "PROGRAM", "the solver to run (default: clingo)"}
// clang-format on

typedef struct cli_asp {
    tw_asp_options options;
    const char *archive; // may be NULL
    int rank;
    bool is_silent; // shows no warnings
    tw_vgdl_game *game;
    tw_asp_generator *generator;
} cli_asp;

// Reads the shared options. A bad one exits.
cli_asp cli_asp_read_options(const cli_call *call);
// Reads the game, which is the first operand, and the other files. Close whatever the status.
tw_status cli_asp_open(cli_asp *asp, const cli_call *call, tw_error *error);
void cli_asp_close(cli_asp *asp);

#endif
