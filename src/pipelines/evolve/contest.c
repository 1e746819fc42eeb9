#include "pipelines/evolve/contest.h"

#include "vgdl/game.h"

#include <math.h>

enum {
    STATE_VERSION = 1,
    MOST_SAMPLES = 8, // that one script is scored on
    // A game is played only once the objectives that cost no play have had time to work.
    GENERATIONS_WITHOUT_PLAY = 300,
    PLAYS_IN_SAMPLE = 6,
    MOST_PLAYS = 24,
    MOST_GAME_FINALISTS = 4
};

// With many objectives nearly every script is best at something, and dominance stops telling them
// apart. Mixing the mean into each objective bounds the trade-offs (Ikeda, Kita and Kobayashi's
// alpha-domination).
#define SHARE_OF_MEAN 0.75
#define COST_OF_GENE 0.0004
#define REJECTED (-1e9)

typedef struct contest_run {
    tw_panel *panel;
    const tw_problem *problem;
    const tw_contest *contest;
    tw_sample *trials; // these three have room for the pool
    tw_tally *tallies; // by trial
    int *owners;       // by trial, its member of the pool
    uint64_t spent;
} contest_run;

static tw_status create(uint64_t index, tw_random *random, void *user, tw_buffer *genome,
                        tw_error *error) {
    tw_breeder_create(&((contest_run *)user)->problem->breeder, index, random, genome);
    return tw_buffer_status(genome, error);
}

static tw_status vary(const tw_individual *parent, const tw_individual *mate, tw_random *random,
                      void *user, tw_buffer *genome, tw_error *error) {
    tw_breeder_vary(&((contest_run *)user)->problem->breeder, &parent->genome, &mate->genome,
                    random, genome);
    return tw_buffer_status(genome, error);
}

static tw_tally tally_of(const tw_problem *problem, const tw_individual *member) {
    tw_unpacker in = tw_unpack_start(&member->notes);
    tw_tally tally = tw_tally_unpack(&in, problem);
    tally.rejected |= in.failed;
    return tally;
}

static int count_genes(const tw_buffer *genome) {
    int count = 0;
    for (size_t i = 0; i < genome->length; i++) {
        count += genome->data[i] == '\n';
    }
    return count;
}

// What the user wrote costs nothing, so that it does not pay to take it out.
static double cost_of_size(const tw_problem *problem, const tw_individual *member) {
    return COST_OF_GENE *
           fmax(0, count_genes(&member->genome) - count_genes(&problem->breeder.start));
}

static double plays_of(const tw_problem *problem, const tw_tally *tally) {
    return problem->game ? tally->totals[problem->own_count].count : 0;
}

// What a mean may owe to luck.
static double doubt(const tw_problem *problem, const tw_tally *tally) {
    double plays = plays_of(problem, tally);
    return 0.05 / sqrt((double)tally->levels) + (plays > 0 ? 0.1 / sqrt(plays) : 0);
}

static void set_objectives(const tw_problem *problem, const tw_tally *tally,
                           tw_individual *member) {
    double overall = tw_tally_overall(tally, problem);
    double cost = cost_of_size(problem, member) + doubt(problem, tally);
    for (int i = 0; i < tw_problem_objective_count(problem); i++) {
        double mixed = SHARE_OF_MEAN * overall + (1 - SHARE_OF_MEAN) * tw_tally_score(tally, i);
        member->objectives[i] = tally->rejected ? REJECTED : mixed - cost;
    }
    tw_buffer_truncate(&member->notes, 0);
    tw_tally_pack(tally, problem, &member->notes);
}

// The mean of the mixed objectives is the overall score, less the costs.
static double merit(const tw_problem *problem, const tw_individual *member) {
    int count = tw_problem_objective_count(problem);
    double sum = 0;
    for (int i = 0; i < count; i++) {
        sum += member->objectives[i];
    }
    return sum / count;
}

static bool is_repeat(const tw_pool *pool, int index) {
    for (int i = 0; i < index; i++) {
        if (tw_same_bytes(&pool->members[i].genome, &pool->members[index].genome)) {
            return true;
        }
    }
    return false;
}

// A child races to beat the weakest parent.
static tw_sample child_trial(const contest_run *self, const tw_pool *pool, tw_sample trial) {
    trial.races = pool->parent_count > 0;
    trial.unplayed_bar = INFINITY;
    trial.overall_bar = INFINITY;
    for (int i = 0; i < pool->parent_count; i++) {
        tw_tally tally = tally_of(self->problem, &pool->members[i]);
        trial.races &= !tally.rejected;
        trial.unplayed_bar = fmin(trial.unplayed_bar, tw_tally_unplayed(&tally, self->problem));
        trial.overall_bar = fmin(trial.overall_bar, tw_tally_overall(&tally, self->problem));
    }
    return trial;
}

static bool needs_more(const tw_problem *problem, const tw_tally *tally, const tw_sample *trial) {
    if (trial->plays > 0) {
        return plays_of(problem, tally) < MOST_PLAYS;
    }
    return tally->levels < (uint64_t)MOST_SAMPLES * (uint64_t)problem->samples;
}

