#include "base/source.h"

#include "base/buffer.h"
#include "base/encoding.h"
#include "base/memory.h"
#include "base/text.h"

#include <string.h>

#define MAX_WARNINGS 50
#define EXCERPT_BEFORE 70 // characters
#define EXCERPT_AFTER 50
#define BYTE_ORDER_MARK 0xFEFF
#define DOS_END_OF_FILE 0x1A

// Decodes until the end or the first thing that is not text, and returns the bytes used.
static size_t decode(const tw_encoding *encoding, const char *bytes, size_t length,
                     tw_buffer *text) {
    size_t used = 0;
    size_t returns = 0; // CRs since the last other character: CR CR LF is still one line end
    while (used < length) {
        uint32_t c = 0;
        size_t size = tw_encoding_next(encoding, bytes + used, length - used, &c);
        if (size == 0 || c == 0) {
            break;
        }
        used += size;
        if (c == '\r') {
            returns++;
            continue;
        }
        for (; returns > 0 && c != '\n'; returns--) {
            tw_buffer_char(text, '\n');
        }
        returns = 0;
        if (c != BYTE_ORDER_MARK && (c != DOS_END_OF_FILE || used < length)) {
            tw_buffer_code_point(text, c);
        }
    }
    tw_buffer_text(text, returns > 0 ? "\n" : "");
    return used;
}

tw_status tw_source_open(tw_source *source, const char *bytes, size_t length, size_t limit,
                         const char *what, const tw_read_options *options, tw_error *error) {
    *source = (tw_source){.options = tw_read_options_default()};
    TW_TRY(tw_options_load(&source->options, options, error));
    if (!bytes && length > 0) {
        return tw_fail(error, TW_ERROR_ARGUMENT, "the %s's text is NULL", what);
    }
    if (length > limit) {
        return tw_fail_in(error, TW_ERROR_LIMIT, source->options.file,
                          "the %s is larger than the limit of %lu bytes", what,
                          (unsigned long)limit);
    }
    tw_encoding encoding = tw_encoding_detect(bytes, length);
    tw_buffer text = {.allocator = source->options.allocator};
    tw_buffer_extend(&text, length / encoding.unit);
    tw_buffer_truncate(&text, 0);
    size_t used = decode(&encoding, bytes, length, &text);
    source->text = text.data;
    source->length = text.length;
    tw_status status = tw_buffer_status(&text, error);
    if (status == TW_OK && used < length) {
        status = tw_source_fail(source, text.length, error,
                                "what follows is not %s text; check that this file is a %s, and "
                                "save it as plain text in UTF-8",
                                encoding.name, what);
    }
    if (status != TW_OK) {
        tw_source_close(source);
    }
    return status;
}

void tw_source_close(tw_source *source) {
    tw_release(&source->options.allocator, source->text);
    source->text = NULL;
    source->length = 0;
}

static bool starts_character(char byte) {
    return ((unsigned char)byte & 0xC0) != 0x80;
}

static void set_excerpt(const tw_source *source, size_t line_start, size_t offset,
                        tw_error *error) {
    const char *text = source->text;
    size_t from = offset;
    int before = 0;
    while (from > line_start && before < EXCERPT_BEFORE) {
        before += starts_character(text[--from]);
    }
    size_t to = offset;
    for (int after = 0; to < source->length && text[to] != '\n'; to++) {
        after += starts_character(text[to]);
        if (after > EXCERPT_AFTER) {
            break;
        }
    }
    size_t used = 0;
    for (; from > line_start && used < 3; used++) {
        error->excerpt[used] = '.';
    }
    error->caret = before + (int)used;
    for (size_t i = from; i < to; i++) {
        // A tab becomes one space, to keep the caret under its character.
        error->excerpt[used++] = (char)((unsigned char)text[i] < ' ' ? ' ' : text[i]);
    }
    const char *ending = to < source->length && text[to] != '\n' ? "..." : "";
    memcpy(error->excerpt + used, ending, strlen(ending) + 1);
}

void tw_source_locate(const tw_source *source, size_t offset, tw_error *error) {
    if (!error) {
        return;
    }
    tw_fail_in(error, error->status, source->options.file, "%s", error->message);
    offset = offset < source->length ? offset : source->length;
    while (offset > 0 && !starts_character(source->text[offset])) {
        offset--;
    }
    size_t line_start = 0;
    error->line = error->column = 1;
    for (size_t i = 0; i < offset; i++) {
        error->column += starts_character(source->text[i]);
        if (source->text[i] == '\n') {
            error->line++;
            error->column = 1;
            line_start = i + 1;
        }
    }
    set_excerpt(source, line_start, offset, error);
}

tw_status tw_source_fail(const tw_source *source, size_t offset, tw_error *error,
                         const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    tw_fail_with(error, TW_ERROR_INPUT, NULL, format, arguments);
    va_end(arguments);
    tw_source_locate(source, offset, error);
    return TW_ERROR_INPUT;
}

tw_status tw_source_limit(const tw_source *source, size_t offset, tw_error *error,
                          const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    tw_fail_with(error, TW_ERROR_LIMIT, NULL, format, arguments);
    va_end(arguments);
    tw_source_locate(source, offset, error);
    return TW_ERROR_LIMIT;
}

bool tw_source_takes_warnings(const tw_source *source) {
    return source->options.on_warning && source->warnings <= MAX_WARNINGS;
}

void tw_source_warn(tw_source *source, size_t offset, const char *format, ...) {
    if (!tw_source_takes_warnings(source)) {
        return;
    }
    tw_error warning;
    if (source->warnings++ == MAX_WARNINGS) {
        tw_fail_in(&warning, TW_OK, source->options.file,
                   "warnings after the first %d are not shown", MAX_WARNINGS);
    } else {
        va_list arguments;
        va_start(arguments, format);
        tw_fail_with(&warning, TW_OK, NULL, format, arguments);
        va_end(arguments);
        tw_source_locate(source, offset, &warning);
    }
    source->options.on_warning(&warning, source->options.user);
}
