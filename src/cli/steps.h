// Showing or saving one level as it is after each explorer.
#ifndef TW_CLI_STEPS_H
#define TW_CLI_STEPS_H

#include "cli/level_sink.h"
#include "pipelines/generate/batch.h"

// Opens, fills and closes `sink`. Of several attempts it shows the last, also if that one fails.
tw_status cli_write_steps(const tw_batch *batch, cli_sink *sink, tw_error *error);

#endif
