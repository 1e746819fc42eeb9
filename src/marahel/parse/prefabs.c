// The `prefabs` section.
#include "base/text.h"
#include "marahel/parse/scanner.h"

#include <string.h>

#define MAX_LEGEND 256
#define TURNS 0x0FU

typedef struct legend {
    uint64_t characters[MAX_LEGEND];
    tw_choice *choices;
    int count;
    uint64_t keep; // leaves the tile as it is
} legend;

// An accent that is saved apart from its letter, or what asks for a symbol's emoji form.
static bool is_mark(uint32_t code_point) {
    return (code_point >= 0x300 && code_point <= 0x36F) || code_point == 0x3099 ||
           code_point == 0x309A || (code_point >= 0xFE00 && code_point <= 0xFE0F);
}

// Gives a hash of the first character and its marks, and returns their length in bytes.
static size_t next_character(const char *text, size_t left, uint64_t *character) {
    uint32_t code_point = 0;
    size_t length = left > 0 ? tw_utf8_decode(text, left, &code_point) : 0;
    while (length < left) {
        size_t more = tw_utf8_decode(text + length, left - length, &code_point);
        if (!is_mark(code_point)) {
            break;
        }
        length += more;
    }
    *character = tw_hash_bytes(text, length, 0);
    return length;
}

static bool read_character(const char *text, uint64_t *character) {
    size_t length = strlen(text);
    return length > 0 && next_character(text, length, character) == length;
}

static tw_status parse_legend(tw_parser *parser, const tw_json *object, legend *key) {
    const tw_json *entries = NULL;
    const tw_json *keep = tw_json_find(object, "keep");
    if (!read_character(keep != NULL ? keep->text : " ", &key->keep)) {
        return tw_parse_fail(parser, keep, "expected one character, such as \" \"");
    }
    TW_TRY(tw_parse_need(parser, object, "legend", "{\"#\": \"solid\"}", &entries));
    TW_TRY(tw_json_expect(parser->source, entries, TW_JSON_OBJECT, parser->error));
    TW_TRY(tw_parse_limit(parser, entries, entries->count, MAX_LEGEND, "characters in a legend"));
    TW_PARSER_NEW(parser, key->choices, entries->count);
    for (const tw_json *entry = entries->first; entry != NULL; entry = entry->next, key->count++) {
        uint64_t *character = &key->characters[key->count];
        if (!read_character(entry->key, character)) {
            return tw_source_fail(parser->source, entry->key_offset, parser->error,
                                  "a legend's key is one character, such as \"#\"");
        }
        if (keep != NULL && *character == key->keep) {
            return tw_parse_fail(parser, keep, "the legend has this character too; pick another");
        }
        if (tw_is_word(entry, "any")) {
            tw_source_warn(parser->source, entry->offset,
                           "this writes a random entity; to leave the tile as it is, make the "
                           "character the prefab's 'keep'");
        }
        TW_TRY(tw_parse_choice(parser, entry, &key->choices[key->count]));
    }
    return TW_OK;
}

static size_t character_count(const tw_json *string) {
    size_t count = 0;
    for (size_t at = 0; at < string->length; count++) {
        uint64_t character = 0;
        at += next_character(string->text + at, string->length - at, &character);
    }
    return count;
}

static tw_status measure_rows(tw_parser *parser, const tw_json *rows, tw_point *size) {
    TW_TRY(tw_json_expect(parser->source, rows, TW_JSON_ARRAY, parser->error));
    TW_TRY(tw_parse_limit(parser, rows, rows->count, TW_MAX_PREFAB_SIDE, "rows in a prefab"));
    *size = (tw_point){0, (int)rows->count};
    for (const tw_json *row = rows->first; row != NULL; row = row->next) {
        TW_TRY(tw_json_expect(parser->source, row, TW_JSON_STRING, parser->error));
        size_t width = character_count(row);
        TW_TRY(tw_parse_limit(parser, row, width, TW_MAX_PREFAB_SIDE, "columns in a prefab"));
        if (row != rows->first && (int)width != size->x) {
            return tw_parse_fail(
                parser, row, "this row has %d characters, and the first has %d; make them equal",
                (int)width, size->x);
        }
        size->x = (int)width;
    }
    return size->x > 0 ? TW_OK : tw_parse_fail(parser, rows, "this prefab is empty; give it rows");
}

