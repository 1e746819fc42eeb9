#include "cli/level_sink.h"

#include "cli/console.h"
#include "level/formats.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

cli_sink cli_sink_read_options(const cli_call *call) {
    int format = cli_format(call);
    const char *path = cli_text(call, "output", "-");
    if (cli_has(call, "sheet") && format != TW_FORMAT_PNG) {
        cli_usage_error(call, "--sheet makes a picture; add -o sheet.png");
    }
    return (cli_sink){
        .call = call,
        .path = strcmp(path, "-") == 0 ? NULL : path,
        .style = {.format = format < CLI_FORMAT_JSONL ? (tw_format)format : TW_FORMAT_JSON,
                  .scale = (int)cli_integer(call, "scale", 0, 1, TW_MAX_SCALE)},
        .as_lines = format == CLI_FORMAT_JSONL,
        .as_sheet = cli_has(call, "sheet"),
        .count = 1,
    };
}

// With `cave-1.json -o cave.json`, the second of several levels would replace the script.
static tw_status protect_input(const cli_sink *sink, const char *input, tw_error *error) {
    const char *dash = strrchr(input, '-');
    uint64_t index = dash ? strtoull(dash + 1, NULL, 10) : sink->count;
    if (index >= sink->count) {
        return TW_OK;
    }
    tw_buffer path = {0};
    cli_numbered_path(sink->path, index, sink->count, &path);
    tw_status status = tw_buffer_status(&path, error);
    if (status == TW_OK) {
        status = cli_check_not_input(path.data, input, error);
    }
    tw_buffer_release(&path);
    return status;
}

static tw_status name_tileset(cli_sink *sink, tw_error *error) {
    if (sink->path) {
        tw_tileset_path(sink->path, &sink->tileset_path);
        TW_TRY(tw_buffer_status(&sink->tileset_path, error));
        sink->style.tileset = tw_file_base_name(sink->tileset_path.data);
    } else if (sink->count > 1) {
        return tw_fail(error, TW_ERROR_ARGUMENT,
                       "several Tiled maps cannot share one stream; add -o PATH");
    } else {
        sink->style.tileset = "tileset.png";
        cli_note("The map refers to tileset.png; use -o PATH to have its image written too.");
    }
    return TW_OK;
}

tw_status cli_sink_open(cli_sink *sink, int width, int height, tw_error *error) {
    int scale = sink->style.scale;
    bool is_png = sink->style.format == TW_FORMAT_PNG;
    if (sink->path && !tw_file_base_name(sink->path)[0]) {
        return tw_fail(error, TW_ERROR_ARGUMENT,
                       "'%s' is a folder; name a file in it, such as '%slevel.txt'", sink->path,
                       sink->path);
    }
    if (is_png && !sink->path && isatty(STDOUT_FILENO)) {
        return tw_fail(error, TW_ERROR_ARGUMENT, "a terminal cannot show a PNG; add -o PATH");
    }
    sink->as_sheet = sink->as_sheet || (is_png && !sink->path && sink->count > 1);
    if (sink->as_sheet) {
        return tw_sheet_create(&sink->sheet, sink->count, width, height, scale, error);
    }
    if (is_png) {
        // One scale for all, so that the files can stand side by side.
        sink->style.scale = scale = scale > 0 ? scale : tw_scale_for(width, height);
        TW_TRY(tw_image_check_size((int64_t)width * scale, (int64_t)height * scale, error));
    }
    if (tw_format_has_tileset(sink->style.format)) {
        TW_TRY(name_tileset(sink, error));
    }
    if (!sink->path && sink->style.format == TW_FORMAT_TEXT && cli_stdout_has_color()) {
        sink->color_cell = 2 * width <= cli_stdout_columns() ? 2 : 1;
    }
    if (!sink->path || sink->as_lines) {
        return tw_output_open(sink->path, &sink->stream, error);
    }
    for (int i = 0; cli_input(sink->call, i); i++) {
        TW_TRY(protect_input(sink, cli_input(sink->call, i), error));
    }
    return TW_OK;
}

