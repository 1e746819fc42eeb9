#include "asp/relations.h"

bool tw_sprite_descends(const tw_vgdl_game *game, int type, int ancestor) {
    while (type >= 0 && type != ancestor) {
        type = game->types[type].parent;
    }
    return type >= 0;
}

bool tw_sprite_is_avatar(const tw_vgdl_game *game, int type) {
    return type >= 0 && game->types[type].traits & TW_VGDL_IS_AVATAR;
}

bool tw_sprite_covers_avatar(const tw_vgdl_game *game, int group) {
    for (int i = 0; group >= 0 && i < game->types[group].members.count; i++) {
        if (tw_sprite_is_avatar(game, game->types[group].members.items[i])) {
            return true;
        }
    }
    return false;
}

bool tw_sprite_is_static(const tw_vgdl_game *game, int type) {
    const tw_vgdl_type *sprite = &game->types[type];
    unsigned moving = TW_VGDL_IS_AVATAR | TW_VGDL_IS_NPC | TW_VGDL_IS_ORIENTED;
    return sprite->traits & TW_VGDL_IS_STATIC || !(sprite->traits & moving) || sprite->speed == 0;
}

static bool pairs(const tw_vgdl_game *game, const tw_vgdl_rule *rule, int first, int second) {
    return tw_vgdl_is_a(game, first, rule->first) && tw_vgdl_is_a(game, second, rule->second);
}

static bool has_rule(const tw_vgdl_game *game, int first, int second, tw_vgdl_effect_id effect) {
    for (int i = 0; i < game->rule_count; i++) {
        if (game->rules[i].effect == effect && pairs(game, &game->rules[i], first, second)) {
            return true;
        }
    }
    return false;
}

bool tw_sprite_blocks(const tw_vgdl_game *game, int type, int avatar) {
    return has_rule(game, avatar, type, TW_VGDL_STEP_BACK) ||
           has_rule(game, avatar, type, TW_VGDL_UNDO_ALL) ||
           has_rule(game, type, avatar, TW_VGDL_UNDO_ALL);
}

bool tw_sprite_is_pushed(const tw_vgdl_game *game, int type, int avatar) {
    for (int i = 0; i < game->rule_count; i++) {
        const tw_vgdl_rule *rule = &game->rules[i];
        bool sets_rolling = rule->effect == TW_VGDL_TRANSFORM_TO &&
                            tw_sprite_is_static(game, type) &&
                            !tw_sprite_is_static(game, rule->stype);
        if ((rule->effect == TW_VGDL_BOUNCE_FORWARD || sets_rolling) &&
            pairs(game, rule, type, avatar)) {
            return true;
        }
    }
    return false;
}

static bool removes_second(const tw_vgdl_rule *rule) {
    return tw_vgdl_effects[rule->effect].traits & TW_VGDL_REMOVES_SECOND || rule->kill_second ||
           (rule->effect == TW_VGDL_CHANGE_RESOURCE && rule->kill_resource);
}

static bool removes_first(const tw_vgdl_rule *rule) {
    return tw_vgdl_effects[rule->effect].traits & TW_VGDL_REMOVES_FIRST ||
           rule->effect == TW_VGDL_SUBTRACT_HEALTH_POINTS;
}

bool tw_sprite_kills(const tw_vgdl_game *game, int type, int avatar) {
    return has_rule(game, avatar, type, TW_VGDL_KILL_SPRITE) ||
           has_rule(game, avatar, type, TW_VGDL_KILL_BOTH) ||
           has_rule(game, type, avatar, TW_VGDL_KILL_BOTH) ||
           has_rule(game, avatar, type, TW_VGDL_KILL_IF_HAS_LESS);
}

static bool hurts(const tw_vgdl_game *game, int type, int avatar) {
    for (int i = 0; i < game->rule_count; i++) {
        const tw_vgdl_rule *rule = &game->rules[i];
        if ((pairs(game, rule, type, avatar) && removes_second(rule)) ||
            (pairs(game, rule, avatar, type) && removes_first(rule) &&
             !tw_sprite_is_avatar(game, tw_effect_product(rule)))) {
            return true;
        }
    }
    return false;
}

bool tw_sprite_threatens(const tw_vgdl_game *game, int type, int avatar) {
    const tw_vgdl_type *sprite = &game->types[type];
    for (int i = 0; sprite->traits & TW_VGDL_IS_SPAWNER && i < sprite->spawns.count; i++) {
        if (hurts(game, sprite->spawns.items[i], avatar)) {
            return true;
        }
    }
    return !tw_sprite_is_static(game, type) && hurts(game, type, avatar);
}

bool tw_sprite_shields(const tw_vgdl_game *game, int shield, int type, int avatar) {
    for (int i = 0; i < game->rule_count; i++) {
        const tw_vgdl_rule *rule = &game->rules[i];
        if (rule->effect == TW_VGDL_SHIELD_FROM && pairs(game, rule, avatar, shield) &&
            tw_vgdl_is_a(game, type, rule->stype)) {
            return true;
        }
    }
    return false;
}

static bool acts_on_all(const tw_vgdl_rule *rule) {
    tw_vgdl_effect_id effect = rule->effect == TW_VGDL_ADD_TIMER ? rule->inner : rule->effect;
    return effect == TW_VGDL_KILL_ALL || effect == TW_VGDL_TRANSFORM_TO_ALL;
}

bool tw_effect_removes(const tw_vgdl_game *game, const tw_vgdl_rule *rule, int type) {
    if (acts_on_all(rule)) {
        return tw_vgdl_is_a(game, type, rule->stype);
    }
    if (rule->second == TW_VGDL_EDGE && tw_sprite_is_static(game, type)) {
        return false;
    }
    return (removes_first(rule) && tw_vgdl_is_a(game, type, rule->first)) ||
           (removes_second(rule) && tw_vgdl_is_a(game, type, rule->second));
}

int tw_sprite_removers(const tw_vgdl_game *game, int type) {
    const tw_vgdl_type *sprite = &game->types[type];
    int count = sprite->traits & TW_VGDL_IS_FLEETING ||
                (sprite->traits & TW_VGDL_IS_SPAWNER && sprite->total > 0);
    for (int i = 0; i < game->rule_count; i++) {
        count += tw_effect_removes(game, &game->rules[i], type);
    }
    return count;
}

int tw_effect_product(const tw_vgdl_rule *rule) {
    if (acts_on_all(rule)) {
        return rule->stype_to;
    }
    return tw_vgdl_effects[rule->effect].traits & TW_VGDL_MAKES_STYPE ? rule->stype : TW_VGDL_NONE;
}

int tw_effect_origin(const tw_vgdl_rule *rule) {
    return acts_on_all(rule) ? rule->stype : rule->first;
}
