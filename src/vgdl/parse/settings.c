#include "vgdl/parse/settings.h"

#include "base/text.h"
#include "vgdl/look.h"

#include <string.h>

typedef struct setting {
    const tw_vgdl_parser *parser;
    const tw_vgdl_field *field;
    tw_vgdl_word value;
    void *member;
} setting;

// The next word of a list that is parted by `separator`; false at its end.
static bool take_word(tw_vgdl_word *list, char separator, tw_vgdl_word *word) {
    if (list->length <= 0) {
        return false;
    }
    const char *end = memchr(list->text, separator, (size_t)list->length);
    *word = (tw_vgdl_word){list->text, end ? (int)(end - list->text) : list->length, false};
    list->text += word->length + (end != NULL);
    list->length -= word->length + 1;
    return true;
}

static tw_vgdl_word whole_word(const char *text) {
    return (tw_vgdl_word){text, (int)strlen(text), false};
}

typedef enum demand { NOT_TAKEN, OPTIONAL_KEY, NEEDED_KEY } demand;

static demand demand_for(const tw_vgdl_form *form, const char *key) {
    for (size_t i = 0; i < TW_COUNT(form->keys) && form->keys[i]; i++) {
        tw_vgdl_word list = whole_word(form->keys[i]), word;
        while (take_word(&list, ' ', &word)) {
            int mark = word.text[0] == '!';
            if (tw_vgdl_word_is((tw_vgdl_word){word.text + mark, word.length - mark, false}, key)) {
                return mark ? NEEDED_KEY : OPTIONAL_KEY;
            }
        }
    }
    return NOT_TAKEN;
}

static tw_status fail_value(const setting *s, const char *wanted) {
    return tw_vgdl_fail(s->parser, s->value, "%s must be %s, not '%.*s'", s->field->key, wanted,
                        TW_VGDL_WORD(s->value));
}

static tw_status read_number(const setting *s) {
    bool whole = s->field->kind == TW_VGDL_FIELD_INTEGER;
    double number = 0;
    size_t used = tw_number_read(s->value.text, (size_t)s->value.length, &number);
    if (used != (size_t)s->value.length) {
        return fail_value(s, whole ? "a whole number" : "a number such as 0.5");
    }
    if (number < s->field->low || number > s->field->high) {
        return tw_vgdl_fail(s->parser, s->value, "%s must be from %d to %d", s->field->key,
                            s->field->low, s->field->high);
    }
    if (!whole) {
        *(double *)s->member = number;
    } else if (number == (int)number) {
        *(int *)s->member = (int)number;
    } else {
        return fail_value(s, "a whole number");
    }
    return TW_OK;
}

static bool value_is(const setting *s, const char *text) {
    return tw_text_matches(s->value.text, (size_t)s->value.length, text);
}

static tw_status read_flag(const setting *s) {
    if (!value_is(s, "true") && !value_is(s, "false")) {
        return fail_value(s, "True or False");
    }
    *(bool *)s->member = value_is(s, "true");
    return TW_OK;
}

static tw_status read_heading(const setting *s) {
    static const struct {
        const char *name;
        tw_vgdl_heading heading;
    } headings[] = {{"up", {0, -1}},   {"down", {0, 1}}, {"left", {-1, 0}},
                    {"right", {1, 0}}, {"none", {0, 0}}, {"nil", {-1, -1}}};
    for (size_t i = 0; i < TW_COUNT(headings); i++) {
        if (value_is(s, headings[i].name)) {
            *(tw_vgdl_heading *)s->member = headings[i].heading;
            return TW_OK;
        }
    }
    return fail_value(s, "UP, DOWN, LEFT or RIGHT");
}

static tw_status read_types(const setting *s) {
    uint8_t items[TW_VGDL_MAX_LIST];
    int count = 0;
    tw_vgdl_word list = s->value, name;
    while (take_word(&list, ',', &name)) {
        if (count == TW_VGDL_MAX_LIST) {
            return tw_vgdl_fail_limit(s->parser, name, "sprites in a list", TW_VGDL_MAX_LIST);
        }
        int type;
        TW_TRY(tw_vgdl_read_type(s->parser, name, &type));
        items[count++] = (uint8_t)type;
    }
    return tw_vgdl_keep_types(s->parser, items, count, s->member);
}

static tw_status read_value(const setting *s) {
    if (s->value.length == 0) {
        return tw_vgdl_fail(s->parser, s->value, "%s has no value; write it right after the '='",
                            s->field->key);
    }
    switch (s->field->kind) {
    case TW_VGDL_FIELD_INTEGER:
    case TW_VGDL_FIELD_NUMBER:
        return read_number(s);
    case TW_VGDL_FIELD_FLAG:
        return read_flag(s);
    case TW_VGDL_FIELD_HEADING:
        return read_heading(s);
    case TW_VGDL_FIELD_TYPE:
        return tw_vgdl_read_type(s->parser, s->value, s->member);
    case TW_VGDL_FIELD_TYPES:
        return read_types(s);
    case TW_VGDL_FIELD_EFFECT:
        return tw_vgdl_read_effect(s->parser, s->value, s->member);
    case TW_VGDL_FIELD_PHYSICS:
        return value_is(s, "grid") ? TW_OK : tw_vgdl_fail_continuous(s->parser, s->value);
    default:
        return TW_OK;
    }
}

