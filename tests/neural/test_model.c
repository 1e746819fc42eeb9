// The built-in model at work, and model files.
#include "neural/fixtures.h"
#include "neural/model.h"
#include "neural/pipes.h"
#include "pipelines/training/examples.h"
#include "pipelines/training/score.h"
#include "search/parallel.h"

#include <math.h>
#include <string.h>
#include <tilewright/platformer.h>

#define SEGMENTS 12
#define MAX_LATENT 64

static tw_model *model;

static int load_model(void **state) {
    (void)state;
    return tw_model_load(NULL, &model, NULL) != TW_OK;
}

static int destroy_model(void **state) {
    (void)state;
    tw_model_destroy(model);
    return 0;
}

static tw_status hash_segment(uint64_t index, int worker, void *hashes, tw_error *error) {
    (void)worker;
    double latent[MAX_LATENT];
    tw_random random = tw_random_start(index, 0);
    for (int i = 0; i < MAX_LATENT; i++) {
        latent[i] = tw_random_normal(&random);
    }
    tw_level *segment = NULL;
    tw_level *repaired = NULL;
    TW_TRY(tw_model_generate(model, latent, &segment, error));
    tw_status status = tw_model_repair(model, segment, &repaired, error);
    ((uint64_t *)hashes)[index] = status == TW_OK ? tw_level_hash(repaired) : 0;
    tw_level_destroy(segment);
    tw_level_destroy(repaired);
    return status;
}

static void threads_share_a_model(void **state) {
    (void)state;
    uint64_t alone[SEGMENTS];
    uint64_t together[SEGMENTS];
    assert_int_equal(tw_parallel_for(1, SEGMENTS, hash_segment, alone, NULL), TW_OK);
    assert_int_equal(tw_parallel_for(4, SEGMENTS, hash_segment, together, NULL), TW_OK);
    assert_memory_equal(alone, together, sizeof alone);
    for (int i = 1; i < SEGMENTS; i++) {
        assert_int_not_equal(alone[i], alone[i - 1]);
    }
}

static void latent_values_must_be_numbers(void **state) {
    (void)state;
    double latent[MAX_LATENT] = {0, NAN};
    tw_level *segment = NULL;
    tw_error error;
    assert_int_equal(tw_model_generate(model, latent, &segment, &error), TW_ERROR_ARGUMENT);
    assert_contains(error.message, "latent value 1");
}

static void the_built_in_model_repairs(void **state) {
    (void)state;
    tw_corpus corpus = {.alphabet = model->alphabet, .height = model->height};
    assert_int_equal(tw_corpus_load(&corpus, (const char *[]){SHIPPED_LEVELS}, 1, NULL), TW_OK);
    tw_repair_score tiles;
    assert_int_equal(tw_score_repair(model, &corpus, 1, 1, &tiles, NULL), TW_OK);
    assert_true(4 * tiles.restored > 3 * tiles.damaged && 8 * tiles.spoiled < tiles.damaged);
    tw_pipe_score before;
    tw_pipe_score after;
    assert_int_equal(tw_score_pipes(model, 60, true, 1, &before, &after, NULL), TW_OK);
    assert_true(before.broken >= 10 && after.broken <= 1 && after.with_pipe >= 25);
    tw_corpus_release(&corpus);
}

static void assert_repairs(const char *text, const char *expected) {
    tw_level *level = parse_level(text);
    tw_level *repaired = NULL;
    assert_int_equal(tw_model_repair(model, level, &repaired, NULL), TW_OK);
    assert_level_is(repaired, expected);
    assert_level_is(level, text);
    tw_level_destroy(level);
    tw_level_destroy(repaired);
}

static void a_low_level_is_mended_and_unknown_tiles_stay(void **state) {
    (void)state;
    assert_repairs("-é----<>------\n------[-------\n--M---[]------\nXXXXXXXXXXXXXX\n",
                   "-é----<>------\n------[]------\n--M---[]------\nXXXXXXXXXXXXXX\n");
}

