// Whole strings of the rule language: rules, heuristics and measures.
#include "marahel/measure.h"
#include "marahel/parse/scanner.h"

#include <string.h>

#define SHOWN_REQUIREMENT_BYTES 200

void tw_scope_open(tw_parser *parser, tw_explorer *explorer, bool whole_level) {
    parser->explorer = explorer;
    parser->whole_level = whole_level;
    parser->outside = TW_TILE_OUT;
    parser->sites = TW_SITE_FIRST_RULE;
    parser->ties_drawn = false;
}

tw_status tw_scope_close(tw_parser *parser) {
    tw_explorer *explorer = parser->explorer;
    tw_tracker *trackers = NULL;
    TW_PARSER_NEW(parser, trackers, explorer->tracker_count);
    explorer->trackers =
        memcpy(trackers, parser->trackers, (size_t)explorer->tracker_count * sizeof *trackers);
    return TW_OK;
}

// Conditions have no effects, so their order is free. Those that use trackers go last: they are
// the dearest, and their cost then does not depend on how a kernel decides the others.
static tw_status store_conditions(tw_parser *parser, const tw_term *const *terms, int count,
                                  tw_rule *rule) {
    TW_PARSER_NEW(parser, rule->conditions, count);
    for (int late = 0; late <= 1; late++) {
        for (int i = 0; i < count; i++) {
            if (((terms[i]->reads & TW_READS_TRACKER) != 0) == late) {
                rule->conditions[rule->condition_count++].term = terms[i];
            }
        }
    }
    return TW_OK;
}

static tw_status scan_conditions(tw_scanner *scanner, tw_rule *rule) {
    const tw_term *terms[TW_MAX_RULE_PARTS] = {NULL};
    int count = 0;
    while (!tw_scan_at_arrow(scanner)) {
        if (count == TW_MAX_RULE_PARTS) {
            return tw_scan_limit(scanner, TW_MAX_RULE_PARTS, "conditions in a rule");
        }
        scanner->terms = 0;
        TW_TRY(tw_scan_condition(scanner, false, &terms[count++]));
        if (!tw_scan_take(scanner, ",") && !tw_scan_at_arrow(scanner)) {
            return tw_scan_expected(scanner,
                                    "',' and another condition, or '->' and what to write");
        }
    }
    tw_scan_skip(scanner, *scanner->at == '-' ? 2 : 3);
    return store_conditions(scanner->parser, terms, count, rule);
}

static tw_status scan_executer(tw_scanner *scanner, tw_executer *executer) {
    static const char *const built_in[] = {"stamp", NULL};
    const tw_parser *parser = scanner->parser;
    size_t length = 0;
    int index = tw_scan_find_name(scanner, &parser->neighborhood_names, TW_AFTER_CALLED, &length);
    if (index != TW_UNSET) {
        tw_scan_skip(scanner, length);
    } else if (!tw_scan_take_word(scanner, built_in[0])) {
        int entity = tw_scan_find_name(scanner, &parser->entity_names, ",|:", &length);
        if (entity != TW_UNSET && scanner->at[length] != '(') {
            return tw_scan_fail(scanner,
                                "an entity needs a neighborhood to be written to; write self(%.*s)",
                                (int)length, scanner->at);
        }
        return tw_scan_word_length(scanner->at) == 0
                   ? tw_scan_expected(scanner, "what to write, such as self(solid)")
                   : tw_scan_unknown(scanner, "neighborhood", &parser->neighborhood_names,
                                     built_in);
    }
    executer->neighborhood = index != TW_UNSET ? parser->neighborhoods[index] : NULL;
    TW_TRY(tw_scan_expect(scanner, "("));
    TW_TRY((index != TW_UNSET ? tw_scan_choice : tw_scan_prefabs)(scanner, &executer->choice));
    return tw_scan_close(scanner);
}

