// Telling a file's encoding from its bytes, and reading it a character at a time.
#ifndef TW_BASE_ENCODING_H
#define TW_BASE_ENCODING_H

#include <tilewright/base.h>

typedef struct tw_encoding {
    const char *name;
    size_t unit; // bytes in a code unit
    bool big_endian;
    bool legacy; // Windows-1252
} tw_encoding;

tw_encoding tw_encoding_detect(const char *bytes, size_t length);

// The bytes in the next character, or 0 if it is broken or cut short. `length` is above 0.
size_t tw_encoding_next(const tw_encoding *encoding, const char *bytes, size_t length,
                        uint32_t *code_point);

#endif
