#include "cli/console.h"

#include "io/clock.h"
#include "io/file.h"

#include <inttypes.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#define BAR_WIDTH 24
#define QUIET_SECONDS 0.4 // short jobs show no bar
#define REDRAW_SECONDS 0.1

static atomic_bool is_bar_shown;
static atomic_bool is_interrupted;

void cli_progress_clear(void) {
    if (atomic_exchange(&is_bar_shown, false)) {
        fputs("\r\x1b[K", stderr);
    }
}

void cli_note(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    flockfile(stderr);
    cli_progress_clear();
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
    funlockfile(stderr);
    va_end(arguments);
}

void cli_report(const tw_error *error, void *unused) {
    (void)unused;
    char text[TW_ERROR_TEXT_SIZE];
    cli_note("%s%s",
             error->file[0] ? "" : "tilewright: ", tw_error_format(error, text, sizeof text));
}

tw_status cli_print_and_release(tw_buffer *text, tw_error *error) {
    tw_status status = tw_file_write(NULL, text, error);
    tw_buffer_release(text);
    return status;
}

static bool takes_escapes(int descriptor) {
    const char *terminal = getenv("TERM");
    return isatty(descriptor) && !(terminal && strcmp(terminal, "dumb") == 0);
}

bool cli_stdout_has_color(void) {
    const char *refusal = getenv("NO_COLOR");
    return takes_escapes(STDOUT_FILENO) && !(refusal && refusal[0]);
}

int cli_stdout_columns(void) {
    struct winsize size;
    return ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

tw_read_options cli_read_options(const char *path) {
    tw_read_options options = tw_read_options_default();
    options.file = tw_file_name(path);
    options.on_warning = cli_report;
    return options;
}

void cli_progress_update(uint64_t done, uint64_t total, void *progress) {
    cli_progress *bar = progress;
    double now = tw_seconds_now();
    if (bar->started == 0 || done < bar->done_at_start) {
        bar->started = now;
        bar->done_at_start = done;
    }
    if (done >= total) {
        cli_progress_clear();
        return;
    }
    if (now - bar->started < QUIET_SECONDS || now - bar->drawn < REDRAW_SECONDS) {
        return;
    }
    bar->drawn = now;
    if (!takes_escapes(STDERR_FILENO)) {
        return;
    }
    char cells[BAR_WIDTH + 1] = "";
    for (int i = 0; i < BAR_WIDTH; i++) {
        cells[i] = (double)done * BAR_WIDTH > (double)total * i ? '#' : '-';
    }
    char left[48] = "";
    if (done > bar->done_at_start) {
        double rate = (double)(done - bar->done_at_start) / (now - bar->started);
        uint64_t seconds = (uint64_t)((double)(total - done) / rate) + 1;
        snprintf(left, sizeof left, ", %" PRIu64 ":%02d left", seconds / 60, (int)(seconds % 60));
    }
    fprintf(stderr, "\r[%s] %" PRIu64 "/%" PRIu64 " %s%s\x1b[K", cells, done, total, bar->label,
            left);
    is_bar_shown = true;
}

static void note_interrupt(int signal_number) {
    (void)signal_number;
    is_interrupted = true;
}

void cli_catch_interrupts(void) {
    // No SA_RESTART, so that a wait for input or for a child ends too.
    struct sigaction action = {.sa_handler = note_interrupt, .sa_flags = (int)SA_RESETHAND};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

bool cli_interrupted(void *unused) {
    (void)unused;
    return is_interrupted;
}

void cli_numbered_path(const char *path, uint64_t index, uint64_t count, tw_buffer *out) {
    size_t stem = tw_file_stem_length(path);
    tw_buffer_truncate(out, 0);
    tw_buffer_add(out, path, stem);
    if (count > 1) {
        int digits = snprintf(NULL, 0, "%" PRIu64, count - 1);
        tw_buffer_printf(out, "-%0*" PRIu64, digits, index);
    }
    tw_buffer_text(out, path + stem);
}

tw_status cli_check_not_input(const char *output, const char *input, tw_error *error) {
    struct stat written;
    struct stat source;
    if (stat(output, &written) == 0 && S_ISREG(written.st_mode) && stat(input, &source) == 0 &&
        source.st_dev == written.st_dev && source.st_ino == written.st_ino) {
        return tw_fail(error, TW_ERROR_ARGUMENT,
                       "'%s' is both an input and the output; write to another file", output);
    }
    return TW_OK;
}
