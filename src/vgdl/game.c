// Reading a game, pass by pass, and looking things up in it.
#include "vgdl/game.h"

#include "base/random.h"
#include "vgdl/engine/plan.h"
#include "vgdl/parse/settings.h"

#include <string.h>

typedef struct header {
    int square_size, players;
    tw_vgdl_types obstacles;
} header;

static const tw_vgdl_field player_fields[] = {
    TW_VGDL_FIELD("no_players", INTEGER, header, players),
    {0},
};

static const tw_vgdl_field header_fields[] = {
    TW_VGDL_RANGE("square_size", INTEGER, header, square_size, 1, 1000),
    TW_VGDL_FIELD("obs", TYPES, header, obstacles),
    TW_VGDL_IGNORED("key_handler"),
    {0},
};

// Comes before the other passes, which would stumble over two-player values such as win=True,False.
static tw_status check_players(tw_vgdl_parser *parser) {
    const tw_vgdl_line *line = parser->sections[TW_VGDL_HEADER];
    tw_vgdl_form form = {"BasicGame", player_fields, {"no_players"}};
    header values = {.players = 1};
    TW_TRY(tw_vgdl_read_settings(parser, &form, line, 1, &values));
    if (values.players != 1) {
        return tw_vgdl_fail(parser, line->words[0],
                            "this is a %s game; only single-player games can be played",
                            values.players == 2 ? "two-player" : "multi-player");
    }
    return TW_OK;
}

static tw_status parse_header(tw_vgdl_parser *parser) {
    const tw_vgdl_line *line = parser->sections[TW_VGDL_HEADER];
    tw_vgdl_form form = {"BasicGame", header_fields, {"square_size obs key_handler"}};
    header values = {0};
    TW_TRY(tw_vgdl_read_settings(parser, &form, line, 1, &values));
    tw_vgdl_warn_unused(parser, &form, line, 1);
    parser->game->square_size = values.square_size;
    parser->game->obstacles = values.obstacles;
    return TW_OK;
}

static void mark_made_by_rule(tw_vgdl_game *game, const tw_vgdl_rule *rule) {
    if (rule->effect == TW_VGDL_TRANSFORM_TO_RANDOM_CHILD) {
        tw_vgdl_types members = game->types[rule->stype].members;
        for (int i = 0; i < members.count; i++) {
            tw_vgdl_type *member = &game->types[members.items[i]];
            member->created |= members.items[i] != rule->stype && member->class_id;
        }
    } else if (tw_vgdl_effects[rule->effect].traits & TW_VGDL_MAKES_STYPE) {
        game->types[rule->stype].created = true;
    }
    if (rule->stype_to != TW_VGDL_NONE) {
        game->types[rule->stype_to].created = true;
    }
}

// Marks what can be made in play. A spawner counts only if it can appear itself.
static tw_status mark_created(tw_vgdl_parser *parser) {
    tw_vgdl_game *game = parser->game;
    for (int i = 0; i < game->rule_count; i++) {
        mark_made_by_rule(game, &game->rules[i]);
    }
    for (bool grown = true; grown;) {
        grown = false;
        for (int i = 0; i < game->type_count; i++) {
            const tw_vgdl_type *maker = &game->types[i];
            for (int j = 0; j < maker->spawns.count && (maker->mapped || maker->created); j++) {
                grown |= !game->types[maker->spawns.items[j]].created;
                game->types[maker->spawns.items[j]].created = true;
            }
        }
    }
    for (int i = 0; i < game->rule_count; i++) {
        for (int j = 0; j < game->type_count && game->rules[i].effect == TW_VGDL_CLONE_SPRITE;
             j++) {
            game->types[j].created |=
                game->types[j].mapped && tw_vgdl_is_a(game, j, game->rules[i].first);
        }
    }
    return TW_OK;
}

static tw_status parse(tw_vgdl_parser *parser) {
    static tw_status (*const passes[])(tw_vgdl_parser *) = {
        tw_vgdl_parse_lines,   check_players,       tw_vgdl_parse_sprites,      parse_header,
        tw_vgdl_parse_mapping, tw_vgdl_parse_rules, tw_vgdl_parse_terminations, mark_created,
        tw_vgdl_check_sprites};
    for (size_t i = 0; i < TW_COUNT(passes); i++) {
        TW_TRY(passes[i](parser));
    }
    return tw_vgdl_plan_game(parser->game, parser->error);
}

tw_status tw_vgdl_game_read(const char *text, size_t length, const tw_read_options *options,
                            tw_vgdl_game **game, tw_error *error) {
    *game = NULL;
    tw_vgdl_parser parser = {.error = error};
    TW_TRY(tw_source_open(&parser.source, text, length, TW_VGDL_MAX_BYTES, "game", options, error));
    parser.scratch.allocator = parser.source.options.allocator;
    parser.game = tw_allocate(&parser.scratch.allocator, 1, sizeof *parser.game);
    tw_status status;
    if (parser.game) {
        parser.game->arena.allocator = parser.scratch.allocator;
        parser.game->source_hash = tw_hash_bytes(parser.source.text, parser.source.length, 0);
        status = parse(&parser);
    } else {
        status = tw_fail_memory(error);
    }
    tw_arena_release(&parser.scratch);
    tw_source_close(&parser.source);
    if (status == TW_OK) {
        *game = parser.game;
    } else {
        tw_vgdl_game_destroy(parser.game);
    }
    return status;
}

void tw_vgdl_game_destroy(tw_vgdl_game *game) {
    if (game) {
        tw_allocator allocator = game->arena.allocator;
        tw_arena_release(&game->arena);
        tw_release(&allocator, game);
    }
}

int tw_vgdl_type_count(const tw_vgdl_game *game) {
    return game->type_count;
}

const char *tw_vgdl_type_name(const tw_vgdl_game *game, int type) {
    return tw_vgdl_has_type(game, type) ? game->types[type].name : "unknown";
}

const char *tw_vgdl_type_class(const tw_vgdl_game *game, int type) {
    return tw_vgdl_has_type(game, type) ? tw_vgdl_classes[game->types[type].class_id].name : "";
}

int tw_vgdl_type_parent(const tw_vgdl_game *game, int type) {
    return tw_vgdl_has_type(game, type) ? game->types[type].parent : TW_VGDL_NONE;
}

int tw_vgdl_find_type(const tw_vgdl_game *game, const char *name) {
    for (int i = 0; i < game->type_count; i++) {
        if (strcmp(game->types[i].name, name) == 0) {
            return i;
        }
    }
    return TW_VGDL_NONE;
}

int tw_vgdl_find_mapping(const tw_vgdl_game *game, uint32_t glyph) {
    for (int i = 0; i < game->mapping_count; i++) {
        if (game->mappings[i].glyph == glyph) {
            return i;
        }
    }
    return TW_VGDL_NONE;
}

const tw_vgdl_broken_mapping *tw_vgdl_find_broken_mapping(const tw_vgdl_game *game,
                                                          uint32_t glyph) {
    const tw_vgdl_broken_mapping *broken = game->broken_mappings;
    while (broken && broken->glyph != glyph) {
        broken = broken->next;
    }
    return broken;
}
