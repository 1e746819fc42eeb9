// The things in a level that a target can be set for.
#ifndef TW_PIPELINES_PLATFORMER_COUNTS_H
#define TW_PIPELINES_PLATFORMER_COUNTS_H

#include <tilewright/lab/platformer.h>

#define TW_COUNTED_KINDS 4

// "enemies", and so on: the name of the option and of the JSON member.
const char *tw_counted_name(int kind);
int tw_counted_get(tw_platformer_counts counts, int kind);
void tw_counted_set(tw_platformer_counts *counts, int kind, int value);

// How far `found` is from those of `wanted` that are not TW_PLATFORMER_ANY, in all.
int tw_counts_miss(tw_platformer_counts found, tw_platformer_counts wanted);
bool tw_counts_are_set(tw_platformer_counts wanted);

#endif
