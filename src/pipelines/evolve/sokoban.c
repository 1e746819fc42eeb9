// A* over moves. The estimate is the cheapest matching of crates to targets, which depends on the
// layout of the crates alone. So all the player's places under one layout are kept as one set of
// bits, and step together.
#include "pipelines/evolve/sokoban.h"

#include "base/error.h"
#include "base/memory.h"
#include "base/random.h"

#include <string.h>

enum {
    CELLS = 128, // rows with one wall after each
    DIRECTIONS = 4,
    HOPELESS = 1024, // moves
    TABLE_BITS = 14,
    MAX_WAVES = 8 * TW_SOKOBAN_MAX_LAYOUTS
};

typedef struct cells {
    uint64_t low, high;
} cells;

static cells only(int cell) {
    uint64_t bit = (uint64_t)1 << (cell & 63);
    return cell < 64 ? (cells){bit, 0} : (cells){0, bit};
}

static cells both(cells a, cells b) {
    return (cells){a.low & b.low, a.high & b.high};
}

static cells either(cells a, cells b) {
    return (cells){a.low | b.low, a.high | b.high};
}

static cells without(cells a, cells b) {
    return (cells){a.low & ~b.low, a.high & ~b.high};
}

static bool any(cells set) {
    return (set.low | set.high) != 0;
}

static bool has(cells set, int cell) {
    return cell >= 0 && cell < CELLS && any(both(set, only(cell)));
}

static cells shifted(cells set, int step) {
    if (step > 0) {
        return (cells){set.low << step, set.high << step | set.low >> (64 - step)};
    }
    return (cells){set.low >> -step | set.high << (64 + step), set.high >> -step};
}

static int take_first(cells *set) {
    int cell = set->low ? __builtin_ctzll(set->low) : 64 + __builtin_ctzll(set->high);
    *set = without(*set, only(cell));
    return cell;
}

typedef struct layout {
    cells crates;
    cells visited; // by the player
    int estimate;  // pushes still needed, at least
    int slot;      // in the table
    int wave;      // the latest, which others of its bound may join while it waits; or 0
} layout;

// Places that the player reaches under one layout in equally many moves.
typedef struct wave {
    cells players;
    int layout;
    int bound; // those moves plus the estimate
    int next;  // of the same bound, or among the spare ones; 0 ends a list
} wave;

typedef struct tw_sokoban_memory {
    cells floor, targets;
    cells live;            // from where a lone crate can be pushed to a target
    int steps[DIRECTIONS]; // clockwise
    int crate_count;
    uint16_t pushes[TW_SOKOBAN_MAX_CRATES][CELLS]; // from a cell to each target

    layout layouts[TW_SOKOBAN_MAX_LAYOUTS + 1]; // from 1
    uint16_t table[1 << TABLE_BITS];
    wave waves[MAX_WAVES + 1]; // from 1
    int waiting[HOPELESS];     // by bound
    int layout_count, wave_count, spare_wave, highest_bound;
    bool overflowed;
} board;

static int count_cells(cells set) {
    return __builtin_popcountll(set.low) + __builtin_popcountll(set.high);
}

static bool read_board(board *self, const tw_level *level, const tw_sokoban_pieces *pieces,
                       cells *players, cells *crates) {
    int width = tw_level_width(level);
    const uint8_t *tile = tw_level_tiles(level);
    self->floor = self->targets = *players = *crates = (cells){0, 0};
    for (int y = 0; y < tw_level_height(level); y++) {
        for (int x = 0; x < width; x++, tile++) {
            cells *set = *tile == pieces->player   ? players
                         : *tile == pieces->crate  ? crates
                         : *tile == pieces->target ? &self->targets
                                                   : &self->floor;
            if (set != &self->floor || tw_entity_set_has(&pieces->open, *tile)) {
                *set = either(*set, only(y * (width + 1) + x));
            }
        }
    }
    self->floor = either(either(self->floor, self->targets), either(*players, *crates));
    memcpy(self->steps, (int[]){1, width + 1, -1, -width - 1}, sizeof self->steps);
    self->crate_count = count_cells(*crates);
    return count_cells(*players) == 1 && count_cells(self->targets) == self->crate_count &&
           self->crate_count > 0 && self->crate_count <= TW_SOKOBAN_MAX_CRATES;
}

