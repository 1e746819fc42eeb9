// A VGDL state as text.
#ifndef TW_CLI_VGDL_FRAME_H
#define TW_CLI_VGDL_FRAME_H

#include "cli/vgdl.h"

// Adds the map and a line of status. `columns` and `rows` are the terminal's, and a larger map is
// shown around the avatar; with 0 for both it is whole. `color` adds ANSI colours.
void cli_draw_frame(const cli_match *match, int columns, int rows, bool color, tw_buffer *out);

#endif
