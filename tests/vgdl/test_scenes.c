// Each class, effect and termination, held to the outcomes in scenes.txt.
#include "stage.h"

#include "vgdl/game.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MOST_SPRITES 64
#define LABEL_SIZE 48

enum { NAME, SPRITES, RULES, ENDINGS, LEVEL, PLAY, GIVES, PART_COUNT };

static const char *const keywords[PART_COUNT] = {"scene ", "sprite ", "rule ", "end ",
                                                 "level ", "play ",   "gives "};

static const char *text_of(const tw_buffer *part) {
    return part->length ? part->data : "";
}

static void add_mapping(const char *sprites, tw_buffer *game) {
    bool taken[128] = {false}, below_avatar = false;
    for (const char *line = sprites; *line; line = strchr(line, '\n') + 1) {
        const char *name = line + strspn(line, " ");
        int length = (int)strcspn(name, " ");
        if (below_avatar && name > line) {
            tw_buffer_printf(game, "A > %.*s\n", length, name);
        }
        below_avatar = strncmp(name, "avatar ", 7) == 0;
        if (!below_avatar && !taken[(int)*name]) {
            tw_buffer_printf(game, "%c > %.*s\n", *name, length, name);
            taken[(int)*name] = true;
        }
    }
}

static int compare_labels(const void *a, const void *b) {
    return strcmp(a, b);
}

static void describe(const stage *s, tw_buffer *out) {
    tw_vgdl_sprite sprites[MOST_SPRITES];
    char labels[MOST_SPRITES][LABEL_SIZE];
    int count = tw_vgdl_state_sprites(s->state, sprites, MOST_SPRITES);
    assert_true(count <= MOST_SPRITES);
    for (int i = 0; i < count; i++) {
        snprintf(labels[i], LABEL_SIZE, sprites[i].health ? "%s@%ld,%ld:%d" : "%s@%ld,%ld",
                 tw_vgdl_type_name(s->game, sprites[i].type), lround(sprites[i].x * 10),
                 lround(sprites[i].y * 10), sprites[i].health);
    }
    qsort(labels, (size_t)count, LABEL_SIZE, compare_labels);
    tw_buffer_printf(out, "%s %d", tw_vgdl_result_name(tw_vgdl_state_result(s->state)),
                     (int)tw_vgdl_state_score(s->state));
    for (int i = 0; i < count; i++) {
        if (strncmp(labels[i], "wall@", 5) != 0) {
            tw_buffer_printf(out, " %s", labels[i]);
        }
    }
    tw_buffer_char(out, '\n');
}

typedef struct coverage {
    bool classes[TW_VGDL_CLASS_COUNT], effects[TW_VGDL_EFFECT_COUNT];
    bool endings[TW_VGDL_TERMINATION_COUNT];
    int failures;
} coverage;

static void note_coverage(const tw_vgdl_game *game, coverage *seen) {
    for (int i = 0; i < game->type_count; i++) {
        seen->classes[game->types[i].class_id] = true;
    }
    for (int i = 0; i < game->rule_count; i++) {
        seen->effects[game->rules[i].effect] = true;
    }
    for (int i = 0; i < game->termination_count; i++) {
        seen->endings[game->terminations[i].kind] = true;
    }
}

static void run_scene(tw_buffer *parts, coverage *seen) {
    tw_buffer game = {0}, outcome = {0};
    tw_buffer_printf(&game,
                     "BasicGame square_size=10 obs=wall\nSpriteSet\n%sInteractionSet\n%s"
                     "TerminationSet\n%sLevelMapping\n",
                     text_of(&parts[SPRITES]), text_of(&parts[RULES]), text_of(&parts[ENDINGS]));
    add_mapping(text_of(&parts[SPRITES]), &game);
    for (char *tile = parts[LEVEL].data; *tile; tile++) {
        *tile = *tile == '/' ? '\n' : *tile;
        *tile = *tile == '.' ? ' ' : *tile;
    }
    tw_buffer_truncate(&parts[PLAY], parts[PLAY].length - 1);
    stage s = open_stage(game.data, parts[LEVEL].data, 1);
    play_letters(s.state, parts[PLAY].data);
    describe(&s, &outcome);
    if (strcmp(outcome.data, parts[GIVES].data) != 0) {
        print_error("%s  expected %s  got      %s", parts[NAME].data, parts[GIVES].data,
                    outcome.data);
        seen->failures++;
    }
    note_coverage(s.game, seen);
    close_stage(&s);
    tw_buffer_release(&game);
    tw_buffer_release(&outcome);
}

