// Moving a region into planes and back.
#include "marahel/kernels/planes.h"

#include <string.h>

// The kernel always covers the region, so a pass of few visits is better made one by one.
#define MOST_TILES_PER_VISIT 32
#define FREE_BYTES (UINT64_C(1) << 24)
#define MOST_BYTES_PER_TILE 6
#define TRANSPOSED_BLOCK 32
#define LONG_PLANE_WORDS 64

void tw_plane_fill(uint64_t *plane, size_t first, size_t end) {
    if (first >= end) {
        return;
    }
    size_t last_word = (end - 1) / 64;
    plane[first / 64] |= tw_low_bits(end - first) << (first % 64);
    if (last_word > first / 64) {
        for (size_t i = first / 64 + 1; i < last_word; i++) {
            plane[i] = UINT64_MAX;
        }
        plane[last_word] |= tw_low_bits(end - last_word * 64);
    }
}

static int plane_count(const tw_pass *pass) {
    const tw_plane_plan *plan = pass->explorer->plane_plan;
    return TW_PLANE_FIRST_SET + plan->set_count + pass->explorer->rule_count + plan->stroke_count;
}

bool tw_planes_suit(const tw_pass *pass) {
    return pass->explorer->plane_plan != NULL && pass->visit_limit <= pass->area &&
           pass->area <= pass->paid_visits * MOST_TILES_PER_VISIT &&
           (uint64_t)plane_count(pass) * pass->area / 8 <=
               FREE_BYTES + (uint64_t)pass->area * MOST_BYTES_PER_TILE;
}

// `size` is that of the source. Working in blocks keeps both sides in the cache.
static void transpose(uint8_t *to, ptrdiff_t to_stride, const uint8_t *from, ptrdiff_t from_stride,
                      tw_point size) {
    for (int top = 0; top < size.y; top += TRANSPOSED_BLOCK) {
        int bottom = top + TRANSPOSED_BLOCK < size.y ? top + TRANSPOSED_BLOCK : size.y;
        for (int x = 0; x < size.x; x++) {
            for (int y = top; y < bottom; y++) {
                to[x * to_stride + y] = from[y * from_stride + x];
            }
        }
    }
}

static bool gather_tiles(tw_planes *planes) {
    tw_pass *pass = planes->pass;
    tw_point size = {pass->region.width, pass->region.height};
    if (!planes->plan->transposed && pass->stride == size.x) {
        planes->tiles = pass->write;
        return true;
    }
    planes->tiles = tw_pass_scratch(pass, TW_SCRATCH_CANVAS, pass->area + TW_LEVEL_SLACK, 1);
    if (planes->tiles == NULL) {
        return false;
    }
    (planes->plan->transposed ? transpose : tw_copy_rows)(planes->tiles, planes->size.x,
                                                          pass->write, pass->stride, size);
    return true;
}

// Skips fewer than TW_VECTOR_WORDS words, so that no vector straddles two cache lines.
static uint64_t *aligned(uint64_t *words) {
    return words + (0 - (uintptr_t)words / sizeof *words) % TW_VECTOR_WORDS;
}

// Sets the columns from `first` up to `end` in every row. Narrow rows go many to a word.
static void fill_columns(uint64_t *plane, size_t words, size_t width, size_t first, size_t end) {
    if (width >= 64) {
        for (size_t row = 0; row < words * 64; row += width) {
            tw_plane_fill(plane, row + first, row + end < words * 64 ? row + end : words * 64);
        }
        return;
    }
    uint64_t rows = tw_low_bits(end - first) << first;
    for (size_t filled = width; filled < 64; filled *= 2) {
        rows |= rows << filled;
    }
    size_t advance = 64 % (uint32_t)width;
    for (size_t i = 0, column = 0; i < words; i++) {
        plane[i] = rows >> column | rows << (width - column);
        column += column + advance < width ? advance : advance - width;
    }
}

