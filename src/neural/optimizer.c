#include "neural/optimizer.h"

#include "base/error.h"
#include "base/memory.h"
#include "neural/kernels.h"

#include <math.h>

#define EPSILON 1e-8F
// Far too small to matter beside EPSILON, and keeps fading averages from becoming subnormal.
#define NEGLIGIBLE 1e-30F

tw_status tw_optimizer_create(tw_optimizer *optimizer, size_t count, tw_error *error) {
    *optimizer =
        (tw_optimizer){.count = count, .means = tw_allocate(NULL, 2 * count, sizeof(float))};
    if (!optimizer->means) {
        return tw_fail_memory(error);
    }
    optimizer->squares = optimizer->means + count;
    return TW_OK;
}

void tw_optimizer_release(tw_optimizer *optimizer) {
    tw_release(NULL, optimizer->means);
    *optimizer = (tw_optimizer){0};
}

void tw_optimizer_reset(tw_optimizer *optimizer) {
    optimizer->steps = 0;
    tw_floats_fill(optimizer->means, 2 * optimizer->count, 0);
}

TW_VECTORIZED static void step_sgd(size_t count, tw_update update, float *restrict parameters,
                                   const float *gradient) {
    for (size_t i = 0; i < count; i++) {
        parameters[i] -= update.rate * gradient[i];
    }
}

static inline float averaged(float average, float value, float decay) {
    return decay * average + (1 - decay) * value + NEGLIGIBLE;
}

TW_VECTORIZED static void step_rmsprop(size_t count, tw_update update, float *restrict parameters,
                                       const float *gradient, float *restrict squares) {
    for (size_t i = 0; i < count; i++) {
        squares[i] = averaged(squares[i], gradient[i] * gradient[i], update.square_decay);
        parameters[i] -= update.rate * gradient[i] / (sqrtf(squares[i]) + EPSILON);
    }
}

TW_VECTORIZED static void step_adam(size_t count, tw_update update, double steps,
                                    float *restrict parameters, const float *gradient,
                                    float *restrict means, float *restrict squares) {
    // The averages start from 0, and these undo that.
    float rate = update.rate / (float)(1 - pow(update.mean_decay, steps));
    float square_scale = 1 / (float)(1 - pow(update.square_decay, steps));
    for (size_t i = 0; i < count; i++) {
        means[i] = averaged(means[i], gradient[i], update.mean_decay);
        squares[i] = averaged(squares[i], gradient[i] * gradient[i], update.square_decay);
        parameters[i] -= rate * means[i] / (sqrtf(squares[i] * square_scale) + EPSILON);
    }
}

void tw_optimizer_step(tw_optimizer *optimizer, tw_update update, float *parameters,
                       const float *gradient) {
    optimizer->steps++;
    switch (update.rule) {
    case TW_SGD:
        step_sgd(optimizer->count, update, parameters, gradient);
        break;
    case TW_RMSPROP:
        step_rmsprop(optimizer->count, update, parameters, gradient, optimizer->squares);
        break;
    case TW_ADAM:
        step_adam(optimizer->count, update, (double)optimizer->steps, parameters, gradient,
                  optimizer->means, optimizer->squares);
        break;
    }
}

void tw_clip(float *values, size_t count, float limit) {
    for (size_t i = 0; i < count; i++) {
        float raised = values[i] < -limit ? -limit : values[i];
        values[i] = raised > limit ? limit : raised;
    }
}
