// The `neighborhoods` section, the built-in ones, and lists of them as directions.
#include "marahel/parse/scanner.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define SIDE (2 * TW_MAX_REACH + 1)

// Places are kept in reading order, and a built-in neighborhood is a stretch of one of these.
static const tw_point square[] = {{-1, -1}, {0, -1}, {1, -1}, {-1, 0}, {0, 0},
                                  {1, 0},   {-1, 1}, {0, 1},  {1, 1}};
static const tw_point ring[] = {{-1, -1}, {0, -1}, {1, -1}, {-1, 0},
                                {1, 0},   {-1, 1}, {0, 1},  {1, 1}};
static const tw_point cross[] = {{0, -1}, {-1, 0}, {0, 0}, {1, 0}, {0, 1}};
static const tw_point sides[] = {{0, -1}, {-1, 0}, {1, 0}, {0, 1}};
static const tw_point column[] = {{0, -1}, {0, 1}};
static const tw_point onward[] = {{0, 0}, {1, 0}, {0, 1}};

const tw_neighborhood tw_four_sides = {sides, 4, {1, 1}};

static const struct {
    const char *name;
    tw_neighborhood usual;
    tw_neighborhood of_2017; // if that differs
} built_in[TW_BUILT_IN_NEIGHBORHOODS] = {
    {"self", {square + 4, 1, {0, 0}}, {0}},
    {"all", {square, 9, {1, 1}}, {ring, 8, {1, 1}}},
    {"plus", {cross, 5, {1, 1}}, {sides, 4, {1, 1}}},
    {"left", {sides + 1, 1, {1, 0}}, {0}},
    {"right", {sides + 2, 1, {1, 0}}, {0}},
    {"up", {column, 1, {0, 1}}, {0}},
    {"down", {column + 1, 1, {0, 1}}, {0}},
    {"horz", {sides + 1, 2, {1, 0}}, {0}},
    {"vert", {column, 2, {0, 1}}, {0}},
    {"sequential", {onward, 3, {1, 1}}, {0}},
};

// Places as they are gathered, with a bit for each.
typedef struct grid {
    uint64_t bits[(SIDE * SIDE + 63) / 64];
    int count;
} grid;

static void mark(grid *places, int column_index, int row_index) {
    int index = row_index * SIDE + column_index;
    uint64_t bit = UINT64_C(1) << (index % 64);
    places->count += (places->bits[index / 64] & bit) == 0;
    places->bits[index / 64] |= bit;
}

static void mark_place(grid *places, tw_point place) {
    mark(places, place.x + TW_MAX_REACH, place.y + TW_MAX_REACH);
}

static tw_status fail_for_reach(const tw_parser *parser, const tw_json *value) {
    return tw_parse_limit(parser, value, TW_MAX_REACH + 1, TW_MAX_REACH,
                          "tiles from a neighborhood's centre");
}

// With `sides_first`, the four steps to the side lead, so that searches prefer straight paths.
static tw_status store(tw_parser *parser, const grid *marked, tw_point centre, bool sides_first,
                       const tw_neighborhood **result) {
    tw_neighborhood *stored = NULL;
    tw_point *places = NULL;
    TW_PARSER_NEW(parser, stored, 1);
    TW_PARSER_NEW(parser, places, marked->count);
    int leading = 0;
    for (int word = 0; stored->count < marked->count; word++) {
        for (uint64_t bits = marked->bits[word]; bits != 0; bits &= bits - 1) {
            int index = word * 64 + tw_lowest_bit(bits);
            tw_point place = {index % SIDE - centre.x, index / SIDE - centre.y};
            stored->reach.x = abs(place.x) > stored->reach.x ? abs(place.x) : stored->reach.x;
            stored->reach.y = abs(place.y) > stored->reach.y ? abs(place.y) : stored->reach.y;
            places[stored->count++] = place;
            if (sides_first && abs(place.x) + abs(place.y) == 1) {
                places[stored->count - 1] = places[leading];
                places[leading++] = place;
            }
        }
    }
    stored->places = places;
    *result = stored;
    return TW_OK;
}

static tw_status scan_digit(tw_scanner *scanner, tw_point at, grid *places, tw_point *centre) {
    int digit = *scanner->at - '0';
    if (digit < 0 || digit > 3) {
        return tw_scan_expected(scanner, "0 or 1, or for the centre 2 or 3");
    }
    if (at.x >= SIDE || at.y >= SIDE) {
        return fail_for_reach(scanner->parser, scanner->string);
    }
    if (digit >= 2 && centre->x != TW_UNSET) {
        return tw_scan_fail(scanner, "this is a second centre; keep only one 2 or 3");
    }
    if (digit >= 2) {
        *centre = at;
    }
    if (digit % 2 == 1) {
        mark(places, at.x, at.y);
    }
    tw_scan_skip(scanner, 1);
    return TW_OK;
}

