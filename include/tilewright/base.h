// What every part of Tilewright shares: errors, allocation, callbacks and the version.
//
// Conventions of the whole API:
// - A function that can fail returns a tw_status and takes a tw_error last, which may be NULL.
// - Handles are opaque and come in create/destroy pairs. Destroying NULL does nothing.
// - An options struct comes from its tw_..._options_default(); NULL stands for the defaults. Its
//   first member records its size, so it can grow without breaking compiled callers.
// - The library never prints or exits, and has no global state.
#ifndef TILEWRIGHT_BASE_H
#define TILEWRIGHT_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define TW_VERSION "1.0.0"

#if defined(_WIN32) && defined(TW_BUILDING_SHARED)
#define TW_API __declspec(dllexport)
#elif defined(__GNUC__) && !defined(_WIN32)
#define TW_API __attribute__((visibility("default")))
#else
#define TW_API
#endif

// clang-format off
#ifdef __cplusplus
#define TW_BEGIN_DECLS extern "C" {
#define TW_END_DECLS }
#else
#define TW_BEGIN_DECLS
#define TW_END_DECLS
#endif
// clang-format on

TW_BEGIN_DECLS

typedef enum tw_status {
    TW_OK = 0,
    TW_ERROR_INPUT = 1,     // a script, game, level or stored file is wrong
    TW_ERROR_ARGUMENT = 2,  // the caller passed something that the function does not take
    TW_ERROR_LIMIT = 3,     // past a stated limit or budget, which the message names
    TW_ERROR_MEMORY = 4,    // an allocation failed; nothing has leaked
    TW_ERROR_CANCELLED = 5, // a callback asked to stop
    TW_ERROR_NO_RESULT = 6, // the input is sound, but nothing meets it
    TW_ERROR_SYSTEM = 7     // a file, a thread or another program failed
} tw_status;

// An error or, with status TW_OK, a warning. It owns no memory, and all its text is UTF-8.
typedef struct tw_error {
    tw_status status;
    int line;           // from 1; 0 if the error has no place
    int column;         // from 1, in characters
    int caret;          // how many characters of `excerpt` precede the place
    char file[512];     // empty if unknown
    char excerpt[512];  // the line, or the part of it around the place
    char message[1024]; // the cause, and what to do
} tw_error;

// Enough room for tw_error_format to cut nothing.
#define TW_ERROR_TEXT_SIZE 2560

// Writes "file:line:column: error: message", then the line and a caret if there is a place, with
// no final newline. Returns `text`.
TW_API const char *tw_error_format(const tw_error *error, char *text, size_t size);

// The version of the library that is linked, which may be newer than TW_VERSION.
TW_API const char *tw_version(void);

// Where memory comes from. All zeros means malloc and free. Blocks must be aligned like malloc's.
typedef struct tw_allocator {
    void *(*allocate)(size_t size, void *user); // NULL on failure
    void (*release)(void *block, void *user);
    void *user;
} tw_allocator;

typedef void tw_warning_fn(const tw_error *warning, void *user);

// Polled during long work. Returning true stops it with TW_ERROR_CANCELLED.
typedef bool tw_cancel_fn(void *user);

// Told how far long work has come, by one thread at a time.
typedef void tw_progress_fn(uint64_t done, uint64_t total, void *user);

// How any text is read: scripts, games and levels. The bytes may be UTF-8, UTF-16, UTF-32 or
// Latin-1, with any line endings.
typedef struct tw_read_options {
    size_t struct_size;
    const char *file; // the name that errors show
    tw_allocator allocator;
    tw_warning_fn *on_warning;
    void *user; // passed to on_warning
} tw_read_options;

static inline tw_read_options tw_read_options_default(void) {
    tw_read_options options = {sizeof options, NULL, {NULL, NULL, NULL}, NULL, NULL};
    return options;
}

TW_END_DECLS
#endif
