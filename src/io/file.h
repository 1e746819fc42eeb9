// Reading files, and writing them so that they appear whole or not at all.
#ifndef TW_IO_FILE_H
#define TW_IO_FILE_H

#include "base/buffer.h"

// Appends the file, or stdin for "-", to `contents`. More than `limit` bytes is refused at once.
tw_status tw_file_read(const char *path, size_t limit, tw_buffer *contents, tw_error *error);

// The name for messages: "<stdin>" for "-".
const char *tw_file_name(const char *path);
// What follows the last dot of the last path component, or "".
const char *tw_file_extension(const char *path);
// The last path component.
const char *tw_file_base_name(const char *path);
// The length of the path without its extension and dot.
size_t tw_file_stem_length(const char *path);

// Creates the folder and its parents, if they are missing.
tw_status tw_folder_create(const char *path, tw_error *error);

// A file being written. NULL or "-" is stdout. Missing folders are created.
typedef struct tw_output tw_output;

tw_status tw_output_open(const char *path, tw_output **output, tw_error *error);
tw_status tw_output_write(tw_output *output, const void *bytes, size_t length, tw_error *error);
// Ends the output. If `status` is TW_OK the file takes its name; otherwise any earlier file of
// that name stays as it was, and `status` is returned. `output` may be NULL.
tw_status tw_output_close(tw_output *output, tw_status status, tw_error *error);

// The three above in one. A buffer that ran out of memory is reported, and not written.
tw_status tw_file_write(const char *path, const tw_buffer *contents, tw_error *error);
// The same, and on the disk before it returns: for checkpoints, models and ratings.
tw_status tw_file_write_durably(const char *path, const tw_buffer *contents, tw_error *error);

#endif
