#include "support/support.h"

#include "io/file.h"
#include "search/checkpoint.h"

#include <string.h>

static tw_run make_run(int depth, const char *game) {
    tw_run run = {.kind = "toy", .version = 1, .seed = UINT64_MAX};
    tw_run_integer(&run, "depth", depth);
    tw_run_number(&run, "rate", 0.5);
    tw_run_content(&run, "game", game, strlen(game));
    return run;
}

static tw_buffer make_file(void) {
    tw_run run = make_run(3, "chess");
    tw_buffer file = {0};
    tw_checkpoint_encode(&run, &(tw_buffer){.data = "sta\0te", .length = 6}, &file);
    tw_run_release(&run);
    return file;
}

static void assert_refused(tw_run run, const tw_buffer *file, const char *cause) {
    tw_buffer saved = {0};
    tw_error error;
    assert_int_equal(tw_checkpoint_decode(&run, file, "a.ckpt", &saved, &error), TW_ERROR_INPUT);
    assert_string_equal(error.file, "a.ckpt");
    assert_contains(error.message, cause);
    assert_int_equal(saved.length, 0);
    tw_run_release(&run);
}

static void any_damage_is_noticed(void **state) {
    (void)state;
    tw_buffer file = make_file();
    for (size_t i = 0; i < file.length; i++) {
        file.data[i] ^= 4;
        assert_refused(make_run(3, "chess"), &file, "checkpoint");
        file.data[i] ^= 4;
        assert_refused(make_run(3, "chess"), &(tw_buffer){.data = file.data, .length = i},
                       i < 22 ? "not a Tilewright checkpoint" : "damaged or cut short");
    }
    tw_buffer_char(&file, '\n');
    assert_refused(make_run(3, "chess"), &file, "damaged");
    tw_buffer_release(&file);
}

static void another_run_is_named(void **state) {
    (void)state;
    tw_buffer file = make_file();
    assert_refused(make_run(4, "chess"), &file, "made with depth 3, not 4");
    assert_refused(make_run(3, "go"), &file, "made with another game");
    tw_run run = make_run(3, "chess");
    run.seed = 5;
    assert_refused(run, &file, "seed 18446744073709551615, not 5");
    run = make_run(3, "chess");
    run.kind = "train";
    assert_refused(run, &file, "of 'toy', not of 'train'");
    run = make_run(3, "chess");
    run.version = 2;
    assert_refused(run, &file, "has version 1");
    run = make_run(3, "chess");
    tw_run_text(&run, "more", "yes");
    assert_refused(run, &file, "other settings");
    file.data[22] = 9;
    assert_refused(make_run(3, "chess"), &file, "has format 9");
    tw_buffer_release(&file);
}

static void a_file_is_resumed_only_on_request(void **state) {
    (void)state;
    tw_search_options options = tw_search_options_default();
    options.checkpoint = temporary_path("some folder/run");
    tw_search search;
    tw_error error;
    tw_run run = make_run(3, "chess");
    tw_buffer saved = {0};
    bool found = true;
    assert_ok(tw_search_start(&search, &options, &error), &error);
    assert_ok(tw_checkpoint_load(&search, &run, &saved, &found, &error), &error);
    assert_false(found);
    assert_ok(tw_checkpoint_save(&search, &run, &(tw_buffer){.data = "a\0b", .length = 3}, &error),
              &error);
    assert_int_equal(tw_checkpoint_load(&search, &run, &saved, &found, &error), TW_ERROR_INPUT);
    assert_contains(error.message, "add --resume");

    search.options.resume = true;
    assert_ok(tw_checkpoint_load(&search, &run, &saved, &found, &error), &error);
    assert_true(found);
    assert_int_equal(saved.length, 3);
    assert_memory_equal(saved.data, "a\0b", 3);
    uint64_t seed = 0;
    assert_ok(tw_checkpoint_seed(options.checkpoint, &seed, &found, &error), &error);
    assert_int_equal(seed, UINT64_MAX);

    assert_ok(tw_file_write(options.checkpoint, &(tw_buffer){0}, &error), &error);
    assert_int_equal(tw_checkpoint_load(&search, &run, &saved, &found, &error), TW_ERROR_INPUT);
    tw_buffer_release(&saved);
    tw_run_release(&run);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_damage_is_noticed),
        cmocka_unit_test(another_run_is_named),
        cmocka_unit_test(a_file_is_resumed_only_on_request),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
