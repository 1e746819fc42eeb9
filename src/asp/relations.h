// Questions about sprite types that the InteractionSet answers. `avatar` is one of its forms.
#ifndef TW_ASP_RELATIONS_H
#define TW_ASP_RELATIONS_H

#include "vgdl/game.h"

// Whether `type` is `ancestor` or one of its subtypes.
bool tw_sprite_descends(const tw_vgdl_game *game, int type, int ancestor);
bool tw_sprite_is_avatar(const tw_vgdl_game *game, int type);
// Whether a rule that names `group` is about some form of the avatar.
bool tw_sprite_covers_avatar(const tw_vgdl_game *game, int group);
bool tw_sprite_is_static(const tw_vgdl_game *game, int type);

bool tw_sprite_blocks(const tw_vgdl_game *game, int type, int avatar);
bool tw_sprite_is_pushed(const tw_vgdl_game *game, int type, int avatar);
// Whether touching it kills an avatar that carries nothing.
bool tw_sprite_kills(const tw_vgdl_game *game, int type, int avatar);
// Whether it moves and can hurt the avatar, or spawns something that can.
bool tw_sprite_threatens(const tw_vgdl_game *game, int type, int avatar);
// Whether standing on `shield` keeps the avatar safe from `type`.
bool tw_sprite_shields(const tw_vgdl_game *game, int shield, int type, int avatar);

// Whether `rule` can kill, collect or transform a sprite of `type`.
bool tw_effect_removes(const tw_vgdl_game *game, const tw_vgdl_rule *rule, int type);
// The number of such rules, and one more if the sprite goes by itself.
int tw_sprite_removers(const tw_vgdl_game *game, int type);
// The type that `rule` makes, or TW_VGDL_NONE.
int tw_effect_product(const tw_vgdl_rule *rule);
// The type that `rule` makes it from.
int tw_effect_origin(const tw_vgdl_rule *rule);

#endif
