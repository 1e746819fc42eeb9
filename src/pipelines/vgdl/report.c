// report.html: the paper's Figure 4 and Table I, the test on fresh levels, and the archive's
// levels.
#include "pipelines/vgdl/experiment.h"

#include "io/chart.h"
#include "io/html.h"
#include "level/level.h"
#include <stdio.h>

#define LEVELS_SHOWN 5

// The text lasts until `scratch` is used again. A negative or NaN error is left out.
static const char *with_error(tw_buffer *scratch, double value, double standard_error) {
    tw_buffer_truncate(scratch, 0);
    tw_buffer_fixed(scratch, value, 0);
    if (standard_error >= 0) {
        tw_buffer_text(scratch, " \xC2\xB1 ");
        tw_buffer_fixed(scratch, standard_error, 0);
    }
    return scratch->failed ? "" : scratch->data;
}

static void write_summary(const tw_experiment *experiment, tw_buffer *scratch, tw_buffer *out) {
    const tw_asp_evolve_result *result = &experiment->result;
    tw_html_section(
        out, "Result",
        "Fitness is the mean score of MCTS less that of a random player, where a win adds "
        "1000. The search picks its winner partly by luck, so trust the figures from fresh "
        "levels and seeds, which come with their standard errors.");
    tw_html_begin_grid(out, 220);
    if (experiment->options.fresh_levels > 0) {
        tw_html_stat(out, with_error(scratch, result->fresh_best, result->fresh_best_error),
                     "best rule set, on fresh levels");
        tw_html_stat(out,
                     with_error(scratch, result->fresh_unevolved, result->fresh_unevolved_error),
                     "unevolved rule set, on fresh levels");
    }
    tw_html_stat(out, with_error(scratch, result->best_fitness, -1),
                 "best rule set, during the search");
    tw_html_end_grid(out);
}

static tw_status write_history(const tw_evolution *evolution, tw_buffer *out, tw_error *error) {
    size_t count = (size_t)evolution->generations;
    double *x = tw_allocate(NULL, 4 * count, sizeof *x);
    if (!x) {
        return tw_fail_memory(error);
    }
    tw_html_section(out, "Fitness by generation", "The paper's Figure 4.");
    tw_html_begin_grid(out, 420);
    for (int of_archive = 0; of_archive <= 1; of_archive++) {
        for (size_t i = 0; i < count; i++) {
            tw_spread spread =
                of_archive ? evolution->history[i].archive : evolution->history[i].population;
            x[i] = (double)i + 1;
            x[count + i] = spread.max;
            x[2 * count + i] = spread.mean;
            x[3 * count + i] = spread.min;
        }
        tw_series series[] = {{"maximum", x, x + count, count},
                              {"average", x, x + 2 * count, count},
                              {"minimum", x, x + 3 * count, count}};
        tw_chart chart = {.title = of_archive ? "Archive" : "Population",
                          .x = {.label = "generation", .whole = true},
                          .y = {.label = "score difference"}};
        tw_chart_lines(out, &chart, series, TW_COUNT(series));
    }
    tw_html_end_grid(out);
    tw_release(NULL, x);
    return TW_OK;
}

static void write_amounts(const tw_rule_set *best, const tw_rule_set *unevolved, tw_buffer *out) {
    static const char *const headers[] = {"Game object", "Min. number", "Max. number", "Unevolved"};
    tw_html_section(out, "Amounts in the best rule set",
                    "The paper's Table I. Subtypes count together, and the border does not count.");
    tw_html_begin_table(out, headers, TW_COUNT(headers));
    for (int i = best->analysis->rule_count; i < best->rule_count; i++) {
        const tw_count_rule *start = &unevolved->rules[i];
        char range[48];
        (void)snprintf(range, sizeof range, "%d to %d", start->low, start->high);
        tw_html_row(out, best->analysis->type_names[start->types[0]]);
        tw_html_number_cell(out, best->rules[i].low, 0);
        tw_html_number_cell(out, best->rules[i].high, 0);
        tw_html_cell(out, range, start->kind == TW_COUNT_LIMIT ? "fixed" : NULL);
    }
    tw_html_end_table(out);
}

