#include "bench.h"

#include "base/memory.h"
#include "io/file.h"

#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define ROUNDS 5

void must(tw_status status, const tw_error *error) {
    if (status != TW_OK) {
        char text[TW_ERROR_TEXT_SIZE];
        fprintf(stderr, "%s\n", tw_error_format(error, text, sizeof text));
        exit(1);
    }
}

tw_buffer read_whole_file(const char *path) {
    tw_buffer contents = {0};
    tw_error error;
    must(tw_file_read(path, 64 * (size_t)TW_MAX_SCRIPT_BYTES, &contents, &error), &error);
    return contents;
}

tw_program *compile(const char *text, size_t length) {
    tw_program *program = NULL;
    tw_error error;
    must(tw_program_compile(text, length, NULL, &program, &error), &error);
    return program;
}

static double cpu_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

double time_calls(uint64_t (*call)(void *user, uint64_t seed), void *user, double seconds) {
    static volatile uint64_t kept;
    uint64_t seed = 0;
    uint64_t calls = 1;
    double best = 0;
    for (int round = 0; round < ROUNDS;) {
        double start = cpu_seconds();
        for (uint64_t i = 0; i < calls; i++) {
            kept = kept ^ call(user, seed++);
        }
        double taken = cpu_seconds() - start;
        if (round == 0 && taken < seconds / ROUNDS / 2) {
            calls *= 2;
            continue;
        }
        double each = taken * 1e6 / (double)calls;
        best = round++ == 0 || each < best ? each : best;
    }
    return best;
}

static uint64_t make_level(void *generator, uint64_t seed) {
    const tw_level *level = NULL;
    tw_error error;
    must(tw_generator_run(generator, seed, &level, &error), &error);
    return tw_level_hash(level);
}

double time_levels(const tw_program *program, tw_generator_options options, double seconds) {
    tw_generator *generator = NULL;
    tw_error error;
    must(tw_generator_create(program, &options, &generator, &error), &error);
    double microseconds = time_calls(make_level, generator, seconds);
    tw_generator_destroy(generator);
    return microseconds;
}

int time_peer(const char *peer, const char *library, const char *input, double *microseconds,
              int room) {
    const char *runner = BENCH_FOLDER "/peers.js";
    const char *arguments[] = {"node", runner, peer, library, input, NULL};
    FILE *output = tmpfile();
    posix_spawn_file_actions_t actions;
    pid_t child = 0;
    int status = 0;
    if (output == NULL || posix_spawn_file_actions_init(&actions) != 0 ||
        posix_spawn_file_actions_adddup2(&actions, fileno(output), STDOUT_FILENO) != 0 ||
        posix_spawnp(&child, "node", &actions, NULL, (char *const *)arguments, environ) != 0 ||
        waitpid(child, &status, 0) < 0 || status != 0) {
        fprintf(stderr, "could not run %s; is node installed, and is the path right?\n", library);
        exit(1);
    }
    posix_spawn_file_actions_destroy(&actions);
    rewind(output);
    int count = 0;
    for (char line[64]; count < room && fgets(line, sizeof line, output) != NULL;) {
        microseconds[count++] = strtod(line, NULL);
    }
    fclose(output);
    return count;
}
