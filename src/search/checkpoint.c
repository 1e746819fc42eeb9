// A checkpoint is MAGIC, then in the encoding of pack.h: the format's version, the kind, the kind's
// version, the seed, the settings, the state, and a hash of all that came before.
#include "search/checkpoint.h"

#include "base/random.h"
#include "io/file.h"
#include "search/ranks.h"

#include <errno.h>
#include <inttypes.h>
#include <string.h>
#include <sys/stat.h>

static const char MAGIC[] = "Tilewright checkpoint\n";
enum { MAGIC_BYTES = sizeof MAGIC - 1, FORMAT_VERSION = 1, HASH_BYTES = 8, SHOWN_BYTES = 80 };

// A setting is its name, whether its value means anything to a reader, and its value as text.
static void add_setting(tw_run *run, const char *name, bool readable, tw_buffer *value) {
    tw_pack_bytes(&run->settings, name, strlen(name));
    tw_pack_integer(&run->settings, readable);
    tw_pack_bytes(&run->settings, value->data, value->length);
    run->settings.failed |= value->failed;
    tw_buffer_release(value);
}

void tw_run_integer(tw_run *run, const char *name, int64_t value) {
    tw_buffer text = {0};
    tw_buffer_printf(&text, "%" PRId64, value);
    add_setting(run, name, true, &text);
}

void tw_run_number(tw_run *run, const char *name, double value) {
    tw_buffer text = {0};
    tw_buffer_number(&text, value);
    add_setting(run, name, true, &text);
}

void tw_run_text(tw_run *run, const char *name, const char *value) {
    tw_buffer text = {0};
    tw_buffer_text(&text, value && *value ? value : "none");
    add_setting(run, name, true, &text);
}

void tw_run_content(tw_run *run, const char *name, const void *bytes, size_t length) {
    tw_buffer text = {0};
    tw_pack_integer(&text, tw_hash_bytes(length > 0 ? bytes : "", length, 0));
    add_setting(run, name, false, &text);
}

void tw_run_release(tw_run *run) {
    tw_buffer_release(&run->settings);
}

void tw_checkpoint_encode(const tw_run *run, const tw_buffer *state, tw_buffer *file) {
    tw_buffer_add(file, MAGIC, MAGIC_BYTES);
    tw_pack_integer(file, FORMAT_VERSION);
    tw_pack_bytes(file, run->kind, strlen(run->kind));
    tw_pack_integer(file, (uint64_t)run->version);
    tw_pack_integer(file, run->seed);
    tw_pack_bytes(file, run->settings.data, run->settings.length);
    tw_pack_bytes(file, state->data, state->length);
    file->failed |= run->settings.failed || state->failed;
    if (!file->failed) {
        tw_pack_integer(file, tw_hash_bytes(file->data, file->length, 0));
    }
}

typedef struct saved_run {
    tw_unpacker kind, settings, state;
    uint64_t version, seed;
} saved_run;

static tw_status fail_damaged(const char *path, tw_error *error) {
    return tw_fail_in(error, TW_ERROR_INPUT, path,
                      "the checkpoint is damaged or cut short; restore it from a copy, or delete "
                      "it to start again");
}

static tw_status split(const tw_buffer *file, const char *path, saved_run *saved, tw_error *error) {
    if (file->length < MAGIC_BYTES || memcmp(file->data, MAGIC, MAGIC_BYTES) != 0) {
        return tw_fail_in(error, TW_ERROR_INPUT, path,
                          "this is not a Tilewright checkpoint; name the file that the search "
                          "saved");
    }
    tw_unpacker in = {file->data + MAGIC_BYTES, file->length - MAGIC_BYTES, false};
    uint64_t format = tw_unpack_integer(&in);
    if (format > FORMAT_VERSION) {
        return tw_fail_in(error, TW_ERROR_INPUT, path,
                          "the checkpoint has format %" PRIu64 " and this release reads format %d; "
                          "resume it with the release that made it",
                          format, FORMAT_VERSION);
    }
    saved->kind = tw_unpack_view(&in);
    saved->version = tw_unpack_integer(&in);
    saved->seed = tw_unpack_integer(&in);
    saved->settings = tw_unpack_view(&in);
    saved->state = tw_unpack_view(&in);
    uint64_t hash = tw_unpack_integer(&in);
    if (!tw_unpack_finished(&in) ||
        hash != tw_hash_bytes(file->data, file->length - HASH_BYTES, 0)) {
        return fail_damaged(path, error);
    }
    return TW_OK;
}

static bool same(tw_unpacker a, tw_unpacker b) {
    return a.left == b.left && memcmp(a.data, b.data, a.left) == 0;
}

static int shown(tw_unpacker text) {
    return text.left < SHOWN_BYTES ? (int)text.left : SHOWN_BYTES;
}

#define SAME_OR_AFRESH "; resume with the same settings, or delete it to start again"

static tw_status compare_settings(tw_unpacker saved, tw_unpacker wanted, const char *path,
                                  tw_error *error) {
    while (saved.left > 0 || wanted.left > 0) {
        tw_unpacker name = tw_unpack_view(&wanted);
        bool readable = tw_unpack_integer(&wanted) != 0;
        tw_unpacker value = tw_unpack_view(&wanted);
        tw_unpacker saved_name = tw_unpack_view(&saved);
        tw_unpack_integer(&saved);
        tw_unpacker saved_value = tw_unpack_view(&saved);
        if (saved.failed || wanted.failed || !same(name, saved_name)) {
            return tw_fail_in(error, TW_ERROR_INPUT, path,
                              "the checkpoint was made with other settings" SAME_OR_AFRESH);
        }
        if (same(value, saved_value)) {
            continue;
        }
        if (!readable) {
            return tw_fail_in(error, TW_ERROR_INPUT, path,
                              "the checkpoint was made with another %.*s" SAME_OR_AFRESH,
                              shown(name), name.data);
        }
        return tw_fail_in(error, TW_ERROR_INPUT, path,
                          "the checkpoint was made with %.*s %.*s, not %.*s" SAME_OR_AFRESH,
                          shown(name), name.data, shown(saved_value), saved_value.data,
                          shown(value), value.data);
    }
    return TW_OK;
}

