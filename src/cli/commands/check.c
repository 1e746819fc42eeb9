#include "cli/command.h"
#include "cli/console.h"
#include "cli/script.h"

static tw_status run(const cli_call *call, tw_error *error) {
    (void)error;
    tw_status result = TW_OK;
    for (int i = 0; i < cli_operand_count(call); i++) {
        tw_program *program = NULL;
        tw_error problem;
        if (cli_compile_script(cli_operand(call, i), &program, &problem) != TW_OK) {
            cli_report(&problem, NULL);
            result = TW_ERROR_INPUT;
        }
        tw_program_destroy(program);
    }
    return result;
}

const cli_command cli_check = {
    .name = "check",
    .operands = "SCRIPT...",
    .min_operands = 1,
    .max_operands = CLI_ANY_NUMBER,
    .summary = "show the errors and warnings of scripts",
    .details = "A sound script prints nothing. The exit code is 1 if any script has an error.",
    .examples = "tilewright check examples/cave.json examples/dungeon.json",
    .run = run,
};
