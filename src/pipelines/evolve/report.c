// The HTML report: scores, curves, and each script with some of its levels.
#include "pipelines/evolve/front.h"

#include "io/chart.h"
#include "io/html.h"

#include <inttypes.h>

enum { LEVELS_OF_BEST = 12, LEVELS_OF_OTHERS = 6, CURVE_POINTS = 240 };

typedef struct report {
    const tw_front *front;
    const tw_problem *problem;
    tw_front_row rows[TW_MAX_FRONT_ROWS];
    int row_count;
    tw_buffer *out;
    tw_buffer first, second; // for the texts of one element
} report;

static tw_buffer *cleared(tw_buffer *text) {
    tw_buffer_truncate(text, 0);
    return text;
}

static const char *text_of(const tw_buffer *text) {
    return text->data ? text->data : "";
}

static const char *fixed(tw_buffer *text, double value, int decimals, const char *unit) {
    tw_buffer_fixed(cleared(text), value, decimals);
    tw_buffer_text(text, unit);
    return text_of(text);
}

static void write_head(report *self) {
    const tw_front *front = self->front;
    tw_buffer_printf(cleared(&self->first), "Scripts for %s", self->problem->name);
    tw_buffer *subtitle = cleared(&self->second);
    const tw_json *description = tw_json_find(self->problem->root, "description");
    if (description) {
        tw_buffer_printf(subtitle, "%s ", description->text);
    }
    if (front->evolved.generations > 0) {
        tw_buffer_printf(subtitle, "%d generations of %d, for a budget of %" PRIu64 " levels. ",
                         front->evolved.generations, front->options.population,
                         front->evolved.spent);
    }
    tw_buffer_printf(subtitle, "Scored on %d fresh levels, from seed %" PRIu64 " on.",
                     front->options.fresh_levels, front->options.seed);
    tw_html_begin_page(self->out, text_of(&self->first), text_of(subtitle));

    const tw_entry *best = self->rows[0].entry;
    tw_html_begin_grid(self->out, 160);
    for (int i = 0; i < self->row_count; i = i == 0 ? tw_front_count(front) : i + 1) {
        tw_buffer_printf(cleared(&self->second), "overall score: %s", self->rows[i].label);
        double overall = tw_tally_overall(&self->rows[i].entry->tally, self->problem);
        tw_html_stat(self->out, fixed(&self->first, overall, 3, ""), text_of(&self->second));
    }
    tw_html_stat(self->out, fixed(&self->first, 100 * best->distinct, 1, "%"), "distinct levels");
    tw_html_end_grid(self->out);
}

static void write_scores(report *self) {
    const tw_problem *problem = self->problem;
    int objectives = tw_problem_objective_count(problem);
    const char *headers[TW_MAX_OBJECTIVES + 3] = {"script", "overall"};
    for (int i = 0; i < objectives; i++) {
        headers[i + 2] = tw_problem_objective_name(problem, i);
    }
    headers[objectives + 2] = "distinct";
    tw_html_section(self->out, "Scores",
                    "A level scores 1 inside an objective's range, and less the farther outside it "
                    "is. Each cell has the mean score, and the share of levels on target.");
    tw_html_begin_table(self->out, headers, (size_t)objectives + 3);
    for (const tw_front_row *row = self->rows; row < self->rows + self->row_count; row++) {
        const tw_tally *tally = &row->entry->tally;
        tw_html_row(self->out, row->label);
        tw_html_number_cell(self->out, tw_tally_overall(tally, problem), 3);
        for (int i = 0; i < objectives; i++) {
            const char *share = fixed(&self->second, 100 * tw_tally_met(tally, i), 1, "%");
            tw_html_cell(self->out, fixed(&self->first, tw_tally_score(tally, i), 3, ""),
                         tw_problem_is_fitness(problem, i) ? NULL : share);
        }
        tw_html_cell(self->out, fixed(&self->first, 100 * row->entry->distinct, 1, "%"), NULL);
    }
    tw_html_end_table(self->out);
}

typedef struct curve {
    double x[CURVE_POINTS], y[CURVE_POINTS];
} curve;

