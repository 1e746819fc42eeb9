// An evolution's memory, and its form in a checkpoint.
#ifndef TW_SEARCH_EVOLUTION_STATE_H
#define TW_SEARCH_EVOLUTION_STATE_H

#include "search/evolution.h"

// An empty evolution with room for the plan's parents and children.
tw_status tw_evolution_create(const tw_evolution_plan *plan, tw_evolution *evolution,
                              tw_error *error);

void tw_evolution_pack(const tw_evolution_plan *plan, const tw_evolution *evolution,
                       tw_buffer *state);
// Fills a newly created evolution. TW_ERROR_INPUT, with no message, if the state makes no sense.
tw_status tw_evolution_unpack(const tw_evolution_plan *plan, const tw_buffer *state,
                              tw_evolution *evolution, tw_error *error);

// Releases the members from `keep` on, and lowers `count` to match.
void tw_individuals_trim(tw_individual *members, int *count, int keep);
tw_status tw_individual_status(const tw_individual *individual, tw_error *error);

#endif
