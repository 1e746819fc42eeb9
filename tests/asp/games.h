// The games in tests/asp/games, read and analysed.
#ifndef TW_TESTS_ASP_GAMES_H
#define TW_TESTS_ASP_GAMES_H

#include "asp/generator.h"
#include "support/support.h"

typedef struct test_game {
    tw_vgdl_game *game;
    tw_asp_generator *generator;
} test_game;

test_game open_game(const char *name, int width, int height);
void close_game(test_game *opened);

#endif
