#include "asp/derive.h"

#include <string.h>

static int avatar_among(const tw_vgdl_game *game, tw_vgdl_types types) {
    for (int i = 0; i < types.count; i++) {
        if (tw_sprite_is_avatar(game, types.items[i])) {
            return types.items[i];
        }
    }
    return TW_VGDL_NONE;
}

// A mere group of the SpriteSet has no class, so no sprite can be made of it.
static bool is_usable(const tw_vgdl_game *game, const tw_vgdl_mapping *mapping) {
    for (int i = 0; i < mapping->types.count; i++) {
        if (game->types[mapping->types.items[i]].class_id == TW_VGDL_CLASS_NONE) {
            return false;
        }
    }
    return true;
}

static bool is_within(tw_vgdl_types part, tw_vgdl_types whole) {
    for (int i = 0; i < part.count; i++) {
        if (!tw_vgdl_types_contain(whole, part.items[i])) {
            return false;
        }
    }
    return true;
}

// The number of characters that bring `type`. Backgrounds have many.
static int uses_of(const tw_vgdl_game *game, int type) {
    int uses = 0;
    for (int i = 0; i < game->mapping_count; i++) {
        uses += !game->mappings[i].implicit && tw_vgdl_types_contain(game->mappings[i].types, type);
    }
    return uses;
}

// The game's own character before the implicit one, and then the one that brings least with it.
static const tw_vgdl_mapping *choose_avatar(const tw_vgdl_game *game) {
    const tw_vgdl_mapping *best = NULL;
    int best_cost = INT_MAX;
    for (int i = 0; i < game->mapping_count; i++) {
        const tw_vgdl_mapping *mapping = &game->mappings[i];
        int cost = 100 * mapping->implicit + 2 * mapping->types.count + (mapping->glyph != 'A');
        if (avatar_among(game, mapping->types) >= 0 && is_usable(game, mapping) &&
            cost < best_cost) {
            best = mapping;
            best_cost = cost;
        }
    }
    return best;
}

static bool is_shielded(const tw_vgdl_game *game, tw_vgdl_types types, int type, int avatar) {
    for (int i = 0; i < types.count; i++) {
        if (tw_sprite_is_static(game, types.items[i]) &&
            tw_sprite_shields(game, types.items[i], type, avatar)) {
            return true;
        }
    }
    return false;
}

// Best is the commonest safe ground that the avatar starts on. Failing that, a harmless sprite that
// others stand on or that has the customary dot; failing that, the empty tile.
static int floor_merit(const tw_vgdl_game *game, const tw_vgdl_mapping *mapping,
                       const tw_vgdl_mapping *start) {
    tw_vgdl_types types = mapping->types;
    if (types.count == 0) {
        return mapping->implicit ? 1 : 3;
    }
    int avatar = avatar_among(game, start->types);
    int uses = INT_MAX;
    for (int i = 0; i < types.count; i++) {
        int type = types.items[i];
        if (!tw_sprite_is_static(game, type) || tw_sprite_is_avatar(game, type) ||
            game->types[type].class_id == TW_VGDL_RESOURCE ||
            tw_sprite_blocks(game, type, avatar) ||
            (tw_sprite_kills(game, type, avatar) && !is_shielded(game, types, type, avatar))) {
            return 0;
        }
        uses = uses_of(game, type) < uses ? uses_of(game, type) : uses;
    }
    if (is_within(types, start->types)) {
        return 1000 + 2 * uses * TW_VGDL_MAX_LIST + types.count;
    }
    if (types.count > 1 || mapping->implicit) {
        return 0;
    }
    return uses > 1 ? 3 + uses : 2 * (mapping->glyph == '.');
}

