#ifndef TW_BENCH_NEURAL_BENCH_H
#define TW_BENCH_NEURAL_BENCH_H

#include <tilewright/base.h>

// Prints the paper preset's times beside PyTorch's. `peer` may be NULL.
tw_status compare_speed(const char *peer, int threads, tw_error *error);

// Writes a safetensors file with one pass through each network and a few steps of each optimiser.
tw_status write_gradients(const char *path, tw_error *error);

#endif
