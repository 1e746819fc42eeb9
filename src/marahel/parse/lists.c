// Lists of entities or prefabs, with their weights: `solid:2|empty`.
#include "marahel/parse/scanner.h"

#include <string.h>

// Both tiles and prefabs are numbered below TW_TILE_VALUES.
typedef struct weights {
    tw_tile_set listed;        // those with a weight above 0
    double of[TW_TILE_VALUES]; // set only for those
} weights;

typedef tw_status item_fn(tw_scanner *scanner, tw_tile_set *item);

static tw_status scan_entity(tw_scanner *scanner, tw_tile_set *item) {
    static const char *const built_in[] = {"any", "entity", "unknown", "out", NULL};
    const tw_parser *parser = scanner->parser;
    size_t length = 0;
    int entity = tw_scan_find_name(scanner, &parser->entity_names, TW_AFTER_LISTED, &length);
    for (int i = 0; built_in[i] != NULL; i++) {
        if (length <= strlen(built_in[i]) && tw_scan_take_word(scanner, built_in[i])) {
            tw_tile_set unknown = tw_set_of(TW_TILE_UNKNOWN);
            tw_tile_set meanings[] = {parser->any, tw_set_without(parser->any, unknown), unknown,
                                      tw_set_of(TW_TILE_OUT)};
            *item = meanings[i];
            return TW_OK;
        }
    }
    if (entity == TW_UNSET) {
        return tw_scan_unknown(scanner, "entity", &parser->entity_names, built_in);
    }
    tw_scan_skip(scanner, length);
    *item = tw_set_of((uint8_t)entity);
    return TW_OK;
}

static tw_status scan_entity_inside(tw_scanner *scanner, tw_tile_set *item) {
    tw_scanner start = *scanner;
    TW_TRY(scan_entity(scanner, item));
    if (tw_set_has(item, TW_TILE_OUT)) {
        return tw_scan_fail(&start, "'out' stands for what lies outside the region, so it cannot "
                                    "be used here; name an entity");
    }
    return TW_OK;
}

static tw_status scan_prefab(tw_scanner *scanner, tw_tile_set *item) {
    int prefab = 0;
    TW_TRY(tw_scan_name(scanner, &scanner->parser->prefab_names, TW_AFTER_LISTED, &prefab));
    *item = tw_set_of((uint8_t)prefab);
    return TW_OK;
}

static tw_status scan_weight(tw_scanner *scanner, double *weight) {
    *weight = 1;
    if (!tw_scan_take(scanner, ":")) {
        return TW_OK;
    }
    tw_scanner start = *scanner;
    if (!tw_scan_number(scanner, weight) || *weight < 0 || *weight > TW_MAX_NUMBER) {
        return tw_scan_fail(&start, "a weight is a number from 0 to %d", TW_MAX_NUMBER);
    }
    if (scanner->at[0] == ',' && scanner->at[1] >= '0' && scanner->at[1] <= '9') {
        return tw_scan_fail(&start, "write this weight with a decimal point, and no comma");
    }
    return TW_OK;
}

static tw_status scan_list(tw_scanner *scanner, item_fn *scan_item, weights *list) {
    list->listed = (tw_tile_set){{0}};
    do {
        tw_tile_set item = {{0}};
        double weight = 0;
        TW_TRY(scan_item(scanner, &item));
        TW_TRY(scan_weight(scanner, &weight));
        TW_TRY(tw_scan_count_terms(scanner, 1));
        while (weight > 0 && !tw_set_is_empty(item)) {
            uint8_t value = tw_set_take_first(&item);
            list->of[value] = tw_set_has(&list->listed, value) ? list->of[value] + weight : weight;
            tw_set_add(&list->listed, value);
        }
    } while (tw_scan_take(scanner, "|"));
    return TW_OK;
}

static tw_status scan_choice(tw_scanner *scanner, item_fn *scan_item, tw_choice *choice) {
    tw_scanner start = *scanner;
    weights list;
    TW_TRY(scan_list(scanner, scan_item, &list));
    int count = tw_set_size(list.listed);
    if (count == 0) {
        return tw_scan_fail(&start, "every weight in this list is 0; raise one");
    }
    TW_TRY(tw_scan_count_terms(&start, count / 8));
    tw_option *options = NULL;
    TW_PARSER_NEW(scanner->parser, options, count);
    double total = 0;
    for (int i = 0; i < count; i++) {
        options[i].value = tw_set_take_first(&list.listed);
        total += list.of[options[i].value];
    }
    double so_far = 0;
    for (int i = 0; i < count; i++) {
        so_far += list.of[options[i].value];
        options[i].bound = tw_chance_bound(so_far / total);
    }
    *choice = (tw_choice){options, count, scanner->parser->sites++};
    return TW_OK;
}

tw_status tw_scan_set(tw_scanner *scanner, bool allow_out, tw_tile_set *set) {
    weights list;
    TW_TRY(scan_list(scanner, allow_out ? scan_entity : scan_entity_inside, &list));
    *set = list.listed;
    return TW_OK;
}

tw_status tw_scan_choice(tw_scanner *scanner, tw_choice *choice) {
    return scan_choice(scanner, scan_entity_inside, choice);
}

tw_status tw_scan_prefabs(tw_scanner *scanner, tw_choice *choice) {
    return scan_choice(scanner, scan_prefab, choice);
}

tw_status tw_scan_close(tw_scanner *scanner) {
    if (*scanner->at == ',') {
        return tw_scan_fail(scanner,
                            "expected ')', but found ','; join the names of a list with '|'");
    }
    return tw_scan_expect(scanner, ")");
}

uint64_t tw_prefabs_cost(const tw_parser *parser, const tw_choice *choice) {
    enum { CORNER_COST = 8 };
    uint64_t cost = 0;
    for (int i = 0; i < choice->count; i++) {
        const tw_prefab *prefab = &parser->prefabs[choice->options[i].value];
        cost += (uint64_t)tw_bit_count(prefab->orientations) *
                ((uint64_t)prefab->cell_count + CORNER_COST);
    }
    return cost;
}

tw_status tw_parse_set(tw_parser *parser, const tw_json *value, tw_tile_set *set) {
    *set = (tw_tile_set){{0}};
    if (tw_item_count(value) == 0) {
        return tw_parse_fail(parser, value, "this list is empty; name an entity");
    }
    for (const tw_json *item = tw_first_item(value); item; item = tw_next_item(value, item)) {
        tw_scanner scanner;
        TW_TRY(tw_scan_open(&scanner, parser, item));
        do {
            tw_tile_set part;
            TW_TRY(tw_scan_set(&scanner, false, &part));
            *set = tw_set_union(*set, part);
        } while (tw_scan_take(&scanner, ","));
        TW_TRY(tw_scan_finish(&scanner, "'|' and another entity"));
    }
    return TW_OK;
}

tw_status tw_parse_choice(tw_parser *parser, const tw_json *string, tw_choice *choice) {
    tw_scanner scanner;
    TW_TRY(tw_scan_open(&scanner, parser, string));
    TW_TRY(tw_scan_choice(&scanner, choice));
    return tw_scan_finish(&scanner, "'|' and another entity");
}
