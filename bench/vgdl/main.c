// Ticks and MCTS iterations a second of CPU time, beside GVGAI's Java framework.
#include "base/random.h"
#include "io/file.h"

#include <getopt.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <tilewright/vgdl.h>
#include <time.h>
#include <unistd.h>

#define PLAY_TICKS 1000
#define TICKS_BETWEEN_SEARCHES 25
#define PATH_SIZE 4096

static const char usage[] =
    "usage: bench_vgdl [--games FOLDER] [--peer PROGRAM] [--seconds X]\n"
    "  --games    GVGAI's examples/gridphysics (default: $GVGAI_GAMES, or else our own games)\n"
    "  --peer     run as PROGRAM GAME LEVEL, it prints Java's ticks and iterations a second\n"
    "  --seconds  of CPU time for each figure (default: 0.5)\n";

typedef struct rates {
    double ticks, iterations;
} rates;

typedef struct subject {
    const char *name;
    rates recorded; // GVGAI on Java 17, on an AMD EPYC; iterations were counted in 40 ms
} subject;

static const subject gvgai_games[] = {{"aliens", {39000, 97 / 0.04}},
                                      {"zelda", {34100, 115 / 0.04}},
                                      {"chase", {27900, 72 / 0.04}},
                                      {"survivezombies", {32400, 162 / 0.04}},
                                      {"sokoban", {108900, 200 / 0.04}},
                                      {"boulderdash", {6600, 20 / 0.04}},
                                      {0}};
static const subject own_games[] = {{"dungeon"},  {"shooter"}, {"chase"},
                                    {"survival"}, {"boxes"},   {0}};

typedef struct rig {
    tw_vgdl_game *game;
    tw_level *level;
    tw_vgdl_state *start, *state;
    tw_vgdl_agent *mcts;
    tw_random random;
} rig;

static void require(tw_status status, const tw_error *error) {
    if (status != TW_OK) {
        char text[TW_ERROR_TEXT_SIZE];
        fprintf(stderr, "%s\n", tw_error_format(error, text, sizeof text));
        exit(1);
    }
}

static rig open_rig(const char *game_path, const char *level_path) {
    rig r = {.random = tw_random_start(1, 0)};
    tw_buffer game = {0}, level = {0};
    tw_error error;
    require(tw_file_read(game_path, TW_VGDL_MAX_BYTES, &game, &error), &error);
    require(tw_file_read(level_path, TW_VGDL_MAX_BYTES, &level, &error), &error);
    require(tw_vgdl_game_read(game.data, game.length, NULL, &r.game, &error), &error);
    require(tw_vgdl_level_read(r.game, level.data, level.length, NULL, &r.level, &error), &error);
    require(tw_vgdl_state_create(r.game, r.level, 1, &r.start, &error), &error);
    require(tw_vgdl_state_copy(r.start, &r.state, &error), &error);
    require(tw_vgdl_agent_create(r.game, r.level, NULL, &r.mcts, &error), &error);
    tw_buffer_release(&game);
    tw_buffer_release(&level);
    return r;
}

static void close_rig(rig *r) {
    tw_vgdl_agent_destroy(r->mcts);
    tw_vgdl_state_destroy(r->state);
    tw_vgdl_state_destroy(r->start);
    tw_level_destroy(r->level);
    tw_vgdl_game_destroy(r->game);
}

// Each of these does a batch of work on the game under way, and returns how much.

static int play_randomly(rig *r, int ticks) {
    for (int i = 0; i < ticks; i++) {
        tw_vgdl_action actions[TW_VGDL_ACTION_COUNT] = {TW_VGDL_NOTHING};
        int count = tw_vgdl_state_actions(r->state, actions);
        tw_vgdl_action action = actions[tw_random_below(&r->random, (uint32_t)count)];
        if (tw_vgdl_state_step(r->state, action) != TW_VGDL_RUNNING ||
            tw_vgdl_state_ticks(r->state) == PLAY_TICKS) {
            tw_vgdl_state_assign(r->state, r->start);
            tw_vgdl_state_reseed(r->state, tw_random_next(&r->random));
        }
    }
    return ticks;
}

