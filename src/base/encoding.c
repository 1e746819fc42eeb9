#include "base/encoding.h"

#include "base/text.h"

#include <string.h>

#define SAMPLE_UNITS 256

static uint32_t unit_at(const tw_encoding *encoding, const char *bytes) {
    uint32_t value = 0;
    for (size_t i = 0; i < encoding->unit; i++) {
        size_t from = encoding->big_endian ? i : encoding->unit - 1 - i;
        value = value << 8 | (unsigned char)bytes[from];
    }
    return value;
}

// Every format that we read is mostly ASCII, which shows the width and order with no BOM.
static bool fits_wide(const tw_encoding *encoding, const char *bytes, size_t length) {
    size_t units = length / encoding->unit;
    if (units > 0 && unit_at(encoding, bytes) == 0xFEFF) {
        return true;
    }
    units = units < SAMPLE_UNITS ? units : SAMPLE_UNITS;
    size_t ascii = 0;
    for (size_t i = 0; i < units; i++) {
        uint32_t value = unit_at(encoding, bytes + i * encoding->unit);
        ascii += value > 0 && value < 0x80;
    }
    return ascii > units / 2;
}

static bool is_utf8(const char *bytes, size_t length) {
    uint32_t code_point = 0;
    for (size_t i = 0; i < length;) {
        size_t size = tw_utf8_decode(bytes + i, length - i, &code_point);
        if (size == 0) {
            return false;
        }
        i += size;
    }
    return true;
}

tw_encoding tw_encoding_detect(const char *bytes, size_t length) {
    static const tw_encoding wide[] = {{"UTF-32", 4, false, false},
                                       {"UTF-32", 4, true, false},
                                       {"UTF-16", 2, false, false},
                                       {"UTF-16", 2, true, false}};
    for (size_t i = 0; i < sizeof wide / sizeof wide[0]; i++) {
        if (fits_wide(&wide[i], bytes, length)) {
            return wide[i];
        }
    }
    if ((length >= 3 && memcmp(bytes, "\xEF\xBB\xBF", 3) == 0) || is_utf8(bytes, length)) {
        return (tw_encoding){"UTF-8", 1, false, false};
    }
    return (tw_encoding){"Windows-1252", 1, false, true};
}

static uint32_t from_windows_1252(uint32_t byte) {
    static const uint16_t unlike_latin1[32] = {
        0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};
    return byte >= 0x80 && byte < 0xA0 ? unlike_latin1[byte - 0x80] : byte;
}

size_t tw_encoding_next(const tw_encoding *encoding, const char *bytes, size_t length,
                        uint32_t *code_point) {
    if (encoding->legacy) {
        *code_point = from_windows_1252((unsigned char)bytes[0]);
        return 1;
    }
    if (encoding->unit == 1) {
        return tw_utf8_decode(bytes, length, code_point);
    }
    if (length < encoding->unit) {
        return 0;
    }
    uint32_t value = unit_at(encoding, bytes);
    if (encoding->unit == 2 && length >= 4 && value >> 10 == 0xD800 >> 10) {
        uint32_t low = unit_at(encoding, bytes + 2);
        *code_point = 0x10000 + ((value & 0x3FF) << 10 | (low & 0x3FF));
        return low >> 10 == 0xDC00 >> 10 ? 4 : 0;
    }
    *code_point = value;
    return value > 0x10FFFF || (value >= 0xD800 && value <= 0xDFFF) ? 0 : encoding->unit;
}
