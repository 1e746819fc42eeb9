// The table of commands, and what is shown from it.
#ifndef TW_CLI_HELP_H
#define TW_CLI_HELP_H

#include "cli/command.h"

#include <stdio.h>

#define CLI_SUMMARY "generate 2D tile levels and prove them playable"

// Single words first, then the groups, and a NULL at the end.
const cli_command *const *cli_commands(void);
// The second word of the command's name if the first is `group`, or else NULL.
const char *cli_name_in_group(const cli_command *command, const char *group);

// Lists the commands of `group`, or all of them for NULL.
void cli_show_commands(FILE *out, const char *group);
void cli_show_help(FILE *out, const cli_command *command);

#endif
