// Finding one segment. Each is given an even share of what the level still lacks, so what one
// segment misses, those after it make up.
#include "pipelines/platformer/builder.h"

#include "level/level.h"

#include <math.h>
#include <string.h>

// Each search starts somewhere new, which is what makes segments and levels differ.
#define START_SPREAD 0.8
#define START_STEP 0.6
#define FAILURE_TOLERANCE 0.05 // by which a joined segment may miss, without another attempt

enum {
    FURTHER_RUN_FACTOR = 2, // times the runs, for a candidate that comes near a target difficulty
    FITNESS_RUN_FACTOR = 3, // times the runs, with fresh noise, for a finalist,
    TARGET_RUN_FACTOR = 6,  // or for one that has a target difficulty
    CHECK_BATCHES = 2,      // of that many runs, for the one that is taken
    CONTEXT_SEGMENTS = 6,   // played before a finalist; a bound keeps the cost linear in the width
    COUNT_PATIENCE = 4,     // times the generations that a search may take while the counts miss
    PICKY_ATTEMPTS = 2      // after which a segment that can be won is taken even if it misses
};

enum { START_STREAM, JOIN_STREAM, CHECK_STREAM, FIRST_GENERATION_STREAM };

tw_columns tw_builder_columns(const tw_builder *builder, int segment) {
    int between_aprons = builder->options.width - 2 * TW_STAGE_APRON;
    int first = between_aprons * segment / builder->segment_count;
    int next = between_aprons * (segment + 1) / builder->segment_count;
    return (tw_columns){TW_STAGE_APRON + first, next - first};
}

static uint64_t attempt_key(const tw_builder *builder, int stream) {
    uint64_t key = tw_random_mix(builder->options.seed + (uint64_t)builder->level_index);
    key = tw_random_at(tw_random_at(key, (uint64_t)builder->segment), (uint64_t)builder->redone);
    return tw_random_at(key, (uint64_t)stream);
}

typedef struct contest {
    const tw_builder *builder;
    int context; // the first of the segments that are played with the new one
    tw_objective objective;
    const double *points;
} contest;

// Those of the whole level, once the segment is in it.
static tw_platformer_counts counts_to_reach(const tw_builder *builder) {
    int left = builder->segment_count - builder->segment;
    tw_platformer_counts counts = builder->options.counts;
    tw_platformer_counts so_far = tw_platformer_count(builder->level);
    for (int kind = 0; kind < TW_COUNTED_KINDS; kind++) {
        int had = tw_counted_get(so_far, kind);
        int lacking = tw_counted_get(counts, kind) - had;
        if (tw_counted_get(counts, kind) != TW_PLATFORMER_ANY) {
            tw_counted_set(&counts, kind, had + (lacking > 0 ? (lacking + left / 2) / left : 0));
        }
    }
    return counts;
}

// The share of the runs through the context and the segment that should fail.
static double failure_to_reach(const tw_builder *builder, int context) {
    if (builder->options.difficulty == TW_PLATFORMER_ANY) {
        return TW_PLATFORMER_ANY;
    }
    double finishing = 1 - builder->options.difficulty;
    double leaving = builder->survival[builder->segment];
    if (leaving > finishing) {
        leaving *= pow(finishing / leaving, 1.0 / (builder->segment_count - builder->segment));
    }
    double entering = builder->survival[context];
    return entering > leaving ? 1 - leaving / entering : 0;
}

static contest start_contest(const tw_builder *builder, int context_segments, int stream,
                             const double *points) {
    const tw_platformer_generate_options *options = &builder->options;
    int context = builder->segment > context_segments ? builder->segment - context_segments : 0;
    bool is_last = builder->segment + 1 == builder->segment_count;
    return (contest){builder,
                     context,
                     {.counts = counts_to_reach(builder),
                      .failure = failure_to_reach(builder, context),
                      // Later segments can make a level harder, but never easier.
                      .shortfall_weight = is_last ? 1 : 0.5,
                      .weights = options->weights,
                      .skill = options->skill,
                      .runs = options->runs,
                      .seed = attempt_key(builder, stream)},
                     points};
}

