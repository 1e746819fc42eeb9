// Runs the rules of the pairs that have alerts.
#include "vgdl/engine/effects.h"

// A contact is an actor's slot, or this mark with the prop, row and column of a piece of scenery.
#define SCENERY_MARK UINT32_C(0x80000000)

static int gather_scenery(const tw_vgdl_state *state, const tw_vgdl_actor *first, int type,
                          int count) {
    uint32_t bit = state->roles[type].scenery;
    uint32_t prop = SCENERY_MARK | (uint32_t)tw_vgdl_lowest_bit(bit) << 16;
    for (uint32_t row = first->top; row <= first->bottom; row++) {
        const uint32_t *cells = tw_vgdl_scenery_row(state, row);
        for (uint32_t column = first->left; column <= first->right; column++) {
            state->contacts[count] = prop | row << 8 | column;
            count += (cells[column] & bit) != 0;
        }
    }
    return count;
}

static inline int gather_page(tw_vgdl_state *state, const tw_vgdl_actor *first, int type, int index,
                              int end, int count) {
    const uint64_t *page = tw_vgdl_page(state, index);
    uint64_t near = tw_vgdl_near(state, page, tw_vgdl_lanes_of(first)) &
                    page[state->layout.types + (size_t)type];
    for (; near; near &= near - 1) {
        int slot = 64 * index + tw_vgdl_lowest_bit(near);
        if (slot != first->slot && slot < end &&
            tw_vgdl_overlap(state, first->at, state->actors[slot].at)) {
            state->contacts[count++] = (uint32_t)slot;
        }
        state->work++;
    }
    return count;
}

static int gather_pages(tw_vgdl_state *state, const tw_vgdl_actor *first, int type, int end,
                        int count) {
    for (int base = 0; base < end; base += 64 * 64) {
        for (uint64_t pages = tw_vgdl_pages_near(state, tw_vgdl_lanes_of(first), base, end); pages;
             pages &= pages - 1) {
            count = gather_page(state, first, type, (base >> 6) + tw_vgdl_lowest_bit(pages), end,
                                count);
        }
    }
    return count;
}

// Lists what `first` touches among the pair's second types and the slots before `end`.
static inline int gather(tw_vgdl_state *state, const tw_vgdl_pair *pair, const tw_vgdl_actor *first,
                         int end) {
    int count = 0;
    for (int i = 0; i < pair->seconds.count; i++) {
        int type = pair->seconds.items[i];
        if (state->roles[type].scenery) {
            count = gather_scenery(state, first, type, count);
        } else if (state->census[type].present) {
            count = end <= 64 ? gather_page(state, first, type, 0, end, count)
                              : gather_pages(state, first, type, end, count);
        }
    }
    return count;
}

// Applies a rule to each contact that still holds when its turn comes.
static void resolve(tw_vgdl_state *state, const tw_vgdl_rule *rule, tw_vgdl_actor *first,
                    int count) {
    for (int i = 0; i < count && !(first->flags & TW_VGDL_DYING) && tw_vgdl_spend(state, 1); i++) {
        uint32_t contact = state->contacts[i];
        tw_vgdl_actor *second;
        if (contact & SCENERY_MARK) {
            second = &state->props[contact >> 16 & 0xFF];
            second->at = second->before =
                (tw_vgdl_point){((int32_t)(contact & 0xFF) - 1) * state->block,
                                ((int32_t)(contact >> 8 & 0xFF) - 1) * state->block};
        } else {
            second = &state->actors[contact];
        }
        if (tw_vgdl_overlap(state, first->at, second->at)) {
            state->now.score += tw_vgdl_effect_functions[rule->effect](state, rule, first, second);
        }
    }
}