static tw_status parse_row(tw_parser *parser, const tw_json *row, const legend *key, int y,
                           tw_prefab_cell *cells, tw_prefab *prefab) {
    tw_point place = {prefab->first.x, y};
    for (size_t at = 0, length = 0; at < row->length; at += length, place.x++) {
        uint64_t character = 0;
        length = next_character(row->text + at, row->length - at, &character);
        int entry = 0;
        while (entry < key->count && key->characters[entry] != character) {
            entry++;
        }
        if (entry < key->count) {
            cells[prefab->cell_count++] = (tw_prefab_cell){place, &key->choices[entry]};
        } else if (character != key->keep) {
            tw_scanner scanner = {parser, row, row->text + at, 0, 0};
            return tw_scan_fail(&scanner,
                                "the legend lacks '%.*s'; add it, or make it the 'keep' character",
                                (int)length, scanner.at);
        }
    }
    return TW_OK;
}

static tw_status parse_placement(tw_parser *parser, const tw_json *object, tw_prefab *prefab) {
    bool rotate = false;
    bool mirror = false;
    TW_TRY(tw_parse_bool(parser, tw_json_find(object, "rotate"), &rotate));
    TW_TRY(tw_parse_bool(parser, tw_json_find(object, "mirror"), &mirror));
    prefab->orientations = rotate ? TURNS : 1;
    prefab->orientations |= mirror ? prefab->orientations << 4 : 0;
    prefab->ground = parser->any;
    const tw_json *ground = tw_json_find(object, "on");
    return ground != NULL ? tw_parse_set(parser, ground, &prefab->ground) : TW_OK;
}

static tw_status parse_prefab(tw_parser *parser, const tw_json *object, tw_prefab *prefab) {
    static const char *const keys[] = {"rows", "legend", "keep", "on", "rotate", "mirror", NULL};
    const tw_json *rows = NULL;
    legend key = {.count = 0};
    tw_point size = {0, 0};
    TW_TRY(tw_parse_object(parser, object, keys));
    TW_TRY(tw_parse_need(parser, object, "rows", "[\"###\", \"#.#\"]", &rows));
    TW_TRY(measure_rows(parser, rows, &size));
    TW_TRY(parse_legend(parser, object, &key));
    TW_TRY(parse_placement(parser, object, prefab));
    prefab->first = (tw_point){-(size.x / 2), -(size.y / 2)};
    prefab->last = (tw_point){prefab->first.x + size.x - 1, prefab->first.y + size.y - 1};
    tw_prefab_cell *cells = NULL;
    TW_PARSER_NEW(parser, cells, size.x * size.y);
    prefab->cells = cells;
    int y = prefab->first.y;
    for (const tw_json *row = rows->first; row != NULL; row = row->next) {
        TW_TRY(parse_row(parser, row, &key, y++, cells, prefab));
    }
    for (int entry = 0; entry < key.count; entry++) {
        for (int i = 0; i < key.choices[entry].count; i++) {
            tw_set_add(&prefab->entities, (uint8_t)key.choices[entry].options[i].value);
        }
    }
    return TW_OK;
}

tw_status tw_parse_prefabs(tw_parser *parser, const tw_json *section, tw_program *program) {
    if (section == NULL) {
        return TW_OK;
    }
    tw_names *names = &parser->prefab_names;
    TW_TRY(tw_json_expect(parser->source, section, TW_JSON_OBJECT, parser->error));
    TW_TRY(tw_parse_limit(parser, section, section->count, TW_MAX_PREFABS, "prefabs"));
    TW_PARSER_NEW(parser, program->prefabs, section->count);
    parser->prefabs = program->prefabs;
    for (const tw_json *member = section->first; member != NULL; member = member->next) {
        TW_TRY(parse_prefab(parser, member, &program->prefabs[names->count]));
        TW_TRY(tw_names_add(parser, names, member->key, member->key_offset));
    }
    return TW_OK;
}