static void scenes_end_as_recorded(void **unused) {
    (void)unused;
    tw_buffer file = read_source_file("tests/vgdl/scenes.txt"), parts[PART_COUNT] = {0};
    // These act by chance, and have tests of their own.
    coverage seen = {.classes = {[TW_VGDL_RANDOM_MISSILE] = true,
                                 [TW_VGDL_RANDOM_BOMBER] = true,
                                 [TW_VGDL_FLEEING] = true},
                     .effects = {[TW_VGDL_FLIP_DIRECTION] = true}};
    for (const char *line = file.data; *line; line = strchr(line, '\n') + 1) {
        for (int part = 0; part < PART_COUNT; part++) {
            size_t skip = strlen(keywords[part]);
            if (strncmp(line, keywords[part], skip) == 0) {
                tw_buffer_add(&parts[part], line + skip, strcspn(line, "\n") + 1 - skip);
            }
        }
        if (parts[GIVES].length > 0) {
            run_scene(parts, &seen);
            for (int part = 0; part < PART_COUNT; part++) {
                tw_buffer_release(&parts[part]);
            }
        }
    }
    tw_buffer_release(&file);
    assert_int_equal(seen.failures, 0);
    assert_null(memchr(seen.classes + 1, false, TW_VGDL_CLASS_COUNT - 1));
    assert_null(memchr(seen.effects + 1, false, TW_VGDL_EFFECT_COUNT - 1));
    assert_null(memchr(seen.endings, false, TW_VGDL_TERMINATION_COUNT));
}

// Where sprite `s`, in the middle of a 5x5 level, is after two ticks: the share of seeds for which
// it has gone up, left, down and right.
static void assert_shares(const char *definition, const char *rule, const double expected[4]) {
    const int seeds = 2000;
    char game[400];
    snprintf(
        game, sizeof game,
        "BasicGame\nSpriteSet\n x > Immovable\n s > %s\nLevelMapping\n s > s x\nInteractionSet\n%s",
        definition, rule);
    stage s = open_stage(game, "  A  \n\n  s\n\n \n", 0);
    int counts[4] = {0};
    for (int seed = 0; seed < seeds; seed++) {
        tw_vgdl_state_restart(s.state, (uint64_t)seed);
        play_letters(s.state, "NN");
        tw_vgdl_sprite sprites[8];
        int count = tw_vgdl_state_sprites(s.state, sprites, 8);
        for (int i = 0; i < count; i++) {
            if (sprites[i].type == tw_vgdl_find_type(s.game, "s")) {
                counts[0] += sprites[i].y < 2;
                counts[1] += sprites[i].x < 2;
                counts[2] += sprites[i].y > 2;
                counts[3] += sprites[i].x > 2;
            }
        }
    }
    for (int i = 0; i < 4; i++) {
        assert_true(fabs((double)counts[i] / seeds - expected[i]) <= (expected[i] > 0 ? 0.04 : 0));
    }
    close_stage(&s);
}

static void chance_is_fair_among_the_directions(void **unused) {
    (void)unused;
    const double even[] = {0.25, 0.25, 0.25, 0.25}, away[] = {0, 1.0 / 3, 1.0 / 3, 1.0 / 3};
    assert_shares("RandomMissile", "", even);
    assert_shares("RandomNPC cooldown=2", "", even);
    assert_shares("RandomBomber stype=x cooldown=2", "", even);
    assert_shares("Missile orientation=UP", "s x > flipDirection", even);
    assert_shares("Fleeing stype=avatar cooldown=2", "", away);
    assert_shares("Chaser stype=avatar cooldown=2 maxDistance=10", "", even);
}

static void a_spawn_point_keeps_its_probability(void **unused) {
    (void)unused;
    stage s =
        open_stage("BasicGame\nSpriteSet\n egg > Immovable\n nest > SpawnPoint stype=egg prob=0.2\n"
                   "LevelMapping\n n > nest\n",
                   "An", 5);
    while (tw_vgdl_state_step(s.state, TW_VGDL_NOTHING) == TW_VGDL_RUNNING) {
    }
    assert_in_range(count_of(&s, "egg"), 340, 460);
    assert_int_equal(tw_vgdl_state_ticks(s.state), TW_VGDL_MAX_TICKS);
    assert_int_equal(tw_vgdl_state_result(s.state), TW_VGDL_LOSS);
    close_stage(&s);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(scenes_end_as_recorded),
        cmocka_unit_test(chance_is_fair_among_the_directions),
        cmocka_unit_test(a_spawn_point_keeps_its_probability),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