static const tw_vgdl_mapping *choose_floor(const tw_vgdl_game *game, const tw_vgdl_mapping *start) {
    const tw_vgdl_mapping *best = &game->mappings[game->mapping_count - 1];
    for (int i = 0; i < game->mapping_count; i++) {
        const tw_vgdl_mapping *mapping = &game->mappings[i];
        if (is_usable(game, mapping) &&
            floor_merit(game, mapping, start) > floor_merit(game, best, start)) {
            best = mapping;
        }
    }
    return best;
}

// The avatar, or else the sprite that fewest characters share, with the floor's sprites last. Of
// equals, the one that is drawn on top.
static int foreground_of(const tw_vgdl_game *game, tw_vgdl_types types, tw_vgdl_types floor) {
    int best = avatar_among(game, types);
    int best_cost = best >= 0 ? -1 : INT_MAX;
    for (int i = 0; i < types.count; i++) {
        int cost =
            uses_of(game, types.items[i]) + 1000 * tw_vgdl_types_contain(floor, types.items[i]);
        if (cost < best_cost || (cost == best_cost && types.items[i] > best)) {
            best = types.items[i];
            best_cost = cost;
        }
    }
    return best;
}

static void mark_dangers(const tw_vgdl_game *game, int avatar, tw_piece *piece) {
    tw_vgdl_types types = game->mappings[piece->entity].types;
    for (int i = 0; i < types.count; i++) {
        int type = types.items[i];
        bool pushed = tw_sprite_is_pushed(game, type, avatar);
        bool stays = tw_sprite_is_static(game, type) && !pushed;
        bool blocks = stays && tw_sprite_blocks(game, type, avatar);
        bool kills =
            stays && tw_sprite_kills(game, type, avatar) && !is_shielded(game, types, type, avatar);
        piece->impassable |= kills || (blocks && tw_sprite_removers(game, type) == 0);
        piece->obstacle |= kills || blocks || pushed;
        piece->pushable |= pushed;
        piece->threat |= tw_sprite_threatens(game, type, avatar);
    }
}

static bool add_piece(tw_game_analysis *analysis, const tw_vgdl_mapping *mapping,
                      tw_vgdl_types floor) {
    const tw_vgdl_game *game = analysis->game;
    tw_piece *piece = &analysis->pieces[analysis->piece_count++];
    *piece = (tw_piece){.glyph = mapping->glyph,
                        .entity = (int)(mapping - game->mappings),
                        .type = foreground_of(game, mapping->types, floor)};
    piece->holds = tw_arena_allocate(&analysis->arena, (size_t)game->type_count, sizeof(int));
    piece->shows = tw_arena_allocate(&analysis->arena, (size_t)game->type_count, sizeof(bool));
    for (int group = 0; piece->holds && group < game->type_count; group++) {
        for (int i = 0; i < mapping->types.count; i++) {
            piece->holds[group] += tw_vgdl_is_a(game, mapping->types.items[i], group);
        }
    }
    return piece->holds && piece->shows;
}

// A piece stands for its foreground, and for any other sprite that has no character of its own.
static void mark_shown(const tw_game_analysis *analysis, tw_piece *piece) {
    const tw_vgdl_game *game = analysis->game;
    tw_vgdl_types types = game->mappings[piece->entity].types;
    for (int i = 0; i < types.count; i++) {
        bool is_background = analysis->pieces[analysis->floor].holds[types.items[i]] > 0 ||
                             piece == &analysis->pieces[analysis->avatar];
        for (int other = 0; other < analysis->piece_count; other++) {
            is_background |= analysis->pieces[other].type == types.items[i];
        }
        bool shown = types.items[i] == piece->type || !is_background;
        for (int type = types.items[i]; shown && type >= 0; type = game->types[type].parent) {
            piece->shows[type] = true;
        }
    }
}

// The language gives every game a `wall`. One that the game never speaks of is not part of it.
static bool speaks_of(const tw_vgdl_game *game, int type) {
    bool spoken = !game->types[type].implicit || uses_of(game, type) > 0;
    for (int i = 0; i < game->rule_count; i++) {
        spoken |= game->rules[i].first == type || game->rules[i].second == type;
    }
    return spoken;
}