static bool is_array(const cli_sink *sink) {
    return sink->style.format == TW_FORMAT_JSON && !sink->as_lines && sink->count > 1;
}

static const char *before_level(const cli_sink *sink, uint64_t index) {
    if (is_array(sink)) {
        return index == 0 ? "[" : ",";
    }
    return index > 0 && sink->style.format != TW_FORMAT_JSON ? "\n" : "";
}

static const char *after_level(const cli_sink *sink, uint64_t index) {
    return is_array(sink) && index == sink->count - 1 ? "]\n" : "";
}

static tw_status add_to_stream(const cli_sink *sink, const tw_level *level, uint64_t index,
                               const char *label, tw_buffer *out, tw_error *error) {
    tw_buffer_text(out, before_level(sink, index));
    if (sink->with_headings && sink->style.format == TW_FORMAT_TEXT) {
        tw_buffer_printf(out, "%s\n", label);
    }
    if (sink->color_cell > 0) {
        tw_level_to_ansi(level, sink->color_cell, out);
    } else {
        TW_TRY(tw_level_encode(level, &sink->style, out, error));
    }
    tw_buffer_text(out, after_level(sink, index));
    return tw_buffer_status(out, error);
}

static tw_status write_numbered(const cli_sink *sink, const tw_buffer *contents, uint64_t index,
                                tw_error *error) {
    tw_buffer path = {0};
    cli_numbered_path(sink->path, index, sink->count, &path);
    tw_status status =
        path.failed ? tw_fail_memory(error) : tw_file_write(path.data, contents, error);
    tw_buffer_release(&path);
    return status;
}

static tw_status write_own_file(const cli_sink *sink, const tw_level *level, uint64_t index,
                                tw_error *error) {
    if (index == 0 && sink->style.tileset) {
        TW_TRY(tw_tileset_write(level, sink->style.scale, sink->tileset_path.data, error));
    }
    tw_buffer contents = {0};
    tw_status status = tw_level_encode(level, &sink->style, &contents, error);
    if (status == TW_OK) {
        status = write_numbered(sink, &contents, index, error);
    }
    tw_buffer_release(&contents);
    return status;
}

tw_status cli_sink_take(cli_sink *sink, const tw_level *level, uint64_t index, const char *label,
                        tw_buffer *out, tw_error *error) {
    if (sink->as_sheet) {
        tw_sheet_draw(&sink->sheet, index, level, label);
        return TW_OK;
    }
    return sink->stream ? add_to_stream(sink, level, index, label, out, error)
                        : write_own_file(sink, level, index, error);
}

tw_status cli_sink_deliver(cli_sink *sink, const tw_buffer *bytes, tw_error *error) {
    if (!sink->stream) {
        return TW_OK;
    }
    if (!sink->path && isatty(STDOUT_FILENO)) {
        cli_progress_clear();
    }
    return tw_output_write(sink->stream, bytes->data, bytes->length, error);
}

tw_status cli_sink_write_json(cli_sink *sink, const tw_buffer *json, uint64_t index,
                              tw_error *error) {
    TW_TRY(tw_buffer_status(json, error));
    if (!sink->stream) {
        return write_numbered(sink, json, index, error);
    }
    tw_buffer bytes = {0};
    tw_buffer_text(&bytes, before_level(sink, index));
    tw_buffer_add(&bytes, json->data, json->length);
    tw_buffer_text(&bytes, after_level(sink, index));
    tw_status status = bytes.failed ? tw_fail_memory(error) : cli_sink_deliver(sink, &bytes, error);
    tw_buffer_release(&bytes);
    return status;
}

tw_status cli_sink_close(cli_sink *sink, tw_status status, tw_error *error) {
    if (status == TW_OK && sink->as_sheet) {
        status = tw_image_write_png(&sink->sheet.image, sink->path, error);
    }
    tw_sheet_release(&sink->sheet);
    tw_buffer_release(&sink->tileset_path);
    return tw_output_close(sink->stream, status, error);
}
