// Taking checked values out of what the JSON reader made.
#include "base/json.h"

#include "base/buffer.h"
#include "base/text.h"

#include <math.h>
#include <string.h>

const tw_json *tw_json_find(const tw_json *object, const char *key) {
    if (!object || object->kind != TW_JSON_OBJECT) {
        return NULL;
    }
    const tw_json *member = object->first;
    while (member && strcmp(member->key, key) != 0) {
        member = member->next;
    }
    return member;
}

static tw_status refuse(const tw_source *source, const tw_json *value, const char *expected,
                        tw_error *error) {
    if (value->key) {
        return tw_source_fail(source, value->offset, error, "'%.60s' must be %s", value->key,
                              expected);
    }
    return tw_source_fail(source, value->offset, error, "expected %s here", expected);
}

static tw_status read_number(const tw_source *source, const tw_json *value, double low, double high,
                             bool is_whole, double *number, tw_error *error) {
    const char *text = value->text + strspn(value->text, " \t\n");
    double read = 0;
    size_t used = tw_number_read(text, strlen(text), &read);
    if (used > 0 && text[used + strspn(text + used, " \t\n")] == '\0' && read >= low &&
        read <= high && (!is_whole || read == floor(read))) {
        *number = read;
        return TW_OK;
    }
    tw_buffer expected = {.allocator = source->options.allocator};
    tw_buffer_text(&expected, is_whole ? "a whole number" : "a number");
    if (low > -1e300 || high < 1e300) {
        tw_buffer_text(&expected, " from ");
        tw_buffer_number(&expected, low);
        tw_buffer_text(&expected, " to ");
        tw_buffer_number(&expected, high);
    }
    if (used > 0 && text[used] == ',' && !is_whole) {
        tw_buffer_text(&expected, ", with a decimal point and no comma");
    }
    tw_status status =
        expected.failed ? tw_fail_memory(error) : refuse(source, value, expected.data, error);
    tw_buffer_release(&expected);
    return status;
}

tw_status tw_json_number(const tw_source *source, const tw_json *value, double low, double high,
                         double *number, tw_error *error) {
    return read_number(source, value, low, high, false, number, error);
}

tw_status tw_json_integer(const tw_source *source, const tw_json *value, int64_t low, int64_t high,
                          int64_t *integer, tw_error *error) {
    // Past this a double skips whole numbers, and the value would be misread.
    const double exact = 0x1p53 - 1;
    double number = 0;
    TW_TRY(read_number(source, value, fmax((double)low, -exact), fmin((double)high, exact), true,
                       &number, error));
    *integer = (int64_t)number;
    return TW_OK;
}

tw_status tw_json_expect(const tw_source *source, const tw_json *value, tw_json_kind kind,
                         tw_error *error) {
    static const char *const names[] = {
        [TW_JSON_NULL] = "null",
        [TW_JSON_BOOL] = "true or false",
        [TW_JSON_NUMBER] = "a number",
        [TW_JSON_STRING] = "a string",
        [TW_JSON_ARRAY] = "a list, [ ... ]",
        [TW_JSON_OBJECT] = "an object, { ... }",
    };
    return value->kind == kind ? TW_OK : refuse(source, value, names[kind], error);
}

void tw_json_warn_unknown(tw_source *source, const tw_json *object, const char *const *known) {
    if (!object || object->kind != TW_JSON_OBJECT) {
        return;
    }
    for (const tw_json *member = object->first; member; member = member->next) {
        const char *const *name = known;
        while (*name && strcmp(*name, member->key) != 0) {
            name++;
        }
        if (*name || !tw_source_takes_warnings(source)) {
            continue;
        }
        tw_nearest nearest = tw_nearest_start(member->key, strlen(member->key));
        for (name = known; *name; name++) {
            tw_nearest_offer(&nearest, *name);
        }
        tw_source_warn(source, member->key_offset, "unknown key '%.60s' is ignored%s", member->key,
                       tw_nearest_hint(&nearest));
    }
}
