#include "base/json_writer.h"
#include "cli/asp_setup.h"
#include "cli/outputs.h"
#include "cli/search_session.h"
#include "io/file.h"
#include "search/evolution.h"

#include <string.h>

typedef struct names {
    tw_buffer title, folder, checkpoint;
} names;

static tw_status choose_names(const cli_call *call, names *chosen, tw_error *error) {
    const char *game = cli_operand(call, 0);
    game = strcmp(game, "-") == 0 ? "game" : tw_file_base_name(game);
    tw_buffer_add(&chosen->title, game, tw_file_stem_length(game));
    TW_TRY(tw_buffer_status(&chosen->title, error));
    const char *folder = cli_text(call, "output", NULL);
    tw_buffer_printf(&chosen->folder, "%s%s", folder ? folder : chosen->title.data,
                     folder ? "" : "-evolved");
    TW_TRY(tw_buffer_status(&chosen->folder, error));
    tw_buffer_printf(&chosen->checkpoint, "%s/checkpoint", chosen->folder.data);
    return tw_buffer_status(&chosen->checkpoint, error);
}

static tw_asp_evolve_options read_settings(const cli_call *call) {
    tw_asp_evolve_options options = tw_asp_evolve_options_default();
    options.generations =
        (int)cli_integer(call, "generations", options.generations, 1, TW_MAX_GENERATIONS);
    options.population =
        (int)cli_integer(call, "population", options.population, 1, TW_MAX_POPULATION);
    options.levels = (int)cli_integer(call, "levels", options.levels, 1, 1000);
    options.plays = (int)cli_integer(call, "plays", options.plays, 1, 1000);
    options.iterations =
        (int)cli_integer(call, "iterations", options.iterations, 1, TW_VGDL_MAX_ITERATIONS);
    options.max_ticks = (int)cli_integer(call, "max-ticks", 0, 1, TW_VGDL_MAX_TICKS);
    options.fresh_levels = (int)cli_integer(call, "fresh-levels", options.fresh_levels, 0, 1000);
    if (strcmp(cli_text(call, "output", "."), "-") == 0 || !*cli_text(call, "output", ".")) {
        cli_usage_error(call, "--output names a folder, since there are several files");
    }
    cli_refuse_format_extension(call, "a folder");
    return options;
}

static void put_json(const tw_asp_evolve_result *result, const char *folder, tw_buffer *out) {
    tw_json_writer json = {.out = out};
    tw_json_begin_object(&json, NULL);
    tw_json_put_string(&json, "output", folder);
    tw_json_put_number(&json, "best_fitness", result->best_fitness);
    tw_json_put_number(&json, "fresh_best", result->fresh_best);
    tw_json_put_number(&json, "fresh_best_error", result->fresh_best_error);
    tw_json_put_number(&json, "fresh_unevolved", result->fresh_unevolved);
    tw_json_put_number(&json, "fresh_unevolved_error", result->fresh_unevolved_error);
    tw_json_end_object(&json);
    tw_buffer_char(out, '\n');
}

static void put_text(const tw_asp_evolve_result *result, int fresh_levels, const char *folder,
                     tw_buffer *out) {
    tw_buffer_printf(out, "Best fitness in the search: %.0f\n", result->best_fitness);
    if (fresh_levels > 1) {
        tw_buffer_printf(out, "On %d fresh levels: best %.0f +/- %.0f, unevolved %.0f +/- %.0f\n",
                         fresh_levels, result->fresh_best, result->fresh_best_error,
                         result->fresh_unevolved, result->fresh_unevolved_error);
    }
    tw_buffer_printf(out, "Wrote archive.json, report.html and levels/ in %s\n", folder);
}

static tw_status evolve(const cli_call *call, cli_asp *asp, const tw_asp_evolve_options *settings,
                        const cli_search *search, const char *folder, tw_error *error) {
    asp->is_silent = !search->leads;
    TW_TRY(cli_asp_open(asp, call, error));
    tw_asp_evolve_result result;
    TW_TRY(tw_asp_evolve(asp->generator, settings, &search->options, folder, &result, error));
    tw_buffer summary = {0};
    if (cli_has(call, "json")) {
        put_json(&result, folder, &summary);
    } else {
        put_text(&result, settings->fresh_levels, folder, &summary);
    }
    tw_status status = search->leads ? tw_file_write(NULL, &summary, error) : TW_OK;
    tw_buffer_release(&summary);
    return status;
}

static tw_status run_command(const cli_call *call, tw_error *error) {
    cli_asp asp = cli_asp_read_options(call);
    tw_asp_evolve_options settings = read_settings(call);
    names chosen = {0};
    tw_status status = choose_names(call, &chosen, error);
    if (status == TW_OK) {
        cli_search search;
        status = cli_search_begin(&search, call, "rule sets", chosen.checkpoint.data, error);
        if (status == TW_OK) {
            settings.seed = search.seed;
            settings.title = chosen.title.data;
            status = evolve(call, &asp, &settings, &search, chosen.folder.data, error);
        }
        status = cli_search_end(&search, status, error);
    }
    cli_asp_close(&asp);
    tw_buffer_release(&chosen.title);
    tw_buffer_release(&chosen.folder);
    tw_buffer_release(&chosen.checkpoint);
    return status;
}

static const cli_option options[] = {
    {"output", 'o', "FOLDER", "for the archive, levels and report (default: GAME-evolved)"},
    CLI_OPTION_SEED,
    {"generations", 0, "N", "generations, with the first (default: 10)"},
    {"population", 0, "N", "rule sets that survive, and new ones a generation (default: 10)"},
    {"levels", 0, "N", "levels to judge a rule set by (default: 5)"},
    {"plays", 0, "N", "plays of a level by each agent (default: 3)"},
    {"iterations", 0, "N", "MCTS iterations for each action (default: 100)"},
    {"max-ticks", 0, "N", "stop a play here (default: 1000, or past a timeout that wins)"},
    {"fresh-levels", 0, "N", "levels for the last test of best against unevolved (default: 30)"},
    CLI_OPTIONS_ASP,
    CLI_OPTION_CHECKPOINT,
    CLI_OPTION_RESUME,
    CLI_OPTION_THREADS,
    CLI_OPTION_JSON,
    {0},
};

const cli_command cli_vgdl_evolve = {
    .name = "vgdl evolve",
    .operands = "GAME",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "evolve a game's limits toward levels that reward skill",
    .details =
        "Searches for the sprite counts at which MCTS most outscores a random player. Limits "
        "given with --limit stay fixed. It writes an archive of the ten best rule sets, which "
        "'vgdl generate --archive' reads, with their levels and an HTML report. Under mpirun the "
        "ranks share the work.",
    .examples = "tilewright vgdl evolve examples/games/dungeon.txt -o evolved",
    .options = options,
    .run = run_command,
};
