// A level's entities, and how they look when nobody has said.
#include "level/level.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/text.h"

#include <string.h>

#define UNKNOWN_GLYPH '?'
#define UNKNOWN_COLOR 0x7D7489U

typedef struct look {
    const char *name;
    uint32_t glyph;
    uint32_t color;
} look;

static const look usual_looks[] = {
    {"solid", '#', 0x272B3A}, {"wall", '#', 0x272B3A},     {"empty", '.', 0xF1EADA},
    {"floor", '.', 0xF1EADA}, {"player", '@', 0x2FA866},   {"avatar", '@', 0x2FA866},
    {"enemy", 'e', 0xDB4343}, {"treasure", '$', 0xF2B51D}, {"key", 'k', 0xEE7F2D},
    {"door", '+', 0x8F5B34},  {"exit", '>', 0x8957D6},     {"water", '~', 0x3F87CF},
    {"grass", ',', 0x86BF5B}, {"sand", ':', 0xE3CD8C},     {"tree", 'T', 0x2C6E49},
    {"lava", '%', 0xF0592B},  {"crate", 'c', 0xB9834C},    {"target", 'x', 0x2BB3C0},
};

static const uint32_t spare_colors[] = {0x4C8BE0, 0xE5689B, 0x34B8A6, 0xE0A030, 0x9B6BDB, 0x7FB241,
                                        0xC9553B, 0x6FCBEA, 0xA3426F, 0x7A8699, 0x3B4FA8, 0xD4CE4A};

static const look *usual_look(const char *name) {
    for (size_t i = 0; i < TW_COUNT(usual_looks); i++) {
        if (tw_text_matches(name, strlen(name), usual_looks[i].name)) {
            return &usual_looks[i];
        }
    }
    return NULL;
}

static tw_entity *entity_with_glyph(const tw_level *level, uint32_t glyph) {
    for (int i = 0; i < level->entity_count; i++) {
        if (level->entities[i].glyph == glyph) {
            return &level->entities[i];
        }
    }
    return NULL;
}

static bool has_color(const tw_level *level, uint32_t color) {
    for (int i = 0; i < level->entity_count; i++) {
        if (level->entities[i].color == color) {
            return true;
        }
    }
    return false;
}

static uint32_t free_glyph(const tw_level *level, const char *name) {
    static const char spare[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
    const look *usual = usual_look(name);
    if (usual && !entity_with_glyph(level, usual->glyph)) {
        return usual->glyph;
    }
    const char *const sources[] = {name, spare};
    for (size_t i = 0; i < TW_COUNT(sources); i++) {
        for (const char *c = sources[i]; *c; c++) {
            if (strchr(spare, *c) && !entity_with_glyph(level, (unsigned char)*c)) {
                return (unsigned char)*c;
            }
        }
    }
    uint32_t glyph = 0xC0; // accented letters: one column wide, and in most fonts
    while (entity_with_glyph(level, glyph)) {
        glyph++;
    }
    return glyph;
}

static uint32_t free_color(const tw_level *level, const char *name) {
    const look *usual = usual_look(name);
    if (usual && !has_color(level, usual->color)) {
        return usual->color;
    }
    for (size_t i = 0; i < TW_COUNT(spare_colors); i++) {
        if (!has_color(level, spare_colors[i])) {
            return spare_colors[i];
        }
    }
    // Then a scattered walk over a 7x7x7 cube of middling colours, which has room for all.
    for (uint32_t step = (uint32_t)level->entity_count;; step++) {
        uint32_t cell = step * 131 % 343;
        uint32_t color = 0x303030 + 0x20 * (cell / 49 << 16 | cell / 7 % 7 << 8 | cell % 7);
        if (!has_color(level, color)) {
            return color;
        }
    }
}

static bool is_printable(uint32_t glyph) {
    return glyph >= ' ' && (glyph < 0x7F || glyph >= 0xA0) && (glyph < 0xD800 || glyph > 0xDFFF) &&
           glyph <= 0x10FFFF;
}

tw_status tw_level_add_entity(tw_level *level, const char *name, uint32_t glyph, uint32_t color,
                              tw_error *error) {
    if (level->entity_count == TW_MAX_ENTITIES) {
        return tw_fail(error, TW_ERROR_LIMIT, "there are more entities than the limit of %d",
                       TW_MAX_ENTITIES);
    }
    if (!name || (glyph != TW_GLYPH_DEFAULT && !is_printable(glyph)) ||
        (color != TW_COLOR_DEFAULT && color > 0xFFFFFF)) {
        return tw_fail(error, TW_ERROR_ARGUMENT,
                       "an entity needs a name, a printable glyph and a colour up to 0xFFFFFF");
    }
    size_t size = strlen(name) + 1;
    char *copy = tw_allocate(&level->allocator, size, 1);
    if (!copy || !tw_reserve(&level->allocator, &level->entities, &level->entity_capacity,
                             (size_t)level->entity_count + 1, sizeof *level->entities)) {
        tw_release(&level->allocator, copy);
        return tw_fail_memory(error);
    }
    tw_entity entity = {
        .name = memcpy(copy, name, size),
        .glyph = glyph == TW_GLYPH_DEFAULT ? free_glyph(level, name) : glyph,
        .color = color == TW_COLOR_DEFAULT ? free_color(level, name) : color,
        .default_glyph = glyph == TW_GLYPH_DEFAULT,
    };
    tw_entity *rival = entity_with_glyph(level, entity.glyph);
    if (rival && rival->default_glyph) {
        rival->glyph = free_glyph(level, rival->name);
    }
    level->entities[level->entity_count++] = entity;
    return TW_OK;
}

static bool has_entity(const tw_level *level, int entity) {
    return entity >= 0 && entity < level->entity_count;
}

int tw_level_entity_count(const tw_level *level) {
    return level->entity_count;
}

const char *tw_level_entity_name(const tw_level *level, int entity) {
    return has_entity(level, entity) ? level->entities[entity].name : "unknown";
}

uint32_t tw_level_entity_glyph(const tw_level *level, int entity) {
    return has_entity(level, entity) ? level->entities[entity].glyph : UNKNOWN_GLYPH;
}

uint32_t tw_level_entity_color(const tw_level *level, int entity) {
    return has_entity(level, entity) ? level->entities[entity].color : UNKNOWN_COLOR;
}

int tw_level_find_entity(const tw_level *level, const char *name) {
    for (int i = 0; i < level->entity_count; i++) {
        if (strcmp(level->entities[i].name, name) == 0) {
            return i;
        }
    }
    return -1;
}