tw_status tw_parse_rule(tw_parser *parser, const tw_json *string, tw_rule *rule) {
    tw_scanner scanner;
    TW_TRY(tw_scan_open(&scanner, parser, string));
    TW_TRY(scan_conditions(&scanner, rule));
    tw_executer executers[TW_MAX_RULE_PARTS];
    int count = 0;
    do {
        if (count == TW_MAX_RULE_PARTS) {
            return tw_scan_limit(&scanner, TW_MAX_RULE_PARTS, "executers in a rule");
        }
        TW_TRY(scan_executer(&scanner, &executers[count++]));
    } while (tw_scan_take(&scanner, ",") && *scanner.at != '\0');
    TW_TRY(tw_scan_finish(&scanner, "',' and another executer"));
    tw_executer *stored = NULL;
    TW_PARSER_NEW(parser, stored, count);
    rule->executers = memcpy(stored, executers, (size_t)count * sizeof *stored);
    rule->executer_count = count;
    return TW_OK;
}

// What is the same on every tile ranks nothing. Nor does `random` alone, which leaves no ties for
// later heuristics, and so does just what happens to ties anyway.
tw_status tw_parse_heuristics(tw_parser *parser, const tw_json *string) {
    tw_explorer *explorer = parser->explorer;
    tw_scanner scanner;
    TW_TRY(tw_scan_open(&scanner, parser, string));
    do {
        tw_scanner start = scanner;
        const tw_term *term = NULL;
        scanner.terms = 0;
        TW_TRY(tw_scan_sum(&scanner, &term));
        TW_TRY(tw_scan_check_commas(&scanner, start.at));
        parser->ties_drawn |= term->kind == TW_TERM_RANDOM;
        if (parser->ties_drawn || (term->reads & TW_READS_PLACE) == 0) {
            continue;
        }
        if (explorer->heuristic_count == TW_MAX_HEURISTICS) {
            return tw_scan_limit(&start, TW_MAX_HEURISTICS, "heuristics");
        }
        explorer->heuristics[explorer->heuristic_count++] = term;
        explorer->heuristic_cost += term->cost;
    } while (tw_scan_take(&scanner, ","));
    return tw_scan_finish(&scanner, "',' and another estimator");
}

static const char *shown_text(tw_parser *parser, const tw_json *string) {
    size_t length = string->length;
    if (length <= SHOWN_REQUIREMENT_BYTES) {
        return tw_arena_text(parser->arena, string->text, length);
    }
    for (length = SHOWN_REQUIREMENT_BYTES - 3; (string->text[length] & 0xC0) == 0x80; length--) {
    }
    char *text = tw_arena_text(parser->arena, string->text, length + 3);
    if (text != NULL) {
        memset(text + length, '.', 3);
    }
    return text;
}

tw_status tw_parse_measure(tw_parser *parser, const tw_json *string, bool as_number,
                           tw_measure *measure) {
    tw_scanner scanner;
    tw_scope_open(parser, &measure->scope, true);
    TW_TRY(tw_scan_open(&scanner, parser, string));
    TW_TRY(tw_scan_condition(&scanner, as_number, &measure->term));
    if (as_number && *scanner.at == ',') {
        TW_TRY(tw_term_combine_number(&scanner, TW_TERM_GREATER, &measure->term, 0));
    }
    while (tw_scan_take(&scanner, ",")) {
        const tw_term *next = NULL;
        TW_TRY(tw_scan_condition(&scanner, false, &next));
        TW_TRY(tw_term_combine(&scanner, TW_TERM_BOTH, &measure->term, next));
    }
    TW_TRY(tw_scan_finish(&scanner, "an operator, or ',' and another condition"));
    measure->scope.offset = string->offset;
    measure->text = shown_text(parser, string);
    return measure->text != NULL ? tw_scope_close(parser) : tw_fail_memory(parser->error);
}

tw_status tw_measure_compile(tw_source *source, const tw_json *string, const tw_program *program,
                             tw_arena *arena, const tw_measure **measure, tw_error *error) {
    tw_parser parser;
    tw_measure *compiled = NULL;
    tw_parser_start(&parser, source, arena, error);
    tw_parser_know_entities(&parser, program->legend);
    TW_TRY(tw_parse_neighborhoods(&parser, NULL));
    TW_PARSER_NEW(&parser, compiled, 1);
    TW_TRY(tw_parse_measure(&parser, string, true, compiled));
    *measure = compiled;
    return TW_OK;
}
