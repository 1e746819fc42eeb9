#include "pipelines/evolve/variation.h"

#include "base/text.h"

#include <math.h>
#include <string.h>

// A genome may have this many genes more than the start.
enum { GROWTH = 32, GROWTH_FOR_EACH_ENTITY = 8, MAX_TRIES = 40 };

typedef struct mutation {
    const tw_breeder *breeder;
    tw_random *random;
    tw_genotype genome, mate;
    tw_buffer scratch;
} mutation;

// A gene of one of `kinds`, from `start` on; -1 if there is none.
static int pick_gene(mutation *self, const tw_genotype *genome, const char *kinds, int start) {
    int picked = -1;
    uint32_t seen = 0;
    for (int i = start; i < genome->count; i++) {
        if (strchr(kinds, genome->genes[i].kind) && tw_random_below(self->random, ++seen) == 0) {
            picked = i;
        }
    }
    return picked;
}

static int pick_above_ground(mutation *self, const char *kinds) {
    return pick_gene(self, &self->genome, kinds, tw_genotype_ground_end(&self->genome));
}

// Before an explorer or, as often, at the end.
static int pick_gap(mutation *self) {
    int at = tw_random_below(self->random, 2) ? pick_above_ground(self, "E") : -1;
    return at >= 0 ? at : self->genome.count;
}

static const tw_buffer *derive(mutation *self, const char *symbol) {
    tw_buffer_truncate(&self->scratch, 0);
    tw_grammar_derive(&self->breeder->vocabulary, &self->genome, symbol, self->random,
                      &self->scratch);
    return &self->scratch;
}

static const tw_buffer *copy_out(mutation *self, const tw_genotype *genome, int start, int end) {
    tw_buffer_truncate(&self->scratch, 0);
    tw_genotype_write(genome, start, end, &self->scratch);
    return &self->scratch;
}

static bool add_explorer(mutation *self) {
    int at = pick_gap(self);
    tw_genotype_insert(&self->genome, at, derive(self, "explorer"));
    return true;
}

static bool add_under(mutation *self, const char *kinds, const char *symbol, bool first) {
    int at = pick_above_ground(self, kinds);
    if (at >= 0) {
        at = first ? at + 1 : tw_genotype_end(&self->genome, at);
        tw_genotype_insert(&self->genome, at, derive(self, symbol));
    }
    return at >= 0;
}

static bool add_rule(mutation *self) {
    return add_under(self, "E", "rule", tw_random_below(self->random, 2));
}

static bool add_condition(mutation *self) {
    return add_under(self, "R", "condition", false);
}

// It takes the place of any other of its key.
static bool set_parameter(mutation *self) {
    tw_genotype *genome = &self->genome;
    int at = pick_above_ground(self, "E");
    if (at < 0) {
        return false;
    }
    tw_genotype_insert(genome, at + 1, derive(self, "parameter"));
    for (int i = tw_genotype_end(genome, at) - 1; i > at + 1; i--) {
        const char *added = genome->genes[at + 1].text;
        if (genome->genes[i].kind == TW_GENE_PARAMETER &&
            strncmp(genome->genes[i].text, added, strcspn(added, ":")) == 0) {
            tw_genotype_remove(genome, i, i + 1);
        }
    }
    return true;
}

static bool drop(mutation *self) {
    tw_genotype *genome = &self->genome;
    int at = pick_above_ground(self, "ERCP");
    if (at < 0) {
        return false;
    }
    int parent = tw_genotype_parent(genome, at);
    if (genome->genes[at].kind == TW_GENE_RULE &&
        tw_genotype_count(genome, TW_GENE_RULE, parent, tw_genotype_end(genome, parent)) == 1) {
        at = parent;
    }
    tw_genotype_remove(genome, at, tw_genotype_end(genome, at));
    return true;
}

static bool regrow(mutation *self) {
    static const char KINDS[] = "ERCA";
    static const char *const SYMBOLS[] = {"explorer", "rule", "condition", "action"};
    int at = pick_above_ground(self, KINDS);
    if (at >= 0) {
        const char *symbol = SYMBOLS[strchr(KINDS, self->genome.genes[at].kind) - KINDS];
        tw_genotype_remove(&self->genome, at, tw_genotype_end(&self->genome, at));
        tw_genotype_insert(&self->genome, at, derive(self, symbol));
    }
    return at >= 0;
}

static bool regrow_ground(mutation *self) {
    if (self->breeder->ground != TW_GROUND_GROWN) {
        return false;
    }
    const tw_buffer *fill = derive(self, "fill");
    tw_genotype_remove(&self->genome, 0, tw_genotype_ground_end(&self->genome));
    tw_genotype_insert(&self->genome, 0, fill);
    return true;
}

