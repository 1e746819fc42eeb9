// Rules for moving parameters against their gradient, as PyTorch defines them.
#ifndef TW_NEURAL_OPTIMIZER_H
#define TW_NEURAL_OPTIMIZER_H

#include <tilewright/base.h>

typedef enum tw_update_rule { TW_SGD, TW_RMSPROP, TW_ADAM } tw_update_rule;

typedef struct tw_update {
    tw_update_rule rule;
    float rate;
    float mean_decay;   // Adam's beta 1
    float square_decay; // Adam's beta 2, and RMSprop's alpha
} tw_update;

typedef struct tw_optimizer {
    size_t count;
    uint64_t steps;
    float *means, *squares; // running averages of the gradient
} tw_optimizer;

tw_status tw_optimizer_create(tw_optimizer *optimizer, size_t count, tw_error *error);
void tw_optimizer_release(tw_optimizer *optimizer);
void tw_optimizer_reset(tw_optimizer *optimizer);

void tw_optimizer_step(tw_optimizer *optimizer, tw_update update, float *parameters,
                       const float *gradient);

// Moves each value to within `limit` of 0.
void tw_clip(float *values, size_t count, float limit);

#endif
