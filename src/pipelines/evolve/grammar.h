// The grammar from which explorers, rules and conditions grow. It knows nothing of any problem but
// the names of its entities and the size of its map.
#ifndef TW_PIPELINES_EVOLVE_GRAMMAR_H
#define TW_PIPELINES_EVOLVE_GRAMMAR_H

#include "base/random.h"
#include "pipelines/evolve/genome.h"

typedef struct tw_words {
    const char *const *names;
    int count;
} tw_words;

typedef struct tw_vocabulary {
    tw_words entities;      // those that new rules may name; at least one
    tw_words neighborhoods; // the script's own
    int width, height;
    const char *region; // a gene that each new explorer gets; may be NULL
} tw_vocabulary;

// Appends one derivation of `symbol`: genes for "fill", "explorer", "rule", "condition", "action"
// and "parameter", and bare text for "type", "entity", "neighborhood" and "comparison". It favours
// reading the entities that `genome` writes, and writing those that it does not.
void tw_grammar_derive(const tw_vocabulary *vocabulary, const tw_genotype *genome,
                       const char *symbol, tw_random *random, tw_buffer *out);

// A piece of a gene's text that mutation can change.
typedef struct tw_token {
    const char *symbol; // "entity", "neighborhood", "comparison", "number", or NULL for the rest
    const char *text;
    size_t length; // 0 at the end of the text
    int entity;    // its index in the vocabulary, or -1
} tw_token;

tw_token tw_grammar_token(const tw_vocabulary *vocabulary, const char *text);

#endif
