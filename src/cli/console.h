// What commands share in talking to the user: messages, progress, Ctrl-C, input and file names.
#ifndef TW_CLI_CONSOLE_H
#define TW_CLI_CONSOLE_H

#include "base/buffer.h"

// A line on stderr.
void cli_note(const char *format, ...) TW_PRINTF(1, 2);
// Shows an error or a warning on stderr. It is a tw_warning_fn.
void cli_report(const tw_error *error, void *unused);
// Writes `text` to stdout, and releases it.
tw_status cli_print_and_release(tw_buffer *text, tw_error *error);
// Whether stdout is a terminal that takes colour.
bool cli_stdout_has_color(void);
int cli_stdout_columns(void);

// Options for reading `path` ("-" is stdin) that name it in errors and show warnings.
tw_read_options cli_read_options(const char *path);

// A bar with the time left, on stderr if that is a terminal. Start with `{.label = "levels"}`.
typedef struct cli_progress {
    const char *label;
    double started, drawn; // seconds
    uint64_t done_at_start;
} cli_progress;

// A tw_progress_fn whose `user` is a cli_progress. The bar goes when all is done, and before any
// message.
void cli_progress_update(uint64_t done, uint64_t total, void *progress);
void cli_progress_clear(void);

// After this, the first SIGINT or SIGTERM only makes cli_interrupted true; a second one kills.
void cli_catch_interrupts(void);
bool cli_interrupted(void *unused); // a tw_cancel_fn

// Sets `out` to the name of file `index` of `count`: "cave.png" alone, or else "cave-07.png",
// numbered from 0 and padded to one width.
void cli_numbered_path(const char *path, uint64_t index, uint64_t count, tw_buffer *out);
// Fails if writing `output` would replace the file `input`.
tw_status cli_check_not_input(const char *output, const char *input, tw_error *error);

#endif
