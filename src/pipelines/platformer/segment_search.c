// Finding one segment. Each is given an even share of what the level still lacks, so what one
// segment misses, those after it make up.
#include "pipelines/platformer/builder.h"

#include "level/level.h"

#include <math.h>
#include <string.h>

// Each search starts somewhere new, which is what makes segments and levels differ.
#define START_SPREAD 0.8
#define START_STEP 0.6
#define FAILURE_TOLERANCE 0.08 // by which a joined segment may miss, without another attempt

enum {
    FINAL_RUN_FACTOR = 8, // finalists are played this many times as often, with fresh noise
    CONTEXT_SEGMENTS = 3, // before a finalist that are played with it
    COUNT_PATIENCE = 4,   // times the generations that a search may take while the counts miss
    PICKY_ATTEMPTS = 2    // after which a segment that can be won is taken even if it misses
};

enum { START_STREAM, JOIN_STREAM, FIRST_GENERATION_STREAM };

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

// The objective for the segment alone.
static tw_objective segment_objective(const tw_builder *builder, int stream) {
    const tw_platformer_generate_options *options = &builder->options;
    tw_objective objective = {options->counts, options->difficulty, options->weights,
                              options->skill,  options->runs,       attempt_key(builder, stream)};
    int left = builder->segment_count - builder->segment;
    tw_platformer_counts so_far = tw_platformer_count(builder->level);
    for (int kind = 0; kind < TW_COUNTED_KINDS; kind++) {
        if (tw_counted_get(options->counts, kind) != TW_PLATFORMER_ANY) {
            int lacking = tw_counted_get(options->counts, kind) - tw_counted_get(so_far, kind);
            tw_counted_set(&objective.counts, kind, lacking > 0 ? (lacking + left / 2) / left : 0);
        }
    }
    if (options->difficulty != TW_PLATFORMER_ANY) {
        double arriving = builder->survival[builder->segment];
        double wanted = 1 - options->difficulty;
        objective.failure = arriving > wanted ? 1 - pow(wanted / arriving, 1.0 / left) : 0;
    }
    return objective;
}

typedef struct contest {
    const tw_builder *builder;
    tw_objective objective;
    const double *points;
} contest;

static const double *point_of(const contest *round, uint64_t index) {
    return round->points + index * (size_t)round->builder->dimension;
}

static tw_status score_candidate(uint64_t index, int worker, void *user, double *cost,
                                 tw_error *error) {
    (void)worker;
    const contest *round = user;
    const tw_builder *builder = round->builder;
    tw_columns part = {TW_STAGE_APRON, tw_builder_columns(builder, builder->segment).count};
    tw_level *stage = NULL;
    tw_score score = {0};
    tw_status status =
        tw_stage_bare(&builder->craft, part.count + 2 * TW_STAGE_APRON, &stage, error);
    if (status == TW_OK) {
        status = tw_stage_place(&builder->craft, point_of(round, index), part, stage, error);
    }
    if (status == TW_OK) {
        status =
            tw_objective_score(&round->objective, stage, tw_platformer_count(stage), &score, error);
    }
    tw_level_destroy(stage);
    *cost = score.cost;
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
    // A share of so few runs can come no nearer to its target than this.
    double resolution = 0.5 / objective->runs;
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
    contest round = {builder,
                     segment_objective(builder, FIRST_GENERATION_STREAM + builder->generation),
                     tw_cmaes_ask(builder->cmaes)};
    TW_TRY(
        tw_search_measure(&builder->search, population, 1, score_candidate, &round, costs, error));
    for (size_t member = 0; member < population; member++) {
        offer_finalist(builder, point_of(&round, member), costs[member]);
    }
    builder->evaluations += population;
    builder->generation++;
    *over = search_is_over(builder, &round.objective);
    return tw_cmaes_tell(builder->cmaes, costs, error);
}

static int first_context_segment(const tw_builder *builder) {
    return builder->segment > CONTEXT_SEGMENTS ? builder->segment - CONTEXT_SEGMENTS : 0;
}

