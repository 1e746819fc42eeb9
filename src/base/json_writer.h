// Writes strict, compact JSON. Start with `{.out = &buffer}`.
// In every call `key` names the member inside an object, and is NULL elsewhere.
#ifndef TW_BASE_JSON_WRITER_H
#define TW_BASE_JSON_WRITER_H

#include "base/buffer.h"

typedef struct tw_json_writer {
    tw_buffer *out;
    bool after_value;
} tw_json_writer;

void tw_json_begin_object(tw_json_writer *writer, const char *key);
void tw_json_end_object(tw_json_writer *writer);
void tw_json_begin_array(tw_json_writer *writer, const char *key);
void tw_json_end_array(tw_json_writer *writer);
void tw_json_put_string(tw_json_writer *writer, const char *key, const char *text); // NULL is null
void tw_json_put_integer(tw_json_writer *writer, const char *key, int64_t value);
void tw_json_put_unsigned(tw_json_writer *writer, const char *key, uint64_t value);
void tw_json_put_number(tw_json_writer *writer, const char *key, double value); // NaN is null
void tw_json_put_bool(tw_json_writer *writer, const char *key, bool value);
// `json` goes out as it is. With "", the caller then adds the value to the buffer.
void tw_json_put_raw(tw_json_writer *writer, const char *key, const char *json);

// Adds `text` in quotes. Bytes that are not UTF-8 become U+FFFD.
void tw_json_quote(tw_buffer *out, const char *text);

#endif
