#include "pipelines/evolve/tally.h"

#include <math.h>

void tw_total_add(tw_total *total, double value, double score) {
    total->count++;
    total->score += score;
    total->met += score >= 1;
    if (!isnan(value)) {
        total->valued++;
        total->value += value;
    }
}

void tw_tally_merge(tw_tally *tally, const tw_tally *more) {
    for (int i = 0; i < TW_MAX_OBJECTIVES; i++) {
        tally->totals[i].count += more->totals[i].count;
        tally->totals[i].score += more->totals[i].score;
        tally->totals[i].met += more->totals[i].met;
        tally->totals[i].valued += more->totals[i].valued;
        tally->totals[i].value += more->totals[i].value;
    }
    tally->levels += more->levels;
    tally->plays += more->plays;
    tally->digest += more->digest;
    tally->rejected |= more->rejected;
}

double tw_tally_score(const tw_tally *tally, int objective) {
    const tw_total *total = &tally->totals[objective];
    return total->count > 0 ? total->score / total->count : 0;
}

double tw_tally_met(const tw_tally *tally, int objective) {
    const tw_total *total = &tally->totals[objective];
    return total->count > 0 ? total->met / total->count : 0;
}

double tw_tally_value(const tw_tally *tally, int objective) {
    const tw_total *total = &tally->totals[objective];
    return total->valued > 0 ? total->value / total->valued : NAN;
}

double tw_tally_overall(const tw_tally *tally, const tw_problem *problem) {
    int count = tw_problem_objective_count(problem);
    double sum = 0;
    for (int i = 0; i < count; i++) {
        sum += tw_tally_score(tally, i);
    }
    return sum / count;
}

double tw_tally_unplayed(const tw_tally *tally, const tw_problem *problem) {
    double sum = tw_tally_score(tally, tw_problem_objective_count(problem) - 1);
    for (int i = 0; i < problem->own_count; i++) {
        sum += tw_tally_score(tally, i);
    }
    return sum / (problem->own_count + 1);
}

void tw_tally_pack(const tw_tally *tally, const tw_problem *problem, tw_buffer *out) {
    for (int i = 0; i < tw_problem_objective_count(problem); i++) {
        const tw_total *total = &tally->totals[i];
        double sums[] = {total->count, total->score, total->met, total->valued, total->value};
        tw_pack_numbers(out, sums, TW_COUNT(sums));
    }
    tw_pack_integer(out, tally->levels);
    tw_pack_integer(out, tally->plays);
    tw_pack_integer(out, tally->digest);
    tw_pack_integer(out, tally->rejected);
}

tw_tally tw_tally_unpack(tw_unpacker *in, const tw_problem *problem) {
    tw_tally tally = {0};
    for (int i = 0; i < tw_problem_objective_count(problem); i++) {
        double sums[5];
        tw_unpack_numbers(in, sums, TW_COUNT(sums));
        tally.totals[i] = (tw_total){sums[0], sums[1], sums[2], sums[3], sums[4]};
    }
    tally.levels = tw_unpack_integer(in);
    tally.plays = tw_unpack_integer(in);
    tally.digest = tw_unpack_integer(in);
    tally.rejected = tw_unpack_integer(in) != 0;
    return tally;
}
