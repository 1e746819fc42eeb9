// The `regions` section, and the `region` of an explorer.
#include "marahel/dividers/dividers.h"
#include "marahel/parse/scanner.h"

#include <string.h>

#define DEFAULT_TRIALS 100
#define MAX_DIVIDERS 15

static tw_status parse_divider(tw_parser *parser, const tw_json *section, tw_division *division) {
    const char *names[MAX_DIVIDERS + 1] = {NULL};
    for (int i = 0; i < MAX_DIVIDERS && tw_divider_at(i) != NULL; i++) {
        names[i] = tw_divider_at(i)->name;
    }
    const tw_json *type = NULL;
    int index = 0;
    TW_TRY(tw_parse_need(parser, section, "type", "\"bsp\"", &type));
    TW_TRY(tw_parse_word(parser, type, "divider", names, &index));
    division->divider = tw_divider_at(index);
    return TW_OK;
}

tw_status tw_parse_division(tw_parser *parser, const tw_json *section, tw_division *division) {
    static const char *const keys[] = {"type",         "number",     "numberOfRegions",
                                       "numOfRegions", "parameters", NULL};
    static const char *const parameter_keys[] = {"min", "max", "trials", NULL};
    if (section == NULL || (section->kind == TW_JSON_OBJECT && section->count == 0)) {
        return TW_OK;
    }
    const tw_json *parameters = tw_find_section(section, "parameters");
    *division = (tw_division){NULL, section->offset, 1, {1, 1}, {1, 1}, DEFAULT_TRIALS};
    TW_TRY(tw_parse_owner(parser, section, keys, parameter_keys));
    TW_TRY(tw_parse_object(parser, parameters, parameter_keys));
    TW_TRY(parse_divider(parser, section, division));
    const tw_json *number = tw_find_either(section, "numberOfRegions", "numOfRegions");
    TW_TRY(tw_parse_int(parser, number != NULL ? number : tw_json_find(section, "number"), 1,
                        TW_MAX_REGIONS, &division->number));
    TW_TRY(tw_parse_int(parser, tw_json_find(parameters, "trials"), 0, TW_MAX_NUMBER,
                        &division->trials));
    TW_TRY(tw_parse_size(parser, tw_json_find(parameters, "min"), &division->least));
    division->most =
        division->divider->unbounded ? (tw_point){TW_MAX_SIDE, TW_MAX_SIDE} : division->least;
    return tw_parse_largest(parser, tw_json_find(parameters, "max"), division->least,
                            &division->most);
}

static tw_status scan_index(tw_scanner *scanner, int *index) {
    size_t digits = strspn(scanner->at, "0123456789");
    if (digits == 0) {
        return tw_scan_expected(scanner, "the index of a region");
    }
    *index = 0;
    for (size_t i = 0; i < digits; i++) {
        *index = *index * 10 + (scanner->at[i] - '0');
        if (*index > TW_MAX_REGIONS) {
            return tw_scan_limit(scanner, TW_MAX_REGIONS, "regions");
        }
    }
    tw_scan_skip(scanner, digits);
    return TW_OK;
}

static tw_status scan_pick(tw_scanner *scanner, tw_pick *pick) {
    static const char *const names[] = {"map", "all", "some", "specific", NULL};
    tw_scanner start = *scanner;
    pick->offset = scanner->string->offset;
    if (tw_scan_take_word(scanner, "map") || tw_scan_take_word(scanner, "all")) {
        pick->kind = *start.at == 'm' ? TW_PICK_MAP : TW_PICK_ALL;
        return TW_OK;
    }
    if (tw_scan_take_word(scanner, "some") || tw_scan_take_word(scanner, "specific")) {
        return tw_scan_fail(&start,
                            "this stands alone, as in {\"name\": \"some\", \"number\": 3} or "
                            "{\"name\": \"specific\", \"rects\": [[0, 0, 8, 8]]}");
    }
    if (*scanner->at < '0' || *scanner->at > '9') {
        return tw_scan_unknown(scanner, "region", NULL, names);
    }
    pick->kind = TW_PICK_INDEXES;
    TW_TRY(scan_index(scanner, &pick->range.low));
    int end = pick->range.low + 1;
    if (tw_scan_take(scanner, "-")) {
        TW_TRY(scan_index(scanner, &end));
    }
    pick->range.high = end - 1;
    return end > pick->range.low
               ? TW_OK
               : tw_scan_fail(&start,
                              "this range is empty, since its end is left out; raise the end");
}

