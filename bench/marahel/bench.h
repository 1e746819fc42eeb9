// What the parts of the script benchmark share.
#ifndef TW_BENCH_MARAHEL_BENCH_H
#define TW_BENCH_MARAHEL_BENCH_H

#include "base/buffer.h"
#include <tilewright/marahel.h>

#define BENCH_FOLDER TW_SOURCE_DIR "/bench/marahel"

// Ends the program unless `status` is TW_OK.
void must(tw_status status, const tw_error *error);
tw_buffer read_whole_file(const char *path);
tw_program *compile(const char *text, size_t length);

// Microseconds of CPU time for a call: the best of several rounds that take about `seconds` in all.
// Each call gets the next seed, and its result is kept so that no work can be left out.
double time_calls(uint64_t (*call)(void *user, uint64_t seed), void *user, double seconds);
// The same for making and hashing a level, as `generate --format none` does.
double time_levels(const tw_program *program, tw_generator_options options, double seconds);

// Runs peers.js, and reads up to `room` figures. Returns how many it gave.
int time_peer(const char *peer, const char *library, const char *input, double *microseconds,
              int room);

// The cave of scripts/cave.json, written for that script alone. Both return the level's hash.
uint64_t plain_cave(void *unused, uint64_t seed);
uint64_t sliced_cave(void *unused, uint64_t seed);

void report_scaling(void);
void report_memory(void);
void report_threads(void);

#endif