tw_status tw_checkpoint_decode(const tw_run *run, const tw_buffer *file, const char *path,
                               tw_buffer *state, tw_error *error) {
    saved_run saved = {{"", 0, false}, {"", 0, false}, {"", 0, false}, 0, 0};
    TW_TRY(tw_buffer_status(&run->settings, error));
    TW_TRY(split(file, path, &saved, error));
    if (!same(saved.kind, (tw_unpacker){run->kind, strlen(run->kind), false})) {
        return tw_fail_in(error, TW_ERROR_INPUT, path,
                          "this is a checkpoint of '%.*s', not of '%s'; resume it with that "
                          "command",
                          shown(saved.kind), saved.kind.data, run->kind);
    }
    if (saved.version != (uint64_t)run->version) {
        return tw_fail_in(error, TW_ERROR_INPUT, path,
                          "the checkpoint has version %" PRIu64 " and this release reads version "
                          "%d; resume it with the release that made it",
                          saved.version, run->version);
    }
    if (saved.seed != run->seed) {
        return tw_fail_in(error, TW_ERROR_INPUT, path,
                          "the checkpoint was made with seed %" PRIu64
                          ", not %" PRIu64 SAME_OR_AFRESH,
                          saved.seed, run->seed);
    }
    TW_TRY(compare_settings(saved.settings, tw_unpack_start(&run->settings), path, error));
    tw_buffer_add(state, saved.state.data, saved.state.left);
    return tw_buffer_status(state, error);
}

// Any trouble but absence counts as a file, so that reading it names the cause.
static tw_status read_if_present(const char *path, tw_buffer *file, bool *found, tw_error *error) {
    if (strcmp(path, "-") == 0 || *path == '\0') {
        return tw_fail(error, TW_ERROR_ARGUMENT, "a checkpoint needs the name of a file");
    }
    struct stat facts;
    *found = stat(path, &facts) == 0 || errno != ENOENT;
    return *found ? tw_file_read(path, TW_MAX_CHECKPOINT_BYTES, file, error) : TW_OK;
}

tw_status tw_checkpoint_seed(const char *path, uint64_t *seed, bool *found, tw_error *error) {
    tw_buffer file = {0};
    tw_status status = read_if_present(path, &file, found, error);
    if (status == TW_OK && *found) {
        saved_run saved = {0};
        status = split(&file, path, &saved, error);
        *seed = saved.seed;
    }
    tw_buffer_release(&file);
    return status;
}

// Leaves `file` empty if the search starts afresh.
static tw_status read_to_resume(const tw_search_options *options, tw_buffer *file,
                                tw_error *error) {
    bool found = false;
    TW_TRY(read_if_present(options->checkpoint, file, &found, error));
    if (!found) {
        return TW_OK;
    }
    if (!options->resume) {
        return tw_fail_in(error, TW_ERROR_INPUT, options->checkpoint,
                          "the checkpoint file already exists; add --resume to go on from it, or "
                          "delete it to start again");
    }
    saved_run saved;
    return split(file, options->checkpoint, &saved, error);
}

tw_status tw_checkpoint_load(const tw_search *search, const tw_run *run, tw_buffer *state,
                             bool *found, tw_error *error) {
    const tw_search_options *options = &search->options;
    *found = false;
    if (!options->checkpoint) {
        return TW_OK;
    }
    tw_buffer file = {0};
    tw_status status = TW_OK;
    if (tw_ranks_index(options->ranks) == 0) {
        status = read_to_resume(options, &file, error);
    }
    status = tw_ranks_broadcast(options->ranks, status, &file, error);
    if (status == TW_OK && file.length > 0) {
        status = tw_checkpoint_decode(run, &file, options->checkpoint, state, error);
        *found = status == TW_OK;
    }
    tw_buffer_release(&file);
    return status;
}

static tw_status write_checkpoint(const char *path, const tw_run *run, const tw_buffer *state,
                                  tw_error *error) {
    tw_buffer file = {0};
    tw_checkpoint_encode(run, state, &file);
    tw_status status =
        file.length > TW_MAX_CHECKPOINT_BYTES
            ? tw_fail_in(error, TW_ERROR_LIMIT, path,
                         "the checkpoint would pass the limit of %d bytes; search with a smaller "
                         "population",
                         TW_MAX_CHECKPOINT_BYTES)
            : tw_file_write_durably(path, &file, error);
    tw_buffer_release(&file);
    return status;
}

tw_status tw_checkpoint_save(const tw_search *search, const tw_run *run, const tw_buffer *state,
                             tw_error *error) {
    const tw_search_options *options = &search->options;
    if (!options->checkpoint) {
        return TW_OK;
    }
    tw_status status = TW_OK;
    if (tw_ranks_index(options->ranks) == 0) {
        status = write_checkpoint(options->checkpoint, run, state, error);
    }
    return tw_ranks_broadcast(options->ranks, status, NULL, error);
}

tw_status tw_checkpoint_damaged(const tw_search *search, tw_error *error) {
    return fail_damaged(search->options.checkpoint, error);
}
