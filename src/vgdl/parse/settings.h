// Reads `key=value` words into the members of a struct, as a table of fields directs.
#ifndef TW_VGDL_PARSE_SETTINGS_H
#define TW_VGDL_PARSE_SETTINGS_H

#include "vgdl/parse/parser.h"

#define TW_VGDL_MAX_NUMBER 1000000000

typedef enum tw_vgdl_field_kind {
    TW_VGDL_FIELD_IGNORED, // it only matters to GVGAI's own window
    TW_VGDL_FIELD_INTEGER,
    TW_VGDL_FIELD_NUMBER,
    TW_VGDL_FIELD_FLAG,
    TW_VGDL_FIELD_HEADING,
    TW_VGDL_FIELD_COLOR,
    TW_VGDL_FIELD_TYPE,
    TW_VGDL_FIELD_TYPES,
    TW_VGDL_FIELD_EFFECT,
    TW_VGDL_FIELD_PHYSICS
} tw_vgdl_field_kind;

typedef struct tw_vgdl_field {
    const char *key;
    tw_vgdl_field_kind kind;
    size_t offset;
    int low, high; // of a number
} tw_vgdl_field;

#define TW_VGDL_FIELD(key, kind, type, member)                                                     \
    { key, TW_VGDL_FIELD_##kind, offsetof(type, member), -TW_VGDL_MAX_NUMBER, TW_VGDL_MAX_NUMBER }
#define TW_VGDL_RANGE(key, kind, type, member, low, high)                                          \
    { key, TW_VGDL_FIELD_##kind, offsetof(type, member), low, high }
#define TW_VGDL_IGNORED(key)                                                                       \
    { key, TW_VGDL_FIELD_IGNORED, 0, 0, 0 }

// What one class, effect or termination takes.
typedef struct tw_vgdl_form {
    const char *name;
    const tw_vgdl_field *fields; // ends with a NULL key
    const char *keys[4];         // lists like those of the vocabulary; the rest are NULL
} tw_vgdl_form;

// Reads the line's settings from word `start` on that the form takes, and marks them as used.
tw_status tw_vgdl_read_settings(const tw_vgdl_parser *parser, const tw_vgdl_form *form,
                                const tw_vgdl_line *line, int start, void *target);
// The same for the defaults of a row of the vocabulary.
tw_status tw_vgdl_read_defaults(const tw_vgdl_parser *parser, const tw_vgdl_form *form,
                                const char *defaults, void *target);
// An error at `place` if the form needs a key that has left its member unset.
tw_status tw_vgdl_check_needed(const tw_vgdl_parser *parser, const tw_vgdl_form *form,
                               const void *target, tw_vgdl_word place);
// Warns of each setting that nothing has used.
void tw_vgdl_warn_unused(tw_vgdl_parser *parser, const tw_vgdl_form *form, const tw_vgdl_line *line,
                         int start);

#endif
