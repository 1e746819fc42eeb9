// Compiling a script that is named on the command line.
#ifndef TW_CLI_SCRIPT_H
#define TW_CLI_SCRIPT_H

#include <tilewright/marahel.h>

// "-" is stdin. Warnings are shown.
tw_status cli_compile_script(const char *path, tw_program **program, tw_error *error);

#endif
