#include "vgdl/engine/plan.h"

#include "base/error.h"
#include "vgdl/engine/shortcuts.h"

#include <string.h>

#define MAX_ADDED_TIMERS 1024

typedef struct planner {
    tw_vgdl_game *game;
    tw_vgdl_plan *plan;
    bool failed;                     // an allocation
    bool changed[TW_VGDL_MAX_TYPES]; // something can alter or follow its sprites
    bool steered[TW_VGDL_MAX_TYPES]; // a rule can give it a speed or a heading
} planner;

static void *allocate(planner *p, int count, size_t size) {
    void *block = tw_arena_allocate(&p->game->arena, (size_t)count, size);
    p->failed |= !block;
    return block;
}

static tw_vgdl_types keep(planner *p, const uint8_t *items, int count) {
    uint8_t *kept = allocate(p, count, 1);
    return kept ? (tw_vgdl_types){count, memcpy(kept, items, (size_t)count)} : (tw_vgdl_types){0};
}

static bool appears(const tw_vgdl_type *type) {
    return type->mapped || type->created;
}

static tw_vgdl_types appearing_members(planner *p, int group) {
    uint8_t items[TW_VGDL_MAX_TYPES];
    int count = 0;
    tw_vgdl_types members = p->game->types[group].members;
    for (int i = 0; i < members.count; i++) {
        if (appears(&p->game->types[members.items[i]])) {
            items[count++] = members.items[i];
        }
    }
    return keep(p, items, count);
}

static void give_pocket(planner *p, int resource) {
    if (resource != TW_VGDL_NONE && p->plan->roles[resource].pocket == TW_VGDL_NONE) {
        p->plan->roles[resource].pocket = p->plan->pocket_count++;
    }
}

static void survey_rule(planner *p, int index) {
    const tw_vgdl_rule *rule = &p->game->rules[index];
    tw_vgdl_effect_id effect = tw_vgdl_final_effect(rule);
    unsigned traits = tw_vgdl_effects[effect].traits;
    tw_vgdl_mark_members(p->game, rule->first, p->changed);
    if ((traits & (TW_VGDL_REMOVES_SECOND | TW_VGDL_CHANGES_SECOND)) || rule->kill_second ||
        rule->kill_resource || rule->subtract) {
        tw_vgdl_mark_members(p->game, rule->second, p->changed);
    }
    if (traits & TW_VGDL_CHANGES_STYPE) {
        tw_vgdl_mark_members(p->game, rule->stype, p->changed);
    }
    if (effect == TW_VGDL_SET_SPEED_FOR_ALL || rule->take_orientation) {
        tw_vgdl_mark_members(p->game, rule->stype, p->steered);
    }
    if (effect == TW_VGDL_PULL_WITH_IT) {
        p->plan->pull_count += index == 0 || rule[-1].line != rule->line;
        p->plan->pull_of_rule[index] = p->plan->pull_count - 1;
    }
    if (rule->effect == TW_VGDL_ADD_TIMER) {
        p->plan->timer_capacity = TW_VGDL_MAX_RULES + MAX_ADDED_TIMERS;
    } else if (rule->second == TW_VGDL_TIME && p->plan->timer_capacity < TW_VGDL_MAX_RULES) {
        p->plan->timer_capacity++;
    }
    give_pocket(p, rule->resource);
}

static void survey_type(planner *p, int index) {
    const tw_vgdl_type *type = &p->game->types[index];
    p->plan->creates |= type->created;
    if (type->class_id == TW_VGDL_RESOURCE) {
        p->plan->roles[index].resource_limit = type->limit;
        give_pocket(p, index);
    }
    for (int i = 0; i < type->ammo.count; i++) {
        give_pocket(p, type->ammo.items[i]);
    }
    for (int i = 0; i < type->targets.count; i++) {
        tw_vgdl_mark_members(p->game, type->targets.items[i], p->changed);
    }
    bool remembers = type->class_id == TW_VGDL_PATH_ALT_CHASER ||
                     type->class_id == TW_VGDL_RANDOM_PATH_ALT_CHASER;
    p->plan->finds_paths |= remembers || type->class_id == TW_VGDL_PATH_CHASER;
    p->plan->memory = remembers ? 0 : p->plan->memory;
}