// Pulls a lone crate away from the target in every way.
static void measure_pushes(board *self, int target, uint16_t *pushes) {
    for (int cell = 0; cell < CELLS; cell++) {
        pushes[cell] = HOPELESS;
    }
    cells reached = only(target);
    cells edge = reached;
    for (uint16_t distance = 0; any(edge); distance++) {
        cells further = {0, 0};
        for (int i = 0; i < DIRECTIONS; i++) {
            cells roomy = both(self->floor, shifted(self->floor, -self->steps[i]));
            further = either(further, both(shifted(edge, self->steps[i]), roomy));
        }
        while (any(edge)) {
            pushes[take_first(&edge)] = distance;
        }
        edge = without(further, reached);
        reached = either(reached, edge);
    }
    self->live = either(self->live, reached);
}

// Whether the crate at `cell` is in a square of four crates and walls, with a crate off target.
static bool is_frozen(const board *self, cells crates, int cell) {
    cells vacant = without(self->floor, crates);
    cells astray = without(crates, self->targets);
    for (int i = 0; i < DIRECTIONS; i++) {
        int ahead = cell + self->steps[i];
        int beside = cell + self->steps[(i + 1) % DIRECTIONS];
        int corner = ahead + beside - cell;
        if (!has(vacant, ahead) && !has(vacant, beside) && !has(vacant, corner) &&
            (has(astray, cell) || has(astray, ahead) || has(astray, beside) ||
             has(astray, corner))) {
            return true;
        }
    }
    return false;
}

// cheapest[set] gives the first crates, as many as it has members, to that set of targets.
static int estimate_pushes(const board *self, cells crates) {
    int places[TW_SOKOBAN_MAX_CRATES] = {0};
    for (int i = 0; i < self->crate_count; i++) {
        places[i] = take_first(&crates);
    }
    int cheapest[1 << TW_SOKOBAN_MAX_CRATES];
    uint8_t members[1 << TW_SOKOBAN_MAX_CRATES];
    unsigned all = (1U << self->crate_count) - 1;
    cheapest[0] = members[0] = 0;
    for (unsigned set = 1; set <= all; set++) {
        members[set] = (uint8_t)(members[set & (set - 1)] + 1);
        int place = places[members[set] - 1];
        int least = HOPELESS;
        for (unsigned left = set; left != 0; left &= left - 1) {
            int target = __builtin_ctz(left);
            int cost = cheapest[set ^ (1U << target)] + self->pushes[target][place];
            least = cost < least ? cost : least;
        }
        cheapest[set] = least;
    }
    return cheapest[all];
}

// The layout's number, or 0 if there is no room for it. `moved` is one of its crates.
static int find_layout(board *self, cells crates, int moved) {
    uint64_t hash = (crates.low + tw_random_mix(crates.high)) * TW_RANDOM_STEP;
    int slot = (int)(hash >> (64 - TABLE_BITS));
    for (; self->table[slot] != 0; slot = (slot + 1) % (1 << TABLE_BITS)) {
        if (!any(without(self->layouts[self->table[slot]].crates, crates))) {
            return self->table[slot];
        }
    }
    if (self->layout_count == TW_SOKOBAN_MAX_LAYOUTS) {
        self->overflowed = true;
        return 0;
    }
    int estimate = is_frozen(self, crates, moved) ? HOPELESS : estimate_pushes(self, crates);
    self->table[slot] = (uint16_t)++self->layout_count;
    self->layouts[self->layout_count] = (layout){crates, {0, 0}, estimate, slot, 0};
    return self->layout_count;
}

