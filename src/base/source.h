// Text as people save it, decoded in one place, and errors that point into it.
#ifndef TW_BASE_SOURCE_H
#define TW_BASE_SOURCE_H

#include "base/error.h"

typedef struct tw_source {
    tw_read_options options; // the caller's, with defaults filled in
    char *text;              // valid UTF-8, terminated, with no BOM, no NUL and only LF line ends
    size_t length;
    int warnings;
} tw_source;

// Decodes UTF-8, UTF-16 or UTF-32 (with or without a BOM), or else Windows-1252, the superset of
// Latin-1. Refuses binary data, and more than `limit` bytes. `what` is a noun such as "script".
// On failure there is nothing to close, and closing is harmless.
tw_status tw_source_open(tw_source *source, const char *bytes, size_t length, size_t limit,
                         const char *what, const tw_read_options *options, tw_error *error);
void tw_source_close(tw_source *source);

// TW_ERROR_INPUT or TW_ERROR_LIMIT at byte `offset` of the text, with line, column and excerpt.
tw_status tw_source_fail(const tw_source *source, size_t offset, tw_error *error,
                         const char *format, ...) TW_PRINTF(4, 5);
tw_status tw_source_limit(const tw_source *source, size_t offset, tw_error *error,
                          const char *format, ...) TW_PRINTF(4, 5);
// Tells options.on_warning. After 50 warnings it says that there are more, and falls silent.
void tw_source_warn(tw_source *source, size_t offset, const char *format, ...) TW_PRINTF(3, 4);
// Whether another warning would be heard, and so is worth preparing.
bool tw_source_takes_warnings(const tw_source *source);
// Adds the file and place to an error that has its message. It costs a scan up to `offset`.
void tw_source_locate(const tw_source *source, size_t offset, tw_error *error);

#endif
