#include "io/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define READ_STEP 65536

struct tw_output {
    FILE *stream;
    bool is_durable;
    bool is_nameless;       // written with no name, so that a kill leaves nothing behind
    char shown[PATH_MAX];   // the path as the user gave it
    char target[PATH_MAX];  // after symbolic links; empty if the stream is written in place
    char partial[PATH_MAX]; // its name until it is whole; empty while it has none
};

static bool is_standard_stream(const char *path) {
    return !path || strcmp(path, "-") == 0;
}

static tw_status fail_system(tw_error *error, const char *path, const char *action) {
    int cause = errno;
    const char *advice = cause == ENOSPC || cause == EDQUOT ? "; free some space and try again"
                         : cause == EISDIR                  ? "; name a file, not a folder"
                         : cause == EPIPE                   ? "; the reader has gone"
                                                            : "";
    return tw_fail_in(error, TW_ERROR_SYSTEM, path, "cannot %s: %s%s", action, strerror(cause),
                      advice);
}

const char *tw_file_name(const char *path) {
    return is_standard_stream(path) ? "<stdin>" : path;
}

const char *tw_file_base_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash ? slash + 1 : path;
}

const char *tw_file_extension(const char *path) {
    const char *dot = strrchr(tw_file_base_name(path), '.');
    return dot ? dot + 1 : "";
}

size_t tw_file_stem_length(const char *path) {
    const char *dot = strrchr(tw_file_base_name(path), '.');
    return dot ? (size_t)(dot - path) : strlen(path);
}

static tw_status read_stream(FILE *stream, const char *name, size_t limit, tw_buffer *contents,
                             tw_error *error) {
    struct stat about;
    bool is_too_large = fstat(fileno(stream), &about) == 0 && S_ISREG(about.st_mode) &&
                        (uint64_t)about.st_size > limit;
    size_t start = contents->length;
    while (!is_too_large && !feof(stream)) {
        char *room = tw_buffer_extend(contents, READ_STEP);
        if (!room) {
            return tw_fail_memory(error);
        }
        size_t got = fread(room, 1, READ_STEP, stream);
        tw_buffer_truncate(contents, contents->length - READ_STEP + got);
        if (ferror(stream)) {
            return fail_system(error, name, "read");
        }
        is_too_large = contents->length - start > limit;
    }
    if (is_too_large) {
        return tw_fail_in(error, TW_ERROR_LIMIT, name,
                          "the file is larger than the limit of %zu bytes", limit);
    }
    tw_buffer_text(contents, "");
    return tw_buffer_status(contents, error);
}

tw_status tw_file_read(const char *path, size_t limit, tw_buffer *contents, tw_error *error) {
    if (is_standard_stream(path)) {
        return read_stream(stdin, tw_file_name(path), limit, contents, error);
    }
    FILE *stream = fopen(path, "rbe");
    if (!stream) {
        return fail_system(error, path, "read");
    }
    tw_status status = read_stream(stream, path, limit, contents, error);
    fclose(stream);
    return status;
}

// Creates each folder that `path` names before a slash.
static tw_status create_parents(const char *path, tw_error *error) {
    char folder[PATH_MAX];
    for (size_t i = 1; path[0] && path[i] && i < sizeof folder; i++) {
        if (path[i] != '/') {
            continue;
        }
        snprintf(folder, i + 1, "%s", path);
        if (access(folder, F_OK) != 0 && mkdir(folder, 0777) != 0 && errno != EEXIST) {
            return fail_system(error, folder, "create the folder");
        }
    }
    return TW_OK;
}

tw_status tw_folder_create(const char *path, tw_error *error) {
    char inside[PATH_MAX];
    snprintf(inside, sizeof inside, "%s/.", path);
    TW_TRY(create_parents(inside, error));
    return access(inside, F_OK) == 0 ? TW_OK : fail_system(error, path, "create the folder");
}

static void folder_of(const char *path, char folder[PATH_MAX]) {
    snprintf(folder, PATH_MAX, "%.*s.", (int)(tw_file_base_name(path) - path), path);
}

static void choose_partial_name(tw_output *output) {
    static atomic_uint serial;
    snprintf(output->partial, sizeof output->partial, "%.*s.tilewright-%ld-%u.partial",
             (int)(tw_file_base_name(output->target) - output->target), output->target,
             (long)getpid(), atomic_fetch_add(&serial, 1));
}

