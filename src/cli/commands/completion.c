#include "cli/help.h"

#include <string.h>

// Names and choices in the command table are plain words, so they need no shell quoting.
static void put_words(const char *choices) {
    for (; *choices; choices++) {
        putchar(*choices == '|' ? ' ' : *choices);
    }
}

static bool is_choice(const char *value) {
    return value && strchr(value, '|') &&
           !value[strspn(value, "abcdefghijklmnopqrstuvwxyz0123456789|-_")];
}

// One branch of a shell `case` on "COMMAND:PREVIOUS_WORD" for each option with choices, and one
// for the command's options.
static void put_branches(const cli_command *command) {
    for (const cli_option *row = command->options; row && row->name; row++) {
        if (is_choice(row->value)) {
            printf("    '%s '*:--%s", command->name, row->name);
            if (row->letter) {
                printf(" | '%s '*:-%c", command->name, row->letter);
            }
            printf(") choices='");
            put_words(row->value);
            printf("' ;;\n");
        }
    }
    printf("    '%s '*) flags='--help", command->name);
    for (const cli_option *row = command->options; row && row->name; row++) {
        printf(" --%s", row->name);
    }
    if (is_choice(command->operands)) {
        printf("' choices='");
        put_words(command->operands);
    }
    printf("' ;;\n");
}

static size_t first_word_length(const cli_command *command) {
    return strcspn(command->name, " ");
}

static bool starts_new_word(const cli_command *const *row) {
    return row == cli_commands() ||
           strncmp(row[-1]->name, (*row)->name, first_word_length(*row) + 1) != 0;
}

static void put_first_words(void) {
    for (const cli_command *const *row = cli_commands(); *row; row++) {
        if (starts_new_word(row)) {
            printf("%.*s ", (int)first_word_length(*row), (*row)->name);
        }
    }
}

// The `case` that bash and zsh share. It reads $typed and $previous.
static void put_case(void) {
    printf("    case \"$typed:$previous\" in\n");
    for (const cli_command *const *row = cli_commands(); *row; row++) {
        put_branches(*row);
    }
    for (const cli_command *const *row = cli_commands(); *row; row++) {
        char group[32];
        snprintf(group, sizeof group, "%.*s", (int)first_word_length(*row), (*row)->name);
        if (starts_new_word(row) && cli_name_in_group(*row, group)) {
            printf("    '%s :'*) choices='", group);
            for (const cli_command *const *member = row;
                 *member && cli_name_in_group(*member, group); member++) {
                printf("%s ", cli_name_in_group(*member, group));
            }
            printf("' ;;\n");
        }
    }
    printf("    ' :'*) flags='--help --version' choices='");
    put_first_words();
    printf("' ;;\n    esac\n");
}

static void put_bash(void) {
    puts("_tilewright() {\n"
         "    local current=${COMP_WORDS[COMP_CWORD]} previous=${COMP_WORDS[COMP_CWORD-1]}\n"
         "    local typed=\"${COMP_WORDS[*]:1:COMP_CWORD-1} \" choices= flags=\n"
         "    [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD-2]}\n"
         "    [[ $current == = ]] && current=");
    put_case();
    puts("    [[ $current == -* ]] && choices=$flags\n"
         "    COMPREPLY=($(compgen -W \"$choices\" -- \"$current\"))\n"
         "}\n"
         "complete -o default -F _tilewright tilewright");
}

static void put_zsh(void) {
    puts("#compdef tilewright\n"
         "_tilewright() {\n"
         "    local previous=${words[CURRENT-1]} typed=\"${words[2,CURRENT-1]} \" choices= flags=\n"
         "    compset -P 1 '--*=' && previous=${IPREFIX%=}");
    put_case();
    puts("    [[ $PREFIX == -* ]] && choices=$flags\n"
         "    if [[ -n $choices ]]; then compadd -- ${=choices}; else _files; fi\n"
         "}\n"
         "if [[ $funcstack[1] == _tilewright ]]; then _tilewright; "
         "else compdef _tilewright tilewright; fi");
}

static void end_with_description(const char *text) {
    fputs(" -d '", stdout);
    for (; *text; text++) {
        printf("%s%c", *text == '\'' || *text == '\\' ? "\\" : "", *text == '\n' ? ' ' : *text);
    }
    puts("'");
}

static void put_fish_choices(const char *choices) {
    printf(" -f -a '");
    put_words(choices);
    putchar('\'');
}

static void put_fish_option(const cli_command *command, const cli_option *option) {
    printf("complete -c tilewright -n '__tilewright_typed \"%s *\"' -l %s%s", command->name,
           option->name, option->value ? " -r" : "");
    if (option->letter) {
        printf(" -s %c", option->letter);
    }
    if (is_choice(option->value)) {
        put_fish_choices(option->value);
    }
    end_with_description(option->help);
}

static void put_fish_command(const cli_command *command) {
    const char *name = command->name;
    int length = (int)first_word_length(command);
    if (name[length]) {
        printf("complete -c tilewright -f -n '__tilewright_typed \"%.*s \"' -a %s", length, name,
               name + length + 1);
        end_with_description(command->summary);
    }
    if (is_choice(command->operands)) {
        printf("complete -c tilewright -n '__tilewright_typed \"%s \"'", name);
        put_fish_choices(command->operands);
        putchar('\n');
    }
    for (const cli_option *option = command->options; option && option->name; option++) {
        put_fish_option(command, option);
    }
}

static void put_fish(void) {
    printf("function __tilewright_typed\n"
           "    string match -q -- $argv[1] (string join ' ' -- (commandline -opc)[2..] '')\n"
           "end\n"
           "complete -c tilewright -l help -s h -d 'show the help'\n"
           "complete -c tilewright -n __fish_use_subcommand -l version -d 'show the version'\n"
           "complete -c tilewright -f -n __fish_use_subcommand -a '");
    put_first_words();
    puts("'");
    for (const cli_command *const *row = cli_commands(); *row; row++) {
        put_fish_command(*row);
    }
}

static tw_status run(const cli_call *call, tw_error *error) {
    static const struct {
        const char *name;
        void (*put)(void);
    } shells[] = {{"bash", put_bash}, {"zsh", put_zsh}, {"fish", put_fish}};
    for (size_t i = 0; i < TW_COUNT(shells); i++) {
        if (strcmp(cli_operand(call, 0), shells[i].name) == 0) {
            shells[i].put();
            return TW_OK;
        }
    }
    return tw_fail(error, TW_ERROR_ARGUMENT, "the shell must be bash, zsh or fish, not '%s'",
                   cli_operand(call, 0));
}

const cli_command cli_completion = {
    .name = "completion",
    .operands = "bash|zsh|fish",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "print tab completion for bash, zsh or fish",
    .examples = "source <(tilewright completion bash)\n"
                "source <(tilewright completion zsh)\n"
                "tilewright completion fish | source",
    .run = run,
};
