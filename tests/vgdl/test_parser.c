#include "stage.h"

#include "vgdl/game.h"

#include <string.h>

#define HEAD "BasicGame\n  SpriteSet\n    rock > Immovable\n"
#define RULES HEAD "  InteractionSet\n"

static void keep_warning(const tw_error *warning, void *log) {
    tw_buffer_printf(log, "%d:%d %s\n", warning->line, warning->column, warning->message);
}

static tw_vgdl_game *read_game(const char *text, tw_buffer *warnings) {
    tw_read_options options = tw_read_options_default();
    options.on_warning = warnings ? keep_warning : NULL;
    options.user = warnings;
    tw_vgdl_game *game;
    tw_error error;
    assert_ok(tw_vgdl_game_read(text, strlen(text), &options, &game, &error), &error);
    return game;
}

static const tw_vgdl_type *type_named(const tw_vgdl_game *game, const char *name) {
    assert_int_not_equal(tw_vgdl_find_type(game, name), -1);
    return &game->types[tw_vgdl_find_type(game, name)];
}

static void errors_say_where_and_why(void **unused) {
    (void)unused;
    static const struct {
        const char *game, *level;
        int line, column;
        const char *message;
    } cases[] = {
        {"", "A", 1, 1, "the game is empty"},
        {"wwww\nwA.w\n", "A", 1, 1, "name the game first"},
        {"BasicGame no_players=2\n TerminationSet\n Timeout win=True,False", "A", 1, 1,
         "two-player"},
        {"GameSpace\n", "A", 1, 1, "family of games"},
        {"BasicGame\n  SpritSet\n", "A", 2, 3, "did you mean 'SpriteSet'"},
        {HEAD "  InteractonSet\n", "A", 4, 3, "did you mean 'InteractionSet'"},
        {HEAD "    hero > BirdAvatar\n", "A", 4, 12, "continuous-physics"},
        {HEAD "    ball > Missile physicstype=CONT\n", "A", 4, 32, "continuous-physics"},
        {RULES "    avatar rock > wallStop\n", "A", 5, 19, "continuous-physics"},
        {HEAD "    ball > Misile\n", "A", 4, 12, "did you mean 'Missile'"},
        {HEAD "    ball Missile\n", "A", 4, 10, "name > Class"},
        {HEAD "    ball > Missile speed=fast\n", "A", 4, 26, "speed must be a number"},
        {HEAD "    ball > Missile speed=0,5\n", "A", 4, 26, "such as 0.5"},
        {HEAD "    ball > Missile speed=-1\n", "A", 4, 26, "from 0 to 30"},
        {HEAD "    ball > Missile speed = 1\n", "A", 4, 20, "no blanks around"},
        {HEAD "    ball > Missile speed=\n", "A", 4, 26, "has no value"},
        {HEAD "    ball > Missile cooldown=1.5\n", "A", 4, 29, "a whole number"},
        {HEAD "    ball > Missile orientation=NORTH\n", "A", 4, 32, "UP, DOWN"},
        {HEAD "    ball > Missile singleton=yes\n", "A", 4, 30, "True or False"},
        {HEAD "    avatar > ShootAvatar stype=rock,rok\n", "A", 4, 37, "did you mean 'rock'"},
        {HEAD "    avatar > ShootAvatar\n", "A", 4, 5, "needs the parameter stype"},
        {HEAD "    ghost >\n  LevelMapping\n    g > ghost\n", "A", 4, 5, "has no class"},
        {HEAD "  LevelMapping\n    rr > rock\n", "A", 5, 5, "one printable character"},
        {RULES "    avatar rok > stepBack\n", "A", 5, 12, "did you mean 'rock'"},
        {RULES "    avatar rock > stepback\n", "A", 5, 19, "did you mean 'stepBack'"},
        {RULES "    avatar > stepBack\n", "A", 5, 5, "first second > effect"},
        {RULES "    avatar rock > transformTo\n", "A", 5, 19, "needs the parameter stype"},
        {RULES "    TIME EOS > killSprite\n", "A", 5, 10, "go with a sprite"},
        {RULES "    rock TIME > killSprite repeating=True\n", "A", 5, 17, "timer of at least 1"},
        {RULES "    rock avatar > addTimer ftype=stepBack\n", "A", 5, 19, "no sprite for stepBack"},
        {HEAD "  TerminationSet\n    TimeOut limit=3\n", "A", 5, 5, "did you mean 'Timeout'"},
        {HEAD "  TerminationSet\n    SpriteCounter stype=é\n", "A", 5, 25, "unknown sprite 'é'"},
        {HEAD, "wA\nw?\n", 2, 2, "'?' is not in the game's LevelMapping"},
        {HEAD "  LevelMapping\n    r > rok\n", "Ar", 1, 2, "line 5 of the game maps 'r'"},
        {HEAD, "\nA", 1, 1, "the first row"},
        {HEAD, HEAD, 1, 1, "this is a game"},
        {HEAD, "ww", 0, 0, "no avatar; put in one 'A'"},
    };
    for (size_t i = 0; i < TW_COUNT(cases); i++) {
        stage s;
        tw_error error;
        assert_int_equal(try_stage(cases[i].game, cases[i].level, NULL, &s, &error),
                         TW_ERROR_INPUT);
        close_stage(&s);
        assert_contains(error.message, cases[i].message);
        assert_int_equal(error.line, cases[i].line);
        assert_int_equal(error.column, cases[i].column);
        assert_int_equal(try_stage(cases[i].game, cases[i].level, NULL, &s, NULL), TW_ERROR_INPUT);
        close_stage(&s);
    }
}

