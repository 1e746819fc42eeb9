// Compiling a script: its sections in the order that each needs the others.
#include "marahel/explorers/explorers.h"
#include "marahel/parse/parser.h"

#include <string.h>

// The spelling of the sizes tells the dialects apart.
static tw_status parse_metadata(tw_parser *parser, const tw_json *section, tw_program *program) {
    static const char *const keys[] = {"min",          "max",       "minDimension",
                                       "maxDimension", "dimension", NULL};
    TW_TRY(tw_parse_object(parser, section, keys));
    const tw_json *usual = tw_find_either(section, "min", "max");
    const tw_json *both = tw_json_find(section, "dimension");
    parser->of_2017 = both != NULL || tw_find_either(section, "minDimension", "maxDimension");
    if (parser->of_2017 && usual != NULL) {
        return tw_source_fail(parser->source, usual->key_offset, parser->error,
                              "this mixes the two dialects; use 'min' and 'max' for 0.3, or "
                              "'minDimension', 'maxDimension' and 'dimension' for 2017");
    }
    const tw_json *least = tw_find_either(section, "min", "minDimension");
    const tw_json *most = tw_find_either(section, "max", "maxDimension");
    least = least != NULL ? least : (both != NULL ? both : most);
    most = most != NULL ? most : (both != NULL ? both : least);
    if (least == NULL) {
        return tw_parse_need(parser, section, "min", "\"40x30\"", &least);
    }
    tw_point smallest = {0, 0};
    tw_point largest = {0, 0};
    TW_TRY(tw_parse_size(parser, least, &smallest));
    TW_TRY(tw_parse_largest(parser, most, smallest, &largest));
    tw_status status = tw_level_check_size(largest.x, largest.y, parser->error);
    if (status != TW_OK) {
        tw_source_locate(parser->source, most->offset, parser->error);
    }
    program->width = (tw_range){smallest.x, largest.x};
    program->height = (tw_range){smallest.y, largest.y};
    return status;
}

static tw_status parse_explorers(tw_parser *parser, const tw_json *section, tw_program *program) {
    if (section == NULL) {
        return TW_OK;
    }
    TW_TRY(tw_json_expect(parser->source, section, TW_JSON_ARRAY, parser->error));
    TW_TRY(tw_parse_limit(parser, section, section->count, TW_MAX_EXPLORERS, "explorers"));
    TW_PARSER_NEW(parser, program->explorers, section->count);
    for (const tw_json *item = section->first; item != NULL; item = item->next) {
        TW_TRY(tw_parse_explorer(parser, item, program,
                                 &program->explorers[program->explorer_count++]));
    }
    return TW_OK;
}

static tw_status parse_script(const tw_json *root, tw_program *program, tw_error *error) {
    static const char *const keys[] = {"metadata", "entities", "neighborhoods",
                                       "regions",  "prefabs",  "explorers",
                                       "require",  "attempts", NULL};
    tw_parser parser;
    const tw_json *section = NULL;
    tw_parser_start(&parser, &program->source, &program->arena, error);
    TW_TRY(tw_parse_object(&parser, root, keys));
    TW_TRY(tw_parse_need(&parser, root, "metadata", "{\"min\": \"40x30\", \"max\": \"40x30\"}",
                         &section));
    TW_TRY(parse_metadata(&parser, section, program));
    TW_TRY(tw_parse_need(&parser, root, "entities", "[\"solid\", \"empty\"]", &section));
    TW_TRY(tw_parse_entities(&parser, section, program));
    TW_TRY(tw_parse_neighborhoods(&parser, tw_find_section(root, "neighborhoods")));
    TW_TRY(tw_parse_prefabs(&parser, tw_find_section(root, "prefabs"), program));
    TW_TRY(tw_parse_division(&parser, tw_find_section(root, "regions"), &program->division));
    TW_TRY(parse_explorers(&parser, tw_json_find(root, "explorers"), program));
    return tw_parse_requirements(&parser, root, program);
}

static tw_status compile(tw_program *program, tw_error *error) {
    tw_read_options *options = &program->source.options;
    if (options->file != NULL) {
        options->file = tw_arena_text(&program->arena, options->file, strlen(options->file));
        if (options->file == NULL) {
            return tw_fail_memory(error);
        }
    }
    tw_arena syntax = {.allocator = options->allocator};
    const tw_json *root = NULL;
    tw_status status = tw_json_read(&program->source, &syntax, &root, error);
    if (status == TW_OK) {
        status = parse_script(root, program, error);
    }
    tw_arena_release(&syntax);
    options->on_warning = NULL;
    options->user = NULL;
    return status;
}

tw_status tw_program_compile(const char *text, size_t length, const tw_read_options *options,
                             tw_program **program, tw_error *error) {
    if (program == NULL) {
        return tw_fail(error, TW_ERROR_ARGUMENT,
                       "tw_program_compile needs a place for the program");
    }
    *program = NULL;
    tw_source source;
    TW_TRY(tw_source_open(&source, text, length, TW_MAX_SCRIPT_BYTES, "script", options, error));
    tw_arena arena = {.allocator = source.options.allocator};
    tw_program *created = tw_arena_allocate(&arena, 1, sizeof *created);
    if (created == NULL) {
        tw_source_close(&source);
        return tw_fail_memory(error);
    }
    created->arena = arena;
    created->source = source;
    tw_status status = compile(created, error);
    if (status != TW_OK) {
        tw_program_destroy(created);
        return status;
    }
    *program = created;
    return TW_OK;
}

void tw_program_destroy(tw_program *program) {
    if (program != NULL) {
        tw_level_destroy(program->legend);
        tw_source_close(&program->source);
        tw_arena_release(&program->arena);
    }
}

int tw_program_entity_count(const tw_program *program) {
    return tw_level_entity_count(program->legend);
}

const char *tw_program_entity_name(const tw_program *program, int entity) {
    return tw_level_entity_name(program->legend, entity);
}

int tw_program_explorer_count(const tw_program *program) {
    return program->explorer_count;
}

const char *tw_program_explorer_type(const tw_program *program, int explorer) {
    bool exists = explorer >= 0 && explorer < program->explorer_count;
    return exists ? program->explorers[explorer].type->names[0] : "";
}

void tw_program_max_size(const tw_program *program, int *width, int *height) {
    if (width != NULL) {
        *width = program->width.high;
    }
    if (height != NULL) {
        *height = program->height.high;
    }
}
