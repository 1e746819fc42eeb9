// The safetensors format (https://github.com/huggingface/safetensors), for 32-bit floats: the
// length of a JSON header, the header, and then the tensors that it describes.
#ifndef TW_NEURAL_SAFETENSORS_H
#define TW_NEURAL_SAFETENSORS_H

#include "base/json.h"
#include "base/json_writer.h"
#include "neural/layer.h"

#define TW_MAX_SAFETENSORS_HEADER 1048576

typedef struct tw_safetensors_entry {
    const char *key, *value;
} tw_safetensors_entry;

// It points into itself, so it must not be moved.
typedef struct tw_safetensors_writer {
    tw_buffer header, data;
    tw_json_writer json;
} tw_safetensors_writer;

// `metadata` ends with {0}.
void tw_safetensors_begin(tw_safetensors_writer *writer, const tw_safetensors_entry *metadata);
void tw_safetensors_add(tw_safetensors_writer *writer, const char *name, const tw_tensor *tensor,
                        const float *values);
// Appends the file to `out`, and releases the writer.
void tw_safetensors_end(tw_safetensors_writer *writer, tw_buffer *out);

typedef struct tw_safetensors {
    const char *file;
    tw_arena arena;
    const tw_json *header;
    const char *data;
    size_t data_length;
} tw_safetensors;

// `bytes` and `file` must outlive it. Close it whatever the status.
tw_status tw_safetensors_open(tw_safetensors *tensors, const void *bytes, size_t length,
                              const char *file, tw_error *error);
void tw_safetensors_close(tw_safetensors *tensors);

// NULL if the metadata has no such text.
const char *tw_safetensors_metadata(const tw_safetensors *tensors, const char *key);
// Copies out a tensor, which must have this shape and be finite.
tw_status tw_safetensors_read(const tw_safetensors *tensors, const char *name,
                              const tw_tensor *tensor, float *values, tw_error *error);

// "the model is damaged: ...; ..."
tw_status tw_safetensors_damaged(const tw_safetensors *tensors, tw_error *error, const char *format,
                                 ...) TW_PRINTF(3, 4);

#endif
