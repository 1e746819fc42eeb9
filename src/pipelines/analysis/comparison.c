#include "pipelines/analysis/comparison.h"

#include "base/json_writer.h"
#include "pipelines/analysis/entity_names.h"
#include <math.h>
#include <string.h>

#define DIVERSITY_ROWS 2

static const char *const statistic_headers[] = {"mean", "sd", "min", "median", "max"};

typedef struct table_builder {
    tw_summary_table *table;
    tw_buffer scratch;
    bool failed;
} table_builder;

static tw_summary_cell *cell_at(const tw_summary_table *table, size_t row, size_t column) {
    return &table->cells[row * table->columns + column];
}

// Moves what is in the scratch buffer to the arena.
static const char *keep(table_builder *builder) {
    tw_buffer *scratch = &builder->scratch;
    const char *text = scratch->failed
                           ? NULL
                           : tw_arena_text(&builder->table->arena, scratch->data, scratch->length);
    tw_buffer_truncate(scratch, 0);
    builder->failed |= !text;
    return text;
}

static const char *figure(table_builder *builder, const char *prefix, double value, int decimals) {
    if (isnan(value)) {
        return "-";
    }
    tw_buffer_text(&builder->scratch, prefix);
    tw_buffer_fixed(&builder->scratch, value, decimals);
    return keep(builder);
}

static void fill_metric(table_builder *builder, tw_metric metric, tw_analysis *const *analyses,
                        size_t count) {
    tw_summary_cell *row = cell_at(builder->table, 1 + (size_t)metric, 0);
    bool is_fraction = tw_metric_styles[metric].is_fraction;
    int decimals = is_fraction ? 3 : 1;
    row[0].text = tw_metric_styles[metric].label;
    for (size_t index = 0; index < count; index++) {
        tw_distribution values = tw_analysis_metric(analyses[index], metric);
        row[1 + index].text = figure(builder, "", values.mean, decimals);
        if (count > 1) {
            row[1 + index].aside = figure(builder, "\xC2\xB1", values.sd, decimals);
        } else {
            row[2].text = figure(builder, "", values.sd, decimals);
            row[3].text = figure(builder, "", values.min, is_fraction ? decimals : 0);
            row[4].text = figure(builder, "", values.median, decimals);
            row[5].text = figure(builder, "", values.max, is_fraction ? decimals : 0);
        }
    }
}

static void fill_share(table_builder *builder, size_t row, const char *name,
                       tw_analysis *const *analyses, size_t count) {
    tw_buffer_printf(&builder->scratch, "share of %s", name);
    cell_at(builder->table, row, 0)->text = keep(builder);
    for (size_t index = 0; index < count; index++) {
        int entity = tw_program_find_entity(analyses[index]->program, name, strlen(name));
        double share = entity == TW_NO_ENTITY ? NAN : tw_analysis_share(analyses[index], entity);
        cell_at(builder->table, row, 1 + index)->text = figure(builder, "", share, 4);
    }
}

static void fill_table(table_builder *builder, const tw_entity_names *names,
                       tw_analysis *const *analyses, size_t count) {
    tw_summary_table *table = builder->table;
    for (size_t cell = 0; cell < table->rows * table->columns; cell++) {
        table->cells[cell].text = "";
    }
    for (size_t column = 1; column < table->columns; column++) {
        cell_at(table, 0, column)->text =
            count > 1 ? analyses[column - 1]->name : statistic_headers[column - 1];
    }
    for (int metric = 0; metric < TW_METRIC_COUNT; metric++) {
        fill_metric(builder, (tw_metric)metric, analyses, count);
    }
    tw_summary_cell *difference = cell_at(table, 1 + TW_METRIC_COUNT, 0);
    tw_summary_cell *distinct = difference + table->columns;
    difference->text = "difference";
    distinct->text = "distinct share";
    for (size_t index = 0; index < count; index++) {
        difference[1 + index].text =
            figure(builder, "", tw_analysis_difference(analyses[index]), 3);
        distinct[1 + index].text = figure(builder, "", analyses[index]->distinct_share, 3);
    }
    for (size_t index = 0; index < names->count; index++) {
        fill_share(builder, table->rows - names->count + index, names->names[index], analyses,
                   count);
    }
}