// A game may give sprites one colour, since their pictures differ. Here colour is all there is.
static void tell_colors_apart(tw_level *level) {
    static const uint32_t spares[] = {0xF032E6, 0x00D5E0, 0xA6E000, 0x800020, 0x2020B0, 0xFFB6C1};
    size_t used = 0;
    int last = level->entity_count - 1; // the empty tile, which may look like the floor
    for (int i = 1; i < last; i++) {
        for (int earlier = 0; earlier < i; earlier++) {
            if (level->entities[i].color == level->entities[earlier].color) {
                level->entities[i].color = spares[used++ % TW_COUNT(spares)];
            }
        }
    }
}

static tw_status write_levels(const tw_vgdl_game *game, const tw_individual *individual,
                              bool with_legend, tw_buffer *scratch, tw_buffer *out,
                              tw_error *error) {
    tw_unpacker notes = tw_unpack_start(&individual->notes);
    tw_sample sample;
    for (int shown = 0; shown < LEVELS_SHOWN && tw_sample_next(&notes, &sample);) {
        if (sample.text.left == 0) {
            continue;
        }
        tw_level *level = NULL;
        TW_TRY(tw_vgdl_level_read(game, sample.text.data, sample.text.left, NULL, &level, error));
        tell_colors_apart(level);
        if (shown++ == 0 && with_legend) {
            tw_html_end_grid(out);
            tw_html_level_legend(out, level);
            tw_html_begin_grid(out, 180);
        }
        char wins[64];
        (void)snprintf(wins, sizeof wins, "MCTS wins %d%%, random %d%%",
                       (int)(100 * sample.fitness.mcts_win_rate + 0.5),
                       (int)(100 * sample.fitness.random_win_rate + 0.5));
        tw_html_level(out, level, with_error(scratch, sample.fitness.difference, -1), wins);
        tw_level_destroy(level);
    }
    return TW_OK;
}

static tw_status write_rule_set(const tw_experiment *experiment, int rank, tw_buffer *scratch,
                                tw_buffer *out, tw_error *error) {
    const tw_individual *individual = &experiment->evolution.archive[rank];
    tw_rule_set set;
    TW_TRY(tw_genome_read(experiment->generator, &individual->genome, &set, error));
    if (rank == 0) {
        write_amounts(&set, &experiment->generator->set, out);
        tw_html_section(
            out, "Archive",
            "The best different rule sets of all generations, and under each level its fitness.");
    }
    char heading[96];
    (void)snprintf(heading, sizeof heading, "Rank %d: fitness %s, from generation %d", rank + 1,
                   with_error(scratch, individual->objectives[0], -1), individual->born + 1);
    tw_html_subheading(out, heading);
    tw_buffer_truncate(scratch, 0);
    for (int i = set.analysis->rule_count; i < set.rule_count; i++) {
        tw_buffer_printf(scratch, "%s%s=%d..%d", scratch->length ? ", " : "",
                         set.analysis->type_names[set.rules[i].types[0]], set.rules[i].low,
                         set.rules[i].high);
    }
    tw_release(NULL, set.rules);
    TW_TRY(tw_buffer_status(scratch, error));
    tw_html_paragraph(out, scratch->data);
    tw_html_begin_grid(out, 180);
    TW_TRY(write_levels(set.analysis->game, individual, rank == 0, scratch, out, error));
    tw_html_end_grid(out);
    return TW_OK;
}

tw_status tw_experiment_write_report(const tw_experiment *experiment, tw_buffer *out,
                                     tw_error *error) {
    const tw_asp_evolve_options *options = &experiment->options;
    char title[256];
    char settings[256];
    (void)snprintf(title, sizeof title, "Evolved levels for %s",
                   options->title ? options->title : "a VGDL game");
    (void)snprintf(
        settings, sizeof settings,
        "Size %dx%d, seed %llu, generations %d, population %d, levels %d, plays %d, MCTS "
        "iterations %d, max ticks %d. After Neufeld, Mostaghim and Perez-Liebana (2015).",
        experiment->generator->set.width, experiment->generator->set.height,
        (unsigned long long)options->seed, options->generations, options->population,
        options->levels, options->plays, options->iterations, options->max_ticks);
    tw_html_begin_page(out, title, settings);
    tw_buffer scratch = {0};
    write_summary(experiment, &scratch, out);
    tw_status status = write_history(&experiment->evolution, out, error);
    for (int rank = 0; status == TW_OK && rank < experiment->evolution.archive_count; rank++) {
        status = write_rule_set(experiment, rank, &scratch, out, error);
    }
    tw_html_end_page(out);
    out->failed |= scratch.failed;
    tw_buffer_release(&scratch);
    return status == TW_OK ? tw_buffer_status(out, error) : status;
}
