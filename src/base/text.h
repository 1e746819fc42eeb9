// Characters, numbers and names in text, the same in every locale.
#ifndef TW_BASE_TEXT_H
#define TW_BASE_TEXT_H

#include <tilewright/base.h>

#define TW_REPLACEMENT_CHARACTER 0xFFFDU

// The bytes in the character at `text`, or 0 if they are not valid UTF-8.
size_t tw_utf8_decode(const char *text, size_t length, uint32_t *code_point);
// Writes 1 to 4 bytes, and returns how many.
size_t tw_utf8_encode(uint32_t code_point, char bytes[4]);

// Reads a decimal number ("-2", ".5", "1e3") at the start of `text`. Returns the bytes used, or 0
// if there is no finite number.
size_t tw_number_read(const char *text, size_t length, double *value);

// Whether the `length` bytes at `text` are `word`, ignoring ASCII case.
bool tw_text_matches(const char *text, size_t length, const char *word);

// Finds the known name nearest to a misspelt one: start, offer each, then take the hint.
typedef struct tw_nearest {
    const char *word;
    size_t length;
    const char *best; // NULL until a name is offered, which must outlive this
    size_t distance;
    char hint[160];
} tw_nearest;

tw_nearest tw_nearest_start(const char *word, size_t length);
void tw_nearest_offer(tw_nearest *nearest, const char *name);
// "; did you mean 'solid'?", "; the nearest known name is 'solid'" if it is far, or "".
const char *tw_nearest_hint(tw_nearest *nearest);

#endif
