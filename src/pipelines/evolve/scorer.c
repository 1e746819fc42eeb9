#include "pipelines/evolve/scorer.h"

#include "pipelines/evolve/game_problem.h"

#include <math.h>
#include <string.h>

enum { LEVELS_BETWEEN_JUDGING = 4 };
// A race allows for this many standard errors of bad luck.
#define RACE_ERRORS 2.0

typedef struct run {
    tw_scorer *scorer;
    const tw_problem *problem;
    const tw_sample *trial;
    tw_tally *tally;
    tw_generator *generator;
    tw_level *ground; // the map after the first explorer, if a gain is measured
    tw_status ground_status;
    double sum, squares; // of each level's total score
} run;

// A level, and what has been worked out about it.
typedef struct subject {
    const tw_level *level;
    bool metered, solved;
    int moves;
} subject;

static tw_status measure(run *self, subject *about, const tw_goal *objective, double *value);

static tw_status measure_one(run *self, subject *about, const tw_quantity *quantity,
                             double *value) {
    tw_scorer *scorer = self->scorer;
    tw_error *error = &scorer->failure;
    if (quantity->kind == TW_QUANTITY_EXPRESSION) {
        return tw_measure_evaluate(quantity->expression, self->generator, about->level, value,
                                   error);
    }
    if (quantity->kind == TW_QUANTITY_PART) {
        TW_TRY(measure(self, about, quantity->part, value));
        *value = tw_goal_score(quantity->part, *value);
        return TW_OK;
    }
    if (quantity->kind == TW_QUANTITY_METRIC) {
        if (!about->metered) {
            TW_TRY(tw_meter_load(scorer->meter, about->level, &self->problem->open, error));
            about->metered = true;
        }
        return tw_meter_measure(scorer->meter, quantity->metric, value, error);
    }
    if (!about->solved) {
        TW_TRY(tw_sokoban_solve(&scorer->sokoban, about->level, &self->problem->sokoban,
                                &about->moves, error));
        about->solved = true;
    }
    *value = about->moves < 0 ? NAN : (double)about->moves;
    return TW_OK;
}

static tw_status add_up(run *self, subject *about, tw_quantities list, double *sum) {
    *sum = 0;
    for (int i = 0; i < list.count && !isnan(*sum); i++) {
        double value = 0;
        TW_TRY(measure_one(self, about, &list.items[i], &value));
        *sum += value;
    }
    return TW_OK;
}

static tw_status measure(run *self, subject *about, const tw_goal *objective, double *value) {
    for (int i = 0; i < objective->when.count; i++) {
        TW_TRY(measure_one(self, about, &objective->when.items[i], value));
        if (isnan(*value) || *value == 0) {
            *value = NAN;
            return TW_OK;
        }
    }
    TW_TRY(add_up(self, about, objective->measure, value));
    if (objective->gain && self->ground && about->level != self->ground) {
        double before = 0;
        TW_TRY(add_up(self, &(subject){.level = self->ground}, objective->measure, &before));
        about->metered = false;
        *value -= isnan(before) ? 0 : before;
    }
    return TW_OK;
}

static void keep_ground(const tw_level *level, int explorer, void *user) {
    run *self = user;
    if (explorer == 0 && self->ground_status == TW_OK) {
        tw_level_destroy(self->ground);
        self->ground = NULL;
        self->ground_status = tw_level_copy(level, &self->ground, &self->scorer->failure);
    }
}

static bool is_cancelled(void *user) {
    return tw_search_cancelled(((run *)user)->scorer->search);
}

static tw_status generate(run *self, int index, const tw_level **level) {
    tw_error *error = &self->scorer->failure;
    uint64_t seed = self->trial->first_seed + (uint64_t)index;
    TW_TRY(tw_generator_run(self->generator, seed, level, error));
    size_t area = (size_t)tw_level_width(*level) * (size_t)tw_level_height(*level);
    if (!self->problem->allows_unknown && memchr(tw_level_tiles(*level), TW_TILE_UNKNOWN, area)) {
        return tw_fail(error, TW_ERROR_INPUT,
                       "the script leaves tiles unknown on some levels; fill the map first");
    }
    return self->ground_status;
}

static tw_status score_level(run *self, int index) {
    subject about = {0};
    self->tally->levels++;
    TW_TRY(generate(self, index, &about.level));
    double total = 0;
    for (int i = 0; i < self->problem->own_count; i++) {
        const tw_goal *objective = &self->problem->objectives[i];
        double value = 0;
        TW_TRY(measure(self, &about, objective, &value));
        double score = tw_goal_score(objective, value);
        tw_total_add(&self->tally->totals[i], value, score);
        total += score;
    }
    self->sum += total;
    self->squares += total * total;
    self->scorer->hashes[index] = tw_level_hash(about.level);
    self->tally->digest += tw_random_at(self->scorer->hashes[index], (uint64_t)index);
    return tw_diversity_add(&self->scorer->diversity, about.level, &self->scorer->failure);
}