static tw_status list_entities(tw_analysis *const *analyses, size_t count, tw_entity_names *names,
                               tw_error *error) {
    bool any_unknown = false;
    for (size_t index = 0; index < count; index++) {
        TW_TRY(tw_entity_names_add_all(names, analyses[index]->program, error));
        any_unknown |= tw_analysis_share(analyses[index], -1) > 0;
    }
    return any_unknown ? tw_entity_names_add(names, "unknown", error) : TW_OK;
}

tw_status tw_summary_table_build(tw_summary_table *table, tw_analysis *const *analyses,
                                 size_t count, tw_error *error) {
    *table = (tw_summary_table){0};
    tw_entity_names names = {0};
    tw_status status = list_entities(analyses, count, &names, error);
    if (status == TW_OK) {
        table->rows = 1 + TW_METRIC_COUNT + DIVERSITY_ROWS + names.count;
        table->columns = 1 + (count > 1 ? count : TW_COUNT(statistic_headers));
        table->cells =
            tw_arena_allocate(&table->arena, table->rows * table->columns, sizeof *table->cells);
        table_builder builder = {.table = table, .failed = !table->cells};
        if (table->cells) {
            fill_table(&builder, &names, analyses, count);
        }
        tw_buffer_release(&builder.scratch);
        status = builder.failed ? tw_fail_memory(error) : TW_OK;
    }
    tw_entity_names_release(&names);
    return status;
}

void tw_analysis_describe_seeds(const tw_analysis *analysis, size_t scripts, tw_buffer *out) {
    tw_buffer_printf(out, "%llu level%s%s from seed %llu", (unsigned long long)analysis->count,
                     analysis->count == 1 ? "" : "s", scripts > 1 ? " each" : "",
                     (unsigned long long)analysis->seed);
    if (analysis->width > 0) {
        tw_buffer_printf(out, ", at %dx%d", analysis->width, analysis->height);
    }
}

void tw_analysis_describe_open(const tw_analysis *analysis, tw_buffer *out) {
    const char *separator = "";
    for (int entity = -1; entity < analysis->entity_count; entity++) {
        if (tw_entity_set_has(&analysis->open, entity)) {
            tw_buffer_printf(out, "%s%s", separator, tw_analysis_entity_name(analysis, entity));
            separator = ", ";
        }
    }
    tw_buffer_text(out, *separator ? "" : "nothing");
}

void tw_analysis_describe_failures(const tw_analysis *analysis, tw_buffer *out) {
    tw_buffer_printf(
        out, "%llu of %llu seeds could not meet 'require' and are left out; the first is %llu",
        (unsigned long long)(analysis->count - analysis->levels),
        (unsigned long long)analysis->count, (unsigned long long)analysis->first_failed_seed);
}

// In characters, which is near enough to terminal columns.
static int text_width(const char *text) {
    int width = 0;
    for (; text && *text; text++) {
        width += ((unsigned char)*text & 0xC0) != 0x80;
    }
    return width;
}

typedef struct column_widths {
    int text, aside;
} column_widths;

static void put_text_row(const tw_summary_table *table, size_t row, const column_widths *widths,
                         tw_buffer *out) {
    for (size_t column = 0; column < table->columns; column++) {
        const tw_summary_cell *cell = cell_at(table, row, column);
        int padding = widths[column].text - text_width(cell->text);
        if (column == 0) {
            tw_buffer_printf(out, "%s%*s", cell->text, padding, "");
        } else {
            tw_buffer_printf(out, "%*s%s", padding + 2, "", cell->text);
        }
        if (widths[column].aside > 0) {
            tw_buffer_printf(out, " %s%*s", cell->aside ? cell->aside : "",
                             widths[column].aside - text_width(cell->aside), "");
        }
    }
    while (!out->failed && out->data[out->length - 1] == ' ') {
        tw_buffer_truncate(out, out->length - 1);
    }
    tw_buffer_char(out, '\n');
}

static tw_status put_text_table(tw_summary_table *table, tw_buffer *out, tw_error *error) {
    column_widths *widths = tw_arena_allocate(&table->arena, table->columns, sizeof *widths);
    if (!widths) {
        return tw_fail_memory(error);
    }
    for (size_t cell = 0; cell < table->rows * table->columns; cell++) {
        column_widths *column = &widths[cell % table->columns];
        int text = text_width(table->cells[cell].text);
        int aside = text_width(table->cells[cell].aside);
        column->text = text > column->text ? text : column->text;
        column->aside = aside > column->aside ? aside : column->aside;
    }
    for (size_t row = 0; row < table->rows; row++) {
        put_text_row(table, row, widths, out);
    }
    return TW_OK;
}

