// New levels out of the examples, so that the repairer cannot learn a few dozen by heart.
#ifndef TW_NEURAL_TRAINING_REMIX_H
#define TW_NEURAL_TRAINING_REMIX_H

#include "neural/training/corpus.h"

// Fills a grid of the corpus's height with stretches of its levels, slightly changed. The cuts
// avoid pipes.
void tw_remix(const tw_corpus *corpus, tw_grid grid, tw_random *random);

#endif
