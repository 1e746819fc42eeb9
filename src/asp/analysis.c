#include "asp/derive.h"

#include <string.h>

bool tw_derive_is_placed(const tw_game_analysis *analysis, int type) {
    for (int i = 0; i < analysis->piece_count; i++) {
        if (analysis->pieces[i].holds[type]) {
            return true;
        }
    }
    return false;
}

static bool are_alike(const tw_count_rule *one, const tw_count_rule *other) {
    return one->low == other->low && one->high == other->high &&
           one->lock_type == other->lock_type &&
           (one->kind == TW_COUNT_PAIR) == (other->kind == TW_COUNT_PAIR) &&
           one->type_count == other->type_count &&
           memcmp(one->types, other->types, (size_t)one->type_count * sizeof(int)) == 0;
}

tw_status tw_derive_add_rule(tw_game_analysis *analysis, tw_count_rule rule, tw_error *error) {
    for (int i = 0; i < analysis->rule_count; i++) {
        if (are_alike(&analysis->rules[i], &rule)) {
            return TW_OK;
        }
    }
    if (analysis->rule_count == TW_MAX_GAME_RULES) {
        return tw_fail(
            error, TW_ERROR_LIMIT,
            "the game's singletons, locks and terminations make more than %d count rules, "
            "which is the limit",
            TW_MAX_GAME_RULES);
    }
    int *types = tw_arena_allocate(&analysis->arena, (size_t)rule.type_count, sizeof *types);
    if (!types) {
        return tw_fail_memory(error);
    }
    rule.types = memcpy(types, rule.types, (size_t)rule.type_count * sizeof *types);
    analysis->rules[analysis->rule_count++] = rule;
    return TW_OK;
}

static tw_status add_singletons(tw_game_analysis *analysis, tw_error *error) {
    const tw_piece *avatar = &analysis->pieces[analysis->avatar];
    int count = avatar->holds[avatar->type];
    tw_count_rule rule = {TW_COUNT_AVATAR, &avatar->type, 1, .low = count, .high = count};
    TW_TRY(tw_derive_add_rule(analysis, rule, error));
    for (int type = 0; type < analysis->type_count; type++) {
        if (analysis->game->types[type].singleton && tw_derive_is_placed(analysis, type) &&
            !analysis->pieces[analysis->floor].holds[type]) {
            // Among the subtypes of a singleton, each is optional.
            int parent = analysis->game->types[type].parent;
            while (parent >= 0 && !analysis->game->types[parent].singleton) {
                parent = analysis->game->types[parent].parent;
            }
            rule = (tw_count_rule){TW_COUNT_SINGLETON, &type, 1, .low = parent < 0, .high = 1};
            TW_TRY(tw_derive_add_rule(analysis, rule, error));
        }
    }
    return TW_OK;
}

static tw_rarity rarity_of(const tw_game_analysis *analysis, int index) {
    const tw_piece *piece = &analysis->pieces[index];
    if (index == analysis->wall || index == analysis->floor) {
        return TW_PLENTIFUL;
    }
    const tw_vgdl_type *type = &analysis->game->types[piece->type];
    bool is_goal = tw_derive_is_goal(analysis, piece->type);
    if (type->traits & TW_VGDL_IS_SPAWNER || type->class_id == TW_VGDL_PORTAL ||
        (is_goal && !piece->pushable && tw_sprite_is_static(analysis->game, piece->type))) {
        return TW_RARE;
    }
    return is_goal || piece->obstacle || piece->threat ? TW_SCARCE : TW_COMMON;
}

// Marks each supertype of `type` as one whose subtypes are too unlike to share a limit.
static void set_apart(const tw_vgdl_game *game, int type, bool *mixed) {
    while (type >= 0 && game->types[type].parent >= 0) {
        type = game->types[type].parent;
        mixed[type] = true;
    }
}

static void find_mixed_types(const tw_game_analysis *analysis, bool *mixed) {
    const tw_vgdl_game *game = analysis->game;
    set_apart(game, analysis->pieces[analysis->floor].type, mixed);
    set_apart(game, analysis->pieces[analysis->avatar].type, mixed);
    set_apart(game, analysis->wall < 0 ? -1 : analysis->pieces[analysis->wall].type, mixed);
    for (int i = 0; i < game->termination_count; i++) {
        const tw_vgdl_termination *ending = &game->terminations[i];
        for (size_t j = 0; j < TW_COUNT(ending->types); j++) {
            if (ending->types[j] >= 0 && tw_derive_is_placed(analysis, ending->types[j])) {
                set_apart(game, ending->types[j], mixed);
            }
        }
    }
    for (int type = 0; type < game->type_count; type++) {
        if (game->types[type].singleton && tw_derive_is_placed(analysis, type)) {
            set_apart(game, type, mixed);
        }
        const tw_vgdl_type *portal = &game->types[type];
        for (int i = 0; portal->class_id == TW_VGDL_PORTAL && i < portal->targets.count; i++) {
            set_apart(game, portal->targets.items[i], mixed);
        }
    }
}

static void find_groups(tw_game_analysis *analysis) {
    const tw_vgdl_type *types = analysis->game->types;
    bool mixed[TW_VGDL_MAX_TYPES + 1] = {false};
    bool taken[TW_VGDL_MAX_TYPES + 1] = {false};
    find_mixed_types(analysis, mixed);
    for (int i = 0; i < analysis->piece_count; i++) {
        if (i == analysis->floor || i == analysis->avatar) {
            continue;
        }
        int group = analysis->pieces[i].type;
        while (types[group].parent >= 0 && !mixed[types[group].parent]) {
            group = types[group].parent;
        }
        bool is_single = false;
        for (int type = group; type >= 0; type = types[type].parent) {
            is_single |= types[type].singleton;
        }
        if (!is_single && !taken[group]) {
            taken[group] = true;
            analysis->groups[analysis->group_count++] = group;
        }
    }
}

tw_status tw_game_analysis_make(const tw_vgdl_game *game, tw_game_analysis *analysis,
                                tw_error *error) {
    *analysis = (tw_game_analysis){.game = game, .type_count = game->type_count};
    size_t types = (size_t)game->type_count;
    analysis->type_names = tw_arena_allocate(&analysis->arena, types, sizeof(const char *));
    analysis->groups = tw_arena_allocate(&analysis->arena, types, sizeof(int));
    analysis->rules = tw_arena_allocate(&analysis->arena, TW_MAX_GAME_RULES, sizeof(tw_count_rule));
    if (!analysis->type_names || !analysis->groups || !analysis->rules) {
        return tw_fail_memory(error);
    }
    for (int type = 0; type < game->type_count; type++) {
        analysis->type_names[type] = game->types[type].name;
    }
    TW_TRY(tw_derive_pieces(analysis, error));
    for (int i = 0; i < analysis->piece_count; i++) {
        analysis->pieces[i].rarity = rarity_of(analysis, i);
    }
    TW_TRY(add_singletons(analysis, error));
    TW_TRY(tw_derive_endings(analysis, error));
    TW_TRY(tw_derive_locks(analysis, error));
    find_groups(analysis);
    return TW_OK;
}

void tw_game_analysis_release(tw_game_analysis *analysis) {
    tw_arena_release(&analysis->arena);
}
