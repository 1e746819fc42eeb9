// The inside of tw_asp_generator.
#ifndef TW_ASP_GENERATOR_H
#define TW_ASP_GENERATOR_H

#include "asp/program.h"
#include <stdatomic.h>
#include <tilewright/lab/asp.h>

#define TW_MAX_RULE_FILES 16

// A shallow copy with other limits or options is a generator too, for as long as the original
// lasts.
struct tw_asp_generator {
    tw_asp_options options;
    tw_game_analysis analysis;
    tw_rule_set set;
    tw_source files[TW_MAX_RULE_FILES];
    int file_count;
    bool uses_distance;
    atomic_bool *has_warned; // of what clingo says about the files
};

// Goes back to the default limits, at this size unless the options give one.
tw_status tw_asp_generator_reset(tw_asp_generator *generator, int width, int height,
                                 tw_error *error);

// One call of clingo.
typedef struct tw_trial {
    const tw_sketch *sketch;
    const bool *omitted; // by rule and then by file; NULL for the whole program, with balance
    uint64_t conflicts;
} tw_trial;

// Release `answer` whatever the status.
tw_status tw_asp_try(const tw_asp_generator *generator, const tw_trial *trial, tw_answer *answer,
                     tw_error *error);
// The program that it would solve. `first_lines` gets the line at which each file starts.
void tw_asp_compose(const tw_asp_generator *generator, const tw_trial *trial, tw_buffer *out,
                    int first_lines[TW_MAX_RULE_FILES]);

// TW_OK if the counts add up, and otherwise TW_ERROR_NO_RESULT with the rules in conflict.
tw_status tw_asp_check_counts(const tw_asp_generator *generator, tw_error *error);
// For a program that clingo has found unsatisfiable: TW_ERROR_NO_RESULT with the rules in conflict.
tw_status tw_asp_explain(const tw_asp_generator *generator, const tw_sketch *sketch,
                         tw_error *error);

#endif
