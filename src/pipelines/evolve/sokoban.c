#include "pipelines/evolve/sokoban.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/random.h"

#include <string.h>

// Open tiles are numbered from 1, and 0 is any wall. Directions go clockwise.
enum { WALL = 0, DIRECTIONS = 4, CELLS = TW_SOKOBAN_MAX_FLOOR + 1, TABLE_BITS = 17 };

typedef struct board {
    uint8_t next[CELLS][DIRECTIONS];
    bool target[CELLS];
    bool live[CELLS];  // a lone crate here can be pushed to a target
    bool crate[CELLS]; // in the state at hand
    uint8_t crates[CELLS];
    int cell_count, crate_count, target_count, player_count;
    uint8_t player;
} board;

static bool read_board(board *self, const tw_level *level, const tw_sokoban_pieces *pieces,
                       uint8_t *numbers) {
    int width = tw_level_width(level);
    int area = width * tw_level_height(level);
    const uint8_t *tiles = tw_level_tiles(level);
    for (int i = 0; i < area; i++) {
        int tile = tiles[i];
        bool piece = tile == pieces->player || tile == pieces->crate || tile == pieces->target;
        numbers[i] = WALL;
        if (!piece && !tw_entity_set_has(&pieces->open, tile)) {
            continue;
        }
        if (self->cell_count == TW_SOKOBAN_MAX_FLOOR) {
            return false;
        }
        uint8_t cell = numbers[i] = (uint8_t)++self->cell_count;
        const uint8_t before[] = {i % width > 0 ? numbers[i - 1] : WALL,
                                  i >= width ? numbers[i - width] : WALL};
        for (int direction = 0; direction < 2; direction++) {
            if (before[direction] != WALL) {
                self->next[cell][direction] = before[direction];
                self->next[before[direction]][direction + 2] = cell;
            }
        }
        if (tile == pieces->player) {
            self->player = cell;
            self->player_count++;
        } else if (tile == pieces->crate) {
            self->crates[self->crate_count++] = cell;
        } else if (tile == pieces->target) {
            self->target[cell] = true;
            self->target_count++;
        }
    }
    return self->player_count == 1 && self->crate_count == self->target_count &&
           self->crate_count > 0 && self->crate_count <= TW_SOKOBAN_MAX_CRATES;
}

// Pulls a crate away from a target in every way.
static void mark_live(board *self, uint8_t cell) {
    if (self->live[cell]) {
        return;
    }
    self->live[cell] = true;
    for (int direction = 0; direction < DIRECTIONS; direction++) {
        uint8_t from = self->next[cell][direction];
        if (self->next[from][direction] != WALL) {
            mark_live(self, from);
        }
    }
}

// Whether the crate at `cell` is in a square of four crates and walls, with a crate off target.
static bool is_frozen(const board *self, uint8_t cell) {
    for (int direction = 0; direction < DIRECTIONS; direction++) {
        int turned = (direction + 1) % DIRECTIONS;
        uint8_t ahead = self->next[cell][direction];
        uint8_t beside = self->next[cell][turned];
        uint8_t corner = ahead != WALL ? self->next[ahead][turned] : self->next[beside][direction];
        const uint8_t square[] = {cell, ahead, beside, corner};
        bool filled = true;
        bool astray = false;
        for (size_t i = 0; i < TW_COUNT(square); i++) {
            filled &= square[i] == WALL || self->crate[square[i]];
            astray |= square[i] != WALL && !self->target[square[i]];
        }
        if (filled && astray) {
            return true;
        }
    }
    return false;
}

// A state is the player in the lowest byte, and above it the crates in rising order.
static uint64_t encode(const uint8_t *crates, int count, uint8_t player) {
    uint8_t sorted[TW_SOKOBAN_MAX_CRATES];
    for (int i = 0; i < count; i++) {
        int place = i;
        for (; place > 0 && sorted[place - 1] > crates[i]; place--) {
            sorted[place] = sorted[place - 1];
        }
        sorted[place] = crates[i];
    }
    uint64_t state = player;
    for (int i = 0; i < count; i++) {
        state |= (uint64_t)sorted[i] << (8 * (i + 1));
    }
    return state;
}

