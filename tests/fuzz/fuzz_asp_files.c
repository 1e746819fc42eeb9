// The same bytes as an archive, as added rules, and as clingo's report and messages.
// Seeds: tests/asp/files/* tests/stored/vgdl-archive.json
#include "asp/generator.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const char game_text[] = "BasicGame\n"
                                " SpriteSet\n"
                                "  avatar > MovingAvatar\n"
                                "  office > Door\n"
                                "  badge > Immovable\n"
                                "  guard > RandomNPC\n"
                                " LevelMapping\n"
                                "  o > office\n"
                                "  b > badge\n"
                                "  g > guard\n"
                                " InteractionSet\n"
                                "  avatar wall > stepBack\n"
                                " TerminationSet\n"
                                "  SpriteCounter stype=office win=True\n";

static void read_as_clingo(const tw_vgdl_game *game, const char *text, size_t size) {
    tw_answer answer = {0};
    tw_level *level = NULL;
    tw_error error;
    if (tw_answer_read(text, size, &answer, &error) == TW_OK &&
        tw_vgdl_level_create(game, 2, 2, &level, NULL) == TW_OK) {
        tw_asp_level_read(&answer, level, &error);
    }
    const char *messages = tw_arena_text(&answer.arena, text, size);
    while (messages && tw_clingo_next_message(&messages, "error", &error)) {
    }
    tw_level_destroy(level);
    tw_answer_release(&answer);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const char *text = size > 0 ? (const char *)data : "";
    tw_vgdl_game *game = NULL;
    tw_asp_generator *generator = NULL;
    tw_error error;
    if (tw_vgdl_game_read(game_text, strlen(game_text), NULL, &game, NULL) == TW_OK &&
        tw_asp_generator_create(game, NULL, &generator, NULL) == TW_OK) {
        tw_asp_generator_add_rules(generator, text, size, NULL, &error);
        if (tw_asp_generator_read_archive(generator, text, size, 1, NULL, &error) == TW_OK &&
            tw_asp_check_counts(generator, &error) == TW_OK) {
            tw_random random = tw_random_start(size, 0);
            tw_sketch sketch;
            tw_sketch_draw(&generator->set, TW_PLENTY_DRAWN, &random, &sketch, NULL);
            tw_sketch_release(&sketch);
        }
        read_as_clingo(game, text, size);
    }
    tw_asp_generator_destroy(generator);
    tw_vgdl_game_destroy(game);
    return 0;
}