// The masks outlast the level, since the next one mostly has the same width.
static const uint64_t *column_mask(const tw_planes *planes, int across) {
    tw_generator *generator = planes->pass->generator;
    tw_column_mask *mask = &generator->column_masks[TW_PLANE_REACH + across];
    int width = planes->size.x;
    if (mask->width == width && mask->words >= planes->words) {
        return aligned(mask->memory.data);
    }
    uint64_t *words =
        tw_scratch_zeroed(generator, &mask->memory, planes->words + TW_VECTOR_WORDS, sizeof *words);
    if (words == NULL) {
        mask->width = 0;
        return NULL;
    }
    words = aligned(words);
    mask->width = width;
    mask->words = planes->words;
    int first = across < 0 ? -across : 0;
    int end = across > 0 ? width - across : width;
    if (first < end) {
        fill_columns(words, planes->words, (size_t)width, (size_t)first, (size_t)end);
    }
    return words;
}

// Most planes are written before they are read. Of long ones, those need only their ends cleared.
static void clear_planes(const tw_planes *planes, size_t guard) {
    const tw_plane_plan *plan = planes->plan;
    size_t count = (size_t)plane_count(planes->pass);
    bool long_planes = planes->words > LONG_PLANE_WORDS;
    memset(planes->memory - guard, 0,
           (guard + planes->pitch * (long_planes ? 1 : count)) * sizeof(uint64_t));
    for (int i = 1; long_planes && (size_t)i < count; i++) {
        int set = i - TW_PLANE_FIRST_SET;
        bool starts_empty = set >= 0 && set < plan->set_count && (plan->read_sets >> set & 1) == 0;
        size_t kept = starts_empty ? 0 : planes->words - TW_VECTOR_WORDS;
        memset(tw_plane(planes, i) + kept, 0, (planes->pitch - kept) * sizeof(uint64_t));
    }
}

// Zeros lie before and after each plane, as far as any shift can reach.
static bool lay_out(tw_planes *planes) {
    tw_pass *pass = planes->pass;
    tw_point reach = planes->plan->reach;
    size_t rows = (size_t)(reach.y < planes->size.y ? reach.y : planes->size.y);
    size_t guard =
        tw_plane_words_for(rows * (size_t)planes->size.x + (size_t)reach.x + 64) + TW_VECTOR_WORDS;
    planes->words = tw_plane_words_for(pass->area);
    planes->pitch = planes->words + guard;
    size_t total = guard + planes->pitch * (size_t)plane_count(pass);
    uint64_t *memory =
        tw_pass_scratch(pass, TW_SCRATCH_PLANES, total + TW_VECTOR_WORDS, sizeof *memory);
    if (memory == NULL) {
        return false;
    }
    planes->memory = aligned(memory) + guard;
    clear_planes(planes, guard);
    tw_plane_fill(tw_plane(planes, TW_PLANE_INSIDE), 0, pass->area);
    for (int across = -reach.x; across <= reach.x; across++) {
        planes->columns[TW_PLANE_REACH + across] =
            across == 0 ? tw_plane(planes, TW_PLANE_INSIDE) : column_mask(planes, across);
    }
    return pass->generator->status == TW_OK;
}

bool tw_planes_open(tw_planes *planes, tw_pass *pass) {
    const tw_plane_plan *plan = pass->explorer->plane_plan;
    planes->pass = pass;
    planes->plan = plan;
    planes->routines = pass->generator->words;
    planes->size = tw_plane_place(plan, (tw_point){pass->region.width, pass->region.height});
    if (!tw_pass_open(pass, (tw_point){0, 0}) || !gather_tiles(planes) || !lay_out(planes)) {
        return false;
    }
    for (uint64_t sets = plan->read_sets; sets != 0; sets &= sets - 1) {
        int i = tw_lowest_bit(sets);
        tw_matcher matcher;
        tw_matcher_init(&matcher, plan->sets[i], pass->generator->program->any);
        tw_words_pack(planes->routines, planes->tiles, pass->area, &matcher,
                      tw_plane(planes, TW_PLANE_FIRST_SET + i));
    }
    return true;
}

void tw_planes_close(tw_planes *planes) {
    tw_pass *pass = planes->pass;
    const tw_plane_plan *plan = planes->plan;
    for (uint64_t sets = plan->written_sets; sets != 0; sets &= sets - 1) {
        int set = tw_lowest_bit(sets);
        planes->routines->unpack(tw_plane(planes, TW_PLANE_FIRST_SET + set),
                                 tw_words_for(pass->area), tw_set_first(&plan->sets[set]),
                                 planes->tiles);
    }
    if (planes->tiles != pass->write) {
        (plan->transposed ? transpose : tw_copy_rows)(pass->write, pass->stride, planes->tiles,
                                                      planes->size.x, planes->size);
    }
}
