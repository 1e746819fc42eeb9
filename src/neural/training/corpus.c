#include "neural/training/corpus.h"

#include "base/error.h"
#include "level/level.h"
#include "neural/architecture.h"
#include "neural/pipes.h"

#include <string.h>
#include <tilewright/platformer.h>

static void warn(const tw_corpus *corpus, const tw_example *example, const char *format, ...)
    TW_PRINTF(3, 4);

static void warn(const tw_corpus *corpus, const tw_example *example, const char *format, ...) {
    if (corpus->on_warning) {
        tw_error warning;
        va_list arguments;
        va_start(arguments, format);
        tw_fail_with(&warning, TW_OK, example->file, format, arguments);
        va_end(arguments);
        corpus->on_warning(&warning, corpus->user);
    }
}

static bool is_usable(const tw_example *example) {
    return example->level->width >= TW_SEGMENT_WIDTH;
}

// The VGLC's characters come first, in the paper's order.
static uint32_t rank_of(uint32_t glyph) {
    static const char known[] = TW_PLATFORMER_GLYPHS;
    const char *found = glyph < 0x80 ? strchr(known, (int)glyph) : NULL;
    return found ? (uint32_t)(found - known) : (uint32_t)sizeof known + glyph;
}

static tw_status add_glyphs(tw_alphabet *alphabet, const tw_example *example, tw_error *error) {
    const tw_level *level = example->level;
    bool is_used[TW_TILE_UNKNOWN + 1] = {0};
    for (int i = 0; i < level->width * level->height; i++) {
        is_used[level->tiles[i]] = true;
    }
    for (int entity = 0; entity < level->entity_count; entity++) {
        uint32_t glyph = level->entities[entity].glyph;
        if (!is_used[entity] || tw_alphabet_find(alphabet, glyph) != TW_NO_TILE) {
            continue;
        }
        if (alphabet->count == TW_MAX_ALPHABET) {
            return tw_fail_in(error, TW_ERROR_LIMIT, example->file,
                              "with this level there are more kinds of tile than the limit of %d; "
                              "give similar tiles one character",
                              TW_MAX_ALPHABET);
        }
        int at = alphabet->count++;
        for (; at > 0 && rank_of(alphabet->glyphs[at - 1]) > rank_of(glyph); at--) {
            alphabet->glyphs[at] = alphabet->glyphs[at - 1];
        }
        alphabet->glyphs[at] = glyph;
    }
    return TW_OK;
}

static uint8_t commonest(const uint64_t *counts, int count, int except) {
    int best = except == 0 ? 1 : 0;
    for (int tile = 0; tile < count; tile++) {
        best = tile != except && counts[tile] > counts[best] ? tile : best;
    }
    return (uint8_t)best;
}

static void find_air_and_ground(tw_alphabet *alphabet, const tw_example *examples, size_t count) {
    uint64_t anywhere[TW_MAX_ALPHABET] = {0};
    uint64_t at_bottom[TW_MAX_ALPHABET] = {0};
    for (const tw_example *example = examples; example < examples + count; example++) {
        const tw_level *level = example->level;
        for (int i = 0; is_usable(example) && i < level->width * level->height; i++) {
            int tile = tw_alphabet_find(alphabet, level->entities[level->tiles[i]].glyph);
            anywhere[tile]++;
            at_bottom[tile] += i >= level->width * (level->height - 1);
        }
    }
    int dash = tw_alphabet_find(alphabet, '-');
    alphabet->air =
        dash != TW_NO_TILE ? (uint8_t)dash : commonest(anywhere, alphabet->count, TW_NO_TILE);
    alphabet->ground = commonest(at_bottom, alphabet->count, alphabet->air);
}

static tw_status choose_alphabet(tw_alphabet *alphabet, const tw_example *examples, size_t count,
                                 tw_error *error) {
    for (size_t i = 0; i < count; i++) {
        TW_TRY(is_usable(&examples[i]) ? add_glyphs(alphabet, &examples[i], error) : TW_OK);
    }
    if (alphabet->count < 2) {
        return tw_fail(error, TW_ERROR_INPUT,
                       "the levels have only one kind of tile, so there is nothing to learn");
    }
    find_air_and_ground(alphabet, examples, count);
    return TW_OK;
}

// The lower median, up to the limit.
static int usual_height(const tw_example *examples, size_t count, int usable) {
    int levels_of_height[TW_MAX_SEGMENT_HEIGHT + 1] = {0};
    for (size_t i = 0; i < count; i++) {
        int height = examples[i].level->height;
        levels_of_height[height < TW_MAX_SEGMENT_HEIGHT ? height : TW_MAX_SEGMENT_HEIGHT] +=
            is_usable(&examples[i]);
    }
    int height = 1;
    for (int seen = levels_of_height[1]; 2 * seen < usable; seen += levels_of_height[height]) {
        height++;
    }
    return height;
}

// Nine tiles in ten will do: a pipe or an enemy may be sunk into the upper of two rows of ground.
static bool repeats_row_above(const tw_level *level, int y) {
    int same = 0;
    for (int x = 0; x < level->width; x++) {
        same += tw_level_tile(level, x, y) == tw_level_tile(level, x, y - 1);
    }
    return 10 * same >= 9 * level->width;
}

