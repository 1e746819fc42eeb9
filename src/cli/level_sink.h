// Where a command's levels go: one stream, numbered files, or a contact sheet.
#ifndef TW_CLI_LEVEL_SINK_H
#define TW_CLI_LEVEL_SINK_H

#include "cli/command.h"
#include "io/file.h"
#include "io/level_file.h"
#include "io/sheet.h"

// The choices of --format: tw_format in order, then JSON lines. A command may append its own.
#define CLI_LEVEL_FORMATS "text|json|csv|png|tmx|tmj|jsonl"
enum { CLI_FORMAT_JSONL = TW_FORMAT_TMJ + 1 };

#define CLI_OPTION_LEVEL_OUTPUT                                                                    \
    {                                                                                              \
        "output", 'o', "PATH",                                                                     \
            "where to write; several levels go to numbered files, or to one for jsonl (default: "  \
            "stdout)"                                                                              \
    }

typedef struct cli_sink {
    // What the user asked for.
    const cli_call *call;
    const char *path; // NULL for stdout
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

// Reads --format, --json, --output, --scale and --sheet, for one level. A bad one exits.
cli_sink cli_sink_read_options(const cli_call *call);
// `width` and `height` are those of the largest level.
tw_status cli_sink_open(cli_sink *sink, int width, int height, tw_error *error);
// For any thread. What belongs in the stream is added to `out`, for cli_sink_deliver.
tw_status cli_sink_take(cli_sink *sink, const tw_level *level, uint64_t index, const char *label,
                        tw_buffer *out, tw_error *error);
tw_status cli_sink_deliver(cli_sink *sink, const tw_buffer *bytes, tw_error *error);
// Takes and delivers a level that the caller has put as a line of JSON, with members of its own.
tw_status cli_sink_write_json(cli_sink *sink, const tw_buffer *json, uint64_t index,
                              tw_error *error);
// Finishes the output if `status` is TW_OK, and otherwise drops it and returns `status`.
tw_status cli_sink_close(cli_sink *sink, tw_status status, tw_error *error);

#endif
