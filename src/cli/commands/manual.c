#include "cli/help.h"

#include <string.h>

// Writes text that roff will not take for its own markup.
static void put_roff(const char *text, const char *line_break) {
    fputs("\\&", stdout);
    for (; *text; text++) {
        if (*text == '\n') {
            printf("%s\\&", line_break);
        } else if (*text == '\\' || *text == '-' || *text == '\'') {
            fputs(*text == '\\' ? "\\e" : *text == '-' ? "\\-" : "\\(aq", stdout);
        } else {
            putchar(*text);
        }
    }
}

static void put_option(const cli_option *option) {
    fputs(".TP\n", stdout);
    if (option->letter) {
        printf("\\fB\\-%c\\fR, ", option->letter);
    }
    fputs("\\fB\\-\\-", stdout);
    put_roff(option->name, "");
    fputs("\\fR \\fI", stdout);
    put_roff(option->value ? option->value : "", "");
    fputs("\\fR\n", stdout);
    put_roff(option->help, "\n.br\n");
    putchar('\n');
}

static void put_command(const cli_command *command) {
    printf(".SS \"%s ", command->name);
    put_roff(command->operands ? command->operands : "", "");
    printf("\"\n%c", command->summary[0] - 'a' + 'A');
    put_roff(command->summary + 1, " ");
    fputs(".\n", stdout);
    if (command->details) {
        fputs(".PP\n", stdout);
        put_roff(command->details, "\n.br\n");
        putchar('\n');
    }
    for (const cli_option *option = command->options; option && option->name; option++) {
        put_option(option);
    }
    fputs(".PP\nExamples:\n.RS 2\n.EX\n", stdout);
    put_roff(command->examples, "\n");
    fputs("\n.EE\n.RE\n", stdout);
}

static tw_status run(const cli_call *call, tw_error *error) {
    (void)call;
    (void)error;
    printf(".TH TILEWRIGHT 1 \"\" \"Tilewright %s\"\n"
           ".nh\n.ad l\n"
           ".SH NAME\ntilewright \\- " CLI_SUMMARY "\n"
           ".SH SYNOPSIS\n.B tilewright\n.I COMMAND\n.RI [ OPTION ]...\n"
           ".SH DESCRIPTION\n"
           "Data goes to standard output, and messages to standard error.\n"
           "The file name \\- means standard input or output.\n"
           "The same input and seed give the same bytes.\n"
           "A file appears whole or not at all.\n"
           ".SH COMMANDS\n",
           tw_version());
    for (const cli_command *const *row = cli_commands(); *row; row++) {
        put_command(*row);
    }
    fputs(".SH \"EXIT STATUS\"\n0 on success, 1 for bad input or no result, 2 for bad usage.\n"
          ".SH ENVIRONMENT\n.TP\n.B NO_COLOR\nIf not empty, levels are shown without colour.\n"
          ".SH FILES\nUnder the prefix of the installation, such as /usr or /usr/local:\n"
          ".TP\n.I share/doc/tilewright/docs\nThe tutorial, the script language and the formats.\n"
          ".TP\n.I share/tilewright/examples\nThe scripts, games and levels of the examples.\n",
          stdout);
    return TW_OK;
}

const cli_command cli_manual = {
    .name = "manual",
    .summary = "print the manual page, in roff",
    .examples = "tilewright manual | man -l -",
    .run = run,
};
