// One explorer: its type, region, parameters and rules.
#include "marahel/explorers/explorers.h"
#include "marahel/kernels/planes.h"
#include "marahel/kernels/shapes.h"
#include "marahel/kernels/tables.h"
#include "marahel/parse/scanner.h"

#define MAX_TYPE_NAMES 63
#define DEFAULT_TURN_CHANCE 0.1
#define DEFAULT_LIFESPAN 50

// Options that may stand in `region` or in `parameters`.
#define REGION_OPTIONS                                                                             \
    "border", "borderSize", "sameBorder", "borderType", "borderHandling", "replacingType",         \
        "replacingTech", "iterations"

static const char *const explorer_keys[] = {"type", "region", "parameters", "rules", NULL};
static const char *const region_keys[] = {"name", "number", "rects", REGION_OPTIONS, NULL};
static const char *const parameter_keys[] = {
    "replace", "out",        "repeats",      "tiles",      "changes",       "change",
    "dirprob", "directions", "neighborhood", "heuristics", "entities",      "type",
    "start",   "percentage", "exploration",  "number",     "numberOfTiles", "lifespan",
    "speed",   "allowed",    REGION_OPTIONS, NULL};

typedef struct settings {
    const tw_json *region, *parameters;
} settings;

static const tw_json *find_aliased(tw_parser *parser, const tw_json *object, const char *key,
                                   const char *other) {
    return tw_parse_one_of(parser, tw_json_find(object, key),
                           other != NULL ? tw_json_find(object, other) : NULL);
}

static const tw_json *find_option(tw_parser *parser, settings given, const char *key,
                                  const char *other) {
    const tw_json *in_region = find_aliased(parser, given.region, key, other);
    return tw_parse_one_of(parser, in_region, find_aliased(parser, given.parameters, key, other));
}

// The names of the script's own dialect come first, and so win.
static tw_status parse_type(tw_parser *parser, const tw_json *value, tw_explorer *explorer) {
    const char *names[MAX_TYPE_NAMES + 1] = {NULL};
    const tw_explorer_type *types[MAX_TYPE_NAMES] = {NULL};
    int count = 0;
    for (int foreign = 0; foreign <= 1; foreign++) {
        const tw_explorer_type *type = NULL;
        for (int row = 0; (type = tw_explorer_type_at(row)) != NULL; row++) {
            for (int i = 0; i < TW_MAX_ALIASES && type->names[i] != NULL; i++) {
                if ((type->of_2017 != parser->of_2017) == foreign && count < MAX_TYPE_NAMES) {
                    types[count] = type;
                    names[count++] = type->names[i];
                }
            }
        }
    }
    int index = 0;
    TW_TRY(tw_parse_word(parser, value, "explorer type", names, &index));
    explorer->type = types[index];
    return TW_OK;
}

// Two types mean something else in each dialect. Parameters of the other alone give a mix-up away.
static void warn_of_other_dialect(tw_parser *parser, const tw_json *type, const tw_json *given) {
    const tw_json *of_2017 = NULL;
    const tw_json *of_03 = NULL;
    if (type != NULL && tw_is_word(type, "random")) {
        of_2017 = tw_json_find(given, "numberOfTiles");
        of_03 = parser->of_2017 ? NULL : tw_json_find(given, "tiles");
    } else if (type != NULL && tw_is_word(type, "agent")) {
        of_2017 = tw_find_either(given, "lifespan", "number");
        of_2017 = of_2017 != NULL ? of_2017 : tw_find_either(given, "speed", "allowed");
        of_03 = tw_json_find(given, "heuristics");
    }
    const tw_json *foreign = parser->of_2017 ? of_03 : of_2017;
    if (foreign != NULL && (parser->of_2017 ? of_2017 : of_03) == NULL) {
        tw_source_warn(parser->source, foreign->key_offset,
                       "'%s' is ignored, since the metadata puts this script in the %s dialect; %s",
                       foreign->key, parser->of_2017 ? "2017" : "0.3",
                       parser->of_2017
                           ? "use the type 'turtle_heur'"
                           : "write 'minDimension' and 'maxDimension' there for the 2017 one");
    }
}