static bool change_type(mutation *self) {
    int at = pick_above_ground(self, "E");
    if (at >= 0) {
        tw_genotype_set_text(&self->genome, at, derive(self, "type"));
    }
    return at >= 0;
}

static bool relocate(mutation *self, bool keeps_original) {
    int at = pick_above_ground(self, "E");
    if (at < 0) {
        return false;
    }
    int end = tw_genotype_end(&self->genome, at);
    const tw_buffer *explorer = copy_out(self, &self->genome, at, end);
    tw_genotype_remove(&self->genome, at, keeps_original ? at : end);
    tw_genotype_insert(&self->genome, pick_gap(self), explorer);
    return true;
}

static bool move_explorer(mutation *self) {
    return relocate(self, false);
}

static bool copy_explorer(mutation *self) {
    return relocate(self, true);
}

static bool borrow_explorer(mutation *self) {
    int at = pick_gene(self, &self->mate, "E", tw_genotype_ground_end(&self->mate));
    if (at >= 0) {
        const tw_buffer *explorer =
            copy_out(self, &self->mate, at, tw_genotype_end(&self->mate, at));
        tw_genotype_insert(&self->genome, pick_gap(self), explorer);
    }
    return at >= 0;
}

static bool cross_tails(mutation *self) {
    int from = pick_gene(self, &self->mate, "E", tw_genotype_ground_end(&self->mate));
    if (from >= 0) {
        tw_genotype_remove(&self->genome, pick_gap(self), self->genome.count);
        tw_genotype_insert(&self->genome, self->genome.count,
                           copy_out(self, &self->mate, from, self->mate.count));
    }
    return from >= 0;
}

// For tuning, where all genomes have the same genes in the same places.
static bool cross_genes(mutation *self) {
    if (self->mate.count != self->genome.count) {
        return false;
    }
    for (int i = 0; i < self->genome.count; i++) {
        if (tw_random_below(self->random, 2)) {
            self->genome.genes[i] = self->mate.genes[i];
        }
    }
    return true;
}

typedef struct place {
    int gene; // -1 if there is none
    tw_token token;
} place;

// A choice without a weight has an unwritten weight of 1.
static bool lacks_weight(const tw_gene *gene, tw_token token) {
    const char *after = token.text + token.length;
    return gene->kind == TW_GENE_ACTION && token.entity >= 0 && strchr(gene->text, '|') &&
           after[strspn(after, " ")] != ':';
}

static place pick_token(mutation *self, const char *kinds, int start, bool number) {
    place picked = {.gene = -1};
    uint32_t seen = 0;
    for (int i = start; i < self->genome.count; i++) {
        const tw_gene *gene = &self->genome.genes[i];
        const char *text = strchr(kinds, gene->kind) ? gene->text : "";
        if (*text == '"') {
            text += strcspn(text, ":");
        }
        while (*text) {
            tw_token token = tw_grammar_token(&self->breeder->vocabulary, text);
            bool is_number = token.symbol && strcmp(token.symbol, "number") == 0;
            bool fits =
                number ? is_number || lacks_weight(gene, token) : token.symbol && !is_number;
            if (fits && tw_random_below(self->random, ++seen) == 0) {
                picked = (place){i, token};
            }
            text += token.length;
        }
    }
    return picked;
}

static void replace_token(mutation *self, place at, const tw_buffer *replacement) {
    const char *before = self->genome.genes[at.gene].text;
    tw_buffer text = {.failed = replacement->failed};
    tw_buffer_add(&text, before, (size_t)(at.token.text - before));
    tw_buffer_add(&text, replacement->data, replacement->length);
    tw_buffer_text(&text, at.token.text + at.token.length);
    tw_genotype_set_text(&self->genome, at.gene, &text);
    tw_buffer_release(&text);
}

static bool change_word(mutation *self) {
    place at = pick_token(self, "PCA", tw_genotype_ground_end(&self->genome), false);
    if (at.gene >= 0) {
        replace_token(self, at, derive(self, at.token.symbol));
    }
    return at.gene >= 0;
}

// A step of up to about half the value, small ones likelier, that keeps it within bounds.
static double nudge(tw_random *random, double value, double low, double high) {
    double reach = tw_random_unit(random);
    reach *= tw_random_unit(random);
    double step = 1 + floor(reach * (value / 2 + 2));
    bool down = value >= high || (value > low && tw_random_below(random, 2));
    return down ? fmax(low, value - step) : fmin(high, value + step);
}

// Whole numbers stay whole, and fractions stay between 0 and 1.
static void write_nudged(mutation *self, place at) {
    const double largest = 1e6;
    double value = 1;
    tw_number_read(at.token.text, at.token.length, &value);
    if (!memchr(at.token.text, '.', at.token.length)) {
        double low = self->genome.genes[at.gene].kind == TW_GENE_CONDITION ? 0 : 1;
        tw_buffer_fixed(&self->scratch, nudge(self->random, value, low, largest), 0);
        return;
    }
    int decimals = value < 0.02 ? 3 : 2;
    double scale = value < 0.02 ? 1000 : 100;
    double high = value <= 1 ? scale - 1 : largest;
    tw_buffer_fixed(&self->scratch, nudge(self->random, round(value * scale), 1, high) / scale,
                    decimals);
}

