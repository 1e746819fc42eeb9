#include "vgdl/look.h"

#include "base/error.h"
#include "base/text.h"

#include <string.h>

typedef struct swatch {
    const char *name;
    uint32_t color;
} swatch;

static const swatch named_colors[] = {
    {"black", 0x16181F},       {"blue", 0x3F6FD8},      {"brown", 0x8F5B34},
    {"darkblue", 0x2A3A8C},    {"darkgray", 0x3A3F4F},  {"darkgreen", 0x2C6E49},
    {"gold", 0xF2B51D},        {"gray", 0x8A8F9E},      {"green", 0x2FA866},
    {"lightblue", 0x6FCBEA},   {"lightgray", 0xC9CCD4}, {"lightgreen", 0x8FD16A},
    {"lightorange", 0xF6B572}, {"lightred", 0xF07F7F},  {"lightyellow", 0xF7E9A0},
    {"orange", 0xEE7F2D},      {"pink", 0xE5689B},      {"red", 0xDB4343},
    {"white", 0xD8E0EE},       {"yellow", 0xF0D230},
};

static const swatch usual_colors[] = {
    {"wall", 0x272B3A},   {"floor", TW_VGDL_BACKDROP}, {"background", TW_VGDL_BACKDROP},
    {"ground", 0xE3D5B5}, {"grass", 0xB9D99A},         {"water", 0x3F87CF},
};

static bool find_swatch(const swatch *swatches, size_t count, const char *text, size_t length,
                        uint32_t *color) {
    for (size_t i = 0; i < count; i++) {
        if (tw_text_matches(text, length, swatches[i].name)) {
            *color = swatches[i].color;
            return true;
        }
    }
    return false;
}

bool tw_vgdl_named_color(const char *text, size_t length, uint32_t *color) {
    static const char digits[] = "0123456789abcdef0123456789ABCDEF";
    uint32_t value = 0;
    size_t read = 0;
    for (; length == 6 && read < length && strchr(digits, text[read]); read++) {
        value = value << 4 | (uint32_t)(strchr(digits, text[read]) - digits) % 16;
    }
    if (read == 6) {
        *color = value;
        return true;
    }
    return find_swatch(named_colors, TW_COUNT(named_colors), text, length, color);
}

void tw_vgdl_choose_colors(tw_vgdl_game *game) {
    static const uint32_t spare[] = {0xC9553B, 0x9B6BDB, 0x4C8BE0, 0xE0A030, 0xE5689B, 0x34B8A6,
                                     0xA3426F, 0x7A8699, 0x3B4FA8, 0xB9834C, 0x6FCBEA};
    size_t next = 0;
    for (int i = 0; i < game->type_count; i++) {
        tw_vgdl_type *type = &game->types[i];
        if (type->color != TW_COLOR_DEFAULT ||
            find_swatch(usual_colors, TW_COUNT(usual_colors), type->name, strlen(type->name),
                        &type->color)) {
            continue;
        }
        if (type->traits & TW_VGDL_IS_AVATAR) {
            type->color = 0x2FA866;
        } else if (type->hidden && type->class_id == TW_VGDL_IMMOVABLE) {
            type->color = TW_VGDL_BACKDROP; // games hide their floors from agents
        } else {
            type->color = spare[next % TW_COUNT(spare)];
            next += type->leaf;
        }
    }
}

tw_vgdl_look tw_vgdl_type_look(const tw_vgdl_game *game, int type) {
    if (!tw_vgdl_has_type(game, type)) {
        return (tw_vgdl_look){TW_VGDL_SHAPE_NONE, 0, 0};
    }
    const tw_vgdl_type *row = &game->types[type];
    return (tw_vgdl_look){row->invisible ? TW_VGDL_SHAPE_NONE
                                         : tw_vgdl_classes[row->class_id].shape,
                          row->color, row->shrink > 0 && row->shrink < 1 ? row->shrink : 1};
}

int tw_vgdl_top_type(const tw_vgdl_game *game, const tw_vgdl_mapping *mapping) {
    for (int i = game->order.count - 1; i >= 0; i--) {
        int type = game->order.items[i];
        if (tw_vgdl_types_contain(mapping->types, type) && !game->types[type].invisible) {
            return type;
        }
    }
    return TW_VGDL_NONE;
}
