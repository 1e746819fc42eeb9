// Cuts a game into sections, lines and words.
#include "vgdl/parse/parser.h"

#include "base/text.h"

#include <string.h>

#define MAX_WORDS 300 // on a line: every type as a second sprite, and some settings

static const char *const section_names[TW_VGDL_SECTION_COUNT] = {
    "BasicGame", "SpriteSet", "InteractionSet", "LevelMapping", "TerminationSet"};

// The bytes in the blank at `text`, or 0. Text pasted from the web has no-break spaces.
static int blank_length(const char *text) {
    if (*text == ' ' || *text == '\t' || *text == '\f') {
        return 1;
    }
    return strncmp(text, "\xC2\xA0", 2) == 0 ? 2 : 0;
}

static bool ends_line(char byte) {
    return byte == '\n' || byte == '\0' || byte == '#';
}

// An arrow is a word even with no blanks around it. A line's first character is never one, since
// a level may use '>' as a tile.
static tw_vgdl_word word_at(const char *text, bool first) {
    int length = 1;
    if (first || *text != '>') {
        while (!ends_line(text[length]) && !blank_length(text + length) && text[length] != '>') {
            length++;
        }
    }
    return (tw_vgdl_word){text, length, false};
}

// `line->words` has room for MAX_WORDS.
static tw_status split_line(const tw_vgdl_parser *parser, const char *text, tw_vgdl_line *line) {
    while (!ends_line(*text)) {
        if (blank_length(text)) {
            text += blank_length(text);
            line->indent += line->count == 0;
            continue;
        }
        tw_vgdl_word word = word_at(text, line->count == 0);
        if (line->count == MAX_WORDS) {
            return tw_vgdl_fail_limit(parser, word, "words on a line", MAX_WORDS);
        }
        line->words[line->count++] = word;
        text += word.length;
    }
    line->arrow = 1;
    while (line->arrow < line->count && !tw_vgdl_word_is(line->words[line->arrow], ">")) {
        line->arrow++;
    }
    return TW_OK;
}

// Finds the section that `line` opens, if any. Indentation plays no part: the older form of the
// language has its sections at the margin.
static tw_status enter_section(const tw_vgdl_parser *parser, const tw_vgdl_line *line,
                               tw_vgdl_section *section, bool *entered) {
    tw_vgdl_word word = line->words[0];
    tw_nearest nearest = tw_nearest_start(word.text, (size_t)word.length);
    for (int i = TW_VGDL_SPRITE_SET; i < TW_VGDL_SECTION_COUNT; i++) {
        if (line->count == 1 && tw_text_matches(word.text, (size_t)word.length, section_names[i])) {
            *section = (tw_vgdl_section)i;
            *entered = true;
            return TW_OK;
        }
    }
    bool stray = line->count == 1 && *section != TW_VGDL_TERMINATION_SET && word.length > 1;
    if (*section != TW_VGDL_HEADER && !stray) {
        return TW_OK;
    }
    for (int i = TW_VGDL_SPRITE_SET; i < TW_VGDL_SECTION_COUNT; i++) {
        tw_nearest_offer(&nearest, section_names[i]);
    }
    return tw_vgdl_fail(parser, word, "'%.*s' is not a section%s%s", TW_VGDL_WORD(word),
                        *section == TW_VGDL_HEADER ? "" : ", and has no '>' after it",
                        tw_nearest_hint(&nearest));
}

static tw_status check_header(const tw_vgdl_parser *parser, tw_vgdl_word word) {
    if (tw_vgdl_word_is(word, "GameSpace")) {
        return tw_vgdl_fail(parser, word,
                            "a GameSpace is a family of games; write its parameters' values in, "
                            "and make it a BasicGame");
    }
    if (!tw_vgdl_word_is(word, section_names[TW_VGDL_HEADER])) {
        return tw_vgdl_fail(parser, word,
                            "a VGDL game starts with 'BasicGame', not '%.*s'; if this is a level, "
                            "name the game first",
                            TW_VGDL_WORD(word));
    }
    return TW_OK;
}

static tw_vgdl_line *keep_line(tw_vgdl_parser *parser, const tw_vgdl_line *line) {
    tw_vgdl_line *kept = tw_arena_allocate(&parser->scratch, 1, sizeof *kept);
    tw_vgdl_word *words = tw_arena_allocate(&parser->scratch, (size_t)line->count, sizeof *words);
    if (!kept || !words) {
        return NULL;
    }
    *kept = *line;
    kept->words = memcpy(words, line->words, (size_t)line->count * sizeof *words);
    return kept;
}

tw_status tw_vgdl_parse_lines(tw_vgdl_parser *parser) {
    tw_vgdl_line **ends[TW_VGDL_SECTION_COUNT];
    for (int i = 0; i < TW_VGDL_SECTION_COUNT; i++) {
        ends[i] = &parser->sections[i];
    }
    tw_vgdl_section section = TW_VGDL_HEADER;
    tw_vgdl_word words[MAX_WORDS];
    int number = 0;
    for (const char *text = parser->source.text; *text; text += *text == '\n') {
        tw_vgdl_line line = {.number = ++number, .words = words};
        TW_TRY(split_line(parser, text, &line));
        text += strcspn(text, "\n");
        if (line.count == 0) {
            continue;
        }
        bool entered = false;
        TW_TRY(parser->sections[TW_VGDL_HEADER] ? enter_section(parser, &line, &section, &entered)
                                                : check_header(parser, words[0]));
        if (!entered) {
            *ends[section] = keep_line(parser, &line);
            if (!*ends[section]) {
                return tw_fail_memory(parser->error);
            }
            ends[section] = &(*ends[section])->next;
        }
    }
    if (!parser->sections[TW_VGDL_HEADER]) {
        return tw_source_fail(&parser->source, 0, parser->error,
                              "the game is empty; a VGDL game starts with 'BasicGame'");
    }
    return TW_OK;
}
