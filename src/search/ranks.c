#include "search/ranks.h"

#include "base/memory.h"
#include "search/open_mpi.h"
#include "search/parallel.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

struct tw_ranks {
    tw_mpi *mpi;
    int index, count;
    int *lengths, *offsets; // of each rank's message
    bool parted;            // a rank has left, so no more exchanges can take place
};

static long environment_number(const char *name) {
    const char *text = getenv(name);
    return text ? strtol(text, NULL, 10) : 0;
}

static void destroy(tw_ranks *ranks) {
    tw_mpi_close(ranks->mpi);
    tw_release(NULL, ranks->lengths);
    tw_release(NULL, ranks->offsets);
    tw_release(NULL, ranks);
}

tw_status tw_ranks_join(tw_ranks **ranks, tw_error *error) {
    if (!ranks) {
        return tw_fail(error, TW_ERROR_ARGUMENT, "tw_ranks_join needs a place for its result");
    }
    *ranks = NULL;
    if (environment_number("OMPI_COMM_WORLD_SIZE") < 2) {
        return TW_OK;
    }
    tw_ranks *joined = tw_allocate(NULL, 1, sizeof *joined);
    if (!joined) {
        return tw_fail_memory(error);
    }
    tw_status status = tw_mpi_open(&joined->mpi, &joined->index, &joined->count, error);
    if (status == TW_OK) {
        joined->lengths = tw_allocate(NULL, (size_t)joined->count, sizeof(int));
        joined->offsets = tw_allocate(NULL, (size_t)joined->count, sizeof(int));
        status = joined->lengths && joined->offsets ? TW_OK : tw_fail_memory(error);
    }
    if (status != TW_OK) {
        destroy(joined);
        return status;
    }
    *ranks = joined;
    return TW_OK;
}

int tw_ranks_index(const tw_ranks *ranks) {
    return ranks ? ranks->index : 0;
}

int tw_ranks_count(const tw_ranks *ranks) {
    return ranks ? ranks->count : 1;
}

int tw_ranks_threads(const tw_ranks *ranks, int requested) {
    int threads = tw_parallel_threads(requested);
    long neighbors = environment_number("OMPI_COMM_WORLD_LOCAL_SIZE");
    if (!ranks || requested > 0 || neighbors < 2) {
        return threads;
    }
    long share = sysconf(_SC_NPROCESSORS_ONLN) / neighbors;
    if (share < 1) {
        return 1;
    }
    return share < threads ? (int)share : threads;
}

// Appends each rank's message to `all`. A length of -1 says that a rank is out of memory.
static tw_status gather(tw_ranks *ranks, const tw_buffer *message, tw_buffer *all,
                        tw_error *error) {
    int length = message->failed || message->length > INT_MAX ? -1 : (int)message->length;
    tw_mpi_gather_integer(ranks->mpi, length, ranks->lengths);
    int total = 0;
    for (int rank = 0; rank < ranks->count; rank++) {
        if (ranks->lengths[rank] < 0 || ranks->lengths[rank] > INT_MAX - total) {
            return tw_fail_memory(error);
        }
        ranks->offsets[rank] = total;
        total += ranks->lengths[rank];
    }
    char *room = tw_buffer_extend(all, (size_t)total);
    tw_mpi_gather_integer(ranks->mpi, room ? length : -1, ranks->lengths);
    for (int rank = 0; rank < ranks->count; rank++) {
        if (ranks->lengths[rank] < 0) {
            return tw_fail_memory(error);
        }
    }
    tw_mpi_gather_bytes(ranks->mpi, message->data, length, room, ranks->lengths, ranks->offsets);
    return TW_OK;
}

static void pack_error(tw_buffer *out, const tw_error *error) {
    tw_pack_integer(out, (uint64_t)error->line);
    tw_pack_integer(out, (uint64_t)error->column);
    tw_pack_integer(out, (uint64_t)error->caret);
    tw_pack_bytes(out, error->file, strlen(error->file));
    tw_pack_bytes(out, error->excerpt, strlen(error->excerpt));
    tw_pack_bytes(out, error->message, strlen(error->message));
}

static void unpack_text(tw_unpacker *in, char *text, size_t size) {
    tw_unpacker view = tw_unpack_view(in);
    size_t length = view.left < size ? view.left : size - 1;
    memcpy(text, view.data, length);
    text[length] = '\0';
}

