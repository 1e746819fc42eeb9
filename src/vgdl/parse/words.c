// What a word names, and errors that point at one.
#include "vgdl/parse/parser.h"

#include "base/text.h"

#include <string.h>

static const char *const continuous_names[] = {
    "AimedAvatar",     "BirdAvatar",   "CarAvatar",   "LanderAvatar",    "PlatformerAvatar",
    "SpaceshipAvatar", "WizardAvatar", "Walker",      "WalkerJumper",    "RandomInertial",
    "wallStop",        "wallBounce",   "wallReverse", "bounceDirection", "waterPhysics",
    "halfSpeed",       "killIfSlow",   "killIfFast",  "killIfNotUpright"};

bool tw_vgdl_word_is(tw_vgdl_word word, const char *text) {
    return strncmp(word.text, text, (size_t)word.length) == 0 && text[word.length] == '\0';
}

bool tw_vgdl_word_is_setting(tw_vgdl_word word) {
    return memchr(word.text, '=', (size_t)word.length) != NULL;
}

size_t tw_vgdl_offset(const tw_vgdl_parser *parser, tw_vgdl_word word) {
    return (size_t)(word.text - parser->source.text);
}

tw_status tw_vgdl_fail(const tw_vgdl_parser *parser, tw_vgdl_word word, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    tw_fail_with(parser->error, TW_ERROR_INPUT, NULL, format, arguments);
    va_end(arguments);
    if (parser->error) {
        tw_source_locate(&parser->source, tw_vgdl_offset(parser, word), parser->error);
    }
    return TW_ERROR_INPUT;
}

tw_status tw_vgdl_fail_limit(const tw_vgdl_parser *parser, tw_vgdl_word word, const char *what,
                             int limit) {
    tw_source_limit(&parser->source, tw_vgdl_offset(parser, word), parser->error,
                    "there are more %s than the limit of %d", what, limit);
    return TW_ERROR_LIMIT;
}

tw_status tw_vgdl_fail_continuous(const tw_vgdl_parser *parser, tw_vgdl_word word) {
    return tw_vgdl_fail(
        parser, word, "'%.*s' belongs to a continuous-physics game; only grid games can be played",
        TW_VGDL_WORD(word));
}

typedef const char *name_fn(const tw_vgdl_game *game, int index);

static const char *class_name(const tw_vgdl_game *game, int index) {
    (void)game;
    return tw_vgdl_classes[index].name;
}

static const char *effect_name(const tw_vgdl_game *game, int index) {
    (void)game;
    return tw_vgdl_effects[index].name;
}

static const char *ending_name(const tw_vgdl_game *game, int index) {
    (void)game;
    return tw_vgdl_endings[index].name;
}

static int find_name(const tw_vgdl_game *game, tw_vgdl_word word, name_fn *name, int count) {
    for (int i = 0; i < count && word.length > 0; i++) {
        if (tw_vgdl_word_is(word, name(game, i))) {
            return i;
        }
    }
    return TW_VGDL_NONE;
}

static tw_status read_name(const tw_vgdl_parser *parser, tw_vgdl_word word, const char *what,
                           name_fn *name, int count, int *index) {
    *index = find_name(parser->game, word, name, count);
    if (*index != TW_VGDL_NONE) {
        return TW_OK;
    }
    for (size_t i = 0; i < TW_COUNT(continuous_names) && name != tw_vgdl_type_name; i++) {
        if (tw_vgdl_word_is(word, continuous_names[i])) {
            return tw_vgdl_fail_continuous(parser, word);
        }
    }
    tw_nearest nearest = tw_nearest_start(word.text, (size_t)word.length);
    for (int i = 0; i < count; i++) {
        if (*name(parser->game, i)) {
            tw_nearest_offer(&nearest, name(parser->game, i));
        }
    }
    return tw_vgdl_fail(parser, word, "unknown %s '%.*s'%s", what, TW_VGDL_WORD(word),
                        tw_nearest_hint(&nearest));
}

int tw_vgdl_lookup_type(const tw_vgdl_game *game, tw_vgdl_word word) {
    return find_name(game, word, tw_vgdl_type_name, game->type_count);
}

tw_status tw_vgdl_read_type(const tw_vgdl_parser *parser, tw_vgdl_word word, int *type) {
    return read_name(parser, word, "sprite", tw_vgdl_type_name, parser->game->type_count, type);
}

tw_status tw_vgdl_read_class(const tw_vgdl_parser *parser, tw_vgdl_word word,
                             tw_vgdl_class_id *class_id) {
    int index;
    TW_TRY(read_name(parser, word, "sprite class", class_name, TW_VGDL_CLASS_COUNT, &index));
    *class_id = (tw_vgdl_class_id)index;
    return TW_OK;
}

tw_status tw_vgdl_read_effect(const tw_vgdl_parser *parser, tw_vgdl_word word,
                              tw_vgdl_effect_id *effect) {
    int index;
    TW_TRY(read_name(parser, word, "effect", effect_name, TW_VGDL_EFFECT_COUNT, &index));
    *effect = (tw_vgdl_effect_id)index;
    return TW_OK;
}

tw_status tw_vgdl_read_ending(const tw_vgdl_parser *parser, tw_vgdl_word word,
                              tw_vgdl_termination_id *kind) {
    int index;
    TW_TRY(read_name(parser, word, "termination", ending_name, TW_VGDL_TERMINATION_COUNT, &index));
    *kind = (tw_vgdl_termination_id)index;
    return TW_OK;
}

tw_status tw_vgdl_keep_types(const tw_vgdl_parser *parser, const uint8_t *items, int count,
                             tw_vgdl_types *types) {
    uint8_t *kept = tw_arena_allocate(&parser->game->arena, (size_t)count, 1);
    if (!kept) {
        return tw_fail_memory(parser->error);
    }
    *types = (tw_vgdl_types){count, memcpy(kept, items, (size_t)count)};
    return TW_OK;
}