// `none`, `wrap`, or the entity that the outside counts as.
static tw_status parse_outside(tw_parser *parser, const tw_json *value, bool has_keywords,
                               tw_explorer *explorer) {
    static const char *const keywords[] = {"none", "wrap", "unknown", "out", NULL};
    if (value == NULL || (has_keywords && tw_is_word(value, "none"))) {
        return TW_OK;
    }
    if (has_keywords && tw_is_word(value, "wrap")) {
        explorer->wraps = true;
        return TW_OK;
    }
    tw_scanner scanner;
    size_t length = 0;
    TW_TRY(tw_scan_open(&scanner, parser, value));
    int entity = tw_scan_find_name(&scanner, &parser->entity_names, "", &length);
    if (entity != TW_UNSET) {
        parser->outside = entity;
        tw_scan_skip(&scanner, length);
    } else if (tw_scan_take_word(&scanner, "unknown")) {
        parser->outside = TW_TILE_UNKNOWN;
    } else if (!tw_scan_take_word(&scanner, "out")) {
        return tw_scan_unknown(&scanner, "entity", &parser->entity_names,
                               has_keywords ? keywords : keywords + 2);
    }
    return tw_scan_finish(&scanner, "just one entity");
}

static tw_status parse_surroundings(tw_parser *parser, settings given, tw_explorer *explorer) {
    static const char *const replacings[] = {"same", "buffer", NULL};
    const tw_json *replacing = find_option(parser, given, "replacingType", "replacingTech");
    int buffered = parser->of_2017;
    TW_TRY(tw_parse_word(
        parser, tw_parse_one_of(parser, replacing, tw_json_find(given.parameters, "replace")),
        "way to replace", replacings, &buffered));
    explorer->buffered = buffered && (explorer->type->traits & TW_FLIPS_EACH_STEP) == 0;
    TW_TRY(tw_parse_range(parser, find_option(parser, given, "border", "borderSize"), 0,
                          TW_MAX_SIDE, &explorer->border));
    TW_TRY(tw_parse_bool(parser, find_option(parser, given, "sameBorder", NULL),
                         &explorer->same_border));
    TW_TRY(parse_outside(parser, tw_json_find(given.parameters, "out"), false, explorer));
    return parse_outside(parser, find_option(parser, given, "borderType", "borderHandling"), true,
                         explorer);
}

static tw_status parse_budget(tw_parser *parser, settings given, tw_explorer *explorer) {
    const tw_json *repeats = tw_json_find(given.parameters, "repeats");
    const tw_json *tiles = tw_json_find(given.parameters, "tiles");
    if (explorer->type->traits & TW_TAKES_TILE_COUNT) {
        tiles = tw_parse_one_of(parser, tiles, tw_json_find(given.parameters, "numberOfTiles"));
    }
    explorer->repeats = 1;
    explorer->tiles = TW_UNSET;
    explorer->changes = TW_UNSET;
    explorer->percentage = TW_UNSET;
    TW_TRY(tw_parse_int(
        parser, tw_parse_one_of(parser, repeats, find_option(parser, given, "iterations", NULL)), 0,
        TW_MAX_NUMBER, &explorer->repeats));
    TW_TRY(tw_parse_int(parser, tiles, 0, TW_MAX_NUMBER, &explorer->tiles));
    return tw_parse_int(parser, tw_json_find(given.parameters, "changes"), 0, TW_MAX_NUMBER,
                        &explorer->changes);
}

static tw_status parse_directions(tw_parser *parser, const tw_json *given, tw_explorer *explorer) {
    return tw_parse_directions(parser, find_aliased(parser, given, "directions", "neighborhood"),
                               (explorer->type->traits & TW_TAKES_AREAS) != 0,
                               &explorer->directions);
}

static tw_status parse_turning(tw_parser *parser, const tw_json *given, tw_explorer *explorer) {
    double chance = DEFAULT_TURN_CHANCE;
    TW_TRY(tw_parse_share(parser, find_aliased(parser, given, "change", "dirprob"), &chance));
    explorer->turn_bound = tw_chance_bound(chance);
    return TW_OK;
}

