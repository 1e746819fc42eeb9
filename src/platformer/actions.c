#include "platformer/actions.h"

#include "base/json.h"
#include <tilewright/platformer.h>

#include <string.h>

#define BLANKS " \t\n"

static tw_status read_list(const tw_source *source, tw_buffer *actions, tw_error *error) {
    const char *text = source->text;
    for (size_t at = strspn(text, BLANKS); at < source->length; at += strspn(text + at, BLANKS)) {
        size_t length = strcspn(text + at, "," BLANKS);
        int action = length == 0 || strspn(text + at, "0123456789") < length ? -1 : 0;
        for (size_t digit = 0; digit < length && action >= 0; digit++) {
            action = action * 10 + (text[at + digit] - '0');
            action = action > TW_PLATFORMER_ALL_KEYS ? -1 : action;
        }
        if (action < 0 && (strncmp(text, "win ", 4) == 0 || strncmp(text, "no win", 6) == 0)) {
            return tw_source_fail(source, at, error,
                                  "this is the text that solve prints; save it with --json");
        }
        if (action < 0) {
            return tw_source_fail(source, at, error,
                                  "expected an action from 0 to 31: the sum of left 1, right 2, "
                                  "down 4, speed 8 and jump 16");
        }
        tw_buffer_char(actions, (char)action);
        at += length + strspn(text + at + length, BLANKS);
        at += text[at] == ',';
    }
    return TW_OK;
}

// With --count, generate writes an array, or an object a line.
static tw_status fail_several(const tw_source *source, size_t offset, tw_error *error) {
    return tw_source_fail(source, offset, error,
                          "this holds the actions of several levels; give the object of just one");
}

static tw_status read_json(const tw_source *source, tw_arena *arena, tw_buffer *actions,
                           tw_error *error) {
    const tw_json *root = NULL;
    const char *end_of_line = strstr(source->text, "]}\n{");
    if (end_of_line != NULL) {
        return fail_several(source, (size_t)(end_of_line - source->text) + 3, error);
    }
    TW_TRY(tw_json_read(source, arena, &root, error));
    if (root->kind == TW_JSON_ARRAY && root->first != NULL && root->first->kind == TW_JSON_OBJECT) {
        return fail_several(source, root->first->offset, error);
    }
    const tw_json *list = root->kind == TW_JSON_OBJECT ? tw_json_find(root, "actions") : root;
    if (list == NULL) {
        return tw_source_fail(source, root->offset, error, "this object has no \"actions\"");
    }
    TW_TRY(tw_json_expect(source, list, TW_JSON_ARRAY, error));
    for (const tw_json *item = list->first; item != NULL; item = item->next) {
        int64_t action = 0;
        TW_TRY(tw_json_integer(source, item, 0, TW_PLATFORMER_ALL_KEYS, &action, error));
        tw_buffer_char(actions, (char)action);
    }
    return TW_OK;
}

tw_status tw_platformer_actions_read(const char *text, size_t length,
                                     const tw_read_options *options, tw_buffer *actions,
                                     tw_error *error) {
    tw_source source;
    TW_TRY(tw_source_open(&source, text, length, TW_MAX_ACTIONS_BYTES, "list of actions", options,
                          error));
    tw_arena arena = {.allocator = source.options.allocator};
    char first = source.text[strspn(source.text, BLANKS)];
    tw_status status = first == '{' || first == '[' || first == '/'
                           ? read_json(&source, &arena, actions, error)
                           : read_list(&source, actions, error);
    tw_arena_release(&arena);
    tw_source_close(&source);
    return status == TW_OK ? tw_buffer_status(actions, error) : status;
}