// The segment must be winnable both alone and after its context, so that any stretch of segments
// can be played. The fitness is that of the segment alone, and the share of failures that of both.
static tw_status score_in_place(const contest *round, const tw_level *joined, tw_score *score,
                                tw_error *error) {
    const tw_builder *builder = round->builder;
    tw_columns alone = tw_builder_columns(builder, builder->segment);
    int first = tw_builder_columns(builder, round->context).first;
    tw_columns together = {first, alone.first + alone.count - first};
    bool scores_alone = round->objective.failure == TW_PLATFORMER_ANY;
    tw_level *scored = NULL;
    tw_level *other = NULL;
    tw_status status =
        tw_stage_cut(&builder->craft, joined, scores_alone ? alone : together, &scored, error);
    if (status == TW_OK && first < alone.first) {
        status =
            tw_stage_cut(&builder->craft, joined, scores_alone ? together : alone, &other, error);
    }
    if (status == TW_OK) {
        status = tw_objective_score(&round->objective, scored, other, tw_platformer_count(joined),
                                    score, error);
    }
    tw_level_destroy(scored);
    tw_level_destroy(other);
    return status;
}

// The caller destroys `joined`, the level with the point's segment, even after a failure.
static tw_status try_point(const contest *round, uint64_t index, tw_level **joined, double *cost,
                           tw_error *error) {
    const tw_builder *builder = round->builder;
    tw_score score = {0};
    TW_TRY(tw_level_copy(builder->level, joined, error));
    TW_TRY(tw_stage_place(&builder->craft, round->points + index * (size_t)builder->dimension,
                          tw_builder_columns(builder, builder->segment), *joined, error));
    TW_TRY(score_in_place(round, *joined, &score, error));
    *cost = score.cost;
    return TW_OK;
}

static tw_status score_candidate(uint64_t index, int worker, void *round, double *cost,
                                 tw_error *error) {
    (void)worker;
    tw_level *joined = NULL;
    tw_status status = try_point(round, index, &joined, cost, error);
    tw_level_destroy(joined);
    return status;
}

static void offer_finalist(tw_builder *builder, const double *point, double cost) {
    size_t dimension = (size_t)builder->dimension;
    int place = builder->finalist_count;
    while (place > 0 && cost < builder->finalist_costs[place - 1]) {
        place--;
    }
    if (cost >= TW_COST_UNWINNABLE || place == TW_BUILDER_FINALISTS) {
        return;
    }
    builder->finalist_count += builder->finalist_count < TW_BUILDER_FINALISTS;
    size_t after = (size_t)(builder->finalist_count - 1 - place);
    double *slot = builder->finalists + (size_t)place * dimension;
    memmove(slot + dimension, slot, after * dimension * sizeof *slot);
    memcpy(slot, point, dimension * sizeof *slot);
    memmove(builder->finalist_costs + place + 1, builder->finalist_costs + place,
            after * sizeof cost);
    builder->finalist_costs[place] = cost;
}

static void start_search(tw_builder *builder) {
    tw_random random = {attempt_key(builder, START_STREAM)};
    double *mean = builder->finalists; // free until the first is offered
    for (int axis = 0; axis < builder->dimension; axis++) {
        mean[axis] = START_SPREAD * tw_random_normal(&random);
    }
    tw_cmaes_start(builder->cmaes, mean, START_STEP, random);
    builder->finalist_count = 0;
}

static bool search_is_over(const tw_builder *builder, const tw_objective *objective) {
    // So few runs cannot tell a smaller miss from none.
    double runs = objective->runs + objective->further_runs;
    double share = fmax(objective->failure, 0);
    double resolution = fmax(1 / runs, sqrt(share * (1 - share) / runs));
    if (tw_objective_has_goal(objective) && builder->finalist_count == TW_BUILDER_FINALISTS &&
        builder->finalist_costs[TW_BUILDER_FINALISTS - 1] <= resolution) {
        return true;
    }
    bool counts_miss = builder->finalist_count > 0 && builder->finalist_costs[0] >= 1;
    return builder->generation >= builder->options.generations * (counts_miss ? COUNT_PATIENCE : 1);
}

tw_status tw_builder_evolve(tw_builder *builder, bool *over, tw_error *error) {
    if (builder->generation == 0) {
        start_search(builder);
    }
    size_t population = (size_t)tw_cmaes_population(builder->cmaes);
    double costs[TW_CMAES_MAX_POPULATION];
    contest round = start_contest(builder, 1, FIRST_GENERATION_STREAM + builder->generation,
                                  tw_cmaes_ask(builder->cmaes));
    round.objective.further_runs = FURTHER_RUN_FACTOR * round.objective.runs;
    TW_TRY(
        tw_search_measure(&builder->search, population, 1, score_candidate, &round, costs, error));
    for (size_t member = 0; member < population; member++) {
        offer_finalist(builder, round.points + member * (size_t)builder->dimension, costs[member]);
    }
    builder->evaluations += population;
    builder->generation++;
    *over = search_is_over(builder, &round.objective);
    return tw_cmaes_tell(builder->cmaes, costs, error);
}

