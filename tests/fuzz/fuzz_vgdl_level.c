// Reads a level of a game that pushes, falls and finds paths, and lets an agent play it briefly.
// Seeds: examples/games/dungeon_lvl*.txt
#include <tilewright/vgdl.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static const char description[] =
    "BasicGame obs=wall\nSpriteSet\nfloor > Immovable\ncrate > Passive\n"
    "drop > Missile orientation=DOWN speed=0.3\nrat > PathAltChaser stype1=avatar,crate\n"
    "ogre > Chaser stype=rat\n"
    "LevelMapping\n. > floor\nk > crate\nd > drop\nr > rat\no > ogre\n"
    "InteractionSet\nogre wall > stepBack\ndrop wall > stepBack\ncrate avatar > bounceForward\n"
    "avatar EOS > stepBack\nrat ogre > killSprite\navatar drop > killIfFromAbove\n";

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    tw_vgdl_game *game = NULL;
    tw_level *level = NULL;
    tw_vgdl_agent *agent = NULL;
    tw_error error;
    tw_vgdl_agent_options options = tw_vgdl_agent_options_default();
    options.iterations = 2;
    options.depth = 2;
    options.max_ticks = 4;
    if (tw_vgdl_game_read(description, sizeof description - 1, NULL, &game, &error) != TW_OK) {
        __builtin_trap();
    }
    if (tw_vgdl_level_read(game, (const char *)data, size, NULL, &level, &error) == TW_OK &&
        tw_vgdl_agent_create(game, level, &options, &agent, &error) == TW_OK) {
        tw_vgdl_outcome outcome;
        tw_vgdl_agent_play(agent, size, &outcome, &error);
    }
    tw_vgdl_agent_destroy(agent);
    tw_level_destroy(level);
    tw_vgdl_game_destroy(game);
    return 0;
}
