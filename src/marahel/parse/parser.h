// From a script's JSON to a program. Every function here reports into the parser's error.
#ifndef TW_MARAHEL_PARSER_H
#define TW_MARAHEL_PARSER_H

#include "base/json.h"
#include "level/level.h"
#include "marahel/draws.h"

#define TW_BUILT_IN_NEIGHBORHOODS 10
#define TW_MAX_NAMES (TW_MAX_NEIGHBORHOODS + TW_BUILT_IN_NEIGHBORHOODS)

typedef struct tw_names {
    const char *noun; // such as "entity"
    const char *items[TW_MAX_NAMES];
    int count;
} tw_names;

typedef struct tw_parser {
    tw_source *source;
    tw_arena *arena; // of the result
    tw_error *error;
    bool of_2017;
    int terms; // in the whole script so far

    tw_names entity_names, neighborhood_names, prefab_names;
    tw_tile_set any;
    const tw_neighborhood *neighborhoods[TW_MAX_NAMES];
    const tw_prefab *prefabs;

    // The explorer, or the scope of the measure, that is being read.
    tw_explorer *explorer;
    bool whole_level; // there is no tile at hand
    int outside;      // the tile that `out` counts as
    int sites;
    bool ties_drawn; // the heuristics so far include a lone `random`
    tw_tracker trackers[TW_MAX_TRACKERS];
} tw_parser;

// Allocates into `pointer` from the parser's arena, or returns from the calling function.
#define TW_PARSER_NEW(parser, pointer, count)                                                      \
    do {                                                                                           \
        (pointer) = tw_arena_allocate((parser)->arena, (size_t)(count), sizeof *(pointer));        \
        if ((pointer) == NULL) {                                                                   \
            tw_fail_memory((parser)->error);                                                       \
            return TW_ERROR_MEMORY;                                                                \
        }                                                                                          \
    } while (0)

// Sections.

void tw_parser_start(tw_parser *parser, tw_source *source, tw_arena *arena, tw_error *error);
void tw_parser_know_entities(tw_parser *parser, const tw_level *legend);
tw_status tw_parse_entities(tw_parser *parser, const tw_json *section, tw_program *program);
// `section` may be NULL, which leaves the built-in ones.
tw_status tw_parse_neighborhoods(tw_parser *parser, const tw_json *section);
tw_status tw_parse_prefabs(tw_parser *parser, const tw_json *section, tw_program *program);
tw_status tw_parse_division(tw_parser *parser, const tw_json *section, tw_division *division);
tw_status tw_parse_explorer(tw_parser *parser, const tw_json *object, const tw_program *program,
                            tw_explorer *explorer);
tw_status tw_parse_picks(tw_parser *parser, const tw_json *region, tw_explorer *explorer);
tw_status tw_parse_requirements(tw_parser *parser, const tw_json *root, tw_program *program);

// Terms that are read between these two belong to `explorer`.
void tw_scope_open(tw_parser *parser, tw_explorer *explorer, bool whole_level);
tw_status tw_scope_close(tw_parser *parser);

// The steps that join tiles into areas unless the script names others.
extern const tw_neighborhood tw_four_sides;
// The places of one neighborhood or a list of them; `plus` if `value` is NULL. With `both_ways`,
// also the opposite of each, and not the centre.
tw_status tw_parse_directions(tw_parser *parser, const tw_json *value, bool both_ways,
                              const tw_neighborhood **directions);

// Values. Each of these leaves its result alone if `value` is NULL.

// The member under either name; `other` may be NULL.
const tw_json *tw_find_either(const tw_json *object, const char *key, const char *other);
// A member that may be left out, which null stands for too.
const tw_json *tw_find_section(const tw_json *object, const char *key);
// The items of an array, or else the value itself as the only one.
const tw_json *tw_first_item(const tw_json *value);
const tw_json *tw_next_item(const tw_json *value, const tw_json *item);
size_t tw_item_count(const tw_json *value);

tw_status tw_parse_fail(const tw_parser *parser, const tw_json *value, const char *format, ...)
    TW_PRINTF(3, 4);
// Refuses more than `limit` of `what`, a plural noun.
tw_status tw_parse_limit(const tw_parser *parser, const tw_json *value, size_t count, int limit,
                         const char *what);
// Checks that the value is an object, and warns of keys that are not `known`.
tw_status tw_parse_object(tw_parser *parser, const tw_json *value, const char *const *known);
// The same for an object that has `parameters`, which are easily put beside it by mistake.
tw_status tw_parse_owner(tw_parser *parser, const tw_json *value, const char *const *known,
                         const char *const *parameters);
// Of two members that mean the same, the first that is there. Warns if both are.
const tw_json *tw_parse_one_of(tw_parser *parser, const tw_json *member, const tw_json *other);
// Fails unless the object has the member. `example` shows one.
tw_status tw_parse_need(const tw_parser *parser, const tw_json *object, const char *key,
                        const char *example, const tw_json **member);
tw_status tw_parse_int(tw_parser *parser, const tw_json *value, int low, int high, int *number);
tw_status tw_parse_share(tw_parser *parser, const tw_json *value, double *share);
tw_status tw_parse_bool(tw_parser *parser, const tw_json *value, bool *truth);
tw_status tw_parse_size(tw_parser *parser, const tw_json *value, tw_point *size);
// A size that is at least `least`.
tw_status tw_parse_largest(tw_parser *parser, const tw_json *value, tw_point least, tw_point *size);
// `count` numbers within `bounds`, as an array or with commas between.
tw_status tw_parse_numbers(tw_parser *parser, const tw_json *value, tw_range bounds, bool whole,
                           int count, double *numbers);
// Whether the value has more than one number.
bool tw_is_pair(const tw_json *value);
// n, or "min,max".
tw_status tw_parse_range(tw_parser *parser, const tw_json *value, int low, int high,
                         tw_range *range);
// Whether the value is this word, apart from case and blanks around it.
bool tw_is_word(const tw_json *value, const char *word);
// The index of the value among the NULL-terminated `words`.
tw_status tw_parse_word(tw_parser *parser, const tw_json *value, const char *noun,
                        const char *const *words, int *index);
tw_status tw_names_add(tw_parser *parser, tw_names *names, const char *name, size_t offset);

// Strings in the language of rules. These need a value.

tw_status tw_parse_rule(tw_parser *parser, const tw_json *string, tw_rule *rule);
// Adds those of the string to the explorer's.
tw_status tw_parse_heuristics(tw_parser *parser, const tw_json *string);
// With `as_number`, a lone estimator stays a number instead of becoming a condition.
tw_status tw_parse_measure(tw_parser *parser, const tw_json *string, bool as_number,
                           tw_measure *measure);
// One list of entities, or an array of them.
tw_status tw_parse_set(tw_parser *parser, const tw_json *value, tw_tile_set *set);
tw_status tw_parse_choice(tw_parser *parser, const tw_json *string, tw_choice *choice);

#endif
