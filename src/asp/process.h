// Runs another program on some input, with no shell, and leaves no child behind.
#ifndef TW_ASP_PROCESS_H
#define TW_ASP_PROCESS_H

#include "base/buffer.h"

typedef struct tw_process_request {
    const char *const *arguments; // ends with NULL; the first is looked up in PATH
    const tw_buffer *input;
    int max_seconds; // of CPU time; a program that only waits gets ten times as long
    uint64_t max_memory;
    size_t max_output;
    tw_cancel_fn *should_cancel;
    void *user;
} tw_process_request;

typedef struct tw_process_result {
    tw_buffer output, messages; // stdout, and the start of stderr
    int start_error;            // the errno if it could not be started, or else 0
    int exit_code;              // -1 if a signal ended it
    int signal;
    bool overran; // max_seconds or max_output
} tw_process_result;

// Any thread may call this. Release `result`, which starts zeroed, whatever the status.
tw_status tw_process_run(const tw_process_request *request, tw_process_result *result,
                         tw_error *error);
void tw_process_release(tw_process_result *result);

#endif
