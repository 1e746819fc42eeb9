// The `entities` section, and `require`, which their `min` adds to.
#include "base/text.h"
#include "marahel/parse/scanner.h"

#include <stdio.h>
#include <string.h>

#define DEFAULT_ATTEMPTS 100

void tw_parser_know_entities(tw_parser *parser, const tw_level *legend) {
    parser->any = tw_set_of(TW_TILE_UNKNOWN);
    parser->entity_names.count = legend->entity_count;
    for (int i = 0; i < legend->entity_count; i++) {
        parser->entity_names.items[i] = legend->entities[i].name;
        tw_set_add(&parser->any, (uint8_t)i);
    }
}

static uint32_t hex_digit(char digit) {
    return digit <= '9' ? (uint32_t)(digit - '0') : (uint32_t)((digit | 0x20) - 'a' + 10);
}

// "#RRGGBB", "#RGB", "0xRRGGBB" or a number.
static tw_status parse_color(tw_parser *parser, const tw_json *value, uint32_t *color) {
    if (value == NULL) {
        return TW_OK;
    }
    if (value->kind == TW_JSON_NUMBER) {
        int number = 0;
        TW_TRY(tw_parse_int(parser, value, 0, 0xFFFFFF, &number));
        *color = (uint32_t)number;
        return TW_OK;
    }
    const char *digits = value->text;
    bool prefixed = digits[0] == '0' && (digits[1] | 0x20) == 'x';
    digits += prefixed ? 2 : digits[0] == '#';
    size_t count = strspn(digits, "0123456789abcdefABCDEF");
    if (digits[count] != '\0' || (count != 6 && (count != 3 || value->text[0] != '#'))) {
        return tw_parse_fail(parser, value,
                             "expected a colour such as \"#3F87CF\" or \"0x3F87CF\"");
    }
    *color = 0;
    for (size_t i = 0; i < 6; i++) {
        *color = *color << 4 | hex_digit(digits[count == 6 ? i : i / 2]);
    }
    return TW_OK;
}

static tw_status parse_glyph(tw_parser *parser, const tw_json *value, uint32_t *glyph) {
    if (value != NULL &&
        (value->length == 0 || tw_utf8_decode(value->text, value->length, glyph) != value->length ||
         *glyph < ' ' || (*glyph >= 0x7F && *glyph < 0xA0))) {
        return tw_parse_fail(parser, value, "a glyph is one printable character, such as \"#\"");
    }
    return TW_OK;
}

static void warn_if_built_in(tw_parser *parser, const char *name, size_t offset) {
    static const char *const built_in[] = {"any", "entity", "unknown", "out"};
    for (size_t i = 0; i < TW_COUNT(built_in); i++) {
        if (strcmp(name, built_in[i]) == 0) {
            tw_source_warn(parser->source, offset,
                           "%s has a built-in meaning in rules; to mean this entity there, write "
                           "'%s' with its quotes",
                           name, name);
        }
    }
}

// The 2017 program writes -1 for no bound.
static const tw_json *find_bound(const tw_json *details, const char *key) {
    const tw_json *bound = tw_json_find(details, key);
    return bound != NULL && !tw_is_word(bound, "-1") ? bound : NULL;
}

static tw_status parse_bounds(tw_parser *parser, const tw_json *details, tw_range *bounds) {
    *bounds = (tw_range){0, INT32_MAX};
    TW_TRY(tw_parse_int(parser, find_bound(details, "min"), 0, TW_MAX_NUMBER, &bounds->low));
    TW_TRY(tw_parse_int(parser, find_bound(details, "max"), 0, TW_MAX_NUMBER, &bounds->high));
    return bounds->low <= bounds->high
               ? TW_OK
               : tw_parse_fail(parser, tw_json_find(details, "min"),
                               "'min' is above 'max', so no level can have both; lower it");
}