// A row ends at a comma, a line break or the end.
static tw_status scan_row(tw_scanner *scanner, int row, grid *places, tw_point *centre) {
    for (int at = 0; *scanner->at != '\0' && *scanner->at != ','; at++) {
        const char *digit = scanner->at;
        TW_TRY(scan_digit(scanner, (tw_point){at, row}, places, centre));
        if (memchr(digit, '\n', (size_t)(scanner->at - digit)) != NULL) {
            break;
        }
    }
    return TW_OK;
}

static tw_status read_row_of_numbers(tw_parser *parser, const tw_json *numbers, int row,
                                     grid *places, tw_point *centre) {
    int at = 0;
    for (const tw_json *item = numbers->first; item != NULL; item = item->next) {
        tw_scanner scanner;
        TW_TRY(tw_scan_open(&scanner, parser, item));
        TW_TRY(scan_digit(&scanner, (tw_point){at++, row}, places, centre));
        TW_TRY(tw_scan_finish(&scanner, "one digit"));
    }
    return TW_OK;
}

static tw_status read_matrix(tw_parser *parser, const tw_json *value, grid *places,
                             tw_point *centre) {
    int row = 0;
    centre->x = TW_UNSET;
    for (const tw_json *item = tw_first_item(value); item; item = tw_next_item(value, item)) {
        if (item->kind == TW_JSON_ARRAY) {
            TW_TRY(read_row_of_numbers(parser, item, row++, places, centre));
            continue;
        }
        tw_scanner scanner;
        TW_TRY(tw_scan_open(&scanner, parser, item));
        do {
            TW_TRY(scan_row(&scanner, row++, places, centre));
        } while (tw_scan_take(&scanner, ",") || *scanner.at != '\0');
    }
    return centre->x != TW_UNSET
               ? TW_OK
               : tw_parse_fail(parser, value,
                               "this neighborhood has no centre; mark it with 2, or with 3 to "
                               "include it, as in \"010,131,010\"");
}

static tw_status read_points(tw_parser *parser, const tw_json *value, grid *places) {
    for (const tw_json *item = value->first; item != NULL; item = item->next) {
        double point[2] = {0, 0};
        TW_TRY(tw_parse_numbers(parser, item, (tw_range){-TW_MAX_REACH, TW_MAX_REACH}, true, 2,
                                point));
        mark_place(places, (tw_point){(int)point[0], (int)point[1]});
    }
    return TW_OK;
}

// Without quotes around it, a list of points arrives cut into items at its commas.
static bool take_comma(tw_scanner *scanner, const tw_json *value) {
    const tw_json *next = tw_next_item(value, scanner->string);
    if (*scanner->at == '\0' && next != NULL) {
        return tw_scan_open(scanner, scanner->parser, next) == TW_OK;
    }
    return tw_scan_take(scanner, ",");
}

// [(1,1), (0,-3)], as the paper prints them.
static tw_status scan_points(tw_scanner *scanner, const tw_json *value, grid *places) {
    bool bracketed = tw_scan_take(scanner, "[");
    do {
        double x = 0;
        double y = 0;
        tw_scanner start = *scanner;
        if (!tw_scan_take(scanner, "(") || !tw_scan_number(scanner, &x) ||
            !take_comma(scanner, value) || !tw_scan_number(scanner, &y) ||
            !tw_scan_take(scanner, ")") || x != floor(x) || y != floor(y)) {
            return tw_scan_fail(&start, "expected a point in whole numbers, such as (0, -3)");
        }
        if (fabs(x) > TW_MAX_REACH || fabs(y) > TW_MAX_REACH) {
            return fail_for_reach(scanner->parser, scanner->string);
        }
        mark_place(places, (tw_point){(int)x, (int)y});
    } while (take_comma(scanner, value));
    TW_TRY(tw_json_expect(scanner->parser->source, scanner->string, TW_JSON_STRING,
                          scanner->parser->error));
    TW_TRY(bracketed ? tw_scan_expect(scanner, "]") : TW_OK);
    return tw_scan_finish(scanner, "',' and another point");
}

