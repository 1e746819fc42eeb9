// The limits that docs/language.md states.
#ifndef TW_MARAHEL_SCRIPT_LIMITS_H
#define TW_MARAHEL_SCRIPT_LIMITS_H

#define TW_MAX_NAME_BYTES 256
#define TW_MAX_NEIGHBORHOODS 256
#define TW_MAX_REACH 64       // tiles from a neighborhood's centre, each way
#define TW_MAX_DIRECTIONS 250 // of connect and connector, opposites included
#define TW_MAX_PREFABS 256
#define TW_MAX_PREFAB_SIDE 256
#define TW_MAX_EXPLORERS 1024
#define TW_MAX_RULES 1024    // of one explorer
#define TW_MAX_RULE_PARTS 64 // conditions, and also executers, of one rule
#define TW_MAX_HEURISTICS 8  // of one explorer
#define TW_MAX_TRACKERS 32   // different distances, paths and area counts of one explorer
#define TW_MAX_NESTING 32    // of parentheses and signs
#define TW_MAX_TERMS 256     // of one condition
#define TW_MAX_ALL_TERMS 100000
#define TW_MAX_REQUIREMENTS 256
#define TW_MAX_ATTEMPTS 1000000
#define TW_MAX_REGIONS 1000000
#define TW_MAX_REGION_ITEMS 4096 // indexes or rectangles that one explorer lists
#define TW_MAX_AGENTS 1000000
#define TW_MAX_NUMBER 1000000000 // of repeats, tiles, changes, steps and weights

#endif
