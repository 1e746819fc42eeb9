#include "asp/rule_set.h"

#include "asp/counts.h"
#include "base/text.h"
#include <stdlib.h>
#include <string.h>
#include <tilewright/lab/asp.h>

int tw_rule_weight(const tw_count_rule *rule, const tw_piece *piece) {
    if (tw_rule_is_limit(rule)) {
        return piece->shows[rule->types[0]];
    }
    int weight = rule->kind == TW_COUNT_PAIR ? -piece->holds[rule->lock_type] : 0;
    for (int i = 0; i < rule->type_count; i++) {
        weight += piece->holds[rule->types[i]];
    }
    return weight;
}

void tw_rule_describe(const tw_game_analysis *analysis, const tw_count_rule *rule, tw_buffer *out) {
    static const char *const reasons[] = {[TW_COUNT_AVATAR] = "the avatar",
                                          [TW_COUNT_SINGLETON] = "a singleton",
                                          [TW_COUNT_START] = "or the game ends at once",
                                          [TW_COUNT_WIN] = "to win"};
    if (tw_rule_is_limit(rule)) {
        tw_buffer_printf(out, "%slimit %s=%d..%d", rule->kind == TW_COUNT_LIMIT ? "" : "default ",
                         analysis->type_names[rule->types[0]], rule->low, rule->high);
        return;
    }
    if (rule->kind == TW_COUNT_PAIR) {
        tw_buffer_text(out, "as many ");
    } else if (rule->high == TW_UNBOUNDED) {
        tw_buffer_printf(out, "at least %d ", rule->low);
    } else {
        tw_buffer_printf(out, "%s %d ", rule->low == rule->high ? "exactly" : "at most",
                         rule->high);
    }
    for (int i = 0; i < rule->type_count; i++) {
        tw_buffer_printf(out, "%s%s", i ? " or " : "", analysis->type_names[rule->types[i]]);
    }
    if (rule->kind == TW_COUNT_PAIR) {
        tw_buffer_printf(out, " as %s (key and lock)", analysis->type_names[rule->lock_type]);
    } else {
        tw_buffer_printf(out, " (%s)", reasons[rule->kind]);
    }
}

int tw_rule_set_threat_room(const tw_rule_set *set, int x, int y) {
    int room = tw_rule_set_inside(set);
    for (int dy = -TW_SAFE_DISTANCE; dy <= TW_SAFE_DISTANCE; dy++) {
        for (int dx = abs(dy) - TW_SAFE_DISTANCE; dx <= TW_SAFE_DISTANCE - abs(dy); dx++) {
            room -= tw_rule_set_tile(set, x + dx, y + dy) >= 0;
        }
    }
    return room;
}

static tw_status check_size(const tw_rule_set *set, tw_error *error) {
    int least = 2 * set->margin + 1;
    if (set->width < least || set->height < least) {
        return tw_fail(error, TW_ERROR_INPUT,
                       "%dx%d leaves no tile for the avatar; use %dx%d or more", set->width,
                       set->height, least, least);
    }
    if (set->width > TW_VGDL_MAX_SIDE || set->height > TW_VGDL_MAX_SIDE ||
        set->width * set->height > TW_ASP_MAX_TILES) {
        return tw_fail(error, TW_ERROR_LIMIT,
                       "%dx%d is past the limit of %d tiles, and %d a side; use a smaller size",
                       set->width, set->height, TW_ASP_MAX_TILES, TW_VGDL_MAX_SIDE);
    }
    return TW_OK;
}

// Whether it found a default limit to widen.
static bool widen_one(tw_rule_set *set, const tw_conflict *conflict) {
    for (int i = set->analysis->rule_count; i < set->rule_count; i++) {
        tw_count_rule *limit = &set->rules[i];
        if (conflict->bounds[i] & TW_LOW_BOUND && limit->low > 0) {
            limit->low = 0;
            return true;
        }
        if (conflict->bounds[i] & TW_HIGH_BOUND && limit->high < tw_rule_set_inside(set)) {
            limit->high = tw_rule_set_inside(set);
            return true;
        }
    }
    return false;
}

