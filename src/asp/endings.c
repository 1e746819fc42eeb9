// Count rules from terminations: none may hold at the start, and the first win must be possible.
#include "asp/derive.h"

typedef struct type_list {
    int items[TW_VGDL_MAX_TYPES + 1];
    int count;
} type_list;

static void include(type_list *list, int type) {
    for (int i = 0; i < list->count; i++) {
        if (list->items[i] == type) {
            return;
        }
    }
    if (type >= 0) {
        list->items[list->count++] = type;
    }
}

static bool overlap(const tw_vgdl_game *game, int one, int other) {
    return one >= 0 && tw_vgdl_is_a(game, one, other);
}

// Adds the spawners and avatars that make `wanted`, and returns how many there are.
static int include_spawners(const tw_vgdl_game *game, int wanted, type_list *list) {
    int count = 0;
    for (int type = 0; type < game->type_count; type++) {
        const tw_vgdl_type *spawner = &game->types[type];
        bool makes = false;
        for (int i = 0; i < spawner->spawns.count; i++) {
            makes |= overlap(game, spawner->spawns.items[i], wanted);
        }
        if (makes && (spawner->leaf || spawner->mapped)) {
            include(list, type);
            count++;
        }
    }
    return count;
}

// So that no sprite is counted twice.
static type_list without_subtypes(const tw_vgdl_game *game, const type_list *list) {
    type_list kept = {0};
    for (int i = 0; i < list->count; i++) {
        bool is_covered = false;
        for (int j = 0; j < list->count; j++) {
            is_covered |= j != i && tw_sprite_descends(game, list->items[i], list->items[j]);
        }
        include(&kept, is_covered ? TW_VGDL_NONE : list->items[i]);
    }
    return kept;
}

// Follows spawners and transformations back from `wanted` to the types that a level can hold. Sets
// `one_for_one` if each of those gives just one sprite.
static type_list sources_of(const tw_game_analysis *analysis, type_list wanted, bool *one_for_one) {
    const tw_vgdl_game *game = analysis->game;
    type_list sources = {0};
    *one_for_one = true;
    for (int i = 0; i < wanted.count; i++) {
        int type = wanted.items[i];
        if (tw_derive_is_placed(analysis, type)) {
            include(&sources, type);
        }
        *one_for_one &= include_spawners(game, type, &wanted) == 0;
        for (int j = 0; j < game->rule_count; j++) {
            const tw_vgdl_rule *rule = &game->rules[j];
            if (overlap(game, tw_effect_product(rule), type)) {
                *one_for_one &= tw_effect_removes(game, rule, tw_effect_origin(rule));
                include(&wanted, tw_effect_origin(rule));
            }
        }
    }
    return without_subtypes(game, &sources);
}

static tw_status add_bounds(tw_game_analysis *analysis, tw_count_kind kind, const type_list *types,
                            int low, int high, tw_error *error) {
    tw_count_rule rule = {kind, types->items, types->count, .low = low, .high = high};
    bool counts_any = false;
    for (int i = 0; i < analysis->piece_count; i++) {
        counts_any |= tw_rule_weight(&rule, &analysis->pieces[i]) > 0;
    }
    bool always_holds = high == TW_UNBOUNDED
                            ? tw_rule_weight(&rule, &analysis->pieces[analysis->avatar]) >= low
                            : !counts_any && high >= 0;
    return always_holds ? TW_OK : tw_derive_add_rule(analysis, rule, error);
}

static type_list counted_by(const tw_vgdl_termination *ending) {
    type_list types = {0};
    for (size_t i = 0; i < TW_COUNT(ending->types); i++) {
        include(&types, ending->types[i]);
    }
    return types;
}

// Whether the count falls to the limit, and does not rise to it.
static bool counts_down(const tw_vgdl_game *game, const tw_vgdl_termination *ending) {
    if (ending->kind == TW_VGDL_SPRITE_COUNTER || ending->kind == TW_VGDL_SPRITE_COUNTER_MORE ||
        ending->at_least) {
        return ending->kind == TW_VGDL_SPRITE_COUNTER;
    }
    type_list types = counted_by(ending);
    bool created = false;
    for (int type = 0; type < game->type_count; type++) {
        for (int i = 0; i < types.count; i++) {
            created |= game->types[type].created && overlap(game, type, types.items[i]);
        }
    }
    return ending->limit <= 0 || !created;
}

bool tw_derive_is_goal(const tw_game_analysis *analysis, int type) {
    const tw_vgdl_game *game = analysis->game;
    for (int i = 0; i < game->termination_count; i++) {
        const tw_vgdl_termination *ending = &game->terminations[i];
        for (size_t j = 0; ending->win && j < TW_COUNT(ending->types); j++) {
            if (overlap(game, type, ending->types[j]) && counts_down(game, ending)) {
                return true;
            }
        }
    }
    return false;
}

