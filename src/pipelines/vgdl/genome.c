#include "pipelines/vgdl/experiment.h"

#include <string.h>

#define MAX_REDRAWS 200

void tw_genome_write(const tw_rule_set *set, tw_buffer *genome) {
    for (int i = set->analysis->rule_count; i < set->rule_count; i++) {
        tw_pack_integer(genome, (uint64_t)set->rules[i].low);
        tw_pack_integer(genome, (uint64_t)set->rules[i].high);
    }
}

static void load_bounds(const tw_buffer *genome, tw_rule_set *set) {
    tw_unpacker in = tw_unpack_start(genome);
    for (int i = set->analysis->rule_count; i < set->rule_count; i++) {
        set->rules[i].low = tw_unpack_count(&in, TW_ASP_MAX_TILES);
        set->rules[i].high = tw_unpack_count(&in, TW_ASP_MAX_TILES);
    }
}

tw_status tw_genome_read(const tw_asp_generator *generator, const tw_buffer *genome,
                         tw_rule_set *set, tw_error *error) {
    *set = generator->set;
    set->rules = tw_allocate(NULL, (size_t)set->rule_count, sizeof *set->rules);
    if (!set->rules) {
        return tw_fail_memory(error);
    }
    memcpy(set->rules, generator->set.rules, (size_t)set->rule_count * sizeof *set->rules);
    load_bounds(genome, set);
    return TW_OK;
}

// One bound takes a value from 1 to a quarter of the map that does not cross the other.
static void mutate_limit(tw_count_rule *limit, int quarter, tw_random *random) {
    if (tw_random_below(random, 2) == 0) {
        int most = limit->high < quarter ? limit->high : quarter;
        limit->low = most >= 1 ? tw_random_between(random, 1, most) : 0;
    } else {
        int least = limit->low > 1 ? limit->low : 1;
        limit->high = least <= quarter ? tw_random_between(random, least, quarter) : least;
    }
}

// A mutant whose counts cannot add up has no levels to judge, so it is drawn again.
tw_status tw_genome_mutate(const tw_asp_generator *generator, const tw_buffer *parent,
                           tw_random *random, tw_buffer *genome, tw_error *error) {
    tw_rule_set set;
    TW_TRY(tw_genome_read(generator, parent, &set, error));
    tw_status status = TW_OK;
    tw_conflict conflict = {.found = true};
    for (int draws = 0; status == TW_OK && conflict.found && draws < MAX_REDRAWS; draws++) {
        for (int i = 0; i < set.rule_count; i++) {
            if (set.rules[i].kind == TW_COUNT_DEFAULT_LIMIT && tw_random_below(random, 2) == 0) {
                mutate_limit(&set.rules[i], tw_rule_set_quarter(&set), random);
            }
        }
        status = tw_counts_check(&set, &conflict, error);
        if (conflict.found) {
            load_bounds(parent, &set);
        }
    }
    tw_genome_write(&set, genome);
    tw_release(NULL, set.rules);
    return status;
}
