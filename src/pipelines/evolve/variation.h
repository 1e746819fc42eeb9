// New genomes: grown from the grammar, mutated, and crossed.
#ifndef TW_PIPELINES_EVOLVE_VARIATION_H
#define TW_PIPELINES_EVOLVE_VARIATION_H

#include "pipelines/evolve/grammar.h"

// What may become of the first explorer.
typedef enum tw_ground {
    TW_GROUND_GROWN, // it is any fill of the grammar
    TW_GROUND_TUNED, // its numbers may change
    TW_GROUND_FIXED
} tw_ground;

typedef struct tw_breeder {
    tw_vocabulary vocabulary;
    tw_buffer start; // the genome that all others come from; empty if the ground is grown
    tw_ground ground;
    bool from_script;  // `start` is a whole script, and is itself the first candidate
    bool numbers_only; // nothing else may change
} tw_breeder;

// These append to `genome`, and report failure through it. `index` counts the genomes created.
void tw_breeder_create(const tw_breeder *breeder, uint64_t index, tw_random *random,
                       tw_buffer *genome);
void tw_breeder_vary(const tw_breeder *breeder, const tw_buffer *parent, const tw_buffer *mate,
                     tw_random *random, tw_buffer *genome);

// Whether the start has a number or a weight to change.
bool tw_breeder_can_tune(const tw_breeder *breeder);

#endif