static size_t most_picks_in(const tw_json *value) {
    size_t count = 0;
    for (const tw_json *item = tw_first_item(value); item; item = tw_next_item(value, item)) {
        count++;
        for (const char *text = item->text; *text != '\0'; text++) {
            count += *text == ',';
        }
    }
    return count;
}

static tw_status parse_named(tw_parser *parser, const tw_json *name, tw_pick *picks, int *count) {
    for (const tw_json *item = tw_first_item(name); item; item = tw_next_item(name, item)) {
        tw_scanner scanner;
        TW_TRY(tw_scan_open(&scanner, parser, item));
        do {
            TW_TRY(scan_pick(&scanner, &picks[(*count)++]));
        } while (tw_scan_take(&scanner, ","));
        TW_TRY(tw_scan_finish(&scanner, "',' and another region"));
    }
    return TW_OK;
}

static tw_status parse_rects(tw_parser *parser, const tw_json *rects, tw_pick *picks, int *count) {
    TW_TRY(tw_json_expect(parser->source, rects, TW_JSON_ARRAY, parser->error));
    for (const tw_json *item = rects->first; item != NULL; item = item->next) {
        double numbers[4] = {0};
        if (!tw_is_pair(item)) {
            return tw_parse_fail(parser, item, "expected rectangles as in [[x, y, width, height]]");
        }
        TW_TRY(tw_parse_numbers(parser, item, (tw_range){0, TW_MAX_SIDE}, true, 4, numbers));
        tw_rect rect = {(int)numbers[0], (int)numbers[1], (int)numbers[2], (int)numbers[3]};
        picks[(*count)++] = (tw_pick){.kind = TW_PICK_RECT, .rect = rect};
    }
    return TW_OK;
}

// Whether the region is of the kind that `key` belongs to, as it is if it has that key and no name.
static bool is_named(tw_parser *parser, const tw_json *region, const char *kind, const char *key) {
    const tw_json *name = tw_json_find(region, "name");
    const tw_json *member = tw_json_find(region, key);
    bool named = name != NULL ? tw_is_word(name, kind) : member != NULL;
    if (member != NULL && !named) {
        tw_source_warn(parser->source, member->key_offset,
                       "'%s' is ignored unless the region's name is '%s'", key, kind);
    }
    return named;
}

tw_status tw_parse_picks(tw_parser *parser, const tw_json *region, tw_explorer *explorer) {
    bool is_object = region != NULL && region->kind == TW_JSON_OBJECT;
    const tw_json *listed = is_object ? tw_json_find(region, "name") : region;
    bool specific = is_object && is_named(parser, region, "specific", "rects");
    bool some = is_object && is_named(parser, region, "some", "number") && !specific;
    if (some || specific) {
        TW_TRY(tw_parse_need(parser, region, some ? "number" : "rects",
                             some ? "3" : "[[0, 0, 8, 8]]", &listed));
    }
    size_t count = most_picks_in(listed);
    TW_TRY(tw_parse_limit(parser, listed, count, TW_MAX_REGION_ITEMS, "listed regions"));
    tw_pick *picks = NULL;
    TW_PARSER_NEW(parser, picks, count + 1);
    explorer->picks = picks;
    if (listed == NULL || some) {
        explorer->pick_count = 1;
        picks->kind = some ? TW_PICK_SOME : TW_PICK_MAP;
        return tw_parse_range(parser, listed, 0, TW_MAX_REGIONS, &picks->range);
    }
    return (specific ? parse_rects : parse_named)(parser, listed, picks, &explorer->pick_count);
}