static bool falls_behind(const run *self, int levels) {
    double mean = self->sum / levels;
    double variance = fmax(0, self->squares / levels - mean * mean);
    double doubt = RACE_ERRORS * sqrt(variance / levels) / (self->problem->own_count + 1);
    return tw_tally_unplayed(self->tally, self->problem) + doubt < self->trial->unplayed_bar;
}

static tw_status score_levels(run *self) {
    const tw_problem *problem = self->problem;
    const tw_sample *trial = self->trial;
    tw_diversity *diversity = &self->scorer->diversity;
    tw_total *total = &self->tally->totals[tw_problem_objective_count(problem) - 1];
    tw_diversity_reset(diversity, problem->breeder.vocabulary.width,
                       problem->breeder.vocabulary.height);
    for (int done = 1; done <= trial->levels && !self->tally->rejected; done++) {
        TW_TRY(score_level(self, done - 1));
        bool judged = trial->races && done % LEVELS_BETWEEN_JUDGING == 0;
        if (judged || done == trial->levels) {
            *total = tw_diversity_total(diversity, problem->difference);
        }
        self->tally->rejected = judged && falls_behind(self, done);
    }
    return TW_OK;
}

// Even if the next play went perfectly.
static bool plays_too_badly(const run *self) {
    tw_tally hoped = *self->tally;
    for (int i = 0; i < TW_GAME_OBJECTIVES; i++) {
        tw_total_add(&hoped.totals[self->problem->own_count + i], NAN, 1);
    }
    return tw_tally_overall(&hoped, self->problem) < self->trial->overall_bar;
}

static tw_status play_levels(run *self) {
    const tw_problem *problem = self->problem;
    tw_tally *tally = self->tally;
    for (int i = 0; i < self->trial->plays && !tally->rejected; i++) {
        subject about = {0};
        TW_TRY(generate(self, i, &about.level));
        double sound = 0;
        TW_TRY(measure(self, &about, &problem->objectives[TW_OBJECTIVE_GAME_RULES], &sound));
        tw_play_score played = {0};
        if (tw_goal_score(&problem->objectives[TW_OBJECTIVE_GAME_RULES], sound) >= 1) {
            TW_TRY(tw_game_problem_play(problem, about.level, self->scorer->search, &played,
                                        &self->scorer->failure));
            tally->plays++;
        }
        tw_total *totals = tally->totals + problem->own_count;
        tw_total_add(&totals[TW_OBJECTIVE_WINS], played.won, played.won);
        tw_total_add(&totals[TW_OBJECTIVE_FITNESS], played.fitness, played.score);
        tally->rejected = self->trial->races && plays_too_badly(self);
    }
    return TW_OK;
}

static tw_status prepare(run *self, tw_program **program) {
    tw_scorer *scorer = self->scorer;
    tw_error *error = &scorer->failure;
    if (!scorer->meter) {
        TW_TRY(tw_meter_create(NULL, &scorer->meter, error));
    }
    tw_buffer_truncate(&scorer->script, 0);
    tw_genotype_to_script(self->trial->genome, &self->problem->frame, &scorer->script);
    TW_TRY(tw_buffer_status(&scorer->script, error));
    TW_TRY(tw_program_compile(scorer->script.data, scorer->script.length, NULL, program, error));
    tw_generator_options options = tw_generator_options_default();
    options.max_work = scorer->max_work;
    options.ignore_requirements = true;
    options.on_step = self->problem->measures_gain ? keep_ground : NULL;
    options.should_cancel = is_cancelled;
    options.user = self;
    return tw_generator_create(*program, &options, &self->generator, error);
}

tw_status tw_scorer_run(tw_scorer *scorer, const tw_sample *trial, tw_tally *tally,
                        tw_error *error) {
    *tally = (tw_tally){0};
    run self = {.scorer = scorer, .problem = scorer->problem, .trial = trial, .tally = tally};
    tw_program *program = NULL;
    tw_status status = prepare(&self, &program);
    if (status == TW_OK) {
        status = score_levels(&self);
    }
    if (status == TW_OK) {
        status = play_levels(&self);
    }
    tw_level_destroy(self.ground);
    tw_generator_destroy(self.generator);
    tw_program_destroy(program);
    scorer->failure.status = status;
    if (status == TW_ERROR_INPUT || status == TW_ERROR_LIMIT) {
        tally->rejected = true;
        return TW_OK;
    }
    if (status != TW_OK && error) {
        *error = scorer->failure;
    }
    return status;
}

void tw_scorer_release(tw_scorer *scorer) {
    tw_buffer_release(&scorer->script);
    tw_buffer_release(&scorer->diversity.tiles);
    tw_meter_destroy(scorer->meter);
    tw_sokoban_release(&scorer->sokoban);
}
