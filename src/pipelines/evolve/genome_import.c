// A script as a genome and a frame. Comments and layout are not kept.
#include "pipelines/evolve/genome.h"

#include "base/json_writer.h"

#include <string.h>

// As strict JSON on one line.
static void spell_value(const tw_json *value, tw_buffer *out);

static void spell_member(const tw_json *member, tw_buffer *out) {
    if (member->key) {
        tw_json_quote(out, member->key);
        tw_buffer_text(out, ": ");
    }
    spell_value(member, out);
}

static void spell_value(const tw_json *value, tw_buffer *out) {
    if (value->kind == TW_JSON_STRING) {
        tw_json_quote(out, value->text);
    } else if (value->kind == TW_JSON_NUMBER) {
        tw_buffer_number(out, value->number);
    } else if (value->kind == TW_JSON_ARRAY || value->kind == TW_JSON_OBJECT) {
        tw_buffer_char(out, value->kind == TW_JSON_ARRAY ? '[' : '{');
        for (const tw_json *item = value->first; item; item = item->next) {
            spell_member(item, out);
            tw_buffer_text(out, item->next ? ", " : "");
        }
        tw_buffer_char(out, value->kind == TW_JSON_ARRAY ? ']' : '}');
    } else {
        tw_buffer_text(out, value->text);
    }
}

static void add_gene(tw_buffer *lines, char kind, const char *text, size_t length) {
    for (; length > 0 && (unsigned char)*text <= ' '; length--) {
        text++;
    }
    while (length > 0 && (unsigned char)text[length - 1] <= ' ') {
        length--;
    }
    if (length == 0 && (kind == TW_GENE_CONDITION || kind == TW_GENE_ACTION)) {
        return;
    }
    tw_buffer_printf(lines, "%c ", kind);
    for (size_t i = 0; i < length; i++) {
        tw_buffer_char(lines, text[i] == '\n' ? ' ' : text[i]);
    }
    tw_buffer_char(lines, '\n');
}

static void add_member(tw_buffer *lines, char kind, const tw_json *member) {
    tw_buffer_printf(lines, "%c ", kind);
    spell_member(member, lines);
    tw_buffer_char(lines, '\n');
}

static size_t arrow_length(const char *text) {
    static const char *const ARROWS[] = {"->", "\xE2\x86\x92"};
    for (size_t i = 0; i < TW_COUNT(ARROWS); i++) {
        if (strncmp(text, ARROWS[i], strlen(ARROWS[i])) == 0) {
            return strlen(ARROWS[i]);
        }
    }
    return 0;
}

// Cuts at the arrow and at commas, outside parentheses and quotes.
static void add_rule(tw_buffer *lines, const char *rule) {
    add_gene(lines, TW_GENE_RULE, "", 0);
    char kind = TW_GENE_CONDITION;
    const char *start = rule;
    int depth = 0;
    bool quoted = false;
    for (const char *at = rule; *at; at++) {
        quoted ^= *at == '\'';
        depth += quoted ? 0 : (*at == '(') - (*at == ')');
        size_t arrow = arrow_length(at);
        if (!quoted && depth == 0 && (arrow > 0 || *at == ',')) {
            add_gene(lines, kind, start, (size_t)(at - start));
            kind = arrow > 0 ? TW_GENE_ACTION : kind;
            at += arrow > 0 ? arrow - 1 : 0;
            start = at + 1;
        }
    }
    add_gene(lines, kind, start, strlen(start));
}

static void add_object(tw_buffer *lines, char kind, const tw_json *object) {
    const tw_json *type = tw_json_find(object, "type");
    add_gene(lines, kind, type ? type->text : "", type ? type->length : 0);
    for (const tw_json *member = object->first; member; member = member->next) {
        if (strcmp(member->key, "parameters") == 0 && member->kind == TW_JSON_OBJECT) {
            for (const tw_json *parameter = member->first; parameter; parameter = parameter->next) {
                add_member(lines, TW_GENE_PARAMETER, parameter);
            }
        } else if (strcmp(member->key, "rules") == 0 && kind == TW_GENE_EXPLORER) {
            for (const tw_json *rule = member->kind == TW_JSON_STRING ? member : member->first;
                 rule; rule = rule == member ? NULL : rule->next) {
                add_rule(lines, rule->text);
            }
        } else if (member != type) {
            add_member(lines, kind == TW_GENE_DIVIDER ? TW_GENE_NUMBER : TW_GENE_MEMBER, member);
        }
    }
}

// The keys of the size decide the dialect, so the new size takes those of the old.
static void add_size(const tw_json *metadata, int width, int height, tw_buffer *frame) {
    bool is_2017 = tw_json_find(metadata, "minDimension") ||
                   tw_json_find(metadata, "maxDimension") || tw_json_find(metadata, "dimension");
    const char *suffix = is_2017 ? "Dimension" : "";
    tw_buffer_printf(frame, "  \"metadata\": {\"min%s\": \"%dx%d\", \"max%s\": \"%dx%d\"},\n",
                     suffix, width, height, suffix, width, height);
}

static void add_section(const tw_json *section, tw_buffer *frame) {
    enum { LONG_LINE = 100 };
    size_t start = frame->length;
    tw_buffer_text(frame, "  ");
    spell_member(section, frame);
    if (frame->length - start >= LONG_LINE && section->first) {
        tw_buffer_truncate(frame, start);
        tw_buffer_text(frame, "  ");
        tw_json_quote(frame, section->key);
        tw_buffer_text(frame, section->kind == TW_JSON_ARRAY ? ": [" : ": {");
        for (const tw_json *item = section->first; item; item = item->next) {
            tw_buffer_text(frame, "\n    ");
            spell_member(item, frame);
            tw_buffer_text(frame, item->next ? "," : "\n  ");
        }
        tw_buffer_char(frame, section->kind == TW_JSON_ARRAY ? ']' : '}');
    }
    tw_buffer_text(frame, ",\n");
}

void tw_genotype_from_script(const tw_json *script, int width, int height, tw_buffer *lines,
                             tw_buffer *frame) {
    const tw_json *metadata = tw_json_find(script, "metadata");
    const tw_json *regions = tw_json_find(script, "regions");
    const tw_json *explorers = tw_json_find(script, "explorers");
    if (width > 0) {
        add_size(metadata, width, height, frame);
    }
    for (const tw_json *section = script->first; section; section = section->next) {
        if (section == regions && section->kind == TW_JSON_OBJECT) {
            add_object(lines, TW_GENE_DIVIDER, section);
        } else if (section != explorers && (section != metadata || width == 0)) {
            add_section(section, frame);
        }
    }
    for (const tw_json *item = explorers ? explorers->first : NULL; item; item = item->next) {
        add_object(lines, TW_GENE_EXPLORER, item);
    }
}
