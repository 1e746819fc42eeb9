// The few Open MPI calls that ranks need. The library is loaded on first use, so a process outside
// mpirun pays nothing for it, and need not have it installed. A failed transfer ends the whole
// job, which is MPI's default.
#ifndef TW_SEARCH_OPEN_MPI_H
#define TW_SEARCH_OPEN_MPI_H

#include "base/error.h"

typedef struct tw_mpi tw_mpi;

tw_status tw_mpi_open(tw_mpi **mpi, int *index, int *count, tw_error *error);
void tw_mpi_close(tw_mpi *mpi);

// Gives every rank the `value` of each. It sleeps while it waits, where MPI would spin.
void tw_mpi_gather_integer(tw_mpi *mpi, int value, int *values);
// Gives every rank the `bytes` of each, which has lengths[rank] and goes to offsets[rank].
void tw_mpi_gather_bytes(tw_mpi *mpi, const void *bytes, int length, void *all, const int *lengths,
                         const int *offsets);

#endif
