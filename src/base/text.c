#include "base/text.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define MAX_DIGITS 40   // far more than a double holds
#define MAX_COMPARED 48 // bytes of a name that count towards its distance

size_t tw_utf8_decode(const char *text, size_t length, uint32_t *code_point) {
    static const uint32_t smallest[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)text;
    if (length == 0) {
        return 0;
    }
    if (bytes[0] < 0x80) {
        *code_point = bytes[0];
        return 1;
    }
    size_t size = bytes[0] >= 0xF0 ? 4 : bytes[0] >= 0xE0 ? 3 : 2;
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4 || size > length) {
        return 0;
    }
    uint32_t value = bytes[0] & (0x7FU >> size);
    for (size_t i = 1; i < size; i++) {
        if ((bytes[i] & 0xC0) != 0x80) {
            return 0;
        }
        value = value << 6 | (bytes[i] & 0x3FU);
    }
    if (value < smallest[size] || value > 0x10FFFF || (value >= 0xD800 && value <= 0xDFFF)) {
        return 0;
    }
    *code_point = value;
    return size;
}

size_t tw_utf8_encode(uint32_t code_point, char bytes[4]) {
    static const unsigned lead[] = {0, 0, 0xC0, 0xE0, 0xF0};
    size_t size = code_point < 0x80 ? 1 : code_point < 0x800 ? 2 : code_point < 0x10000 ? 3 : 4;
    for (size_t i = size - 1; i > 0; i--) {
        bytes[i] = (char)(0x80 | (code_point & 0x3F));
        code_point >>= 6;
    }
    bytes[0] = (char)(lead[size] | code_point);
    return size;
}

static bool digit_at(const char *text, size_t length, size_t i) {
    return i < length && text[i] >= '0' && text[i] <= '9';
}

// Adds an exponent such as "e-3" at `i`, if there is one, and returns where the number ends.
static size_t read_exponent(const char *text, size_t length, size_t i, int64_t *exponent) {
    if (i + 1 >= length || (text[i] != 'e' && text[i] != 'E')) {
        return i;
    }
    size_t end = i + 1 + (text[i + 1] == '-' || text[i + 1] == '+');
    if (!digit_at(text, length, end)) {
        return i;
    }
    int64_t size = 0;
    for (; digit_at(text, length, end); end++) {
        size = size < INT32_MAX ? size * 10 + (text[end] - '0') : size;
    }
    *exponent += text[i + 1] == '-' ? -size : size;
    return end;
}

size_t tw_number_read(const char *text, size_t length, double *value) {
    // strtod rounds correctly but wants the locale's separator, so it is given none: "25e-1".
    char plain[MAX_DIGITS + 16] = "0";
    size_t kept = 1;
    int64_t exponent = 0;
    bool has_digit = false;
    bool has_point = false;
    size_t i = length > 0 && (text[0] == '-' || text[0] == '+');
    for (; digit_at(text, length, i) || (i < length && text[i] == '.' && !has_point); i++) {
        if (text[i] == '.') {
            has_point = true;
            continue;
        }
        has_digit = true;
        exponent -= has_point;
        if (kept > MAX_DIGITS) {
            exponent++;
        } else if (kept > 1 || text[i] != '0') {
            plain[kept++] = text[i];
        }
    }
    if (!has_digit) {
        return 0;
    }
    i = read_exponent(text, length, i, &exponent);
    exponent = exponent < -9999 ? -9999 : exponent > 9999 ? 9999 : exponent;
    snprintf(plain + kept, sizeof plain - kept, "e%d", (int)exponent);
    double size = strtod(plain, NULL);
    if (!isfinite(size)) {
        return 0;
    }
    *value = text[0] == '-' ? -size : size;
    return i;
}

static int lower(char c) {
    return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

bool tw_text_matches(const char *text, size_t length, const char *word) {
    for (size_t i = 0; i < length; i++) {
        if (word[i] == '\0' || lower(text[i]) != lower(word[i])) {
            return false;
        }
    }
    return word[length] == '\0';
}

static size_t least(size_t a, size_t b) {
    return a < b ? a : b;
}

// Insertions, deletions, changes and swaps of neighbours, ignoring case.
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length) {
    size_t rows[3][MAX_COMPARED + 1] = {{0}};
    for (size_t i = 0; i <= a_length; i++) {
        size_t *row = rows[i % 3];
        const size_t *above = rows[(i + 2) % 3];
        for (size_t j = 0; j <= b_length; j++) {
            if (i == 0 || j == 0) {
                row[j] = i + j;
                continue;
            }
            size_t changed = above[j - 1] + (lower(a[i - 1]) != lower(b[j - 1]));
            row[j] = least(changed, least(above[j], row[j - 1]) + 1);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
                row[j] = least(row[j], rows[(i + 1) % 3][j - 2] + 1);
            }
        }
    }
    return rows[a_length % 3][b_length];
}

tw_nearest tw_nearest_start(const char *word, size_t length) {
    return (tw_nearest){.word = word, .length = least(length, MAX_COMPARED), .distance = SIZE_MAX};
}

void tw_nearest_offer(tw_nearest *nearest, const char *name) {
    size_t distance =
        edit_distance(nearest->word, nearest->length, name, least(strlen(name), MAX_COMPARED));
    if (distance < nearest->distance) {
        nearest->distance = distance;
        nearest->best = name;
    }
}

const char *tw_nearest_hint(tw_nearest *nearest) {
    if (!nearest->best) {
        return "";
    }
    bool is_close = nearest->distance <= 1 + nearest->length / 3;
    snprintf(nearest->hint, sizeof nearest->hint,
             is_close ? "; did you mean '%.100s'?" : "; the nearest known name is '%.100s'",
             nearest->best);
    return nearest->hint;
}
