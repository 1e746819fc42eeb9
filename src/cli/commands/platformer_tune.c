#include "cli/browser_rater.h"
#include "cli/console.h"
#include "cli/platformer.h"
#include "io/file.h"
#include "level/formats.h"
#include "pipelines/platformer/tuner.h"
#include "platformer/report.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { DEFAULT_WIDTH = 96, DEFAULT_RATINGS = 13 };

typedef struct sitting {
    const cli_call *call;
    const char *path;
    int total; // ratings in the finished session
    tw_platformer_generate_options generator;
    tw_search_options search;
    tw_platformer_picture_options picture;
    tw_tuner *tuner;
    tw_tuner_trial trial;
    cli_browser_rater *browser; // NULL to rate in the terminal
} sitting;

// In strips that fit the terminal, if there is one.
static void put_level(const tw_level *level, tw_buffer *out) {
    int width = tw_level_width(level);
    int room = isatty(STDOUT_FILENO) ? cli_stdout_columns() : width;
    int strips = (width - 1) / (room > 0 ? room : width) + 1;
    for (int strip = 0; strip < strips; strip++) {
        for (int y = 0; y < tw_level_height(level); y++) {
            for (int x = width * strip / strips; x < width * (strip + 1) / strips; x++) {
                tw_buffer_code_point(out, tw_level_entity_glyph(level, tw_level_tile(level, x, y)));
            }
            tw_buffer_char(out, '\n');
        }
        tw_buffer_char(out, '\n');
    }
}

static tw_status show_level(const sitting *now, const tw_platformer_creation *creation,
                            tw_error *error) {
    tw_buffer text = {0};
    if (cli_has(now->call, "json")) {
        tw_json_writer writer = {.out = &text};
        tw_json_begin_object(&writer, NULL);
        tw_json_put_integer(&writer, "number", now->trial.number);
        tw_platformer_put_weights(&writer, "weights", now->trial.weights);
        cli_put_creation(&writer, creation);
        tw_json_end_object(&writer);
        tw_buffer_char(&text, '\n');
    } else {
        tw_buffer_printf(&text, "level %d of %d\n", now->trial.number, now->total);
        put_level(creation->level, &text);
    }
    return cli_print_and_release(&text, error);
}

// A line of stdin, trimmed and cut to fit. False at the end of the input.
static bool read_answer(char *answer, size_t size) {
    size_t length = 0;
    int byte = getchar();
    bool any = byte != EOF;
    for (; byte != EOF && byte != '\n'; byte = getchar()) {
        bool is_blank = byte == ' ' || byte == '\t' || byte == '\r';
        if (length + 1 < size && (length > 0 || !is_blank)) {
            answer[length++] = (char)(is_blank ? ' ' : byte >= ' ' && byte <= '~' ? byte : '?');
        }
    }
    while (length > 0 && answer[length - 1] == ' ') {
        length--;
    }
    answer[length] = '\0';
    return any;
}

static tw_status ask_terminal(int *rating, tw_error *error) {
    bool is_person = isatty(STDIN_FILENO);
    for (;;) {
        if (is_person) {
            fputs("rating (1-4 boring, 5-9 decent, 10-15 excellent; q stops for now): ", stderr);
        }
        char answer[32];
        if (!read_answer(answer, sizeof answer) || strcmp(answer, "q") == 0) {
            return tw_fail_cancelled(error);
        }
        char *end = NULL;
        long number = strtol(answer, &end, 10);
        if (*end == '\0' && number >= TW_TUNER_LOWEST_RATING && number <= TW_TUNER_HIGHEST_RATING) {
            *rating = (int)number;
            return TW_OK;
        }
        if (answer[0] != '\0') {
            tw_fail(error, TW_ERROR_INPUT, "'%s' is no rating; give a whole number from %d to %d",
                    answer, TW_TUNER_LOWEST_RATING, TW_TUNER_HIGHEST_RATING);
            if (!is_person) { // asking again would give each later rating to the wrong level
                return TW_ERROR_INPUT;
            }
            cli_report(error, NULL);
        }
    }
}

static tw_status ask_browser(const sitting *now, const tw_level *level, int *rating,
                             tw_error *error) {
    tw_buffer text = {0};
    tw_level_to_text(level, &text);
    tw_status status = tw_buffer_status(&text, error);
    if (status == TW_OK) {
        status = cli_browser_rater_ask(now->browser, text.data, now->trial.number, now->total,
                                       rating, error);
    }
    tw_buffer_release(&text);
    return status;
}

static tw_status rate(const tw_platformer_creation *creation, void *user, tw_error *error) {
    const sitting *now = user;
    cli_progress_clear();
    if (cli_has(now->call, "output")) {
        TW_TRY(tw_platformer_save_picture(creation->level, cli_text(now->call, "output", NULL),
                                          &now->picture, error));
    }
    int rating = 0;
    if (now->browser != NULL) {
        TW_TRY(ask_browser(now, creation->level, &rating, error));
    } else {
        TW_TRY(show_level(now, creation, error));
        TW_TRY(ask_terminal(&rating, error));
    }
    return tw_tuner_rate(now->tuner, rating, error);
}

static tw_status rate_levels(sitting *now, const tw_model *model, tw_error *error) {
    for (now->trial = tw_tuner_next(now->tuner); now->trial.number <= now->total;
         now->trial = tw_tuner_next(now->tuner)) {
        cli_progress progress = {.label = "segments"};
        now->search.user = &progress;
        now->generator.seed = now->trial.seed;
        now->generator.weights = now->trial.weights;
        tw_status status =
            tw_platformer_generate(model, &now->generator, &now->search, rate, now, error);
        now->search.user = NULL;
        if (status != TW_OK) {
            return status == TW_ERROR_CANCELLED ? TW_OK : status;
        }
    }
    return TW_OK;
}

