// Where a command's levels go: one stream, numbered files, or a contact sheet.
#ifndef TW_CLI_LEVEL_SINK_H
#define TW_CLI_LEVEL_SINK_H

#include "io/file.h"
#include "io/level_file.h"
#include "io/sheet.h"

typedef struct cli_sink {
    // What the user asked for.
    const char *path;  // NULL for stdout
    const char *input; // a file that no numbered file may replace, or NULL
    tw_level_style style;
    bool as_lines; // one JSON object a line, in one stream
    bool as_sheet;
    bool with_headings; // text on stdout shows each level's label
    uint64_t count;
    // What is open.
    tw_output *stream;
    tw_sheet sheet;
    tw_buffer tileset_path;
    int color_cell; // columns a tile on a colour terminal; 0 for plain text
} cli_sink;

// `width` and `height` are those of the largest level.
tw_status cli_sink_open(cli_sink *sink, int width, int height, tw_error *error);
// For any thread. What belongs in the stream is added to `out`, for cli_sink_deliver.
tw_status cli_sink_take(cli_sink *sink, const tw_level *level, uint64_t index, const char *label,
                        tw_buffer *out, tw_error *error);
tw_status cli_sink_deliver(cli_sink *sink, const tw_buffer *bytes, tw_error *error);
// Finishes the output if `status` is TW_OK, and otherwise drops it and returns `status`.
tw_status cli_sink_close(cli_sink *sink, tw_status status, tw_error *error);

#endif
