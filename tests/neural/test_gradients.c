// Every backward pass against finite differences.
#include "neural/fixtures.h"
#include "neural/kernels.h"
#include "neural/scores.h"
#include "neural/training/trainer.h"

#include <math.h>
#include <string.h>

#define BATCH 3
#define MAX_VALUES 2048
#define NUDGE 4e-3F

typedef struct subject {
    tw_network network;
    tw_pass pass;
    float weights[MAX_VALUES]; // of the outputs in the loss
} subject;

static double loss_of(const subject *test, const float *input) {
    memcpy(test->pass.input, input, test->pass.input_count * sizeof *input);
    tw_pass_forward(&test->pass);
    double loss = 0;
    for (size_t i = 0; i < test->pass.output_count; i++) {
        loss += (double)test->weights[i] * test->pass.output[i];
    }
    return loss;
}

static void assert_slopes(const subject *test, const float *input, float *values,
                          const float *slopes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        float value = values[i];
        values[i] = value + NUDGE;
        double above = loss_of(test, input);
        values[i] = value - NUDGE;
        double below = loss_of(test, input);
        values[i] = value;
        assert_float_equal((above - below) / (2 * NUDGE), slopes[i], 2e-3 * (1 + fabsf(slopes[i])));
    }
}

static void check_layer(tw_layer layer, tw_shape shape) {
    subject test = {.pass = {&test.network, .learns = true}};
    assert_int_equal(
        tw_network_create(&test.network, shape.channels, (tw_layer[]){layer, {0}}, NULL), TW_OK);
    assert_int_equal(tw_pass_prepare(&test.pass, BATCH, shape.width, shape.height, NULL), TW_OK);
    assert_true(test.pass.input_count <= MAX_VALUES && test.pass.output_count <= MAX_VALUES &&
                test.network.parameter_count <= MAX_VALUES);
    tw_random random = tw_random_start(7, 0);
    float input[MAX_VALUES];
    for (size_t i = 0; i < MAX_VALUES; i++) {
        // Inputs keep clear of the rectifier's corner.
        float normal = (float)tw_random_normal(&random);
        input[i] = layer.symbols > 0 ? (float)tw_random_below(&random, (uint32_t)layer.symbols)
                                     : normal + copysignf(2 * NUDGE, normal);
        test.weights[i] = (float)tw_random_normal(&random);
    }
    for (size_t i = 0; i < test.network.parameter_count; i++) {
        test.network.parameters[i] = 0.5F * (float)tw_random_normal(&random);
    }

    float gradient[MAX_VALUES] = {0};
    loss_of(&test, input);
    memcpy(test.pass.output_delta, test.weights, test.pass.output_count * sizeof(float));
    tw_pass_backward(&test.pass, gradient, true);
    assert_slopes(&test, input, test.network.parameters, gradient, test.network.parameter_count);
    if (layer.symbols == 0) {
        assert_slopes(&test, input, input, test.pass.input_delta, test.pass.input_count);
    }
    tw_pass_release(&test.pass);
    tw_network_release(&test.network);
}

static void convolutions(void **state) {
    (void)state;
    static const tw_window windows[][2] = {{{4, 2, 1}, {4, 2, 1}},
                                           {{3, 1, 1}, {3, 1, 1}},
                                           {{4, 2, 1}, {1, 1, 0}},
                                           {{4, 1, 0}, {4, 1, 0}},
                                           {{1, 1, 0}, {1, 1, 0}}};
    for (size_t i = 0; i < TW_COUNT(windows); i++) {
        tw_layer layer = {&tw_convolution, 3, windows[i][0], windows[i][1], .has_bias = i != 3};
        check_layer(layer, (tw_shape){6, 4, 2});
        layer.kind = &tw_transposed_convolution;
        check_layer(layer, (tw_shape){3, 2, 2});
    }
}

static void batch_norm(void **state) {
    (void)state;
    check_layer((tw_layer){&tw_batch_norm}, (tw_shape){3, 2, 5});
}

static void rectifiers(void **state) {
    (void)state;
    check_layer((tw_layer){&tw_rectifier}, (tw_shape){3, 2, 5});
    check_layer((tw_layer){&tw_rectifier, .slope = 0.2F}, (tw_shape){3, 2, 5});
}

static void embedding(void **state) {
    (void)state;
    check_layer((tw_layer){&tw_embedding, 4, .symbols = 5}, (tw_shape){3, 2, 1});
}

static void lstm(void **state) {
    (void)state;
    check_layer((tw_layer){&tw_lstm, 5, .directions = 1}, (tw_shape){3, 2, 3});
    check_layer((tw_layer){&tw_lstm, 4, .directions = 2, .keeps_input = true}, (tw_shape){2, 3, 3});
    check_layer((tw_layer){&tw_lstm, 2, .directions = 2}, (tw_shape){1, 1, 3});
}

// The loss is the sum of the input's deltas, weighted by the second pass's input.
static double loss_of_slopes(const tw_pass *pass, const tw_pass *second) {
    tw_pass_forward(pass);
    tw_floats_fill(pass->output_delta, pass->output_count, 1);
    tw_pass_backward(pass, NULL, true);
    double loss = 0;
    for (size_t i = 0; i < pass->input_count; i++) {
        loss += (double)pass->input_delta[i] * second->input[i];
    }
    return loss;
}

