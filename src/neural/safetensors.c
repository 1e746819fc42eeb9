#include "neural/safetensors.h"

#include "neural/network.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#if defined(__BYTE_ORDER__) && __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__
#error "numbers are copied as they lie in memory, and safetensors files are little-endian"
#endif

#define METADATA_KEY "__metadata__"
#define LENGTH_BYTES sizeof(uint64_t)

void tw_safetensors_begin(tw_safetensors_writer *writer, const tw_safetensors_entry *metadata) {
    *writer = (tw_safetensors_writer){.json = {.out = &writer->header}};
    tw_json_begin_object(&writer->json, NULL);
    tw_json_begin_object(&writer->json, METADATA_KEY);
    for (; metadata->key; metadata++) {
        tw_json_put_string(&writer->json, metadata->key, metadata->value);
    }
    tw_json_end_object(&writer->json);
}

void tw_safetensors_add(tw_safetensors_writer *writer, const char *name, const tw_tensor *tensor,
                        const float *values) {
    tw_json_writer *json = &writer->json;
    tw_json_begin_object(json, name);
    tw_json_put_string(json, "dtype", "F32");
    tw_json_begin_array(json, "shape");
    for (int axis = 0; axis < tensor->rank; axis++) {
        tw_json_put_integer(json, NULL, tensor->sizes[axis]);
    }
    tw_json_end_array(json);
    tw_json_begin_array(json, "data_offsets");
    tw_json_put_unsigned(json, NULL, writer->data.length);
    tw_buffer_add(&writer->data, values, tw_tensor_size(tensor) * sizeof *values);
    tw_json_put_unsigned(json, NULL, writer->data.length);
    tw_json_end_array(json);
    tw_json_end_object(json);
}

void tw_safetensors_end(tw_safetensors_writer *writer, tw_buffer *out) {
    tw_json_end_object(&writer->json);
    // Readers that map the file want the data aligned.
    while (writer->header.length % LENGTH_BYTES != 0 && !writer->header.failed) {
        tw_buffer_char(&writer->header, ' ');
    }
    uint64_t header_length = writer->header.length;
    tw_buffer_add(out, &header_length, LENGTH_BYTES);
    tw_buffer_add(out, writer->header.data, writer->header.length);
    tw_buffer_add(out, writer->data.data, writer->data.length);
    out->failed |= writer->header.failed || writer->data.failed;
    tw_buffer_release(&writer->header);
    tw_buffer_release(&writer->data);
}

tw_status tw_safetensors_damaged(const tw_safetensors *tensors, tw_error *error, const char *format,
                                 ...) {
    char cause[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return tw_fail_in(error, TW_ERROR_INPUT, tensors->file,
                      "the model is damaged: %s; copy or train it again", cause);
}

static tw_status read_header(tw_safetensors *tensors, const char *text, size_t length,
                             tw_error *error) {
    tw_source source;
    tw_status status =
        tw_source_open(&source, text, length, TW_MAX_SAFETENSORS_HEADER, "header", NULL, NULL);
    if (status == TW_OK) {
        status = tw_json_read(&source, &tensors->arena, &tensors->header, NULL);
    }
    tw_source_close(&source);
    if (status == TW_ERROR_MEMORY) {
        return tw_fail_memory(error);
    }
    return status == TW_OK ? TW_OK
                           : tw_safetensors_damaged(tensors, error, "its header is not JSON");
}

tw_status tw_safetensors_open(tw_safetensors *tensors, const void *bytes, size_t length,
                              const char *file, tw_error *error) {
    *tensors = (tw_safetensors){.file = file};
    const char *text = bytes;
    uint64_t header_length = 0;
    if (length > LENGTH_BYTES) {
        memcpy(&header_length, text, LENGTH_BYTES);
    }
    if (header_length == 0 || header_length > TW_MAX_SAFETENSORS_HEADER ||
        text[LENGTH_BYTES] != '{') {
        return tw_fail_in(error, TW_ERROR_INPUT, file,
                          "this is not a model; give a .safetensors file that "
                          "'tilewright platformer train' wrote");
    }
    if (header_length > length - LENGTH_BYTES) {
        return tw_safetensors_damaged(tensors, error, "the file is cut short");
    }
    tensors->data = text + LENGTH_BYTES + header_length;
    tensors->data_length = length - LENGTH_BYTES - (size_t)header_length;
    return read_header(tensors, text + LENGTH_BYTES, (size_t)header_length, error);
}

void tw_safetensors_close(tw_safetensors *tensors) {
    tw_arena_release(&tensors->arena);
}

static const char *text_of(const tw_json *object, const char *key) {
    const tw_json *value = tw_json_find(object, key);
    return value && value->kind == TW_JSON_STRING ? value->text : NULL;
}

const char *tw_safetensors_metadata(const tw_safetensors *tensors, const char *key) {
    return text_of(tw_json_find(tensors->header, METADATA_KEY), key);
}

// False unless the member is an array of `count` whole numbers, none below 0.
static bool read_sizes(const tw_json *object, const char *key, int count, uint64_t *sizes) {
    const tw_json *array = tw_json_find(object, key);
    if (!array || array->kind != TW_JSON_ARRAY || array->count != (size_t)count) {
        return false;
    }
    for (const tw_json *item = array->first; item; item = item->next) {
        if (item->kind != TW_JSON_NUMBER || item->number < 0 || item->number > 0x1p53 ||
            item->number != floor(item->number)) {
            return false;
        }
        *sizes++ = (uint64_t)item->number;
    }
    return true;
}

static bool has_shape(const tw_json *entry, const tw_tensor *tensor) {
    uint64_t sizes[TW_MAX_TENSOR_RANK] = {0};
    bool matches = read_sizes(entry, "shape", tensor->rank, sizes);
    for (int axis = 0; matches && axis < tensor->rank; axis++) {
        matches = sizes[axis] == (uint64_t)tensor->sizes[axis];
    }
    return matches;
}

tw_status tw_safetensors_read(const tw_safetensors *tensors, const char *name,
                              const tw_tensor *tensor, float *values, tw_error *error) {
    const tw_json *entry = tw_json_find(tensors->header, name);
    if (!entry) {
        return tw_safetensors_damaged(tensors, error, "it lacks the tensor %s", name);
    }
    const char *type = text_of(entry, "dtype");
    if (!type || strcmp(type, "F32") != 0) {
        return tw_safetensors_damaged(tensors, error, "the tensor %s is not of type F32", name);
    }
    size_t count = tw_tensor_size(tensor);
    uint64_t offsets[2] = {0};
    if (!has_shape(entry, tensor) || !read_sizes(entry, "data_offsets", 2, offsets) ||
        offsets[1] != offsets[0] + count * sizeof *values) {
        return tw_safetensors_damaged(tensors, error, "the tensor %s has the wrong shape", name);
    }
    if (offsets[1] > tensors->data_length) {
        return tw_safetensors_damaged(tensors, error, "the file is cut short");
    }
    memcpy(values, tensors->data + offsets[0], count * sizeof *values);
    for (size_t i = 0; i < count; i++) {
        if (!isfinite(values[i])) {
            return tw_safetensors_damaged(tensors, error, "the tensor %s is not finite", name);
        }
    }
    return TW_OK;
}
