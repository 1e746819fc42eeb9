#include "base/error.h"

#include "base/text.h"

#include <stdio.h>
#include <string.h>

const char *tw_version(void) {
    return TW_VERSION;
}

// Errors quote users' text, which may be cut mid-character or hold a terminal's control codes.
static void make_printable(char *text) {
    size_t length = strlen(text);
    for (size_t i = 0; i < length;) {
        uint32_t code_point = 0;
        size_t size = tw_utf8_decode(text + i, length - i, &code_point);
        if (size == 0 || (code_point < ' ' && code_point != '\n' && code_point != '\t')) {
            text[i] = '?';
            size = 1;
        }
        i += size;
    }
}

tw_status tw_fail_with(tw_error *error, tw_status status, const char *file, const char *format,
                       va_list arguments) {
    if (error) {
        // Built aside, so that the arguments may point into the error being replaced.
        tw_error made = {.status = status};
        snprintf(made.file, sizeof made.file, "%s", file ? file : "");
        vsnprintf(made.message, sizeof made.message, format, arguments);
        make_printable(made.file);
        make_printable(made.message);
        *error = made;
    }
    return status;
}

tw_status tw_fail(tw_error *error, tw_status status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    tw_fail_with(error, status, NULL, format, arguments);
    va_end(arguments);
    return status;
}

tw_status tw_fail_in(tw_error *error, tw_status status, const char *file, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    tw_fail_with(error, status, file, format, arguments);
    va_end(arguments);
    return status;
}

tw_status tw_fail_memory(tw_error *error) {
    return tw_fail(error, TW_ERROR_MEMORY, "out of memory");
}

tw_status tw_fail_cancelled(tw_error *error) {
    return tw_fail(error, TW_ERROR_CANCELLED, "cancelled");
}

tw_status tw_options_load(void *options, const void *given, tw_error *error) {
    if (!given) {
        return TW_OK;
    }
    size_t ours = 0;
    size_t theirs = 0;
    memcpy(&ours, options, sizeof ours);
    memcpy(&theirs, given, sizeof theirs);
    if (theirs <= sizeof theirs) {
        return tw_fail(error, TW_ERROR_ARGUMENT,
                       "the options have no size; start them from their _default() function");
    }
    size_t shared = theirs < ours ? theirs : ours;
    memcpy((char *)options + sizeof ours, (const char *)given + sizeof ours, shared - sizeof ours);
    return TW_OK;
}

const char *tw_error_format(const tw_error *error, char *text, size_t size) {
    char place[32] = "";
    if (error->line > 0) {
        snprintf(place, sizeof place, "%s%d:%d", error->file[0] ? ":" : "", error->line,
                 error->column);
    }
    int used = snprintf(text, size, "%s%s%s%s: %s", error->file, place,
                        error->file[0] || place[0] ? ": " : "",
                        error->status == TW_OK ? "warning" : "error", error->message);
    if (error->excerpt[0] && used >= 0 && (size_t)used < size) {
        snprintf(text + used, size - (size_t)used, "\n  %s\n  %*s^", error->excerpt, error->caret,
                 "");
    }
    return text;
}
