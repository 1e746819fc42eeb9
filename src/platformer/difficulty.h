// The parts of tw_platformer_measure that the generator uses alone.
#ifndef TW_PLATFORMER_DIFFICULTY_H
#define TW_PLATFORMER_DIFFICULTY_H

#include <tilewright/platformer.h>

// Refuses a skill, a number of runs or weights that make no sense.
tw_status tw_difficulty_check(double skill, int runs, tw_platformer_weights weights,
                              tw_error *error);

// Counts the failures among the fallible player's runs. Run i gets the same noise on any course.
tw_status tw_difficulty_count_failures(const tw_platformer_course *course,
                                       const tw_platformer_difficulty_options *options,
                                       int *failures, tw_error *error);

#endif
