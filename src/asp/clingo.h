// Has the clingo program solve an ASP program, within a budget that does not depend on the clock.
#ifndef TW_ASP_CLINGO_H
#define TW_ASP_CLINGO_H

#include "base/buffer.h"
#include "base/json.h"

// With this option clingo follows the program's #heuristic statements.
#define TW_CLINGO_HEURISTIC "--heuristic=Domain"

typedef struct tw_clingo {
    const char *command; // NULL for "clingo"
    tw_cancel_fn *should_cancel;
    void *user;
} tw_clingo;

typedef enum tw_verdict { TW_SATISFIABLE, TW_UNSATISFIABLE, TW_OUT_OF_EFFORT } tw_verdict;

typedef struct tw_answer {
    tw_verdict verdict;
    const tw_json *atoms; // an array of strings: the shown atoms of the best answer set
    const char *messages; // what clingo wrote to stderr
    tw_arena arena;
} tw_answer;

// Gives up after `conflicts` conflicts. An error in the program is TW_ERROR_INPUT, with the line
// and column in `program`. Release `answer` whatever the status.
tw_status tw_clingo_solve(const tw_clingo *clingo, const tw_buffer *program, uint64_t conflicts,
                          tw_answer *answer, tw_error *error);
void tw_answer_release(tw_answer *answer);

// Finds the next "error" or "info" among clingo's messages, and moves past it.
bool tw_clingo_next_message(const char **messages, const char *kind, tw_error *message);

// Reads the report that `clingo --outf=2` prints for a program that has an answer set.
tw_status tw_answer_read(const char *report, size_t length, tw_answer *answer, tw_error *error);

#endif
