#include "cli/level_sink.h"

#include "cli/console.h"
#include "level/formats.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

// With `cave-1.json -o cave.json`, the second of several levels would replace the script.
static tw_status protect_input(const cli_sink *sink, tw_error *error) {
    const char *dash = sink->input ? strrchr(sink->input, '-') : NULL;
    uint64_t index = dash ? strtoull(dash + 1, NULL, 10) : sink->count;
    if (index >= sink->count) {
        return TW_OK;
    }
    tw_buffer path = {0};
    cli_numbered_path(sink->path, index, sink->count, &path);
    tw_status status = tw_buffer_status(&path, error);
    if (status == TW_OK) {
        status = cli_check_not_input(path.data, sink->input, error);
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
    return sink->path && !sink->as_lines ? protect_input(sink, error)
                                         : tw_output_open(sink->path, &sink->stream, error);
}

static tw_status add_to_stream(const cli_sink *sink, const tw_level *level, uint64_t index,
                               const char *label, tw_buffer *out, tw_error *error) {
    bool is_json = sink->style.format == TW_FORMAT_JSON;
    bool is_array = is_json && !sink->as_lines && sink->count > 1;
    if (is_array) {
        tw_buffer_char(out, index == 0 ? '[' : ',');
    } else if (index > 0 && !is_json) {
        tw_buffer_char(out, '\n');
    }
    if (sink->with_headings && sink->style.format == TW_FORMAT_TEXT) {
        tw_buffer_printf(out, "%s\n", label);
    }
    if (sink->color_cell > 0) {
        tw_level_to_ansi(level, sink->color_cell, out);
    } else {
        TW_TRY(tw_level_encode(level, &sink->style, out, error));
    }
    if (is_array && index == sink->count - 1) {
        tw_buffer_text(out, "]\n");
    }
    return tw_buffer_status(out, error);
}

static tw_status write_own_file(const cli_sink *sink, const tw_level *level, uint64_t index,
                                tw_error *error) {
    if (index == 0 && sink->style.tileset) {
        TW_TRY(tw_tileset_write(level, sink->style.scale, sink->tileset_path.data, error));
    }
    tw_buffer path = {0};
    tw_buffer contents = {0};
    cli_numbered_path(sink->path, index, sink->count, &path);
    tw_status status = tw_buffer_status(&path, error);
    if (status == TW_OK) {
        status = tw_level_encode(level, &sink->style, &contents, error);
    }
    if (status == TW_OK) {
        status = tw_file_write(path.data, &contents, error);
    }
    tw_buffer_release(&contents);
    tw_buffer_release(&path);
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

tw_status cli_sink_close(cli_sink *sink, tw_status status, tw_error *error) {
    if (status == TW_OK && sink->as_sheet) {
        status = tw_image_write_png(&sink->sheet.image, sink->path, error);
    }
    tw_sheet_release(&sink->sheet);
    tw_buffer_release(&sink->tileset_path);
    return tw_output_close(sink->stream, status, error);
}