static void reach(board *self, int number, cells players, int moves) {
    layout *at = &self->layouts[number];
    int bound = moves + at->estimate;
    if (number == 0 || bound >= HOPELESS || !any(without(players, at->visited))) {
        return;
    }
    if (at->wave != 0 && self->waves[at->wave].bound == bound) {
        self->waves[at->wave].players = either(self->waves[at->wave].players, players);
        return;
    }
    if (self->spare_wave != 0) {
        at->wave = self->spare_wave;
        self->spare_wave = self->waves[at->wave].next;
    } else if (self->wave_count < MAX_WAVES) {
        at->wave = ++self->wave_count;
    } else {
        self->overflowed = true;
        return;
    }
    self->waves[at->wave] = (wave){players, number, bound, self->waiting[bound]};
    self->waiting[bound] = at->wave;
    self->highest_bound = bound > self->highest_bound ? bound : self->highest_bound;
}

static wave take_wave(board *self, int bound) {
    int index = self->waiting[bound];
    wave taken = self->waves[index];
    self->waiting[bound] = taken.next;
    self->waves[index].next = self->spare_wave;
    self->spare_wave = index;
    if (self->layouts[taken.layout].wave == index) {
        self->layouts[taken.layout].wave = 0;
    }
    return taken;
}

static void spread(board *self, wave from) {
    layout *at = &self->layouts[from.layout];
    cells players = without(from.players, at->visited);
    cells walked = {0, 0};
    int moves = from.bound - at->estimate + 1;
    at->visited = either(at->visited, players);
    for (int i = 0; i < DIRECTIONS && any(players); i++) {
        int step = self->steps[i];
        cells stepped = shifted(players, step);
        cells room = shifted(without(self->live, at->crates), -step);
        for (cells pushed = both(both(stepped, at->crates), room); any(pushed);) {
            int cell = take_first(&pushed);
            cells crates = either(without(at->crates, only(cell)), only(cell + step));
            reach(self, find_layout(self, crates, cell + step), only(cell), moves);
        }
        walked = either(walked, stepped);
    }
    reach(self, from.layout, without(both(walked, self->floor), at->crates), moves);
}

static int search(board *self, cells players, cells crates) {
    cells first = crates;
    reach(self, find_layout(self, crates, take_first(&first)), players, 0);
    for (int bound = 0; bound <= self->highest_bound; bound++) {
        while (self->waiting[bound] != 0 && !self->overflowed) {
            wave next = take_wave(self, bound);
            if (self->layouts[next.layout].estimate == 0) {
                return bound;
            }
            spread(self, next);
        }
    }
    return -1;
}

static void clear(board *self) {
    for (int i = 1; i <= self->layout_count; i++) {
        self->table[self->layouts[i].slot] = 0;
    }
    memset(self->waiting, 0, (size_t)(self->highest_bound + 1) * sizeof *self->waiting);
    self->layout_count = self->wave_count = self->spare_wave = self->highest_bound = 0;
    self->live = (cells){0, 0};
    self->overflowed = false;
}

tw_status tw_sokoban_solve(tw_sokoban *solver, const tw_level *level,
                           const tw_sokoban_pieces *pieces, int *moves, tw_error *error) {
    *moves = -1;
    if (!solver->memory) {
        solver->memory = tw_allocate(NULL, 1, sizeof *solver->memory);
    }
    board *self = solver->memory;
    if (!self) {
        return tw_fail_memory(error);
    }
    cells players;
    cells crates;
    if (tw_sokoban_fits(tw_level_width(level), tw_level_height(level)) &&
        read_board(self, level, pieces, &players, &crates)) {
        cells targets = self->targets;
        for (int i = 0; i < self->crate_count; i++) {
            measure_pushes(self, take_first(&targets), self->pushes[i]);
        }
        *moves = search(self, players, crates);
        clear(self);
    }
    return TW_OK;
}

void tw_sokoban_release(tw_sokoban *solver) {
    tw_release(NULL, solver->memory);
    solver->memory = NULL;
}
