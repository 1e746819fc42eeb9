// What the passes of the game parser share. The text is first cut into lines of words, so that
// sections may come in any order and sprites may be named before they are defined.
#ifndef TW_VGDL_PARSE_PARSER_H
#define TW_VGDL_PARSE_PARSER_H

#include "base/source.h"
#include "vgdl/game.h"

typedef struct tw_vgdl_word {
    const char *text; // in the source, and not terminated
    int length;
    bool used; // a setting that something has taken
} tw_vgdl_word;

// For "%.*s". A runaway word is cut, so that the rest of the message survives.
#define TW_VGDL_WORD(word) ((word).length < 80 ? (word).length : 80), (word).text

typedef enum tw_vgdl_section {
    TW_VGDL_HEADER,
    TW_VGDL_SPRITE_SET,
    TW_VGDL_INTERACTION_SET,
    TW_VGDL_LEVEL_MAPPING,
    TW_VGDL_TERMINATION_SET,
    TW_VGDL_SECTION_COUNT
} tw_vgdl_section;

typedef struct tw_vgdl_line {
    struct tw_vgdl_line *next; // in its section
    int number, indent;
    int count; // of words, at least 1
    int arrow; // the index of the word ">", or `count`
    tw_vgdl_word *words;
} tw_vgdl_line;

typedef struct tw_vgdl_parser {
    tw_source source;
    tw_arena scratch;
    tw_error *error;
    tw_vgdl_game *game;
    tw_vgdl_line *sections[TW_VGDL_SECTION_COUNT];
    const struct tw_vgdl_node *definitions[TW_VGDL_MAX_TYPES]; // NULL for an implicit type
} tw_vgdl_parser;

// The passes, in order.
tw_status tw_vgdl_parse_lines(tw_vgdl_parser *parser);
tw_status tw_vgdl_parse_sprites(tw_vgdl_parser *parser);
tw_status tw_vgdl_parse_mapping(tw_vgdl_parser *parser);
tw_status tw_vgdl_parse_rules(tw_vgdl_parser *parser);
tw_status tw_vgdl_parse_terminations(tw_vgdl_parser *parser);
// Checks that each type that can appear in play has a class and the parameters that it needs.
tw_status tw_vgdl_check_sprites(tw_vgdl_parser *parser);

bool tw_vgdl_word_is(tw_vgdl_word word, const char *text);
bool tw_vgdl_word_is_setting(tw_vgdl_word word); // key=value
size_t tw_vgdl_offset(const tw_vgdl_parser *parser, tw_vgdl_word word);
tw_status tw_vgdl_fail(const tw_vgdl_parser *parser, tw_vgdl_word word, const char *format, ...)
    TW_PRINTF(3, 4);
tw_status tw_vgdl_fail_limit(const tw_vgdl_parser *parser, tw_vgdl_word word, const char *what,
                             int limit);
tw_status tw_vgdl_fail_continuous(const tw_vgdl_parser *parser, tw_vgdl_word word);

// Each gives an error, with the nearest name, for a word that names nothing.
tw_status tw_vgdl_read_type(const tw_vgdl_parser *parser, tw_vgdl_word word, int *type);
tw_status tw_vgdl_read_class(const tw_vgdl_parser *parser, tw_vgdl_word word,
                             tw_vgdl_class_id *class_id);
tw_status tw_vgdl_read_effect(const tw_vgdl_parser *parser, tw_vgdl_word word,
                              tw_vgdl_effect_id *effect);
tw_status tw_vgdl_read_ending(const tw_vgdl_parser *parser, tw_vgdl_word word,
                              tw_vgdl_termination_id *kind);
int tw_vgdl_lookup_type(const tw_vgdl_game *game, tw_vgdl_word word); // or TW_VGDL_NONE

// A list that lasts as long as the game.
tw_status tw_vgdl_keep_types(const tw_vgdl_parser *parser, const uint8_t *items, int count,
                             tw_vgdl_types *types);

#endif