// A map that is too small is left for the caller to report.
static tw_status yield_to_game(tw_rule_set *set, tw_error *error) {
    tw_conflict conflict = {.bounds = tw_allocate(NULL, (size_t)set->rule_count, 1)};
    if (!conflict.bounds) {
        return tw_fail_memory(error);
    }
    tw_status status;
    do {
        status = tw_counts_check(set, &conflict, error);
    } while (conflict.found && !conflict.space && widen_one(set, &conflict));
    tw_release(NULL, conflict.bounds);
    return status;
}

tw_status tw_rule_set_make(const tw_game_analysis *analysis, int width, int height,
                           tw_rule_set *set, tw_error *error) {
    *set = (tw_rule_set){analysis, width, height, .margin = analysis->wall >= 0};
    TW_TRY(check_size(set, error));
    size_t types = (size_t)analysis->type_count;
    set->rules = tw_allocate(NULL, (size_t)analysis->rule_count + types, sizeof *set->rules);
    set->types = tw_allocate(NULL, types, sizeof *set->types);
    if (!set->rules || !set->types) {
        return tw_fail_memory(error);
    }
    for (int type = 0; type < analysis->type_count; type++) {
        set->types[type] = type;
    }
    for (int i = 0; i < analysis->rule_count; i++) {
        set->rules[set->rule_count++] = analysis->rules[i];
    }
    for (int i = 0; i < analysis->group_count; i++) {
        set->rules[set->rule_count++] =
            (tw_count_rule){TW_COUNT_DEFAULT_LIMIT, &set->types[analysis->groups[i]], 1, .low = 1,
                            .high = tw_rule_set_quarter(set)};
    }
    return yield_to_game(set, error);
}

void tw_rule_set_release(tw_rule_set *set) {
    tw_release(NULL, set->rules);
    tw_release(NULL, set->types);
}

static bool is_shown(const tw_game_analysis *analysis, int type) {
    bool shown = false;
    for (int piece = 0; piece < analysis->piece_count; piece++) {
        shown |= analysis->pieces[piece].shows[type];
    }
    return shown;
}

static tw_status find_shown_type(const tw_game_analysis *analysis, const char *name, int *found,
                                 tw_error *error) {
    tw_nearest nearest = tw_nearest_start(name, strlen(name));
    for (int type = 0; type < analysis->type_count; type++) {
        bool shown = is_shown(analysis, type);
        if (strcmp(name, analysis->type_names[type]) == 0) {
            *found = type;
            return shown ? TW_OK
                         : tw_fail(error, TW_ERROR_INPUT,
                                   "cannot limit '%s': no character of a generated level stands "
                                   "for it; limit a sprite of the LevelMapping",
                                   name);
        }
        if (shown) {
            tw_nearest_offer(&nearest, analysis->type_names[type]);
        }
    }
    return tw_fail(error, TW_ERROR_INPUT, "cannot limit '%s': the game has no such sprite%s", name,
                   tw_nearest_hint(&nearest));
}

tw_status tw_rule_set_limit(tw_rule_set *set, const char *name, int low, int high,
                            tw_error *error) {
    if (low < 0 || high < low || high > TW_ASP_MAX_TILES) {
        return tw_fail(error, TW_ERROR_ARGUMENT,
                       "the limit %s=%d..%d is not a rising range within 0..%d", name, low, high,
                       TW_ASP_MAX_TILES);
    }
    int type = 0;
    TW_TRY(find_shown_type(set->analysis, name, &type, error));
    int index = set->analysis->rule_count;
    while (index < set->rule_count && set->rules[index].types[0] != type) {
        index++;
    }
    set->rule_count += index == set->rule_count;
    set->rules[index] =
        (tw_count_rule){TW_COUNT_LIMIT, &set->types[type], 1, .low = low, .high = high};
    return TW_OK;
}
