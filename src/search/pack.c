#include "search/pack.h"

#include <string.h>

enum { WORD_BYTES = 8 };

void tw_pack_integer(tw_buffer *out, uint64_t value) {
    unsigned char bytes[WORD_BYTES];
    for (int i = 0; i < WORD_BYTES; i++) {
        bytes[i] = (unsigned char)(value >> (8 * i));
    }
    tw_buffer_add(out, bytes, sizeof bytes);
}

void tw_pack_number(tw_buffer *out, double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    tw_pack_integer(out, bits);
}

void tw_pack_numbers(tw_buffer *out, const double *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        tw_pack_number(out, values[i]);
    }
}

void tw_pack_bytes(tw_buffer *out, const void *bytes, size_t length) {
    tw_pack_integer(out, length);
    if (length > 0) {
        tw_buffer_add(out, bytes, length);
    }
}

bool tw_same_bytes(const tw_buffer *a, const tw_buffer *b) {
    return a->length == b->length && (a->length == 0 || memcmp(a->data, b->data, a->length) == 0);
}

tw_unpacker tw_unpack_start(const tw_buffer *buffer) {
    return (tw_unpacker){buffer->data ? buffer->data : "", buffer->length, buffer->failed};
}

static tw_unpacker take(tw_unpacker *in, uint64_t length) {
    if (in->failed || length > in->left) {
        in->failed = true;
        return (tw_unpacker){"", 0, true};
    }
    tw_unpacker view = {in->data, (size_t)length, false};
    in->data += length;
    in->left -= (size_t)length;
    return view;
}

uint64_t tw_unpack_integer(tw_unpacker *in) {
    tw_unpacker word = take(in, WORD_BYTES);
    uint64_t value = 0;
    for (size_t i = 0; i < word.left; i++) {
        value |= (uint64_t)(unsigned char)word.data[i] << (8 * i);
    }
    return value;
}

int tw_unpack_count(tw_unpacker *in, int most) {
    uint64_t value = tw_unpack_integer(in);
    if (most < 0 || value > (uint64_t)most) {
        in->failed = true;
        return 0;
    }
    return (int)value;
}

double tw_unpack_number(tw_unpacker *in) {
    uint64_t bits = tw_unpack_integer(in);
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

void tw_unpack_numbers(tw_unpacker *in, double *values, size_t count) {
    for (size_t i = 0; i < count; i++) {
        values[i] = tw_unpack_number(in);
    }
}

tw_unpacker tw_unpack_view(tw_unpacker *in) {
    return take(in, tw_unpack_integer(in));
}

void tw_unpack_bytes(tw_unpacker *in, tw_buffer *out) {
    tw_unpacker view = tw_unpack_view(in);
    tw_buffer_add(out, view.data, view.left);
}

bool tw_unpack_finished(const tw_unpacker *in) {
    return !in->failed && in->left == 0;
}
