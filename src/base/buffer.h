// Growing text or bytes. A failed allocation sticks, so check once, with tw_buffer_status.
#ifndef TW_BASE_BUFFER_H
#define TW_BASE_BUFFER_H

#include "base/error.h"

// Start with `{.allocator = ...}` or `{0}`. `data` is terminated once anything has been added.
typedef struct tw_buffer {
    tw_allocator allocator;
    char *data;
    size_t length;
    size_t capacity;
    bool failed;
} tw_buffer;

// Lengthens the buffer and returns the new bytes, for the caller to fill; NULL on failure.
char *tw_buffer_extend(tw_buffer *buffer, size_t length);
void tw_buffer_add(tw_buffer *buffer, const void *bytes, size_t length);
void tw_buffer_text(tw_buffer *buffer, const char *text);
void tw_buffer_char(tw_buffer *buffer, char byte);
void tw_buffer_code_point(tw_buffer *buffer, uint32_t code_point); // as UTF-8
// Not for %f or %g in the library: they follow the host program's locale. Use the two below.
void tw_buffer_printf(tw_buffer *buffer, const char *format, ...) TW_PRINTF(2, 3);
void tw_buffer_number(tw_buffer *buffer, double value); // digits enough to read it back exactly
void tw_buffer_fixed(tw_buffer *buffer, double value, int decimals);
void tw_buffer_markup(tw_buffer *buffer, const char *text); // escaped for HTML and XML

void tw_buffer_truncate(tw_buffer *buffer, size_t length); // keeps the memory
tw_status tw_buffer_status(const tw_buffer *buffer, tw_error *error);
void tw_buffer_release(tw_buffer *buffer);

#endif