static void unpack_error(tw_unpacker *in, tw_error *error) {
    error->line = tw_unpack_count(in, INT_MAX);
    error->column = tw_unpack_count(in, INT_MAX);
    error->caret = tw_unpack_count(in, INT_MAX);
    unpack_text(in, error->file, sizeof error->file);
    unpack_text(in, error->excerpt, sizeof error->excerpt);
    unpack_text(in, error->message, sizeof error->message);
}

// Sorts the gathered messages into data for `all` and the failure that counts.
static tw_status read_messages(tw_ranks *ranks, const tw_buffer *messages, tw_buffer *all,
                               tw_error *error) {
    tw_unpacker in = tw_unpack_start(messages);
    tw_status outcome = TW_OK;
    uint64_t lowest = 0;
    for (int rank = 0; rank < ranks->count; rank++) {
        ranks->parted |= tw_unpack_integer(&in) != 0;
        tw_status status = (tw_status)tw_unpack_count(&in, TW_ERROR_SYSTEM);
        uint64_t precedence = tw_unpack_integer(&in);
        if (status == TW_OK) {
            tw_unpacker data = tw_unpack_view(&in);
            tw_pack_bytes(all, data.data, data.left);
            continue;
        }
        tw_error failure = {.status = status};
        unpack_error(&in, &failure);
        if (outcome == TW_OK || precedence < lowest) {
            outcome = status;
            lowest = precedence;
            *error = failure;
        }
    }
    return outcome;
}

static tw_status exchange(tw_ranks *ranks, bool leaving, tw_rank_report report, tw_buffer *all,
                          tw_error *error) {
    tw_error unreported = {0};
    tw_buffer unwanted = {0};
    tw_buffer message = {0};
    tw_buffer messages = {0};
    error = error ? error : &unreported;
    tw_pack_integer(&message, leaving);
    tw_pack_integer(&message, (uint64_t)report.status);
    tw_pack_integer(&message, report.precedence);
    if (report.status != TW_OK) {
        pack_error(&message, error);
    } else if (report.data) {
        tw_pack_bytes(&message, report.data->data, report.data->length);
    } else {
        tw_pack_bytes(&message, NULL, 0);
    }
    tw_status status = gather(ranks, &message, &messages, error);
    if (status == TW_OK) {
        status = read_messages(ranks, &messages, all ? all : &unwanted, error);
    }
    tw_buffer_release(&unwanted);
    tw_buffer_release(&message);
    tw_buffer_release(&messages);
    return status;
}

tw_status tw_ranks_exchange(tw_ranks *ranks, tw_rank_report report, tw_buffer *all,
                            tw_error *error) {
    if (report.status == TW_OK && report.data) {
        report.status = tw_buffer_status(report.data, error);
    }
    if (!ranks) {
        TW_TRY(report.status);
        if (all) {
            tw_pack_bytes(all, report.data ? report.data->data : NULL,
                          report.data ? report.data->length : 0);
        }
    } else {
        if (!ranks->parted) {
            TW_TRY(exchange(ranks, false, report, all, error));
        }
        if (ranks->parted) {
            return tw_fail(error, TW_ERROR_SYSTEM,
                           "a rank ended before the others; give all the same command and files");
        }
    }
    return all ? tw_buffer_status(all, error) : TW_OK;
}

tw_status tw_ranks_broadcast(tw_ranks *ranks, tw_status status, tw_buffer *data, tw_error *error) {
    if (!ranks) {
        return status;
    }
    tw_buffer all = {0};
    tw_rank_report report = {status, 0, ranks->index == 0 ? data : NULL};
    status = tw_ranks_exchange(ranks, report, &all, error);
    if (status == TW_OK && data) {
        tw_unpacker in = tw_unpack_start(&all);
        tw_buffer_truncate(data, 0);
        tw_unpack_bytes(&in, data);
        status = tw_buffer_status(data, error);
    }
    tw_buffer_release(&all);
    return status;
}

tw_status tw_ranks_leave(tw_ranks *ranks, tw_status status, tw_error *error) {
    if (!ranks) {
        return status;
    }
    if (!ranks->parted) {
        tw_error shared = {0};
        if (status != TW_OK && error) {
            shared = *error;
        }
        tw_status outcome = exchange(ranks, true, (tw_rank_report){status, 0, NULL}, NULL, &shared);
        if (status == TW_OK && outcome != TW_OK) {
            status = outcome;
            if (error) {
                *error = shared;
            }
        }
    }
    destroy(ranks);
    return status;
}
