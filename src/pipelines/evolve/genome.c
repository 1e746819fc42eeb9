#include "pipelines/evolve/genome.h"

#include "base/json_writer.h"

#include <string.h>

// -1 if `kind` is none.
static int depth_of(char kind) {
    switch (kind) {
    case TW_GENE_DIVIDER:
    case TW_GENE_EXPLORER:
        return 0;
    case TW_GENE_MEMBER:
    case TW_GENE_NUMBER:
    case TW_GENE_PARAMETER:
    case TW_GENE_RULE:
        return 1;
    case TW_GENE_CONDITION:
    case TW_GENE_ACTION:
        return 2;
    default:
        return -1;
    }
}

static void insert_gene(tw_genotype *genome, int at, tw_gene gene) {
    memmove(genome->genes + at + 1, genome->genes + at,
            (size_t)(genome->count - at) * sizeof *genome->genes);
    genome->genes[at] = gene;
    genome->count++;
}

void tw_genotype_insert(tw_genotype *genome, int at, const tw_buffer *lines) {
    char *line = tw_arena_text(&genome->arena, lines->data ? lines->data : "", lines->length);
    genome->failed |= lines->failed || !line;
    while (line && *line) {
        char *end = line + strcspn(line, "\n");
        char *next = *end ? end + 1 : end;
        *end = '\0';
        if (!tw_reserve(NULL, (void *)&genome->genes, &genome->capacity, (size_t)genome->count + 1,
                        sizeof *genome->genes)) {
            genome->failed = true;
            return;
        }
        if (depth_of(*line) >= 0) {
            insert_gene(genome, at++, (tw_gene){*line, line + 1 + (line[1] == ' ')});
        }
        line = next;
    }
}

void tw_genotype_remove(tw_genotype *genome, int start, int end) {
    if (end > start) {
        memmove(genome->genes + start, genome->genes + end,
                (size_t)(genome->count - end) * sizeof *genome->genes);
        genome->count -= end - start;
    }
}

void tw_genotype_set_text(tw_genotype *genome, int at, const tw_buffer *text) {
    const char *copy = tw_arena_text(&genome->arena, text->data ? text->data : "", text->length);
    genome->failed |= text->failed || !copy;
    if (copy) {
        genome->genes[at].text = copy;
    }
}

void tw_genotype_write(const tw_genotype *genome, int start, int end, tw_buffer *lines) {
    for (int i = start; i < end; i++) {
        tw_buffer_char(lines, genome->genes[i].kind);
        tw_buffer_char(lines, ' ');
        tw_buffer_text(lines, genome->genes[i].text);
        tw_buffer_char(lines, '\n');
    }
    lines->failed |= genome->failed;
}

void tw_genotype_release(tw_genotype *genome) {
    tw_arena_release(&genome->arena);
    tw_release(NULL, genome->genes);
    *genome = (tw_genotype){0};
}

int tw_genotype_end(const tw_genotype *genome, int at) {
    int depth = depth_of(genome->genes[at].kind);
    int end = at + 1;
    while (end < genome->count && depth_of(genome->genes[end].kind) > depth) {
        end++;
    }
    return end;
}

int tw_genotype_ground_end(const tw_genotype *genome) {
    for (int i = 0; i < genome->count; i++) {
        if (genome->genes[i].kind == TW_GENE_EXPLORER) {
            return tw_genotype_end(genome, i);
        }
    }
    return genome->count;
}

int tw_genotype_parent(const tw_genotype *genome, int at) {
    for (int i = at - 1; i >= 0; i--) {
        if (depth_of(genome->genes[i].kind) < depth_of(genome->genes[at].kind)) {
            return i;
        }
    }
    return at;
}

int tw_genotype_count(const tw_genotype *genome, char kind, int start, int end) {
    int count = 0;
    for (int i = start; i < end; i++) {
        count += genome->genes[i].kind == kind;
    }
    return count;
}

