#include "pipelines/evolve/diversity.h"

#include <math.h>
#include <string.h>

enum { WORD_BYTES = 8, OFF_THE_MAP = TW_MAX_ENTITIES };

void tw_diversity_reset(tw_diversity *diversity, int width, int height) {
    tw_buffer_truncate(&diversity->tiles, 0);
    diversity->words = ((size_t)width * (size_t)height + WORD_BYTES - 1) / WORD_BYTES;
    diversity->width = width;
    diversity->count = 0;
}

static int count_differences(const char *first, const char *second, size_t words) {
    const uint64_t ones = UINT64_C(0x0101010101010101);
    const uint64_t low_bits = ones * 0x7F;
    int count = 0;
    for (size_t i = 0; i < words; i++) {
        uint64_t a;
        uint64_t b;
        memcpy(&a, first + i * WORD_BYTES, sizeof a);
        memcpy(&b, second + i * WORD_BYTES, sizeof b);
        uint64_t change = a ^ b;
        // A 1 in each byte that is not 0, and then the sum of the bytes.
        uint64_t flags = ((((change & low_bits) + low_bits) | change) >> 7) & ones;
        count += (int)((flags * ones) >> 56);
    }
    return count;
}

tw_status tw_diversity_add(tw_diversity *diversity, const tw_level *level, tw_error *error) {
    size_t size = diversity->words * WORD_BYTES;
    char *added = tw_buffer_extend(&diversity->tiles, size);
    if (!added) {
        return tw_fail_memory(error);
    }
    int width = tw_level_width(level);
    int height = tw_level_height(level);
    memset(added, OFF_THE_MAP, size);
    for (int y = 0; y < height; y++) {
        memcpy(added + y * diversity->width, tw_level_tiles(level) + y * width, (size_t)width);
    }
    int nearest = width * height;
    for (int i = 0; i < diversity->count; i++) {
        int apart = count_differences(diversity->tiles.data + i * size, added, diversity->words);
        nearest = apart < nearest ? apart : nearest;
        diversity->nearest[i] = apart < diversity->nearest[i] ? apart : diversity->nearest[i];
    }
    diversity->areas[diversity->count] = width * height;
    diversity->nearest[diversity->count++] = nearest;
    return TW_OK;
}

tw_total tw_diversity_total(const tw_diversity *diversity, double difference) {
    tw_total total = {0};
    for (int i = 0; i < diversity->count && diversity->count > 1; i++) {
        int wanted = (int)(difference * diversity->areas[i] + 0.5);
        int nearest = diversity->nearest[i];
        double score = nearest >= wanted ? nearest > 0 : (double)nearest / wanted;
        tw_total_add(&total, (double)nearest / diversity->areas[i], score);
    }
    return total;
}