// The objective for the segment in place: counts are of the whole level, and failures of the
// segment and its context. Playing no further back keeps the cost in proportion to the width.
static tw_objective joined_objective(const tw_builder *builder) {
    tw_objective objective = segment_objective(builder, JOIN_STREAM);
    objective.runs *= FINAL_RUN_FACTOR;
    tw_platformer_counts so_far = tw_platformer_count(builder->level);
    for (int kind = 0; kind < TW_COUNTED_KINDS; kind++) {
        int share = tw_counted_get(objective.counts, kind);
        if (share != TW_PLATFORMER_ANY) {
            tw_counted_set(&objective.counts, kind, tw_counted_get(so_far, kind) + share);
        }
    }
    if (objective.failure != TW_PLATFORMER_ANY) {
        double entering = builder->survival[first_context_segment(builder)];
        double leaving = builder->survival[builder->segment] * (1 - objective.failure);
        objective.failure = entering > leaving ? 1 - leaving / entering : 0;
    }
    return objective;
}

static tw_status score_in_place(const contest *round, const tw_level *joined, tw_score *score,
                                tw_error *error) {
    const tw_builder *builder = round->builder;
    tw_columns part = tw_builder_columns(builder, builder->segment);
    int first = tw_builder_columns(builder, first_context_segment(builder)).first;
    tw_level *stage = NULL;
    double progress = 1;
    tw_status status =
        tw_stage_cut(&builder->craft, joined, (tw_columns){first, part.first + part.count - first},
                     &stage, error);
    if (status == TW_OK && round->objective.failure == TW_PLATFORMER_ANY) {
        // The fitness is the segment's own, so its context only has to be passable.
        status = tw_objective_prove(stage, &progress, error);
        tw_level_destroy(stage);
        stage = NULL;
        status =
            status == TW_OK ? tw_stage_cut(&builder->craft, joined, part, &stage, error) : status;
    }
    *score = (tw_score){.cost = TW_COST_UNWINNABLE};
    if (status == TW_OK && progress == 1) {
        status =
            tw_objective_score(&round->objective, stage, tw_platformer_count(joined), score, error);
    }
    tw_level_destroy(stage);
    return status;
}

// The result is the cost, the share of runs that failed, and the level's tiles with it joined on.
static tw_status score_finalist(uint64_t index, int worker, void *user, tw_buffer *result,
                                tw_error *error) {
    (void)worker;
    const contest *round = user;
    const tw_builder *builder = round->builder;
    tw_level *joined = NULL;
    tw_score score = {0};
    TW_TRY(tw_level_copy(builder->level, &joined, error));
    tw_status status = tw_stage_place(&builder->craft, point_of(round, index),
                                      tw_builder_columns(builder, builder->segment), joined, error);
    if (status == TW_OK) {
        status = score_in_place(round, joined, &score, error);
    }
    tw_pack_number(result, score.cost);
    tw_pack_number(result, score.failure);
    tw_pack_bytes(result, joined->tiles, (size_t)joined->width * (size_t)joined->height);
    tw_level_destroy(joined);
    return status;
}

static bool is_good_enough(const tw_builder *builder, const tw_objective *objective, double cost) {
    if (builder->attempt >= PICKY_ATTEMPTS) {
        return cost < TW_COST_UNWINNABLE;
    }
    return cost < (tw_objective_has_goal(objective) ? FAILURE_TOLERANCE : 1);
}

static void take_best(tw_builder *builder, const tw_objective *objective,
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
        return;
    }
    builder->survival[builder->segment + 1] =
        builder->survival[first_context_segment(builder)] * (1 - tw_unpack_number(&best));
    tw_unpacker tiles = tw_unpack_view(&best);
    memcpy(builder->level->tiles, tiles.data, tiles.left);
    builder->segment++;
    builder->attempt = 0;
}

tw_status tw_builder_join(tw_builder *builder, tw_error *error) {
    contest round = {builder, joined_objective(builder), builder->finalists};
    tw_buffer results[TW_BUILDER_FINALISTS] = {0};
    tw_status status = tw_search_evaluate(&builder->search, (size_t)builder->finalist_count,
                                          score_finalist, &round, results, error);
    if (status == TW_OK) {
        builder->evaluations += (uint64_t)builder->finalist_count;
        take_best(builder, &round.objective, results);
    }
    for (size_t index = 0; index < TW_COUNT(results); index++) {
        tw_buffer_release(&results[index]);
    }
    return status;
}
