// Running scripts in tests. They are written with single quotes or none, which the reader allows.
#ifndef TW_TESTS_MARAHEL_SCRIPTS_H
#define TW_TESTS_MARAHEL_SCRIPTS_H

#include "base/random.h"
#include "support/support.h"
#include <tilewright/marahel.h>

// The entities of most tests, with the glyphs '#', '.' and '~'.
#define ENTITIES "entities: [solid, empty, water]"

// It stays where it was started, since its callbacks point to it.
typedef struct session {
    tw_program *program;
    tw_generator *generator;
    const tw_level *level;
    int warning_count;
    tw_error warning; // the last
    tw_error error;
} session;

// These two take a printf format. The first fails the test if the script does not compile.
void start(session *run, const char *format, ...) TW_PRINTF(2, 3);
tw_status try_start(session *run, const char *format, ...) TW_PRINTF(2, 3);
// Replaces the generator.
void use_options(session *run, tw_generator_options options);
const tw_level *generate(session *run, uint64_t seed);
tw_status try_generate(session *run, uint64_t seed);
void finish(session *run);

// The level's glyphs, with '_' for unknown and a '/' between rows. It lasts until the next call.
const char *drawn(const tw_level *level);
int count_of(const tw_level *level, int entity);
// How many areas the entity forms within `region`, by a flood fill of its own.
int areas_of(const tw_level *level, int entity, tw_rect region, bool diagonal);
tw_rect whole(const tw_level *level);

// Runs `explorers` on a map that starts as `before`, and checks on several seeds, with and without
// kernels, that it ends as `after`. Maps are written as `drawn` gives them. `sections` may be "".
void assert_turns_into(bool of_2017, const char *sections, const char *explorers,
                       const char *before, const char *after);
// The start of a script whose first explorer draws `map`. Add the other explorers and "]}".
tw_buffer script_on_map(bool of_2017, const char *sections, const char *map);

// A script made at random from all of the language. The caller releases it.
tw_buffer random_script(tw_random *random, bool of_2017);

#endif
