// Labelling by union-find. While it runs, a run's `area` is the index of an earlier run that it is
// joined to, or its own.
#include "marahel/trackers/areas.h"

#include "marahel/kernels/words.h"
#include "marahel/trackers/trackers.h"

#define NO_RUN UINT32_MAX

static int count_steps(const tw_neighborhood *directions, int squared_length) {
    int count = 0;
    for (int i = 0; i < directions->count; i++) {
        tw_point step = directions->places[i];
        count += step.x * step.x + step.y * step.y == squared_length;
    }
    return count;
}

int tw_directions_sides(const tw_neighborhood *directions) {
    return count_steps(directions, 1);
}

int tw_directions_corners(const tw_neighborhood *directions) {
    return count_steps(directions, 2);
}

static uint32_t root_of(tw_run *runs, uint32_t run) {
    while (runs[run].area != run) {
        runs[run].area = runs[runs[run].area].area;
        run = runs[run].area;
    }
    return run;
}

static void join(tw_run *runs, uint32_t one, uint32_t other) {
    one = root_of(runs, one);
    other = root_of(runs, other);
    runs[one > other ? one : other].area = one > other ? other : one;
}

// Mostly the lower run is still alone, or already hangs where the upper does, and needs no roots.
static inline void join_below(tw_run *runs, uint32_t upper, uint32_t lower) {
    uint32_t parent = runs[runs[upper].area].area;
    uint32_t own = runs[lower].area == lower ? parent : runs[lower].area;
    runs[lower].area = own;
    if (own != parent) {
        join(runs, parent, own);
    }
}

static bool make_room_for_row(tw_pass *pass, tw_scratch_slot slot, tw_areas *areas) {
    size_t most = (size_t)areas->run_count + (size_t)pass->region.width;
    areas->runs = tw_pass_grown(pass, slot, most, sizeof(tw_run));
    return areas->runs != NULL && tw_effort_add(pass->generator, (uint64_t)pass->region.width);
}

static void add_run(tw_areas *areas, int y, int first, int last) {
    areas->runs[areas->run_count] =
        (tw_run){(uint16_t)y, (uint16_t)first, (uint16_t)last, areas->run_count};
    areas->run_count++;
}

// The definition: every tile is a run, joined to each tile that a step reaches.
static bool join_tiles(tw_pass *pass, const tw_tile_set *set, const tw_neighborhood *directions,
                       tw_scratch_slot slot, tw_areas *areas) {
    uint32_t *run_at = tw_pass_scratch(pass, TW_SCRATCH_WALK_QUEUE, pass->area, sizeof *run_at);
    for (tw_point place = {0, 0}; place.y < pass->region.height; place.y++) {
        if (run_at == NULL || !make_room_for_row(pass, slot, areas)) {
            return false;
        }
        for (place.x = 0; place.x < pass->region.width; place.x++) {
            bool member = tw_set_has(set, tw_pass_tile(pass, place));
            run_at[tw_pass_index(pass, place)] = member ? areas->run_count : NO_RUN;
            if (member) {
                add_run(areas, place.y, place.x, place.x);
            }
        }
    }
    for (uint32_t run = 0; run < areas->run_count; run++) {
        for (int i = 0; i < directions->count; i++) {
            tw_point to = {areas->runs[run].first, areas->runs[run].y};
            if (tw_pass_step(pass, &to, directions->places[i]) &&
                run_at[tw_pass_index(pass, to)] < run) {
                join(areas->runs, run, run_at[tw_pass_index(pass, to)]);
            }
        }
        if (!tw_effort_add(pass->generator, (uint64_t)directions->count)) {
            return false;
        }
    }
    return true;
}

// The first and the last tiles of runs come in the same order, so each kind is found apart.
static void add_runs_of_row(tw_areas *areas, int y, const uint64_t *bits, size_t words) {
    uint32_t unfinished = areas->run_count;
    for (size_t i = 0; i < words; i++) {
        uint64_t left = bits[i] << 1 | (i > 0 ? bits[i - 1] >> 63 : 0);
        uint64_t right = bits[i] >> 1 | (i + 1 < words ? bits[i + 1] << 63 : 0);
        uint64_t firsts = bits[i] & ~left;
        uint64_t lasts = bits[i] & ~right;
        int base = (int)i * 64;
        if (unfinished < areas->run_count && lasts != 0) {
            areas->runs[unfinished++].last = (uint16_t)(base + tw_lowest_bit(lasts));
            lasts &= lasts - 1;
        }
        for (; lasts != 0; firsts &= firsts - 1, lasts &= lasts - 1, unfinished++) {
            add_run(areas, y, base + tw_lowest_bit(firsts), base + tw_lowest_bit(lasts));
        }
        if (firsts != 0) {
            add_run(areas, y, base + tw_lowest_bit(firsts), 0);
        }
    }
}

