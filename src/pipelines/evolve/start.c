// Where a problem's scripts come from: nothing but its entities, or the user's script.
#include "pipelines/evolve/problem.h"

#include "marahel/generator.h"

#include <string.h>

// The grammar writes names bare, so it leaves alone those that would need quotes.
static bool is_plain(const char *name) {
    tw_token token = tw_grammar_token(&(tw_vocabulary){0}, name);
    return token.length == strlen(name) && !strchr("0123456789.", *name) &&
           !strpbrk(name, " !\"#$%&'()*+,-./:;<=>?@[\\]^`{|}~");
}

static tw_status add_word(tw_problem *problem, const char *name, const char **names, int *count,
                          tw_error *error) {
    if (is_plain(name)) {
        names[*count] = tw_arena_text(&problem->arena, name, strlen(name));
        if (!names[(*count)++]) {
            return tw_fail_memory(error);
        }
    }
    return TW_OK;
}

static tw_status learn_words(tw_problem *problem, const tw_json *neighborhoods, tw_error *error) {
    const tw_program *program = problem->program;
    tw_vocabulary *vocabulary = &problem->breeder.vocabulary;
    int entity_count = tw_program_entity_count(program);
    size_t most = (size_t)entity_count + (neighborhoods ? neighborhoods->count : 0);
    const char **names = tw_arena_allocate(&problem->arena, most, sizeof *names);
    if (!names) {
        return tw_fail_memory(error);
    }
    int count = 0;
    for (int i = 0; i < entity_count; i++) {
        TW_TRY(add_word(problem, tw_program_entity_name(program, i), names, &count, error));
    }
    vocabulary->entities = (tw_words){names, count};
    for (const tw_json *item = neighborhoods ? neighborhoods->first : NULL; item && item->key;
         item = item->next) {
        TW_TRY(add_word(problem, item->key, names, &count, error));
    }
    int entities = vocabulary->entities.count;
    vocabulary->neighborhoods = (tw_words){names + entities, count - entities};
    vocabulary->width = program->width.high;
    vocabulary->height = program->height.high;
    return TW_OK;
}

static tw_status compile_start(tw_problem *problem, tw_error *error) {
    tw_buffer script = {0};
    tw_genotype_to_script(&problem->breeder.start, &problem->frame, &script);
    tw_program_destroy(problem->program);
    problem->program = NULL;
    tw_status status = tw_buffer_status(&script, error);
    if (status == TW_OK) {
        status = tw_program_compile(script.data, script.length, NULL, &problem->program, error);
    }
    tw_buffer_release(&script);
    return status;
}

// The script was put together from `value`, so that is the place of its errors.
static tw_status compile_part(tw_problem *problem, const tw_json *value, tw_error *error) {
    tw_status status = compile_start(problem, error);
    if (status == TW_ERROR_INPUT || status == TW_ERROR_LIMIT) {
        tw_source_locate(&problem->source, value->offset, error);
    }
    return status;
}

static tw_status check_names(const tw_problem *problem, const tw_json *entities, tw_error *error) {
    for (int i = 0; i < tw_program_entity_count(problem->program); i++) {
        const char *name = tw_program_entity_name(problem->program, i);
        if (!is_plain(name)) {
            return tw_source_fail(&problem->source, entities->offset, error,
                                  "evolved rules cannot name '%s'; use letters, digits and _",
                                  name);
        }
    }
    return TW_OK;
}

tw_status tw_problem_start_afresh(tw_problem *problem, tw_error *error) {
    tw_breeder *breeder = &problem->breeder;
    const tw_json *entities = tw_json_find(problem->root, "entities");
    const tw_json *fill = tw_json_find(problem->root, "start");
    tw_json section = *entities;
    section.next = NULL;
    tw_json script = {.kind = TW_JSON_OBJECT, .count = 1, .first = &section};
    tw_genotype_from_script(&script, problem->width, problem->height, &breeder->start,
                            &problem->frame);
    tw_buffer_text(&breeder->start, "E horz\nR\nA self(unknown)\n");
    TW_TRY(compile_part(problem, entities, error));
    TW_TRY(check_names(problem, entities, error));
    tw_buffer_truncate(&breeder->start, 0);
    if (fill) {
        if (strpbrk(fill->text, "(),\n")) {
            return tw_source_fail(&problem->source, fill->offset, error,
                                  "expected a list of entities, such as \"solid:2|empty\"");
        }
        breeder->ground = TW_GROUND_FIXED;
        tw_buffer_printf(&breeder->start, "E horz\nR\nA self(%s)\n", fill->text);
        TW_TRY(compile_part(problem, fill, error));
    }
    TW_TRY(learn_words(problem, NULL, error));
    return tw_problem_read_objectives(problem, error);
}

