// What the commands that search share: ranks, one seed for all of them, threads, checkpoints,
// progress and Ctrl-C.
//
//     read the command's own options, since a usage error exits at once
//     cli_search search;
//     tw_status status = cli_search_begin(&search, call, "rule sets", fallback, error);
//     if (status == TW_OK) status = work(search.seed, &search.options, error);
//     if (status == TW_OK && search.leads) status = write_and_print(error);
//     return cli_search_end(&search, status, error);
#ifndef TW_CLI_SEARCH_SESSION_H
#define TW_CLI_SEARCH_SESSION_H

#include "cli/command.h"
#include "cli/console.h"
#include <tilewright/lab/search.h>

// A command that uses this has these two rows, CLI_OPTION_SEED and CLI_OPTION_THREADS.
#define CLI_OPTION_CHECKPOINT                                                                      \
    { "checkpoint", 0, "FILE", "save the search here as it goes, and keep the file" }
#define CLI_OPTION_RESUME                                                                          \
    { "resume", 0, NULL, "go on from the checkpoint, to the result of an unbroken run" }

// It points into itself, so it must not be moved.
typedef struct cli_search {
    tw_search_options options;
    uint64_t seed; // as given, or else the checkpoint's, or else drawn and reported
    bool leads;    // rank 0 or a lone process: the only one that may write and print
    bool keeps_checkpoint;
    cli_progress progress;
} cli_search;

// `label` names what progress counts. `fallback` is the checkpoint to use without --checkpoint,
// which is deleted on success; it may be NULL, and must outlive `search`.
tw_status cli_search_begin(cli_search *search, const cli_call *call, const char *label,
                           const char *fallback, tw_error *error);
// Call it whatever cli_search_begin gave. Returns the command's status: the leader reports the
// failure of any rank, and says how to resume after Ctrl-C.
tw_status cli_search_end(cli_search *search, tw_status status, tw_error *error);

// cli_read_options, with warnings shown by the leader alone.
tw_read_options cli_search_read_options(const cli_search *search, const char *path);

#endif
