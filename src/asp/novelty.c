#include "asp/novelty.h"

#include "asp/derive.h"
#include "base/random.h"

#define FEATURE_BITS 22
#define TICKS_PER_ERA 8

// Bullets and the like come and go without anything having been achieved.
static bool is_passing(const tw_vgdl_game *game, int type) {
    const tw_vgdl_type *sprite = &game->types[type];
    return sprite->traits & TW_VGDL_IS_FLEETING ||
           (sprite->created && !sprite->mapped && !tw_sprite_is_static(game, type) &&
            !tw_sprite_is_avatar(game, type));
}

static void watch(tw_novelty *novelty, const tw_game_analysis *analysis) {
    const tw_vgdl_game *game = analysis->game;
    for (int type = 0; type < game->type_count; type++) {
        const tw_vgdl_type *sprite = &game->types[type];
        novelty->is_goal[type] = tw_derive_is_goal(analysis, type);
        novelty->is_pushed[type] =
            tw_sprite_is_pushed(game, type, analysis->pieces[analysis->avatar].type);
        novelty->any_pushed |= novelty->is_pushed[type];
        bool changes = sprite->created || sprite->class_id == TW_VGDL_RESOURCE ||
                       (sprite->mapped && tw_sprite_removers(game, type) > 0);
        if (changes && (novelty->is_goal[type] || !is_passing(game, type))) {
            novelty->watched[novelty->watched_count++] = type;
        }
    }
}

tw_status tw_novelty_start(tw_novelty *novelty, const tw_game_analysis *analysis,
                           const tw_level *level, tw_error *error) {
    *novelty = (tw_novelty){.game = analysis->game};
    watch(novelty, analysis);
    novelty->sprite_capacity = 6 * tw_level_width(level) * tw_level_height(level);
    novelty->sprites =
        tw_allocate(NULL, (size_t)novelty->sprite_capacity, sizeof *novelty->sprites);
    novelty->seen = tw_allocate(NULL, (1U << FEATURE_BITS) / 64, sizeof *novelty->seen);
    return novelty->sprites && novelty->seen ? TW_OK : tw_fail_memory(error);
}

void tw_novelty_release(tw_novelty *novelty) {
    tw_release(NULL, novelty->sprites);
    tw_release(NULL, novelty->seen);
}

static bool note(tw_novelty *novelty, uint64_t feature) {
    uint64_t bit = feature >> (64 - FEATURE_BITS);
    bool is_new = !(novelty->seen[bit / 64] >> (bit % 64) & 1);
    novelty->seen[bit / 64] |= UINT64_C(1) << (bit % 64);
    return is_new;
}

static uint64_t with_place(uint64_t key, const tw_vgdl_sprite *sprite) {
    int64_t place = (int64_t)(sprite->y + 0.5) * 1024 + (int64_t)(sprite->x + 0.5);
    return tw_random_at(key, (uint64_t)(place * 256 + sprite->type));
}

// Each box is paired with the avatar alone, so the features grow with the boxes and not as a power.
static bool note_boxes(tw_novelty *novelty, const tw_vgdl_state *state, uint64_t key) {
    int count = tw_vgdl_state_sprites(state, novelty->sprites, novelty->sprite_capacity);
    bool is_new = false;
    for (int i = 0; i < count && i < novelty->sprite_capacity; i++) {
        if (novelty->is_pushed[novelty->sprites[i].type]) {
            is_new |= note(novelty, with_place(key, &novelty->sprites[i]));
        }
    }
    return is_new;
}

bool tw_novelty_note(tw_novelty *novelty, const tw_vgdl_state *state,
                     double promise[TW_AIM_COUNT]) {
    tw_vgdl_sprite avatar = {0};
    tw_vgdl_state_avatar(state, &avatar);
    uint64_t stage = tw_random_mix((uint64_t)avatar.health);
    double goals = 0;
    double held = 0;
    for (int i = 0; i < novelty->watched_count; i++) {
        int type = novelty->watched[i];
        int count = tw_vgdl_state_count(state, type);
        bool is_resource = novelty->game->types[type].class_id == TW_VGDL_RESOURCE;
        int amount = is_resource ? tw_vgdl_state_resource(state, type) : 0;
        stage = tw_random_at(stage, (uint64_t)count + ((uint64_t)amount << 32));
        goals += novelty->is_goal[type] ? count : 0;
        held += amount < 20 ? amount : 20;
    }
    int ticks = tw_vgdl_state_ticks(state);
    uint64_t place = with_place(stage, &avatar);
    bool is_new = note(novelty, place);
    is_new |=
        note(novelty,
             with_place(tw_random_at((uint64_t)avatar.health, (uint64_t)(ticks / TICKS_PER_ERA)),
                        &avatar));
    is_new |= novelty->any_pushed && note_boxes(novelty, state, place);
    // Of two that are otherwise alike, the quicker leaves more time.
    double haste = ticks / 256.0;
    promise[TW_AIM_NEWS] = -8 * haste;
    promise[TW_AIM_SCORE] = 8 * (tw_vgdl_state_score(state) + held) - haste;
    promise[TW_AIM_GOALS] = 8 * (held - 2 * goals) - haste;
    promise[TW_AIM_SURVIVAL] = ticks / 8.0 + avatar.health;
    return is_new;
}
