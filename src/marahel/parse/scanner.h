// Reading inside a JSON string: names, lists and expressions, with errors at the exact place.
#ifndef TW_MARAHEL_SCANNER_H
#define TW_MARAHEL_SCANNER_H

#include "marahel/parse/parser.h"

// The cursor never rests on white space.
typedef struct tw_scanner {
    tw_parser *parser;
    const tw_json *string;
    const char *at;
    int nesting;
    int terms; // of the expression so far
} tw_scanner;

// What may come after a name in each setting, besides the end of the string.
#define TW_AFTER_LISTED "|:),"
#define TW_AFTER_OPERAND ",)<>=!+-*/%\xE2" // the last starts an arrow
#define TW_AFTER_CALLED "("

// Takes a string or a number.
tw_status tw_scan_open(tw_scanner *scanner, tw_parser *parser, const tw_json *string);
void tw_scan_skip(tw_scanner *scanner, size_t bytes);
bool tw_scan_take(tw_scanner *scanner, const char *text);
// As tw_scan_take, if the text is not merely the start of a longer word.
bool tw_scan_take_word(tw_scanner *scanner, const char *word);
bool tw_scan_number(tw_scanner *scanner, double *number);
size_t tw_scan_word_length(const char *text);
bool tw_scan_at_arrow(const tw_scanner *scanner);

// Errors at the cursor.
tw_status tw_scan_fail(const tw_scanner *scanner, const char *format, ...) TW_PRINTF(2, 3);
tw_status tw_scan_limit(const tw_scanner *scanner, int limit, const char *what);
tw_status tw_scan_expected(const tw_scanner *scanner, const char *what);
tw_status tw_scan_expect(tw_scanner *scanner, const char *text);
// `what` names what else could have come.
tw_status tw_scan_finish(const tw_scanner *scanner, const char *what);
// Names the nearest of `names` and of the NULL-terminated `built_in`, which may be NULL.
tw_status tw_scan_unknown(const tw_scanner *scanner, const char *noun, const tw_names *names,
                          const char *const *built_in);
// Fails if a comma that parts the text from `start` to the cursor from its neighbours reads like a
// decimal one, as in `random < 0,4`.
tw_status tw_scan_check_commas(const tw_scanner *scanner, const char *start);
// Counts parts of rules against the script's limit.
tw_status tw_scan_count_terms(const tw_scanner *scanner, int count);

// The name at the cursor, and its `length` there; TW_UNSET if there is none. Names may hold any
// characters, so this is the longest that one of `followers` comes after, or the one in quotes.
int tw_scan_find_name(const tw_scanner *scanner, const tw_names *names, const char *followers,
                      size_t *length);
tw_status tw_scan_name(tw_scanner *scanner, const tw_names *names, const char *followers,
                       int *index);

// Lists, such as `solid:2|empty`.
tw_status tw_scan_set(tw_scanner *scanner, bool allow_out, tw_tile_set *set);
tw_status tw_scan_choice(tw_scanner *scanner, tw_choice *choice);
tw_status tw_scan_prefabs(tw_scanner *scanner, tw_choice *choice);
// The ')' after a list.
tw_status tw_scan_close(tw_scanner *scanner);
// Of testing every orientation of every prefab.
uint64_t tw_prefabs_cost(const tw_parser *parser, const tw_choice *choice);

// Expressions.
tw_status tw_term_store(tw_scanner *scanner, const tw_term *draft, const tw_term **term);
tw_status tw_term_number(tw_scanner *scanner, double number, const tw_term **term);
// Replaces `*term` with the operator applied to it and `right`.
tw_status tw_term_combine(tw_scanner *scanner, tw_term_kind kind, const tw_term **term,
                          const tw_term *right);
tw_status tw_term_combine_number(tw_scanner *scanner, tw_term_kind kind, const tw_term **term,
                                 double right);
tw_status tw_scan_estimator(tw_scanner *scanner, const tw_term **term);
tw_status tw_scan_sum(tw_scanner *scanner, const tw_term **term);
// With `as_number`, a lone estimator stays what it is.
tw_status tw_scan_condition(tw_scanner *scanner, bool as_number, const tw_term **term);

#endif
