// Colours for sprites, whose images are GVGAI's own.
#ifndef TW_VGDL_LOOK_H
#define TW_VGDL_LOOK_H

#include "vgdl/game.h"

#define TW_VGDL_BACKDROP 0xF1EADAU // behind every sprite

// Reads a name such as LIGHTBLUE, or six hexadecimal digits. False, with nothing set, for others.
bool tw_vgdl_named_color(const char *text, size_t length, uint32_t *color);

// Gives a colour to each type that names none.
void tw_vgdl_choose_colors(tw_vgdl_game *game);

// The visible type that is drawn on top of a tile, or TW_VGDL_NONE.
int tw_vgdl_top_type(const tw_vgdl_game *game, const tw_vgdl_mapping *mapping);

#endif
