// How cost grows with the map, how much memory a large one takes, and what a second thread gives.
#include "bench.h"

#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#define CAVE                                                                                       \
    "{rules: ['-> self(solid:45|empty:55)']}, {parameters: {repeats: 5, replace: buffer,"          \
    "out: solid}, rules: ['all(solid) >= 5 -> self(solid)', '-> self(empty)']},"
#define ONE_WATER "{type: rand, parameters: {changes: 1}, rules: ['all(empty) -> self(water)']},"
#define SMOOTHING "rules: ['all(solid) > 5 -> self(solid)', 'random < 0.1 -> self(empty)']}"
#define CARVING "entities: empty}, rules: ['self(solid) -> self(empty)']}"
#define FLOODING "rules: ['self(empty) -> self(water)']}"

// Each runs on a cave, whose own cost is taken off.
static const struct {
    const char *name, *explorers;
} cases[] = {
    {"horz, in place", "{type: horz, " SMOOTHING},
    {"vert, in place", "{type: vert, " SMOOTHING},
    {"horz, buffered", "{type: horz, parameters: {replace: buffer, repeats: 9}, " SMOOTHING},
    {"rand", "{type: rand, " SMOOTHING},
    {"drunk", "{type: drunk, " SMOOTHING},
    {"wide_rand", "{type: wide_rand, " SMOOTHING},
    {"sequential, breadth first", "{type: sequential, parameters: {exploration: plus}, " SMOOTHING},
    {"turtle_heur, dist", "{type: greedy, parameters: {heuristics: 'dist(empty)'}, " FLOODING},
    {"wide_heur, all", "{type: wide, parameters: {heuristics: 'all(empty)'}, " FLOODING},
    {"wide_heur, noise", "{type: wide, parameters: {heuristics: noise}, " FLOODING},
    {"wide_heur, dist",
     ONE_WATER "{type: wide, parameters: {heuristics: 'dist(water)'}, " FLOODING},
    {"wide_heur, -dist", "{type: wide, parameters: {heuristics: '-dist(water)'}, " FLOODING},
    {"connect", "{type: connect, parameters: {" CARVING},
    {"connector, short", "{type: connector, parameters: {type: short, " CARVING},
    {"connector, random", "{type: connector, parameters: {type: random, " CARVING},
    {"connector, hub", "{type: connector, parameters: {type: hub, " CARVING},
    {"entity count", "{rules: ['empty > solid, all(solid) > 2 -> self(solid)']}"},
    {"noise", "{rules: ['noise > 0 -> self(water)']}"},
    {"dist, fixed target", ONE_WATER "{rules: ['dist(water) > 20 -> self(solid)']}"},
    {"dist, adding", "{rules: ['dist(water) > 6 -> self(water)']}"},
    {"dist, removing", "{rules: ['dist(solid) < 2 -> self(empty)']}"},
    {"maxDist", "{rules: ['isOdd(maxDist(empty)) -> self(solid)']}"},
    {"avgDist", "{rules: ['avgDist(empty) > 20 -> self(solid)']}"},
    {"walking, fixed map",
     ONE_WATER "{rules: ['minDist(plus, water, empty) > 9, self(solid) -> self(unknown)']}"},
};

static tw_program *on_cave(int side, const char *explorers) {
    tw_buffer script = {0};
    tw_buffer_printf(
        &script, "{metadata: {min: %d}, entities: [solid, empty, water], explorers: [" CAVE "%s]}",
        side, explorers);
    tw_program *program = compile(script.data, script.length);
    tw_buffer_release(&script);
    return program;
}

static double time_once(tw_program *program) {
    double microseconds = time_levels(program, tw_generator_options_default(), 0.05);
    tw_program_destroy(program);
    return microseconds;
}

static tw_program *with_agents(int side) {
    tw_buffer script = {0};
    tw_buffer_printf(&script,
                     "{metadata: {dimension: %d}, entities: [solid, empty], explorers: ["
                     "{type: agent, parameters: {number: %d, lifespan: %d, change: 10}, " SMOOTHING
                     "]}",
                     side, side, side);
    tw_program *program = compile(script.data, script.length);
    tw_buffer_release(&script);
    return program;
}

enum { SIZES = 3 };
static const int sides[SIZES] = {100, 316, 1000};

