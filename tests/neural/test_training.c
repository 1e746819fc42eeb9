#include "io/file.h"
#include "neural/fixtures.h"
#include "neural/pipes.h"
#include "neural/training/damage.h"
#include "neural/training/remix.h"
#include "neural/training/trainer.h"

#include <math.h>
#include <stdio.h>
#include <string.h>
#include <tilewright/lab/training.h>

#define AIR "............................\n"
#define FLOOR "############..##############\n"
#define LEDGE "....===.....................\n"

static void count_warning(const tw_error *warning, void *count) {
    assert_string_equal(warning->file, "example.txt");
    ++*(int *)count;
}

static void assert_grid_is(const tw_corpus *corpus, int index, const char *text) {
    tw_level *level = NULL;
    assert_int_equal(tw_grid_to_level(corpus->levels[index], &corpus->alphabet, &level, NULL),
                     TW_OK);
    assert_level_is(level, text);
    tw_level_destroy(level);
}

static void levels_are_brought_to_one_alphabet_and_height(void **state) {
    (void)state;
    int warnings = 0;
    tw_corpus corpus = {count_warning, &warnings};
    build_corpus(&corpus,
                 (const char *[]){FLOOR, AIR LEDGE FLOOR, AIR LEDGE FLOOR, LEDGE AIR FLOOR FLOOR,
                                  LEDGE AIR AIR FLOOR, "@@\n", NULL});
    assert_int_equal(corpus.count, 5);
    assert_int_equal(corpus.alphabet.count, 3);
    assert_int_equal(corpus.alphabet.glyphs[corpus.alphabet.air], '.');
    assert_int_equal(corpus.alphabet.glyphs[corpus.alphabet.ground], '#');
    assert_false(corpus.has_pipes);
    assert_grid_is(&corpus, 0, AIR AIR FLOOR);
    assert_grid_is(&corpus, 3, LEDGE AIR FLOOR);
    assert_grid_is(&corpus, 4, AIR AIR FLOOR);
    assert_int_equal(warnings, 2); // the lost ledge, and the narrow level
    tw_corpus_release(&corpus);
}

static void every_window_is_drawn(void **state) {
    (void)state;
    tw_corpus corpus = {0};
    build_corpus(&corpus, (const char *[]){small_level, FLOOR, NULL});
    assert_int_equal(tw_corpus_windows(&corpus), 6);
    int drawn[6] = {0};
    tw_random random = tw_random_start(1, 0);
    for (int i = 0; i < 600; i++) {
        const uint8_t *tiles = tw_corpus_window(&corpus, corpus.levels, &random).tiles;
        drawn[tiles == corpus.levels[1].tiles ? 5
                                              : (tiles - corpus.levels[0].tiles) / corpus.height]++;
    }
    for (int i = 0; i < 6; i++) {
        assert_in_range(drawn[i], 70, 130);
    }
    tw_corpus_release(&corpus);
}

static void remixes_are_new_and_keep_pipes_whole(void **state) {
    (void)state;
    enum { ROUNDS = 500 };
    tw_corpus corpus = {0};
    build_corpus(&corpus, (const char *[]){small_level, NULL});
    tw_grid level = corpus.levels[0];
    tw_random random = tw_random_start(1, 0);
    int copies = 0;
    int with_pipe = 0;
    int with_broken_pipe = 0;
    for (int round = 0; round < ROUNDS; round++) {
        uint8_t tiles[TW_SEGMENT_WIDTH * 4];
        tw_grid grid = {TW_SEGMENT_WIDTH, 4, memset(tiles, TW_MAX_ALPHABET, sizeof tiles)};
        tw_remix(&corpus, grid, &random);
        assert_null(memchr(tiles, TW_MAX_ALPHABET, sizeof tiles));
        copies += memmem(level.tiles, tw_grid_area(level), tiles, sizeof tiles) != NULL;
        tw_pipe_count pipes = tw_grid_count_pipes(grid, &corpus.alphabet);
        with_pipe += pipes.pieces > 0;
        with_broken_pipe += pipes.broken > 0;
    }
    assert_true(copies < ROUNDS / 4 && with_pipe > ROUNDS / 4);
    assert_int_equal(with_broken_pipe, 0);
    tw_corpus_release(&corpus);
}