static bool is_time_to_play(const contest_run *self, const tw_evolution *evolution) {
    return self->problem->game && (self->problem->breeder.from_script ||
                                   evolution->generations >= GENERATIONS_WITHOUT_PLAY);
}

static int plan_trials(contest_run *self, tw_pool *pool) {
    const tw_problem *problem = self->problem;
    tw_sample again = {.first_seed = pool->seed, .levels = problem->samples};
    again.plays = is_time_to_play(self, pool->evolution) ? PLAYS_IN_SAMPLE : 0;
    tw_sample race = child_trial(self, pool, again);
    int count = 0;
    for (int i = 0; i < pool->count; i++) {
        tw_individual *member = &pool->members[i];
        bool is_child = i >= pool->parent_count;
        tw_tally tally =
            is_child ? (tw_tally){.rejected = is_repeat(pool, i)} : tally_of(problem, member);
        if (tally.rejected) {
            set_objectives(problem, &tally, member);
        } else if (needs_more(problem, &tally, &again)) {
            self->trials[count] = is_child ? race : again;
            self->trials[count].genome = &member->genome;
            self->tallies[count] = (tw_tally){0};
            self->owners[count++] = i;
        }
    }
    return count;
}

// The log has one record for each generation: a column of tw_outcome's curves.
static size_t record_bytes(const tw_problem *problem) {
    return sizeof(double) * (size_t)(TW_CURVE_OBJECTIVES + tw_problem_objective_count(problem));
}

static double read_record(const tw_problem *problem, const tw_evolution *evolution, int generation,
                          int row) {
    size_t offset = (size_t)generation * record_bytes(problem) + (size_t)row * sizeof(double);
    if (generation < 0 || offset > evolution->log.length) {
        return 0;
    }
    return tw_unpack_number(
        &(tw_unpacker){evolution->log.data + offset, evolution->log.length - offset, false});
}

static uint64_t spent_after(const contest_run *self, const tw_evolution *evolution,
                            int generations) {
    double spent = read_record(self->problem, evolution, generations - 1, TW_CURVE_SPENT);
    return spent >= 0 && spent < 2.0 * TW_MAX_BUDGET ? (uint64_t)spent : 0;
}

static tw_status score_pool(tw_search *search, tw_pool *pool, void *user, tw_error *error) {
    (void)search;
    contest_run *self = user;
    int count = plan_trials(self, pool);
    TW_TRY(tw_panel_judge(self->panel, self->trials, count, self->tallies, error));
    // A child that is never run still costs something, so that every budget comes to an end.
    self->spent = spent_after(self, pool->evolution, pool->evolution->generations) +
                  (uint64_t)(pool->count - pool->parent_count);
    for (int i = 0; i < count; i++) {
        tw_individual *member = &pool->members[self->owners[i]];
        tw_tally *tally = &self->tallies[i];
        self->spent += tally->levels + tally->plays * TW_PLAY_COST;
        if (self->owners[i] < pool->parent_count) {
            tw_tally before = tally_of(self->problem, member);
            tw_tally_merge(tally, &before);
        }
        set_objectives(self->problem, tally, member);
    }
    return TW_OK;
}

// The best by one objective or, for -1, by merit, among those not `taken` (which may be NULL).
static int find_best(const tw_problem *problem, const tw_evolution *evolution, int objective,
                     const bool *taken) {
    int best = -1;
    double highest = REJECTED / 2;
    for (int i = 0; i < evolution->population_count; i++) {
        const tw_individual *member = &evolution->population[i];
        double value = objective < 0 ? merit(problem, member) : member->objectives[objective];
        if (value > highest && !(taken && taken[i])) {
            highest = value;
            best = i;
        }
    }
    return best;
}

static void report_progress(const contest_run *self, const tw_evolution *evolution) {
    const tw_contest *contest = self->contest;
    uint64_t spent = spent_after(self, evolution, evolution->generations);
    double by_generations = (double)contest->budget * evolution->generations / contest->generations;
    uint64_t done = (uint64_t)fmin(fmax((double)spent, by_generations), (double)contest->budget);
    tw_search_progress(&self->panel->search, contest->spent_before + done, 0,
                       contest->total_budget);
}

static void record_generation(tw_evolution *evolution, void *user) {
    const contest_run *self = user;
    int best = find_best(self->problem, evolution, -1, NULL);
    tw_tally tally = tally_of(self->problem, &evolution->population[best < 0 ? 0 : best]);
    tw_pack_number(&evolution->log, (double)self->spent);
    tw_pack_number(&evolution->log, tw_tally_overall(&tally, self->problem));
    for (int i = 0; i < tw_problem_objective_count(self->problem); i++) {
        tw_pack_number(&evolution->log, tw_tally_score(&tally, i));
    }
    report_progress(self, evolution);
}

static bool is_finished(const tw_evolution *evolution, void *user) {
    const contest_run *self = user;
    return spent_after(self, evolution, evolution->generations) >= self->contest->budget;
}

