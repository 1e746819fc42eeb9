#include "pipelines/evolve/front.h"

#include "base/json_writer.h"
#include "base/text.h"
#include "io/file.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { SCORES_VERSION = 1, COLUMN_WIDTH = 17 };

void tw_front_destroy(tw_front *front) {
    if (front) {
        tw_outcome_release(&front->evolved);
        tw_outcome_release(&front->baseline);
        tw_entry_release(&front->start);
        tw_release(NULL, front);
    }
}

int tw_front_count(const tw_front *front) {
    return front->evolved.finalist_count;
}

const char *tw_front_script(const tw_front *front, int index) {
    bool exists = index >= 0 && index < tw_front_count(front);
    return exists ? front->evolved.finalists[index].script.data : NULL;
}

double tw_front_score(const tw_front *front, int index, int objective) {
    if (!tw_front_script(front, index) || !tw_problem_objective_name(front->problem, objective)) {
        return NAN;
    }
    return tw_tally_score(&front->evolved.finalists[index].tally, objective);
}

static tw_front_row numbered_row(const tw_front *front, int index) {
    tw_front_row row = {"best", &front->evolved.finalists[index]};
    if (index > 0) {
        snprintf(row.label, sizeof row.label, "front-%d", index + 1);
    }
    return row;
}

int tw_front_rows(const tw_front *front, tw_front_row rows[TW_MAX_FRONT_ROWS]) {
    int count = 0;
    for (; count < tw_front_count(front); count++) {
        rows[count] = numbered_row(front, count);
    }
    if (front->evolved.generations == 0) {
        snprintf(rows[0].label, sizeof rows[0].label, "script");
    }
    if (front->start.script.length > 0) {
        rows[count++] = (tw_front_row){"starting script", &front->start};
    }
    if (front->baseline.finalist_count > 0) {
        rows[count++] = (tw_front_row){"random search", &front->baseline.finalists[0]};
    }
    return count;
}

static int characters(const char *text) {
    int count = 0;
    for (; *text; text++) {
        count += (*text & 0xC0) != 0x80;
    }
    return count;
}

// Lines after the objectives: the overall score, and the share of distinct levels.
static void write_cell(const tw_problem *problem, const tw_entry *entry, int line, tw_buffer *out) {
    int objectives = tw_problem_objective_count(problem);
    tw_buffer score = {0};
    tw_buffer share = {0};
    if (line <= objectives) {
        tw_buffer_fixed(&score,
                        line < objectives ? tw_tally_score(&entry->tally, line)
                                          : tw_tally_overall(&entry->tally, problem),
                        3);
    }
    if (line != objectives && !tw_problem_is_fitness(problem, line)) {
        double met = line < objectives ? tw_tally_met(&entry->tally, line) : entry->distinct;
        tw_buffer_fixed(&share, 100 * met, 1);
        tw_buffer_char(&share, '%');
    }
    tw_buffer_printf(out, "%*s%*s", COLUMN_WIDTH - 8, score.data ? score.data : "", 8,
                     share.data ? share.data : "");
    out->failed |= score.failed || share.failed;
    tw_buffer_release(&score);
    tw_buffer_release(&share);
}

void tw_front_write_table(const tw_front *front, tw_buffer *out) {
    const tw_problem *problem = front->problem;
    tw_front_row rows[TW_MAX_FRONT_ROWS];
    int count = tw_front_rows(front, rows);
    const char *labels[TW_MAX_OBJECTIVES + 2];
    int lines = 0;
    for (; lines < tw_problem_objective_count(problem); lines++) {
        labels[lines] = tw_problem_objective_name(problem, lines);
    }
    labels[lines++] = "overall";
    labels[lines++] = "distinct levels";
    int width = 0;
    for (int line = 0; line < lines; line++) {
        width = characters(labels[line]) > width ? characters(labels[line]) : width;
    }
    tw_buffer_printf(out, "Mean score, and share on target, of %d fresh levels",
                     front->options.fresh_levels);
    if (problem->game) {
        tw_buffer_printf(out, " (%d played)",
                         (int)rows[0].entry->tally.totals[problem->own_count].count);
    }
    tw_buffer_text(out, ":\n");
    for (int line = -1; line < lines; line++) {
        const char *label = line < 0 ? "" : labels[line];
        tw_buffer_printf(out, "%s%*s", label, width - characters(label), "");
        for (int i = 0; i < count; i = i == 0 ? tw_front_count(front) : i + 1) {
            if (line < 0) {
                tw_buffer_printf(out, "%*s", COLUMN_WIDTH, rows[i].label);
            } else {
                write_cell(problem, rows[i].entry, line, out);
            }
        }
        while (out->length > 0 && out->data[out->length - 1] == ' ') {
            tw_buffer_truncate(out, out->length - 1);
        }
        tw_buffer_char(out, '\n');
    }
}

