// Scores for each of `classes` tiles at each place: their choices, probabilities and loss.
#ifndef TW_NEURAL_SCORES_H
#define TW_NEURAL_SCORES_H

#include <tilewright/base.h>

// A target that adds nothing to the loss.
#define TW_NO_TARGET 255

// The class with the highest score at each place. A tie goes to the lowest.
void tw_scores_choose(const float *scores, size_t places, int classes, uint8_t *choices);

void tw_softmax(const float *scores, size_t places, int classes, float *probabilities);
// From the deltas of the probabilities to those of the scores.
void tw_softmax_backward(const float *probabilities, const float *deltas, size_t places,
                         int classes, float *score_deltas);

// Returns `weight` times the sum of the targets' negative log probabilities, and sets the deltas.
double tw_cross_entropy(const float *scores, const uint8_t *targets, size_t places, int classes,
                        float weight, float *deltas);

#endif
