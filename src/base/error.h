// Filling in a tw_error. Each of these takes a NULL error, and returns the status to pass on.
#ifndef TW_BASE_ERROR_H
#define TW_BASE_ERROR_H

#include <stdarg.h>
#include <tilewright/base.h>

#if defined(__GNUC__) && !defined(_WIN32)
#define TW_PRINTF(format_index, first) __attribute__((format(printf, format_index, first)))
#else
#define TW_PRINTF(format_index, first)
#endif

#define TW_COUNT(array) (sizeof(array) / sizeof((array)[0]))

// Returns from the calling function unless `call` gives TW_OK.
#define TW_TRY(call)                                                                               \
    do {                                                                                           \
        tw_status tried_status = (call);                                                           \
        if (tried_status != TW_OK) {                                                               \
            return tried_status;                                                                   \
        }                                                                                          \
    } while (0)

// Messages start in lower case and have no full stop: "cause; what to do".
tw_status tw_fail(tw_error *error, tw_status status, const char *format, ...) TW_PRINTF(3, 4);
tw_status tw_fail_in(tw_error *error, tw_status status, const char *file, const char *format, ...)
    TW_PRINTF(4, 5);
tw_status tw_fail_with(tw_error *error, tw_status status, const char *file, const char *format,
                       va_list arguments) TW_PRINTF(4, 0);
tw_status tw_fail_memory(tw_error *error);
tw_status tw_fail_cancelled(tw_error *error);

// Lays a caller's options (NULL, or of any release) over `options`, which holds the defaults.
// A later release appends members only past the old sizeof, never in its trailing padding.
tw_status tw_options_load(void *options, const void *given, tw_error *error);

#endif
