#include "search/evolution_state.h"

#include "base/memory.h"

#include <math.h>

tw_status tw_evolution_create(const tw_evolution_plan *plan, tw_evolution *evolution,
                              tw_error *error) {
    size_t pool = (size_t)plan->parents + (size_t)plan->children;
    evolution->population = tw_allocate(NULL, pool, sizeof(tw_individual));
    evolution->archive =
        tw_allocate(NULL, (size_t)plan->archive_size + pool, sizeof(tw_individual));
    return evolution->population && evolution->archive ? TW_OK : tw_fail_memory(error);
}

void tw_individuals_trim(tw_individual *members, int *count, int keep) {
    while (*count > keep) {
        tw_individual *last = &members[--*count];
        tw_buffer_release(&last->genome);
        tw_buffer_release(&last->notes);
        *last = (tw_individual){0};
    }
}

tw_status tw_individual_status(const tw_individual *individual, tw_error *error) {
    TW_TRY(tw_buffer_status(&individual->genome, error));
    return tw_buffer_status(&individual->notes, error);
}

void tw_evolution_release(tw_evolution *evolution) {
    tw_individuals_trim(evolution->population, &evolution->population_count, 0);
    tw_individuals_trim(evolution->archive, &evolution->archive_count, 0);
    tw_release(NULL, evolution->population);
    tw_release(NULL, evolution->archive);
    tw_release(NULL, evolution->history);
    tw_buffer_release(&evolution->log);
    *evolution = (tw_evolution){0};
}

static void pack_members(const tw_individual *members, int count, int objective_count,
                         tw_buffer *state) {
    tw_pack_integer(state, (uint64_t)count);
    for (const tw_individual *member = members; member < members + count; member++) {
        tw_pack_bytes(state, member->genome.data, member->genome.length);
        tw_pack_bytes(state, member->notes.data, member->notes.length);
        tw_pack_numbers(state, member->objectives, (size_t)objective_count);
        tw_pack_integer(state, (uint64_t)member->born);
        tw_pack_integer(state, (uint64_t)member->front);
    }
}

static tw_status unpack_members(tw_unpacker *in, int most, int objective_count,
                                tw_individual *members, int *count, tw_error *error) {
    *count = tw_unpack_count(in, most);
    for (tw_individual *member = members; member < members + *count; member++) {
        tw_unpack_bytes(in, &member->genome);
        tw_unpack_bytes(in, &member->notes);
        for (int i = 0; i < objective_count; i++) {
            member->objectives[i] = tw_unpack_number(in);
            in->failed |= isnan(member->objectives[i]) != 0;
        }
        member->born = tw_unpack_count(in, TW_MAX_GENERATIONS);
        member->front = tw_unpack_count(in, 2 * TW_MAX_POPULATION);
        TW_TRY(tw_individual_status(member, error));
    }
    return TW_OK;
}

static void pack_spread(tw_spread spread, tw_buffer *state) {
    tw_pack_numbers(state, (double[]){spread.min, spread.mean, spread.max}, 3);
}

static tw_spread unpack_spread(tw_unpacker *in) {
    double values[3];
    tw_unpack_numbers(in, values, 3);
    return (tw_spread){values[0], values[1], values[2]};
}

void tw_evolution_pack(const tw_evolution_plan *plan, const tw_evolution *evolution,
                       tw_buffer *state) {
    pack_members(evolution->population, evolution->population_count, plan->objective_count, state);
    pack_members(evolution->archive, evolution->archive_count, plan->objective_count, state);
    tw_pack_bytes(state, evolution->log.data, evolution->log.length);
    tw_pack_integer(state, (uint64_t)evolution->generations);
    for (int i = 0; i < evolution->generations; i++) {
        pack_spread(evolution->history[i].population, state);
        pack_spread(evolution->history[i].archive, state);
    }
    state->failed |= evolution->log.failed;
}

tw_status tw_evolution_unpack(const tw_evolution_plan *plan, const tw_buffer *state,
                              tw_evolution *evolution, tw_error *error) {
    tw_unpacker in = tw_unpack_start(state);
    TW_TRY(unpack_members(&in, plan->parents, plan->objective_count, evolution->population,
                          &evolution->population_count, error));
    TW_TRY(unpack_members(&in, plan->archive_size, plan->objective_count, evolution->archive,
                          &evolution->archive_count, error));
    tw_unpack_bytes(&in, &evolution->log);
    TW_TRY(tw_buffer_status(&evolution->log, error));
    int generations = tw_unpack_count(&in, TW_MAX_GENERATIONS);
    for (int i = 0; i < generations && !in.failed; i++) {
        if (!tw_reserve(NULL, (void *)&evolution->history, &evolution->history_capacity,
                        (size_t)i + 1, sizeof *evolution->history)) {
            return tw_fail_memory(error);
        }
        evolution->history[i].population = unpack_spread(&in);
        evolution->history[i].archive = unpack_spread(&in);
        evolution->generations = i + 1;
    }
    bool sound =
        tw_unpack_finished(&in) && generations > 0 && evolution->population_count == plan->parents;
    return sound ? TW_OK : TW_ERROR_INPUT;
}
