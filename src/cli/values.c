// Reading checked values from a call.
#include "cli/call.h"

#include "base/text.h"
#include "cli/console.h"
#include "io/file.h"
#include "search/parallel.h"

#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>
#include <time.h>
#include <unistd.h>

#define DIGITS "0123456789"

int cli_operand_count(const cli_call *call) {
    return call->operand_count;
}

const char *cli_operand(const cli_call *call, int index) {
    return index < call->operand_count ? call->operands[index] : NULL;
}

const char *cli_input(const cli_call *call, int index) {
    static const char *const reading[] = {"actions-from", "archive", "from",  "game",
                                          "model",        "rules",   "score", "weights"};
    if (index < call->operand_count) {
        return call->operands[index];
    }
    int left = index - call->operand_count;
    for (int i = 0; i < call->given_count; i++) {
        for (size_t row = 0; row < TW_COUNT(reading); row++) {
            if (strcmp(call->given[i].option->name, reading[row]) == 0 && left-- == 0) {
                return call->given[i].value;
            }
        }
    }
    return NULL;
}

const char *cli_repeated(const cli_call *call, const char *name, int index) {
    for (int i = 0; i < call->given_count; i++) {
        if (strcmp(call->given[i].option->name, name) == 0 && index-- == 0) {
            return call->given[i].value;
        }
    }
    return NULL;
}

const char *cli_text(const cli_call *call, const char *name, const char *fallback) {
    for (int i = call->given_count - 1; i >= 0; i--) {
        if (strcmp(call->given[i].option->name, name) == 0) {
            return call->given[i].value;
        }
    }
    return fallback;
}

bool cli_has(const cli_call *call, const char *name) {
    return cli_text(call, name, NULL) != NULL;
}

static bool is_digits(const char *text) {
    return text[0] && text[strspn(text, DIGITS)] == '\0';
}

int64_t cli_integer(const cli_call *call, const char *name, int64_t fallback, int64_t low,
                    int64_t high) {
    const char *text = cli_text(call, name, NULL);
    if (!text) {
        return fallback;
    }
    errno = 0;
    int64_t value = strtoll(text, NULL, 10);
    if (!is_digits(text + (text[0] == '-')) || errno != 0 || value < low || value > high) {
        cli_usage_error(call,
                        "--%s must be a whole number from %" PRId64 " to %" PRId64 ", not '%s'",
                        name, low, high, text);
    }
    return value;
}

double cli_number(const cli_call *call, const char *name, double fallback, double low,
                  double high) {
    const char *text = cli_text(call, name, NULL);
    if (!text) {
        return fallback;
    }
    double value = 0;
    size_t used = tw_number_read(text, strlen(text), &value);
    if (used == 0 || text[used] || value < low || value > high) {
        cli_usage_error(call, "--%s must be a number from %g to %g, not '%s'%s", name, low, high,
                        text, text[used] == ',' ? "; use a decimal point" : "");
    }
    return value;
}

static const char *choices_of(const cli_call *call, const char *name) {
    const cli_option *row = call->command->options;
    while (row->name && strcmp(row->name, name) != 0) {
        row++;
    }
    return row->value ? row->value : "";
}

static int find_choice(const char *choices, const char *word) {
    for (int index = 0; *choices; index++) {
        size_t length = strcspn(choices, "|");
        if (tw_text_matches(choices, length, word)) {
            return index;
        }
        choices += length + (choices[length] == '|');
    }
    return -1;
}

int cli_choice(const cli_call *call, const char *name, int fallback) {
    const char *text = cli_text(call, name, NULL);
    if (!text) {
        return fallback;
    }
    int index = find_choice(choices_of(call, name), text);
    if (index < 0) {
        cli_usage_error(call, "--%s must be one of %s, not '%s'", name, choices_of(call, name),
                        text);
    }
    return index;
}

int cli_format(const cli_call *call) {
    const char *choices = choices_of(call, "format");
    if (cli_has(call, "json")) {
        int json = find_choice(choices, "json");
        if (cli_choice(call, "format", json) != json) {
            cli_usage_error(call,
                            "--json and --format ask for different formats; give one of them");
        }
        return json;
    }
    const char *extension = tw_file_extension(cli_text(call, "output", ""));
    if (cli_has(call, "format") || !extension[0]) {
        return cli_choice(call, "format", 0);
    }
    bool is_text = tw_text_matches(extension, strlen(extension), "txt");
    int index = find_choice(choices, is_text ? "text" : extension);
    if (index < 0) {
        cli_usage_error(call, "'.%s' names no format; change the extension, or add --format %s",
                        extension, choices);
    }
    return index;
}

// A side past INT_MAX is still a size: the library refuses it, and names the limit.
static const char *read_side(const char *text, int *side) {
    text += strspn(text, " ");
    size_t length = strspn(text, DIGITS);
    long long value = length > 0 ? strtoll(text, NULL, 10) : 0;
    *side = value > INT_MAX ? INT_MAX : (int)value;
    return text + length + strspn(text + length, " ");
}

bool cli_size(const cli_call *call, const char *name, int *width, int *height) {
    const char *text = cli_text(call, name, NULL);
    if (!text) {
        return false;
    }
    const char *rest = read_side(text, width);
    *height = *width;
    if (*rest == 'x' || *rest == 'X') {
        rest = read_side(rest + 1, height);
    }
    if (*rest || *width < 1 || *height < 1) {
        cli_usage_error(call, "--%s must be a size such as 40x30, not '%s'", name, text);
    }
    return true;
}

uint64_t cli_draw_seed(void) {
    // 32 bits are short to type, and exact in every JSON reader.
    uint32_t seed = 0;
    if (getentropy(&seed, sizeof seed) != 0) {
        seed = (uint32_t)time(NULL) ^ (uint32_t)getpid() << 16;
    }
    return seed;
}

uint64_t cli_seed(const cli_call *call) {
    const char *text = cli_text(call, "seed", NULL);
    if (!text) {
        uint64_t seed = cli_draw_seed();
        cli_note("seed %" PRIu64, seed);
        return seed;
    }
    errno = 0;
    uint64_t seed = strtoull(text, NULL, 10);
    if (!is_digits(text) || errno != 0) {
        cli_usage_error(call, "--seed must be a whole number from 0 to %" PRIu64 ", not '%s'",
                        UINT64_MAX, text);
    }
    return seed;
}

int cli_threads(const cli_call *call) {
    return tw_parallel_threads((int)cli_integer(call, "threads", 0, 1, TW_MAX_THREADS));
}