static void pick_finalists(const tw_problem *problem, const tw_evolution *evolution,
                           tw_outcome *outcome) {
    bool taken[TW_MAX_POPULATION] = {false};
    int most = problem->game ? MOST_GAME_FINALISTS : TW_MAX_FINALISTS;
    int objectives = tw_problem_objective_count(problem);
    // Half go by merit. Then come the objectives, from the last, and merit again.
    for (int turn = 0; turn < most + objectives && outcome->finalist_count < most; turn++) {
        int objective = turn < most / 2 ? -1 : objectives - 1 - (turn - most / 2);
        int best = find_best(problem, evolution, objective, objective < 0 ? taken : NULL);
        if (best >= 0 && !taken[best]) {
            taken[best] = true;
            const tw_buffer *genome = &evolution->population[best].genome;
            tw_buffer_add(&outcome->finalists[outcome->finalist_count++].genome, genome->data,
                          genome->length);
        }
    }
}

static tw_status conclude(const contest_run *self, const tw_evolution *evolution,
                          tw_outcome *outcome, tw_error *error) {
    const tw_problem *problem = self->problem;
    int generations = evolution->generations;
    if (spent_after(self, evolution, generations - 1) >= self->contest->budget) {
        return tw_fail_in(error, TW_ERROR_INPUT, self->panel->search.options.checkpoint,
                          "the checkpoint has gone past this budget; give at least as much as "
                          "before, or delete it to start again");
    }
    outcome->generations = generations;
    outcome->spent = spent_after(self, evolution, generations);
    outcome->curves = tw_allocate(NULL, (size_t)generations, record_bytes(problem));
    if (!outcome->curves) {
        return tw_fail_memory(error);
    }
    double *value = outcome->curves;
    for (int row = 0; row < TW_CURVE_OBJECTIVES + tw_problem_objective_count(problem); row++) {
        for (int generation = 0; generation < generations; generation++) {
            *value++ = read_record(problem, evolution, generation, row);
        }
    }
    pick_finalists(problem, evolution, outcome);
    return TW_OK;
}

static tw_run describe_run(const contest_run *self) {
    const tw_problem *problem = self->problem;
    const tw_breeder *breeder = &problem->breeder;
    tw_run run = {.kind = "evolve", .version = STATE_VERSION, .seed = self->contest->seed};
    tw_buffer game = {0};
    tw_pack_integer(&game, problem->game ? problem->game->source_hash : 0);
    tw_run_content(&run, "game", game.data, game.length);
    tw_buffer_release(&game);
    tw_run_integer(&run, "width", breeder->vocabulary.width);
    tw_run_integer(&run, "height", breeder->vocabulary.height);
    tw_run_content(&run, "problem", problem->source.text, problem->source.length);
    tw_run_content(&run, "starting script", breeder->start.data, breeder->start.length);
    tw_run_content(&run, "starting script", problem->frame.data, problem->frame.length);
    tw_run_text(&run, "tuning", breeder->numbers_only ? "on" : "off");
    tw_run_integer(&run, "max-work", (int64_t)self->panel->scorers[0].max_work);
    return run;
}

static tw_status search(contest_run *self, tw_outcome *outcome, tw_error *error) {
    const tw_contest *contest = self->contest;
    tw_evolution_plan plan = {.strategy = contest->strategy,
                              .parents = contest->population,
                              .children = contest->population,
                              .generations = contest->generations,
                              .objective_count = tw_problem_objective_count(self->problem),
                              .user = self,
                              .create = create,
                              .vary = vary,
                              .score_pool = score_pool,
                              .on_generation = record_generation,
                              .is_finished = is_finished};
    // Progress goes by the budget, and not by the children that an evolution counts.
    tw_search silent = self->panel->search;
    silent.options.on_progress = NULL;
    tw_run run = describe_run(self);
    tw_evolution evolution;
    tw_status status = tw_evolution_run(&silent, &plan, &run, &evolution, error);
    if (status == TW_OK) {
        status = conclude(self, &evolution, outcome, error);
    }
    tw_evolution_release(&evolution);
    tw_run_release(&run);
    return status;
}

tw_status tw_contest_run(tw_panel *panel, const tw_contest *contest, tw_outcome *outcome,
                         tw_error *error) {
    size_t pool = 2 * (size_t)contest->population;
    tw_arena arena = {0};
    contest_run self = {.panel = panel, .problem = panel->problem, .contest = contest};
    self.trials = tw_arena_allocate(&arena, pool, sizeof *self.trials);
    self.tallies = tw_arena_allocate(&arena, pool, sizeof *self.tallies);
    self.owners = tw_arena_allocate(&arena, pool, sizeof *self.owners);
    tw_status status = self.trials && self.tallies && self.owners ? search(&self, outcome, error)
                                                                  : tw_fail_memory(error);
    tw_arena_release(&arena);
    return status;
}

void tw_outcome_release(tw_outcome *outcome) {
    for (int i = 0; i < TW_MAX_FINALISTS; i++) {
        tw_entry_release(&outcome->finalists[i]);
    }
    tw_release(NULL, outcome->curves);
}