static void a_level_of_nothing_but_pipes_is_remixed(void **state) {
    (void)state;
    tw_corpus corpus = {0};
    build_corpus(&corpus, (const char *[]){"----------------------------\n"
                                           "<><><><><><><><><><><><><><>\n"
                                           "[][][][][][][][][][][][][][]\n"
                                           "XXXXXXXXXXXXXXXXXXXXXXXXXXXX\n",
                                           NULL});
    uint8_t tiles[TW_SEGMENT_WIDTH * 4];
    tw_random random = tw_random_start(1, 0);
    tw_remix(&corpus, (tw_grid){TW_SEGMENT_WIDTH, 4, tiles}, &random);
    assert_memory_equal(tiles, corpus.levels[0].tiles, sizeof tiles);
    tw_corpus_release(&corpus);
}

static void mending_keeps_the_originals(void **state) {
    (void)state;
    tw_corpus corpus = {0};
    build_corpus(&corpus, (const char *[]){"--<>------------------------\n"
                                           "--[-----------------<>------\n"
                                           "--[]----------------[]------\n"
                                           "XXXXXXXXXXXXXXXXXXXXXXXXXXXX\n",
                                           NULL});
    assert_int_equal(tw_corpus_mend(&corpus, NULL), TW_OK);
    assert_true(tw_grid_count_pipes(corpus.levels[0], &corpus.alphabet).broken > 0);
    tw_pipe_count mended = tw_grid_count_pipes(corpus.mended[0], &corpus.alphabet);
    assert_true(mended.pieces == 10 && mended.broken == 0);
    tw_corpus_release(&corpus);
}

static void paper_damage_has_its_rates(void **state) {
    (void)state;
    tw_corpus corpus = {0};
    build_corpus(&corpus, (const char *[]){small_level, NULL});
    tw_grid level = corpus.levels[0];
    tw_random random = tw_random_start(1, 0);
    int pipes_erased = 0;
    int floor_grown = 0;
    for (int round = 0; round < 2000; round++) {
        uint8_t tiles[2][32 * 4];
        tw_grid damaged = {32, 4, memcpy(tiles[0], level.tiles, sizeof tiles[0])};
        tw_grid target = {32, 4, memcpy(tiles[1], level.tiles, sizeof tiles[1])};
        tw_damage_as_paper(&corpus.alphabet, damaged, target, &random);
        bool is_erased = *tw_grid_at(target, 4, 1) == corpus.alphabet.air;
        assert_int_equal(*tw_grid_at(target, 5, 2) == corpus.alphabet.air, is_erased);
        pipes_erased += is_erased;
        floor_grown += *tw_grid_at(damaged, 0, 2) == corpus.alphabet.ground;
        for (int x = 0; x < level.width; x++) {
            assert_int_equal(*tw_grid_at(damaged, x, 3), *tw_grid_at(level, x, 3));
        }
    }
    assert_in_range(pipes_erased, 540, 660); // 0.3
    assert_in_range(floor_grown, 130,
                    210); // 0.0375 in each of two passes, and a little by spreading
    tw_corpus_release(&corpus);
}

static void assert_learns(tw_status (*update)(tw_trainer *, tw_error *), int steps) {
    tw_corpus corpus = {0};
    build_corpus(&corpus, (const char *[]){small_level, NULL});
    tw_trainer trainer;
    assert_int_equal(tw_trainer_create(&trainer, &tw_column_architecture, &corpus, 1, 1, NULL),
                     TW_OK);
    trainer.stage_steps = 2 * steps;
    assert_int_equal(update(&trainer, NULL), TW_OK);
    double first_loss = trainer.loss;
    while (trainer.step < steps) {
        assert_int_equal(update(&trainer, NULL), TW_OK);
    }
    assert_true(trainer.loss < 0.6 * first_loss);
    tw_trainer_release(&trainer);
    tw_corpus_release(&corpus);
}

