// Checks of the places that a call writes to, made before any work. A failed one exits.
#ifndef TW_CLI_OUTPUTS_H
#define TW_CLI_OUTPUTS_H

#include "cli/command.h"

// No output replaces an input or another output.
void cli_check_outputs(const cli_call *call);
// Refuses an --output whose extension promises a format that the command does not write.
// `written` completes "this writes", as in "a folder".
void cli_refuse_format_extension(const cli_call *call, const char *written);

#endif
