#include "games.h"

#include <stdio.h>

test_game open_game(const char *name, int width, int height) {
    char path[128];
    (void)snprintf(path, sizeof path, "tests/asp/games/%s.txt", name);
    tw_buffer text = read_source_file(path);
    test_game opened = {0};
    tw_error error;
    assert_ok(tw_vgdl_game_read(text.data, text.length, NULL, &opened.game, &error), &error);
    tw_buffer_release(&text);
    tw_asp_options options = tw_asp_options_default();
    options.width = width;
    options.height = height;
    assert_ok(tw_asp_generator_create(opened.game, &options, &opened.generator, &error), &error);
    return opened;
}

void close_game(test_game *opened) {
    tw_asp_generator_destroy(opened->generator);
    tw_vgdl_game_destroy(opened->game);
}