// The result is the cost, and the level's tiles with the finalist joined on.
static tw_status score_finalist(uint64_t index, int worker, void *user, tw_buffer *result,
                                tw_error *error) {
    (void)worker;
    tw_level *joined = NULL;
    double cost = 0;
    tw_status status = try_point(user, index, &joined, &cost, error);
    if (status == TW_OK) {
        tw_pack_number(result, cost);
        tw_pack_bytes(result, joined->tiles, (size_t)joined->width * (size_t)joined->height);
    }
    tw_level_destroy(joined);
    return status;
}

static bool is_good_enough(const tw_builder *builder, const tw_objective *objective, double cost) {
    // Far from the target difficulty after every attempt, the fault is often in the segment before,
    // which the builder goes back to if it keeps being refused.
    bool worth_going_back = objective->failure != TW_PLATFORMER_ANY && cost < 1 &&
                            cost > 3 * FAILURE_TOLERANCE &&
                            builder->redone < builder->segment_count;
    if (builder->attempt >= PICKY_ATTEMPTS && !worth_going_back) {
        return cost < TW_COST_UNWINNABLE;
    }
    return cost < (tw_objective_has_goal(objective) ? FAILURE_TOLERANCE : 1);
}

static bool take_best(tw_builder *builder, const tw_objective *objective,
                      const tw_buffer *results) {
    double least = TW_COST_UNWINNABLE;
    tw_unpacker best = {0};
    for (int index = 0; index < builder->finalist_count; index++) {
        tw_unpacker result = tw_unpack_start(&results[index]);
        double cost = tw_unpack_number(&result);
        if (cost < least) {
            least = cost;
            best = result;
        }
    }
    builder->generation = 0;
    if (!is_good_enough(builder, objective, least)) {
        builder->attempt++;
        builder->redone++;
        return false;
    }
    tw_unpacker tiles = tw_unpack_view(&best);
    memcpy(builder->level->tiles, tiles.data, tiles.left);
    return true;
}

static tw_status count_failures(uint64_t index, int worker, void *user, double *failure,
                                tw_error *error) {
    (void)worker;
    contest round = *(const contest *)user;
    round.objective.seed = tw_random_at(attempt_key(round.builder, CHECK_STREAM), index);
    tw_score score = {0};
    TW_TRY(score_in_place(&round, round.builder->level, &score, error));
    *failure = score.failure;
    return TW_OK;
}

// The winner's own figure is flattered by luck, so what later segments go by is measured afresh.
static tw_status accept_segment(tw_builder *builder, contest *round, tw_error *error) {
    double failures[CHECK_BATCHES] = {0};
    if (round->objective.failure != TW_PLATFORMER_ANY &&
        builder->segment + 1 < builder->segment_count) {
        TW_TRY(tw_search_measure(&builder->search, CHECK_BATCHES, 1, count_failures, round,
                                 failures, error));
    }
    double passing = 1;
    for (int batch = 0; batch < CHECK_BATCHES; batch++) {
        passing -= failures[batch] / CHECK_BATCHES;
    }
    builder->survival[builder->segment + 1] = builder->survival[round->context] * passing;
    builder->segment++;
    builder->attempt = 0;
    return TW_OK;
}

tw_status tw_builder_join(tw_builder *builder, tw_error *error) {
    contest round = start_contest(builder, CONTEXT_SEGMENTS, JOIN_STREAM, builder->finalists);
    round.objective.runs *=
        round.objective.failure != TW_PLATFORMER_ANY ? TARGET_RUN_FACTOR : FITNESS_RUN_FACTOR;
    tw_buffer results[TW_BUILDER_FINALISTS] = {0};
    tw_status status = tw_search_evaluate(&builder->search, (size_t)builder->finalist_count,
                                          score_finalist, &round, results, error);
    builder->evaluations += (uint64_t)builder->finalist_count;
    if (status == TW_OK && take_best(builder, &round.objective, results)) {
        status = accept_segment(builder, &round, error);
    }
    for (size_t index = 0; index < TW_COUNT(results); index++) {
        tw_buffer_release(&results[index]);
    }
    return status;
}