static tw_series thin_out(const tw_outcome *outcome, int row, const char *name, curve *points) {
    int64_t count = outcome->generations < CURVE_POINTS ? outcome->generations : CURVE_POINTS;
    for (int64_t i = 0; i < count; i++) {
        int64_t generation = count > 1 ? i * (outcome->generations - 1) / (count - 1) : 0;
        points->x[i] = tw_outcome_curve(outcome, TW_CURVE_SPENT)[generation] / 1000;
        points->y[i] = tw_outcome_curve(outcome, row)[generation];
    }
    return (tw_series){name, points->x, points->y, (size_t)count};
}

static void write_curves(const report *self) {
    const tw_front *front = self->front;
    tw_html_section(self->out, "Progress",
                    "The scores of each generation's leading script, on the levels that the search "
                    "tried it on.");
    tw_html_begin_grid(self->out, 300);
    for (int objective = -1; objective < tw_problem_objective_count(self->problem); objective++) {
        int row = objective < 0 ? TW_CURVE_OVERALL : TW_CURVE_OBJECTIVES + objective;
        curve points[2];
        tw_series series[] = {thin_out(&front->evolved, row, "evolution", &points[0]),
                              thin_out(&front->baseline, row, "random search", &points[1])};
        tw_chart chart = {
            .title =
                objective < 0 ? "overall" : tw_problem_objective_name(self->problem, objective),
            .x = {.label = "budget spent, in thousands of levels"},
            .y = {.high = objective < 0 || tw_problem_is_fitness(self->problem, objective) ? 0 : 1},
            .width = 360,
            .height = 220};
        tw_chart_lines(self->out, &chart, series, front->baseline.generations > 0 ? 2 : 1);
    }
    tw_html_end_grid(self->out);
}

static tw_status write_levels(report *self, tw_generator *generator, bool is_best,
                              tw_error *error) {
    const tw_level *level = NULL;
    tw_html_begin_grid(self->out, 140);
    for (int i = 0; i < (is_best ? LEVELS_OF_BEST : LEVELS_OF_OTHERS); i++) {
        uint64_t seed = self->front->options.seed + (uint64_t)i;
        TW_TRY(tw_generator_run(generator, seed, &level, error));
        tw_buffer_printf(cleared(&self->first), "seed %" PRIu64, seed);
        tw_html_level(self->out, level, text_of(&self->first), NULL);
    }
    tw_html_end_grid(self->out);
    if (is_best) {
        tw_html_level_legend(self->out, level);
    }
    return TW_OK;
}

static tw_status write_script(report *self, const tw_front_row *row, tw_error *error) {
    const tw_buffer *script = &row->entry->script;
    bool is_best = row == self->rows;
    tw_generator_options options = tw_generator_options_default();
    options.ignore_requirements = true;
    tw_program *program = NULL;
    tw_generator *generator = NULL;
    tw_html_subheading(self->out, row->label);
    tw_status status = tw_program_compile(script->data, script->length, NULL, &program, error);
    if (status == TW_OK) {
        status = tw_generator_create(program, &options, &generator, error);
    }
    if (status == TW_OK) {
        status = write_levels(self, generator, is_best, error);
    }
    tw_html_code(self->out, is_best ? NULL : "The script", script->data);
    tw_generator_destroy(generator);
    tw_program_destroy(program);
    return status;
}

tw_status tw_front_write_report(const tw_front *front, tw_buffer *out, tw_error *error) {
    report self = {.front = front, .problem = front->problem, .out = out};
    self.row_count = tw_front_rows(front, self.rows);
    write_head(&self);
    write_scores(&self);
    if (front->evolved.generations > 0) {
        write_curves(&self);
    }
    tw_html_section(out, "Scripts", "The first levels of each, as they come: none is picked.");
    tw_status status = TW_OK;
    for (int i = 0; i < self.row_count && status == TW_OK; i++) {
        status = write_script(&self, &self.rows[i], error);
    }
    tw_html_end_page(out);
    out->failed |= self.first.failed || self.second.failed;
    tw_buffer_release(&self.first);
    tw_buffer_release(&self.second);
    return status == TW_OK ? tw_buffer_status(out, error) : status;
}
