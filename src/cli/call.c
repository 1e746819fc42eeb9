#include "cli/call.h"

#include "base/text.h"
#include "cli/console.h"
#include "cli/outputs.h"

#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_OPTIONS 64
#define FIRST_LONG_CODE 256 // past every letter
#define OPERAND_CODE 1

void cli_usage_error(const cli_call *call, const char *format, ...) {
    tw_error error;
    va_list arguments;
    va_start(arguments, format);
    tw_fail_with(&error, TW_ERROR_ARGUMENT, NULL, format, arguments);
    va_end(arguments);
    cli_report(&error, NULL);
    cli_note("Try 'tilewright %s --help'.", call->command->name);
    exit(CLI_EXIT_USAGE);
}

static const cli_option *option_with_code(const cli_command *command, int code) {
    for (int i = 0; command->options && command->options[i].name; i++) {
        if (code == FIRST_LONG_CODE + i || (code != 0 && code == command->options[i].letter)) {
            return &command->options[i];
        }
    }
    return NULL;
}

static _Noreturn void refuse_unknown(const cli_call *call, const char *word) {
    const char *name = word + strspn(word, "-");
    size_t length = strcspn(name, "=");
    tw_nearest nearest = tw_nearest_start(name, length);
    tw_nearest_offer(&nearest, "help");
    for (const cli_option *row = call->command->options; row && row->name; row++) {
        tw_nearest_offer(&nearest, row->name);
    }
    if (length > 1 && nearest.distance <= 1 + length / 2) {
        cli_usage_error(call, "unknown option '%s'; did you mean '--%s'?", word, nearest.best);
    }
    cli_usage_error(call, "unknown option '%s'", word);
}

static void take_option(cli_call *call, int code, const char *word) {
    bool is_refused = code == '?' || code == ':';
    const cli_option *option = option_with_code(call->command, is_refused ? optopt : code);
    // getopt_long takes abbreviations, which the next new option would break.
    bool is_long = strncmp(word, "--", 2) == 0;
    if (!option || (is_long && strcspn(word + 2, "=") != strlen(option->name))) {
        refuse_unknown(call, word);
    }
    if (code == ':') {
        cli_usage_error(call, "--%s needs a value: %s", option->name, option->value);
    }
    if (code == '?') {
        cli_usage_error(call, "--%s takes no value", option->name);
    }
    call->given[call->given_count++] = (cli_given){option, optarg ? optarg : ""};
}

static void check_operands(const cli_call *call) {
    const cli_command *command = call->command;
    if (call->operand_count < command->min_operands) {
        cli_usage_error(call, "'%s' needs %s", command->name, command->operands);
    }
    if (command->max_operands != CLI_ANY_NUMBER && call->operand_count > command->max_operands) {
        cli_usage_error(call, "unexpected '%s'; '%s' takes %s",
                        call->operands[command->max_operands], command->name,
                        command->max_operands > 0 ? command->operands : "only options");
    }
}

// A second reader of stdin would find it empty, and might take that for an empty file.
static void check_stdin(const cli_call *call) {
    int readers = 0;
    for (int i = 0; cli_input(call, i); i++) {
        readers += strcmp(cli_input(call, i), "-") == 0;
    }
    if (readers > 1) {
        cli_usage_error(call, "only one input can come from stdin; give the others as files");
    }
}

void cli_call_parse(cli_call *call, const cli_command *command, int argc, char **argv) {
    struct option long_options[MAX_OPTIONS + 2] = {{"help", no_argument, NULL, 'h'}};
    // '-' keeps operands in place whatever POSIXLY_CORRECT says; ':' tells a missing value apart.
    char letters[2 * MAX_OPTIONS + 4] = "-:h";
    for (int i = 0; command->options && command->options[i].name && i < MAX_OPTIONS; i++) {
        const cli_option *row = &command->options[i];
        long_options[i + 1] = (struct option){
            row->name, row->value ? required_argument : no_argument, NULL, FIRST_LONG_CODE + i};
        if (row->letter) {
            snprintf(letters + strlen(letters), 3, "%c%s", row->letter, row->value ? ":" : "");
        }
    }
    size_t most_options = 1;
    for (int i = 0; i < argc; i++) {
        most_options += strlen(argv[i]);
    }
    *call = (cli_call){.command = command,
                       .given = calloc(most_options, sizeof *call->given),
                       .operands = calloc((size_t)argc + 1, sizeof *call->operands)};
    if (!call->given || !call->operands) {
        cli_note("error: out of memory");
        exit(CLI_EXIT_FAILURE);
    }
    while (!call->wants_help) {
        const char *word = argv[optind];
        int code = getopt_long(argc, argv, letters, long_options, NULL);
        if (code == -1) {
            break;
        }
        if (code == OPERAND_CODE) {
            call->operands[call->operand_count++] = optarg;
        } else if (code == 'h') {
            call->wants_help = true;
        } else {
            take_option(call, code, word);
        }
    }
    while (optind < argc) {
        call->operands[call->operand_count++] = argv[optind++];
    }
    if (!call->wants_help) {
        check_operands(call);
        check_stdin(call);
        cli_check_outputs(call);
    }
}

void cli_call_release(cli_call *call) {
    free(call->given);
    free(call->operands);
}
