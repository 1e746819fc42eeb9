// Numbers, sizes, ranges and keywords, however a script spells them.
#include "base/text.h"
#include "marahel/parse/scanner.h"

#include <string.h>

void tw_parser_start(tw_parser *parser, tw_source *source, tw_arena *arena, tw_error *error) {
    memset(parser, 0, sizeof *parser);
    parser->source = source;
    parser->arena = arena;
    parser->error = error;
    parser->entity_names.noun = "entity";
    parser->neighborhood_names.noun = "neighborhood";
    parser->prefab_names.noun = "prefab";
}

const tw_json *tw_find_either(const tw_json *object, const char *key, const char *other) {
    const tw_json *member = tw_json_find(object, key);
    return member == NULL && other != NULL ? tw_json_find(object, other) : member;
}

const tw_json *tw_find_section(const tw_json *object, const char *key) {
    const tw_json *member = tw_json_find(object, key);
    return member != NULL && member->kind != TW_JSON_NULL ? member : NULL;
}

const tw_json *tw_first_item(const tw_json *value) {
    return value != NULL && value->kind == TW_JSON_ARRAY ? value->first : value;
}

const tw_json *tw_next_item(const tw_json *value, const tw_json *item) {
    return item != value ? item->next : NULL;
}

size_t tw_item_count(const tw_json *value) {
    return value != NULL && value->kind == TW_JSON_ARRAY ? value->count : value != NULL;
}

tw_status tw_parse_fail(const tw_parser *parser, const tw_json *value, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    tw_fail_with(parser->error, TW_ERROR_INPUT, NULL, format, arguments);
    va_end(arguments);
    tw_source_locate(parser->source, value->offset, parser->error);
    return TW_ERROR_INPUT;
}

tw_status tw_parse_limit(const tw_parser *parser, const tw_json *value, size_t count, int limit,
                         const char *what) {
    return count <= (size_t)limit
               ? TW_OK
               : tw_source_limit(parser->source, value->offset, parser->error,
                                 "this passes the limit of %d %s; use fewer", limit, what);
}

static bool is_listed(const char *key, const char *const *keys) {
    while (keys != NULL && *keys != NULL && strcmp(*keys, key) != 0) {
        keys++;
    }
    return keys != NULL && *keys != NULL;
}

// Where a key that is unknown here belongs; NULL if it may just be misspelt.
static const char *home_of(const char *key, const char *const *parameters) {
    static const char *const of_script[] = {"require", "attempts", "prefabs", NULL};
    static const char *const of_explorer[] = {"region", "rules", NULL};
    if (is_listed(key, parameters)) {
        return "into 'parameters'";
    }
    if (is_listed(key, of_script)) {
        return "to the top level of the script";
    }
    return is_listed(key, of_explorer) ? "into an explorer, beside its 'type'" : NULL;
}

tw_status tw_parse_owner(tw_parser *parser, const tw_json *value, const char *const *known,
                         const char *const *parameters) {
    TW_TRY(tw_json_expect(parser->source, value, TW_JSON_OBJECT, parser->error));
    for (const tw_json *member = value->first; member != NULL; member = member->next) {
        if (is_listed(member->key, known)) {
            continue;
        }
        const char *home = home_of(member->key, parameters);
        if (home != NULL && !(strcmp(member->key, "region") == 0 && is_listed("regions", known))) {
            tw_source_warn(parser->source, member->key_offset, "'%s' is ignored here; move it %s",
                           member->key, home);
            continue;
        }
        tw_json alone = *member;
        alone.next = NULL;
        tw_json_warn_unknown(
            parser->source, &(tw_json){.kind = TW_JSON_OBJECT, .count = 1, .first = &alone}, known);
    }
    return TW_OK;
}

tw_status tw_parse_object(tw_parser *parser, const tw_json *value, const char *const *known) {
    return value != NULL ? tw_parse_owner(parser, value, known, NULL) : TW_OK;
}

const tw_json *tw_parse_one_of(tw_parser *parser, const tw_json *member, const tw_json *other) {
    if (member != NULL && other != NULL) {
        tw_source_warn(parser->source, other->key_offset,
                       "this is ignored, since '%s' says the same; keep one of them", member->key);
    }
    return member != NULL ? member : other;
}

tw_status tw_parse_need(const tw_parser *parser, const tw_json *object, const char *key,
                        const char *example, const tw_json **member) {
    *member = tw_json_find(object, key);
    return *member != NULL
               ? TW_OK
               : tw_parse_fail(parser, object, "'%s' is missing; add it, as in \"%s\": %s", key,
                               key, example);
}

tw_status tw_parse_int(tw_parser *parser, const tw_json *value, int low, int high, int *number) {
    if (value != NULL) {
        int64_t integer = 0;
        TW_TRY(tw_json_integer(parser->source, value, low, high, &integer, parser->error));
        *number = (int)integer;
    }
    return TW_OK;
}

tw_status tw_parse_share(tw_parser *parser, const tw_json *value, double *share) {
    return value != NULL ? tw_json_number(parser->source, value, 0, 1, share, parser->error)
                         : TW_OK;
}

bool tw_is_word(const tw_json *value, const char *word) {
    const char *text = value->text + strspn(value->text, " \t\n");
    size_t length = strcspn(text, " \t\n");
    return tw_text_matches(text, length, word) &&
           text[length + strspn(text + length, " \t\n")] == '\0';
}

