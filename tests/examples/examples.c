#include "examples/examples.h"

static void refuse_warning(const tw_error *warning, void *user) {
    (void)user;
    char text[TW_ERROR_TEXT_SIZE];
    fail_msg("%s", tw_error_format(warning, text, sizeof text));
}

tw_program *compile_example(const char *path) {
    tw_buffer text = read_source_file(path);
    tw_read_options options = tw_read_options_default();
    options.file = path;
    options.on_warning = refuse_warning;
    tw_program *program = NULL;
    tw_error error;
    assert_ok(tw_program_compile(text.data, text.length, &options, &program, &error), &error);
    tw_buffer_release(&text);
    return program;
}

void check_levels(const char *path, uint64_t count,
                  void (*check)(const tw_level *level, void *user), void *user) {
    tw_program *program = compile_example(path);
    tw_generator_options options = tw_generator_options_default();
    options.on_warning = refuse_warning;
    tw_generator *generator = NULL;
    tw_error error;
    assert_ok(tw_generator_create(program, &options, &generator, &error), &error);
    for (uint64_t seed = 0; seed < count; seed++) {
        const tw_level *level = NULL;
        assert_ok(tw_generator_run(generator, seed, &level, &error), &error);
        check(level, user);
    }
    tw_generator_destroy(generator);
    tw_program_destroy(program);
}

int entity(const tw_level *level, const char *name) {
    int index = tw_level_find_entity(level, name);
    assert_true(index >= 0);
    return index;
}
