#include "cli/search_session.h"

#include "search/checkpoint.h"
#include "search/ranks.h"

#include <stdio.h>
#include <unistd.h>

static tw_status choose_seed(const cli_search *search, const cli_call *call, uint64_t *seed,
                             tw_error *error) {
    bool saved = false;
    if (search->options.resume) {
        TW_TRY(tw_checkpoint_seed(search->options.checkpoint, seed, &saved, error));
        if (!saved) {
            cli_note("there is no %s yet, so the search starts from the beginning",
                     search->options.checkpoint);
        }
    }
    if (!saved || cli_has(call, "seed")) {
        *seed = cli_seed(call);
    }
    return TW_OK;
}

static tw_status share_seed(cli_search *search, const cli_call *call, tw_error *error) {
    tw_status status = search->leads ? choose_seed(search, call, &search->seed, error) : TW_OK;
    tw_buffer packed = {0};
    tw_pack_integer(&packed, search->seed);
    status = tw_ranks_broadcast(search->options.ranks, status, &packed, error);
    tw_unpacker in = tw_unpack_start(&packed);
    search->seed = tw_unpack_integer(&in);
    if (status == TW_OK) {
        status = tw_buffer_status(&packed, error);
    }
    tw_buffer_release(&packed);
    return status;
}

tw_status cli_search_begin(cli_search *search, const cli_call *call, const char *label,
                           const char *fallback, tw_error *error) {
    *search = (cli_search){.options = tw_search_options_default(),
                           .leads = true,
                           .keeps_checkpoint = cli_has(call, "checkpoint"),
                           .progress = {.label = label}};
    tw_search_options *options = &search->options;
    options->checkpoint = cli_text(call, "checkpoint", fallback);
    options->resume = cli_has(call, "resume");
    if (options->resume && !options->checkpoint) {
        cli_usage_error(call, "--resume needs --checkpoint FILE");
    }
    int threads = cli_has(call, "threads") ? cli_threads(call) : 0;
    TW_TRY(tw_ranks_join(&options->ranks, error));
    options->threads = tw_ranks_threads(options->ranks, threads);
    search->leads = tw_ranks_index(options->ranks) == 0;
    options->on_progress = search->leads ? cli_progress_update : NULL;
    options->should_cancel = cli_interrupted;
    options->user = &search->progress;
    TW_TRY(share_seed(search, call, error));
    cli_catch_interrupts();
    return TW_OK;
}

tw_status cli_search_end(cli_search *search, tw_status status, tw_error *error) {
    const char *checkpoint = search->options.checkpoint;
    cli_progress_clear();
    status = tw_ranks_leave(search->options.ranks, status, error);
    search->options.ranks = NULL;
    if (!search->leads) {
        // On any other exit code mpirun would end the leader before it has said what went wrong.
        return TW_OK;
    }
    if (!checkpoint || access(checkpoint, F_OK) != 0) {
        return status;
    }
    if (status == TW_ERROR_CANCELLED) {
        return tw_fail(error, status,
                       "interrupted; run the same command with --resume to go on from %s",
                       checkpoint);
    }
    if (status == TW_OK && !search->keeps_checkpoint && remove(checkpoint) != 0) {
        cli_note("could not delete %s, which is no longer needed", checkpoint);
    }
    return status;
}

tw_read_options cli_search_read_options(const cli_search *search, const char *path) {
    tw_read_options options = cli_read_options(path);
    if (!search->leads) {
        options.on_warning = NULL;
    }
    return options;
}
