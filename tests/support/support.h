// What the C tests share.
#ifndef TW_TESTS_SUPPORT_H
#define TW_TESTS_SUPPORT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "base/buffer.h"
#include <tilewright/level.h>

// Fails the test, showing the error, unless `status` is TW_OK.
void assert_ok(tw_status status, const tw_error *error);
void assert_contains(const char *text, const char *part);

// Runs `work` with its first allocation failing, then its second, and so on until it succeeds.
// Each failure must give TW_ERROR_MEMORY, and no run may leak.
void assert_survives_failed_allocations(tw_status (*work)(const tw_allocator *allocator,
                                                          void *user),
                                        void *user);

// An allocator that counts, and fails allocation number `fail_at` (from 1; 0 for never).
typedef struct counting_allocator {
    size_t allocations, live, fail_at;
} counting_allocator;

tw_allocator counting_hooks(counting_allocator *counts);

// The path of `name` in a folder that is removed at exit. It lasts for the next seven calls.
const char *temporary_path(const char *name);

// Reads a file of the repository, such as "examples/cave.json". The caller releases it.
tw_buffer read_source_file(const char *relative_path);

// A level from rows that each end with a newline. Entity i has glyphs[i] as its glyph and name,
// and any other character is unknown.
tw_level *level_from_rows(const char *rows, const char *glyphs);

#endif
