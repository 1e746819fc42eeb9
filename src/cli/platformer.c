#include "cli/platformer.h"

#include "base/text.h"
#include "cli/console.h"
#include "io/file.h"
#include "level/formats.h"
#include "pipelines/platformer/counts.h"
#include "platformer/actions.h"
#include "platformer/report.h"
#include <tilewright/lab/files.h>

#include <inttypes.h>
#include <math.h>
#include <string.h>

tw_status cli_with_course(const cli_call *call, cli_course_fn *work, tw_error *error) {
    const char *path = cli_operand(call, 0);
    tw_read_options options = cli_read_options(path);
    tw_buffer text = {0};
    cli_course loaded = {0};
    tw_status status = tw_file_read(path, TW_PLATFORMER_MAX_BYTES, &text, error);
    if (status == TW_OK) {
        status = tw_platformer_level_read(text.data, text.length, &options, &loaded.level, error);
    }
    tw_buffer_release(&text);
    if (status == TW_OK) {
        status = tw_platformer_course_create(loaded.level, &loaded.course, error);
    }
    if (status == TW_OK) {
        status = work(call, &loaded, error);
    }
    tw_platformer_course_destroy(loaded.course);
    tw_level_destroy(loaded.level);
    return status;
}

bool cli_has_actions(const cli_call *call) {
    if (cli_has(call, "actions") && cli_has(call, "actions-from")) {
        cli_usage_error(call, "give --actions or --actions-from, not both");
    }
    return cli_has(call, "actions") || cli_has(call, "actions-from");
}

tw_status cli_read_actions(const cli_call *call, tw_buffer *actions, tw_error *error) {
    const char *list = cli_text(call, "actions", NULL);
    if (list != NULL) {
        tw_read_options options = cli_read_options("--actions");
        tw_status status = tw_platformer_actions_read(list, strlen(list), &options, actions, error);
        return status == TW_ERROR_INPUT ? TW_ERROR_ARGUMENT : status; // as for any option's value
    }
    const char *path = cli_text(call, "actions-from", NULL);
    tw_read_options options = cli_read_options(path);
    tw_buffer text = {0};
    tw_status status = tw_file_read(path, TW_MAX_ACTIONS_BYTES, &text, error);
    if (status == TW_OK) {
        status = tw_platformer_actions_read(text.data, text.length, &options, actions, error);
    }
    if (status == TW_OK && text.length == 0) {
        status = tw_fail_in(error, TW_ERROR_INPUT, tw_file_name(path),
                            "the file is empty; expected a list of actions");
    }
    tw_buffer_release(&text);
    return status;
}

static tw_status read_tuned_weights(const char *path, tw_platformer_weights *weights,
                                    tw_error *error) {
    tw_tuner *tuner = NULL;
    TW_TRY(tw_tuner_load(path, &tuner, error));
    tw_tuner_trial best = tw_tuner_best(tuner);
    tw_tuner_destroy(tuner);
    if (best.rating == 0) {
        return tw_fail_in(error, TW_ERROR_INPUT, path,
                          "the session has no ratings yet; rate levels with 'platformer tune'");
    }
    *weights = best.weights;
    return TW_OK;
}

tw_status cli_read_weights(const cli_call *call, tw_platformer_weights *weights, tw_error *error) {
    const char *text = cli_text(call, "weights", NULL);
    if (text == NULL) {
        return TW_OK;
    }
    if (text[strspn(text, "0123456789+-.eE, ")] != '\0') {
        return read_tuned_weights(text, weights, error);
    }
    double *targets[] = {&weights->local, &weights->global, &weights->progress};
    const char *at = text;
    for (size_t index = 0; index < TW_COUNT(targets); index++) {
        at += strspn(at, " ");
        size_t used = tw_number_read(at, strlen(at), targets[index]);
        at += used + strspn(at + used, " ");
        if (used == 0 || *at != (index + 1 < TW_COUNT(targets) ? ',' : '\0')) {
            return tw_fail(error, TW_ERROR_ARGUMENT,
                           "--weights takes three numbers such as 1,2.5,1, not '%s'", text);
        }
        at++;
    }
    return TW_OK;
}

tw_platformer_solve_options cli_solve_options(const cli_call *call) {
    tw_platformer_solve_options options = tw_platformer_solve_options_default();
    options.max_nodes = (uint64_t)cli_integer(call, "nodes", TW_PLATFORMER_DEFAULT_NODES, 1,
                                              TW_PLATFORMER_MAX_NODES);
    return options;
}

tw_platformer_generate_options cli_generator_options(const cli_call *call, int width) {
    tw_platformer_generate_options options = tw_platformer_generate_options_default();
    options.width =
        (int)cli_integer(call, "width", width, TW_PLATFORMER_MIN_WIDTH, TW_PLATFORMER_MAX_WIDTH);
    options.generations = (int)cli_integer(call, "generations", options.generations, 1,
                                           TW_PLATFORMER_MAX_GENERATIONS);
    options.runs =
        (int)cli_integer(call, "runs", options.runs, 1, TW_PLATFORMER_MAX_CANDIDATE_RUNS);
    options.skill = cli_number(call, "skill", options.skill, 0, 1);
    return options;
}

tw_platformer_picture_options cli_picture_options(const cli_call *call) {
    const char *extension = tw_file_extension(cli_text(call, "output", "picture.png"));
    if (!tw_text_matches(extension, strlen(extension), "png")) {
        cli_usage_error(call, "--output takes the name of a picture, which must end in .png");
    }
    tw_platformer_picture_options options = tw_platformer_picture_options_default();
    options.scale = (int)cli_integer(call, "scale", 0, 1, TW_MAX_SCALE);
    return options;
}

void cli_picture_jumps(tw_platformer_picture_options *picture,
                       const tw_platformer_difficulty *difficulty) {
    picture->actions = difficulty->solution->actions;
    picture->action_count = difficulty->solution->action_count;
    picture->jumps = difficulty->jumps;
    picture->jump_count = difficulty->jump_count;
}

void cli_describe_solution(const tw_platformer_solution *solution, tw_buffer *out) {
    if (solution->verdict == TW_PLATFORMER_SOLVED) {
        tw_buffer_printf(out, "win in %zu frames, found in %" PRIu64 " nodes\n",
                         solution->action_count, solution->nodes);
        return;
    }
    bool spent = solution->verdict == TW_PLATFORMER_BUDGET_SPENT;
    tw_buffer_printf(out, "no win: %s after %" PRIu64 " nodes, ",
                     spent ? "budget spent" : "search exhausted", solution->nodes);
    tw_buffer_fixed(out, floor(solution->progress * 1000) / 10, 1);
    tw_buffer_text(out, spent ? "% of the way; more --nodes might win\n" : "% of the way\n");
}

void cli_put_creation(tw_json_writer *writer, const tw_platformer_creation *creation) {
    tw_level_put_members(creation->level, writer);
    tw_level_put_text(creation->level, writer);
    for (int kind = 0; kind < TW_COUNTED_KINDS; kind++) {
        tw_json_put_integer(writer, tw_counted_name(kind), tw_counted_get(creation->counts, kind));
    }
    tw_json_put_unsigned(writer, "evaluations", creation->evaluations);
    tw_json_put_integer(writer, "redone", creation->redone);
    tw_platformer_put_difficulty(writer, creation->difficulty);
}
