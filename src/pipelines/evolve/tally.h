// A script's scores so far, as sums that can be added up.
#ifndef TW_PIPELINES_EVOLVE_TALLY_H
#define TW_PIPELINES_EVOLVE_TALLY_H

#include "pipelines/evolve/problem.h"

typedef struct tw_total {
    double count;
    double score;  // summed
    double met;    // levels on target
    double valued; // levels that have a value
    double value;  // summed over those
} tw_total;

typedef struct tw_tally {
    tw_total totals[TW_MAX_OBJECTIVES];
    uint64_t levels, plays;
    uint64_t digest; // of all the levels
    bool rejected;   // it failed, or fell behind and was not finished
} tw_tally;

void tw_total_add(tw_total *total, double value, double score);
void tw_tally_merge(tw_tally *tally, const tw_tally *more);

// Means. An objective that has not been measured scores 0.
double tw_tally_score(const tw_tally *tally, int objective);
double tw_tally_met(const tw_tally *tally, int objective);
double tw_tally_value(const tw_tally *tally, int objective); // NaN if no level had one
// The mean score of all objectives, and of those that need no play.
double tw_tally_overall(const tw_tally *tally, const tw_problem *problem);
double tw_tally_unplayed(const tw_tally *tally, const tw_problem *problem);

void tw_tally_pack(const tw_tally *tally, const tw_problem *problem, tw_buffer *out);
tw_tally tw_tally_unpack(tw_unpacker *in, const tw_problem *problem);

#endif