static tw_status parse_heuristics(tw_parser *parser, const tw_json *given, tw_explorer *explorer) {
    (void)explorer;
    const tw_json *list = tw_json_find(given, "heuristics");
    for (const tw_json *item = tw_first_item(list); item; item = tw_next_item(list, item)) {
        TW_TRY(tw_parse_heuristics(parser, item));
    }
    return TW_OK;
}

static tw_status parse_areas(tw_parser *parser, const tw_json *given, tw_explorer *explorer) {
    const tw_json *entities = tw_json_find(given, "entities");
    explorer->entities = tw_set_without(parser->any, tw_set_of(TW_TILE_UNKNOWN));
    explorer->default_entities = entities == NULL;
    TW_TRY(parse_directions(parser, given, explorer));
    return entities != NULL ? tw_parse_set(parser, entities, &explorer->entities) : TW_OK;
}

static tw_status parse_joining(tw_parser *parser, const tw_json *given, tw_explorer *explorer) {
    static const char *const names[] = {[TW_JOIN_SHORT] = "short",
                                        [TW_JOIN_RANDOM] = "random",
                                        [TW_JOIN_HUB] = "hub",
                                        [TW_JOIN_FULL] = "full",
                                        NULL};
    int joining = TW_JOIN_SHORT;
    TW_TRY(tw_parse_word(parser, tw_json_find(given, "type"), "connector type", names, &joining));
    explorer->joining = (tw_joining)joining;
    return TW_OK;
}

static tw_status parse_start(tw_parser *parser, const tw_json *given, tw_explorer *explorer) {
    const tw_json *exploration = tw_json_find(given, "exploration");
    double start[2] = {0, 0};
    const tw_json *fractions = tw_json_find(given, "start");
    int count = fractions != NULL && tw_is_pair(fractions) ? 2 : 1;
    TW_TRY(tw_parse_numbers(parser, fractions, (tw_range){0, 1}, false, count, start));
    explorer->start_x = start[0];
    explorer->start_y = start[count - 1];
    TW_TRY(tw_parse_share(parser, tw_json_find(given, "percentage"), &explorer->percentage));
    return exploration != NULL
               ? tw_parse_directions(parser, exploration, false, &explorer->directions)
               : TW_OK;
}

static tw_status parse_agents(tw_parser *parser, const tw_json *given, tw_explorer *explorer) {
    const tw_json *allowed = tw_json_find(given, "allowed");
    explorer->agents = explorer->change = explorer->speed = (tw_range){1, 1};
    explorer->lifespan = (tw_range){DEFAULT_LIFESPAN, DEFAULT_LIFESPAN};
    explorer->entities = parser->any;
    TW_TRY(
        tw_parse_range(parser, tw_json_find(given, "number"), 0, TW_MAX_AGENTS, &explorer->agents));
    TW_TRY(
        tw_parse_range(parser, tw_json_find(given, "change"), 0, TW_MAX_NUMBER, &explorer->change));
    TW_TRY(
        tw_parse_range(parser, tw_json_find(given, "speed"), 0, TW_MAX_NUMBER, &explorer->speed));
    TW_TRY(tw_parse_range(parser, tw_json_find(given, "lifespan"), 0, TW_MAX_NUMBER,
                          &explorer->lifespan));
    return allowed != NULL ? tw_parse_set(parser, allowed, &explorer->entities) : TW_OK;
}

static tw_status parse_own_parameters(tw_parser *parser, const tw_json *given,
                                      tw_explorer *explorer) {
    static const struct {
        unsigned trait;
        tw_status (*parse)(tw_parser *parser, const tw_json *given, tw_explorer *explorer);
    } groups[] = {
        {TW_TAKES_DIRECTIONS, parse_directions}, {TW_TAKES_TURN_CHANCE, parse_turning},
        {TW_TAKES_HEURISTICS, parse_heuristics}, {TW_TAKES_AREAS, parse_areas},
        {TW_TAKES_JOINING, parse_joining},       {TW_TAKES_START, parse_start},
        {TW_TAKES_AGENTS, parse_agents},
    };
    for (size_t i = 0; i < TW_COUNT(groups); i++) {
        if (explorer->type->traits & groups[i].trait) {
            TW_TRY(groups[i].parse(parser, given, explorer));
        }
    }
    return TW_OK;
}

