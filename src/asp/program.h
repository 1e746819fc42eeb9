// Writes the ASP program for a rule set, in the three layers of Neufeld, Mostaghim and
// Perez-Liebana (2015), and reads a level from its answer set.
#ifndef TW_ASP_PROGRAM_H
#define TW_ASP_PROGRAM_H

#include "asp/clingo.h"
#include "asp/sketch.h"

typedef struct tw_program_parts {
    const tw_rule_set *set;
    const tw_sketch *sketch;
    const bool *omitted; // by rule; may be NULL
    bool balance;
    bool all_distances; // or else only as far as the program itself looks
} tw_program_parts;

void tw_asp_program_write(const tw_program_parts *parts, tw_buffer *out);

// Goes before a program that a person will run, in place of the options that tw_clingo_solve
// passes.
void tw_asp_preamble_write(uint64_t conflicts, tw_buffer *out);

// Fills `level`, which comes from tw_vgdl_level_create.
tw_status tw_asp_level_read(const tw_answer *answer, tw_level *level, tw_error *error);

#endif
