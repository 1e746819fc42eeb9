#include "support/support.h"

#include "io/file.h"

#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

void assert_ok(tw_status status, const tw_error *error) {
    char text[TW_ERROR_TEXT_SIZE];
    if (status != TW_OK) {
        fail_msg("status %d: %s", status, error ? tw_error_format(error, text, sizeof text) : "");
    }
}

void assert_contains(const char *text, const char *part) {
    if (!strstr(text, part)) {
        fail_msg("\"%s\" lacks \"%s\"", text, part);
    }
}

static void *counted_allocate(size_t size, void *user) {
    counting_allocator *counts = user;
    if (++counts->allocations == counts->fail_at) {
        return NULL;
    }
    counts->live++;
    return malloc(size);
}

static void counted_release(void *block, void *user) {
    counting_allocator *counts = user;
    counts->live--;
    free(block);
}

tw_allocator counting_hooks(counting_allocator *counts) {
    return (tw_allocator){counted_allocate, counted_release, counts};
}

void assert_survives_failed_allocations(tw_status (*work)(const tw_allocator *allocator,
                                                          void *user),
                                        void *user) {
    for (size_t fail_at = 1;; fail_at++) {
        counting_allocator counts = {.fail_at = fail_at};
        tw_allocator allocator = counting_hooks(&counts);
        tw_status status = work(&allocator, user);
        assert_int_equal(counts.live, 0);
        if (counts.allocations < fail_at) {
            assert_int_equal(status, TW_OK);
            assert_true(counts.allocations > 0);
            return;
        }
        assert_int_equal(status, TW_ERROR_MEMORY);
    }
}

static char temporary_folder[64];
static pid_t folder_owner;

static int remove_entry(const char *path, const struct stat *about, int kind, struct FTW *walk) {
    (void)about;
    (void)kind;
    (void)walk;
    return remove(path);
}

static void remove_temporary_folder(void) {
    if (getpid() == folder_owner) {
        nftw(temporary_folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    }
}

const char *temporary_path(const char *name) {
    static char paths[8][PATH_MAX];
    static size_t calls;
    if (!temporary_folder[0]) {
        snprintf(temporary_folder, sizeof temporary_folder, "/tmp/tilewright-test-XXXXXX");
        assert_non_null(mkdtemp(temporary_folder));
        folder_owner = getpid();
        atexit(remove_temporary_folder);
    }
    char *path = paths[calls++ % TW_COUNT(paths)];
    snprintf(path, PATH_MAX, "%s/%s", temporary_folder, name);
    return path;
}

tw_buffer read_source_file(const char *relative_path) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s", TW_SOURCE_DIR, relative_path);
    tw_buffer contents = {0};
    tw_error error;
    assert_ok(tw_file_read(path, SIZE_MAX, &contents, &error), &error);
    return contents;
}

tw_level *level_from_rows(const char *rows, const char *glyphs) {
    int width = (int)strcspn(rows, "\n");
    int height = (int)strlen(rows) / (width + 1);
    tw_level *level = NULL;
    tw_error error;
    assert_ok(tw_level_create(width, height, NULL, &level, &error), &error);
    for (const char *glyph = glyphs; *glyph; glyph++) {
        const char name[] = {*glyph, '\0'};
        assert_ok(tw_level_add_entity(level, name, (unsigned char)*glyph, TW_COLOR_DEFAULT, &error),
                  &error);
    }
    for (int y = 0; y < height; y++) {
        for (int x = 0; x < width; x++) {
            const char *found = strchr(glyphs, rows[y * (width + 1) + x]);
            tw_level_set_tile(level, x, y, found ? (int)(found - glyphs) : -1);
        }
    }
    return level;
}