static tw_vgdl_types list_rivals(planner *p, int index) {
    bool rival[TW_VGDL_MAX_TYPES] = {false};
    // A type that is defined again below itself is its own ancestor, so the climb is bounded.
    for (int up = index, steps = 0; up != TW_VGDL_NONE && steps < p->game->type_count; steps++) {
        if (p->game->types[up].singleton) {
            tw_vgdl_mark_members(p->game, up, rival);
        }
        up = p->game->types[up].parent;
    }
    uint8_t items[TW_VGDL_MAX_TYPES];
    int count = 0;
    for (int i = 0; i < p->game->type_count; i++) {
        if (rival[i]) {
            items[count++] = (uint8_t)i;
        }
    }
    return keep(p, items, count);
}

static void cast_role(planner *p, int index) {
    const tw_vgdl_type *type = &p->game->types[index];
    tw_vgdl_role *role = &p->plan->roles[index];
    const uint8_t *place = memchr(p->game->order.items, index, (size_t)p->game->order.count);
    role->rank = place ? (int)(place - p->game->order.items) : TW_VGDL_NONE;
    bool has_turn = place || (type->traits & TW_VGDL_IS_AVATAR);
    role->delay = has_turn && type->cooldown < TW_VGDL_NEVER ? type->cooldown : TW_VGDL_NEVER;
    role->rivals = list_rivals(p, index);
    role->behavior = tw_vgdl_class_behavior(type->class_id);
    bool drifts = !(type->traits & TW_VGDL_IS_STATIC) &&
                  (p->steered[index] || ((type->traits & TW_VGDL_IS_ORIENTED) && type->speed > 0));
    if (!role->behavior && !(type->traits & TW_VGDL_IS_AVATAR) &&
        (drifts || type->time_to_live >= 0)) {
        role->behavior = tw_vgdl_behave_plainly;
    }
    bool forgetful = type->class_id == TW_VGDL_RANDOM_NPC || type->class_id == TW_VGDL_CHASER ||
                     type->class_id == TW_VGDL_FLEEING || type->class_id == TW_VGDL_PATH_CHASER;
    role->waits = forgetful && type->cons <= 0 && !type->rotate_in_place;
    role->roams = type->class_id == TW_VGDL_RANDOM_NPC;
    for (const char *letter = tw_vgdl_classes[type->class_id].actions; *letter; letter++) {
        static const char letters[] = TW_VGDL_ACTION_LETTERS;
        tw_vgdl_action action = (tw_vgdl_action)(strchr(letters, *letter) - letters);
        role->actions[role->action_count++] = action;
        role->action_set |= 1U << action;
    }
}

// A bit in a map cannot stand for two sprites.
static void mark_stacked(planner *p) {
    for (int i = 0; i < p->game->mapping_count; i++) {
        tw_vgdl_types stack = p->game->mappings[i].types;
        for (int j = 1; j < stack.count; j++) {
            p->changed[stack.items[j]] |=
                tw_vgdl_types_contain((tw_vgdl_types){j, stack.items}, stack.items[j]);
        }
    }
}

static void choose_scenery_and_turns(planner *p) {
    mark_stacked(p);
    for (int i = 0; i < p->game->type_count && p->plan->scenery_count < TW_VGDL_MAX_SCENERY; i++) {
        const tw_vgdl_type *type = &p->game->types[i];
        tw_vgdl_role *role = &p->plan->roles[i];
        if (type->mapped && !type->created && !p->changed[i] && !role->behavior &&
            role->rivals.count == 0 && !(type->traits & TW_VGDL_IS_AVATAR)) {
            role->scenery = UINT32_C(1) << p->plan->scenery_count;
            p->plan->scenery_types[p->plan->scenery_count++] = (uint8_t)i;
        }
    }
    uint8_t turns[TW_VGDL_MAX_TYPES];
    int count = 0;
    for (int i = p->game->order.count - 1; i >= 0; i--) {
        uint8_t type = p->game->order.items[i];
        if (p->plan->roles[type].behavior && appears(&p->game->types[type])) {
            turns[count++] = type;
        }
    }
    p->plan->turns = keep(p, turns, count);
}

static bool in_pair(const tw_vgdl_rule *rule, const tw_vgdl_pair *pair) {
    return rule->first == pair->first && rule->second == pair->second;
}

// The pair of `rule`: the same one for each of its rules.
static tw_vgdl_pair make_pair(planner *p, const tw_vgdl_rule *rule) {
    tw_vgdl_pair pair = {rule->first, rule->second, appearing_members(p, rule->first)};
    if (rule->second >= 0) {
        pair.seconds = appearing_members(p, rule->second);
    }
    int count = 0;
    for (int i = 0; i < p->game->rule_count; i++) {
        count += in_pair(&p->game->rules[i], &pair);
    }
    pair.rules = allocate(p, count, sizeof *pair.rules);
    for (int i = 0; i < p->game->rule_count && pair.rules; i++) {
        if (in_pair(&p->game->rules[i], &pair)) {
            pair.rules[pair.rule_count++] = (uint16_t)i;
        }
    }
    pair.only_steps_back =
        count == 1 && rule->effect == TW_VGDL_STEP_BACK && !rule->pixel_perfect && rule->score == 0;
    return pair;
}

