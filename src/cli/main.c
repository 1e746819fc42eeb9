#include "base/text.h"
#include "cli/call.h"
#include "cli/console.h"
#include "cli/help.h"

#include <errno.h>
#include <signal.h>
#include <string.h>

static bool is_help(const char *word) {
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0 || strcmp(word, "help") == 0;
}

static bool is_group(const char *word) {
    for (const cli_command *const *row = cli_commands(); *row; row++) {
        if (cli_name_in_group(*row, word)) {
            return true;
        }
    }
    return false;
}

static const cli_command *find_command(const char *group, const char *word) {
    char typed[128];
    snprintf(typed, sizeof typed, "%s%s%s", group ? group : "", group ? " " : "", word);
    tw_nearest nearest = tw_nearest_start(typed, strlen(typed));
    for (const cli_command *const *row = cli_commands(); *row; row++) {
        if (strcmp((*row)->name, typed) == 0) {
            return *row;
        }
        tw_nearest_offer(&nearest, (*row)->name);
    }
    tw_error error;
    tw_fail(&error, TW_ERROR_ARGUMENT, "unknown command '%s'%s", typed, tw_nearest_hint(&nearest));
    cli_report(&error, NULL);
    cli_note("Try 'tilewright --help'.");
    return NULL;
}

static int run_command(const cli_command *command, int argc, char **argv) {
    cli_call call;
    cli_call_parse(&call, command, argc, argv);
    tw_error error = {0};
    tw_status status = TW_OK;
    if (call.wants_help) {
        cli_show_help(stdout, command);
    } else {
        status = command->run(&call, &error);
    }
    cli_call_release(&call);
    cli_progress_clear();
    if (status != TW_OK && error.message[0]) {
        fflush(stdout);
        cli_report(&error, NULL);
    }
    return status == TW_OK ? 0 : status == TW_ERROR_ARGUMENT ? CLI_EXIT_USAGE : CLI_EXIT_FAILURE;
}

static int dispatch(int argc, char **argv) {
    if (argc > 1 && strcmp(argv[1], "--version") == 0) {
        printf("tilewright %s\n", tw_version());
        return 0;
    }
    int at = 1;
    bool wants_help = at < argc && is_help(argv[at]);
    at += wants_help;
    const char *group = at < argc && is_group(argv[at]) ? argv[at++] : NULL;
    if (at >= argc || is_help(argv[at])) {
        wants_help = wants_help || at < argc;
        cli_show_commands(wants_help ? stdout : stderr, group);
        return wants_help ? 0 : CLI_EXIT_USAGE;
    }
    const cli_command *command = find_command(group, argv[at]);
    if (!command) {
        return CLI_EXIT_USAGE;
    }
    if (wants_help) {
        cli_show_help(stdout, command);
        return 0;
    }
    return run_command(command, argc - at, argv + at);
}

int main(int argc, char **argv) {
    // A closed pipe or a file size limit is then an error to report, and not a silent death.
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    int exit_code = dispatch(argc, argv);
    errno = EIO;
    if ((fflush(stdout) != 0 || ferror(stdout)) && exit_code == 0) {
        cli_note("<stdout>: error: cannot write: %s", strerror(errno));
        return CLI_EXIT_FAILURE;
    }
    return exit_code;
}