static tw_vgdl_word key_of(tw_vgdl_word word) {
    const char *sign = memchr(word.text, '=', (size_t)word.length);
    return (tw_vgdl_word){word.text, sign ? (int)(sign - word.text) : word.length, false};
}

static tw_status read_setting(const tw_vgdl_parser *parser, const tw_vgdl_form *form,
                              tw_vgdl_word *word, void *target) {
    tw_vgdl_word key = key_of(*word);
    if (key.length == word->length || key.length == 0) {
        return tw_vgdl_fail(parser, *word,
                            "expected key=value, with no blanks around the '=', but found '%.*s'",
                            TW_VGDL_WORD(*word));
    }
    for (const tw_vgdl_field *field = form->fields; field->key; field++) {
        if (tw_vgdl_word_is(key, field->key) && demand_for(form, field->key) != NOT_TAKEN) {
            setting s = {parser,
                         field,
                         {key.text + key.length + 1, word->length - key.length - 1, false},
                         (char *)target + field->offset};
            if (field->kind == TW_VGDL_FIELD_COLOR) {
                // A colour changes nothing in play, so an unknown one is left for a warning.
                word->used = tw_vgdl_named_color(s.value.text, (size_t)s.value.length, s.member);
                return TW_OK;
            }
            word->used = true;
            return read_value(&s);
        }
    }
    return TW_OK;
}

tw_status tw_vgdl_read_settings(const tw_vgdl_parser *parser, const tw_vgdl_form *form,
                                const tw_vgdl_line *line, int start, void *target) {
    for (int i = start; i < line->count; i++) {
        TW_TRY(read_setting(parser, form, &line->words[i], target));
    }
    return TW_OK;
}

tw_status tw_vgdl_read_defaults(const tw_vgdl_parser *parser, const tw_vgdl_form *form,
                                const char *defaults, void *target) {
    tw_vgdl_word list = whole_word(defaults), word;
    while (take_word(&list, ' ', &word)) {
        TW_TRY(read_setting(parser, form, &word, target));
    }
    return TW_OK;
}

static bool is_unset(const tw_vgdl_field *field, const void *target) {
    const void *member = (const char *)target + field->offset;
    switch (field->kind) {
    case TW_VGDL_FIELD_TYPES:
        return ((const tw_vgdl_types *)member)->count == 0;
    case TW_VGDL_FIELD_EFFECT:
        return *(const tw_vgdl_effect_id *)member == TW_VGDL_EFFECT_NONE;
    default:
        return *(const int *)member == TW_VGDL_NONE;
    }
}

tw_status tw_vgdl_check_needed(const tw_vgdl_parser *parser, const tw_vgdl_form *form,
                               const void *target, tw_vgdl_word place) {
    for (const tw_vgdl_field *field = form->fields; field->key; field++) {
        if (demand_for(form, field->key) == NEEDED_KEY && is_unset(field, target)) {
            return tw_vgdl_fail(parser, place, "%s needs the parameter %s; add %s=...", form->name,
                                field->key, field->key);
        }
    }
    return TW_OK;
}

static void warn_of(tw_vgdl_parser *parser, const tw_vgdl_form *form, tw_vgdl_word word) {
    tw_vgdl_word key = key_of(word);
    size_t offset = tw_vgdl_offset(parser, word);
    if (tw_vgdl_word_is(key, "color") && demand_for(form, "color") != NOT_TAKEN) {
        tw_source_warn(&parser->source, offset,
                       "'%.*s' names no known colour, and is ignored; use a name such as RED, or "
                       "six hexadecimal digits",
                       TW_VGDL_WORD(word));
        return;
    }
    tw_nearest nearest = tw_nearest_start(key.text, (size_t)key.length);
    for (const tw_vgdl_field *field = form->fields; field->key; field++) {
        if (demand_for(form, field->key) != NOT_TAKEN) {
            tw_nearest_offer(&nearest, field->key);
        }
    }
    tw_source_warn(&parser->source, offset, "%s has no parameter '%.*s', so it is ignored%s",
                   form->name, TW_VGDL_WORD(key), tw_nearest_hint(&nearest));
}

void tw_vgdl_warn_unused(tw_vgdl_parser *parser, const tw_vgdl_form *form, const tw_vgdl_line *line,
                         int start) {
    // The source falls silent after some dozens, so hints past that would be wasted work.
    for (int i = start; i < line->count && parser->source.warnings < 100; i++) {
        if (!line->words[i].used) {
            warn_of(parser, form, line->words[i]);
        }
    }
}