static void what_is_ignored_gets_a_warning(void **unused) {
    (void)unused;
    tw_buffer log = {0};
    tw_vgdl_game_destroy(read_game("BasicGame key_handler=Pulse\nSpriteSet\n"
                                   " beast > cons=2 total=3\n"
                                   "  rat > RandomNPC img=x coldown=2 color=MAUVE\n"
                                   "LevelMapping\n r > rat\n r > rat\n x > bat\n"
                                   "InteractionSet\n rat EOS > killBoth scorechange=1\n",
                                   &log));
    assert_contains(log.data, "3:17 this group has no parameter 'total'");
    assert_contains(
        log.data,
        "4:25 RandomNPC has no parameter 'coldown', so it is ignored; did you mean 'cooldown'?");
    assert_contains(log.data, "4:35 'color=MAUVE' names no known colour");
    assert_contains(log.data, "7:2 'r' is mapped twice");
    assert_contains(log.data, "8:6 no level can use 'x'");
    assert_contains(log.data, "10:21 killBoth has no parameter 'scorechange'");
    assert_contains(log.data, "10:6 killBoth needs two sprites");
    assert_null(strstr(log.data, "'cons'"));
    assert_null(strstr(log.data, "no parameter 'img'"));
    tw_buffer_release(&log);
}

static void the_tree_passes_classes_and_parameters_down(void **unused) {
    (void)unused;
    tw_vgdl_game *game = read_game("BasicGame\n\tSpriteSet # the sprites\n"
                                   "\t\tshot > Missile speed=0.5 singleton=TRUE\n"
                                   "\t\t\tslow > color=102030\n"
                                   "\t\t\tfast > speed=3 speed=2 Immovable\n"
                                   "\t\t\tspawner > SpawnPoint stype=slow\n"
                                   "\t\t\t\tnest>total=4\n"
                                   "\t\tdoor > Passive\n"
                                   "\t\tdoor > Door\n",
                                   NULL);
    assert_true(type_named(game, "slow")->speed == 0.5 && type_named(game, "fast")->speed == 2);
    assert_int_equal(type_named(game, "slow")->color, 0x102030);
    assert_int_equal(type_named(game, "fast")->class_id, TW_VGDL_MISSILE);
    assert_string_equal(tw_vgdl_type_class(game, tw_vgdl_find_type(game, "nest")), "SpawnPoint");
    assert_int_equal(type_named(game, "nest")->total, 4);
    assert_int_equal(type_named(game, "door")->class_id, TW_VGDL_DOOR);
    assert_true(type_named(game, "shot")->singleton && !type_named(game, "slow")->singleton);
    assert_int_equal(type_named(game, "shot")->members.count, 5);
    assert_int_equal(tw_vgdl_type_parent(game, tw_vgdl_find_type(game, "nest")),
                     tw_vgdl_find_type(game, "spawner"));
    assert_true(type_named(game, "wall")->implicit && type_named(game, "avatar")->implicit);
    assert_int_equal(tw_vgdl_type_count(game), 8);
    assert_string_equal(tw_vgdl_type_name(game, 8), "unknown");
    tw_vgdl_game_destroy(game);
}