static tw_status keep_running(tw_game_analysis *analysis, const tw_vgdl_termination *ending,
                              tw_error *error) {
    type_list types = counted_by(ending);
    int limit = ending->limit > 1000000 ? 1000000 : ending->limit < -1 ? -1 : ending->limit;
    if (!counts_down(analysis->game, ending)) {
        return add_bounds(analysis, TW_COUNT_START, &types, 0, limit - 1, error);
    }
    type_list placed = {0};
    for (int i = 0; i < types.count; i++) {
        include(&placed, tw_derive_is_placed(analysis, types.items[i]) ? types.items[i] : -1);
    }
    if (placed.count == 0) {
        bool one_for_one;
        placed = sources_of(analysis, types, &one_for_one);
    }
    bool never_equal = placed.count == 0 && ending->kind != TW_VGDL_SPRITE_COUNTER && limit > 0;
    return never_equal ? TW_OK
                       : add_bounds(analysis, TW_COUNT_START, placed.count ? &placed : &types,
                                    limit + 1, TW_UNBOUNDED, error);
}

// The one rule that makes `type`, or with `removing` the one that removes it. NULL unless just one
// does.
static const tw_vgdl_rule *sole_rule(const tw_vgdl_game *game, int type, bool removing) {
    const tw_vgdl_rule *found = NULL;
    for (int i = 0; i < game->rule_count; i++) {
        const tw_vgdl_rule *rule = &game->rules[i];
        if (removing ? tw_effect_removes(game, rule, type)
                     : overlap(game, tw_effect_product(rule), type)) {
            if (found) {
                return NULL;
            }
            found = rule;
        }
    }
    return found;
}

// Whatever takes part in the only way to remove a goal is needed, and so is each link of a chain of
// things that must be collected in turn.
static void include_removers(const tw_vgdl_game *game, int goal, type_list *needed) {
    for (int links = 0; goal >= 0 && links < game->type_count; links++) {
        const tw_vgdl_rule *rule = sole_rule(game, goal, true);
        if (!rule || tw_sprite_removers(game, goal) > 1) {
            return;
        }
        include(needed, overlap(game, goal, rule->first) ? rule->second : rule->first);
        goal = rule->effect == TW_VGDL_COLLECT_RESOURCE_IF_HELD ? rule->resource : TW_VGDL_NONE;
        include(needed, goal);
    }
}

// A type that just one rule makes needs both of that rule's sprites. Any other needs some source.
static tw_status require_all(tw_game_analysis *analysis, type_list *needed, tw_error *error) {
    for (int i = 0; i < needed->count; i++) {
        int type = needed->items[i];
        type_list spawners = {0};
        const tw_vgdl_rule *rule = sole_rule(analysis->game, type, false);
        if (rule && !tw_derive_is_placed(analysis, type) &&
            include_spawners(analysis->game, type, &spawners) == 0) {
            include(needed, tw_effect_origin(rule));
            include(needed, rule->first);
            include(needed, rule->second);
            continue;
        }
        bool one_for_one;
        type_list sources = sources_of(analysis, (type_list){{type}, 1}, &one_for_one);
        if (sources.count > 0) {
            TW_TRY(add_bounds(analysis, TW_COUNT_WIN, &sources, 1, TW_UNBOUNDED, error));
        }
    }
    return TW_OK;
}

static tw_status allow_win(tw_game_analysis *analysis, const tw_vgdl_termination *ending,
                           tw_error *error) {
    type_list types = counted_by(ending);
    type_list needed = {0};
    if (counts_down(analysis->game, ending)) {
        if (types.count == 1) {
            include_removers(analysis->game, types.items[0], &needed);
        }
        return require_all(analysis, &needed, error);
    }
    bool one_for_one;
    type_list sources = sources_of(analysis, types, &one_for_one);
    if (sources.count > 0 && (types.count > 1 || ending->limit > 1)) {
        int low = one_for_one ? ending->limit : 1;
        TW_TRY(add_bounds(analysis, TW_COUNT_WIN, &sources, low, TW_UNBOUNDED, error));
    }
    return require_all(analysis, types.count == 1 ? &types : &needed, error);
}

tw_status tw_derive_endings(tw_game_analysis *analysis, tw_error *error) {
    const tw_vgdl_game *game = analysis->game;
    const tw_vgdl_termination *win = NULL;
    int wins = 0;
    for (int i = 0; i < game->termination_count; i++) {
        const tw_vgdl_termination *ending = &game->terminations[i];
        if (ending->kind != TW_VGDL_TIMEOUT) {
            TW_TRY(keep_running(analysis, ending, error));
        }
        wins += ending->win;
        win = ending->win ? ending : win;
    }
    // With several ways to win, none of them is a must.
    return wins == 1 && win->kind != TW_VGDL_TIMEOUT ? allow_win(analysis, win, error) : TW_OK;
}