// Runs of neighbouring rows join if they come within `slant` columns of each other.
static bool join_runs(tw_pass *pass, const tw_tile_set *set, int slant, tw_scratch_slot slot,
                      tw_areas *areas) {
    size_t words = tw_words_for((size_t)pass->region.width);
    uint64_t *bits = tw_pass_scratch(pass, TW_SCRATCH_ROW, words, sizeof *bits);
    tw_matcher matcher;
    tw_matcher_init(&matcher, *set, pass->generator->program->any);
    uint32_t upper = 0;
    for (int y = 0; y < pass->region.height; y++) {
        if (bits == NULL || !make_room_for_row(pass, slot, areas)) {
            return false;
        }
        uint32_t row_start = areas->run_count;
        tw_words_pack(pass->generator->words, pass->read + y * pass->stride,
                      (size_t)pass->region.width, &matcher, bits);
        add_runs_of_row(areas, y, bits, words);
        tw_run *runs = areas->runs;
        for (uint32_t lower = row_start; upper < row_start && lower < areas->run_count;) {
            if (runs[upper].first <= runs[lower].last + slant &&
                runs[lower].first <= runs[upper].last + slant) {
                join_below(runs, upper, lower);
            }
            bool upper_ends_first = runs[upper].last < runs[lower].last;
            upper += upper_ends_first;
            lower += !upper_ends_first;
        }
        upper = row_start;
    }
    return true;
}

static bool suits_runs(const tw_pass *pass, const tw_neighborhood *directions) {
    int corners = tw_directions_corners(directions);
    return !pass->explorer->wraps && tw_directions_sides(directions) == 4 && corners % 4 == 0 &&
           directions->count == 4 + corners;
}

uint64_t tw_areas_cost(const tw_pass *pass, const tw_neighborhood *directions) {
    return (uint64_t)pass->area * (uint64_t)directions->count * (pass->explorer->wraps ? 4 : 1);
}

bool tw_areas_find(tw_pass *pass, const tw_tile_set *set, const tw_neighborhood *directions,
                   tw_scratch_slot slot, tw_areas *areas) {
    *areas = (tw_areas){NULL, 0, 0};
    bool by_runs = !pass->generator->options.interpret && suits_runs(pass, directions);
    if (!(by_runs ? join_runs(pass, set, tw_directions_corners(directions) / 4, slot, areas)
                  : join_tiles(pass, set, directions, slot, areas))) {
        return false;
    }
    for (uint32_t i = 0; i < areas->run_count; i++) {
        uint32_t earlier = areas->runs[i].area;
        uint32_t inherited = areas->runs[earlier].area;
        areas->runs[i].area = earlier == i ? areas->count : inherited;
        areas->count += earlier == i;
    }
    return true;
}

double tw_area_count_read(tw_pass *pass, const tw_tracker *tracker, tw_tracked *state,
                          tw_point place) {
    (void)place;
    if (!state->ready && !tw_pass_spend(pass, tw_areas_cost(pass, tracker->steps))) {
        return TW_UNSET;
    }
    if (!state->ready || (state->touched && pass->generator->options.interpret)) {
        tw_areas areas;
        if (!tw_areas_find(pass, &tracker->targets, tracker->steps, TW_SCRATCH_TRACKER_RUNS,
                           &areas)) {
            return TW_UNSET;
        }
        state->value = areas.count;
        state->ready = true;
        state->touched = false;
    }
    return state->value;
}

// Most changes can be judged from the eight tiles around them: the tile stands alone, or all its
// neighbours hang together without it.
void tw_area_count_update(tw_pass *pass, tw_tracked *state, tw_point place, bool joined,
                          const tw_tracker *tracker) {
    static const tw_point ring[8] = {{0, -1}, {1, -1}, {1, 0},  {1, 1},
                                     {0, 1},  {-1, 1}, {-1, 0}, {-1, -1}};
    bool members[8];
    for (int i = 0; i < 8; i++) {
        tw_point to = {place.x + ring[i].x, place.y + ring[i].y};
        members[i] =
            tw_pass_contains(pass, to) && tw_set_has(&tracker->targets, tw_pass_tile(pass, to));
    }
    int sides = 0;
    int links = 0;
    for (int i = 0; i < 8; i += 2) {
        sides += members[i];
        links += members[i] && members[i + 1] && members[(i + 2) % 8];
    }
    state->touched = true;
    if (sides - links > 1 || (pass->explorer->wraps && tw_edge_distance(pass, place) == 0)) {
        state->ready = false;
    } else if (sides == 0) {
        state->value += joined ? 1 : -1;
    }
}