static void losses_fall(void **state) {
    (void)state;
    assert_learns(tw_train_autoencoder, 20);
    assert_learns(tw_train_repairer, 41);
}

// With five windows, each batch ends an epoch, so the critic and the generator take turns.
static void the_paper_gan_is_clipped_and_ignores_the_thread_count(void **state) {
    (void)state;
    tw_corpus corpus = {0};
    build_corpus(&corpus, (const char *[]){small_level, NULL});
    tw_buffer states[2] = {0};
    for (int run = 0; run < 2; run++) {
        tw_trainer trainer;
        assert_int_equal(
            tw_trainer_create(&trainer, &tw_paper_architecture, &corpus, 1, 1 + 2 * run, NULL),
            TW_OK);
        assert_int_equal(tw_train_clipped_wgan(&trainer, NULL), TW_OK);
        assert_int_equal(trainer.step, 0);
        assert_int_equal(tw_train_clipped_wgan(&trainer, NULL), TW_OK);
        assert_int_equal(trainer.step, 1);
        float largest = 0;
        for (size_t i = 0; i < trainer.critic.parameter_count; i++) {
            largest = fmaxf(largest, fabsf(trainer.critic.parameters[i]));
        }
        assert_float_equal(largest, 0.0105, 1e-4); // RMSprop's first step is ten times its rate
        tw_trainer_pack(&trainer, &states[run]);
        tw_trainer_release(&trainer);
    }
    assert_int_equal(memcmp(states[0].data, states[1].data, states[0].length), 0);
    tw_buffer_release(&states[0]);
    tw_buffer_release(&states[1]);
    tw_corpus_release(&corpus);
}

static bool cancel_at_zero(void *countdown) {
    return --*(int *)countdown == 0;
}

// Appends the model to `out`, unless it is cancelled before update number `cancel_at`.
static tw_status train(int threads, const char *checkpoint, int cancel_at, tw_buffer *out) {
    tw_search_options search = tw_search_options_default();
    search.threads = threads;
    search.checkpoint = checkpoint;
    search.resume = checkpoint != NULL;
    search.should_cancel = cancel_at_zero;
    search.user = &cancel_at;
    tw_training_options options = tw_training_options_default();
    options.generator_steps = options.repairer_steps = 2;
    tw_model *model = NULL;
    tw_status status = tw_model_train((const char *[]){SHIPPED_LEVELS "/meadow.txt"}, 1, &options,
                                      &search, &model, NULL);
    if (status == TW_OK) {
        tw_model_encode(model, out);
    }
    tw_model_destroy(model);
    return status;
}

static void stops_and_threads_change_nothing(void **state) {
    (void)state;
    tw_buffer unbroken = {0};
    tw_buffer resumed = {0};
    assert_int_equal(train(1, NULL, 0, &unbroken), TW_OK);
    const char *checkpoint = temporary_path("training.checkpoint");
    int stops = 0;
    while (train(2 + stops, checkpoint, 1 + 3, &resumed) == TW_ERROR_CANCELLED) {
        stops++;
    }
    assert_true(stops >= 3);
    assert_int_equal(resumed.length, unbroken.length);
    assert_int_equal(memcmp(resumed.data, unbroken.data, unbroken.length), 0);
    tw_buffer_release(&unbroken);
    tw_buffer_release(&resumed);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(levels_are_brought_to_one_alphabet_and_height),
        cmocka_unit_test(every_window_is_drawn),
        cmocka_unit_test(remixes_are_new_and_keep_pipes_whole),
        cmocka_unit_test(a_level_of_nothing_but_pipes_is_remixed),
        cmocka_unit_test(mending_keeps_the_originals),
        cmocka_unit_test(paper_damage_has_its_rates),
        cmocka_unit_test(losses_fall),
        cmocka_unit_test(the_paper_gan_is_clipped_and_ignores_the_thread_count),
        cmocka_unit_test(stops_and_threads_change_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