static void group_rules(planner *p) {
    tw_vgdl_plan *plan = p->plan;
    for (int i = 0; i < p->game->rule_count; i++) {
        const tw_vgdl_rule *rule = &p->game->rules[i];
        bool known = false;
        for (int j = 0; j < plan->pair_count; j++) {
            known |= in_pair(rule, &plan->pairs[j]);
        }
        if (rule->second == TW_VGDL_EDGE) {
            plan->edges[plan->edge_count++] = make_pair(p, rule);
        } else if (rule->second >= 0 && !known) {
            plan->pairs[plan->pair_count++] = make_pair(p, rule);
        }
    }
    plan->pair_words = (plan->pair_count + 63) / 64;
}

static void list_pairs(tw_vgdl_plan *plan) {
    for (int i = 0; i < plan->pair_count; i++) {
        const tw_vgdl_pair *pair = &plan->pairs[i];
        for (int j = 0; j < pair->firsts.count; j++) {
            plan->roles[pair->firsts.items[j]].as_first[i / 64] |= UINT64_C(1) << i % 64;
        }
        for (int j = 0; j < pair->seconds.count; j++) {
            plan->roles[pair->seconds.items[j]].as_second[i / 64] |= UINT64_C(1) << i % 64;
        }
    }
}

static void list_partners(planner *p, tw_vgdl_role *role) {
    uint8_t items[TW_VGDL_MAX_TYPES];
    int count = 0;
    for (int type = 0; type < p->game->type_count; type++) {
        const tw_vgdl_role *other = &p->plan->roles[type];
        uint64_t shared = 0;
        for (int i = 0; i < p->plan->pair_words; i++) {
            shared |= (role->as_first[i] & other->as_second[i]) |
                      (role->as_second[i] & other->as_first[i]);
        }
        if (shared && other->scenery) {
            role->scenery_partners |= other->scenery;
        } else if (shared) {
            items[count++] = (uint8_t)type;
        }
    }
    role->partners = keep(p, items, count);
}

static void survey(planner *p) {
    const tw_vgdl_game *game = p->game;
    tw_vgdl_plan *plan = p->plan;
    plan->memory = TW_VGDL_NONE;
    for (int i = 0; i < game->type_count; i++) {
        plan->roles[i].pocket = TW_VGDL_NONE;
    }
    for (int i = 0; i < game->rule_count; i++) {
        survey_rule(p, i);
    }
    for (int i = 0; i < game->type_count; i++) {
        survey_type(p, i);
    }
    if (plan->memory != TW_VGDL_NONE) {
        plan->memory = plan->pocket_count;
        plan->pocket_count += TW_VGDL_MEMORY_SIZE;
    }
    plan->first_timeout = TW_VGDL_MAX_TICKS - 1;
    for (int i = 0; i < game->termination_count; i++) {
        const tw_vgdl_termination *ending = &game->terminations[i];
        if (ending->kind == TW_VGDL_TIMEOUT && ending->limit < plan->first_timeout) {
            plan->first_timeout = ending->limit;
        }
    }
}

tw_status tw_vgdl_plan_game(tw_vgdl_game *game, tw_error *error) {
    planner p = {.game = game};
    tw_vgdl_plan *plan = p.plan = allocate(&p, 1, sizeof *plan);
    if (!plan) {
        return tw_fail_memory(error);
    }
    game->plan = plan;
    plan->roles = allocate(&p, game->type_count, sizeof *plan->roles);
    plan->pairs = allocate(&p, game->rule_count, sizeof *plan->pairs);
    plan->edges = allocate(&p, game->rule_count, sizeof *plan->edges);
    plan->pull_of_rule = allocate(&p, game->rule_count, sizeof *plan->pull_of_rule);
    if (p.failed) {
        return tw_fail_memory(error);
    }
    survey(&p);
    for (int i = 0; i < game->type_count; i++) {
        cast_role(&p, i);
    }
    choose_scenery_and_turns(&p);
    group_rules(&p);
    list_pairs(plan);
    for (int i = 0; i < game->type_count && !p.failed; i++) {
        list_partners(&p, &plan->roles[i]);
    }
    return p.failed || !tw_vgdl_plan_shortcuts(game, plan) ? tw_fail_memory(error) : TW_OK;
}
