#include "base/json_writer.h"

#include "base/text.h"

#include <inttypes.h>
#include <math.h>
#include <string.h>

void tw_json_quote(tw_buffer *out, const char *text) {
    tw_buffer_char(out, '"');
    size_t length = strlen(text);
    for (size_t i = 0; i < length;) {
        uint32_t c = TW_REPLACEMENT_CHARACTER;
        size_t size = tw_utf8_decode(text + i, length - i, &c);
        i += size > 0 ? size : 1;
        if (c == '"' || c == '\\') {
            tw_buffer_printf(out, "\\%c", (int)c);
        } else if (c == '\n') {
            tw_buffer_text(out, "\\n");
        } else if (c < ' ') {
            tw_buffer_printf(out, "\\u%04x", (unsigned)c);
        } else {
            tw_buffer_code_point(out, c);
        }
    }
    tw_buffer_char(out, '"');
}

void tw_json_put_raw(tw_json_writer *writer, const char *key, const char *json) {
    if (writer->after_value) {
        tw_buffer_char(writer->out, ',');
    }
    if (key) {
        tw_json_quote(writer->out, key);
        tw_buffer_char(writer->out, ':');
    }
    tw_buffer_text(writer->out, json);
    writer->after_value = true;
}

void tw_json_begin_object(tw_json_writer *writer, const char *key) {
    tw_json_put_raw(writer, key, "{");
    writer->after_value = false;
}

void tw_json_end_object(tw_json_writer *writer) {
    tw_buffer_char(writer->out, '}');
    writer->after_value = true;
}

void tw_json_begin_array(tw_json_writer *writer, const char *key) {
    tw_json_put_raw(writer, key, "[");
    writer->after_value = false;
}

void tw_json_end_array(tw_json_writer *writer) {
    tw_buffer_char(writer->out, ']');
    writer->after_value = true;
}

void tw_json_put_string(tw_json_writer *writer, const char *key, const char *text) {
    tw_json_put_raw(writer, key, text ? "" : "null");
    if (text) {
        tw_json_quote(writer->out, text);
    }
}

void tw_json_put_integer(tw_json_writer *writer, const char *key, int64_t value) {
    tw_json_put_raw(writer, key, "");
    tw_buffer_printf(writer->out, "%" PRId64, value);
}

void tw_json_put_unsigned(tw_json_writer *writer, const char *key, uint64_t value) {
    tw_json_put_raw(writer, key, "");
    tw_buffer_printf(writer->out, "%" PRIu64, value);
}

void tw_json_put_number(tw_json_writer *writer, const char *key, double value) {
    tw_json_put_raw(writer, key, isfinite(value) ? "" : "null");
    if (isfinite(value)) {
        tw_buffer_number(writer->out, value);
    }
}

void tw_json_put_bool(tw_json_writer *writer, const char *key, bool value) {
    tw_json_put_raw(writer, key, value ? "true" : "false");
}
