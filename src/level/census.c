// The metrics that need no working memory: choosing entities, counting tiles, comparing levels.
#include "level/census.h"

#include "base/error.h"
#include "level/level.h"
#include <string.h>
#include <tilewright/metrics.h>

static const char *const blocking_words[] = {"solid", "wall",  "rock", "mountain", "tree",
                                             "hedge", "water", "lava", "void"};

static bool is_lower(char letter) {
    return letter >= 'a' && letter <= 'z';
}

static bool is_upper(char letter) {
    return letter >= 'A' && letter <= 'Z';
}

// The letters of the word at `text`, which ends where camelCase starts another.
static size_t word_length(const char *text) {
    size_t length = 0;
    while (is_upper(text[length])) {
        length++;
    }
    while (is_lower(text[length])) {
        length++;
    }
    return length;
}

static bool is_blocking_word(const char *word, size_t length) {
    if (word[length - 1] == 's' || word[length - 1] == 'S') {
        length--;
    }
    for (size_t index = 0; index < TW_COUNT(blocking_words); index++) {
        if (tw_text_matches(word, length, blocking_words[index])) {
            return true;
        }
    }
    return false;
}

static bool is_blocking(const char *name) {
    while (*name) {
        size_t length = word_length(name);
        if (length > 0 && is_blocking_word(name, length)) {
            return true;
        }
        name += length > 0 ? length : 1;
    }
    return false;
}

tw_entity_set tw_level_open_entities(const tw_level *level) {
    tw_entity_set open = {{0}};
    for (int entity = 0; entity < level->entity_count; entity++) {
        if (!is_blocking(level->entities[entity].name)) {
            tw_entity_set_add(&open, entity);
        }
    }
    return open;
}

bool tw_list_next(const char **name, size_t *length) {
    const char *start = *name + *length;
    start += strspn(start, ",| \t");
    size_t size = strcspn(start, ",|");
    while (size > 0 && (start[size - 1] == ' ' || start[size - 1] == '\t')) {
        size--;
    }
    *name = start;
    *length = size;
    return size > 0;
}

tw_status tw_fail_no_entity(tw_nearest *nearest, tw_error *error) {
    int shown = nearest->length < 200 ? (int)nearest->length : 200;
    return tw_fail(error, TW_ERROR_INPUT, "there is no entity '%.*s'%s", shown, nearest->word,
                   tw_nearest_hint(nearest));
}

static tw_status select_one(const tw_level *level, const char *name, size_t length,
                            tw_entity_set *set, tw_error *error) {
    tw_nearest nearest = tw_nearest_start(name, length);
    for (int entity = level->entity_count - 1; entity >= -1; entity--) {
        const char *known = tw_level_entity_name(level, entity);
        if (strlen(known) == length && memcmp(known, name, length) == 0) {
            tw_entity_set_add(set, entity);
            return TW_OK;
        }
    }
    for (int entity = 0; entity < level->entity_count; entity++) {
        tw_nearest_offer(&nearest, level->entities[entity].name);
    }
    return tw_fail_no_entity(&nearest, error);
}

tw_status tw_level_select(const tw_level *level, const char *names, tw_entity_set *set,
                          tw_error *error) {
    *set = (tw_entity_set){{0}};
    size_t length = 0;
    for (const char *name = names; tw_list_next(&name, &length);) {
        TW_TRY(select_one(level, name, length, set, error));
    }
    return TW_OK;
}

void tw_level_count_tiles(const tw_level *level, int counts[256]) {
    // Neighbouring tiles are often alike, and increments of one counter would wait on each other.
    int odd_counts[256] = {0};
    memset(counts, 0, sizeof odd_counts);
    size_t size = (size_t)level->width * (size_t)level->height;
    const uint8_t *tiles = level->tiles;
    for (size_t index = 1; index < size; index += 2) {
        counts[tiles[index - 1]]++;
        odd_counts[tiles[index]]++;
    }
    counts[tiles[size - 1]] += (int)(size % 2);
    for (int tile = 0; tile < 256; tile++) {
        counts[tile] += odd_counts[tile];
    }
}

double tw_level_difference(const tw_level *first, const tw_level *second) {
    int width = first->width < second->width ? first->width : second->width;
    int height = first->height < second->height ? first->height : second->height;
    int same = 0;
    for (int y = 0; y < height; y++) {
        const uint8_t *first_row = first->tiles + (size_t)y * (size_t)first->width;
        const uint8_t *second_row = second->tiles + (size_t)y * (size_t)second->width;
        for (int x = 0; x < width; x++) {
            same += first_row[x] == second_row[x];
        }
    }
    int places = first->width * first->height + second->width * second->height - width * height;
    return (double)(places - same) / places;
}