static void second_derivatives(void **state) {
    (void)state;
    const tw_layer layers[] = {{&tw_convolution, 3, {4, 2, 1}, {1, 1, 0}},
                               {&tw_rectifier, .slope = 0.2F},
                               {&tw_convolution, 2, {3, 1, 1}, {1, 1, 0}},
                               {0}};
    tw_network network;
    assert_int_equal(tw_network_create(&network, 2, layers, NULL), TW_OK);
    tw_random random = tw_random_start(1, 0);
    tw_network_randomize(&network, &random);
    tw_pass passes[2] = {{&network, true}, {&network, true}};
    for (tw_pass *pass = passes; pass < passes + 2; pass++) {
        assert_int_equal(tw_pass_prepare(pass, 2, 4, 1, NULL), TW_OK);
        for (size_t i = 0; i < pass->input_count; i++) {
            pass->input[i] = (float)tw_random_normal(&random);
        }
    }
    float gradient[MAX_VALUES] = {0};
    loss_of_slopes(&passes[0], &passes[1]);
    tw_pass_backward_twice(&passes[0], &passes[1], gradient);
    for (size_t i = 0; i < network.parameter_count; i++) {
        network.parameters[i] += NUDGE;
        double above = loss_of_slopes(&passes[0], &passes[1]);
        network.parameters[i] -= 2 * NUDGE;
        double below = loss_of_slopes(&passes[0], &passes[1]);
        network.parameters[i] += NUDGE;
        assert_float_equal((above - below) / (2 * NUDGE), gradient[i], 1e-3);
    }
    tw_pass_release(&passes[0]);
    tw_pass_release(&passes[1]);
    tw_network_release(&network);
}

static void cross_entropy_skips_places_without_a_target(void **state) {
    (void)state;
    float scores[] = {0, logf(3), 5, -5};
    const uint8_t targets[] = {1, TW_NO_TARGET};
    const float expected[] = {0.5F, -0.5F, 0, 0};
    float deltas[4];
    assert_float_equal(tw_cross_entropy(scores, targets, 2, 2, 2, deltas), -2 * log(0.75), 1e-6);
    for (int i = 0; i < 4; i++) {
        assert_float_equal(deltas[i], expected[i], 1e-6);
    }
}

typedef tw_status update_fn(tw_trainer *trainer, tw_error *error);

// The loss of the update that follows the saved state, with the role's parameters moved.
static double loss_along(tw_trainer *trainer, const tw_buffer *saved, update_fn *update,
                         tw_role role, const float *direction, double distance) {
    assert_true(tw_trainer_unpack(trainer, saved));
    tw_network *network = trainer->networks[role];
    for (size_t i = 0; i < network->parameter_count; i++) {
        network->parameters[i] += (float)(distance * direction[i]);
    }
    assert_int_equal(update(trainer, NULL), TW_OK);
    return trainer->loss;
}

// A whole update, with its loss and its shards: the loss must rise along the gradient at the rate
// of the gradient's length.
static void check_update(update_fn *update, int critic_streak, tw_role role) {
    tw_corpus corpus = {0};
    build_corpus(&corpus, (const char *[]){small_level, NULL});
    tw_trainer trainer;
    assert_int_equal(tw_trainer_create(&trainer, &tw_column_architecture, &corpus, 3, 1, NULL),
                     TW_OK);
    // The penalty jumps wherever a rectifier switches, so here they are straight lines.
    for (int i = 0; role == TW_CRITIC && i < trainer.critic.layer_count; i++) {
        trainer.critic.layers[i].slope = 1;
    }
    trainer.stage_steps = 10;
    trainer.critic_streak = critic_streak;
    tw_buffer saved = {0};
    tw_trainer_pack(&trainer, &saved);
    assert_int_equal(update(&trainer, NULL), TW_OK);

    size_t count = trainer.networks[role]->parameter_count;
    float *gradient = test_malloc(count * sizeof *gradient);
    memcpy(gradient, trainer.shards[0].gradients[role], count * sizeof *gradient);
    double squares = 0;
    for (size_t i = 0; i < count; i++) {
        squares += (double)gradient[i] * gradient[i];
    }
    double distance = NUDGE / sqrt(squares);
    double rise = loss_along(&trainer, &saved, update, role, gradient, distance) -
                  loss_along(&trainer, &saved, update, role, gradient, -distance);
    assert_float_equal(rise / (2 * distance) / squares, 1, 0.03);
    test_free(gradient);
    tw_buffer_release(&saved);
    tw_trainer_release(&trainer);
    tw_corpus_release(&corpus);
}

static void autoencoder_update(void **state) {
    (void)state;
    check_update(tw_train_autoencoder, 0, TW_GENERATOR);
    check_update(tw_train_autoencoder, 0, TW_ENCODER);
}

static void penalized_wgan_updates(void **state) {
    (void)state;
    check_update(tw_train_penalized_wgan, 0, TW_CRITIC);
    check_update(tw_train_penalized_wgan, 100, TW_GENERATOR);
}

static void repairer_update(void **state) {
    (void)state;
    check_update(tw_train_paper_repairer, 0, TW_REPAIRER);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(convolutions),
        cmocka_unit_test(batch_norm),
        cmocka_unit_test(rectifiers),
        cmocka_unit_test(embedding),
        cmocka_unit_test(lstm),
        cmocka_unit_test(second_derivatives),
        cmocka_unit_test(cross_entropy_skips_places_without_a_target),
        cmocka_unit_test(autoencoder_update),
        cmocka_unit_test(penalized_wgan_updates),
        cmocka_unit_test(repairer_update),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
