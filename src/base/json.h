// Reads JSON as people type it, and keeps the exact place of everything: unquoted keys and names
// (also 40x30), single quotes, comments, trailing commas, and strings broken over lines.
#ifndef TW_BASE_JSON_H
#define TW_BASE_JSON_H

#include "base/memory.h"
#include "base/source.h"

#define TW_JSON_MAX_DEPTH 64

typedef enum tw_json_kind {
    TW_JSON_NULL,
    TW_JSON_BOOL,
    TW_JSON_NUMBER,
    TW_JSON_STRING,
    TW_JSON_ARRAY,
    TW_JSON_OBJECT
} tw_json_kind;

typedef struct tw_json {
    tw_json_kind kind;
    size_t offset;    // of its first byte in the source
    const char *text; // a string's contents or another scalar's spelling; "" for containers
    size_t length;    // of `text`
    double number;    // a number's value; 0 or 1 for a bool
    size_t count;     // of an array's items or an object's members
    const struct tw_json *first; // item or member, in the order written
    const struct tw_json *next;  // in the parent
    const char *key;             // of a member; NULL elsewhere
    size_t key_offset;
} tw_json;

// Reads the whole source as one value, which lives in `arena`. A repeated key is an error.
tw_status tw_json_read(const tw_source *source, tw_arena *arena, const tw_json **root,
                       tw_error *error);

// NULL if `object` is NULL, is no object, or lacks the key.
const tw_json *tw_json_find(const tw_json *object, const char *key);

// The source offset of byte `index` of a string's text, past quotes and escapes. It costs a scan
// up to `index`, so call it only to report something.
size_t tw_json_offset(const tw_source *source, const tw_json *string, size_t index);

// A number written as 2 or "2", from `low` to `high`; anything else is an error at the value.
tw_status tw_json_number(const tw_source *source, const tw_json *value, double low, double high,
                         double *number, tw_error *error);
tw_status tw_json_integer(const tw_source *source, const tw_json *value, int64_t low, int64_t high,
                          int64_t *integer, tw_error *error);
// An error at the value unless it is of `kind`.
tw_status tw_json_expect(const tw_source *source, const tw_json *value, tw_json_kind kind,
                         tw_error *error);
// Warns of each key that is not in the NULL-terminated `known`, with the nearest that is.
void tw_json_warn_unknown(tw_source *source, const tw_json *object, const char *const *known);

#endif
