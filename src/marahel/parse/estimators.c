// The operands of expressions: numbers, counts, and the named estimators.
#include "marahel/parse/scanner.h"

#include <string.h>

// Steps of work for one reading.
#define RANDOM_COST 2
#define NOISE_COST 15
#define TRACKER_COST 60

typedef tw_status estimator_fn(tw_scanner *scanner, int variant, const tw_term **term);

typedef struct estimator {
    const char *name;
    estimator_fn *scan; // for a function, of what lies between its parentheses
    int variant;
} estimator;

static tw_status scan_random(tw_scanner *scanner, int variant, const tw_term **term) {
    (void)variant;
    tw_term draft = {.kind = TW_TERM_RANDOM, .reads = TW_READS_PLACE, .cost = RANDOM_COST};
    draft.index = scanner->parser->sites++;
    return tw_term_store(scanner, &draft, term);
}

static tw_status scan_progress(tw_scanner *scanner, int kind, const tw_term **term) {
    unsigned reads = kind == TW_TERM_RPERCENT ? 0 : TW_READS_PROGRESS;
    return tw_term_store(scanner, &(tw_term){.kind = (tw_term_kind)kind, .reads = reads, .cost = 2},
                         term);
}

static tw_status store_noise(tw_scanner *scanner, double scale, bool whole_map,
                             const tw_term **term) {
    tw_term draft = {.kind = TW_TERM_NOISE, .reads = TW_READS_PLACE, .cost = NOISE_COST};
    draft.number = scale >= 1 ? scale : 1;
    draft.whole_map = whole_map;
    TW_TRY(tw_term_store(scanner, &draft, term));
    if (scanner->parser->of_2017) {
        TW_TRY(tw_term_combine_number(scanner, TW_TERM_ADD, term, 1));
        TW_TRY(tw_term_combine_number(scanner, TW_TERM_MULTIPLY, term, 0.5));
    }
    return TW_OK;
}

static tw_status store_count(tw_scanner *scanner, int tile, bool whole_map, const tw_term **term) {
    tw_explorer *explorer = scanner->parser->explorer;
    whole_map = whole_map && !scanner->parser->whole_level;
    explorer->counts_map |= whole_map;
    explorer->counts_region |= !whole_map;
    tw_term draft = {.kind = TW_TERM_COUNT, .reads = TW_READS_TILES, .cost = 2, .index = tile};
    draft.whole_map = whole_map;
    return tw_term_store(scanner, &draft, term);
}

static tw_status store_tracked(tw_scanner *scanner, const tw_tracker *tracker,
                               const tw_term **term) {
    tw_parser *parser = scanner->parser;
    int index = 0;
    for (; index < parser->explorer->tracker_count; index++) {
        const tw_tracker *known = &parser->trackers[index];
        if (known->kind == tracker->kind && known->steps == tracker->steps &&
            tw_set_equals(known->targets, tracker->targets) &&
            tw_set_equals(known->ground, tracker->ground) &&
            tw_set_equals(known->starts, tracker->starts)) {
            break;
        }
    }
    if (index == TW_MAX_TRACKERS) {
        return tw_scan_limit(scanner, TW_MAX_TRACKERS,
                             "different distances, paths and area counts in an explorer");
    }
    parser->trackers[index] = *tracker;
    parser->explorer->tracker_count += index == parser->explorer->tracker_count;
    bool placed = tracker->kind != TW_TRACK_PATH && tracker->kind != TW_TRACK_AREAS;
    tw_term draft = {.kind = TW_TERM_TRACKED, .cost = TRACKER_COST, .index = index};
    draft.reads = TW_READS_TRACKER | (placed ? TW_READS_PLACE : 0);
    return tw_term_store(scanner, &draft, term);
}

