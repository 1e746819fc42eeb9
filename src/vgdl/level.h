// What the level reader and the engine both ask of a level.
#ifndef TW_VGDL_LEVEL_H
#define TW_VGDL_LEVEL_H

#include "vgdl/game.h"

tw_status tw_vgdl_check_size(int width, int height, tw_error *error);

#endif
