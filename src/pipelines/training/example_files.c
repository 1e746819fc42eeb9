// Finds example levels in files and folders.
#include "base/text.h"
#include "io/file.h"
#include "pipelines/training/examples.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <tilewright/lab/training.h>

#define MAX_EXAMPLES 65536

typedef struct collection {
    tw_corpus *corpus;
    tw_example *examples;
    size_t count, capacity;
    int64_t tiles;
} collection;

static tw_status add_file(collection *all, const char *path, tw_error *error) {
    const char *name = tw_file_name(path);
    tw_read_options options = tw_read_options_default();
    options.file = tw_arena_text(&all->corpus->arena, name, strlen(name));
    options.on_warning = all->corpus->on_warning;
    options.user = all->corpus->user;
    if (!options.file ||
        !tw_reserve(NULL, &all->examples, &all->capacity, all->count + 1, sizeof *all->examples)) {
        return tw_fail_memory(error);
    }
    tw_level *level = NULL;
    TW_TRY(tw_example_load(path, &options, &level, error));
    all->examples[all->count++] = (tw_example){options.file, level};
    all->tiles += (int64_t)tw_level_width(level) * tw_level_height(level);
    if (all->tiles > TW_MAX_EXAMPLE_TILES || all->count > MAX_EXAMPLES) {
        return tw_fail_in(error, TW_ERROR_LIMIT, name,
                          "with this one the levels are past the limit of %d tiles or %d files; "
                          "give fewer",
                          TW_MAX_EXAMPLE_TILES, MAX_EXAMPLES);
    }
    return TW_OK;
}

// Editors and file managers leave hidden files beside the real ones.
static int is_shown(const struct dirent *entry) {
    return entry->d_name[0] != '.';
}

// By bytes, since the order shapes the model and must not follow the locale.
static int by_name(const struct dirent **a, const struct dirent **b) {
    return strcmp((*a)->d_name, (*b)->d_name);
}

static tw_status add_folder(collection *all, const char *path, tw_error *error);

// Links to folders are not followed, as they may lead in a circle.
static tw_status add_entry(collection *all, const char *folder, const char *name, tw_error *error) {
    tw_buffer path = {0};
    tw_buffer_printf(&path, "%s%s%s", folder, folder[strlen(folder) - 1] == '/' ? "" : "/", name);
    tw_status status = tw_buffer_status(&path, error);
    const char *extension = tw_file_extension(name);
    struct stat facts;
    if (status == TW_OK && lstat(path.data, &facts) == 0 && S_ISDIR(facts.st_mode)) {
        status = add_folder(all, path.data, error);
    } else if (status == TW_OK && tw_text_matches(extension, strlen(extension), "txt")) {
        status = add_file(all, path.data, error);
    }
    tw_buffer_release(&path);
    return status;
}

static tw_status add_folder(collection *all, const char *path, tw_error *error) {
    struct dirent **entries = NULL;
    int count = scandir(path, &entries, is_shown, by_name);
    if (count < 0) {
        return tw_fail_in(error, TW_ERROR_SYSTEM, path, "cannot read the folder: %s",
                          strerror(errno));
    }
    tw_status status = TW_OK;
    for (int i = 0; i < count; i++) {
        if (status == TW_OK) {
            status = add_entry(all, path, entries[i]->d_name, error);
        }
        free(entries[i]);
    }
    free(entries);
    return status;
}

static tw_status add_path(collection *all, const char *path, tw_error *error) {
    struct stat facts;
    if (strcmp(path, "-") == 0 || stat(path, &facts) != 0 || !S_ISDIR(facts.st_mode)) {
        return add_file(all, path, error);
    }
    size_t before = all->count;
    TW_TRY(add_folder(all, path, error));
    if (all->count == before) {
        return tw_fail_in(error, TW_ERROR_INPUT, path,
                          "this folder has no .txt files; name levels with other endings one by "
                          "one");
    }
    return TW_OK;
}

tw_status tw_corpus_load(tw_corpus *corpus, const char *const *paths, size_t count,
                         tw_error *error) {
    collection all = {corpus};
    tw_status status = TW_OK;
    for (size_t i = 0; i < count && status == TW_OK; i++) {
        status = add_path(&all, paths[i], error);
    }
    if (status == TW_OK) {
        status = tw_corpus_build(corpus, all.examples, all.count, error);
    }
    for (size_t i = 0; i < all.count; i++) {
        tw_level_destroy(all.examples[i].level);
    }
    tw_release(NULL, all.examples);
    return status;
}