// Sections at the margin, one sprite a character, no floor, and no mapping for walls or the avatar.
static void the_older_form_plays(void **unused) {
    (void)unused;
    stage s = open_stage("BasicGame\r\nSpriteSet\r\n  gem > Immovable img=gem\r\n\r\n"
                         "LevelMapping\r\n  = > gem\r\n  > > gem\r\n\r\n"
                         "TerminationSet\r\n  SpriteCounter stype=gem limit=0 win=True\r\n\r\n"
                         "InteractionSet\r\n  avatar wall > stepBack\r\n  eos avatar > stepBack\r\n"
                         "  gem avatar > killSprite scoreChange=1",
                         "wA =>w", 0);
    play_letters(s.state, "LURRR");
    assert_int_equal(tw_vgdl_state_result(s.state), TW_VGDL_WIN);
    assert_true(tw_vgdl_state_score(s.state) == 2);
    close_stage(&s);
}

static void the_first_row_sets_a_levels_width(void **unused) {
    (void)unused;
    stage s = open_stage(HEAD "  LevelMapping\n    é > rock wall\n", "wAé\nw\néwwww\n\n", 0);
    assert_int_equal(tw_level_width(s.level), 3);
    assert_int_equal(tw_level_height(s.level), 4);
    assert_string_equal(tw_level_entity_name(s.level, tw_level_tile(s.level, 2, 0)), "rock+wall");
    assert_int_equal(tw_level_entity_glyph(s.level, tw_level_tile(s.level, 2, 1)), ' ');
    assert_int_equal(count_of(&s, "wall"), 6);
    close_stage(&s);
}

static void any_level_with_the_games_glyphs_plays(void **unused) {
    (void)unused;
    tw_vgdl_game *game = read_game(HEAD, NULL);
    tw_level *good = level_from_rows("A?w\n", "xwA"), *bad = level_from_rows("Ax\n", "xwA");
    tw_vgdl_state *state;
    tw_error error;
    assert_int_equal(tw_vgdl_state_create(game, bad, 0, &state, &error), TW_ERROR_INPUT);
    assert_contains(error.message, "glyph 'x'");
    assert_ok(tw_vgdl_state_create(game, good, 0, &state, &error), &error);
    assert_int_equal(tw_vgdl_state_sprites(state, NULL, 0), 2);
    tw_vgdl_state_destroy(state);
    tw_level_destroy(good);
    tw_level_destroy(bad);
    tw_vgdl_game_destroy(game);
}

// The text is `start`, then `format` for each number up to `count`, which it may use twice.
static void assert_limit(const char *start, const char *format, int count, bool in_level,
                         const char *message) {
    tw_buffer text = {0};
    tw_buffer_text(&text, start);
    for (int i = 1; i <= count; i++) {
        tw_buffer_printf(&text, format, i, i);
    }
    stage s;
    tw_error error;
    const char *game =
        in_level ? RULES "rock avatar > killSprite\nLevelMapping\nr > rock\n" : text.data;
    assert_int_equal(try_stage(game, in_level ? text.data : "A", NULL, &s, &error), TW_ERROR_LIMIT);
    assert_contains(error.message, message);
    close_stage(&s);
    tw_buffer_release(&text);
}

static void limits_are_refused_by_name(void **unused) {
    (void)unused;
    assert_limit(HEAD, "s%d > Immovable\n", 255, false, "sprite types");
    assert_limit(HEAD, "s%d > Immovable\n", 253, false, "with wall and avatar");
    assert_limit(HEAD, "%*d > Immovable\n", 30, false, "levels of nesting");
    assert_limit(HEAD "s > SpawnPoint stype=rock", ",rock", 16, false, "sprites in a list");
    assert_limit(RULES, "rock rock > stepBack\n", 1025, false, "interactions");
    assert_limit(RULES, "rock ", 400, false, "words on a line");
    assert_limit(HEAD "TerminationSet\n", "Timeout\n", 65, false, "terminations");
    assert_limit(HEAD "LevelMapping\n", "r > rock\n", 300, false, "mapped characters");
    assert_limit("A", "w", 250, true, "250 tiles a side");
    assert_limit("A", "rrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrrr\n", 210, true,
                 "limit is 10000");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(errors_say_where_and_why),
        cmocka_unit_test(what_is_ignored_gets_a_warning),
        cmocka_unit_test(the_tree_passes_classes_and_parameters_down),
        cmocka_unit_test(the_older_form_plays),
        cmocka_unit_test(the_first_row_sets_a_levels_width),
        cmocka_unit_test(any_level_with_the_games_glyphs_plays),
        cmocka_unit_test(limits_are_refused_by_name),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