// (list), or (neighborhood, list) with an optional list of what the walk may cross.
static tw_status scan_distance(tw_scanner *scanner, int kind, const tw_term **term) {
    const tw_parser *parser = scanner->parser;
    tw_tracker tracker = {.kind = (tw_tracker_kind)kind};
    tw_scanner ahead = *scanner;
    size_t length = 0;
    int steps = tw_scan_find_name(scanner, &parser->neighborhood_names, ",", &length);
    tw_scan_skip(&ahead, steps != TW_UNSET ? length : tw_scan_word_length(scanner->at));
    bool is_entity =
        tw_scan_find_name(scanner, &parser->entity_names, TW_AFTER_LISTED, &length) != TW_UNSET &&
        scanner->at + length > ahead.at;
    if (*ahead.at != ',' || is_entity) {
        TW_TRY(tw_scan_set(scanner, kind == TW_TRACK_NEAREST, &tracker.targets));
        if (tw_set_equals(tracker.targets, tw_set_of(TW_TILE_OUT))) {
            tw_term edge = {.kind = TW_TERM_EDGE, .reads = TW_READS_PLACE, .cost = 2};
            return tw_term_store(scanner, &edge, term);
        }
        return store_tracked(scanner, &tracker, term);
    }
    TW_TRY(tw_scan_name(scanner, &parser->neighborhood_names, ",", &steps));
    TW_TRY(tw_scan_expect(scanner, ","));
    TW_TRY(tw_scan_set(scanner, false, &tracker.targets));
    tracker.kind = (tw_tracker_kind)(kind - TW_TRACK_NEAREST + TW_TRACK_WALK_NEAREST);
    tracker.steps = parser->neighborhoods[steps];
    tracker.ground = parser->any;
    if (tw_scan_take(scanner, ",")) {
        TW_TRY(tw_scan_set(scanner, false, &tracker.ground));
    }
    return store_tracked(scanner, &tracker, term);
}

static tw_status scan_path(tw_scanner *scanner, int variant, const tw_term **term) {
    (void)variant;
    tw_tracker tracker = {.kind = TW_TRACK_PATH, .steps = &tw_four_sides};
    TW_TRY(tw_scan_set(scanner, false, &tracker.starts));
    TW_TRY(tw_scan_expect(scanner, ","));
    TW_TRY(tw_scan_set(scanner, false, &tracker.targets));
    if (!tw_scan_take(scanner, ",")) {
        return tw_scan_expected(scanner, "',' and the entities that the path may cross");
    }
    TW_TRY(tw_scan_set(scanner, false, &tracker.ground));
    return store_tracked(scanner, &tracker, term);
}

static tw_status scan_areas(tw_scanner *scanner, int at_most_one, const tw_term **term) {
    tw_tracker tracker = {.kind = TW_TRACK_AREAS, .steps = &tw_four_sides};
    TW_TRY(tw_scan_set(scanner, false, &tracker.targets));
    TW_TRY(store_tracked(scanner, &tracker, term));
    return at_most_one ? tw_term_combine_number(scanner, TW_TERM_AT_MOST, term, 1) : TW_OK;
}

static tw_status scan_parity(tw_scanner *scanner, int remainder, const tw_term **term) {
    TW_TRY(tw_scan_sum(scanner, term));
    TW_TRY(tw_term_combine_number(scanner, TW_TERM_MODULO, term, 2));
    return tw_term_combine_number(scanner, TW_TERM_EQUAL, term, remainder);
}

static tw_status scan_equal_to(tw_scanner *scanner, int number, const tw_term **term) {
    TW_TRY(tw_scan_sum(scanner, term));
    return tw_term_combine_number(scanner, TW_TERM_EQUAL, term, number);
}

static tw_status scan_fits(tw_scanner *scanner, int variant, const tw_term **term) {
    (void)variant;
    tw_term draft = {.kind = TW_TERM_FITS, .reads = TW_READS_PLACE | TW_READS_TILES};
    TW_TRY(tw_scan_prefabs(scanner, &draft.prefabs));
    draft.cost = tw_prefabs_cost(scanner->parser, &draft.prefabs);
    return tw_term_store(scanner, &draft, term);
}

static tw_status scan_nearby(tw_scanner *scanner, int neighborhood, const tw_term **term) {
    const tw_parser *parser = scanner->parser;
    tw_term draft = {.kind = TW_TERM_NEARBY, .reads = TW_READS_PLACE | TW_READS_TILES};
    draft.neighborhood = parser->neighborhoods[neighborhood];
    draft.cost = (uint64_t)draft.neighborhood->count;
    TW_TRY(tw_scan_set(scanner, true, &draft.set));
    if (tw_set_has(&draft.set, (uint8_t)parser->outside)) {
        tw_set_add(&draft.set, TW_TILE_OUT);
    }
    return tw_term_store(scanner, &draft, term);
}

