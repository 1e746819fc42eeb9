#include "marahel/parse/scanner.h"

#include "base/text.h"

#include <stdio.h>
#include <string.h>

#define SHOWN_BYTES 80
#define NO_BREAK_SPACE "\xC2\xA0"
#define ARROW "\xE2\x86\x92"

static bool starts_with(const char *text, const char *start) {
    while (*start != '\0' && *text == *start) {
        text++;
        start++;
    }
    return *start == '\0';
}

static size_t blank_length(const char *text) {
    if (*text == ' ' || (*text >= '\t' && *text <= '\r')) {
        return 1;
    }
    return starts_with(text, NO_BREAK_SPACE) ? 2 : 0;
}

static const char *past_blanks(const char *text) {
    for (size_t length = blank_length(text); length > 0; length = blank_length(text)) {
        text += length;
    }
    return text;
}

tw_status tw_scan_open(tw_scanner *scanner, tw_parser *parser, const tw_json *string) {
    *scanner = (tw_scanner){parser, string, past_blanks(string->text), 0, 0};
    return string->kind == TW_JSON_NUMBER
               ? TW_OK
               : tw_json_expect(parser->source, string, TW_JSON_STRING, parser->error);
}

void tw_scan_skip(tw_scanner *scanner, size_t bytes) {
    scanner->at = past_blanks(scanner->at + bytes);
}

bool tw_scan_take(tw_scanner *scanner, const char *text) {
    if (!starts_with(scanner->at, text)) {
        return false;
    }
    tw_scan_skip(scanner, strlen(text));
    return true;
}

