#include "support/support.h"

#include "base/random.h"
#include "pipelines/analysis/histogram.h"

static void quantiles_of_small_numbers_are_exact(void **state) {
    (void)state;
    tw_histogram histogram;
    tw_histogram_start(&histogram, tw_binning_start(TW_HISTOGRAM_CELLS, 0), tw_binning_start(1, 0));
    const uint32_t values[] = {100010, 100002, 104000, 100004};
    for (size_t index = 0; index < TW_COUNT(values); index++) {
        tw_histogram_add(&histogram, values[index], 0);
    }
    assert_true(tw_histogram_quantile(&histogram, 0) == 100002);
    assert_true(tw_histogram_quantile(&histogram, 0.25) == 100003.5);
    assert_true(tw_histogram_quantile(&histogram, 0.5) == 100007);
    assert_true(tw_histogram_quantile(&histogram, 1) == 104000);
}

static void widening_loses_and_misplaces_nothing(void **state) {
    (void)state;
    enum { POINTS = 300, BINS = 8 };
    tw_random random = tw_random_start(3, 0);
    for (uint32_t round = 0; round < 50; round++) {
        tw_histogram histogram;
        tw_histogram_start(&histogram, tw_binning_start(BINS, 0), tw_binning_start(BINS, 1));
        uint32_t x[POINTS];
        uint32_t y[POINTS];
        for (uint32_t point = 0; point < POINTS; point++) {
            x[point] = 1000000 - tw_random_below(&random, 1 + point * round);
            y[point] = round + tw_random_below(&random, 1 + point * point);
            tw_histogram_add(&histogram, x[point], y[point]);
        }
        int x_shift = histogram.x.shift;
        int y_shift = histogram.y.shift;
        for (int point = 0; point < POINTS; point++) {
            int expected = 0;
            for (int other = 0; other < POINTS; other++) {
                expected += x[other] >> x_shift == x[point] >> x_shift &&
                            y[other] >> y_shift == y[point] >> y_shift;
            }
            assert_int_equal(tw_histogram_at(&histogram, x[point] >> x_shift, y[point] >> y_shift),
                             expected);
        }
        assert_int_equal(tw_histogram_at(&histogram, (x[0] >> x_shift) + BINS, y[0] >> y_shift), 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(quantiles_of_small_numbers_are_exact),
        cmocka_unit_test(widening_loses_and_misplaces_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
