// Keys and locks. A key opens a lock as a resource that is held, by changing the avatar's form, or
// as a switch.
#include "asp/derive.h"

static bool stays_put(const tw_game_analysis *analysis, const tw_piece *piece) {
    return !piece->pushable && tw_sprite_is_static(analysis->game, piece->type);
}

// Whether it is something other than the floor, the avatar and the wall.
static bool is_object(const tw_game_analysis *analysis, int type) {
    const tw_piece *pieces = analysis->pieces;
    return type >= 0 && tw_derive_is_placed(analysis, type) &&
           !pieces[analysis->floor].holds[type] && !pieces[analysis->avatar].holds[type] &&
           (analysis->wall < 0 || !pieces[analysis->wall].holds[type]);
}

// One key for each lock, or where a lock takes several, at least that many.
static tw_status add_lock(tw_game_analysis *analysis, const int *keys, int key_count, int lock,
                          int needed, tw_error *error) {
    if (key_count == 0 || !is_object(analysis, lock)) {
        return TW_OK;
    }
    int avatar = analysis->pieces[analysis->avatar].type;
    tw_count_rule pair = {TW_COUNT_PAIR, keys, key_count, .lock_type = lock};
    tw_count_rule enough = {TW_COUNT_WIN, keys, key_count, .low = needed, .high = TW_UNBOUNDED};
    for (int i = 0; i < analysis->piece_count; i++) {
        tw_piece *piece = &analysis->pieces[i];
        if (piece->holds[lock]) {
            piece->lock |=
                stays_put(analysis, piece) && tw_sprite_blocks(analysis->game, piece->type, avatar);
            piece->impassable &= !piece->lock;
            piece->rarity = TW_RARE;
        } else if (tw_rule_weight(&enough, piece) > 0) {
            piece->key = true;
            piece->rarity = needed > 1 ? piece->rarity : TW_RARE;
        }
    }
    return tw_derive_add_rule(analysis, needed > 1 ? enough : pair, error);
}

static tw_status add_resource_lock(tw_game_analysis *analysis, const tw_vgdl_rule *opening,
                                   tw_error *error) {
    const tw_vgdl_game *game = analysis->game;
    int keys[TW_VGDL_MAX_LIST];
    int count = 0;
    int worth = INT_MAX; // of the least valuable key
    for (int i = 0; i < game->rule_count && count < TW_VGDL_MAX_LIST; i++) {
        const tw_vgdl_rule *rule = &game->rules[i];
        bool collects = rule->effect == TW_VGDL_COLLECT_RESOURCE &&
                        tw_vgdl_is_a(game, opening->resource, rule->first) &&
                        tw_sprite_covers_avatar(game, rule->second);
        bool gains = rule->effect == TW_VGDL_CHANGE_RESOURCE &&
                     rule->resource == opening->resource &&
                     tw_sprite_covers_avatar(game, rule->first);
        int key = collects ? opening->resource : rule->second;
        int value = collects ? game->types[key].value : rule->value;
        bool is_new = true;
        for (int j = 0; j < count; j++) {
            is_new &= keys[j] != key;
        }
        if ((collects || gains) && value > 0 && is_new && is_object(analysis, key)) {
            keys[count++] = key;
            worth = value < worth ? value : worth;
        }
    }
    int needed = (opening->limit - 1) / worth + 1;
    return add_lock(analysis, keys, count, opening->first, needed, error);
}

// The locks are whatever stops the first form of the avatar and lets the new one through.
static tw_status add_form_locks(tw_game_analysis *analysis, const tw_vgdl_rule *change,
                                tw_error *error) {
    const tw_vgdl_game *game = analysis->game;
    int avatar = analysis->pieces[analysis->avatar].type;
    if (!is_object(analysis, change->second) || tw_sprite_removers(game, change->second) == 0) {
        return TW_OK;
    }
    for (int i = 0; i < analysis->piece_count; i++) {
        const tw_piece *piece = &analysis->pieces[i];
        if (piece->obstacle && stays_put(analysis, piece) && !piece->holds[change->second] &&
            tw_sprite_blocks(game, piece->type, avatar) &&
            !tw_sprite_blocks(game, piece->type, change->stype) &&
            *tw_vgdl_classes[game->types[change->stype].class_id].actions) {
            TW_TRY(add_lock(analysis, &change->second, 1, piece->type, 1, error));
        }
    }
    return TW_OK;
}

static tw_status add_switch_lock(tw_game_analysis *analysis, const tw_vgdl_rule *rule,
                                 tw_error *error) {
    const tw_vgdl_game *game = analysis->game;
    int avatar = analysis->pieces[analysis->avatar].type;
    bool avatar_first = tw_vgdl_is_a(game, avatar, rule->first);
    int key = avatar_first ? rule->second : rule->first;
    bool opens = tw_sprite_blocks(game, rule->stype, avatar) &&
                 (rule->stype_to < 0 || !tw_sprite_blocks(game, rule->stype_to, avatar));
    if ((avatar_first || tw_vgdl_is_a(game, avatar, rule->second)) && opens &&
        is_object(analysis, key)) {
        return add_lock(analysis, &key, 1, rule->stype, 1, error);
    }
    return TW_OK;
}

// Where the goal is itself a lock, as a door to be opened, nothing lies behind it.
static void mark_guarded(tw_game_analysis *analysis) {
    bool has_lock = false;
    for (int i = 0; i < analysis->piece_count; i++) {
        tw_piece *piece = &analysis->pieces[i];
        piece->key &= !piece->lock && !piece->impassable;
        has_lock |= piece->lock;
    }
    for (int i = 0; i < analysis->piece_count; i++) {
        has_lock &=
            !(analysis->pieces[i].lock && tw_derive_is_goal(analysis, analysis->pieces[i].type));
    }
    for (int i = 0; has_lock && i < analysis->piece_count; i++) {
        tw_piece *piece = &analysis->pieces[i];
        piece->behind_lock = is_object(analysis, piece->type) && stays_put(analysis, piece) &&
                             !piece->key && tw_derive_is_goal(analysis, piece->type);
    }
}

tw_status tw_derive_locks(tw_game_analysis *analysis, tw_error *error) {
    const tw_vgdl_game *game = analysis->game;
    int avatar = analysis->pieces[analysis->avatar].type;
    for (int i = 0; i < game->rule_count; i++) {
        const tw_vgdl_rule *rule = &game->rules[i];
        if (rule->effect == TW_VGDL_KILL_IF_OTHER_HAS_MORE && rule->limit > 0 &&
            tw_sprite_covers_avatar(game, rule->second)) {
            TW_TRY(add_resource_lock(analysis, rule, error));
        } else if (rule->effect == TW_VGDL_TRANSFORM_TO &&
                   tw_vgdl_is_a(game, avatar, rule->first) &&
                   tw_sprite_is_avatar(game, rule->stype)) {
            TW_TRY(add_form_locks(analysis, rule, error));
        } else if (rule->effect == TW_VGDL_KILL_ALL || rule->effect == TW_VGDL_TRANSFORM_TO_ALL) {
            TW_TRY(add_switch_lock(analysis, rule, error));
        }
    }
    mark_guarded(analysis);
    return TW_OK;
}
