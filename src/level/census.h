// Reading lists of entity names, such as "empty, player" or "empty|player".
#ifndef TW_LEVEL_CENSUS_H
#define TW_LEVEL_CENSUS_H

#include "base/text.h"

// Moves on to the next name, or returns false at the end. Start at the list, with a length of 0.
bool tw_list_next(const char **name, size_t *length);

// The error for the misspelt name of `nearest`, which has been offered the known ones.
tw_status tw_fail_no_entity(tw_nearest *nearest, tw_error *error);

#endif
