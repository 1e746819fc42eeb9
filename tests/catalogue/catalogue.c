// Reads the seed catalogue on stdin, and prints it again with every hash computed afresh. It uses
// only the core and standard C, so that it runs on every platform.
//
//   catalogue [interpret|portable] < tests/catalogue/seeds.txt
#include "base/error.h"
#include "base/random.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <tilewright/tilewright.h>

#define MAX_FILE_BYTES 65536

static const uint64_t seeds[] = {0, 1, 2, UINT64_MAX};

typedef struct entry {
    char kind[16], path[200], second_path[200];
    tw_generator_options options;
    uint64_t hash;
    tw_error error;
} entry;

static void require(const entry *at, tw_status status) {
    char text[TW_ERROR_TEXT_SIZE];
    if (status != TW_OK) {
        fprintf(stderr, "%s: %s\n", at->path, tw_error_format(&at->error, text, sizeof text));
        exit(1);
    }
}

// The text lasts until the next call.
static const char *read_text(const char *path) {
    static char text[MAX_FILE_BYTES + 1];
    FILE *file = fopen(path, "rb");
    if (!file) {
        perror(path);
        exit(1);
    }
    text[fread(text, 1, MAX_FILE_BYTES, file)] = '\0';
    fclose(file);
    return text;
}

static void add(entry *at, uint64_t value) {
    at->hash = tw_random_at(at->hash, value);
}

static void add_number(entry *at, double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    add(at, bits);
}

static void hash_script(entry *at) {
    const char *text = read_text(at->path);
    tw_program *program = NULL;
    tw_generator *generator = NULL;
    require(at, tw_program_compile(text, strlen(text), NULL, &program, &at->error));
    require(at, tw_generator_create(program, &at->options, &generator, &at->error));
    for (size_t i = 0; i < TW_COUNT(seeds); i++) {
        const tw_level *level = NULL;
        require(at, tw_generator_run(generator, seeds[i], &level, &at->error));
        add(at, tw_level_hash(level));
        for (int r = 0; r < tw_level_region_count(level); r++) {
            tw_rect rect = tw_level_region(level, r);
            add(at, (uint64_t)rect.x << 32 | (uint64_t)rect.y);
            add(at, (uint64_t)rect.width << 32 | (uint64_t)rect.height);
        }
    }
    tw_generator_destroy(generator);
    tw_program_destroy(program);
}

static void hash_vgdl_plays(entry *at) {
    const char *text = read_text(at->path);
    tw_vgdl_game *game = NULL;
    require(at, tw_vgdl_game_read(text, strlen(text), NULL, &game, &at->error));
    text = read_text(at->second_path);
    tw_level *level = NULL;
    require(at, tw_vgdl_level_read(game, text, strlen(text), NULL, &level, &at->error));
    for (size_t i = 0; i < TW_COUNT(seeds); i++) {
        tw_vgdl_agent_options options = tw_vgdl_agent_options_default();
        options.kind = i == 0 ? TW_VGDL_AGENT_MCTS : TW_VGDL_AGENT_RANDOM;
        options.max_ticks = i == 0 ? 150 : 500;
        tw_vgdl_agent *agent = NULL;
        tw_vgdl_outcome outcome;
        require(at, tw_vgdl_agent_create(game, level, &options, &agent, &at->error));
        require(at, tw_vgdl_agent_play(agent, seeds[i], &outcome, &at->error));
        add(at, tw_hash_bytes(outcome.actions, strlen(outcome.actions), outcome.result));
        add_number(at, outcome.score);
        tw_vgdl_agent_destroy(agent);
    }
    tw_level_destroy(level);
    tw_vgdl_game_destroy(game);
}

static void hash_platformer_plays(entry *at) {
    const char *text = read_text(at->path);
    tw_level *level = NULL;
    tw_platformer_course *course = NULL;
    tw_platformer_difficulty *difficulty = NULL;
    tw_platformer_difficulty_options options = tw_platformer_difficulty_options_default();
    options.runs = 20;
    require(at, tw_platformer_level_read(text, strlen(text), NULL, &level, &at->error));
    require(at, tw_platformer_course_create(level, &course, &at->error));
    require(at, tw_platformer_measure(course, &options, &difficulty, &at->error));
    const tw_platformer_solution *solution = difficulty->solution;
    add(at, tw_hash_bytes(solution->actions, solution->action_count, solution->verdict));
    for (int i = 0; i < difficulty->jump_count; i++) {
        add_number(at, difficulty->jumps[i].x);
        add(at, (uint64_t)difficulty->jumps[i].window);
    }
    add_number(at, difficulty->fitness);
    tw_platformer_difficulty_destroy(difficulty);
    tw_platformer_course_destroy(course);
    tw_level_destroy(level);
}

int main(int argc, char **argv) {
    static const struct {
        const char *name;
        void (*hash)(entry *at);
    } kinds[] = {
        {"script", hash_script}, {"vgdl", hash_vgdl_plays}, {"platformer", hash_platformer_plays}};
    char line[512];
    while (fgets(line, sizeof line, stdin)) {
        entry at = {.options = tw_generator_options_default()};
        at.options.interpret = argc > 1 && strcmp(argv[1], "interpret") == 0;
        at.options.portable = argc > 1 && strcmp(argv[1], "portable") == 0;
        if (line[0] == '#' ||
            sscanf(line, "%*s %15s %199s %199s", at.kind, at.path, at.second_path) < 2) {
            fputs(line, stdout);
            continue;
        }
        for (size_t i = 0; i < TW_COUNT(kinds); i++) {
            if (strcmp(at.kind, kinds[i].name) == 0) {
                kinds[i].hash(&at);
                printf("%016" PRIx64 "%s", at.hash, strchr(line, ' '));
            }
        }
    }
    return 0;
}
