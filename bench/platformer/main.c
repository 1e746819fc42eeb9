// Frames a second and time to solve, in CPU time on one thread.
//
//     bench_platformer [--peer COMMAND] [LEVEL...]
//
// The frames are those of the solver's run on each level, played from the start again and again.
// COMMAND gets the same runs on stdin, one on each line as a path, a tab and the actions parted by
// commas. It must print the frames a second that Mario-AI-Framework plays them at.
#include "io/file.h"
#include <tilewright/platformer.h>

#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#define RECORDED_PEER_RATE 200000.0 // the top of the range that was recorded
#define SECONDS_A_TEST 0.5

typedef struct entry {
    const char *path;
    tw_platformer_course *course;
    tw_platformer_solution *solution;
    tw_platformer_state *game, *copy;
} entry;

static double cpu_seconds(void) {
    return (double)clock() / CLOCKS_PER_SEC;
}

static tw_status load(entry *item, double *solve_seconds, tw_error *error) {
    tw_buffer text = {0};
    tw_level *level = NULL;
    tw_read_options options = tw_read_options_default();
    options.file = item->path;
    tw_status status = tw_file_read(item->path, TW_PLATFORMER_MAX_BYTES, &text, error);
    if (status == TW_OK) {
        status = tw_platformer_level_read(text.data, text.length, &options, &level, error);
    }
    if (status == TW_OK) {
        status = tw_platformer_course_create(level, &item->course, error);
    }
    tw_level_destroy(level);
    tw_buffer_release(&text);
    TW_TRY(status);
    double started = cpu_seconds();
    TW_TRY(tw_platformer_solve(item->course, NULL, &item->solution, error));
    *solve_seconds = cpu_seconds() - started;
    TW_TRY(tw_platformer_state_create(item->course, &item->game, error));
    return tw_platformer_state_create(item->course, &item->copy, error);
}

static double frames_a_second(const entry *items, size_t count, bool copies) {
    double frames = 0;
    double started = cpu_seconds();
    while (cpu_seconds() - started < SECONDS_A_TEST) {
        for (const entry *item = items; item < items + count; item++) {
            tw_platformer_state_restart(item->game);
            for (size_t frame = 0; frame < item->solution->action_count; frame++) {
                if (copies) {
                    tw_platformer_state_assign(item->copy, item->game);
                }
                tw_platformer_state_step(item->game, item->solution->actions[frame]);
            }
            frames += (double)item->solution->action_count;
        }
    }
    return frames / (cpu_seconds() - started);
}

// 0 if the command gives no figure.
static double peer_rate(const char *command, const entry *items, size_t count) {
    FILE *runs = tmpfile();
    if (runs == NULL) {
        return 0;
    }
    for (const entry *item = items; item < items + count; item++) {
        fprintf(runs, "%s\t", item->path);
        for (size_t frame = 0; frame < item->solution->action_count; frame++) {
            fprintf(runs, frame > 0 ? ",%d" : "%d", item->solution->actions[frame]);
        }
        fputc('\n', runs);
    }
    char line[64] = "";
    bool ready = fseek(runs, 0, SEEK_SET) == 0 && dup2(fileno(runs), STDIN_FILENO) >= 0;
    FILE *peer = ready ? popen(command, "r") : NULL; // NOLINT(cert-env33-c): the user's own command
    bool answered = peer != NULL && fgets(line, sizeof line, peer) != NULL;
    bool succeeded = peer != NULL && pclose(peer) == 0;
    fclose(runs);
    return answered && succeeded ? strtod(line, NULL) : 0;
}

static int compare_numbers(const void *left, const void *right) {
    double a = *(const double *)left;
    double b = *(const double *)right;
    return (a > b) - (a < b);
}

static tw_status report(entry *items, double *seconds, size_t count, const char *peer,
                        tw_error *error) {
    size_t wins = 0;
    for (size_t index = 0; index < count; index++) {
        TW_TRY(load(&items[index], &seconds[index], error));
        wins += items[index].solution->verdict == TW_PLATFORMER_SOLVED;
    }
    qsort(seconds, count, sizeof *seconds, compare_numbers);
    printf("solver: %zu of %zu levels won; median %.2f ms, slowest %.1f ms\n", wins, count,
           1000 * seconds[count / 2], 1000 * seconds[count - 1]);
    double ours = frames_a_second(items, count, false);
    printf("physics: %.1f million frames/s; %.1f million with a copy of the state before each\n",
           ours / 1e6, frames_a_second(items, count, true) / 1e6);
    double theirs = peer != NULL ? peer_rate(peer, items, count) : RECORDED_PEER_RATE;
    if (!(theirs > 0)) {
        return tw_fail(error, TW_ERROR_SYSTEM, "the peer's command printed no frames a second");
    }
    printf("Mario-AI-Framework: %.0f frames/s (%s), so %.0fx\n", theirs,
           peer != NULL ? "the same runs, just now" : "a recorded figure; see --peer",
           ours / theirs);
    return TW_OK;
}

static tw_status bench(char **paths, size_t count, const char *peer, tw_error *error) {
    entry *items = calloc(count, sizeof *items);
    double *seconds = calloc(count, sizeof *seconds);
    for (size_t index = 0; index < count && items != NULL; index++) {
        items[index].path = paths[index];
    }
    tw_status status = items != NULL && seconds != NULL ? report(items, seconds, count, peer, error)
                                                        : tw_fail_memory(error);
    for (size_t index = 0; index < count && items != NULL; index++) {
        tw_platformer_state_destroy(items[index].game);
        tw_platformer_state_destroy(items[index].copy);
        tw_platformer_solution_destroy(items[index].solution);
        tw_platformer_course_destroy(items[index].course);
    }
    free(items);
    free(seconds);
    return status;
}

int main(int argc, char **argv) {
    bool has_peer = argc > 2 && strcmp(argv[1], "--peer") == 0;
    const char *peer = has_peer ? argv[2] : NULL;
    int first = has_peer ? 3 : 1;
    tw_error error;
    tw_status status = TW_OK;
    glob_t examples;
    if (first < argc) {
        status = bench(argv + first, (size_t)(argc - first), peer, &error);
    } else if (glob(TW_SOURCE_DIR "/examples/platformer/*.txt", 0, NULL, &examples) == 0) {
        status = bench(examples.gl_pathv, examples.gl_pathc, peer, &error);
        globfree(&examples);
    } else {
        status =
            tw_fail(&error, TW_ERROR_INPUT, "the example levels are missing; name some levels");
    }
    if (status != TW_OK) {
        char text[TW_ERROR_TEXT_SIZE];
        fprintf(stderr, "%s\n", tw_error_format(&error, text, sizeof text));
    }
    return status != TW_OK;
}
