// Expressions in the language of `require`, as numbers, for code that scores levels.
//
// To run many small scripts, use tw_program_compile and tw_generator_create with `max_work`: a
// script past that budget fails with TW_ERROR_LIMIT, mostly before it starts.
#ifndef TW_MARAHEL_MEASURE_H
#define TW_MARAHEL_MEASURE_H

#include "base/json.h"
#include <tilewright/marahel.h>

typedef struct tw_measure tw_measure;

// Compiles `string`, a JSON value of `source`, such as "path(player, exit, empty) / 2",
// "areas(empty|key)" or "player == 1, exit > 0". It may name the entities of `program`. The measure
// lives in `arena`, needs nothing else, and may be shared between threads.
tw_status tw_measure_compile(tw_source *source, const tw_json *string, const tw_program *program,
                             tw_arena *arena, const tw_measure **measure, tw_error *error);

// The value on `level`, whose entities must be those of that program, in order. A condition gives 0
// or 1, and a number that needs a path gives NaN if there is none. Any generator with those
// entities lends its memory and its budget, and keeps its own level.
tw_status tw_measure_evaluate(const tw_measure *measure, tw_generator *generator,
                              const tw_level *level, double *value, tw_error *error);

#endif