static void print_growth(const char *name, const double *microseconds) {
    printf("%-26s", name);
    for (int i = 0; i < SIZES; i++) {
        printf(" %9.1f", microseconds[i] * 1000 / sides[i] / sides[i]);
    }
    printf(" %7.1fx %7.1fx\n", microseconds[1] / microseconds[0],
           microseconds[2] / microseconds[1]);
}

void report_scaling(void) {
    double cave[SIZES];
    double times[SIZES];
    printf("\n%-26s %9s %9s %9s %17s\n", "ns a tile", "100x100", "316x316", "1000x1000",
           "time, 10x tiles");
    for (int i = 0; i < SIZES; i++) {
        cave[i] = time_once(on_cave(sides[i], ""));
        times[i] = time_once(with_agents(sides[i]));
    }
    print_growth("cave", cave);
    print_growth("agent", times);
    for (size_t row = 0; row < TW_COUNT(cases); row++) {
        for (int i = 0; i < SIZES; i++) {
            times[i] = time_once(on_cave(sides[i], cases[row].explorers)) - cave[i];
        }
        print_growth(cases[row].name, times);
    }
}

typedef struct ledger {
    size_t live, peak;
} ledger;

typedef union block_header {
    size_t size;
    max_align_t alignment;
} block_header;

static void *allocate_counted(size_t size, void *user) {
    ledger *bytes = user;
    block_header *header = malloc(sizeof *header + size);
    if (header == NULL) {
        return NULL;
    }
    header->size = size;
    bytes->live += size;
    bytes->peak = bytes->live > bytes->peak ? bytes->live : bytes->peak;
    return header + 1;
}

static void release_counted(void *block, void *user) {
    block_header *header = (block_header *)block - 1;
    ((ledger *)user)->live -= header->size;
    free(header);
}

static void make_levels(const tw_program *program, const tw_generator_options *options, int count) {
    tw_generator *generator = NULL;
    const tw_level *level = NULL;
    tw_error error;
    must(tw_generator_create(program, options, &generator, &error), &error);
    for (int seed = 0; seed < count; seed++) {
        must(tw_generator_run(generator, (uint64_t)seed, &level, &error), &error);
    }
    tw_generator_destroy(generator);
}

void report_memory(void) {
    enum { SIDE = 4096 };
    static const char *const joiners[][2] = {
        {"connect", "{type: connect, parameters: {" CARVING},
        {"connector", "{type: connector, parameters: {" CARVING}};
    printf("\n");
    for (size_t i = 0; i < TW_COUNT(joiners); i++) {
        ledger bytes = {0, 0};
        tw_generator_options options = tw_generator_options_default();
        options.allocator = (tw_allocator){allocate_counted, release_counted, &bytes};
        tw_program *program = on_cave(SIDE, joiners[i][1]);
        make_levels(program, &options, 1);
        printf("A %dx%d cave with %s peaks at %.1f bytes a tile.\n", SIDE, SIDE, joiners[i][0],
               (double)bytes.peak / SIDE / SIDE);
        tw_program_destroy(program);
    }
}

enum { LEVELS_A_THREAD = 5000 };

static void *make_batch(void *program) {
    make_levels(program, NULL, LEVELS_A_THREAD);
    return NULL;
}

static double levels_a_second(tw_program *program, bool two_threads) {
    struct timespec start;
    struct timespec end;
    pthread_t second;
    clock_gettime(CLOCK_MONOTONIC, &start);
    bool started = two_threads && pthread_create(&second, NULL, make_batch, program) == 0;
    make_batch(program);
    if (started) {
        pthread_join(second, NULL);
    }
    clock_gettime(CLOCK_MONOTONIC, &end);
    double seconds =
        (double)(end.tv_sec - start.tv_sec) + (double)(end.tv_nsec - start.tv_nsec) * 1e-9;
    return (1 + started) * LEVELS_A_THREAD / seconds;
}

void report_threads(void) {
    tw_program *program = on_cave(50, "{type: connect, parameters: {" CARVING);
    double best[2] = {0, 0};
    for (int round = 0; round < 20; round++) {
        double rate = levels_a_second(program, round % 2 == 1);
        best[round % 2] = rate > best[round % 2] ? rate : best[round % 2];
    }
    printf("\nConnected 50x50 caves a second, by the clock: %.0f on one thread, %.0f on two "
           "(%.2fx).\n",
           best[0], best[1], best[1] / best[0]);
    tw_program_destroy(program);
}