// Runs one rule over the pair's alerted actors, type by type and oldest first. What the rule itself
// makes takes no part. Returns whether some contact is known to last.
static bool run_rule(tw_vgdl_state *state, int pair_index, const tw_vgdl_rule *rule) {
    const tw_vgdl_pair *pair = &state->plan->pairs[pair_index];
    size_t alerts = state->layout.alerts + (size_t)pair_index;
    int end = state->now.used;
    bool lasting = false;
    for (int i = 0; i < pair->firsts.count; i++) {
        size_t set = state->layout.types + pair->firsts.items[i];
        uint64_t *page = state->pages;
        for (int base = 0; base < end; base += 64, page += state->layout.words) {
            // An effect may alert a later actor, so the page is read afresh for each.
            uint64_t later = tw_vgdl_slots_before(end, base);
            for (uint64_t due; (due = page[alerts] & page[set] & later) != 0;) {
                uint64_t bit = due & (0 - due);
                tw_vgdl_actor *first = &state->actors[base + tw_vgdl_lowest_bit(due)];
                later &= ~(bit | (bit - 1));
                page[alerts] &= ~bit;
                if ((first->flags & TW_VGDL_DYING) ||
                    !tw_vgdl_spend(state, 1 + pair->seconds.count / 4)) {
                    continue;
                }
                tw_vgdl_point at = first->at;
                int count = gather(state, pair, first, end);
                resolve(state, rule, first, count);
                // A move raises its own alerts, but contacts with new sprites were not gathered.
                if ((count > 0 || state->now.used > end) && tw_vgdl_same_point(at, first->at)) {
                    page[alerts] |= bit;
                    lasting = true;
                }
            }
        }
    }
    return lasting;
}

// The same for a plain stepBack, by far the commonest rule. It does nothing to an actor that is
// where it was, so only movers need a look, one contact is enough, and none has to be kept.
static void run_step_back(tw_vgdl_state *state, int pair_index) {
    const tw_vgdl_pair *pair = &state->plan->pairs[pair_index];
    size_t alerts = state->layout.alerts + (size_t)pair_index;
    int end = state->now.used;
    for (int i = 0; i < pair->firsts.count; i++) {
        size_t set = state->layout.types + pair->firsts.items[i];
        uint64_t *page = state->pages;
        for (int base = 0; base < end && state->census[pair->firsts.items[i]].present;
             base += 64, page += state->layout.words) {
            uint64_t later = page[set] & page[TW_VGDL_SET_MOVED] & ~page[TW_VGDL_SET_DYING];
            for (uint64_t due; (due = page[alerts] & later) != 0;) {
                tw_vgdl_actor *first = &state->actors[base + tw_vgdl_lowest_bit(due)];
                later &= ~(due ^ (due - 1));
                page[alerts] &= ~tw_vgdl_bit(first);
                if (!tw_vgdl_same_point(first->at, first->before) &&
                    tw_vgdl_spend(state, 1 + pair->seconds.count / 4) &&
                    gather(state, pair, first, end) > 0) {
                    tw_vgdl_move(state, first, first->before);
                }
            }
        }
    }
}

static void run_pair(tw_vgdl_state *state, int index) {
    const tw_vgdl_pair *pair = &state->plan->pairs[index];
    state->pair = index;
    uint64_t *pending = &state->now.pending[index >> 6], bit = UINT64_C(1) << (index & 63);
    for (int i = 0; i < pair->rule_count; i++) {
        int number = pair->rules[i];
        const tw_vgdl_rule *rule = &state->game->rules[number];
        for (int round = 0; round < rule->repeat && (*pending & bit); round++) {
            if ((state->shielded[number >> 6] >> (number & 63) & 1) ||
                !tw_vgdl_spend(state, pair->firsts.count * tw_vgdl_page_count(state))) {
                break;
            }
            *pending &= ~bit;
            if (pair->only_steps_back) {
                run_step_back(state, index);
            } else if (run_rule(state, index, rule)) {
                *pending |= bit;
            }
        }
    }
}

void tw_vgdl_run_collisions(tw_vgdl_state *state) {
    for (int word = 0; word < state->plan->pair_words; word++) {
        uint64_t later = UINT64_MAX;
        for (uint64_t due; (due = state->now.pending[word] & later) != 0;) {
            later = ~(due ^ (due - 1));
            run_pair(state, word * 64 + tw_vgdl_lowest_bit(due));
        }
    }
}
