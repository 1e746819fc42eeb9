#include "cli/help.h"

#include <stdlib.h>
#include <string.h>

#define LINE_WIDTH 80
#define HELP_COLUMN 26

#define CLI_COMMAND(name) extern const cli_command name;
#include "command_rows.h"
#undef CLI_COMMAND

static int compare_commands(const void *a, const void *b) {
    const char *first = (*(const cli_command *const *)a)->name;
    const char *second = (*(const cli_command *const *)b)->name;
    int by_words = (strchr(first, ' ') != NULL) - (strchr(second, ' ') != NULL);
    return by_words != 0 ? by_words : strcmp(first, second);
}

const cli_command *const *cli_commands(void) {
#define CLI_COMMAND(name) &(name),
    static const cli_command *commands[] = {
#include "command_rows.h"
        NULL};
    static bool is_sorted;
    if (!is_sorted) {
        qsort(commands, TW_COUNT(commands) - 1, sizeof(const cli_command *), compare_commands);
        is_sorted = true;
    }
    return commands;
}

const char *cli_name_in_group(const cli_command *command, const char *group) {
    size_t length = strlen(group);
    bool is_member = strncmp(command->name, group, length) == 0 && command->name[length] == ' ';
    return is_member ? command->name + length + 1 : NULL;
}

// The cursor is at `indent` already.
static void show_wrapped(FILE *out, const char *text, int indent) {
    int column = indent;
    while (*text) {
        int length = (int)strcspn(text, " \n");
        if (column > indent && column + 1 + length > LINE_WIDTH) {
            column = fprintf(out, "\n%*s", indent, "") - 1;
        }
        column += fprintf(out, "%s%.*s", column > indent ? " " : "", length, text);
        text += length;
        if (*text == '\n') {
            column = fprintf(out, "\n%*s", indent, "") - 1;
        }
        text += *text != '\0';
    }
    fputc('\n', out);
}

static void show_second_column(FILE *out, int column, const char *text) {
    if (column > HELP_COLUMN - 2) {
        fputc('\n', out);
        column = 0;
    }
    fprintf(out, "%*s", HELP_COLUMN - column, "");
    show_wrapped(out, text, HELP_COLUMN);
}

void cli_show_commands(FILE *out, const char *group) {
    fprintf(out, "tilewright: " CLI_SUMMARY "\n\nUsage: tilewright COMMAND [OPTION]...\n\n");
    for (const cli_command *const *row = cli_commands(); *row; row++) {
        if (!group || cli_name_in_group(*row, group)) {
            show_second_column(out, fprintf(out, "  %s", (*row)->name), (*row)->summary);
        }
    }
    fputs("\nEvery command has --help, and --version shows the version. To start:\n"
          "  tilewright generate examples/cave.json\n",
          out);
}

void cli_show_help(FILE *out, const cli_command *command) {
    const char *operands = command->operands ? command->operands : "";
    fprintf(out, "tilewright %s: %s\n\nUsage: tilewright %s %s%s[OPTION]...\n\n", command->name,
            command->summary, command->name, operands, operands[0] ? " " : "");
    if (command->details) {
        show_wrapped(out, command->details, 0);
        fputc('\n', out);
    }
    fputs("Options:\n", out);
    for (const cli_option *row = command->options; row && row->name; row++) {
        int column = row->letter ? fprintf(out, "  -%c, ", row->letter) : fprintf(out, "      ");
        column += fprintf(out, "--%s%s%s", row->name, row->value ? " " : "",
                          row->value ? row->value : "");
        show_second_column(out, column, row->help);
    }
    show_second_column(out, fprintf(out, "  -h, --help"), "show this help");
    fputs("\nExamples:\n", out);
    for (const char *line = command->examples; *line;) {
        int length = (int)strcspn(line, "\n");
        fprintf(out, "  %.*s\n", length, line);
        line += length + (line[length] == '\n');
    }
}
