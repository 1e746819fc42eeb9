#include "cli/outputs.h"
#include "cli/search_session.h"
#include "io/file.h"
#include "pipelines/evolve/front.h"

#include <string.h>
#include <unistd.h>

extern const unsigned char cli_problem_binary[], cli_problem_binary_end[];
extern const unsigned char cli_problem_zelda[], cli_problem_zelda_end[];
extern const unsigned char cli_problem_sokoban[], cli_problem_sokoban_end[];

static const struct built_in {
    const char *name;
    const unsigned char *text, *end;
} BUILT_IN[] = {
    {"binary", cli_problem_binary, cli_problem_binary_end},
    {"zelda", cli_problem_zelda, cli_problem_zelda_end},
    {"sokoban", cli_problem_sokoban, cli_problem_sokoban_end},
};

typedef struct evolve_request {
    const char *problem, *script, *output; // the last two may be NULL
    bool is_game, only_scores, tunes, prints_json;
    int width, height;
    tw_evolve_options options;
} evolve_request;

static void check_usage(const cli_call *call) {
    if (cli_has(call, "game") == (cli_operand_count(call) > 0)) {
        cli_usage_error(call, "give either a PROBLEM (binary, zelda, sokoban or a file) or --game");
    }
    if (cli_has(call, "tune") && !cli_has(call, "from")) {
        cli_usage_error(call, "--tune needs --from SCRIPT");
    }
    if (cli_has(call, "plays") && !cli_has(call, "game")) {
        cli_usage_error(call, "--plays needs --game");
    }
    static const char *const SEARCHING[] = {"from",     "budget",     "generations", "population",
                                            "baseline", "checkpoint", "resume"};
    for (size_t i = 0; i < TW_COUNT(SEARCHING) && cli_has(call, "score"); i++) {
        if (cli_has(call, SEARCHING[i])) {
            cli_usage_error(call, "--score does not search, so it takes no --%s", SEARCHING[i]);
        }
    }
    const char *output = cli_text(call, "output", "evolved");
    if (*output == '\0' || (strcmp(output, "-") == 0 && cli_has(call, "json"))) {
        cli_usage_error(call, "--output needs the name of a file or a folder here");
    }
    if (tw_front_path_is_folder(output)) {
        cli_refuse_format_extension(call, "a folder, a .json script or a .html report");
    }
}

// A script of an earlier front would be replaced by the front that goes to the same folder.
static tw_status protect_script(const evolve_request *request, tw_error *error) {
    const char *name = request->script && request->output ? tw_file_base_name(request->script) : "";
    if (strcmp(name, "best.json") != 0 && strncmp(name, "front-", strlen("front-")) != 0) {
        return TW_OK;
    }
    tw_buffer path = {0};
    tw_buffer_printf(&path, "%s/%s", request->output, name);
    tw_status status = path.failed ? tw_fail_memory(error)
                                   : cli_check_not_input(path.data, request->script, error);
    tw_buffer_release(&path);
    return status;
}

static evolve_request read_request(const cli_call *call) {
    check_usage(call);
    evolve_request request = {.is_game = cli_has(call, "game"),
                              .only_scores = cli_has(call, "score"),
                              .tunes = cli_has(call, "tune"),
                              .prints_json = cli_has(call, "json"),
                              .options = tw_evolve_options_default()};
    request.problem = request.is_game ? cli_text(call, "game", NULL) : cli_operand(call, 0);
    request.script = cli_text(call, request.only_scores ? "score" : "from", NULL);
    request.output = cli_text(call, "output", request.only_scores ? NULL : "evolved");
    cli_size(call, "size", &request.width, &request.height);
    tw_evolve_options *options = &request.options;
    options->budget = (uint64_t)cli_integer(call, "budget", 0, 1, TW_MAX_BUDGET);
    options->max_work = (uint64_t)cli_integer(call, "max-work", 0, 1, TW_MAX_BUDGET);
    options->generations = (int)cli_integer(call, "generations", 0, 1, TW_MAX_GENERATIONS);
    options->population = (int)cli_integer(call, "population", 0, 1, TW_MAX_POPULATION);
    options->fresh_levels =
        (int)cli_integer(call, "fresh-levels", options->fresh_levels, 2, TW_MAX_FRESH_LEVELS);
    options->plays = (int)cli_integer(call, "plays", options->plays, 1, TW_MAX_FRESH_LEVELS);
    options->baseline = cli_has(call, "baseline");
    return request;
}

// A built-in name comes first, since an earlier run may well have made a folder of that name.
static tw_status load_problem_text(const char *name, tw_buffer *text, tw_error *error) {
    for (size_t i = 0; i < TW_COUNT(BUILT_IN); i++) {
        if (strcmp(name, BUILT_IN[i].name) == 0) {
            tw_buffer_add(text, BUILT_IN[i].text, (size_t)(BUILT_IN[i].end - BUILT_IN[i].text));
            return tw_buffer_status(text, error);
        }
    }
    if (!strpbrk(name, "./-") && access(name, F_OK) != 0) {
        return tw_fail_in(error, TW_ERROR_INPUT, name,
                          "there is no such problem; give binary, zelda, sokoban or a file");
    }
    return tw_file_read(name, TW_MAX_PROBLEM_BYTES, text, error);
}

