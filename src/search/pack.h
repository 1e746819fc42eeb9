// Values as bytes that mean the same on every machine: for checkpoints and for results that travel
// between ranks.
#ifndef TW_SEARCH_PACK_H
#define TW_SEARCH_PACK_H

#include "base/buffer.h"

void tw_pack_integer(tw_buffer *out, uint64_t value);
void tw_pack_number(tw_buffer *out, double value);
void tw_pack_numbers(tw_buffer *out, const double *values, size_t count);
void tw_pack_bytes(tw_buffer *out, const void *bytes, size_t length); // with their length

bool tw_same_bytes(const tw_buffer *a, const tw_buffer *b);

// Reading past the end or out of range gives zeros and sets `failed`, so check once, at the end.
typedef struct tw_unpacker {
    const char *data;
    size_t left;
    bool failed;
} tw_unpacker;

tw_unpacker tw_unpack_start(const tw_buffer *buffer);
uint64_t tw_unpack_integer(tw_unpacker *in);
int tw_unpack_count(tw_unpacker *in, int most); // an integer from 0 to `most`
double tw_unpack_number(tw_unpacker *in);
void tw_unpack_numbers(tw_unpacker *in, double *values, size_t count);
// What tw_pack_bytes wrote: as a view into the input, or appended to `out`.
tw_unpacker tw_unpack_view(tw_unpacker *in);
void tw_unpack_bytes(tw_unpacker *in, tw_buffer *out);
// Whether everything was read, and no more.
bool tw_unpack_finished(const tw_unpacker *in);

#endif