// The state after pushing the crate at `from`, or 0 if that cannot lead to a solution.
static uint64_t push(board *self, uint8_t from, int direction) {
    uint8_t to = self->next[from][direction];
    if (!self->live[to] || self->crate[to]) {
        return 0;
    }
    self->crate[from] = false;
    self->crate[to] = true;
    bool frozen = is_frozen(self, to);
    self->crate[to] = false;
    self->crate[from] = true;
    if (frozen) {
        return 0;
    }
    uint8_t moved[TW_SOKOBAN_MAX_CRATES];
    for (int i = 0; i < self->crate_count; i++) {
        moved[i] = self->crates[i] == from ? to : self->crates[i];
    }
    return encode(moved, self->crate_count, from);
}

static void enqueue(tw_sokoban *solver, uint64_t state, int *count) {
    uint32_t slot = (uint32_t)((state * TW_RANDOM_STEP) >> (64 - TABLE_BITS));
    for (; solver->table[slot] != 0; slot = (slot + 1) % (1U << TABLE_BITS)) {
        if (solver->table[slot] == state) {
            return;
        }
    }
    solver->table[slot] = state;
    solver->slots[*count] = slot;
    solver->queue[(*count)++] = state;
}

// Queues what follows `state`. True if it is solved.
static bool expand(tw_sokoban *solver, board *self, uint64_t state, int *count) {
    bool solved = true;
    for (int i = 0; i < self->crate_count; i++) {
        self->crates[i] = (uint8_t)(state >> (8 * (i + 1)));
        self->crate[self->crates[i]] = true;
        solved &= self->target[self->crates[i]];
    }
    for (int direction = 0; direction < DIRECTIONS; direction++) {
        uint8_t cell = self->next[(uint8_t)state][direction];
        uint64_t after = self->crate[cell] ? push(self, cell, direction) : (state >> 8 << 8) | cell;
        if (cell != WALL && after != 0) {
            enqueue(solver, after, count);
        }
    }
    for (int i = 0; i < self->crate_count; i++) {
        self->crate[self->crates[i]] = false;
    }
    return solved;
}

static int search(tw_sokoban *solver, board *self) {
    int count = 0;
    int moves = 0;
    bool solved = false;
    enqueue(solver, encode(self->crates, self->crate_count, self->player), &count);
    for (int head = 0, layer_end = 1;
         !solved && head < count && count + DIRECTIONS <= TW_SOKOBAN_MAX_STATES; head++) {
        if (head == layer_end) {
            moves++;
            layer_end = count;
        }
        solved = expand(solver, self, solver->queue[head], &count);
    }
    for (int i = 0; i < count; i++) {
        solver->table[solver->slots[i]] = 0;
    }
    return solved ? moves : -1;
}

static bool reserve(tw_sokoban *solver, size_t area) {
    if (!solver->queue) {
        solver->queue = tw_allocate(NULL, TW_SOKOBAN_MAX_STATES, sizeof *solver->queue);
        solver->slots = tw_allocate(NULL, TW_SOKOBAN_MAX_STATES, sizeof *solver->slots);
        solver->table = tw_allocate(NULL, (size_t)1 << TABLE_BITS, sizeof *solver->table);
    }
    if (solver->queue && solver->slots && solver->table &&
        tw_reserve(NULL, (void *)&solver->numbers, &solver->number_capacity, area, 1)) {
        return true;
    }
    tw_sokoban_release(solver);
    return false;
}

tw_status tw_sokoban_solve(tw_sokoban *solver, const tw_level *level,
                           const tw_sokoban_pieces *pieces, int *moves, tw_error *error) {
    *moves = -1;
    if (!reserve(solver, (size_t)tw_level_width(level) * (size_t)tw_level_height(level))) {
        return tw_fail_memory(error);
    }
    board self = {0};
    if (!read_board(&self, level, pieces, solver->numbers)) {
        return TW_OK;
    }
    for (int cell = 1; cell <= self.cell_count; cell++) {
        if (self.target[cell]) {
            mark_live(&self, (uint8_t)cell);
        }
    }
    for (int i = 0; i < self.crate_count; i++) {
        if (!self.live[self.crates[i]]) {
            return TW_OK;
        }
    }
    *moves = search(solver, &self);
    return TW_OK;
}

void tw_sokoban_release(tw_sokoban *solver) {
    tw_release(NULL, solver->queue);
    tw_release(NULL, solver->slots);
    tw_release(NULL, solver->table);
    tw_release(NULL, solver->numbers);
    *solver = (tw_sokoban){0};
}
