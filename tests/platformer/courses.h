// Levels for the platformer's tests.
#ifndef TW_TESTS_PLATFORMER_COURSES_H
#define TW_TESTS_PLATFORMER_COURSES_H

#include "support/support.h"
#include <tilewright/platformer.h>

tw_platformer_course *course_from_text(const char *text);
// Flat ground with one gap, after a run-up that is long enough for full speed.
tw_platformer_course *course_with_gap(int gap);
// Ground with scattered gaps, walls, blocks, enemies and cannons. Most can be won.
tw_platformer_course *random_course(uint64_t seed, int width);

tw_platformer_state *new_game(const tw_platformer_course *course);
tw_platformer_view play(const tw_platformer_course *course, const uint8_t *actions, size_t count);

#endif