size_t tw_scan_word_length(const char *text) {
    size_t length = 0;
    for (;; length++) {
        unsigned char byte = (unsigned char)text[length];
        bool letter = (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z';
        bool foreign =
            byte >= 0x80 && blank_length(text + length) == 0 && !starts_with(text + length, ARROW);
        if (!letter && !foreign && byte != '_' && (byte < '0' || byte > '9')) {
            return length;
        }
    }
}

bool tw_scan_take_word(tw_scanner *scanner, const char *word) {
    return starts_with(scanner->at, word) && tw_scan_word_length(scanner->at) == strlen(word) &&
           tw_scan_take(scanner, word);
}

bool tw_scan_number(tw_scanner *scanner, double *number) {
    size_t left = scanner->string->length - (size_t)(scanner->at - scanner->string->text);
    size_t length = tw_number_read(scanner->at, left, number);
    tw_scan_skip(scanner, length);
    return length > 0;
}

bool tw_scan_at_arrow(const tw_scanner *scanner) {
    return starts_with(scanner->at, "->") || starts_with(scanner->at, ARROW);
}

static size_t offset_of(const tw_scanner *scanner) {
    return tw_json_offset(scanner->parser->source, scanner->string,
                          (size_t)(scanner->at - scanner->string->text));
}

tw_status tw_scan_fail(const tw_scanner *scanner, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    tw_fail_with(scanner->parser->error, TW_ERROR_INPUT, NULL, format, arguments);
    va_end(arguments);
    tw_source_locate(scanner->parser->source, offset_of(scanner), scanner->parser->error);
    return TW_ERROR_INPUT;
}

tw_status tw_scan_limit(const tw_scanner *scanner, int limit, const char *what) {
    return tw_source_limit(scanner->parser->source, offset_of(scanner), scanner->parser->error,
                           "this passes the limit of %d %s; use fewer", limit, what);
}

// How much of the word or the character at `text` to quote.
static int shown_length(const char *text) {
    size_t length = tw_scan_word_length(text);
    length = length == 0 ? 1 : (length < SHOWN_BYTES ? length : SHOWN_BYTES);
    while (((unsigned char)text[length] & 0xC0) == 0x80) {
        length++;
    }
    return (int)length;
}

// What to write instead of a spelling from some other language.
static const char *remedy_for(const char *text) {
    static const char *const remedies[][2] = {
        {"&", "; ',' joins conditions that must all hold"},
        {"and ", "; ',' joins conditions that must all hold"},
        {"||", "; for either of two conditions, write two rules"},
        {"or ", "; for either of two conditions, write two rules"},
        {"|", "; a list needs parentheses, as in self(a|b), and counts add up, as in a + b"},
        {"!=", ""},
        {"!", "; to negate a count, compare it with == 0"},
        {"=>", "; the arrow is '->', and at least is '>='"},
    };
    for (size_t i = 0; i < TW_COUNT(remedies); i++) {
        if (starts_with(text, remedies[i][0])) {
            return remedies[i][1];
        }
    }
    return "";
}

tw_status tw_scan_expected(const tw_scanner *scanner, const char *what) {
    if (*scanner->at == '\0') {
        return tw_scan_fail(scanner, "expected %s, but the text ends here", what);
    }
    int length = starts_with(scanner->at, "->") ? 2 : shown_length(scanner->at);
    return tw_scan_fail(scanner, "expected %s, but found '%.*s'%s", what, length, scanner->at,
                        remedy_for(scanner->at));
}

tw_status tw_scan_expect(tw_scanner *scanner, const char *text) {
    if (tw_scan_take(scanner, text)) {
        return TW_OK;
    }
    char quoted[] = {'\'', text[0], '\'', '\0'};
    return tw_scan_expected(scanner, quoted);
}

tw_status tw_scan_finish(const tw_scanner *scanner, const char *what) {
    return *scanner->at == '\0' ? TW_OK : tw_scan_expected(scanner, what);
}

tw_status tw_scan_unknown(const tw_scanner *scanner, const char *noun, const tw_names *names,
                          const char *const *built_in) {
    const char *word = scanner->at;
    size_t length = tw_scan_word_length(word) > 0 ? (size_t)shown_length(word) : 0;
    if (*word == '\'' && strchr(word + 1, '\'') != NULL) {
        length = (size_t)(strchr(word + 1, '\'') - word) - 1;
        word++;
    } else if (length == 0) {
        char wanted[64];
        snprintf(wanted, sizeof wanted, "%s %s", noun[0] == 'e' ? "an" : "a", noun);
        return tw_scan_expected(scanner, wanted);
    }
    tw_nearest nearest = tw_nearest_start(word, length);
    for (int i = 0; names != NULL && i < names->count; i++) {
        tw_nearest_offer(&nearest, names->items[i]);
    }
    for (; built_in != NULL && *built_in != NULL; built_in++) {
        tw_nearest_offer(&nearest, *built_in);
    }
    return tw_scan_fail(scanner, "unknown %s '%.*s'%s", noun, (int)length, word,
                        nearest.best != NULL ? tw_nearest_hint(&nearest)
                                             : "; the script defines none");
}

tw_status tw_scan_count_terms(const tw_scanner *scanner, int count) {
    scanner->parser->terms += count;
    return scanner->parser->terms <= TW_MAX_ALL_TERMS
               ? TW_OK
               : tw_scan_limit(scanner, TW_MAX_ALL_TERMS, "terms in a script");
}

// The length of the text if it is the name in single quotes, where '' stands for a quote; else 0.
static size_t quoted_length(const char *text, const char *name) {
    size_t length = 1;
    for (; *name != '\0'; name++) {
        if (text[length++] != *name || (*name == '\'' && text[length++] != '\'')) {
            return 0;
        }
    }
    return text[length] == '\'' && text[length + 1] != '\'' ? length + 1 : 0;
}

int tw_scan_find_name(const tw_scanner *scanner, const tw_names *names, const char *followers,
                      size_t *length) {
    const char *text = scanner->at;
    size_t word = tw_scan_word_length(text);
    int found = TW_UNSET;
    *length = 0;
    for (int i = 0; i < names->count; i++) {
        const char *name = names->items[i];
        size_t size = *text == '\'' ? quoted_length(text, name) : 0;
        if (size == 0 && starts_with(text, name)) {
            size = strlen(name);
            // A whole word counts whatever follows, so that the error is about what follows.
            bool ends = size == word || strchr(followers, *past_blanks(text + size)) != NULL;
            size = ends ? size : 0;
        }
        if (size > *length) {
            *length = size;
            found = i;
        }
    }
    return found;
}

tw_status tw_scan_name(tw_scanner *scanner, const tw_names *names, const char *followers,
                       int *index) {
    size_t length = 0;
    *index = tw_scan_find_name(scanner, names, followers, &length);
    if (*index == TW_UNSET) {
        return tw_scan_unknown(scanner, names->noun, names, NULL);
    }
    tw_scan_skip(scanner, length);
    return TW_OK;
}

static bool is_digit(char character) {
    return character >= '0' && character <= '9';
}

// The whole number that a comma and a digit follow at `comma`, or NULL.
static const char *before_decimal_comma(const char *text, const char *comma) {
    if (*comma != ',' || !is_digit(comma[1])) {
        return NULL;
    }
    const char *first = comma;
    while (first > text && is_digit(first[-1])) {
        first--;
    }
    bool is_number =
        first == text || blank_length(first - 1) > 0 || strchr("<>=+-*/%(,", first[-1]);
    return first < comma && is_number ? first : NULL;
}

tw_status tw_scan_check_commas(const tw_scanner *scanner, const char *start) {
    const char *text = scanner->string->text;
    const char *commas[] = {start > text ? start - 1 : start, scanner->at};
    for (size_t i = 0; i < TW_COUNT(commas); i++) {
        tw_scanner place = *scanner;
        place.at = before_decimal_comma(text, commas[i]);
        if (place.at != NULL) {
            return tw_scan_fail(&place,
                                "write %.*s.%.*s with a decimal point; if two things are meant, "
                                "put a space after the comma",
                                (int)(commas[i] - place.at), place.at,
                                (int)strspn(commas[i] + 1, "0123456789"), commas[i] + 1);
        }
    }
    return TW_OK;
}
