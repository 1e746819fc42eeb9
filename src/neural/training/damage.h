// Ways to spoil a level, so that the repairer can learn to restore it.
#ifndef TW_NEURAL_TRAINING_DAMAGE_H
#define TW_NEURAL_TRAINING_DAMAGE_H

#include "neural/training/corpus.h"

// The damage of Mott, Nandi and Zeller (2019): pipe tiles change at random, and ground above the
// bottom row crumbles and spreads. `damaged` and `target` both start as the level. A pipe whose
// top left tile is hit leaves the target as well.
void tw_damage_as_paper(const tw_alphabet *alphabet, tw_grid damaged, tw_grid target,
                        tw_random *random);

// Damage like a generator's: ragged outlines, and scraps of other levels at their own heights.
// The grid is at least as tall as the corpus.
void tw_damage_as_generator(const tw_corpus *corpus, tw_grid damaged, tw_random *random);

#endif
