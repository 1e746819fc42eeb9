#include "marahel/scripts.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void note_warning(const tw_error *warning, void *user) {
    session *run = user;
    run->warning_count++;
    run->warning = *warning;
}

void use_options(session *run, tw_generator_options options) {
    if (options.user == NULL) {
        options.on_warning = note_warning;
        options.user = run;
    }
    tw_generator_destroy(run->generator);
    assert_ok(tw_generator_create(run->program, &options, &run->generator, &run->error),
              &run->error);
}

static tw_status start_with(session *run, const char *format, va_list arguments) {
    char *text = NULL;
    int length = vasprintf(&text, format, arguments);
    assert_true(length >= 0);
    *run = (session){0};
    tw_read_options options = tw_read_options_default();
    options.file = "test.json";
    options.on_warning = note_warning;
    options.user = run;
    tw_status status =
        tw_program_compile(text, (size_t)length, &options, &run->program, &run->error);
    free(text);
    if (status == TW_OK) {
        use_options(run, tw_generator_options_default());
    }
    return status;
}

void start(session *run, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    tw_status status = start_with(run, format, arguments);
    va_end(arguments);
    assert_ok(status, &run->error);
}

tw_status try_start(session *run, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    tw_status status = start_with(run, format, arguments);
    va_end(arguments);
    return status;
}

tw_status try_generate(session *run, uint64_t seed) {
    return tw_generator_run(run->generator, seed, &run->level, &run->error);
}

const tw_level *generate(session *run, uint64_t seed) {
    assert_ok(try_generate(run, seed), &run->error);
    return run->level;
}

void finish(session *run) {
    tw_generator_destroy(run->generator);
    tw_program_destroy(run->program);
}

const char *drawn(const tw_level *level) {
    static char text[4096];
    size_t length = 0;
    assert_true((tw_level_width(level) + 1) * tw_level_height(level) <= (int)sizeof text);
    for (int y = 0; y < tw_level_height(level); y++) {
        for (int x = 0; x < tw_level_width(level); x++) {
            int tile = tw_level_tile(level, x, y);
            text[length++] = tile < 0 ? '_' : (char)tw_level_entity_glyph(level, tile);
        }
        text[length++] = '/';
    }
    text[length - 1] = '\0';
    return text;
}

int count_of(const tw_level *level, int entity) {
    const uint8_t *tiles = tw_level_tiles(level);
    int area = tw_level_width(level) * tw_level_height(level);
    int count = 0;
    for (int i = 0; i < area; i++) {
        count += tiles[i] == (uint8_t)entity;
    }
    return count;
}

tw_rect whole(const tw_level *level) {
    return (tw_rect){0, 0, tw_level_width(level), tw_level_height(level)};
}

int areas_of(const tw_level *level, int entity, tw_rect region, bool diagonal) {
    int stride = region.width + 2;
    int size = stride * (region.height + 2);
    int steps[] = {1, -1, stride, -stride, stride + 1, stride - 1, 1 - stride, -1 - stride};
    bool *open = calloc((size_t)size, sizeof *open);
    int *stack = malloc((size_t)size * sizeof *stack);
    assert_true(open != NULL && stack != NULL);
    for (int y = 0; y < region.height; y++) {
        const uint8_t *row = tw_level_tiles(level) + (region.y + y) * tw_level_width(level);
        for (int x = 0; x < region.width; x++) {
            open[(y + 1) * stride + x + 1] = row[region.x + x] == entity;
        }
    }
    int areas = 0;
    for (int first = 0; first < size; first++) {
        int height = open[first];
        areas += open[first];
        open[first] = false;
        for (stack[0] = first; height > 0;) {
            int tile = stack[--height];
            for (int i = 0; i < (diagonal ? 8 : 4); i++) {
                if (open[tile + steps[i]]) {
                    open[tile + steps[i]] = false;
                    stack[height++] = tile + steps[i];
                }
            }
        }
    }
    free(open);
    free(stack);
    return areas;
}

// A rule for each tile would pass the limits, so the map is a prefab stamped at its own centre.
tw_buffer script_on_map(bool of_2017, const char *sections, const char *map) {
    int width = (int)strcspn(map, "/");
    int height = ((int)strlen(map) + 1) / (width + 1);
    tw_buffer script = {0};
    tw_buffer_printf(&script,
                     "{metadata: {%s: '%dx%d'}, " ENTITIES ", %s%s prefabs: {first: {rows: [",
                     of_2017 ? "dimension" : "min", width, height, sections, *sections ? "," : "");
    for (int y = 0; y < height; y++) {
        tw_buffer_printf(&script, "'%.*s',", width, map + y * (width + 1));
    }
    tw_buffer_text(&script, "], keep: _, legend: {'#': solid, '.': empty, '~': water}}},"
                            "explorers: [{rules: ['fits(first) -> stamp(first)']},");
    return script;
}

void assert_turns_into(bool of_2017, const char *sections, const char *explorers,
                       const char *before, const char *after) {
    tw_buffer script = script_on_map(of_2017, sections, before);
    session run;
    start(&run, "%s%s]}", script.data, explorers);
    for (int interpret = 0; interpret <= 1; interpret++) {
        tw_generator_options options = tw_generator_options_default();
        options.interpret = interpret;
        use_options(&run, options);
        for (uint64_t seed = 0; seed < 4; seed++) {
            const char *result = drawn(generate(&run, seed));
            if (strcmp(result, after) != 0) {
                fail_msg("%s turned %s into %s, not %s", explorers, before, result, after);
            }
        }
    }
    assert_int_equal(run.warning_count, 0);
    tw_buffer_release(&script);
    finish(&run);
}
