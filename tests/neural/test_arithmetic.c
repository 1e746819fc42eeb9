#include "neural/architecture.h"
#include "neural/fixtures.h"
#include "neural/kernels.h"
#include "neural/optimizer.h"
#include "neural/scores.h"

#include <math.h>

static void exp_is_as_good_as_a_float(void **state) {
    (void)state;
    for (int step = -2000; step <= 2000; step++) {
        float x = (float)step / 100;
        assert_float_equal(tw_exp(x) / exp((double)x), 1, 4e-7);
    }
    assert_true(isnormal(tw_exp(-1e30F)) && isnormal(tw_exp(1e30F)));
}

static void ties_go_to_the_lowest_class(void **state) {
    (void)state;
    uint8_t choices[2];
    tw_scores_choose((const float[]){0, 0, 0, -1, 2, 2}, 2, 3, choices);
    assert_int_equal(choices[0], 0);
    assert_int_equal(choices[1], 1);
}

static float after_two_steps(tw_update_rule rule) {
    tw_optimizer optimizer;
    assert_int_equal(tw_optimizer_create(&optimizer, 1, NULL), TW_OK);
    float parameter = 1;
    tw_update update = {rule, 0.1F, 0.5F, 0.75F};
    tw_optimizer_step(&optimizer, update, &parameter, (const float[]){2});
    tw_optimizer_step(&optimizer, update, &parameter, (const float[]){-4});
    tw_optimizer_release(&optimizer);
    return parameter;
}

// The mean goes 1, -1.5 and the mean square 1, 4.75.
static void optimizers_follow_their_formulas(void **state) {
    (void)state;
    assert_float_equal(after_two_steps(TW_SGD), 1 - 0.2 + 0.4, 1e-6);
    assert_float_equal(after_two_steps(TW_RMSPROP), 1 - 0.2 + 0.4 / sqrt(4.75), 1e-6);
    assert_float_equal(after_two_steps(TW_ADAM), 1 - 0.1 + 0.2 / sqrt(4.75 / 0.4375), 1e-6);
}

static void paper_networks_have_the_published_sizes(void **state) {
    (void)state;
    static const size_t sizes[] = {
        [TW_GENERATOR] = 797568, [TW_REPAIRER] = 531466, [TW_CRITIC] = 670464};
    for (size_t role = 0; role < TW_COUNT(sizes); role++) {
        tw_network network;
        assert_int_equal(tw_paper_architecture.create[role](&network, 10, 14, NULL), TW_OK);
        assert_int_equal(network.parameter_count, sizes[role]);
        tw_network_release(&network);
    }
}

// Small whole numbers keep every sum exact.
static void products_in_pieces_equal_whole_ones(void **state) {
    (void)state;
    enum { LONG = 515, SHORT = 259, SIZE = LONG * LONG };
    assert_int_equal(tw_blas_load(NULL), TW_OK);
    assert_true(tw_pieces_for((size_t)LONG * SHORT * SHORT) > 1);
    float *values = test_calloc(3 * SIZE, sizeof *values);
    tw_random random = tw_random_start(1, 0);
    for (int i = 0; i < SIZE; i++) {
        values[i] = (float)tw_random_between(&random, -3, 3);
    }
    for (int form = 0; form < 8; form++) {
        tw_product product = {
            form & 4 ? LONG : SHORT,  form & 4 ? SHORT : LONG, SHORT, {values, LONG, form & 1},
            {values, LONG, form & 2}, values + SIZE,           LONG};
        tw_blas_multiply(&product);
        product.result += SIZE;
        tw_multiply(3, product);
        assert_memory_equal(values + SIZE, values + 2 * SIZE, SIZE * sizeof *values);
    }
    test_free(values);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(exp_is_as_good_as_a_float),
        cmocka_unit_test(ties_go_to_the_lowest_class),
        cmocka_unit_test(optimizers_follow_their_formulas),
        cmocka_unit_test(paper_networks_have_the_published_sizes),
        cmocka_unit_test(products_in_pieces_equal_whole_ones),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
