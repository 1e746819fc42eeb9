// The grammar of lenient JSON.
#include "base/json.h"

#include "base/random.h"
#include "base/text.h"

#include <string.h>

typedef struct reader {
    const tw_source *source;
    const char *text;
    size_t at;
    tw_arena *arena;
    tw_error *error;
} reader;

static bool starts_with(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static bool is_one_of(char c, const char *set) {
    return c != '\0' && strchr(set, c);
}

static size_t space_length(const char *text) {
    // Text pasted from a web page is often indented with no-break spaces.
    return is_one_of(*text, " \n\t\f\v") ? 1 : starts_with(text, "\xC2\xA0") ? 2 : 0;
}

static bool starts_comment(const char *text) {
    return text[0] == '/' && (text[1] == '/' || text[1] == '*');
}

static tw_status skip_space(reader *in) {
    for (;;) {
        const char *here = in->text + in->at;
        if (space_length(here) > 0) {
            in->at += space_length(here);
        } else if (!starts_comment(here)) {
            return TW_OK;
        } else if (here[1] == '/') {
            in->at += strcspn(here, "\n");
        } else {
            const char *end = here + 2;
            while (*end && !(end[0] == '*' && end[1] == '/')) {
                end++;
            }
            if (!*end) {
                return tw_source_fail(in->source, in->at, in->error,
                                      "this comment never ends; close it with */");
            }
            in->at += (size_t)(end - here) + 2;
        }
    }
}

static int32_t read_hex4(const char *text) {
    int32_t value = 0;
    for (int i = 0; i < 4; i++) {
        char c = text[i];
        if (!is_one_of(c, "0123456789abcdefABCDEF")) {
            return -1;
        }
        value = value * 16 + (c <= '9' ? c - '0' : (c | 0x20) - 'a' + 10);
    }
    return value;
}

// The bytes in the escape at `text`, or 0 if it is none that we know.
static size_t read_escape(const char *text, uint32_t *code_point) {
    static const char letters[] = "\"'\\/bfnrt\n";
    static const char meanings[] = "\"'\\/\b\f\n\r\t\n";
    if (is_one_of(text[1], letters)) {
        *code_point = (unsigned char)meanings[strchr(letters, text[1]) - letters];
        return 2;
    }
    int32_t high = text[1] == 'u' ? read_hex4(text + 2) : -1;
    if (high >= 0xD800 && high <= 0xDBFF && starts_with(text + 6, "\\u")) {
        int32_t low = read_hex4(text + 8);
        *code_point = 0x10000 + (((uint32_t)high & 0x3FF) << 10 | ((uint32_t)low & 0x3FF));
        return low >= 0xDC00 && low <= 0xDFFF ? 12 : 0;
    }
    *code_point = (uint32_t)high;
    return high <= 0 || (high >= 0xD800 && high <= 0xDFFF) ? 0 : 6;
}

size_t tw_json_offset(const tw_source *source, const tw_json *string, size_t index) {
    size_t at = string->offset + is_one_of(source->text[string->offset], "\"'");
    bool is_quoted = at > string->offset;
    for (size_t made = 0; made < index && made < string->length;) {
        uint32_t code_point = 0;
        char bytes[4];
        bool is_escape = is_quoted && source->text[at] == '\\';
        at += is_escape ? read_escape(source->text + at, &code_point) : 1;
        made += is_escape ? tw_utf8_encode(code_point, bytes) : 1;
    }
    return at;
}

// A string may run over lines, as printed listings do. But one that lacks its closing quote also
// seems to, up to the next string's opening quote; what follows tells the two apart.
static bool ends_plausibly(const reader *in, size_t end) {
    reader after = {.source = in->source, .text = in->text, .at = end + 1};
    return skip_space(&after) != TW_OK || in->text[after.at] == '\0' ||
           is_one_of(in->text[after.at], ",:]}");
}

static tw_status read_string(reader *in, tw_json *value) {
    const char *text = in->text;
    size_t start = in->at;
    size_t end = start + 1;
    while (text[end] && text[end] != text[start]) {
        end += text[end] == '\\' && text[end + 1] ? 2 : 1;
    }
    if (!text[end] || (memchr(text + start, '\n', end - start) && !ends_plausibly(in, end))) {
        return tw_source_fail(in->source, start, in->error,
                              "this string lacks its closing quote; end it with %c", text[start]);
    }
    char *contents = tw_arena_allocate(in->arena, end - start, 1);
    if (!contents) {
        return tw_fail_memory(in->error);
    }
    for (size_t at = start + 1; at < end;) {
        if (text[at] != '\\') {
            contents[value->length++] = text[at++];
            continue;
        }
        uint32_t code_point = 0;
        size_t size = read_escape(text + at, &code_point);
        if (size == 0) {
            return tw_source_fail(in->source, at, in->error,
                                  "this escape names no character; for a backslash write \\\\");
        }
        value->length += tw_utf8_encode(code_point, contents + value->length);
        at += size;
    }
    value->kind = TW_JSON_STRING;
    value->text = contents;
    in->at = end + 1;
    return TW_OK;
}

// "40 x 30" is the one unquoted value that may hold spaces.
static size_t size_length(const char *text) {
    static const char digits[] = "0123456789";
    size_t at = strspn(text, digits);
    if (at == 0) {
        return 0;
    }
    at += strspn(text + at, " ");
    if (!is_one_of(text[at], "xX")) {
        return 0;
    }
    at += 1 + strspn(text + at + 1, " ");
    return is_one_of(text[at], digits) ? at : 0;
}

static bool starts_curly_quote(const char *text) {
    return starts_with(text, "\xE2\x80") && is_one_of(text[2], "\x98\x99\x9C\x9D\x9E");
}

static tw_status read_word(reader *in, const char *expected, tw_json *value) {
    const char *word = in->text + in->at;
    if (starts_curly_quote(word)) {
        return tw_source_fail(in->source, in->at, in->error,
                              "this is a word processor's curly quote; use a straight one, \"");
    }
    size_t length = size_length(word);
    while (word[length] && !is_one_of(word[length], ",:[]{}\"'") &&
           space_length(word + length) == 0 && !starts_comment(word + length)) {
        length++;
    }
    if (length == 0) {
        return tw_source_fail(in->source, in->at, in->error, "expected %s here", expected);
    }
    value->text = tw_arena_text(in->arena, word, length);
    if (!value->text) {
        return tw_fail_memory(in->error);
    }
    value->length = length;
    if (tw_number_read(word, length, &value->number) == length) {
        value->kind = TW_JSON_NUMBER;
    } else if (strcmp(value->text, "true") == 0 || strcmp(value->text, "false") == 0) {
        value->kind = TW_JSON_BOOL;
        value->number = word[0] == 't';
    } else {
        value->kind = strcmp(value->text, "null") == 0 ? TW_JSON_NULL : TW_JSON_STRING;
        value->number = 0;
    }
    in->at += length;
    return TW_OK;
}

static tw_status read_scalar(reader *in, const char *expected, tw_json *value) {
    return is_one_of(in->text[in->at], "\"'") ? read_string(in, value)
                                              : read_word(in, expected, value);
}

static tw_status read_key(reader *in, tw_json *member) {
    tw_json key = {0};
    member->key_offset = in->at;
    TW_TRY(read_scalar(in, "a key", &key));
    member->key = key.text;
    TW_TRY(skip_space(in));
    if (in->text[in->at] != ':') {
        const char *comma = in->text + member->key_offset - 1;
        if (*comma == ',' && is_one_of(comma[-1], "0123456789") && key.kind == TW_JSON_NUMBER) {
            return tw_source_fail(in->source, member->key_offset - 1, in->error,
                                  "write a number with a decimal point, and no comma");
        }
        return tw_source_fail(in->source, in->at, in->error, "expected ':' after the key '%.60s'",
                              key.text);
    }
    in->at++;
    return skip_space(in);
}

static tw_status refuse_repeated_keys(const reader *in, const tw_json *object) {
    size_t slots = 2 * object->count + 1;
    const char **seen = tw_arena_allocate(in->arena, slots, sizeof *seen);
    if (!seen) {
        return tw_fail_memory(in->error);
    }
    for (const tw_json *member = object->first; member; member = member->next) {
        size_t slot = (size_t)(tw_hash_bytes(member->key, strlen(member->key), 0) % slots);
        for (; seen[slot]; slot = (slot + 1) % slots) {
            if (strcmp(seen[slot], member->key) == 0) {
                return tw_source_fail(in->source, member->key_offset, in->error,
                                      "the key '%.60s' appears twice; keep one", member->key);
            }
        }
        seen[slot] = member->key;
    }
    return TW_OK;
}

static tw_status read_value(reader *in, int depth, tw_json *value);

static tw_status read_container(reader *in, int depth, tw_json *container) {
    char opener = in->text[in->at++];
    char closer = opener == '{' ? '}' : ']';
    container->kind = opener == '{' ? TW_JSON_OBJECT : TW_JSON_ARRAY;
    const tw_json **link = &container->first;
    bool needs_comma = false;
    for (;;) {
        size_t previous_end = in->at;
        TW_TRY(skip_space(in));
        char next = in->text[in->at];
        if (next == closer) {
            in->at++;
            return opener == '{' ? refuse_repeated_keys(in, container) : TW_OK;
        }
        if (next == '\0') {
            return tw_source_fail(in->source, container->offset, in->error,
                                  "this '%c' is never closed; add a '%c'", opener, closer);
        }
        if (needs_comma && next != ',') {
            return tw_source_fail(in->source, previous_end, in->error, "expected ',' or '%c' here",
                                  closer);
        }
        if (needs_comma) {
            in->at++;
            needs_comma = false;
            continue;
        }
        tw_json *child = tw_arena_allocate(in->arena, 1, sizeof *child);
        if (!child) {
            return tw_fail_memory(in->error);
        }
        if (opener == '{') {
            TW_TRY(read_key(in, child));
        }
        TW_TRY(read_value(in, depth + 1, child));
        *link = child;
        link = &child->next;
        container->count++;
        needs_comma = true;
    }
}

static tw_status read_value(reader *in, int depth, tw_json *value) {
    value->offset = in->at;
    value->text = "";
    if (!is_one_of(in->text[in->at], "[{")) {
        return read_scalar(in, "a value", value);
    }
    if (depth == TW_JSON_MAX_DEPTH) {
        return tw_source_limit(in->source, in->at, in->error,
                               "brackets are nested past the limit of %d", TW_JSON_MAX_DEPTH);
    }
    return read_container(in, depth, value);
}

tw_status tw_json_read(const tw_source *source, tw_arena *arena, const tw_json **root,
                       tw_error *error) {
    reader in = {.source = source, .text = source->text, .arena = arena, .error = error};
    TW_TRY(skip_space(&in));
    if (in.at == source->length) {
        return tw_source_fail(source, 0, error, "there is nothing to read; expected { ... }");
    }
    tw_json *value = tw_arena_allocate(arena, 1, sizeof *value);
    if (!value) {
        return tw_fail_memory(error);
    }
    TW_TRY(read_value(&in, 0, value));
    TW_TRY(skip_space(&in));
    // An object copied out of JavaScript ends its statement.
    if (in.text[in.at] == ';') {
        in.at++;
        TW_TRY(skip_space(&in));
    }
    if (in.at < source->length && value->length > 0) {
        return tw_source_fail(source, value->offset, error,
                              "expected '{' here; the whole text must be one { ... }");
    }
    if (in.at < source->length) {
        return tw_source_fail(source, in.at, error,
                              "more text follows the last closing bracket; check that the "
                              "brackets before it pair up");
    }
    *root = value;
    return TW_OK;
}
