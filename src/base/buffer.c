#include "base/buffer.h"

#include "base/memory.h"
#include "base/text.h"

#include <stdio.h>
#include <string.h>

char *tw_buffer_extend(tw_buffer *buffer, size_t length) {
    if (buffer->failed || length >= SIZE_MAX - buffer->length ||
        !tw_reserve(&buffer->allocator, &buffer->data, &buffer->capacity,
                    buffer->length + length + 1, 1)) {
        buffer->failed = true;
        return NULL;
    }
    char *added = buffer->data + buffer->length;
    buffer->length += length;
    added[length] = '\0';
    return added;
}

void tw_buffer_add(tw_buffer *buffer, const void *bytes, size_t length) {
    char *added = tw_buffer_extend(buffer, length);
    if (added && length > 0) {
        memcpy(added, bytes, length);
    }
}

void tw_buffer_text(tw_buffer *buffer, const char *text) {
    tw_buffer_add(buffer, text, strlen(text));
}

void tw_buffer_char(tw_buffer *buffer, char byte) {
    tw_buffer_add(buffer, &byte, 1);
}

void tw_buffer_code_point(tw_buffer *buffer, uint32_t code_point) {
    char bytes[4];
    tw_buffer_add(buffer, bytes, tw_utf8_encode(code_point, bytes));
}

void tw_buffer_printf(tw_buffer *buffer, const char *format, ...) {
    char short_text[256];
    va_list arguments;
    va_start(arguments, format);
    int length = vsnprintf(short_text, sizeof short_text, format, arguments);
    va_end(arguments);
    if (length < 0) {
        buffer->failed = true;
    } else if ((size_t)length < sizeof short_text) {
        tw_buffer_add(buffer, short_text, (size_t)length);
    } else {
        char *added = tw_buffer_extend(buffer, (size_t)length);
        if (added) {
            va_start(arguments, format);
            vsnprintf(added, (size_t)length + 1, format, arguments);
            va_end(arguments);
        }
    }
}

// Puts a point in place of the locale's decimal separator, which may be several bytes.
static void use_decimal_point(char *number) {
    char *separator = number + strspn(number, "-0123456789");
    size_t length = strcspn(separator, "0123456789einfa");
    if (length > 0) {
        *separator = '.';
        memmove(separator + 1, separator + length, strlen(separator + length) + 1);
    }
}

void tw_buffer_number(tw_buffer *buffer, double value) {
    char text[48];
    for (int digits = 15; digits <= 17; digits++) {
        snprintf(text, sizeof text, "%.*g", digits, value);
        use_decimal_point(text);
        double read_back = 0;
        if (tw_number_read(text, strlen(text), &read_back) == 0 || read_back == value) {
            break;
        }
    }
    tw_buffer_text(buffer, text);
}

void tw_buffer_fixed(tw_buffer *buffer, double value, int decimals) {
    char text[400];
    snprintf(text, sizeof text, "%.*f", decimals, value);
    use_decimal_point(text);
    tw_buffer_text(buffer, text);
}

void tw_buffer_markup(tw_buffer *buffer, const char *text) {
    size_t length = strlen(text);
    for (size_t i = 0; i < length;) {
        uint32_t c = 0;
        size_t size = tw_utf8_decode(text + i, length - i, &c);
        i += size > 0 ? size : 1;
        if (c == '&') {
            tw_buffer_text(buffer, "&amp;");
        } else if (c == '<') {
            tw_buffer_text(buffer, "&lt;");
        } else if (c == '>') {
            tw_buffer_text(buffer, "&gt;");
        } else if (c == '"') {
            tw_buffer_text(buffer, "&quot;");
        } else if (c == '\'' || c == '\n' || c == '\t' || c == '\r') {
            tw_buffer_printf(buffer, "&#%d;", (int)c);
        } else {
            // XML 1.0 has no way to write the other control characters.
            bool is_allowed = size > 0 && c >= ' ' && c != 0xFFFE && c != 0xFFFF;
            tw_buffer_code_point(buffer, is_allowed ? c : TW_REPLACEMENT_CHARACTER);
        }
    }
}

void tw_buffer_truncate(tw_buffer *buffer, size_t length) {
    if (length < buffer->length) {
        buffer->length = length;
        buffer->data[length] = '\0';
    }
}

tw_status tw_buffer_status(const tw_buffer *buffer, tw_error *error) {
    return buffer->failed ? tw_fail_memory(error) : TW_OK;
}

void tw_buffer_release(tw_buffer *buffer) {
    tw_release(&buffer->allocator, buffer->data);
    *buffer = (tw_buffer){.allocator = buffer->allocator};
}
