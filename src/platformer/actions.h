// Lists of actions as text.
#ifndef TW_PLATFORMER_ACTIONS_H
#define TW_PLATFORMER_ACTIONS_H

#include "base/buffer.h"

#define TW_MAX_ACTIONS_BYTES 16777216

// Appends a byte for each action in `text`: numbers parted by commas or blanks, a JSON array of
// them, or a JSON object with that array as its "actions".
tw_status tw_platformer_actions_read(const char *text, size_t length,
                                     const tw_read_options *options, tw_buffer *actions,
                                     tw_error *error);

#endif