static tw_status load_problem(const evolve_request *request, const cli_search *search,
                              tw_buffer *text, tw_problem **problem, tw_error *error) {
    tw_read_options options = cli_search_read_options(search, request->problem);
    if (request->is_game) {
        TW_TRY(tw_file_read(request->problem, TW_VGDL_MAX_BYTES, text, error));
        TW_TRY(tw_problem_read_game(text->data, text->length, &options, request->width,
                                    request->height, problem, error));
    } else {
        TW_TRY(load_problem_text(request->problem, text, error));
        TW_TRY(tw_problem_read(text->data, text->length, &options, request->width, request->height,
                               problem, error));
    }
    if (!request->script) {
        return TW_OK;
    }
    tw_buffer_truncate(text, 0);
    TW_TRY(tw_file_read(request->script, TW_MAX_SCRIPT_BYTES, text, error));
    options = cli_search_read_options(search, request->script);
    return tw_problem_start_from(*problem, text->data, text->length, &options, request->tunes,
                                 error);
}

static tw_status show_front(const evolve_request *request, const tw_front *front, tw_error *error) {
    if (request->output) {
        TW_TRY(tw_front_save(front, request->output, error));
        if (strcmp(request->output, "-") == 0) {
            return TW_OK;
        }
    }
    tw_buffer text = {0};
    (request->prints_json ? tw_front_write_json : tw_front_write_table)(front, &text);
    tw_status status = cli_print_and_release(&text, error);
    if (status == TW_OK && request->output && tw_front_path_is_folder(request->output)) {
        cli_note("wrote best.json, %d more of the front, scores.json and report.html to %s",
                 tw_front_count(front) - 1, request->output);
    }
    return status;
}

static tw_status evolve(evolve_request *request, const cli_search *search, tw_error *error) {
    tw_buffer text = {0};
    tw_problem *problem = NULL;
    tw_front *front = NULL;
    request->options.seed = search->seed;
    tw_status status = load_problem(request, search, &text, &problem, error);
    if (status == TW_OK) {
        status = (request->only_scores ? tw_evolve_score : tw_evolve)(
            problem, &request->options, &search->options, &front, error);
    }
    cli_progress_clear();
    if (status == TW_OK && search->leads) {
        status = show_front(request, front, error);
    }
    tw_front_destroy(front);
    tw_problem_destroy(problem);
    tw_buffer_release(&text);
    return status;
}

static tw_status run(const cli_call *call, tw_error *error) {
    evolve_request request = read_request(call);
    TW_TRY(protect_script(&request, error));
    tw_buffer checkpoint = {0};
    if (!request.only_scores && strcmp(request.output, "-") != 0) {
        tw_buffer_text(&checkpoint, request.output);
        tw_buffer_text(&checkpoint,
                       tw_front_path_is_folder(request.output) ? "/checkpoint" : ".checkpoint");
        TW_TRY(tw_buffer_status(&checkpoint, error));
    }
    cli_search search;
    tw_status status = cli_search_begin(&search, call, "levels", checkpoint.data, error);
    if (status == TW_OK) {
        status = evolve(&request, &search, error);
    }
    status = cli_search_end(&search, status, error);
    tw_buffer_release(&checkpoint);
    return status;
}

static const cli_option OPTIONS[] = {
    {"game", 0, "GAME", "evolve levels for this VGDL game, in place of a problem"},
    {"from", 0, "SCRIPT", "start from this script"},
    {"tune", 0, NULL, "change only that script's numbers and weights"},
    {"score", 0, "SCRIPT", "do not search, but score this script"},
    {"size", 0, "WxH", "the size of levels (default: the problem's; 10x8 for a game)"},
    {"budget", 0, "N", "levels to try, where a play counts as 1000 (default: the problem's)"},
    {"generations", 0, "N", "stop after these, even with budget left"},
    {"population", 0, "N", "scripts in a generation (default: 48; 24 for a game)"},
    {"max-work", 0, "N", "steps that one level may take (default: about 2000 a tile)"},
    {"baseline", 0, NULL, "also run a random search of equal budget, to compare"},
    {"fresh-levels", 0, "N", "new levels to score the result on (default: 1000)"},
    {"plays", 0, "N", "how many of those are played, for a game (default: 100)"},
    {"output", 'o', "PATH",
     "a folder, a .json for the best script or a .html for the report (default: evolved)"},
    CLI_OPTION_JSON,
    CLI_OPTION_SEED,
    CLI_OPTION_THREADS,
    CLI_OPTION_CHECKPOINT,
    CLI_OPTION_RESUME,
    {0},
};

const cli_command cli_evolve = {
    .name = "evolve",
    .operands = "[PROBLEM]",
    .min_operands = 0,
    .max_operands = 1,
    .summary = "evolve scripts for a goal or for a game",
    .details = "PROBLEM is binary, zelda, sokoban, or a file with entities, a size and objectives. "
               "Writes the best scripts and a report. The search is saved as it goes, so it can be "
               "resumed, and under mpirun it uses every rank.",
    .examples = "tilewright evolve zelda --seed 1 -o zelda\n"
                "tilewright evolve examples/problems/roomy.json --from examples/cave.json --tune\n"
                "tilewright evolve --game examples/games/dungeon.txt -o dungeon.json",
    .options = OPTIONS,
    .run = run,
};
