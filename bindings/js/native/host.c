#include "host.h"

#include "base/source.h"
#include <stdlib.h>

static tw_buffer reply;

tw_json_writer js_reply_begin(void) {
    tw_buffer_release(&reply);
    reply = (tw_buffer){0};
    tw_buffer_text(&reply, "");
    return (tw_json_writer){.out = &reply};
}

const char *js_reply_end(void) {
    return reply.failed ? NULL : reply.data;
}

JS_EXPORT void *js_allocate(size_t size) {
    return malloc(size);
}

JS_EXPORT void js_release(void *block) {
    free(block);
}

JS_EXPORT tw_error *js_error(void) {
    static tw_error error;
    return &error;
}

// Room for whatever a function returns through a pointer.
JS_EXPORT void *js_output(void) {
    static uint64_t words[4];
    return words;
}

JS_EXPORT const tw_read_options *js_read_options(const char *file) {
    static tw_read_options options;
    options = tw_read_options_default();
    options.file = file;
    options.on_warning = js_on_warning;
    return &options;
}

JS_EXPORT const char *js_describe_error(const tw_error *error) {
    char text[TW_ERROR_TEXT_SIZE];
    tw_json_writer writer = js_reply_begin();
    tw_json_begin_object(&writer, NULL);
    tw_json_put_string(&writer, "file", error->file);
    tw_json_put_integer(&writer, "line", error->line);
    tw_json_put_integer(&writer, "column", error->column);
    tw_json_put_string(&writer, "reason", error->message);
    tw_json_put_string(&writer, "text", tw_error_format(error, text, sizeof text));
    tw_json_end_object(&writer);
    return js_reply_end();
}

JS_EXPORT tw_status js_decode(const char *bytes, size_t length, const tw_read_options *options,
                              const char **text, tw_error *error) {
    tw_source source;
    TW_TRY(tw_source_open(&source, bytes, length, length, "file", options, error));
    tw_buffer_add(js_reply_begin().out, source.text, source.length);
    tw_source_close(&source);
    *text = js_reply_end();
    return TW_OK;
}