static const estimator functions[] = {
    {"dist", scan_distance, TW_TRACK_NEAREST},
    {"minDist", scan_distance, TW_TRACK_NEAREST},
    {"maxDist", scan_distance, TW_TRACK_FARTHEST},
    {"avgDist", scan_distance, TW_TRACK_AVERAGE},
    {"path", scan_path, 0},
    {"areas", scan_areas, false},
    {"isConnected", scan_areas, true},
    {"isEven", scan_parity, 0},
    {"isOdd", scan_parity, 1},
    {"isSingular", scan_equal_to, 1},
    {"fits", scan_fits, 0},
};

static const estimator keywords[] = {
    {"random", scan_random, 0},
    {"percent", scan_progress, TW_TERM_PERCENT},
    {"cpercent", scan_progress, TW_TERM_CPERCENT},
    {"rpercent", scan_progress, TW_TERM_RPERCENT},
    {"complete", scan_progress, TW_TERM_COMPLETE},
};

static const estimator *take_estimator(tw_scanner *scanner, const estimator *table, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (tw_scan_take_word(scanner, table[i].name)) {
            return &table[i];
        }
    }
    return NULL;
}

static tw_status fail_as_unknown(const tw_scanner *scanner, bool called) {
    static const char *const not_functions[][2] = {{"noise", "noise3"}, {"random", "random < 0.5"},
                                                   {"equal", "a == b"}, {"notEqual", "a != b"},
                                                   {"less", "a < b"},   {"greater", "a > b"}};
    tw_scanner past = *scanner;
    for (size_t i = 0; called && i < TW_COUNT(not_functions); i++) {
        if (tw_scan_take_word(&past, not_functions[i][0])) {
            return tw_scan_fail(scanner, "'%s' takes no parentheses; write it as in %s",
                                not_functions[i][0], not_functions[i][1]);
        }
    }
    if (!called && take_estimator(&past, functions, TW_COUNT(functions)) != NULL) {
        return tw_scan_expected(&past, "'(' and what it applies to");
    }
    const char *names[TW_COUNT(functions) + TW_COUNT(keywords) + 1] = {"noise", "any", "entity",
                                                                       "unknown"};
    const estimator *table = called ? functions : keywords;
    size_t first = called ? 0 : 4;
    for (size_t i = 0; i < (called ? TW_COUNT(functions) : TW_COUNT(keywords)); i++) {
        names[first + i] = table[i].name;
    }
    const tw_parser *parser = scanner->parser;
    return called ? tw_scan_unknown(scanner, "neighborhood", &parser->neighborhood_names, names)
                  : tw_scan_unknown(scanner, "entity or estimator", &parser->entity_names, names);
}

// `noise`, or `noise` and a scale.
static bool take_noise(tw_scanner *scanner, double *scale) {
    const size_t stem = strlen("noise");
    size_t length = tw_scan_word_length(scanner->at);
    if (length < stem || strncmp(scanner->at, "noise", stem) != 0 ||
        strspn(scanner->at + stem, "0123456789") != length - stem) {
        return false;
    }
    *scale = 0;
    for (size_t i = stem; i < length && *scale < TW_MAX_NUMBER; i++) {
        *scale = *scale * 10 + (scanner->at[i] - '0');
    }
    tw_scan_skip(scanner, length);
    return true;
}