tw_status tw_analyses_to_text(tw_analysis *const *analyses, size_t count, tw_buffer *out,
                              tw_error *error) {
    tw_analysis_describe_seeds(analyses[0], count, out);
    for (size_t index = 0; index < count; index++) {
        tw_buffer_printf(out, "\nopen in %s: ", analyses[index]->name);
        tw_analysis_describe_open(analyses[index], out);
    }
    tw_buffer_text(out, "\n\n");
    tw_summary_table table;
    tw_status status = tw_summary_table_build(&table, analyses, count, error);
    if (status == TW_OK) {
        status = put_text_table(&table, out, error);
    }
    tw_arena_release(&table.arena);
    return status;
}

static void put_distribution(tw_json_writer *writer, const char *key, tw_distribution values) {
    tw_json_begin_object(writer, key);
    tw_json_put_number(writer, "mean", values.mean);
    tw_json_put_number(writer, "sd", values.sd);
    tw_json_put_number(writer, "min", values.min);
    tw_json_put_number(writer, "lower_quartile", values.lower_quartile);
    tw_json_put_number(writer, "median", values.median);
    tw_json_put_number(writer, "upper_quartile", values.upper_quartile);
    tw_json_put_number(writer, "max", values.max);
    tw_json_put_unsigned(writer, "min_seed", values.min_seed);
    tw_json_put_unsigned(writer, "max_seed", values.max_seed);
    tw_json_end_object(writer);
}

static void put_entities(tw_json_writer *writer, const tw_analysis *analysis) {
    tw_json_begin_array(writer, "open");
    for (int entity = -1; entity < analysis->entity_count; entity++) {
        if (tw_entity_set_has(&analysis->open, entity)) {
            tw_json_put_string(writer, NULL, tw_analysis_entity_name(analysis, entity));
        }
    }
    tw_json_end_array(writer);
    tw_json_begin_object(writer, "shares");
    for (int entity = -1; entity < analysis->entity_count; entity++) {
        tw_json_put_number(writer, tw_analysis_entity_name(analysis, entity),
                           tw_analysis_share(analysis, entity));
    }
    tw_json_end_object(writer);
}

static void put_analysis(tw_json_writer *writer, const tw_analysis *analysis) {
    tw_json_begin_object(writer, NULL);
    tw_json_put_string(writer, "name", analysis->name);
    tw_json_put_unsigned(writer, "levels", analysis->levels);
    tw_json_put_unsigned(writer, "failed", analysis->count - analysis->levels);
    put_entities(writer, analysis);
    tw_json_begin_object(writer, "metrics");
    for (int metric = 0; metric < TW_METRIC_COUNT; metric++) {
        put_distribution(writer, tw_metric_name((tw_metric)metric),
                         analysis->totals[metric].distribution);
    }
    tw_json_end_object(writer);
    tw_json_put_number(writer, "difference", tw_analysis_difference(analysis));
    tw_json_put_number(writer, "distinct_share", analysis->distinct_share);
    tw_json_begin_array(writer, "typical_seeds");
    for (int rank = 0; rank < analysis->typical_count; rank++) {
        tw_json_put_unsigned(writer, NULL, analysis->typical_seeds[rank]);
    }
    tw_json_end_array(writer);
    tw_json_end_object(writer);
}

void tw_analyses_to_json(tw_analysis *const *analyses, size_t count, tw_buffer *out) {
    tw_json_writer writer = {.out = out};
    tw_json_begin_object(&writer, NULL);
    tw_json_put_unsigned(&writer, "seed", analyses[0]->seed);
    tw_json_put_unsigned(&writer, "count", analyses[0]->count);
    tw_json_begin_array(&writer, "scripts");
    for (size_t index = 0; index < count; index++) {
        put_analysis(&writer, analyses[index]);
    }
    tw_json_end_array(&writer);
    tw_json_end_object(&writer);
    tw_buffer_char(out, '\n');
}
