// What the tests of the example scripts share.
#ifndef TW_TESTS_EXAMPLES_H
#define TW_TESTS_EXAMPLES_H

#include "support/support.h"

#include <tilewright/marahel.h>

// Compiles a script of the repository, which must draw no warning.
tw_program *compile_example(const char *path);

// Passes the levels of seeds 0 to count - 1 to `check`.
void check_levels(const char *path, uint64_t count,
                  void (*check)(const tw_level *level, void *user), void *user);

// The index of an entity that must exist.
int entity(const tw_level *level, const char *name);

#endif