static int open_partial(tw_output *output) {
    int descriptor = -1;
#ifdef O_TMPFILE
    // A nameless file gets its name through /proc, and not every file system has them.
    char folder[PATH_MAX];
    folder_of(output->target, folder);
    if (access("/proc/self/fd", F_OK) == 0) {
        descriptor = open(folder, O_TMPFILE | O_WRONLY | O_CLOEXEC, 0666);
        output->is_nameless = descriptor >= 0;
    }
#endif
    while (descriptor < 0) {
        choose_partial_name(output);
        descriptor = open(output->partial, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
        if (descriptor < 0 && errno != EEXIST) {
            output->partial[0] = '\0';
            break;
        }
    }
    return descriptor;
}

static tw_status open_file(tw_output *output, const char *path, tw_error *error) {
    if (strlen(path) > PATH_MAX - 64) {
        errno = ENAMETOOLONG;
        return fail_system(error, path, "write");
    }
    struct stat about;
    bool exists = stat(path, &about) == 0;
    // A device or a pipe cannot be replaced, only written.
    if ((exists && !S_ISREG(about.st_mode)) || !*tw_file_base_name(path)) {
        output->stream = fopen(path, "wbe");
        return output->stream ? TW_OK : fail_system(error, path, "write");
    }
    if (exists && access(path, W_OK) != 0) {
        return fail_system(error, path, "write");
    }
    if (!exists || !realpath(path, output->target)) {
        snprintf(output->target, sizeof output->target, "%s", path);
        TW_TRY(create_parents(path, error));
    }
    int descriptor = open_partial(output);
    if (descriptor < 0) {
        return fail_system(error, path, "write");
    }
    if (exists) {
        fchmod(descriptor, about.st_mode & 0777);
    }
    output->stream = fdopen(descriptor, "wb");
    if (!output->stream) {
        close(descriptor);
        return tw_fail_memory(error);
    }
    return TW_OK;
}

tw_status tw_output_open(const char *path, tw_output **output, tw_error *error) {
    *output = NULL;
    tw_output *made = calloc(1, sizeof *made);
    if (!made) {
        return tw_fail_memory(error);
    }
    bool is_stdout = is_standard_stream(path) || strcmp(path, "/dev/stdout") == 0;
    snprintf(made->shown, sizeof made->shown, "%s", is_stdout ? "<stdout>" : path);
    made->stream = is_stdout ? stdout : NULL;
    tw_status status = is_stdout ? TW_OK : open_file(made, path, error);
    if (status != TW_OK) {
        return tw_output_close(made, status, error);
    }
    *output = made;
    return TW_OK;
}

tw_status tw_output_write(tw_output *output, const void *bytes, size_t length, tw_error *error) {
    if (length > 0 && fwrite(bytes, 1, length, output->stream) != length) {
        return fail_system(error, output->shown, "write");
    }
    return TW_OK;
}

static bool give_partial_name(tw_output *output) {
    char handle[64];
    snprintf(handle, sizeof handle, "/proc/self/fd/%d", fileno(output->stream));
    do {
        choose_partial_name(output);
        if (linkat(AT_FDCWD, handle, AT_FDCWD, output->partial, AT_SYMLINK_FOLLOW) == 0) {
            return true;
        }
    } while (errno == EEXIST);
    output->partial[0] = '\0';
    return false;
}

static void sync_folder(const char *path) {
    char folder[PATH_MAX];
    folder_of(path, folder);
    int descriptor = open(folder, O_RDONLY | O_CLOEXEC);
    if (descriptor >= 0) {
        fsync(descriptor);
        close(descriptor);
    }
}

static bool finish(tw_output *output) {
    if (fflush(output->stream) != 0) {
        return false;
    }
    if (!output->target[0]) {
        return true;
    }
    if ((output->is_durable && fsync(fileno(output->stream)) != 0) ||
        (output->is_nameless && !give_partial_name(output))) {
        return false;
    }
    int closed = fclose(output->stream);
    output->stream = NULL;
    if (closed != 0 || rename(output->partial, output->target) != 0) {
        return false;
    }
    output->partial[0] = '\0';
    if (output->is_durable) {
        sync_folder(output->target);
    }
    return true;
}

tw_status tw_output_close(tw_output *output, tw_status status, tw_error *error) {
    if (!output) {
        return status;
    }
    if (status == TW_OK && !finish(output)) {
        status = fail_system(error, output->shown, "write");
    }
    if (output->stream && output->stream != stdout) {
        fclose(output->stream);
    }
    if (output->partial[0]) {
        unlink(output->partial);
    }
    free(output);
    return status;
}

static tw_status write_whole(const char *path, const tw_buffer *contents, bool is_durable,
                             tw_error *error) {
    TW_TRY(tw_buffer_status(contents, error));
    tw_output *output = NULL;
    TW_TRY(tw_output_open(path, &output, error));
    output->is_durable = is_durable;
    tw_status status = tw_output_write(output, contents->data, contents->length, error);
    return tw_output_close(output, status, error);
}

tw_status tw_file_write(const char *path, const tw_buffer *contents, tw_error *error) {
    return write_whole(path, contents, false, error);
}

tw_status tw_file_write_durably(const char *path, const tw_buffer *contents, tw_error *error) {
    return write_whole(path, contents, true, error);
}
