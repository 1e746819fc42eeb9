// Takes out the explorers, rules, conditions and parameters that do nothing.
#ifndef TW_PIPELINES_EVOLVE_PRUNE_H
#define TW_PIPELINES_EVOLVE_PRUNE_H

#include "pipelines/evolve/scorer.h"

// Appends `genome` without each part whose loss changes none of the levels from `first_seed` on.
// Where scores tell the whole story (no game, no user's script), a part also goes if no objective
// is the worse for it.
tw_status tw_prune(tw_scorer *scorer, const tw_buffer *genome, uint64_t first_seed,
                   tw_buffer *pruned, tw_error *error);

#endif
