// Random draws depend on an explorer's place in the script. So a rule is first silenced where it
// stands, which leaves the levels comparable, and taken out only at the end.
#include "pipelines/evolve/prune.h"

#include <math.h>
#include <string.h>

enum { SAMPLES = 8 };
#define NEVER "0 > 1"
// How far an objective may fall, in standard errors: in the end, and before a try is given up.
#define FINAL_LOSS 0.75
#define EARLY_LOSS 2.0

typedef struct pruning {
    tw_scorer *scorer;
    uint64_t first_seed;
    tw_genotype kept;
    tw_tally original[SAMPLES]; // after each sample, summed
    tw_error *error;
} pruning;

static tw_status add_sample(const pruning *self, const tw_buffer *genome, int sample,
                            tw_tally *tally) {
    int levels = self->scorer->problem->samples;
    tw_sample trial = {.genome = genome,
                       .first_seed = self->first_seed + (uint64_t)(sample * levels),
                       .levels = levels};
    tw_tally more;
    TW_TRY(tw_buffer_status(genome, self->error));
    TW_TRY(tw_scorer_run(self->scorer, &trial, &more, self->error));
    tw_tally_merge(tally, &more);
    return TW_OK;
}

static bool is_as_good(const tw_problem *problem, const tw_tally *tally, const tw_tally *original,
                       double loss) {
    if (tally->rejected || tally->digest == original->digest) {
        return !tally->rejected;
    }
    bool good = !problem->game && !problem->breeder.from_script;
    for (int i = 0; i < tw_problem_objective_count(problem); i++) {
        double score = tw_tally_score(original, i);
        double standard_error = sqrt(score * (1 - score) / (double)original->levels);
        good &= tw_tally_score(tally, i) >= score - loss * standard_error;
    }
    return good;
}

// Keeps `lines` as the genome if it does as well as the original.
static tw_status consider(pruning *self, const tw_buffer *lines) {
    tw_tally tally = {0};
    for (int sample = 0; sample < SAMPLES; sample++) {
        TW_TRY(add_sample(self, lines, sample, &tally));
        if (!is_as_good(self->scorer->problem, &tally, &self->original[sample],
                        sample + 1 < SAMPLES ? EARLY_LOSS : FINAL_LOSS)) {
            return TW_OK;
        }
    }
    tw_genotype_release(&self->kept);
    tw_genotype_insert(&self->kept, 0, lines);
    return TW_OK;
}

static bool is_silenced(const tw_genotype *genome, int rule) {
    return strcmp(genome->genes[tw_genotype_end(genome, rule) - 1].text, NEVER) == 0;
}

// Tries the genome without gene `at`.
static tw_status try_without(pruning *self, int at) {
    const tw_genotype *genome = &self->kept;
    char kind = genome->genes[at].kind;
    int end = tw_genotype_end(genome, at);
    tw_buffer lines = {0};
    tw_genotype_write(genome, 0, at, &lines);
    for (int i = at; i < end && (kind == TW_GENE_EXPLORER || kind == TW_GENE_RULE); i++) {
        tw_genotype_write(genome, i, i + 1, &lines);
        int parent = tw_genotype_parent(genome, i);
        if (genome->genes[parent].kind == TW_GENE_RULE &&
            tw_genotype_end(genome, parent) == i + 1) {
            tw_buffer_text(&lines, "C " NEVER "\n");
        }
    }
    tw_genotype_write(genome, end, genome->count, &lines);
    tw_status status = consider(self, &lines);
    tw_buffer_release(&lines);
    return status;
}

static bool is_worth_trying(const tw_genotype *genome, int at) {
    int parent = tw_genotype_parent(genome, at);
    int rules = tw_genotype_count(genome, TW_GENE_RULE, parent, tw_genotype_end(genome, parent));
    switch (genome->genes[at].kind) {
    case TW_GENE_RULE:
        return rules > 1 && !is_silenced(genome, at);
    case TW_GENE_CONDITION:
        return !is_silenced(genome, parent);
    default:
        return true;
    }
}

// From the end, since a change moves only the genes after it.
static tw_status try_each(pruning *self, char kind) {
    for (int at = self->kept.count - 1; at >= tw_genotype_ground_end(&self->kept); at--) {
        if (self->kept.genes[at].kind == kind && is_worth_trying(&self->kept, at)) {
            TW_TRY(try_without(self, at));
        }
    }
    return TW_OK;
}

// Without heuristics every tile ties, and ties fall at random.
static void simplify_type(tw_genotype *genome, int at) {
    bool is_guided = false;
    for (int i = at, end = tw_genotype_end(genome, at); i < end; i++) {
        is_guided |= strstr(genome->genes[i].text, "\"heuristics\":") != NULL;
    }
    if (!is_guided && strcmp(genome->genes[at].text, "wide_heur") == 0) {
        genome->genes[at].text = "wide_rand";
    }
}

static void sweep(tw_genotype *genome) {
    for (int at = genome->count - 1; at >= tw_genotype_ground_end(genome); at--) {
        int end = tw_genotype_end(genome, at);
        char kind = genome->genes[at].kind;
        if ((kind == TW_GENE_RULE && is_silenced(genome, at)) ||
            (kind == TW_GENE_EXPLORER && tw_genotype_count(genome, TW_GENE_RULE, at, end) == 0)) {
            tw_genotype_remove(genome, at, end);
        } else if (kind == TW_GENE_EXPLORER) {
            simplify_type(genome, at);
        }
    }
}

static tw_status prune(pruning *self, const tw_buffer *genome) {
    tw_tally sum = {0};
    for (int sample = 0; sample < SAMPLES; sample++) {
        TW_TRY(add_sample(self, genome, sample, &sum));
        self->original[sample] = sum;
    }
    static const char KINDS[] = {TW_GENE_EXPLORER, TW_GENE_RULE, TW_GENE_CONDITION,
                                 TW_GENE_PARAMETER};
    for (size_t i = 0; i < TW_COUNT(KINDS) && !sum.rejected; i++) {
        TW_TRY(try_each(self, KINDS[i]));
    }
    sweep(&self->kept);
    return TW_OK;
}

tw_status tw_prune(tw_scorer *scorer, const tw_buffer *genome, uint64_t first_seed,
                   tw_buffer *pruned, tw_error *error) {
    pruning self = {.scorer = scorer, .first_seed = first_seed, .error = error};
    tw_genotype_insert(&self.kept, 0, genome);
    tw_status status = prune(&self, genome);
    tw_genotype_write(&self.kept, 0, self.kept.count, pruned);
    tw_genotype_release(&self.kept);
    return status == TW_OK ? tw_buffer_status(pruned, error) : status;
}