// Appends the texts of one kind under gene `at`, parted by commas.
static void join(const tw_genotype *genome, int at, char kind, tw_buffer *out) {
    const char *separator = "";
    for (int i = at + 1, end = tw_genotype_end(genome, at); i < end; i++) {
        if (genome->genes[i].kind == kind) {
            tw_buffer_text(out, separator);
            tw_buffer_text(out, genome->genes[i].text);
            separator = ", ";
        }
    }
}

static void write_rule(const tw_genotype *genome, int at, tw_buffer *script) {
    tw_buffer rule = {0};
    join(genome, at, TW_GENE_CONDITION, &rule);
    tw_buffer_text(&rule, rule.length > 0 ? " -> " : "self(any) -> ");
    join(genome, at, TW_GENE_ACTION, &rule);
    script->failed |= rule.failed;
    tw_json_quote(script, rule.failed ? "" : rule.data);
    tw_buffer_release(&rule);
}

static void write_rules(const tw_genotype *genome, int at, tw_buffer *script) {
    int end = tw_genotype_end(genome, at);
    bool several = tw_genotype_count(genome, TW_GENE_RULE, at, end) > 1;
    const char *separator = several ? "\n        " : "";
    tw_buffer_text(script, "\"rules\": [");
    for (int i = at; i < end; i++) {
        if (genome->genes[i].kind == TW_GENE_RULE) {
            tw_buffer_text(script, separator);
            write_rule(genome, i, script);
            separator = ",\n        ";
        }
    }
    tw_buffer_text(script, several ? "\n      ]" : "]");
}

static void begin_member(tw_buffer *script, const char *indent, bool *first) {
    tw_buffer_text(script, *first ? "{\n  " : ",\n  ");
    tw_buffer_text(script, indent);
    *first = false;
}

// A divider or an explorer, whose braces stand at `indent`.
static void write_object(const tw_genotype *genome, int at, const char *indent, tw_buffer *script) {
    int end = tw_genotype_end(genome, at);
    bool first = true;
    if (*genome->genes[at].text) {
        begin_member(script, indent, &first);
        tw_buffer_text(script, "\"type\": ");
        tw_json_quote(script, genome->genes[at].text);
    }
    for (int i = at; i < end; i++) {
        if (genome->genes[i].kind == TW_GENE_MEMBER || genome->genes[i].kind == TW_GENE_NUMBER) {
            begin_member(script, indent, &first);
            tw_buffer_text(script, genome->genes[i].text);
        }
    }
    if (tw_genotype_count(genome, TW_GENE_PARAMETER, at, end) > 0) {
        begin_member(script, indent, &first);
        tw_buffer_text(script, "\"parameters\": {");
        join(genome, at, TW_GENE_PARAMETER, script);
        tw_buffer_char(script, '}');
    }
    if (genome->genes[at].kind == TW_GENE_EXPLORER) {
        begin_member(script, indent, &first);
        write_rules(genome, at, script);
    }
    tw_buffer_text(script, first ? "{\n" : "\n");
    tw_buffer_text(script, indent);
    tw_buffer_char(script, '}');
}

void tw_genotype_to_script(const tw_buffer *lines, const tw_buffer *frame, tw_buffer *script) {
    tw_genotype genome = {0};
    tw_genotype_insert(&genome, 0, lines);
    tw_buffer_text(script, "{\n");
    tw_buffer_add(script, frame->data, frame->length);
    if (genome.count > 0 && genome.genes[0].kind == TW_GENE_DIVIDER) {
        tw_buffer_text(script, "  \"regions\": ");
        write_object(&genome, 0, "  ", script);
        tw_buffer_text(script, ",\n");
    }
    tw_buffer_text(script, "  \"explorers\": [");
    const char *separator = "\n    ";
    for (int i = 0; i < genome.count; i++) {
        if (genome.genes[i].kind == TW_GENE_EXPLORER) {
            tw_buffer_text(script, separator);
            write_object(&genome, i, "    ", script);
            separator = ",\n    ";
        }
    }
    tw_buffer_text(script, "\n  ]\n}\n");
    script->failed |= genome.failed || frame->failed;
    tw_genotype_release(&genome);
}
