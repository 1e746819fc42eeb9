#include "search/open_mpi.h"

#ifdef TW_MPI_LIBRARY

#include "base/memory.h"

#include <dlfcn.h>
#include <mpi.h>
#include <string.h>
#include <time.h>

struct tw_mpi {
    __typeof__(MPI_Initialized) *initialized;
    __typeof__(MPI_Init_thread) *init_thread;
    __typeof__(MPI_Finalize) *finalize;
    __typeof__(MPI_Comm_rank) *comm_rank;
    __typeof__(MPI_Comm_size) *comm_size;
    __typeof__(MPI_Iallgather) *iallgather;
    __typeof__(MPI_Allgatherv) *allgatherv;
    __typeof__(MPI_Test) *test;
    MPI_Comm world;
    MPI_Datatype integer, byte;
    bool started_here; // a host program that started MPI also ends it
};

// In Open MPI's mpi.h, MPI_COMM_WORLD and the datatypes are the addresses of these objects.
static const struct {
    const char *name;
    size_t offset;
} SYMBOLS[] = {
    {"MPI_Initialized", offsetof(tw_mpi, initialized)},
    {"MPI_Init_thread", offsetof(tw_mpi, init_thread)},
    {"MPI_Finalize", offsetof(tw_mpi, finalize)},
    {"MPI_Comm_rank", offsetof(tw_mpi, comm_rank)},
    {"MPI_Comm_size", offsetof(tw_mpi, comm_size)},
    {"MPI_Iallgather", offsetof(tw_mpi, iallgather)},
    {"MPI_Allgatherv", offsetof(tw_mpi, allgatherv)},
    {"MPI_Test", offsetof(tw_mpi, test)},
    {"ompi_mpi_comm_world", offsetof(tw_mpi, world)},
    {"ompi_mpi_int", offsetof(tw_mpi, integer)},
    {"ompi_mpi_byte", offsetof(tw_mpi, byte)},
};

// The library stays loaded: it has registered exit handlers.
static tw_status load(tw_mpi *mpi, tw_error *error) {
    void *library = dlopen(TW_MPI_LIBRARY, RTLD_NOW | RTLD_GLOBAL);
    if (!library) {
        return tw_fail(error, TW_ERROR_SYSTEM,
                       "cannot load Open MPI (%s); install it, or run without mpirun", dlerror());
    }
    // The program's own scope comes first, since a host that links MPI holds copies of the objects.
    void *program = dlopen(NULL, RTLD_NOW);
    for (size_t i = 0; i < TW_COUNT(SYMBOLS); i++) {
        void *address = dlsym(program ? program : library, SYMBOLS[i].name);
        if (!address) {
            return tw_fail(error, TW_ERROR_SYSTEM, "%s lacks %s; install Open MPI", TW_MPI_LIBRARY,
                           SYMBOLS[i].name);
        }
        memcpy((char *)mpi + SYMBOLS[i].offset, (const void *)&address, sizeof address);
    }
    return TW_OK;
}

static tw_status start(tw_mpi *mpi, tw_error *error) {
    int running = 0;
    int threading = 0;
    mpi->initialized(&running);
    mpi->started_here = !running;
    if (!running && mpi->init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &threading) != MPI_SUCCESS) {
        return tw_fail(error, TW_ERROR_SYSTEM, "Open MPI did not start; run without mpirun");
    }
    return TW_OK;
}

tw_status tw_mpi_open(tw_mpi **mpi, int *index, int *count, tw_error *error) {
    tw_mpi loaded = {0};
    TW_TRY(load(&loaded, error));
    TW_TRY(start(&loaded, error));
    *mpi = tw_allocate(NULL, 1, sizeof **mpi);
    if (!*mpi) {
        return tw_fail_memory(error);
    }
    **mpi = loaded;
    loaded.comm_rank(loaded.world, index);
    loaded.comm_size(loaded.world, count);
    return TW_OK;
}

void tw_mpi_close(tw_mpi *mpi) {
    if (mpi && mpi->started_here) {
        mpi->finalize();
    }
    tw_release(NULL, mpi);
}

void tw_mpi_gather_integer(tw_mpi *mpi, int value, int *values) {
    enum { EAGER_TESTS = 200, PAUSE_NANOSECONDS = 200000 };
    MPI_Request request;
    mpi->iallgather(&value, 1, mpi->integer, values, 1, mpi->integer, mpi->world, &request);
    int done = 0;
    for (int tests = 0; !done && tests < EAGER_TESTS; tests++) {
        mpi->test(&request, &done, MPI_STATUS_IGNORE);
    }
    while (!done) {
        nanosleep(&(struct timespec){.tv_nsec = PAUSE_NANOSECONDS}, NULL);
        mpi->test(&request, &done, MPI_STATUS_IGNORE);
    }
}

void tw_mpi_gather_bytes(tw_mpi *mpi, const void *bytes, int length, void *all, const int *lengths,
                         const int *offsets) {
    mpi->allgatherv(bytes, length, mpi->byte, all, lengths, offsets, mpi->byte, mpi->world);
}

#else

// NOLINTBEGIN(readability-non-const-parameter): the header is that of the real functions.
tw_status tw_mpi_open(tw_mpi **mpi, int *index, int *count, tw_error *error) {
    (void)mpi, (void)index, (void)count;
    return tw_fail(error, TW_ERROR_SYSTEM,
                   "this build has no MPI; run without mpirun, or install libopenmpi-dev and "
                   "build again");
}

// Nothing can be opened, so the rest is never reached with a handle.
void tw_mpi_close(tw_mpi *mpi) {
    (void)mpi;
}

void tw_mpi_gather_integer(tw_mpi *mpi, int value, int *values) {
    (void)mpi, (void)value, (void)values;
}

void tw_mpi_gather_bytes(tw_mpi *mpi, const void *bytes, int length, void *all, const int *lengths,
                         const int *offsets) {
    (void)mpi, (void)bytes, (void)length, (void)all, (void)lengths, (void)offsets;
}
// NOLINTEND(readability-non-const-parameter)

#endif