static void put_outcome(const sitting *now, bool as_json, tw_buffer *out) {
    tw_tuner_trial best = tw_tuner_best(now->tuner);
    int rated = tw_tuner_next(now->tuner).number - 1;
    if (as_json) {
        tw_json_writer writer = {.out = out};
        tw_json_begin_object(&writer, NULL);
        tw_json_put_integer(&writer, "rated", rated);
        if (rated > 0) {
            tw_json_put_integer(&writer, "best_rating", best.rating);
            tw_platformer_put_weights(&writer, "best_weights", best.weights);
        }
        tw_json_end_object(&writer);
        tw_buffer_char(out, '\n');
        return;
    }
    if (rated < now->total) {
        tw_buffer_printf(out, "%d of %d levels are rated; run the same command to go on\n", rated,
                         now->total);
    }
    if (rated > 0) {
        tw_buffer_printf(out, "the best rating, %d, went to the weights %.3f,%.3f,%.3f\n",
                         best.rating, best.weights.local, best.weights.global,
                         best.weights.progress);
        tw_buffer_printf(out, "to use them: tilewright platformer generate --weights %s\n",
                         now->path);
    }
}

static tw_status hold_sitting(sitting *now, const tw_model *model, tw_error *error) {
    if (cli_has(now->call, "browser") && tw_tuner_next(now->tuner).number <= now->total) {
        cli_catch_interrupts();
        now->search.should_cancel = cli_interrupted;
        TW_TRY(cli_browser_rater_start(now->call, &now->browser, error));
    }
    tw_status status = rate_levels(now, model, error);
    cli_progress_clear();
    tw_buffer text = {0};
    put_outcome(now, false, &text);
    cli_browser_rater_stop(now->browser, text.data);
    tw_buffer_truncate(&text, 0);
    if (status == TW_OK) {
        put_outcome(now, cli_has(now->call, "json"), &text);
        status = tw_file_write(NULL, &text, error);
    }
    tw_buffer_release(&text);
    return status;
}

static tw_status open_tuner(sitting *now, tw_tuner_options asked, tw_error *error) {
    const cli_call *call = now->call;
    if (access(now->path, F_OK) != 0) {
        asked.seed = cli_seed(call);
        return tw_tuner_create(now->path, &asked, &now->tuner, error);
    }
    TW_TRY(tw_tuner_load(now->path, &now->tuner, error));
    const tw_tuner_options *saved = &now->tuner->options;
    if ((cli_has(call, "seed") && cli_seed(call) != saved->seed) ||
        (cli_has(call, "population") && asked.population != saved->population) ||
        (cli_has(call, "step") && asked.step != saved->step)) {
        return tw_fail_in(error, TW_ERROR_INPUT, now->path,
                          "this session has --seed %" PRIu64 " --population %d --step %g; keep to "
                          "those, or name a new file",
                          saved->seed, saved->population, saved->step);
    }
    cli_note("going on from %s, with %zu rated", now->path, now->tuner->trial_count);
    return TW_OK;
}

static tw_status run(const cli_call *call, tw_error *error) {
    sitting now = {.call = call,
                   .path = cli_operand_count(call) > 0 ? cli_operand(call, 0) : "tuning.json",
                   .total =
                       (int)cli_integer(call, "count", DEFAULT_RATINGS, 1, TW_TUNER_MAX_RATINGS),
                   .generator = cli_generator_options(call, DEFAULT_WIDTH),
                   .search = tw_search_options_default(),
                   .picture = cli_picture_options(call)};
    now.search.threads = cli_threads(call);
    now.search.on_progress = cli_progress_update;
    tw_tuner_options asked = tw_tuner_options_default();
    asked.population =
        (int)cli_integer(call, "population", asked.population, 2, TW_TUNER_MAX_POPULATION);
    asked.step = cli_number(call, "step", asked.step, TW_TUNER_MIN_STEP, TW_TUNER_MAX_STEP);
    tw_model *model = NULL;
    TW_TRY(tw_model_load(cli_text(call, "model", NULL), &model, error));
    tw_status status = open_tuner(&now, asked, error);
    if (status == TW_OK) {
        status = hold_sitting(&now, model, error);
    }
    tw_tuner_destroy(now.tuner);
    tw_model_destroy(model);
    return status;
}

static const cli_option options[] = {
    {"browser", 0, NULL, "play and rate each level in the browser"},
    {"count", 'n', "N", "levels to rate in the whole session (default: 13)"},
    {"width", 0, "N", "columns in each (default: 96)"},
    CLI_OPTION_SEED,
    {"population", 0, "P", "weights in a round, the best so far included (default: 3)"},
    {"step", 0, "D", "the distance from the best weights to new ones (default: 5)"},
    {"json", 0, NULL, "print each level, and then the result, as a line of JSON"},
    {"output", 'o', "FILE", "also draw the level that awaits its rating in this PNG file"},
    CLI_OPTION_TILE_SCALE,
    CLI_OPTIONS_GENERATOR,
    CLI_OPTION_THREADS,
    CLI_STUDIO_OPTIONS,
    {0}};

const cli_command cli_platformer_tune = {
    .name = "platformer tune",
    .operands = "[SESSION]",
    .max_operands = 1,
    .summary = "find the fitness weights whose levels you like",
    .details = "Shows one generated level after another, and reads a rating from 1 to 15 for each. "
               "Every rating is saved at once in SESSION (default: tuning.json), and the command "
               "goes on from that file if it exists. Pass the file to generate as --weights.",
    .examples = "tilewright platformer tune --browser\n"
                "tilewright platformer tune easy.json --count 21 -o current.png",
    .options = options,
    .run = run,
};
