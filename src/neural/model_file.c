// A model as a safetensors file. docs/platformer-training.md describes the format.
#include "base/text.h"
#include "io/file.h"
#include "neural/model.h"
#include "neural/safetensors.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define FORMAT "tilewright-platformer-model"
#define VERSION 1

extern const unsigned char tw_built_in_model[], tw_built_in_model_end[];

// Walks over all of a model's tensors. Start with `{model}`.
typedef struct tensor_walk {
    const tw_model *model;
    int role, layer, index; // of the next tensor
    char name[64];
    tw_tensor tensor;
    float *values;
} tensor_walk;

static bool next_tensor(tensor_walk *walk) {
    static const char *const role_names[] = {"generator", "repairer"};
    const tw_network *networks[] = {&walk->model->generator, &walk->model->repairer};
    for (; walk->role < (int)TW_COUNT(networks); walk->role++, walk->layer = 0) {
        const tw_network *network = networks[walk->role];
        for (; walk->layer < network->layer_count; walk->layer++, walk->index = 0) {
            const tw_layer *layer = &network->layers[walk->layer];
            tw_tensor tensors[TW_MAX_LAYER_TENSORS];
            if (walk->index < tw_layer_tensors(layer, tensors)) {
                walk->values = walk->index == 0 ? network->parameters + layer->first_parameter
                                                : walk->values + tw_tensor_size(&walk->tensor);
                walk->tensor = tensors[walk->index++];
                snprintf(walk->name, sizeof walk->name, "%s.%d.%s", role_names[walk->role],
                         walk->layer, walk->tensor.name);
                return true;
            }
        }
    }
    return false;
}

typedef struct short_text {
    char text[24];
} short_text;

static short_text checksum_of(const tw_model *model) {
    const tw_alphabet *alphabet = &model->alphabet;
    const uint8_t facts[] = {alphabet->air, alphabet->ground, (uint8_t)model->height};
    uint64_t hash = tw_hash_bytes(facts, sizeof facts, 0);
    hash = tw_hash_bytes(model->alphabet_text, strlen(model->alphabet_text), hash);
    for (tensor_walk walk = {model}; next_tensor(&walk);) {
        hash = tw_hash_bytes(walk.values, tw_tensor_size(&walk.tensor) * sizeof(float), hash);
    }
    short_text checksum;
    snprintf(checksum.text, sizeof checksum.text, "%016" PRIx64, hash);
    return checksum;
}

static short_text number_text(int number) {
    short_text digits;
    snprintf(digits.text, sizeof digits.text, "%d", number);
    return digits;
}

void tw_model_encode(const tw_model *model, tw_buffer *out) {
    short_text version = number_text(VERSION);
    short_text air = number_text(model->alphabet.air);
    short_text ground = number_text(model->alphabet.ground);
    short_text height = number_text(model->height);
    short_text checksum = checksum_of(model);
    const tw_safetensors_entry metadata[] = {{"format", FORMAT},
                                             {"version", version.text},
                                             {"architecture", model->architecture->name},
                                             {"alphabet", model->alphabet_text},
                                             {"air", air.text},
                                             {"ground", ground.text},
                                             {"height", height.text},
                                             {"checksum", checksum.text},
                                             {0}};
    tw_safetensors_writer writer;
    tw_safetensors_begin(&writer, metadata);
    for (tensor_walk walk = {model}; next_tensor(&walk);) {
        tw_safetensors_add(&writer, walk.name, &walk.tensor, walk.values);
    }
    tw_safetensors_end(&writer, out);
}

static tw_status bad_entry(const tw_safetensors *file, const char *key, tw_error *error) {
    return tw_safetensors_damaged(file, error, "its metadata has no valid '%s'", key);
}

static tw_status read_number(const tw_safetensors *file, const char *key, int low, int high,
                             int *number, tw_error *error) {
    const char *text = tw_safetensors_metadata(file, key);
    char *end = NULL;
    long value = text ? strtol(text, &end, 10) : 0;
    if (!text || end == text || *end != '\0' || value < low || value > high) {
        return bad_entry(file, key, error);
    }
    *number = (int)value;
    return TW_OK;
}