static void fit(const tw_corpus *corpus, const tw_example *example, tw_grid grid) {
    const tw_level *level = example->level;
    int end = level->height;
    while (end > grid.height && repeats_row_above(level, end - 1)) {
        end--;
    }
    int top = end - grid.height;
    tw_grid_read(grid, &corpus->alphabet, level, top);
    int lost = 0;
    for (int i = 0; i < top * level->width; i++) {
        lost +=
            level->entities[level->tiles[i]].glyph != corpus->alphabet.glyphs[corpus->alphabet.air];
    }
    if (lost > 0) {
        warn(corpus, example,
             "segments have %d rows, so %d %s at the top of this level %s left out", grid.height,
             lost, lost == 1 ? "tile" : "tiles", lost == 1 ? "is" : "are");
    }
}

// Other games may use these characters for other things.
static bool keeps_pipe_rule(const tw_corpus *corpus) {
    int64_t pieces = 0;
    int64_t broken = 0;
    for (int i = 0; i < corpus->count; i++) {
        tw_pipe_count count = tw_grid_count_pipes(corpus->levels[i], &corpus->alphabet);
        pieces += count.pieces;
        broken += count.broken;
    }
    return tw_alphabet_has_pipes(&corpus->alphabet) && 5 * broken < pieces;
}

static tw_status add_level(tw_corpus *corpus, const tw_example *example, tw_error *error) {
    tw_grid grid = {example->level->width, corpus->height};
    grid.tiles = tw_arena_allocate(&corpus->arena, tw_grid_area(grid), 1);
    if (!grid.tiles) {
        return tw_fail_memory(error);
    }
    fit(corpus, example, grid);
    uint32_t before = corpus->count > 0 ? tw_corpus_windows(corpus) : 0;
    corpus->windows_until[corpus->count] = before + (uint32_t)(grid.width - TW_SEGMENT_WIDTH + 1);
    corpus->levels[corpus->count++] = grid;
    return TW_OK;
}

tw_status tw_corpus_build(tw_corpus *corpus, const tw_example *examples, size_t count,
                          tw_error *error) {
    int usable = 0;
    for (size_t i = 0; i < count; i++) {
        usable += is_usable(&examples[i]);
        if (!is_usable(&examples[i])) {
            warn(corpus, &examples[i], "this level is left out, since it has under %d columns",
                 TW_SEGMENT_WIDTH);
        }
    }
    if (usable == 0) {
        return tw_fail(error, TW_ERROR_INPUT,
                       "no level is as wide as a segment; give levels of at least %d columns",
                       TW_SEGMENT_WIDTH);
    }
    if (corpus->alphabet.count == 0) {
        TW_TRY(choose_alphabet(&corpus->alphabet, examples, count, error));
    }
    corpus->height = corpus->height > 0 ? corpus->height : usual_height(examples, count, usable);
    corpus->levels = tw_arena_allocate(&corpus->arena, count, sizeof *corpus->levels);
    corpus->windows_until = tw_arena_allocate(&corpus->arena, count, sizeof(uint32_t));
    if (!corpus->levels || !corpus->windows_until) {
        return tw_fail_memory(error);
    }
    for (size_t i = 0; i < count; i++) {
        TW_TRY(is_usable(&examples[i]) ? add_level(corpus, &examples[i], error) : TW_OK);
    }
    corpus->mended = corpus->levels;
    corpus->has_pipes = keeps_pipe_rule(corpus);
    return TW_OK;
}

tw_status tw_corpus_mend(tw_corpus *corpus, tw_error *error) {
    tw_grid *copies = tw_arena_allocate(&corpus->arena, (size_t)corpus->count, sizeof *copies);
    if (!copies) {
        return tw_fail_memory(error);
    }
    for (int i = 0; i < corpus->count; i++) {
        copies[i] = corpus->levels[i];
        copies[i].tiles = tw_arena_allocate(&corpus->arena, tw_grid_area(copies[i]), 1);
        if (!copies[i].tiles) {
            return tw_fail_memory(error);
        }
        memcpy(copies[i].tiles, corpus->levels[i].tiles, tw_grid_area(copies[i]));
        TW_TRY(tw_grid_mend_pipes(copies[i], &corpus->alphabet, error));
    }
    corpus->mended = copies;
    return TW_OK;
}

void tw_corpus_release(tw_corpus *corpus) {
    tw_arena_release(&corpus->arena);
}

tw_grid tw_corpus_window(const tw_corpus *corpus, const tw_grid *levels, tw_random *random) {
    uint32_t window = tw_random_below(random, tw_corpus_windows(corpus));
    int low = 0;
    int high = corpus->count - 1;
    while (low < high) {
        int middle = (low + high) / 2;
        if (corpus->windows_until[middle] > window) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    int left = (int)(window - (low > 0 ? corpus->windows_until[low - 1] : 0));
    return (tw_grid){TW_SEGMENT_WIDTH, corpus->height, tw_grid_at(levels[low], left, 0)};
}
