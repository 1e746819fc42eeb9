// The LevelMapping, and the characters that need none.
#include "vgdl/parse/parser.h"

#include "base/buffer.h"
#include "base/text.h"

#include <string.h>

#define MAX_WRITTEN (TW_MAX_ENTITIES - 3) // leaving room for 'w', 'A' and the space

// Names a tile after its sprites: "floor+key". A second tile of the same sprites adds its glyph.
static tw_status name_mapping(const tw_vgdl_parser *parser, int index) {
    tw_vgdl_game *game = parser->game;
    tw_vgdl_mapping *mapping = &game->mappings[index];
    tw_buffer name = {.allocator = game->arena.allocator};
    tw_buffer_text(&name, mapping->types.count ? "" : "empty");
    for (int i = 0; i < mapping->types.count; i++) {
        tw_buffer_printf(&name, "%s%s", i ? "+" : "", game->types[mapping->types.items[i]].name);
    }
    for (int i = 0; i < index && !name.failed; i++) {
        if (tw_text_matches(name.data, name.length, game->mappings[i].name)) {
            tw_buffer_char(&name, ':');
            tw_buffer_code_point(&name, mapping->glyph);
        }
    }
    mapping->name = name.failed ? NULL : tw_arena_text(&game->arena, name.data, name.length);
    tw_buffer_release(&name);
    return mapping->name ? TW_OK : tw_fail_memory(parser->error);
}

static tw_status keep_broken(tw_vgdl_parser *parser, const tw_vgdl_line *line, uint32_t glyph,
                             tw_vgdl_word name) {
    tw_vgdl_game *game = parser->game;
    tw_nearest nearest = tw_nearest_start(name.text, (size_t)name.length);
    for (int i = 0; i < game->type_count; i++) {
        tw_nearest_offer(&nearest, game->types[i].name);
    }
    tw_error cause;
    tw_fail(&cause, TW_ERROR_INPUT, "unknown sprite '%.*s'%s", TW_VGDL_WORD(name),
            tw_nearest_hint(&nearest));
    tw_source_warn(&parser->source, tw_vgdl_offset(parser, name),
                   "no level can use '%.*s', which stands for the %s", TW_VGDL_WORD(line->words[0]),
                   cause.message);
    tw_vgdl_broken_mapping *broken = tw_arena_allocate(&game->arena, 1, sizeof *broken);
    const char *text = tw_arena_text(&game->arena, cause.message, strlen(cause.message));
    if (!broken || !text) {
        return tw_fail_memory(parser->error);
    }
    *broken = (tw_vgdl_broken_mapping){game->broken_mappings, glyph, line->number, text};
    game->broken_mappings = broken;
    return TW_OK;
}

static tw_status read_mapping(tw_vgdl_parser *parser, const tw_vgdl_line *line) {
    tw_vgdl_game *game = parser->game;
    tw_vgdl_word tile = line->words[0];
    uint32_t glyph = 0;
    if (tw_utf8_decode(tile.text, (size_t)tile.length, &glyph) != (size_t)tile.length ||
        glyph < ' ' || (glyph >= 0x7F && glyph < 0xA0) || line->arrow != 1 || line->count == 1) {
        return tw_vgdl_fail(parser, tile,
                            "a mapping is one printable character, then '>', then its sprites");
    }
    if (line->count - 2 > TW_VGDL_MAX_LIST) {
        return tw_vgdl_fail_limit(parser, tile, "sprites on one tile", TW_VGDL_MAX_LIST);
    }
    uint8_t items[TW_VGDL_MAX_LIST];
    for (int i = 2; i < line->count; i++) {
        int type = tw_vgdl_lookup_type(game, line->words[i]);
        if (type == TW_VGDL_NONE) {
            return keep_broken(parser, line, glyph, line->words[i]);
        }
        items[i - 2] = (uint8_t)type;
    }
    int index = tw_vgdl_find_mapping(game, glyph);
    if (index != TW_VGDL_NONE) {
        tw_source_warn(&parser->source, tw_vgdl_offset(parser, tile),
                       "'%.*s' is mapped twice; this line holds", TW_VGDL_WORD(tile));
    } else {
        index = game->mapping_count++;
    }
    game->mappings[index].glyph = glyph;
    return tw_vgdl_keep_types(parser, items, line->count - 2, &game->mappings[index].types);
}

// Gives `glyph` its usual meaning, unless the game has its own or the type is a mere group.
static tw_status map_implicitly(const tw_vgdl_parser *parser, uint32_t glyph, const char *name) {
    tw_vgdl_game *game = parser->game;
    int index = tw_vgdl_find_type(game, name);
    const tw_vgdl_type *type = &game->types[index];
    bool unarmed = (type->traits & TW_VGDL_IS_AVATAR) && !type->leaf && type->spawns.count == 0 &&
                   tw_vgdl_classes[type->class_id].parameters[0] == '!';
    if (tw_vgdl_find_mapping(game, glyph) != TW_VGDL_NONE ||
        tw_vgdl_find_broken_mapping(game, glyph) || !type->class_id || unarmed) {
        return TW_OK;
    }
    tw_vgdl_mapping *mapping = &game->mappings[game->mapping_count++];
    *mapping = (tw_vgdl_mapping){.glyph = glyph, .implicit = true};
    return tw_vgdl_keep_types(parser, &(uint8_t){(uint8_t)index}, 1, &mapping->types);
}

tw_status tw_vgdl_parse_mapping(tw_vgdl_parser *parser) {
    tw_vgdl_game *game = parser->game;
    game->mappings = tw_arena_allocate(&game->arena, TW_MAX_ENTITIES, sizeof *game->mappings);
    if (!game->mappings) {
        return tw_fail_memory(parser->error);
    }
    int lines = 0;
    for (const tw_vgdl_line *line = parser->sections[TW_VGDL_LEVEL_MAPPING]; line;
         line = line->next) {
        if (++lines > MAX_WRITTEN) {
            return tw_vgdl_fail_limit(parser, line->words[0], "mapped characters", MAX_WRITTEN);
        }
        TW_TRY(read_mapping(parser, line));
    }
    TW_TRY(map_implicitly(parser, 'w', "wall"));
    TW_TRY(map_implicitly(parser, 'A', "avatar"));
    game->mappings[game->mapping_count++] = (tw_vgdl_mapping){.glyph = ' ', .implicit = true};
    for (int i = 0; i < game->mapping_count; i++) {
        TW_TRY(name_mapping(parser, i));
        for (int j = 0; j < game->mappings[i].types.count; j++) {
            game->types[game->mappings[i].types.items[j]].mapped = true;
        }
    }
    return TW_OK;
}