// Levels for a game are read by their glyphs, so those must agree too.
static tw_status check_entities(const tw_problem *problem, const tw_level *legend, const char *file,
                                tw_error *error) {
    const tw_level *wanted = problem->program ? problem->program->legend : NULL;
    for (int i = 0; wanted && i < tw_level_entity_count(wanted); i++) {
        const char *name = tw_level_entity_name(wanted, i);
        int found = tw_level_find_entity(legend, name);
        if (found < 0) {
            return tw_fail_in(error, TW_ERROR_INPUT, file,
                              "the script lacks the problem's entity '%s'; add it to \"entities\"",
                              name);
        }
        if (problem->game &&
            tw_level_entity_glyph(legend, found) != tw_level_entity_glyph(wanted, i)) {
            return tw_fail_in(error, TW_ERROR_INPUT, file,
                              "the glyph of '%s' is not the game's; give it the character of the "
                              "LevelMapping",
                              name);
        }
    }
    return TW_OK;
}

// Learns what the script costs, and whether it covers the map.
static tw_status try_script(tw_problem *problem, const tw_program *program, tw_error *error) {
    enum { TRIAL_LEVELS = 4 };
    tw_generator_options options = tw_generator_options_default();
    options.ignore_requirements = true;
    options.max_work = TW_MAX_START_WORK;
    tw_generator *generator = NULL;
    TW_TRY(tw_generator_create(program, &options, &generator, error));
    tw_status status = tw_generator_set_size(generator, problem->width, problem->height, error);
    for (uint64_t seed = 0; seed < TRIAL_LEVELS && status == TW_OK; seed++) {
        const tw_level *level = NULL;
        status = tw_generator_run(generator, seed, &level, error);
        if (status == TW_OK) {
            int counts[256];
            tw_level_count_tiles(level, counts);
            problem->allows_unknown |= counts[TW_TILE_UNKNOWN] > 0;
            problem->start_work =
                generator->work > problem->start_work ? generator->work : problem->start_work;
        }
    }
    tw_generator_destroy(generator);
    return status;
}

static tw_status check_script(tw_problem *problem, const tw_program *program, tw_error *error) {
    const char *file = program->source.options.file;
    TW_TRY(check_entities(problem, program->legend, file, error));
    if (problem->width == 0) {
        TW_TRY(tw_problem_check_size(program->width.high, program->height.high, error));
    }
    return try_script(problem, program, error);
}

static tw_status adopt_script(tw_problem *problem, const tw_source *source, tw_arena *arena,
                              tw_error *error) {
    tw_breeder *breeder = &problem->breeder;
    const tw_json *script = NULL;
    TW_TRY(tw_json_read(source, arena, &script, error));
    tw_buffer_truncate(&breeder->start, 0);
    tw_buffer_truncate(&problem->frame, 0);
    tw_genotype_from_script(script, problem->width, problem->height, &breeder->start,
                            &problem->frame);
    TW_TRY(compile_start(problem, error));
    TW_TRY(learn_words(problem, tw_json_find(script, "neighborhoods"), error));
    TW_TRY(tw_problem_read_objectives(problem, error));
    breeder->from_script = true;
    breeder->ground = problem->measures_gain ? TW_GROUND_FIXED : TW_GROUND_TUNED;
    breeder->numbers_only |= breeder->vocabulary.entities.count == 0;
    if (breeder->numbers_only && !tw_breeder_can_tune(breeder)) {
        return tw_fail_in(error, TW_ERROR_INPUT, source->options.file,
                          "the script has no numbers or weights to tune; leave out --tune");
    }
    return TW_OK;
}

tw_status tw_problem_start_from(tw_problem *problem, const char *script, size_t length,
                                const tw_read_options *options, bool numbers_only,
                                tw_error *error) {
    if (!problem) {
        return tw_fail(error, TW_ERROR_ARGUMENT, "tw_problem_start_from needs a problem");
    }
    tw_program *program = NULL;
    TW_TRY(tw_program_compile(script, length, options, &program, error));
    problem->breeder.numbers_only = numbers_only;
    tw_arena arena = {0};
    tw_status status = check_script(problem, program, error);
    if (status == TW_OK) {
        status = adopt_script(problem, &program->source, &arena, error);
    }
    tw_arena_release(&arena);
    tw_program_destroy(program);
    return status;
}
