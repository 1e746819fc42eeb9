// What a command is. Each file src/cli/commands/NAME.c defines `const cli_command cli_NAME`, and
// the build lists them. Help, the manual page and shell completion all come from these rows.
#ifndef TW_CLI_COMMAND_H
#define TW_CLI_COMMAND_H

#include "base/error.h"

#define CLI_ANY_NUMBER (-1)

typedef struct cli_option {
    const char *name;  // "count"
    char letter;       // 0 if it has no short form
    const char *value; // "N"; choices as "text|json"; NULL for a switch
    const char *help;  // in lower case, with the default in parentheses
} cli_option;

// Rows that mean the same in every command that has them.
#define CLI_OPTION_SEED                                                                            \
    { "seed", 's', "S", "the seed (default: drawn and reported)" }
#define CLI_OPTION_THREADS                                                                         \
    { "threads", 'j', "N", "threads to use (default: all cores)" }
#define CLI_OPTION_JSON                                                                            \
    { "json", 0, NULL, "print the result as JSON" }

typedef struct cli_call cli_call;

typedef struct cli_command {
    const char *name;     // "generate", "vgdl play"
    const char *operands; // "GAME LEVEL", "SCRIPT..."
    int min_operands, max_operands;
    const char *summary;       // one short line in lower case
    const char *details;       // sentences, wrapped when shown; may be NULL
    const char *examples;      // whole command lines, parted by newlines
    const cli_option *options; // ends with {0}; --help is added
    // Anything but TW_OK shows the error and exits with 1, or with 2 for TW_ERROR_ARGUMENT. An
    // error whose message is left empty is not shown.
    tw_status (*run)(const cli_call *call, tw_error *error);
} cli_command;

int cli_operand_count(const cli_call *call);
const char *cli_operand(const cli_call *call, int index);
// The files that the call reads: its operands, and those that options name. NULL past the end.
const char *cli_input(const cli_call *call, int index);

// Options by their long names. A bad value is a usage error, which exits with 2, so read them all
// before starting work.
bool cli_has(const cli_call *call, const char *name);
const char *cli_text(const cli_call *call, const char *name, const char *fallback); // the last
const char *cli_repeated(const cli_call *call, const char *name, int index); // NULL past the end
int64_t cli_integer(const cli_call *call, const char *name, int64_t fallback, int64_t low,
                    int64_t high);
double cli_number(const cli_call *call, const char *name, double fallback, double low, double high);
// The value's index among the row's choices.
int cli_choice(const cli_call *call, const char *name, int fallback);
// The index among the choices of --format: as given, or json for --json, or else by the extension
// of --output (txt is text), or else 0. An extension that names no choice is a usage error.
int cli_format(const cli_call *call);
// Reads "40x30" or "40". False, with nothing set, if the option is absent.
bool cli_size(const cli_call *call, const char *name, int *width, int *height);
uint64_t cli_seed(const cli_call *call); // drawn and reported on stderr if absent
uint64_t cli_draw_seed(void);
int cli_threads(const cli_call *call); // at least 1

_Noreturn void cli_usage_error(const cli_call *call, const char *format, ...) TW_PRINTF(2, 3);

#endif