static place pick_number(mutation *self) {
    bool fixed = self->breeder->ground == TW_GROUND_FIXED;
    return pick_token(self, "NPCA", fixed ? tw_genotype_ground_end(&self->genome) : 0, true);
}

static bool change_number(mutation *self) {
    place at = pick_number(self);
    if (at.gene < 0) {
        return false;
    }
    tw_buffer_truncate(&self->scratch, 0);
    if (at.token.entity >= 0) {
        tw_buffer_add(&self->scratch, at.token.text, at.token.length);
        tw_buffer_text(&self->scratch, ":2");
    } else {
        write_nudged(self, at);
    }
    replace_token(self, at, &self->scratch);
    return true;
}

// Each returns false if it finds nothing to work on. The weights are for evolving and for tuning.
static const struct operation {
    bool (*apply)(mutation *self);
    uint32_t weights[2];
} OPERATIONS[] = {
    {add_explorer, {14, 0}}, {add_rule, {4, 0}},        {add_condition, {12, 0}},
    {set_parameter, {3, 0}}, {drop, {12, 0}},           {regrow, {10, 0}},
    {regrow_ground, {2, 0}}, {change_type, {3, 0}},     {move_explorer, {5, 0}},
    {copy_explorer, {2, 0}}, {borrow_explorer, {4, 0}}, {cross_tails, {3, 0}},
    {change_word, {12, 0}},  {change_number, {14, 6}},  {cross_genes, {0, 1}},
};

static void mutate(mutation *self) {
    for (int tries = 0; tries < MAX_TRIES; tries++) {
        const struct operation *picked = OPERATIONS;
        uint32_t total = 0;
        for (const struct operation *row = OPERATIONS; row < OPERATIONS + TW_COUNT(OPERATIONS);
             row++) {
            uint32_t weight = row->weights[self->breeder->numbers_only];
            total += weight;
            if (weight > 0 && tw_random_below(self->random, total) < weight) {
                picked = row;
            }
        }
        if (picked->apply(self)) {
            return;
        }
    }
}

static mutation begin(const tw_breeder *breeder, const tw_buffer *lines, tw_random *random) {
    mutation self = {.breeder = breeder, .random = random};
    tw_genotype_insert(&self.genome, 0, lines);
    return self;
}

static void finish(mutation *self, tw_buffer *genome) {
    int allowed = GROWTH + GROWTH_FOR_EACH_ENTITY * self->breeder->vocabulary.entities.count;
    for (size_t i = 0; i < self->breeder->start.length; i++) {
        allowed += self->breeder->start.data[i] == '\n';
    }
    while (self->genome.count > allowed && drop(self)) {
    }
    tw_genotype_write(&self->genome, 0, self->genome.count, genome);
    genome->failed |= self->mate.failed;
    tw_genotype_release(&self->genome);
    tw_genotype_release(&self->mate);
    tw_buffer_release(&self->scratch);
}

void tw_breeder_create(const tw_breeder *breeder, uint64_t index, tw_random *random,
                       tw_buffer *genome) {
    enum { MOST_CHANGES = 8, MOST_EXPLORERS = 24 };
    mutation self = begin(breeder, &breeder->start, random);
    if (breeder->from_script) {
        for (int i = index == 0 ? 0 : tw_random_between(random, 1, MOST_CHANGES); i > 0; i--) {
            mutate(&self);
        }
    } else {
        regrow_ground(&self);
        int most = breeder->vocabulary.entities.count + 2;
        most = most < MOST_EXPLORERS ? most : MOST_EXPLORERS;
        for (int i = tw_random_between(random, 1, most); i > 0; i--) {
            tw_genotype_insert(&self.genome, self.genome.count, derive(&self, "explorer"));
        }
    }
    finish(&self, genome);
}

void tw_breeder_vary(const tw_breeder *breeder, const tw_buffer *parent, const tw_buffer *mate,
                     tw_random *random, tw_buffer *genome) {
    mutation self = begin(breeder, parent, random);
    tw_genotype_insert(&self.mate, 0, mate);
    do {
        mutate(&self);
    } while (tw_random_below(random, 5) < 2);
    finish(&self, genome);
}

bool tw_breeder_can_tune(const tw_breeder *breeder) {
    tw_random random = {0};
    tw_buffer unused = {0};
    mutation self = begin(breeder, &breeder->start, &random);
    bool found = pick_number(&self).gene >= 0;
    finish(&self, &unused);
    tw_buffer_release(&unused);
    return found;
}