static tw_status check_format(const tw_safetensors *file, tw_error *error) {
    const char *format = tw_safetensors_metadata(file, "format");
    if (!format || strcmp(format, FORMAT) != 0) {
        return tw_fail_in(error, TW_ERROR_INPUT, file->file,
                          "this safetensors file is not a Tilewright model; make one with "
                          "'tilewright platformer train'");
    }
    int version = 0;
    TW_TRY(read_number(file, "version", 1, INT32_MAX, &version, error));
    if (version > VERSION) {
        return tw_fail_in(error, TW_ERROR_INPUT, file->file,
                          "the model has format version %d, and this release reads up to %d; "
                          "use a newer Tilewright",
                          version, VERSION);
    }
    return TW_OK;
}

static tw_status read_alphabet(const tw_safetensors *file, tw_alphabet *alphabet, tw_error *error) {
    const char *text = tw_safetensors_metadata(file, "alphabet");
    if (!text || !*text) {
        return bad_entry(file, "alphabet", error);
    }
    for (const char *end = text + strlen(text); text < end;) {
        uint32_t glyph = 0;
        size_t size = tw_utf8_decode(text, (size_t)(end - text), &glyph);
        if (size == 0 || !tw_is_tile_glyph(glyph) || alphabet->count == TW_MAX_ALPHABET ||
            tw_alphabet_find(alphabet, glyph) != TW_NO_TILE) {
            return bad_entry(file, "alphabet", error);
        }
        alphabet->glyphs[alphabet->count++] = glyph;
        text += size;
    }
    int air = 0;
    int ground = 0;
    TW_TRY(read_number(file, "air", 0, alphabet->count - 1, &air, error));
    TW_TRY(read_number(file, "ground", 0, alphabet->count - 1, &ground, error));
    alphabet->air = (uint8_t)air;
    alphabet->ground = (uint8_t)ground;
    return TW_OK;
}

static tw_status read_model(const tw_safetensors *file, tw_model **model, tw_error *error) {
    TW_TRY(check_format(file, error));
    const char *name = tw_safetensors_metadata(file, "architecture");
    const tw_architecture *architecture = name ? tw_architecture_find(name) : NULL;
    if (!architecture) {
        return bad_entry(file, "architecture", error);
    }
    tw_alphabet alphabet = {0};
    int height = 0;
    TW_TRY(read_alphabet(file, &alphabet, error));
    TW_TRY(read_number(file, "height", 1, TW_MAX_SEGMENT_HEIGHT, &height, error));
    TW_TRY(tw_model_create(architecture, &alphabet, height, model, error));
    for (tensor_walk walk = {*model}; next_tensor(&walk);) {
        TW_TRY(tw_safetensors_read(file, walk.name, &walk.tensor, walk.values, error));
    }
    // Whoever changes the weights with another tool drops the checksum.
    const char *checksum = tw_safetensors_metadata(file, "checksum");
    short_text actual = checksum_of(*model);
    if (checksum && strcmp(checksum, actual.text) != 0) {
        return tw_safetensors_damaged(file, error, "its contents do not match their checksum");
    }
    return TW_OK;
}

tw_status tw_model_read(const void *bytes, size_t length, const char *file, tw_model **model,
                        tw_error *error) {
    if (!model || (!bytes && length > 0)) {
        return tw_fail(error, TW_ERROR_ARGUMENT, "reading a model needs bytes and a place for it");
    }
    *model = NULL;
    tw_safetensors tensors;
    tw_status status = tw_safetensors_open(&tensors, bytes, length, file, error);
    if (status == TW_OK) {
        status = read_model(&tensors, model, error);
    }
    tw_safetensors_close(&tensors);
    if (status != TW_OK) {
        tw_model_destroy(*model);
        *model = NULL;
    }
    return status;
}

tw_status tw_model_load(const char *path, tw_model **model, tw_error *error) {
    if (!path) {
        size_t length = (size_t)((uintptr_t)tw_built_in_model_end - (uintptr_t)tw_built_in_model);
        return tw_model_read(tw_built_in_model, length, "<built-in model>", model, error);
    }
    if (model) {
        *model = NULL;
    }
    tw_buffer contents = {0};
    tw_status status = tw_file_read(path, TW_MAX_MODEL_BYTES, &contents, error);
    if (status == TW_OK) {
        status = tw_model_read(contents.data, contents.length, tw_file_name(path), model, error);
    }
    tw_buffer_release(&contents);
    return status;
}

tw_status tw_model_save(const tw_model *model, const char *path, tw_error *error) {
    if (!model || !path) {
        return tw_fail(error, TW_ERROR_ARGUMENT, "saving needs a model and a path");
    }
    tw_buffer contents = {0};
    tw_model_encode(model, &contents);
    tw_status status = tw_file_write_durably(path, &contents, error);
    tw_buffer_release(&contents);
    return status;
}