static tw_status parse_rules(tw_parser *parser, const tw_json *object, tw_explorer *explorer) {
    const tw_json *rules = NULL;
    TW_TRY(tw_parse_need(parser, object, "rules", "[\"self(any) -> self(solid)\"]", &rules));
    TW_TRY(
        tw_parse_limit(parser, rules, tw_item_count(rules), TW_MAX_RULES, "rules in an explorer"));
    TW_PARSER_NEW(parser, explorer->rules, tw_item_count(rules));
    for (const tw_json *item = tw_first_item(rules); item; item = tw_next_item(rules, item)) {
        TW_TRY(tw_parse_rule(parser, item, &explorer->rules[explorer->rule_count++]));
    }
    return TW_OK;
}

// At worst a visit tests every condition, fires the dearest rule, and ranks where to go next.
static uint64_t visit_cost(const tw_parser *parser, const tw_explorer *explorer) {
    enum { RANKINGS_PER_WIDE_VISIT = 20 };
    uint64_t testing = 0;
    uint64_t dearest = 0;
    for (int r = 0; r < explorer->rule_count; r++) {
        const tw_rule *rule = &explorer->rules[r];
        uint64_t writing = 0;
        for (int i = 0; i < rule->condition_count; i++) {
            testing += rule->conditions[i].term->cost;
        }
        for (int i = 0; i < rule->executer_count; i++) {
            const tw_executer *executer = &rule->executers[i];
            writing += executer->neighborhood != NULL ? (uint64_t)executer->neighborhood->count
                                                      : tw_prefabs_cost(parser, &executer->choice);
        }
        dearest = writing > dearest ? writing : dearest;
    }
    uint64_t choosing = explorer->heuristic_cost * RANKINGS_PER_WIDE_VISIT;
    unsigned traits = explorer->type->traits;
    if ((traits & TW_TAKES_DIRECTIONS) && (traits & (TW_TAKES_HEURISTICS | TW_TAKES_AGENTS))) {
        choosing = (explorer->heuristic_cost + 2) * (uint64_t)explorer->directions->count;
    }
    return explorer->type->step_cost + testing + choosing +
           dearest * (1 + (uint64_t)explorer->tracker_count);
}

tw_status tw_parse_explorer(tw_parser *parser, const tw_json *object, const tw_program *program,
                            tw_explorer *explorer) {
    settings given = {tw_json_find(object, "region"), tw_find_section(object, "parameters")};
    explorer->offset = object->offset;
    tw_scope_open(parser, explorer, false);
    TW_TRY(tw_parse_owner(parser, object, explorer_keys, parameter_keys));
    TW_TRY(parse_type(parser, tw_json_find(object, "type"), explorer));
    if (given.region != NULL && given.region->kind == TW_JSON_OBJECT) {
        TW_TRY(tw_parse_object(parser, given.region, region_keys));
    }
    TW_TRY(tw_parse_picks(parser, given.region, explorer));
    TW_TRY(tw_parse_object(parser, given.parameters, parameter_keys));
    warn_of_other_dialect(parser, tw_json_find(object, "type"), given.parameters);
    TW_TRY(parse_surroundings(parser, given, explorer));
    TW_TRY(parse_budget(parser, given, explorer));
    TW_TRY(parse_own_parameters(parser, given.parameters, explorer));
    TW_TRY(parse_rules(parser, object, explorer));
    TW_TRY(tw_scope_close(parser));
    explorer->visit_cost = visit_cost(parser, explorer);
    explorer->counts_map |= tw_writes_capped(program, explorer);
    tw_shapes_find(program, explorer);
    bool planned = tw_plane_plan_make(program, explorer, parser->arena) &&
                   tw_table_plan_make(program, explorer, parser->arena);
    return planned ? TW_OK : tw_fail_memory(parser->error);
}
