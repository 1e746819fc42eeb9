#include "cli/studio_page.h"

#include "base/memory.h"
#include "io/file.h"
#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define MAX_FILE_BYTES (16U << 20)

static const char *const media_types[][2] = {
    {"html", "text/html; charset=utf-8"},
    {"js", "text/javascript; charset=utf-8"},
    {"css", "text/css; charset=utf-8"},
    {"txt", "text/plain; charset=utf-8"},
    {"svg", "image/svg+xml"},
    {"woff2", "font/woff2"},
};

// From the command's own folder, so that an installation or a checkout may be moved.
static const char *const places[] = {CLI_STUDIO_INSTALLED_PAGE, "../studio/dist"};

static const char *media_type(const char *name) {
    for (size_t i = 0; i < TW_COUNT(media_types); i++) {
        if (strcmp(tw_file_extension(name), media_types[i][0]) == 0) {
            return media_types[i][1];
        }
    }
    return NULL;
}

static bool join(char path[PATH_MAX], const char *folder, const char *name) {
    return snprintf(path, PATH_MAX, "%s/%s", folder, name) < PATH_MAX;
}

static bool is_plain_file(const char *path) {
    struct stat status;
    return lstat(path, &status) == 0 && S_ISREG(status.st_mode);
}

// The rater's entry is asked for too, lest some other site's folder be taken for the page.
static bool holds_page(const char *folder) {
    char path[PATH_MAX];
    return join(path, folder, "index.html") && is_plain_file(path) &&
           join(path, folder, "rate.html") && is_plain_file(path);
}

static bool find_page(char folder[PATH_MAX]) {
    char home[PATH_MAX] = {0};
    if (readlink("/proc/self/exe", home, sizeof home - 1) <= 0) {
        return false;
    }
    *strrchr(home, '/') = '\0';
    for (size_t i = 0; i < TW_COUNT(places); i++) {
        if (join(folder, home, places[i]) && holds_page(folder)) {
            return true;
        }
    }
    return false;
}

static tw_status add_file(cli_page *page, const char *folder, const char *name, tw_error *error) {
    char path[PATH_MAX];
    const char *type = media_type(name);
    if (!type || name[0] == '.' || !join(path, folder, name) || !is_plain_file(path)) {
        return TW_OK;
    }
    if (!tw_reserve(NULL, &page->files, &page->capacity, page->count + 1, sizeof *page->files)) {
        return tw_fail_memory(error);
    }
    cli_page_file *file = &page->files[page->count++];
    *file = (cli_page_file){.type = type};
    snprintf(file->name, sizeof file->name, "%s", name);
    return tw_file_read(path, MAX_FILE_BYTES, &file->contents, error);
}

static tw_status add_files(cli_page *page, const char *folder, tw_error *error) {
    DIR *listing = opendir(folder);
    if (!listing) {
        return tw_fail_in(error, TW_ERROR_SYSTEM, folder, "cannot list it: %s", strerror(errno));
    }
    tw_status status = TW_OK;
    for (struct dirent *entry; status == TW_OK && (entry = readdir(listing));) {
        status = add_file(page, folder, entry->d_name, error);
    }
    closedir(listing);
    return status;
}

tw_status cli_page_load(cli_page *page, const char *folder, tw_error *error) {
    if (folder && !holds_page(folder)) {
        return tw_fail_in(error, TW_ERROR_INPUT, folder,
                          "the studio's page is not here; `make studio` builds it in studio/dist");
    }
    char found[PATH_MAX];
    if (!folder && !find_page(found)) {
        return tw_fail(error, TW_ERROR_SYSTEM,
                       "the studio's page has not been built; run `make studio` in the source "
                       "folder (and install again), or name its folder with --page");
    }
    return add_files(page, folder ? folder : found, error);
}

const cli_page_file *cli_page_find(const cli_page *page, const char *name) {
    for (size_t i = 0; i < page->count; i++) {
        if (strcmp(page->files[i].name, name) == 0) {
            return &page->files[i];
        }
    }
    return NULL;
}

void cli_page_release(cli_page *page) {
    for (size_t i = 0; i < page->count; i++) {
        tw_buffer_release(&page->files[i].contents);
    }
    tw_release(NULL, page->files);
    *page = (cli_page){0};
}
