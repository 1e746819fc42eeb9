// Marahel scripts: compile one into a program, then run it in a generator, once for each seed.
#ifndef TILEWRIGHT_MARAHEL_H
#define TILEWRIGHT_MARAHEL_H

#include "level.h"

TW_BEGIN_DECLS

#define TW_MAX_SCRIPT_BYTES 4194304
#define TW_DEFAULT_MAX_WORK UINT64_C(20000000000) // steps, each about one tile read or written

// A compiled script. It never changes, so any number of threads may use it at once.
typedef struct tw_program tw_program;

// Reads either dialect. Nothing of `text` or `options` is needed afterwards.
TW_API tw_status tw_program_compile(const char *text, size_t length, const tw_read_options *options,
                                    tw_program **program, tw_error *error);
TW_API void tw_program_destroy(tw_program *program);

TW_API int tw_program_entity_count(const tw_program *program);
TW_API const char *tw_program_entity_name(const tw_program *program, int entity);
TW_API int tw_program_explorer_count(const tw_program *program);
// The usual name of an explorer's type, such as "horz"; "" if there is no such explorer.
TW_API const char *tw_program_explorer_type(const tw_program *program, int explorer);
// The largest width and height that the script asks for. Either pointer may be NULL.
TW_API void tw_program_max_size(const tw_program *program, int *width, int *height);

// The working memory for one level at a time, reused from run to run. Each thread needs its own.
typedef struct tw_generator tw_generator;

// Called after each explorer, which counts from 0; it starts again at 0 when `require` turns an
// attempt down. `level` is valid during the call.
typedef void tw_step_fn(const tw_level *level, int explorer, void *user);

typedef struct tw_generator_options {
    size_t struct_size;
    tw_allocator allocator;
    tw_step_fn *on_step;
    tw_warning_fn *on_warning; // each warning comes once in a generator's life
    tw_cancel_fn *should_cancel;
    void *user;               // passed to the three callbacks
    uint64_t max_work;        // steps that one level may take; 0 for TW_DEFAULT_MAX_WORK
    bool interpret;           // use the plain interpreter: slower, and the same levels
    bool portable;            // use no vector instructions: slower, and the same levels
    bool ignore_requirements; // return the first attempt, whether or not it meets `require`
} tw_generator_options;

static inline tw_generator_options tw_generator_options_default(void) {
    tw_generator_options options = {
        sizeof options, {NULL, NULL, NULL}, NULL, NULL, NULL, NULL, 0, false, false, false};
    return options;
}

// `program` must outlive the generator.
TW_API tw_status tw_generator_create(const tw_program *program, const tw_generator_options *options,
                                     tw_generator **generator, tw_error *error);
TW_API void tw_generator_destroy(tw_generator *generator);

// Fixes the size of later levels. 0 by 0 goes back to the script's own sizes.
TW_API tw_status tw_generator_set_size(tw_generator *generator, int width, int height,
                                       tw_error *error);

// Makes the level of `seed`. It belongs to the generator, and lasts until the next run.
TW_API tw_status tw_generator_run(tw_generator *generator, uint64_t seed, const tw_level **level,
                                  tw_error *error);

TW_END_DECLS
#endif
