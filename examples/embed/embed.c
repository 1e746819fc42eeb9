// A level inside a game: compile the script once, then run it for each seed.
//   cc embed.c $(pkg-config --cflags --libs tilewright)
#include <stdio.h>
#include <tilewright/tilewright.h>

static const char script[] =
    "{metadata: {min: 48x16, max: 48x16}, entities: [solid, empty], explorers: ["
    "  {rules: ['-> self(solid:45|empty:55)']},"
    "  {parameters: {repeats: 4, replace: buffer, out: solid},"
    "   rules: ['all(solid) >= 5 -> self(solid)', '-> self(empty)']},"
    "  {type: connect, parameters: {entities: empty}, rules: ['-> self(empty)']}]}";

int main(void) {
    tw_error error;
    tw_program *program = NULL;
    tw_generator *generator = NULL;
    const tw_level *level = NULL;
    bool failed = tw_program_compile(script, sizeof script - 1, NULL, &program, &error) ||
                  tw_generator_create(program, NULL, &generator, &error) ||
                  tw_generator_run(generator, 7, &level, &error);
    if (failed) {
        char text[TW_ERROR_TEXT_SIZE];
        fprintf(stderr, "%s\n", tw_error_format(&error, text, sizeof text));
    }
    for (int y = 0; !failed && y < tw_level_height(level); y++) {
        for (int x = 0; x < tw_level_width(level); x++) {
            putchar(tw_level_tile(level, x, y) == 0 ? '#' : '.');
        }
        putchar('\n');
    }
    tw_generator_destroy(generator);
    tw_program_destroy(program);
    return failed;
}
