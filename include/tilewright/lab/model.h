// A learned model of platformer levels: a generator that turns a latent vector into a segment of
// a level, and a repairer that mends local faults such as broken pipes.
#ifndef TILEWRIGHT_LAB_MODEL_H
#define TILEWRIGHT_LAB_MODEL_H

#include "../level.h"

TW_BEGIN_DECLS

#define TW_MAX_MODEL_BYTES 67108864
#define TW_MAX_REPAIR_HEIGHT 128

// A model never changes, so any number of threads may use it at once.
typedef struct tw_model tw_model;

// Reads a safetensors file that training wrote. A NULL `path` gives the built-in model.
TW_API tw_status tw_model_load(const char *path, tw_model **model, tw_error *error);
// The same from memory. `file` is the name that errors show, and may be NULL.
TW_API tw_status tw_model_read(const void *bytes, size_t length, const char *file, tw_model **model,
                               tw_error *error);
TW_API tw_status tw_model_save(const tw_model *model, const char *path, tw_error *error);
TW_API void tw_model_destroy(tw_model *model);

// The characters of the training levels, in UTF-8.
TW_API const char *tw_model_alphabet(const tw_model *model);
TW_API int tw_model_latent_size(const tw_model *model);
TW_API int tw_model_segment_width(const tw_model *model);
TW_API int tw_model_segment_height(const tw_model *model);

// Makes the segment of a latent vector. Training drew its values from the standard normal.
TW_API tw_status tw_model_generate(const tw_model *model, const double *latent, tw_level **segment,
                                   tw_error *error);

// Makes a mended copy of a level of any width. Tiles are told apart by their glyphs, and those
// that the model does not know stay as they are.
TW_API tw_status tw_model_repair(const tw_model *model, const tw_level *level, tw_level **repaired,
                                 tw_error *error);

TW_END_DECLS
#endif
