// Results as JSON members, inside an object that the caller has begun.
#ifndef TW_PLATFORMER_REPORT_H
#define TW_PLATFORMER_REPORT_H

#include "base/json_writer.h"
#include <tilewright/platformer.h>

// "result", "progress", "frames", "nodes" and "actions".
void tw_platformer_put_solution(tw_json_writer *writer, const tw_platformer_solution *solution);
// The measures and "jumps", and then the solution's members.
void tw_platformer_put_difficulty(tw_json_writer *writer,
                                  const tw_platformer_difficulty *difficulty);
// An array of three numbers.
void tw_platformer_put_weights(tw_json_writer *writer, const char *key,
                               tw_platformer_weights weights);

#endif
