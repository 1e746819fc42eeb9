// Proves from the rules where the shortcuts are safe.
#include "vgdl/engine/shortcuts.h"

#include <string.h>

typedef struct findings {
    bool shields;                    // a stepBack can be blocked
    bool undoes;                     // something can send every sprite back
    bool teleports;                  // so a spawner can serve as a portal to what it makes
    bool watched[TW_VGDL_MAX_TYPES]; // its place can matter to what is not touching it
    bool movable[TW_VGDL_MAX_TYPES];
} findings;

static void study_rule(const tw_vgdl_game *game, const tw_vgdl_rule *rule, findings *found) {
    tw_vgdl_effect_id effect = tw_vgdl_final_effect(rule);
    found->shields |= effect == TW_VGDL_SHIELD_FROM && rule->inner == TW_VGDL_STEP_BACK;
    found->undoes |= effect == TW_VGDL_UNDO_ALL;
    found->teleports |= effect == TW_VGDL_TELEPORT_TO_EXIT;
    if (tw_vgdl_effects[effect].traits & TW_VGDL_CHANGES_STYPE) {
        tw_vgdl_mark_members(game, rule->stype, found->watched);
    }
    if (rule->second == TW_VGDL_TIME) {
        tw_vgdl_mark_members(game, rule->first, found->watched);
    }
    if (tw_vgdl_effects[effect].traits & TW_VGDL_MOVES_FIRST) {
        tw_vgdl_mark_members(game, rule->first, found->movable);
    }
}

static void study_type(const tw_vgdl_game *game, int index, findings *found) {
    const tw_vgdl_type *type = &game->types[index];
    for (int i = 0; i < type->targets.count; i++) {
        tw_vgdl_mark_members(game, type->targets.items[i], found->watched);
    }
    if (type->spawns.count > 0 && found->teleports) {
        found->watched[type->spawns.items[0]] = true;
    }
    found->movable[index] |=
        game->plan->roles[index].behavior || (type->traits & TW_VGDL_IS_AVATAR);
}

static bool has_pair(const uint64_t *set, int pair) {
    return set[pair / 64] >> pair % 64 & 1;
}

// Whether the pair sends the role's sprites back, and is about nothing else of theirs.
static bool stops(const tw_vgdl_game *game, const tw_vgdl_role *role, int pair) {
    return has_pair(role->as_first, pair) && !has_pair(role->as_second, pair) &&
           game->plan->pairs[pair].only_steps_back;
}

static void list_barriers(const tw_vgdl_game *game, tw_vgdl_role *role) {
    const tw_vgdl_plan *plan = game->plan;
    for (int i = 0; i < plan->pair_count; i++) {
        if (stops(game, role, i)) {
            for (int j = 0; j < plan->pairs[i].seconds.count; j++) {
                role->barriers |= plan->roles[plan->pairs[i].seconds.items[j]].scenery;
            }
        } else if (has_pair(role->as_first, i) || has_pair(role->as_second, i)) {
            return;
        }
    }
}

static void mark_witnesses(tw_vgdl_types types, uint8_t *bearings) {
    for (int i = 0; i < types.count; i++) {
        bearings[types.items[i]] = TW_VGDL_WITNESS;
    }
}

// The pairs from `start` to before `end` all stop the drifter, so it is away until they begin and
// back when they are over. False unless witnesses are sure to keep still in between, and are not
// drifters, whose waking could wake others in turn.
static bool find_bearings(const tw_vgdl_game *game, const tw_vgdl_role *role, const findings *found,
                          int start, int end, uint8_t *bearings) {
    const tw_vgdl_plan *plan = game->plan;
    for (int i = start; i < end; i++) {
        for (int j = 0; j < plan->pairs[i].seconds.count; j++) {
            int type = plan->pairs[i].seconds.items[j];
            bearings[type] = found->movable[type] ? TW_VGDL_BYSTANDER : TW_VGDL_ANCHOR;
        }
    }
    for (int i = 0; i < plan->pair_count; i++) {
        if (has_pair(role->as_second, i) && i < end) {
            mark_witnesses(plan->pairs[i].firsts, bearings);
        }
        if (has_pair(role->as_first, i) && (i < start || !plan->pairs[i].only_steps_back)) {
            mark_witnesses(plan->pairs[i].seconds, bearings);
        }
    }
    for (int type = 0; type < game->type_count; type++) {
        const tw_vgdl_role *other = &plan->roles[type];
        bool restless = other->behavior == tw_vgdl_behave_plainly || other->bearings;
        for (int i = start; i < end && bearings[type] == TW_VGDL_WITNESS; i++) {
            if (restless || has_pair(other->as_first, i)) {
                return false;
            }
        }
    }
    return memchr(bearings, TW_VGDL_ANCHOR, (size_t)game->type_count) != NULL;
}

static bool plan_resting(tw_vgdl_game *game, tw_vgdl_plan *plan, tw_vgdl_role *role,
                         const findings *found) {
    int start = 0;
    while (start < plan->pair_count && !stops(game, role, start)) {
        start++;
    }
    int end = start;
    while (end < plan->pair_count && stops(game, role, end)) {
        end++;
    }
    uint8_t bearings[TW_VGDL_MAX_TYPES] = {TW_VGDL_BYSTANDER};
    if (!find_bearings(game, role, found, start, end, bearings)) {
        return true;
    }
    uint8_t *kept = tw_arena_allocate(&game->arena, (size_t)game->type_count, 1);
    if (!kept) {
        return false;
    }
    role->bearings = memcpy(kept, bearings, (size_t)game->type_count);
    role->first_stop = start;
    role->behavior = tw_vgdl_drift_or_rest;
    plan->rests = true;
    return true;
}

bool tw_vgdl_plan_shortcuts(tw_vgdl_game *game, tw_vgdl_plan *plan) {
    findings found = {0};
    for (int i = 0; i < game->rule_count; i++) {
        study_rule(game, &game->rules[i], &found);
    }
    for (int i = 0; i < game->type_count; i++) {
        study_type(game, i, &found);
    }
    for (int i = 0; i < game->type_count && !found.shields; i++) {
        tw_vgdl_role *role = &plan->roles[i];
        if (found.watched[i]) {
            continue;
        }
        list_barriers(game, role);
        bool steady = role->behavior == tw_vgdl_behave_plainly && role->delay == 1 &&
                      game->types[i].time_to_live < 0;
        if (steady && !found.undoes && !plan_resting(game, plan, role, &found)) {
            return false;
        }
    }
    return true;
}
