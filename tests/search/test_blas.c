#include "search/blas.h"
#include "support/support.h"

#include <dirent.h>
#include <math.h>
#include <sched.h>

static int count_threads(void) {
    DIR *tasks = opendir("/proc/self/task");
    assert_non_null(tasks);
    int count = 0;
    for (const struct dirent *task = readdir(tasks); task; task = readdir(tasks)) {
        count += task->d_name[0] != '.';
    }
    closedir(tasks);
    return count;
}

static void loading_starts_no_thread_and_keeps_the_cores(void **state) {
    (void)state;
    cpu_set_t before;
    cpu_set_t after;
    int threads = count_threads();
    assert_int_equal(sched_getaffinity(0, sizeof before, &before), 0);
    assert_contains(tw_blas_description(), "OpenBLAS");
    assert_int_equal(sched_getaffinity(0, sizeof after, &after), 0);
    assert_true(CPU_EQUAL(&before, &after));
    assert_int_equal(count_threads(), threads);
}

static void products_are_row_major(void **state) {
    (void)state;
    assert_int_equal(tw_blas_load(NULL), TW_OK);
    const float left[] = {1, 2, 3, 4, 5, 6};
    const float right[] = {1, 0, -1};
    float result[] = {10, 99, 20};
    tw_blas_multiply(&(tw_product){2, 1, 3, {left, 3}, {right, 3, true}, result, 2, .add = true});
    assert_memory_equal(result, ((const float[]){8, 99, 18}), sizeof result);
    // One row goes another way.
    tw_blas_multiply(&(tw_product){1, 2, 2, {left, 2}, {left, 3}, result, 3, .add = true});
    assert_memory_equal(result, ((const float[]){17, 111, 18}), sizeof result);
}

static void eigenvectors_are_rows(void **state) {
    (void)state;
    const double matrix[9] = {4, 1, 2, 1, 3, 0, 2, 0, 7};
    double vectors[9];
    double values[3];
    for (int i = 0; i < 9; i++) {
        vectors[i] = matrix[i];
    }
    assert_int_equal(tw_blas_eigen(3, vectors, values, NULL), TW_OK);
    assert_true(values[0] < values[1] && values[1] < values[2]);
    for (int i = 0; i < 3; i++) {
        const double *vector = vectors + 3 * i;
        assert_true(fabs(hypot(hypot(vector[0], vector[1]), vector[2]) - 1) < 1e-12);
        for (const double *row = matrix, *own = vector; row < matrix + 9; row += 3, own++) {
            double image = row[0] * vector[0] + row[1] * vector[1] + row[2] * vector[2];
            assert_true(fabs(image - values[i] * *own) < 1e-12);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(loading_starts_no_thread_and_keeps_the_cores),
        cmocka_unit_test(products_are_row_major),
        cmocka_unit_test(eigenvectors_are_rows),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