static void put_entry(tw_json_writer *json, const char *key, const tw_problem *problem,
                      const tw_entry *entry) {
    const tw_tally *tally = &entry->tally;
    tw_json_begin_object(json, key);
    tw_json_put_number(json, "overall", tw_tally_overall(tally, problem));
    tw_json_put_number(json, "distinct_share", entry->distinct);
    tw_json_begin_object(json, "objectives");
    for (int i = 0; i < tw_problem_objective_count(problem); i++) {
        tw_json_begin_object(json, tw_problem_objective_name(problem, i));
        tw_json_put_number(json, "score", tw_tally_score(tally, i));
        tw_json_put_number(json, "on_target",
                           tw_problem_is_fitness(problem, i) ? NAN : tw_tally_met(tally, i));
        tw_json_put_number(json, "mean_value", tw_tally_value(tally, i));
        tw_json_put_integer(json, "levels", (int64_t)tally->totals[i].count);
        tw_json_end_object(json);
    }
    tw_json_end_object(json);
    tw_json_put_string(json, "script", entry->script.data);
    tw_json_end_object(json);
}

void tw_front_write_json(const tw_front *front, tw_buffer *out) {
    tw_json_writer json = {.out = out};
    tw_json_begin_object(&json, NULL);
    tw_json_put_string(&json, "format", "tilewright evolve scores");
    tw_json_put_integer(&json, "version", SCORES_VERSION);
    tw_json_put_string(&json, "problem", front->problem->name);
    tw_json_put_unsigned(&json, "seed", front->options.seed);
    tw_json_put_integer(&json, "generations", front->evolved.generations);
    tw_json_put_unsigned(&json, "spent", front->evolved.spent);
    tw_json_put_integer(&json, "levels", front->options.fresh_levels);
    tw_json_begin_array(&json, "front");
    for (int i = 0; i < tw_front_count(front); i++) {
        put_entry(&json, NULL, front->problem, &front->evolved.finalists[i]);
    }
    tw_json_end_array(&json);
    if (front->start.script.length > 0) {
        put_entry(&json, "start", front->problem, &front->start);
    }
    if (front->baseline.finalist_count > 0) {
        put_entry(&json, "baseline", front->problem, &front->baseline.finalists[0]);
    }
    tw_json_end_object(&json);
    tw_buffer_char(out, '\n');
}

static bool has_extension(const char *path, const char *extension) {
    const char *actual = tw_file_extension(path);
    return tw_text_matches(actual, strlen(actual), extension);
}

bool tw_front_path_is_folder(const char *path) {
    return strcmp(path, "-") != 0 && !has_extension(path, "json") && !has_extension(path, "html");
}

static tw_status save_report(const tw_front *front, const char *path, tw_error *error) {
    tw_buffer page = {0};
    tw_status status = tw_front_write_report(front, &page, error);
    if (status == TW_OK) {
        status = tw_file_write(path, &page, error);
    }
    tw_buffer_release(&page);
    return status;
}

static tw_status name_file(tw_buffer *path, const char *folder, const char *name,
                           const char *extension, tw_error *error) {
    tw_buffer_truncate(path, 0);
    tw_buffer_printf(path, "%s/%s.%s", folder, name, extension);
    return tw_buffer_status(path, error);
}

static tw_status save_folder(const tw_front *front, const char *folder, tw_buffer *path,
                             tw_buffer *scores, tw_error *error) {
    for (int i = 0; i < TW_MAX_FINALISTS; i++) {
        tw_front_row row = numbered_row(front, i);
        TW_TRY(name_file(path, folder, row.label, "json", error));
        if (i < tw_front_count(front)) {
            TW_TRY(tw_file_write(path->data, &row.entry->script, error));
        } else {
            remove(path->data); // what is left of a longer front would pass for part of this one
        }
    }
    tw_front_write_json(front, scores);
    TW_TRY(name_file(path, folder, "scores", "json", error));
    TW_TRY(tw_file_write(path->data, scores, error));
    TW_TRY(name_file(path, folder, "report", "html", error));
    return save_report(front, path->data, error);
}

tw_status tw_front_save(const tw_front *front, const char *path, tw_error *error) {
    if (!front || !path || !*path) {
        return tw_fail(error, TW_ERROR_ARGUMENT, "give a front, and a path to save it to");
    }
    if (!tw_front_path_is_folder(path)) {
        return has_extension(path, "html")
                   ? save_report(front, path, error)
                   : tw_file_write(path, &front->evolved.finalists[0].script, error);
    }
    tw_buffer file = {0};
    tw_buffer scores = {0};
    tw_status status = save_folder(front, path, &file, &scores, error);
    tw_buffer_release(&file);
    tw_buffer_release(&scores);
    return status;
}