// Its pipes fall on every place in a stretch, and across the seams.
static void a_long_tall_level_with_two_rows_of_ground_is_mended(void **state) {
    (void)state;
    enum { WIDTH = 1100, HEIGHT = 16, SPACING = 7 };
    tw_level *level = NULL;
    assert_int_equal(tw_platformer_level_create(WIDTH, HEIGHT, NULL, &level, NULL), TW_OK);
    for (int x = 0; x < WIDTH; x++) {
        tw_level_set_tile(level, x, HEIGHT - 1, TW_PLATFORMER_GROUND);
        tw_level_set_tile(level, x, HEIGHT - 2, TW_PLATFORMER_GROUND);
        for (int y = HEIGHT - 5; y < HEIGHT - 2 && x % SPACING < 2 && x < WIDTH - 1; y++) {
            int left = y == HEIGHT - 5 ? TW_PLATFORMER_PIPE_MOUTH_LEFT : TW_PLATFORMER_PIPE_LEFT;
            tw_level_set_tile(level, x, y, left + x % SPACING);
        }
    }
    uint64_t sound = tw_level_hash(level);
    for (int x = 1; x < WIDTH; x += SPACING) {
        tw_level_set_tile(level, x, HEIGHT - 4, TW_PLATFORMER_AIR);
    }
    tw_level *repaired = NULL;
    assert_int_equal(tw_model_repair(model, level, &repaired, NULL), TW_OK);
    assert_int_equal(tw_level_hash(repaired), sound);
    tw_level_destroy(level);
    tw_level_destroy(repaired);
}

static void a_model_is_saved_as_it_was_read(void **state) {
    (void)state;
    tw_buffer shipped = read_source_file("models/platformer.safetensors");
    tw_buffer encoded = {0};
    tw_model_encode(model, &encoded);
    assert_true(shipped.length < 3000000);
    assert_int_equal(encoded.length, shipped.length);
    assert_int_equal(memcmp(encoded.data, shipped.data, shipped.length), 0);
    tw_buffer_release(&shipped);
    tw_buffer_release(&encoded);
}

static void assert_refused(const char *bytes, size_t length, const char *message) {
    tw_model *read = model;
    tw_error error;
    assert_int_equal(tw_model_read(bytes, length, "m.safetensors", &read, &error), TW_ERROR_INPUT);
    assert_null(read);
    assert_string_equal(error.file, "m.safetensors");
    assert_contains(error.message, message);
}

static void changed_headers_are_refused(void **state) {
    (void)state;
    static const char *const changes[][3] = {
        {"tilewright-", "somebodys--", "not a Tilewright model"},
        {"\"version\":\"1\"", "\"version\":\"2\"", "format version 2"},
        {"\"version\":\"1\"", "\"version\":\"x\"", "no valid 'version'"},
        {"columns", "unknown", "no valid 'architecture'"},
        {"XS-?", "XX-?", "no valid 'alphabet'"},
        {"XS-?", "SX-?", "checksum"},
        {"\"height\":\"14\"", "\"height\":\"99\"", "no valid 'height'"},
        {"\"height\":\"14\"", "\"height\":\"13\"", "wrong shape"},
        {"generator.0.bias", "generator.0.bios", "lacks the tensor generator.0.bias"},
        {"F32", "F16", "not of type F32"},
        {"\"data_offsets\":[0,", "\"data_offsets\":[4,", "wrong shape"},
        {"\"shape\":", "\"shape\" ", "not JSON"},
    };
    tw_buffer file = read_source_file("models/platformer.safetensors");
    for (size_t i = 0; i < TW_COUNT(changes); i++) {
        size_t length = strlen(changes[i][0]);
        char *place = memmem(file.data, file.length, changes[i][0], length);
        assert_non_null(place);
        memcpy(place, changes[i][1], length);
        assert_refused(file.data, file.length, changes[i][2]);
        memcpy(place, changes[i][0], length);
    }
    tw_buffer_release(&file);
}

static void damaged_and_foreign_files_are_refused(void **state) {
    (void)state;
    tw_buffer file = read_source_file("models/platformer.safetensors");
    assert_refused(NULL, 0, "not a model");
    assert_refused(small_level, strlen(small_level), "not a model");
    assert_refused(file.data, 100, "cut short");
    assert_refused(file.data, file.length - 1, "cut short");
    file.data[file.length - 4] ^= 1;
    assert_refused(file.data, file.length, "checksum");
    memset(file.data + file.length - 4, 0xFF, 4);
    assert_refused(file.data, file.length, "not finite");
    tw_buffer_release(&file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(threads_share_a_model),
        cmocka_unit_test(latent_values_must_be_numbers),
        cmocka_unit_test(the_built_in_model_repairs),
        cmocka_unit_test(a_low_level_is_mended_and_unknown_tiles_stay),
        cmocka_unit_test(a_long_tall_level_with_two_rows_of_ground_is_mended),
        cmocka_unit_test(a_model_is_saved_as_it_was_read),
        cmocka_unit_test(changed_headers_are_refused),
        cmocka_unit_test(damaged_and_foreign_files_are_refused),
    };
    return cmocka_run_group_tests(tests, load_model, destroy_model);
}
