#include "cli/asp_setup.h"

#include "cli/console.h"
#include "io/file.h"
#include <stdlib.h>
#include <string.h>

typedef struct limit {
    char name[256];
    int low, high;
} limit;

// Moves past the digits. -1 if there are none, or too many.
static int take_bound(const char **text) {
    size_t digits = strspn(*text, "0123456789");
    int bound = digits > 0 && digits < 9 ? (int)strtol(*text, NULL, 10) : -1;
    *text += digits;
    return bound;
}

// "NAME=LO..HI", or "NAME=N" for an exact number.
static limit read_limit(const cli_call *call, const char *text) {
    limit read = {.low = -1};
    const char *at = strrchr(text, '=');
    if (at && at > text && (size_t)(at - text) < sizeof read.name) {
        memcpy(read.name, text, (size_t)(at++ - text));
        read.low = read.high = take_bound(&at);
        if (strncmp(at, "..", 2) == 0) {
            at += 2;
            read.high = take_bound(&at);
        }
    }
    if (read.low < 0 || *at || read.high < read.low || read.high > TW_ASP_MAX_TILES) {
        cli_usage_error(call,
                        "--limit takes NAME=LO..HI with 0 <= LO <= HI <= %d, such as enemy=2..5, "
                        "not '%s'",
                        TW_ASP_MAX_TILES, text);
    }
    return read;
}

cli_asp cli_asp_read_options(const cli_call *call) {
    cli_asp asp = {.options = tw_asp_options_default()};
    cli_size(call, "size", &asp.options.width, &asp.options.height);
    asp.options.effort =
        (uint64_t)cli_integer(call, "effort", (int64_t)asp.options.effort, 1, INT32_MAX);
    asp.options.clingo = cli_text(call, "clingo", NULL);
    for (int i = 0; cli_repeated(call, "limit", i); i++) {
        read_limit(call, cli_repeated(call, "limit", i));
    }
    return asp;
}

typedef enum file_role { GAME, ARCHIVE, RULES } file_role;

static tw_status read_file(cli_asp *asp, const char *path, file_role role, tw_error *error) {
    tw_buffer bytes = {0};
    tw_read_options options = cli_read_options(path);
    options.on_warning = asp->is_silent ? NULL : options.on_warning;
    tw_status status =
        tw_file_read(path, role == GAME ? TW_VGDL_MAX_BYTES : TW_ASP_MAX_BYTES, &bytes, error);
    const char *text = bytes.data ? bytes.data : "";
    if (status == TW_OK && role == GAME) {
        status = tw_vgdl_game_read(text, bytes.length, &options, &asp->game, error);
    } else if (status == TW_OK && role == ARCHIVE) {
        status = tw_asp_generator_read_archive(asp->generator, text, bytes.length, asp->rank,
                                               &options, error);
    } else if (status == TW_OK) {
        status = tw_asp_generator_add_rules(asp->generator, text, bytes.length, &options, error);
    }
    tw_buffer_release(&bytes);
    return status;
}

tw_status cli_asp_open(cli_asp *asp, const cli_call *call, tw_error *error) {
    TW_TRY(read_file(asp, cli_operand(call, 0), GAME, error));
    TW_TRY(tw_asp_generator_create(asp->game, &asp->options, &asp->generator, error));
    if (asp->archive) {
        TW_TRY(read_file(asp, asp->archive, ARCHIVE, error));
    }
    for (int i = 0; cli_repeated(call, "limit", i); i++) {
        limit given = read_limit(call, cli_repeated(call, "limit", i));
        TW_TRY(
            tw_asp_generator_set_limit(asp->generator, given.name, given.low, given.high, error));
    }
    for (int i = 0; cli_repeated(call, "rules", i); i++) {
        TW_TRY(read_file(asp, cli_repeated(call, "rules", i), RULES, error));
    }
    return TW_OK;
}

void cli_asp_close(cli_asp *asp) {
    tw_asp_generator_destroy(asp->generator);
    tw_vgdl_game_destroy(asp->game);
}
