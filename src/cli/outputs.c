#include "cli/outputs.h"

#include "base/text.h"
#include "cli/console.h"
#include "io/file.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

// Scripts and levels share extensions, so one slip could replace an input with the result.
static void protect_inputs(const cli_call *call, const char *option) {
    const char *path = cli_text(call, option, "-");
    if (!path[0]) {
        cli_usage_error(call, "--%s is empty; name a file, or - for stdout", option);
    }
    for (int i = 0; cli_input(call, i); i++) {
        tw_error error;
        if (cli_check_not_input(path, cli_input(call, i), &error) != TW_OK) {
            cli_usage_error(call, "%s", error.message);
        }
    }
}

static bool stat_folder_of(const char *path, struct stat *folder) {
    char name[4096];
    snprintf(name, sizeof name, "%.*s.", (int)(tw_file_base_name(path) - path), path);
    return stat(name, folder) == 0;
}

// Neither file need exist yet.
static bool is_same_place(const char *first, const char *second) {
    struct stat folders[2];
    return strcmp(first, second) == 0 ||
           (strcmp(tw_file_base_name(first), tw_file_base_name(second)) == 0 &&
            stat_folder_of(first, &folders[0]) && stat_folder_of(second, &folders[1]) &&
            folders[0].st_dev == folders[1].st_dev && folders[0].st_ino == folders[1].st_ino);
}

static void keep_apart(const cli_call *call, const char *first, const char *second) {
    if (cli_has(call, first) && cli_has(call, second) &&
        is_same_place(cli_text(call, first, ""), cli_text(call, second, ""))) {
        cli_usage_error(call, "--%s and --%s name the same place; change one of them", first,
                        second);
    }
}

void cli_check_outputs(const cli_call *call) {
    protect_inputs(call, "output");
    protect_inputs(call, "report");
    keep_apart(call, "output", "report");
    keep_apart(call, "output", "checkpoint");
    keep_apart(call, "report", "checkpoint");
}

void cli_refuse_format_extension(const cli_call *call, const char *written) {
    static const char *const formats[] = {"json", "jsonl", "csv", "png", "tmx", "tmj", "html"};
    const char *extension = tw_file_extension(cli_text(call, "output", ""));
    for (size_t i = 0; i < TW_COUNT(formats); i++) {
        if (tw_text_matches(extension, strlen(extension), formats[i])) {
            cli_usage_error(call, "this writes %s, not a .%s file; change --output", written,
                            extension);
        }
    }
}