// Leaves `*term` NULL if the word at the cursor is no built-in count or noise.
static tw_status scan_built_in(tw_scanner *scanner, bool whole_map, const tw_term **term) {
    tw_term area = {.kind = TW_TERM_AREA, .cost = 1, .whole_map = whole_map};
    area.whole_map &= !scanner->parser->whole_level;
    double scale = 0;
    *term = NULL;
    if (take_noise(scanner, &scale)) {
        return store_noise(scanner, scale, whole_map, term);
    }
    if (tw_scan_take_word(scanner, "out")) {
        return tw_term_number(scanner, 0, term);
    }
    if (tw_scan_take_word(scanner, "unknown")) {
        return store_count(scanner, TW_TILE_UNKNOWN, whole_map, term);
    }
    if (tw_scan_take_word(scanner, "any")) {
        return tw_term_store(scanner, &area, term);
    }
    if (tw_scan_take_word(scanner, "entity")) {
        const tw_term *unknown = NULL;
        TW_TRY(tw_term_store(scanner, &area, term));
        TW_TRY(store_count(scanner, TW_TILE_UNKNOWN, whole_map, &unknown));
        return tw_term_combine(scanner, TW_TERM_SUBTRACT, term, unknown);
    }
    return TW_OK;
}

// A number or a built-in word wins over an entity whose name is no longer.
static tw_status scan_plain(tw_scanner *scanner, bool whole_map, const tw_term **term) {
    size_t length = 0;
    int entity =
        tw_scan_find_name(scanner, &scanner->parser->entity_names, TW_AFTER_OPERAND, &length);
    tw_scanner ahead = *scanner;
    double number = 0;
    if (!whole_map && tw_scan_number(&ahead, &number) && ahead.at >= scanner->at + length) {
        *scanner = ahead;
        return tw_term_number(scanner, number, term);
    }
    if (length <= tw_scan_word_length(scanner->at)) {
        const estimator *keyword =
            whole_map ? NULL : take_estimator(scanner, keywords, TW_COUNT(keywords));
        TW_TRY(keyword != NULL ? keyword->scan(scanner, keyword->variant, term)
                               : scan_built_in(scanner, whole_map, term));
        if (*term != NULL) {
            return TW_OK;
        }
        if (!whole_map && tw_scan_take(scanner, "map.")) {
            return scan_plain(scanner, true, term);
        }
    }
    if (entity == TW_UNSET) {
        return fail_as_unknown(scanner, false);
    }
    tw_scan_skip(scanner, length);
    return store_count(scanner, entity, whole_map, term);
}

// A script's own neighborhood wins over a function of the same name.
static tw_status scan_any(tw_scanner *scanner, const tw_term **term) {
    const tw_parser *parser = scanner->parser;
    size_t length = 0;
    int neighborhood =
        tw_scan_find_name(scanner, &parser->neighborhood_names, TW_AFTER_CALLED, &length);
    tw_scanner inside = *scanner;
    tw_scan_skip(&inside, neighborhood != TW_UNSET ? length : tw_scan_word_length(scanner->at));
    int entity = tw_scan_find_name(scanner, &parser->entity_names, TW_AFTER_OPERAND, &length);
    if ((entity != TW_UNSET && scanner->at + length > inside.at) || !tw_scan_take(&inside, "(")) {
        if (entity == TW_UNSET && neighborhood != TW_UNSET) {
            return tw_scan_expected(&inside, "'(' and the entities to count");
        }
        return scan_plain(scanner, false, term);
    }
    estimator called = {NULL, scan_nearby, neighborhood};
    if (neighborhood == TW_UNSET) {
        const estimator *function = take_estimator(scanner, functions, TW_COUNT(functions));
        if (function == NULL) {
            return fail_as_unknown(scanner, true);
        }
        called = *function;
    }
    *scanner = inside;
    TW_TRY(called.scan(scanner, called.variant, term));
    return called.scan == scan_parity || called.scan == scan_equal_to ? tw_scan_expect(scanner, ")")
                                                                      : tw_scan_close(scanner);
}

tw_status tw_scan_estimator(tw_scanner *scanner, const tw_term **term) {
    tw_scanner start = *scanner;
    TW_TRY(scan_any(scanner, term));
    bool needs_visit = ((*term)->reads & (TW_READS_PLACE | TW_READS_PROGRESS)) != 0 ||
                       (*term)->kind == TW_TERM_RPERCENT;
    if (scanner->parser->whole_level && needs_visit) {
        return tw_scan_fail(&start,
                            "this needs a visited tile, and here there is only the "
                            "finished level; use entity counts, path, areas or isConnected");
    }
    return TW_OK;
}