tw_status tw_parse_word(tw_parser *parser, const tw_json *value, const char *noun,
                        const char *const *words, int *index) {
    if (value == NULL) {
        return TW_OK;
    }
    tw_nearest nearest = tw_nearest_start(value->text, value->length);
    for (int i = 0; words[i] != NULL; i++) {
        if (tw_is_word(value, words[i])) {
            *index = i;
            return TW_OK;
        }
    }
    TW_TRY(tw_json_expect(parser->source, value, TW_JSON_STRING, parser->error));
    for (int i = 0; words[i] != NULL; i++) {
        tw_nearest_offer(&nearest, words[i]);
    }
    return tw_parse_fail(parser, value, "unknown %s '%.200s'%s", noun, value->text,
                         tw_nearest_hint(&nearest));
}

tw_status tw_parse_bool(tw_parser *parser, const tw_json *value, bool *truth) {
    if (value == NULL) {
        return TW_OK;
    }
    *truth = tw_is_word(value, "true");
    return *truth || tw_is_word(value, "false")
               ? TW_OK
               : tw_parse_fail(parser, value, "expected true or false");
}

static bool is_whole(double number) {
    return number > -0x1p62 && number < 0x1p62 && number == (double)(int64_t)number;
}

tw_status tw_parse_size(tw_parser *parser, const tw_json *value, tw_point *size) {
    if (value == NULL) {
        return TW_OK;
    }
    tw_scanner scanner;
    double width = 0;
    bool sound = tw_scan_open(&scanner, parser, value) == TW_OK && tw_scan_number(&scanner, &width);
    double height = width;
    if (tw_scan_take(&scanner, "x") || tw_scan_take(&scanner, "X") ||
        tw_scan_take(&scanner, "\xC3\x97")) {
        sound = sound && tw_scan_number(&scanner, &height);
    }
    if (sound && (width > TW_MAX_SIDE || height > TW_MAX_SIDE)) {
        return tw_parse_limit(parser, value, TW_MAX_SIDE + 1, TW_MAX_SIDE, "tiles on a side");
    }
    if (!sound || *scanner.at != '\0' || !is_whole(width) || !is_whole(height) || width < 1 ||
        height < 1) {
        return tw_parse_fail(parser, value,
                             "expected a size in whole numbers from 1, such as \"40x30\" or 40");
    }
    *size = (tw_point){(int)width, (int)height};
    return TW_OK;
}

tw_status tw_parse_numbers(tw_parser *parser, const tw_json *value, tw_range bounds, bool whole,
                           int count, double *numbers) {
    int found = 0;
    for (const tw_json *item = tw_first_item(value); item; item = tw_next_item(value, item)) {
        if (item->kind != TW_JSON_STRING && item->kind != TW_JSON_NUMBER) {
            return tw_parse_fail(parser, item,
                                 count == 1 ? "expected a number" : "expected a list of %d numbers",
                                 count);
        }
        tw_scanner scanner;
        TW_TRY(tw_scan_open(&scanner, parser, item));
        do {
            tw_scanner start = scanner;
            double number = 0;
            if (!tw_scan_number(&scanner, &number) || number < bounds.low || number > bounds.high ||
                (whole && !is_whole(number))) {
                return tw_scan_fail(&start, "expected a %snumber within the limits of %d to %d",
                                    whole ? "whole " : "", bounds.low, bounds.high);
            }
            if (found < count) {
                numbers[found] = number;
            }
            found++;
        } while (tw_scan_take(&scanner, ","));
        TW_TRY(tw_scan_finish(&scanner, "',' and another number"));
    }
    return value == NULL || found == count
               ? TW_OK
               : tw_parse_fail(parser, value, "expected %d number%s, but found %d", count,
                               count == 1 ? "" : "s", found);
}

bool tw_is_pair(const tw_json *value) {
    return tw_item_count(value) > 1 || strchr(value->text, ',') != NULL;
}

tw_status tw_parse_range(tw_parser *parser, const tw_json *value, int low, int high,
                         tw_range *range) {
    if (value == NULL) {
        return TW_OK;
    }
    double ends[2] = {0, 0};
    int count = tw_is_pair(value) ? 2 : 1;
    TW_TRY(tw_parse_numbers(parser, value, (tw_range){low, high}, true, count, ends));
    *range = (tw_range){(int)ends[0], (int)ends[count - 1]};
    return range->low <= range->high
               ? TW_OK
               : tw_parse_fail(parser, value, "the least is above the most; write \"%d,%d\"",
                               range->high, range->low);
}

tw_status tw_names_add(tw_parser *parser, tw_names *names, const char *name, size_t offset) {
    if (strlen(name) > TW_MAX_NAME_BYTES) {
        return tw_source_limit(parser->source, offset, parser->error,
                               "this name passes the limit of %d bytes; shorten it",
                               TW_MAX_NAME_BYTES);
    }
    for (int i = 0; i < names->count; i++) {
        if (strcmp(names->items[i], name) == 0) {
            return tw_source_fail(parser->source, offset, parser->error,
                                  "there already is an %s '%s'; remove or rename one", names->noun,
                                  name);
        }
    }
    names->items[names->count++] = name;
    return TW_OK;
}

tw_status tw_parse_largest(tw_parser *parser, const tw_json *value, tw_point least,
                           tw_point *size) {
    TW_TRY(tw_parse_size(parser, value, size));
    if (value != NULL && (size->x < least.x || size->y < least.y)) {
        return tw_parse_fail(parser, value,
                             "the largest size, %dx%d, is below the least, %dx%d; raise it",
                             size->x, size->y, least.x, least.y);
    }
    return TW_OK;
}