static bool guards_edge(const tw_vgdl_game *game, int avatar) {
    for (int i = 0; i < game->rule_count; i++) {
        if (game->rules[i].second == TW_VGDL_EDGE &&
            tw_vgdl_is_a(game, avatar, game->rules[i].first)) {
            return true;
        }
    }
    return false;
}

// The sturdiest kind of `wall`. Where nothing else keeps the avatar on the map, any lasting
// blocker.
static int choose_wall(const tw_game_analysis *analysis) {
    const tw_vgdl_game *game = analysis->game;
    int avatar = analysis->pieces[analysis->avatar].type;
    int wall = tw_vgdl_find_type(game, "wall");
    int best = -1;
    int best_merit = 0;
    for (int i = 0; i < analysis->piece_count; i++) {
        const tw_piece *piece = &analysis->pieces[i];
        if (i == analysis->floor || i == analysis->avatar ||
            !tw_sprite_is_static(game, piece->type)) {
            continue;
        }
        bool is_wall = tw_sprite_descends(game, piece->type, wall);
        bool stands_in = piece->impassable && tw_sprite_blocks(game, piece->type, avatar) &&
                         !guards_edge(game, avatar);
        int merit = 100000 * piece->obstacle + 10000 * (1 + is_wall) + (piece->glyph == 'w') -
                    2 * tw_sprite_removers(game, piece->type);
        if ((is_wall || stands_in) && merit > best_merit) {
            best = i;
            best_merit = merit;
        }
    }
    return best;
}

static bool is_wanted(const tw_vgdl_game *game, const tw_vgdl_mapping *mapping,
                      const tw_vgdl_mapping *floor) {
    tw_vgdl_types types = mapping->types;
    if (types.count == 0 || !is_usable(game, mapping) || avatar_among(game, types) >= 0 ||
        (is_within(types, floor->types) && is_within(floor->types, types))) {
        return false;
    }
    if (!mapping->implicit) {
        return true;
    }
    // Rows of spaces are easily trimmed, so a game with no floor gets a border in any case.
    return uses_of(game, types.items[0]) == 0 &&
           (speaks_of(game, types.items[0]) || floor->glyph == ' ');
}

tw_status tw_derive_pieces(tw_game_analysis *analysis, tw_error *error) {
    const tw_vgdl_game *game = analysis->game;
    const tw_vgdl_mapping *start = choose_avatar(game);
    if (!start) {
        return tw_fail(error, TW_ERROR_INPUT,
                       "no character of the LevelMapping stands for an avatar; map one, as in "
                       "'A > avatar'");
    }
    const tw_vgdl_mapping *floor = choose_floor(game, start);
    analysis->pieces =
        tw_arena_allocate(&analysis->arena, (size_t)game->mapping_count, sizeof(tw_piece));
    analysis->floor = 0;
    analysis->avatar = 1;
    bool added = analysis->pieces && add_piece(analysis, floor, floor->types) &&
                 add_piece(analysis, start, floor->types);
    for (int i = 0; added && i < game->mapping_count; i++) {
        if (is_wanted(game, &game->mappings[i], floor)) {
            added = add_piece(analysis, &game->mappings[i], floor->types);
        }
    }
    if (!added) {
        return tw_fail_memory(error);
    }
    int avatar = analysis->pieces[analysis->avatar].type;
    for (int i = 0; i < analysis->piece_count; i++) {
        mark_shown(analysis, &analysis->pieces[i]);
        if (i != analysis->floor && i != analysis->avatar) {
            mark_dangers(game, avatar, &analysis->pieces[i]);
        }
    }
    analysis->wall = choose_wall(analysis);
    const char *actions = tw_vgdl_classes[game->types[avatar].class_id].actions;
    analysis->sideways = strchr(actions, 'L') && !strchr(actions, 'U');
    return TW_OK;
}