static int batch_of_ticks(rig *r) {
    return play_randomly(r, 10000);
}

static int batch_of_iterations(rig *r) {
    play_randomly(r, TICKS_BETWEEN_SEARCHES);
    tw_vgdl_agent_act(r->mcts, r->state, tw_random_next(&r->random));
    return tw_vgdl_agent_options_default().iterations;
}

static double measure(int (*batch)(rig *), rig *r, double seconds) {
    double work = 0, spent = 0;
    clock_t start = clock();
    while (spent < seconds) {
        work += batch(r);
        spent = (double)(clock() - start) / CLOCKS_PER_SEC;
    }
    return work / spent;
}

static rates ask_peer(char *program, char *game, char *level) {
    int ends[2];
    posix_spawn_file_actions_t actions;
    pid_t child;
    char *arguments[] = {program, game, level, NULL};
    if (pipe(ends) != 0 || posix_spawn_file_actions_init(&actions) != 0 ||
        posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO) != 0 ||
        posix_spawnp(&child, program, &actions, NULL, arguments, environ) != 0) {
        fprintf(stderr, "cannot start %s\n", program);
        exit(1);
    }
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    char line[200] = "", *rest;
    FILE *output = fdopen(ends[0], "r");
    if (output) {
        line[fread(line, 1, sizeof line - 1, output)] = '\0';
        fclose(output);
    }
    waitpid(child, NULL, 0);
    rates peer = {.ticks = strtod(line, &rest)};
    peer.iterations = strtod(rest, NULL);
    if (peer.ticks <= 0 || peer.iterations <= 0) {
        fprintf(stderr, "%s did not print two rates\n", program);
        exit(1);
    }
    return peer;
}

static void print_rate(double ours, double java) {
    if (java > 0) {
        printf(" %12.0f %8.0f %5.0fx", ours, java, ours / java);
    } else {
        printf(" %12.0f %8s %6s", ours, "-", "-");
    }
}

static void run_subject(const subject *s, const char *folder, char *peer, double seconds) {
    char game[PATH_SIZE], level[PATH_SIZE];
    snprintf(game, sizeof game, "%s/%s.txt", folder, s->name);
    snprintf(level, sizeof level, "%s/%s_lvl0.txt", folder, s->name);
    rig r = open_rig(game, level);
    rates java = peer ? ask_peer(peer, game, level) : s->recorded;
    printf("%-15s", s->name);
    print_rate(measure(batch_of_ticks, &r, seconds), java.ticks);
    print_rate(measure(batch_of_iterations, &r, seconds), java.iterations);
    printf("\n");
    fflush(stdout);
    close_rig(&r);
}

int main(int count, char **arguments) {
    static const struct option options[] = {{"games", required_argument, NULL, 'g'},
                                            {"peer", required_argument, NULL, 'p'},
                                            {"seconds", required_argument, NULL, 's'},
                                            {0}};
    char *folder = getenv("GVGAI_GAMES"), *peer = NULL;
    double seconds = 0.5;
    bool wrong = false;
    for (int option; (option = getopt_long(count, arguments, "", options, NULL)) != -1;) {
        folder = option == 'g' ? optarg : folder;
        peer = option == 'p' ? optarg : peer;
        seconds = option == 's' ? strtod(optarg, NULL) : seconds;
        wrong |= option == '?';
    }
    if (wrong || optind < count || !(seconds > 0)) {
        fputs(usage, stderr);
        return 2;
    }
    printf("VGDL, level 0, one thread, CPU time. ");
    if (peer) {
        puts("Java is measured in this run.");
    } else if (folder) {
        puts("Java's figures are recorded ones, from another machine; see --peer.");
    } else {
        puts("These are our own games; name GVGAI's with --games.");
    }
    printf("%-15s %12s %8s %6s %12s %8s %6s\n", "game", "ticks/s", "Java", "ratio", "iterations/s",
           "Java", "ratio");
    for (const subject *s = folder ? gvgai_games : own_games; s->name; s++) {
        run_subject(s, folder ? folder : TW_SOURCE_DIR "/examples/games", peer, seconds);
    }
    return 0;
}
