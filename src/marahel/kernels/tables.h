// The table kernel: one visit after another, in any explorer's order, with no branch on conditions.
//
// The region gets a margin of `out`, so no read needs a bounds check. For each place that the rules
// read, a table gives a word with a byte for each test: what the tile there adds to that test's
// tally. The bytes are biased so that their top bits, once summed, are the outcomes; another table
// turns those into the rules that may fire. Chances and `percent` are worked out for 64 visits at a
// time. Any other condition is left to the interpreter.
#ifndef TW_MARAHEL_TABLES_H
#define TW_MARAHEL_TABLES_H

#include "marahel/pass.h"

#define TW_MAX_TABLE_RULES 32
#define TW_MAX_TABLE_READS 64
#define TW_MAX_TABLE_WRITES 256
#define TW_MAX_TABLE_DRAWS 32
// A table is indexed by a signed byte, which tells this many entities from out and unknown.
#define TW_MAX_TABLE_ENTITIES 126
// Not a power of two, so that the tables fall into different sets of the cache.
#define TW_TABLE_PITCH 136

// An executer that writes tiles without telling anyone.
typedef struct tw_brush {
    const tw_choice *choice;
    int first_write, end_write;
    int first_draw; // it takes one for each option but the last
    int side;       // if it is a full square around the tile; else 0
} tw_brush;

typedef struct tw_table_rule {
    uint64_t leftovers; // a bit for each condition that the interpreter decides
    int first_brush, end_brush;
    int own_tile; // if all that is left to do is to write this tile here; else TW_UNSET
} tw_table_rule;

#define TW_SHORTFALL_DIGITS 4

// Rules in place that choose between two tiles, by whether enough of the ring are the second.
typedef struct tw_thresholds {
    uint32_t rules; // a bit for each; 0 if they lack this shape
    uint8_t pair[2];
    // What a count of seven neighbours needs to reach 8: without the left one, and with its help.
    // Each binary digit fills a word, for a centre of either tile.
    uint64_t alone[TW_SHORTFALL_DIGITS][2], helped[TW_SHORTFALL_DIGITS][2];
} tw_thresholds;

typedef struct tw_table_plan {
    tw_point margin;
    const tw_point *reads;
    int read_count;
    const uint64_t *tallies; // a table for each read: out, unknown, each entity
    uint64_t bias;
    const uint32_t *rules_by_outcome;
    const tw_table_rule *rules;
    bool gated; // chances, `percent` or weights make one block of visits differ from the next
    // For a scan whose reads are the 3x3 square, with the eight outer tiles all counting alike:
    // their table, and the bias plus what the centre adds beyond that. Else NULL.
    const uint64_t *ring_tallies, *centre_tallies;
    tw_thresholds thresholds;
    bool direct; // the brushes do all the writing
    bool blind; // the rules read no tile and write just one entity, so their order is of no account
    const tw_brush *brushes;
    int brush_count;
    const tw_point *writes;
    int write_count;
} tw_table_plan;

// Leaves the explorer without a plan if it cannot have one. False if memory runs out.
bool tw_table_plan_make(const tw_program *program, tw_explorer *explorer, tw_arena *arena);

// Fills in `thresholds`, once the rest of the plan is made.
void tw_thresholds_plan(const tw_program *program, const tw_explorer *explorer,
                        tw_table_plan *plan);

// The product gathers the top bits of the eight bytes.
static inline uint64_t tw_table_outcome(uint64_t sum) {
    return ((sum & UINT64_C(0x8080808080808080)) * UINT64_C(0x0002040810204081)) >> 56;
}

// Whether a condition is the same throughout a pass.
static inline bool tw_is_fixed_for_pass(const tw_explorer *explorer,
                                        const tw_condition *condition) {
    return condition->shape == TW_SHAPE_UNIFORM && (explorer->buffered || condition->settled);
}

typedef struct tw_tables {
    const tw_table_plan *plan;
    ptrdiff_t reads[TW_MAX_TABLE_READS];
    ptrdiff_t writes[TW_MAX_TABLE_WRITES];
    uint32_t possible_rules;              // in this pass
    uint64_t block;                       // of 64 visits, which the rest describes
    uint64_t passing[TW_MAX_TABLE_RULES]; // the visits that chance and `percent` leave to each rule
    uint32_t gates[64];                   // the same, as the rules that they leave to each visit
    uint64_t lucky[TW_MAX_TABLE_RULES][TW_BLOCKS_AHEAD]; // those that chance alone leaves
    uint64_t draws[TW_MAX_TABLE_DRAWS];
    tw_visit_fn *visit_within_block;
} tw_tables;

// Opens the pass's region, and makes the kernel its visitor.
bool tw_tables_open(tw_tables *tables, tw_pass *pass);
// Call this before each repeat.
void tw_tables_begin(tw_tables *tables, tw_pass *pass);
// Makes the whole pass of a plan that has `ring_tallies`, in place of its explorer.
void tw_tables_scan(tw_tables *tables, tw_pass *pass);

// Makes that pass by the plan's thresholds. False, with nothing done, if they do not suit it.
bool tw_thresholds_scan(const tw_tables *tables, tw_pass *pass);
// Visits a stretch of one line, which must lie within the prepared block if the plan is gated.
void tw_table_slide(tw_pass *pass, tw_point start, int count, bool by_columns);
// Visits places of a blind plan, which all belong to the prepared block.
tw_visit_offsets_fn tw_table_paint;
// The loop that suits the plan. It takes places that all belong to the prepared block.
tw_visit_fn *tw_table_loop(const tw_table_plan *plan, int rule_count);

#endif
