#include "support/support.h"

#include "base/random.h"
#include "pipelines/evolve/sokoban.h"

#include <stdlib.h>
#include <string.h>

#define GLYPHS ".#@$o"
enum { EMPTY, SOLID, PLAYER, CRATE, TARGET, SIDE = 4, AREA = SIDE * SIDE };

static int solve(tw_sokoban *solver, const char *rows) {
    tw_level *level = level_from_rows(rows, GLYPHS);
    tw_sokoban_pieces pieces = {PLAYER, CRATE, TARGET, {{1 << EMPTY}}};
    tw_error error;
    int moves = 0;
    assert_ok(tw_sokoban_solve(solver, level, &pieces, &moves, &error), &error);
    tw_level_destroy(level);
    return moves;
}

static void small_puzzles_have_their_known_lengths(void **state) {
    (void)state;
    static const struct {
        const char *rows;
        int moves;
    } PUZZLES[] = {
        {"@$o\n", 1},
        {"@.$..o\n", 4},
        {"o$.\n.@.\n", 3},  // round to the right of the crate,
                            // and push
        {"@$$oo\n", -1},    // two in a row cannot be pushed
        {"$.o\n.@.\n", -1}, // in a corner
        {"@$#o\n", -1},
        {"@$oo\n", -1},
        {"@@$o\n", -1},
        {"@..\n", -1},
    };
    tw_sokoban solver = {0};
    for (size_t i = 0; i < TW_COUNT(PUZZLES); i++) {
        assert_int_equal(solve(&solver, PUZZLES[i].rows), PUZZLES[i].moves);
    }
    tw_sokoban_release(&solver);
}

static int step(const char *tiles, int place, int direction) {
    int x = place % SIDE + (direction == 0) - (direction == 1);
    int y = place / SIDE + (direction == 2) - (direction == 3);
    bool inside = x >= 0 && x < SIDE && y >= 0 && y < SIDE;
    return inside && tiles[y * SIDE + x] != '#' ? y * SIDE + x : -1;
}

static int mask_of(const char *tiles, char glyph) {
    int mask = 0;
    for (int i = 0; i < AREA; i++) {
        mask |= (tiles[i] == glyph) << i;
    }
    return mask;
}

// Breadth-first over every state, with no pruning. A state is crates * AREA + player.
static int solve_plainly(const char *tiles) {
    static int queue[AREA << AREA];
    static short depth[AREA << AREA];
    int count = 0;
    int moves = -1;
    queue[count++] = mask_of(tiles, '$') * AREA + (int)(strchr(tiles, '@') - tiles);
    depth[queue[0]] = 1;
    for (int head = 0; head < count && moves < 0; head++) {
        int crates = queue[head] / AREA;
        moves = crates == mask_of(tiles, 'o') ? depth[queue[head]] - 1 : -1;
        for (int direction = 0; direction < 4; direction++) {
            int to = step(tiles, queue[head] % AREA, direction);
            bool pushes = to >= 0 && (crates >> to & 1);
            int beyond = pushes ? step(tiles, to, direction) : -1;
            if (to < 0 || (pushes && (beyond < 0 || (crates >> beyond & 1)))) {
                continue;
            }
            int next = (pushes ? crates ^ (1 << to) ^ (1 << beyond) : crates) * AREA + to;
            if (depth[next] == 0) {
                depth[next] = (short)(depth[queue[head]] + 1);
                queue[count++] = next;
            }
        }
    }
    for (int i = 0; i < count; i++) {
        depth[queue[i]] = 0;
    }
    return moves;
}

static void pruning_never_changes_an_answer(void **state) {
    (void)state;
    static const char *const CASTS[] = {"@$o##", "@$$oo#", "@$$oo", "@$$$ooo"};
    tw_random random = tw_random_start(1, 0);
    tw_sokoban solver = {0};
    int solved = 0;
    for (int round = 0; round < 4000; round++) {
        char tiles[AREA + 1] = "................";
        for (const char *piece = CASTS[round % TW_COUNT(CASTS)]; *piece;) {
            char *tile = &tiles[tw_random_below(&random, AREA)];
            *tile = *tile == '.' ? *piece++ : *tile;
        }
        char rows[AREA + SIDE + 1] = "";
        for (int y = 0; y < SIDE; y++) {
            memcpy(rows + y * (SIDE + 1), tiles + y * SIDE, SIDE);
            rows[y * (SIDE + 1) + SIDE] = '\n';
        }
        int moves = solve_plainly(tiles);
        assert_int_equal(solve(&solver, rows), moves);
        solved += moves > 0;
    }
    assert_in_range(solved, 200, 2000);
    tw_sokoban_release(&solver);
}

static void the_largest_map_is_solved_and_too_hard_a_puzzle_is_not(void **state) {
    (void)state;
    tw_sokoban solver = {0};
    assert_int_equal(solve(&solver, "@..............\n.$.............\n...............\n"
                                    "...............\n...............\n...............\n"
                                    "...............\n..............o\n"),
                     1 + 13 + 2 + 6);
    assert_int_equal(solve(&solver, "o........o\n..........\n..$....$..\n...$..$...\n....@.....\n"
                                    "...$..$...\n..........\no...oo...o\n"),
                     -1);
    assert_int_equal(solve(&solver, "@$o\n"), 1);
    tw_sokoban_release(&solver);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(small_puzzles_have_their_known_lengths),
        cmocka_unit_test(pruning_never_changes_an_answer),
        cmocka_unit_test(the_largest_map_is_solved_and_too_hard_a_puzzle_is_not),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