static tw_status parse_entity(tw_parser *parser, const tw_json *item, tw_program *program) {
    static const char *const keys[] = {"color", "glyph", "min", "max", NULL};
    const tw_json *details = item->key != NULL ? item : NULL;
    const char *name = details != NULL ? item->key : item->text;
    size_t offset = details != NULL ? item->key_offset : item->offset;
    if (details == NULL && item->kind != TW_JSON_NUMBER && item->kind != TW_JSON_STRING) {
        return tw_parse_fail(parser, item,
                             "expected a name in quotes; for details, write the entities as "
                             "{\"solid\": {}, \"key\": {\"max\": 2}}");
    }
    uint32_t glyph = TW_GLYPH_DEFAULT;
    uint32_t color = TW_COLOR_DEFAULT;
    tw_range bounds;
    TW_TRY(tw_names_add(parser, &parser->entity_names, name, offset));
    TW_TRY(tw_parse_object(parser, details, keys));
    TW_TRY(parse_glyph(parser, tw_json_find(details, "glyph"), &glyph));
    TW_TRY(parse_color(parser, tw_json_find(details, "color"), &color));
    TW_TRY(parse_bounds(parser, details, &bounds));
    warn_if_built_in(parser, name, offset);
    uint8_t tile = (uint8_t)program->legend->entity_count;
    program->most[tile] = (uint32_t)bounds.high;
    if (bounds.high != INT32_MAX) {
        tw_set_add(&program->capped, tile);
    }
    return tw_level_add_entity(program->legend, name, glyph, color, parser->error);
}

tw_status tw_parse_entities(tw_parser *parser, const tw_json *section, tw_program *program) {
    if (section->count == 0) {
        return tw_parse_fail(parser, section,
                             "expected a list of entities, such as [\"solid\", \"empty\"]");
    }
    TW_TRY(tw_parse_limit(parser, section, section->count, TW_MAX_ENTITIES, "entities"));
    TW_TRY(tw_level_create(1, 1, &parser->arena->allocator, &program->legend, parser->error));
    for (const tw_json *item = section->first; item != NULL; item = item->next) {
        TW_TRY(parse_entity(parser, item, program));
    }
    tw_parser_know_entities(parser, program->legend);
    program->any = parser->any;
    program->most[TW_TILE_UNKNOWN] = INT32_MAX;
    return TW_OK;
}

static tw_status require_least(tw_parser *parser, const tw_json *entity, int tile,
                               tw_measure *measure) {
    const tw_json *least = tw_json_find(entity, "min");
    int number = 0;
    TW_TRY(tw_parse_int(parser, least, 0, TW_MAX_NUMBER, &number));
    tw_scanner scanner = {parser, least, least->text, 0, 0};
    tw_term count = {.kind = TW_TERM_COUNT, .reads = TW_READS_TILES, .index = tile};
    TW_TRY(tw_term_store(&scanner, &count, &measure->term));
    TW_TRY(tw_term_combine_number(&scanner, TW_TERM_AT_LEAST, &measure->term, number));
    char *text = NULL;
    size_t size = strlen(entity->key) + sizeof " >= 1000000000";
    TW_PARSER_NEW(parser, text, size);
    snprintf(text, size, "%s >= %d", entity->key, number);
    measure->text = text;
    measure->scope.counts_region = true;
    measure->scope.offset = least->offset;
    return TW_OK;
}

tw_status tw_parse_requirements(tw_parser *parser, const tw_json *root, tw_program *program) {
    const tw_json *section = tw_json_find(root, "require");
    const tw_json *entities = tw_json_find(root, "entities");
    program->attempts = DEFAULT_ATTEMPTS;
    TW_TRY(tw_parse_int(parser, tw_json_find(root, "attempts"), 1, TW_MAX_ATTEMPTS,
                        &program->attempts));
    if (section != NULL && section->kind == TW_JSON_OBJECT) {
        return tw_parse_fail(parser, section,
                             "expected a list of conditions, such as [\"player == 1\"]");
    }
    size_t count = tw_item_count(section);
    TW_TRY(tw_parse_limit(parser, section, count, TW_MAX_REQUIREMENTS, "requirements"));
    count += entities->kind == TW_JSON_OBJECT ? entities->count : 0;
    TW_PARSER_NEW(parser, program->requirements, count);
    for (const tw_json *item = tw_first_item(section); item; item = tw_next_item(section, item)) {
        TW_TRY(tw_parse_measure(parser, item, false,
                                &program->requirements[program->requirement_count++]));
    }
    int tile = 0;
    for (const tw_json *entity = entities->first; entity != NULL; entity = entity->next, tile++) {
        if (find_bound(entity, "min") != NULL) {
            TW_TRY(require_least(parser, entity, tile,
                                 &program->requirements[program->requirement_count++]));
        }
    }
    return TW_OK;
}
