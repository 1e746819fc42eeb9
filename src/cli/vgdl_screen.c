#include "cli/vgdl_screen.h"

#include "cli/console.h"
#include "cli/vgdl_frame.h"
#include "io/clock.h"

#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#define ENTER_SCREEN "\x1b[?1049h\x1b[?25l\x1b[?7l" // the spare screen, with no cursor or wrapping
#define LEAVE_SCREEN "\x1b[?7h\x1b[?25h\x1b[?1049l"
#define ESCAPE '\x1b'
#define ESCAPE_MILLISECONDS 50 // for the rest of an arrow key to arrive
#define FOREVER (-1)

enum { NO_KEY = -1, QUIT = -2 }; // besides the actions

typedef struct screen {
    bool live; // stderr is a terminal that can be redrawn
    bool color;
    bool raw; // stdin is a terminal, whose settings are in `saved`
    struct termios saved;
    tw_buffer frame;
} screen;

static double milliseconds(void) {
    return tw_seconds_now() * 1e3;
}

static void open_screen(screen *s, bool keyboard) {
    const char *terminal = getenv("TERM"), *no_color = getenv("NO_COLOR");
    s->live = isatty(STDERR_FILENO) && !(terminal && strcmp(terminal, "dumb") == 0);
    s->color = s->live && !(no_color && *no_color);
    cli_catch_interrupts();
    s->raw = keyboard && tcgetattr(STDIN_FILENO, &s->saved) == 0;
    if (s->raw) {
        // Ctrl-C comes as a key, so that the terminal is always put back.
        struct termios raw = s->saved;
        raw.c_lflag &= ~(tcflag_t)(ICANON | ECHO | ISIG);
        raw.c_cc[VMIN] = 1;
        raw.c_cc[VTIME] = 0;
        tcsetattr(STDIN_FILENO, TCSANOW, &raw);
    }
    if (s->live) {
        fputs(ENTER_SCREEN, stderr);
    }
}

static tw_status draw(screen *s, const cli_match *match, const char *hint, tw_error *error) {
    struct winsize size = {0};
    if (s->live) {
        ioctl(STDERR_FILENO, TIOCGWINSZ, &size);
    }
    tw_buffer_truncate(&s->frame, 0);
    tw_buffer_text(&s->frame, s->live ? "\x1b[H" : "");
    cli_draw_frame(match, size.ws_col, size.ws_row, s->color, &s->frame);
    tw_buffer_printf(&s->frame, s->live ? "\x1b[K\n%s\x1b[J" : "\n%s\n", s->live ? hint : "");
    TW_TRY(tw_buffer_status(&s->frame, error));
    fputs(s->frame.data, stderr);
    return TW_OK;
}

// The last frame stays behind on the ordinary screen.
static void close_screen(screen *s, const cli_match *match) {
    if (s->raw) {
        tcsetattr(STDIN_FILENO, TCSAFLUSH, &s->saved);
    }
    if (s->live) {
        tw_buffer_truncate(&s->frame, 0);
        cli_draw_frame(match, 0, 0, s->color, &s->frame);
        fprintf(stderr, LEAVE_SCREEN "%s\n", s->frame.failed ? "" : s->frame.data);
    }
    tw_buffer_release(&s->frame);
}

// A byte, NO_KEY after `wait` milliseconds, or QUIT at the end of input or on a signal.
static int read_byte(int wait) {
    struct pollfd input = {.fd = STDIN_FILENO, .events = POLLIN};
    int ready = cli_interrupted(NULL) ? -1 : poll(&input, 1, wait);
    unsigned char byte;
    if (ready == 0) {
        return NO_KEY;
    }
    return ready > 0 && read(STDIN_FILENO, &byte, 1) == 1 ? byte : QUIT;
}

// An arrow key is ESC [ or ESC O, then maybe numbers, then a letter. ESC alone quits.
static int read_escape(void) {
    int byte = read_byte(ESCAPE_MILLISECONDS);
    if (byte != '[' && byte != 'O') {
        return byte < 0 ? QUIT : NO_KEY;
    }
    do {
        byte = read_byte(ESCAPE_MILLISECONDS);
    } while (byte >= '0' && byte <= ';');
    static const int arrows[] = {TW_VGDL_UP, TW_VGDL_DOWN, TW_VGDL_RIGHT, TW_VGDL_LEFT};
    return byte >= 'A' && byte <= 'D' ? arrows[byte - 'A'] : NO_KEY;
}

static int read_key(int wait) {
    static const struct {
        const char *bytes;
        int meaning;
    } keys[] = {{"wW", TW_VGDL_UP},    {"sS", TW_VGDL_DOWN}, {"aA", TW_VGDL_LEFT},
                {"dD", TW_VGDL_RIGHT}, {" ", TW_VGDL_USE},   {".", TW_VGDL_NOTHING},
                {"qQ\x03\x04", QUIT}};
    int byte = read_byte(wait);
    if (byte == ESCAPE) {
        return read_escape();
    }
    for (size_t i = 0; i < TW_COUNT(keys) && byte > 0; i++) {
        if (strchr(keys[i].bytes, byte)) {
            return keys[i].meaning;
        }
    }
    return byte == QUIT ? QUIT : NO_KEY;
}

// The last key pressed before `deadline`, so that a held key builds up no backlog; with FOREVER,
// the next key.
static bool ask_keyboard(double deadline, tw_vgdl_action *action) {
    *action = TW_VGDL_NOTHING;
    for (;;) {
        double left = deadline - milliseconds();
        int key = read_key(deadline == FOREVER ? FOREVER : (int)(left > 0 ? left + 1 : 0));
        if (key == QUIT) {
            return false;
        }
        *action = key == NO_KEY ? *action : (tw_vgdl_action)key;
        if (deadline == FOREVER ? key != NO_KEY : milliseconds() >= deadline) {
            return true;
        }
    }
}

static bool next_action(const screen *s, const cli_match *match, const cli_show *show,
                        tw_vgdl_action *action) {
    double deadline = show->fps ? milliseconds() + 1000.0 / show->fps : FOREVER;
    if (!show->player) {
        // The clock starts with the first key.
        bool clocked = s->raw && tw_vgdl_state_ticks(match->state) > 0;
        return ask_keyboard(clocked ? deadline : FOREVER, action);
    }
    if (!show->player(match, show->user, action)) {
        return false;
    }
    double left = deadline - milliseconds();
    if (s->live && left > 0) {
        poll(NULL, 0, (int)left);
    }
    return true;
}

tw_status cli_show_play(const cli_match *match, const cli_show *show, tw_vgdl_outcome *outcome,
                        tw_error *error) {
    const char *hint =
        show->player ? "Ctrl-C stops" : "arrows or WASD move, space uses, '.' waits, q quits";
    tw_vgdl_state *state = match->state;
    screen s = {0};
    open_screen(&s, !show->player);
    *outcome = (tw_vgdl_outcome){0};
    tw_status status;
    tw_vgdl_action action;
    while ((status = draw(&s, match, hint, error)) == TW_OK && outcome->result == TW_VGDL_RUNNING &&
           outcome->ticks < show->max_ticks && !cli_interrupted(NULL) &&
           next_action(&s, match, show, &action)) {
        outcome->actions[outcome->ticks++] = TW_VGDL_ACTION_LETTERS[action];
        outcome->result = tw_vgdl_state_step(state, action);
    }
    close_screen(&s, match);
    outcome->score = tw_vgdl_state_score(state);
    outcome->overflowed = tw_vgdl_state_overflowed(state);
    return status == TW_OK && cli_interrupted(NULL) ? tw_fail_cancelled(error) : status;
}
