#include "neural/scores.h"

#include "neural/kernels.h"

#include <math.h>

void tw_scores_choose(const float *scores, size_t places, int classes, uint8_t *choices) {
    for (size_t place = 0; place < places; place++, scores += classes) {
        int best = 0;
        float highest = scores[0];
        for (int i = 1; i < classes; i++) {
            best = scores[i] > highest ? i : best;
            highest = scores[i] > highest ? scores[i] : highest;
        }
        choices[place] = (uint8_t)best;
    }
}

TW_VECTORIZED static void exponentiate(float *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        values[i] = tw_exp(values[i]);
    }
}

void tw_softmax(const float *scores, size_t places, int classes, float *probabilities) {
    float *end = probabilities + places * (size_t)classes;
    for (float *row = probabilities; row < end; row += classes, scores += classes) {
        float highest = scores[0];
        for (int i = 1; i < classes; i++) {
            highest = scores[i] > highest ? scores[i] : highest;
        }
        for (int i = 0; i < classes; i++) {
            row[i] = scores[i] - highest;
        }
    }
    // One long loop fills the vectors, where a loop for each place would not.
    exponentiate(probabilities, places * (size_t)classes);
    for (float *row = probabilities; row < end; row += classes) {
        float sum = 0;
        for (int i = 0; i < classes; i++) {
            sum += row[i];
        }
        float scale = 1 / sum;
        for (int i = 0; i < classes; i++) {
            row[i] *= scale;
        }
    }
}

void tw_softmax_backward(const float *probabilities, const float *deltas, size_t places,
                         int classes, float *score_deltas) {
    for (size_t at = 0; at < places * (size_t)classes; at += (size_t)classes) {
        float mean = 0;
        for (size_t i = at; i < at + (size_t)classes; i++) {
            mean += probabilities[i] * deltas[i];
        }
        for (size_t i = at; i < at + (size_t)classes; i++) {
            score_deltas[i] = probabilities[i] * (deltas[i] - mean);
        }
    }
}

double tw_cross_entropy(const float *scores, const uint8_t *targets, size_t places, int classes,
                        float weight, float *deltas) {
    tw_softmax(scores, places, classes, deltas);
    double loss = 0;
    for (size_t place = 0; place < places; place++, deltas += classes) {
        bool counts = targets[place] != TW_NO_TARGET;
        if (counts) {
            loss -= logf(deltas[targets[place]]);
            deltas[targets[place]] -= 1;
        }
        for (int i = 0; i < classes; i++) {
            deltas[i] *= counts ? weight : 0;
        }
    }
    return weight * loss;
}
