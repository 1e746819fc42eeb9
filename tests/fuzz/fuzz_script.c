// Compiles a script, and holds the kernels to the interpreter on what compiles.
// Seeds: examples/*.json examples/paper/*.json bench/marahel/scripts/*.json
#include <stdlib.h>
#include <tilewright/marahel.h>

#define WORK_BUDGET 150000

static void ignore_warning(const tw_error *warning, void *user) {
    (void)warning, (void)user;
}

// The level's hash, or else the status.
static uint64_t outcome_of(const tw_program *program, size_t size, bool interpret) {
    tw_generator_options options = tw_generator_options_default();
    options.max_work = WORK_BUDGET;
    options.interpret = interpret;
    options.portable = size % 3 == 0;
    options.on_warning = ignore_warning;
    tw_generator *generator = NULL;
    const tw_level *level = NULL;
    tw_error error;
    tw_status status = tw_generator_create(program, &options, &generator, &error);
    // Most scripts ask for more tiles than the budget covers.
    if (status == TW_OK && size % 4 != 0) {
        status =
            tw_generator_set_size(generator, 1 + (int)(size % 23), 1 + (int)(size % 17), &error);
    }
    if (status == TW_OK) {
        status = tw_generator_run(generator, size, &level, &error);
    }
    uint64_t outcome = status == TW_OK ? tw_level_hash(level) : (uint64_t)status;
    tw_generator_destroy(generator);
    return outcome;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    tw_read_options options = tw_read_options_default();
    options.on_warning = ignore_warning;
    tw_program *program = NULL;
    tw_error error;
    if (tw_program_compile((const char *)data, size, &options, &program, &error) == TW_OK &&
        outcome_of(program, size, true) != outcome_of(program, size, false)) {
        abort();
    }
    tw_program_destroy(program);
    return 0;
}
