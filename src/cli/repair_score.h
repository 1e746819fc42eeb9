// `platformer repair --score`: measures a model on the call's levels, and prints the figures.
#ifndef TW_CLI_REPAIR_SCORE_H
#define TW_CLI_REPAIR_SCORE_H

#include "cli/command.h"

tw_status cli_score_repairer(const cli_call *call, bool as_json, tw_error *error);

#endif
