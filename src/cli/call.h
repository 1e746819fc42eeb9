// Turning a command line into a call.
#ifndef TW_CLI_CALL_H
#define TW_CLI_CALL_H

#include "cli/command.h"

#define CLI_EXIT_FAILURE 1
#define CLI_EXIT_USAGE 2

typedef struct cli_given {
    const cli_option *option;
    const char *value;
} cli_given;

struct cli_call {
    const cli_command *command;
    cli_given *given; // in the order typed
    int given_count;
    const char **operands;
    int operand_count;
    bool wants_help;
};

// argv[0] is the last word of the command's name. Bad usage exits.
void cli_call_parse(cli_call *call, const cli_command *command, int argc, char **argv);
void cli_call_release(cli_call *call);

#endif
