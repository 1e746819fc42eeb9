// Reading a problem file. The objectives wait until the entities are known.
#include "pipelines/evolve/problem.h"

#include "io/file.h"

#include <stdlib.h>
#include <string.h>

enum { DEFAULT_SAMPLES = 50 };
#define DEFAULT_DIFFERENCE 0.1

static tw_status read_size(tw_problem *problem, const tw_json *size, tw_error *error) {
    char *end = NULL;
    long width = strtol(size->text, &end, 10);
    long height = width;
    end += strspn(end, " ");
    if (*end == 'x' || *end == 'X') {
        height = strtol(end + 1, &end, 10);
    }
    if (*end != '\0' || width < 1 || height < 1) {
        return tw_source_fail(&problem->source, size->offset, error,
                              "expected a size, such as \"16x12\"");
    }
    if (width > TW_MAX_PROBLEM_SIDE || height > TW_MAX_PROBLEM_SIDE) {
        return tw_source_limit(&problem->source, size->offset, error,
                               "the size is past the limit of %d tiles a side; evolve on a smaller "
                               "map, and generate with --size",
                               TW_MAX_PROBLEM_SIDE);
    }
    problem->width = (int)width;
    problem->height = (int)height;
    return TW_OK;
}

static tw_status read_name(tw_problem *problem, tw_error *error) {
    const tw_json *name = tw_json_find(problem->root, "name");
    if (name) {
        problem->name = name->text;
        return tw_json_expect(&problem->source, name, TW_JSON_STRING, error);
    }
    const char *file = problem->source.options.file;
    const char *base = file ? tw_file_base_name(file) : "problem";
    problem->name = tw_arena_text(&problem->arena, base, tw_file_stem_length(base));
    return problem->name ? TW_OK : tw_fail_memory(error);
}

static tw_status read_numbers(tw_problem *problem, tw_error *error) {
    const tw_source *source = &problem->source;
    const tw_json *value = tw_json_find(problem->root, "size");
    if (value) {
        TW_TRY(read_size(problem, value, error));
    }
    int64_t samples = DEFAULT_SAMPLES;
    value = tw_json_find(problem->root, "samples");
    if (value) {
        TW_TRY(tw_json_integer(source, value, 2, TW_MAX_SAMPLES, &samples, error));
    }
    int64_t budget = 0;
    value = tw_json_find(problem->root, "budget");
    if (value) {
        TW_TRY(tw_json_integer(source, value, 1, TW_MAX_BUDGET, &budget, error));
    }
    problem->samples = (int)samples;
    problem->budget = (uint64_t)budget;
    problem->difference = DEFAULT_DIFFERENCE;
    value = tw_json_find(problem->root, "difference");
    return value ? tw_json_number(source, value, 0, 1, &problem->difference, error) : TW_OK;
}

static tw_status check_outline(tw_problem *problem, tw_error *error) {
    static const char *const KEYS[] = {"name",   "description", "entities", "size",
                                       "start",  "open",        "samples",  "difference",
                                       "budget", "objectives",  NULL};
    tw_source *source = &problem->source;
    TW_TRY(tw_json_expect(source, problem->root, TW_JSON_OBJECT, error));
    if (tw_json_find(problem->root, "explorers")) {
        return tw_source_fail(source, problem->root->offset, error,
                              "this is a script, not a problem; give it with --from, beside a "
                              "problem file");
    }
    tw_json_warn_unknown(source, problem->root, KEYS);
    const tw_json *objectives = tw_json_find(problem->root, "objectives");
    if (!objectives || objectives->kind != TW_JSON_ARRAY || objectives->count == 0) {
        return tw_source_fail(source, (objectives ? objectives : problem->root)->offset, error,
                              "a problem needs a list of \"objectives\", such as [{\"measure\": "
                              "\"longest_path\", \"min\": 40}]");
    }
    if (objectives->count > TW_MAX_OWN_OBJECTIVES) {
        return tw_source_limit(source, objectives->offset, error,
                               "there are more objectives than the limit of %d; join some in one "
                               "\"measure\" list",
                               TW_MAX_OWN_OBJECTIVES);
    }
    const tw_json *start = tw_json_find(problem->root, "start");
    return start ? tw_json_expect(source, start, TW_JSON_STRING, error) : TW_OK;
}

static tw_status read_problem(tw_problem *problem, const char *text, size_t length,
                              const tw_read_options *options, tw_error *error) {
    tw_source *source = &problem->source;
    TW_TRY(tw_source_open(source, text, length, TW_MAX_PROBLEM_BYTES, "problem", options, error));
    problem->arena.allocator = source->options.allocator;
    if (source->options.file) {
        source->options.file =
            tw_arena_text(&problem->arena, source->options.file, strlen(source->options.file));
        if (!source->options.file) {
            return tw_fail_memory(error);
        }
    }
    TW_TRY(tw_json_read(source, &problem->arena, &problem->root, error));
    TW_TRY(check_outline(problem, error));
    TW_TRY(read_name(problem, error));
    return read_numbers(problem, error);
}

tw_status tw_problem_check_size(int width, int height, tw_error *error) {
    if (width < 0 || height < 0 || (width == 0) != (height == 0)) {
        return tw_fail(error, TW_ERROR_ARGUMENT, "%dx%d is not a size", width, height);
    }
    if (width > TW_MAX_PROBLEM_SIDE || height > TW_MAX_PROBLEM_SIDE) {
        return tw_fail(error, TW_ERROR_LIMIT,
                       "%dx%d is past the limit of %d tiles a side; evolve with a smaller --size, "
                       "and generate with any",
                       width, height, TW_MAX_PROBLEM_SIDE);
    }
    return TW_OK;
}

tw_status tw_problem_read(const char *text, size_t length, const tw_read_options *options,
                          int width, int height, tw_problem **problem, tw_error *error) {
    if (!problem) {
        return tw_fail(error, TW_ERROR_ARGUMENT, "tw_problem_read needs a place for its result");
    }
    *problem = NULL;
    TW_TRY(tw_problem_check_size(width, height, error));
    tw_problem *made = tw_allocate(NULL, 1, sizeof *made);
    if (!made) {
        return tw_fail_memory(error);
    }
    tw_status status = read_problem(made, text, length, options, error);
    if (width > 0) {
        made->width = width;
        made->height = height;
    }
    if (status == TW_OK && made->width > 0 && tw_json_find(made->root, "entities")) {
        status = tw_problem_start_afresh(made, error);
    }
    if (status != TW_OK) {
        tw_problem_destroy(made);
        return status;
    }
    *problem = made;
    return TW_OK;
}

void tw_problem_destroy(tw_problem *problem) {
    if (!problem) {
        return;
    }
    tw_vgdl_game_destroy(problem->game);
    tw_program_destroy(problem->program);
    tw_buffer_release(&problem->frame);
    tw_buffer_release(&problem->breeder.start);
    tw_source_close(&problem->source);
    tw_arena_release(&problem->arena);
    tw_release(NULL, problem);
}

int tw_problem_objective_count(const tw_problem *problem) {
    return problem->own_count + (problem->game ? TW_GAME_OBJECTIVES : 0) + 1;
}

const char *tw_problem_objective_name(const tw_problem *problem, int objective) {
    int count = tw_problem_objective_count(problem);
    if (objective < 0 || objective >= count) {
        return NULL;
    }
    if (objective < problem->own_count) {
        return problem->objectives[objective].name;
    }
    if (objective == count - 1) {
        return "diversity";
    }
    return objective == problem->own_count + TW_OBJECTIVE_WINS ? "wins" : "fitness";
}
