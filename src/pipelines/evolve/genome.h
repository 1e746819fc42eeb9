// A script's derivation tree, as a list of genes in the order written. As bytes, each gene is a
// line: its kind, then its text.
#ifndef TW_PIPELINES_EVOLVE_GENOME_H
#define TW_PIPELINES_EVOLVE_GENOME_H

#include "base/buffer.h"
#include "base/json.h"

enum {
    TW_GENE_DIVIDER = 'D',   // the "regions" section, which comes first; its type, or ""
    TW_GENE_EXPLORER = 'E',  // its type, or ""
    TW_GENE_MEMBER = 'M',    // under either: a JSON member that never changes
    TW_GENE_NUMBER = 'N',    // likewise, but its numbers may
    TW_GENE_PARAMETER = 'P', // likewise, a member of "parameters"
    TW_GENE_RULE = 'R',      // under an explorer; no text
    TW_GENE_CONDITION = 'C', // under a rule
    TW_GENE_ACTION = 'A'     // under a rule
};

typedef struct tw_gene {
    char kind;
    const char *text;
} tw_gene;

// Start with `{0}`. A failed allocation sticks, so check once, after tw_genotype_write.
typedef struct tw_genotype {
    tw_arena arena;
    tw_gene *genes;
    int count;
    size_t capacity;
    bool failed;
} tw_genotype;

// Inserts the genes in `lines` before gene `at`. Lines of no known kind are skipped.
void tw_genotype_insert(tw_genotype *genome, int at, const tw_buffer *lines);
void tw_genotype_remove(tw_genotype *genome, int start, int end);
void tw_genotype_set_text(tw_genotype *genome, int at, const tw_buffer *text);
// Appends genes from `start` to before `end` as lines.
void tw_genotype_write(const tw_genotype *genome, int start, int end, tw_buffer *lines);
void tw_genotype_release(tw_genotype *genome);

// The index past gene `at` and all that is under it.
int tw_genotype_end(const tw_genotype *genome, int at);
// The index past the first explorer, which lays the ground and is never taken out.
int tw_genotype_ground_end(const tw_genotype *genome);
// The gene that `at` is under, or `at` itself at the top.
int tw_genotype_parent(const tw_genotype *genome, int at);
// How many genes of `kind` there are from `start` to before `end`.
int tw_genotype_count(const tw_genotype *genome, char kind, int start, int end);

// Appends the script of the genome `lines`. `frame` holds its other sections, each as an indented
// member with a comma and a newline.
void tw_genotype_to_script(const tw_buffer *lines, const tw_buffer *frame, tw_buffer *script);

// The reverse, for a script that compiles. With a `width` above 0, the frame gets that size.
void tw_genotype_from_script(const tw_json *script, int width, int height, tw_buffer *lines,
                             tw_buffer *frame);

#endif
