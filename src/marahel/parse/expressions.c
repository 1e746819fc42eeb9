// Arithmetic and comparisons.
#include "marahel/parse/scanner.h"

#include <string.h>

typedef struct operator_name {
    const char *text;
    tw_term_kind kind;
} operator_name;

tw_status tw_term_store(tw_scanner *scanner, const tw_term *draft, const tw_term **term) {
    if (++scanner->terms > TW_MAX_TERMS) {
        return tw_scan_limit(scanner, TW_MAX_TERMS, "terms in an expression");
    }
    TW_TRY(tw_scan_count_terms(scanner, 1));
    tw_term *stored = NULL;
    TW_PARSER_NEW(scanner->parser, stored, 1);
    *stored = *draft;
    *term = stored;
    return TW_OK;
}

tw_status tw_term_number(tw_scanner *scanner, double number, const tw_term **term) {
    return tw_term_store(scanner, &(tw_term){.kind = TW_TERM_NUMBER, .number = number}, term);
}

// The comparison that holds with its sides swapped.
static tw_term_kind mirrored(tw_term_kind kind) {
    switch (kind) {
    case TW_TERM_LESS:
        return TW_TERM_GREATER;
    case TW_TERM_GREATER:
        return TW_TERM_LESS;
    case TW_TERM_AT_MOST:
        return TW_TERM_AT_LEAST;
    case TW_TERM_AT_LEAST:
        return TW_TERM_AT_MOST;
    default:
        return kind;
    }
}

tw_status tw_term_combine(tw_scanner *scanner, tw_term_kind kind, const tw_term **term,
                          const tw_term *right) {
    tw_term draft = {.kind = kind, .left = *term, .right = right};
    if (draft.left->kind == TW_TERM_NUMBER && right->kind == TW_TERM_NUMBER) {
        return tw_term_number(scanner, tw_term_apply(kind, draft.left->number, right->number),
                              term);
    }
    if (kind >= TW_TERM_LESS && draft.left->kind == TW_TERM_NUMBER) {
        draft = (tw_term){.kind = mirrored(kind), .left = right, .right = *term};
    }
    draft.reads = draft.left->reads | draft.right->reads;
    draft.cost = draft.left->cost + draft.right->cost + (kind == TW_TERM_MODULO ? 20 : 1);
    if (kind >= TW_TERM_LESS && kind <= TW_TERM_AT_LEAST && draft.left->kind == TW_TERM_RANDOM &&
        draft.right->kind == TW_TERM_NUMBER) {
        draft =
            (tw_term){.kind = TW_TERM_CHANCE,
                      .reads = draft.reads,
                      .cost = draft.cost,
                      .index = draft.left->index,
                      .negated = draft.kind == TW_TERM_GREATER || draft.kind == TW_TERM_AT_LEAST,
                      .bound = tw_chance_bound(draft.right->number)};
    }
    return tw_term_store(scanner, &draft, term);
}

tw_status tw_term_combine_number(tw_scanner *scanner, tw_term_kind kind, const tw_term **term,
                                 double right) {
    const tw_term *number = NULL;
    TW_TRY(tw_term_number(scanner, right, &number));
    return tw_term_combine(scanner, kind, term, number);
}

static const operator_name *take_operator(tw_scanner *scanner, const operator_name *names) {
    for (; names->text != NULL && !tw_scan_at_arrow(scanner); names++) {
        if (tw_scan_take(scanner, names->text)) {
            return names;
        }
    }
    return NULL;
}

static tw_status scan_operand(tw_scanner *scanner, const tw_term **term);

static tw_status scan_nested(tw_scanner *scanner, const tw_term **term) {
    size_t name_length = 0;
    bool is_name = tw_scan_find_name(scanner, &scanner->parser->entity_names, TW_AFTER_OPERAND,
                                     &name_length) != TW_UNSET;
    if (!is_name && tw_scan_take(scanner, "(")) {
        TW_TRY(tw_scan_sum(scanner, term));
        return tw_scan_expect(scanner, ")");
    }
    if (!is_name && !tw_scan_at_arrow(scanner) && tw_scan_take(scanner, "-")) {
        TW_TRY(scan_operand(scanner, term));
        return tw_term_combine_number(scanner, TW_TERM_MULTIPLY, term, -1);
    }
    return tw_scan_estimator(scanner, term);
}

static tw_status scan_operand(tw_scanner *scanner, const tw_term **term) {
    if (scanner->nesting > TW_MAX_NESTING) {
        return tw_scan_limit(scanner, TW_MAX_NESTING, "levels of nesting");
    }
    scanner->nesting++;
    tw_status status = scan_nested(scanner, term);
    scanner->nesting--;
    return status;
}

static tw_status scan_chain(tw_scanner *scanner, const operator_name *names,
                            tw_status (*scan_part)(tw_scanner *, const tw_term **),
                            const tw_term **term) {
    TW_TRY(scan_part(scanner, term));
    for (const operator_name *name; (name = take_operator(scanner, names)) != NULL;) {
        const tw_term *right = NULL;
        TW_TRY(scan_part(scanner, &right));
        TW_TRY(tw_term_combine(scanner, name->kind, term, right));
    }
    return TW_OK;
}

static tw_status scan_product(tw_scanner *scanner, const tw_term **term) {
    static const operator_name names[] = {
        {"*", TW_TERM_MULTIPLY}, {"/", TW_TERM_DIVIDE}, {"%", TW_TERM_MODULO}, {0}};
    return scan_chain(scanner, names, scan_operand, term);
}

tw_status tw_scan_sum(tw_scanner *scanner, const tw_term **term) {
    static const operator_name names[] = {{"+", TW_TERM_ADD}, {"-", TW_TERM_SUBTRACT}, {0}};
    return scan_chain(scanner, names, scan_product, term);
}

tw_status tw_scan_condition(tw_scanner *scanner, bool as_number, const tw_term **term) {
    static const operator_name names[] = {
        {"<=", TW_TERM_AT_MOST}, {">=", TW_TERM_AT_LEAST}, {"==", TW_TERM_EQUAL},
        {"!=", TW_TERM_UNEQUAL}, {"<>", TW_TERM_UNEQUAL},  {"<", TW_TERM_LESS},
        {">", TW_TERM_GREATER},  {"=", TW_TERM_EQUAL},     {0}};
    const char *start = scanner->at;
    TW_TRY(tw_scan_sum(scanner, term));
    const operator_name *name =
        strncmp(scanner->at, "=>", 2) != 0 ? take_operator(scanner, names) : NULL;
    if (name != NULL) {
        const tw_term *right = NULL;
        TW_TRY(tw_scan_sum(scanner, &right));
        return tw_term_combine(scanner, name->kind, term, right);
    }
    // A decimal comma cuts a condition in two, of which one compares nothing.
    TW_TRY(tw_scan_check_commas(scanner, start));
    if (as_number || (*term)->kind >= TW_TERM_LESS) {
        return TW_OK;
    }
    if ((*term)->kind == TW_TERM_NEARBY && !scanner->parser->of_2017) {
        return tw_term_combine_number(scanner, TW_TERM_AT_LEAST, term,
                                      (*term)->neighborhood->count);
    }
    return tw_term_combine_number(scanner, TW_TERM_GREATER, term, 0);
}
