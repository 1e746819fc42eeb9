#ifndef _GNU_SOURCE
#define _GNU_SOURCE // for sched_setaffinity
#endif
#include "search/blas.h"

#include "base/error.h"
#include "base/memory.h"

#include <dlfcn.h>
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>

#define LIBRARY_NAME "libopenblas.so.0"

// OpenBLAS has a fixed table of work areas, one for each call in progress, and reserves this much
// address space for each. When it cannot, it retries for ever.
#define MAX_CALLERS 48
#define WORK_AREA_BYTES ((rlim_t)132 << 20)

enum { CBLAS_ROW_MAJOR = 101, CBLAS_PLAIN = 111, CBLAS_TRANSPOSED = 112 };

typedef void sgemm_fn(int order, int left_form, int right_form, int rows, int columns, int depth,
                      float scale, const float *left, int left_stride, const float *right,
                      int right_stride, float keep, float *result, int result_stride);
typedef void sgemv_fn(int order, int form, int rows, int columns, float scale, const float *matrix,
                      int stride, const float *vector, int vector_step, float keep, float *result,
                      int result_step);
// Fortran passes the length of each string after the other arguments.
typedef void dsyev_fn(const char *job, const char *triangle, const int *size, double *matrix,
                      const int *stride, double *values, double *work, const int *work_size,
                      int *info, size_t job_length, size_t triangle_length);

static struct {
    pthread_once_t once;
    tw_error failure;
    sem_t callers;
    sgemm_fn *sgemm;
    sgemv_fn *sgemv;
    dsyev_fn *dsyev;
    void (*set_threads)(int count);
    const char *(*describe)(void);
} blas = {.once = PTHREAD_ONCE_INIT};

// As it loads, OpenBLAS starts a thread for each further core that it may use. Showing it one
// core prevents that without touching the environment, which other threads may be reading.
static void *open_without_threads(void) {
    cpu_set_t allowed;
    cpu_set_t one;
    int core = sched_getcpu();
    bool narrowed = core >= 0 && sched_getaffinity(0, sizeof allowed, &allowed) == 0;
    if (narrowed) {
        CPU_ZERO(&one);
        CPU_SET((size_t)core, &one);
        narrowed = sched_setaffinity(0, sizeof one, &one) == 0;
    }
    void *library = dlopen(LIBRARY_NAME, RTLD_NOW | RTLD_LOCAL);
    if (narrowed) {
        sched_setaffinity(0, sizeof allowed, &allowed);
    }
    return library;
}

// ISO C has no cast from dlsym's result to a function pointer.
static bool find_function(void *library, const char *name, void *function) {
    void *address = dlsym(library, name);
    memcpy(function, &address, sizeof address);
    return address != NULL;
}

// Under a cap on address space, work areas may take a third of it.
static unsigned allowed_callers(void) {
    struct rlimit cap;
    if (getrlimit(RLIMIT_AS, &cap) != 0 || cap.rlim_cur / 3 / WORK_AREA_BYTES >= MAX_CALLERS) {
        return MAX_CALLERS;
    }
    return (unsigned)(cap.rlim_cur / 3 / WORK_AREA_BYTES);
}

static void fail_for_room(void) {
    tw_fail(&blas.failure, TW_ERROR_MEMORY,
            "OpenBLAS needs about 400 MB of address space; raise the limit (ulimit -v)");
}

// Makes OpenBLAS take its work areas now, before the program has filled the address space.
static bool reserve_work_areas(void *library, unsigned callers) {
    size_t size = callers * WORK_AREA_BYTES;
    void *room = mmap(NULL, size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (room == MAP_FAILED) {
        return false;
    }
    munmap(room, size);
    void *(*take)(int position) = NULL;
    void (*give_back)(void *area) = NULL;
    if (find_function(library, "blas_memory_alloc", &take) &&
        find_function(library, "blas_memory_free", &give_back)) {
        void *areas[MAX_CALLERS];
        for (unsigned i = 0; i < callers; i++) {
            areas[i] = take(0);
        }
        for (unsigned i = 0; i < callers; i++) {
            give_back(areas[i]);
        }
    }
    return true;
}

static void load(void) {
    unsigned callers = allowed_callers();
    if (callers == 0) {
        fail_for_room();
        return;
    }
    void *library = open_without_threads();
    if (!library || !find_function(library, "cblas_sgemm", &blas.sgemm) ||
        !find_function(library, "cblas_sgemv", &blas.sgemv) ||
        !find_function(library, "dsyev_", &blas.dsyev) ||
        !find_function(library, "openblas_set_num_threads", &blas.set_threads) ||
        !find_function(library, "openblas_get_config", &blas.describe)) {
        tw_fail(&blas.failure, TW_ERROR_SYSTEM,
                "cannot load OpenBLAS (%s); install it, on Debian as libopenblas0-pthread",
                dlerror());
        return;
    }
    if (callers < MAX_CALLERS && !reserve_work_areas(library, callers)) {
        fail_for_room();
        return;
    }
    blas.set_threads(1); // in case the program had loaded it already
    sem_init(&blas.callers, 0, callers);
}

tw_status tw_blas_load(tw_error *error) {
    pthread_once(&blas.once, load);
    if (blas.failure.status != TW_OK && error) {
        *error = blas.failure;
    }
    return blas.failure.status;
}

const char *tw_blas_description(void) {
    return tw_blas_load(NULL) == TW_OK ? blas.describe() : "";
}

static void wait_for_turn(void) {
    while (sem_wait(&blas.callers) != 0) {
        // A signal ended the wait.
    }
}

static int form_of(tw_matrix matrix) {
    return matrix.transposed ? CBLAS_TRANSPOSED : CBLAS_PLAIN;
}

void tw_blas_multiply(const tw_product *product) {
    wait_for_turn();
    // Without AVX-512, sgemm first copies all of the right matrix, which costs more than one row.
    if (product->rows == 1 && product->add && !product->left.transposed &&
        !product->right.transposed) {
        blas.sgemv(CBLAS_ROW_MAJOR, CBLAS_TRANSPOSED, product->depth, product->columns, 1,
                   product->right.values, product->right.stride, product->left.values, 1, 1,
                   product->result, 1);
    } else {
        blas.sgemm(CBLAS_ROW_MAJOR, form_of(product->left), form_of(product->right), product->rows,
                   product->columns, product->depth, 1, product->left.values, product->left.stride,
                   product->right.values, product->right.stride, product->add ? 1 : 0,
                   product->result, product->result_stride);
    }
    sem_post(&blas.callers);
}

tw_status tw_blas_eigen(int size, double *matrix, double *values, tw_error *error) {
    TW_TRY(tw_blas_load(error));
    int work_size = 66 * size; // LAPACK asks for (block size + 2) * size
    double *work = tw_allocate(NULL, (size_t)work_size, sizeof *work);
    if (!work) {
        return tw_fail_memory(error);
    }
    int info = 0;
    wait_for_turn();
    blas.dsyev("V", "U", &size, matrix, &size, values, work, &work_size, &info, 1, 1);
    sem_post(&blas.callers);
    tw_release(NULL, work);
    if (info != 0) {
        return tw_fail(error, TW_ERROR_NO_RESULT, "the eigenvalues of a matrix did not converge");
    }
    return TW_OK;
}
