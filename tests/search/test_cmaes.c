#include "support/support.h"

#include "search/cmaes.h"

#include <math.h>
#include <stdlib.h>

#define TARGET 1e-10

enum { N = 10, POPULATION = 10, RUNS = 5, MAX_EVALUATIONS = 20000 };

typedef double function(const double *x);

static double sphere(const double *x) {
    double sum = 0;
    for (int i = 0; i < N; i++) {
        sum += x[i] * x[i];
    }
    return sum;
}

static double ellipsoid(const double *x) {
    double sum = 0;
    for (int i = 0; i < N; i++) {
        sum += pow(1e6, (double)i / (N - 1)) * x[i] * x[i];
    }
    return sum;
}

// A reflection mixes all the axes, so only a full covariance does as well on this.
static double turned_ellipsoid(const double *x) {
    double along = 0;
    double length = 0;
    for (int i = 0; i < N; i++) {
        along += (i + 1) * x[i];
        length += (i + 1) * (i + 1);
    }
    double turned[N];
    for (int i = 0; i < N; i++) {
        turned[i] = x[i] - 2 * along / length * (i + 1);
    }
    return ellipsoid(turned);
}

static double cigar(const double *x) {
    return x[0] * x[0] + 1e6 * (sphere(x) - x[0] * x[0]);
}

static double discus(const double *x) {
    return 1e6 * x[0] * x[0] + sphere(x) - x[0] * x[0];
}

static double rosenbrock(const double *x) {
    double sum = 0;
    for (int i = 0; i + 1 < N; i++) {
        sum += 100 * pow(x[i] * x[i] - x[i + 1], 2) + pow(x[i] - 1, 2);
    }
    return sum;
}

static double flat(const double *x) {
    return x[0] > 0.5 ? NAN : 1;
}

static tw_cmaes *start(uint64_t seed) {
    tw_error error;
    tw_cmaes *search = NULL;
    assert_ok(tw_cmaes_create(N, 0, &search, &error), &error);
    assert_int_equal(tw_cmaes_population(search), POPULATION);
    tw_random random = tw_random_start(seed, 0);
    double mean[N];
    for (int i = 0; i < N; i++) {
        mean[i] = tw_random_unit(&random);
    }
    tw_cmaes_start(search, mean, 0.5, random);
    return search;
}

// Returns the least cost of the generation.
static double advance(tw_cmaes *search, function *cost) {
    const double *points = tw_cmaes_ask(search);
    double costs[POPULATION];
    double least = INFINITY;
    for (size_t member = 0; member < POPULATION; member++) {
        assert_true(isfinite(points[member * N]));
        costs[member] = cost(points + member * N);
        least = fmin(least, costs[member]);
    }
    tw_error error;
    assert_ok(tw_cmaes_tell(search, costs, &error), &error);
    return least;
}

static int compare_counts(const void *a, const void *b) {
    return *(const int *)a - *(const int *)b;
}

static int median_evaluations(function *cost) {
    int counts[RUNS];
    for (int run = 0; run < RUNS; run++) {
        tw_cmaes *search = start((uint64_t)run);
        counts[run] = POPULATION;
        while (advance(search, cost) > TARGET && counts[run] < MAX_EVALUATIONS) {
            counts[run] += POPULATION;
        }
        tw_cmaes_destroy(search);
    }
    qsort(counts, RUNS, sizeof counts[0], compare_counts);
    return counts[RUNS / 2];
}

// The reference is the median of Hansen's own implementation (pycma 4.4.0, without active updates)
// from the same kind of start.
static void needs_as_many_evaluations_as_the_reference(void **unused) {
    (void)unused;
    const struct {
        const char *name;
        function *cost;
        int reference;
    } cases[] = {{"sphere", sphere, 1490},
                 {"ellipsoid", ellipsoid, 5750},
                 {"turned ellipsoid", turned_ellipsoid, 5580},
                 {"cigar", cigar, 4130},
                 {"discus", discus, 5540},
                 {"Rosenbrock", rosenbrock, 6090}};
    for (size_t index = 0; index < TW_COUNT(cases); index++) {
        int evaluations = median_evaluations(cases[index].cost);
        print_message("%s: %d evaluations\n", cases[index].name, evaluations);
        assert_in_range(evaluations, cases[index].reference * 4 / 5,
                        cases[index].reference * 6 / 5);
    }
}

static void stays_finite_long_after_there_is_nothing_to_learn(void **unused) {
    (void)unused;
    function *costs[] = {flat, sphere};
    for (size_t index = 0; index < TW_COUNT(costs); index++) {
        tw_cmaes *search = start(1);
        for (int generation = 0; generation < 3000; generation++) {
            advance(search, costs[index]);
        }
        tw_cmaes_destroy(search);
    }
}

static void goes_on_alike_from_its_packed_state(void **unused) {
    (void)unused;
    tw_cmaes *first = start(1);
    tw_cmaes *second = start(2);
    for (int generation = 0; generation < 25; generation++) {
        advance(first, rosenbrock);
    }
    tw_buffer packed = {0};
    tw_cmaes_pack(first, &packed);
    tw_unpacker in = tw_unpack_start(&packed);
    tw_cmaes_unpack(second, &in);
    assert_true(tw_unpack_finished(&in));
    for (int generation = 0; generation < 25; generation++) {
        assert_true(advance(first, rosenbrock) == advance(second, rosenbrock));
    }
    tw_buffer_release(&packed);
    tw_cmaes_destroy(first);
    tw_cmaes_destroy(second);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(needs_as_many_evaluations_as_the_reference),
        cmocka_unit_test(stays_finite_long_after_there_is_nothing_to_learn),
        cmocka_unit_test(goes_on_alike_from_its_packed_state)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