// Lists of two numbers are points, and other lists are the rows of a matrix.
static tw_status read_places(tw_parser *parser, const tw_json *value, grid *places,
                             tw_point *centre) {
    const tw_json *first = tw_first_item(value);
    if (first != NULL && first->kind == TW_JSON_OBJECT) {
        return tw_parse_fail(
            parser, first,
            "expected rows such as \"010,131,010\", or points such as [[1, 1], [0, -3]]");
    }
    if (first != NULL && first->kind == TW_JSON_ARRAY && first->count == 2) {
        return read_points(parser, value, places);
    }
    if (first != NULL && strchr(first->text, '(') != NULL) {
        tw_scanner scanner;
        TW_TRY(tw_scan_open(&scanner, parser, first));
        return scan_points(&scanner, value, places);
    }
    return read_matrix(parser, value, places, centre);
}

static tw_status parse_neighborhood(tw_parser *parser, const tw_json *value,
                                    const tw_neighborhood **result) {
    grid places = {{0}, 0};
    tw_point centre = {TW_MAX_REACH, TW_MAX_REACH};
    TW_TRY(read_places(parser, value, &places, &centre));
    TW_TRY(store(parser, &places, centre, false, result));
    bool too_far = (*result)->reach.x > TW_MAX_REACH || (*result)->reach.y > TW_MAX_REACH;
    return too_far ? fail_for_reach(parser, value) : TW_OK;
}

tw_status tw_parse_neighborhoods(tw_parser *parser, const tw_json *section) {
    tw_names *names = &parser->neighborhood_names;
    bool is_empty_list = section != NULL && section->kind == TW_JSON_ARRAY && section->count == 0;
    if (section != NULL && !is_empty_list) {
        TW_TRY(tw_json_expect(parser->source, section, TW_JSON_OBJECT, parser->error));
        TW_TRY(
            tw_parse_limit(parser, section, section->count, TW_MAX_NEIGHBORHOODS, "neighborhoods"));
        for (const tw_json *member = section->first; member != NULL; member = member->next) {
            TW_TRY(parse_neighborhood(parser, member, &parser->neighborhoods[names->count]));
            TW_TRY(tw_names_add(parser, names, member->key, member->key_offset));
        }
    }
    for (int i = 0; i < TW_BUILT_IN_NEIGHBORHOODS; i++) {
        if (tw_json_find(section, built_in[i].name) == NULL) {
            bool differs = parser->of_2017 && built_in[i].of_2017.places != NULL;
            parser->neighborhoods[names->count] =
                differs ? &built_in[i].of_2017 : &built_in[i].usual;
            names->items[names->count++] = built_in[i].name;
        }
    }
    return TW_OK;
}

// Stops soon after the limit, whatever the size of the neighborhood.
static void mark_directions(grid *places, const tw_neighborhood *neighborhood, bool both_ways) {
    for (int i = 0; i < neighborhood->count && places->count <= TW_MAX_DIRECTIONS; i++) {
        tw_point step = neighborhood->places[i];
        if (!both_ways) {
            mark_place(places, step);
        } else if (step.x != 0 || step.y != 0) {
            mark_place(places, step);
            mark_place(places, (tw_point){-step.x, -step.y});
        }
    }
}

static tw_status mark_named(tw_parser *parser, const tw_json *string, bool both_ways,
                            grid *places) {
    tw_scanner scanner;
    TW_TRY(tw_scan_open(&scanner, parser, string));
    do {
        int index = 0;
        TW_TRY(tw_scan_count_terms(&scanner, 1));
        TW_TRY(tw_scan_name(&scanner, &parser->neighborhood_names, ",|", &index));
        mark_directions(places, parser->neighborhoods[index], both_ways);
    } while (tw_scan_take(&scanner, ",") || tw_scan_take(&scanner, "|"));
    return tw_scan_finish(&scanner, "',' and another neighborhood");
}

tw_status tw_parse_directions(tw_parser *parser, const tw_json *value, bool both_ways,
                              const tw_neighborhood **directions) {
    tw_json usual = {TW_JSON_STRING, parser->explorer->offset, "plus", .length = strlen("plus")};
    value = value != NULL ? value : &usual;
    grid places = {{0}, 0};
    for (const tw_json *item = tw_first_item(value); item; item = tw_next_item(value, item)) {
        TW_TRY(mark_named(parser, item, both_ways, &places));
    }
    if (places.count == 0 && (!both_ways || tw_item_count(value) == 0)) {
        return tw_parse_fail(parser, value,
                             "these directions lead nowhere; name a neighborhood such as plus");
    }
    TW_TRY(tw_parse_limit(parser, value, (size_t)places.count, TW_MAX_DIRECTIONS, "directions"));
    return store(parser, &places, (tw_point){TW_MAX_REACH, TW_MAX_REACH}, both_ways, directions);
}
