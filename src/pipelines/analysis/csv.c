#include "pipelines/analysis/csv.h"

#include "base/memory.h"
#include "pipelines/analysis/analysis.h"
#include <string.h>

#define FLUSH_BYTES 32768
#define DECIMALS 8 // enough to tell one tile in the largest level

static void put_field(tw_buffer *out, const char *prefix, const char *text) {
    // A spreadsheet would run a field that starts like a formula.
    if (!*prefix && *text && strchr("=+-@\t\r", *text)) {
        prefix = "'";
    }
    const char *quote = strpbrk(text, ",\"\r\n") ? "\"" : "";
    tw_buffer_text(out, quote);
    tw_buffer_text(out, prefix);
    for (; *text; text++) {
        tw_buffer_text(out, *text == '"' ? "\"" : "");
        tw_buffer_char(out, *text);
    }
    tw_buffer_text(out, quote);
}

tw_status tw_level_csv_open(tw_level_csv *csv, const char *path, tw_program *const *programs,
                            size_t count, tw_error *error) {
    *csv = (tw_level_csv){0};
    for (size_t index = 0; index < count; index++) {
        TW_TRY(tw_entity_names_add_all(&csv->columns, programs[index], error));
    }
    TW_TRY(tw_entity_names_add(&csv->columns, "unknown", error));
    csv->entities = tw_allocate(NULL, csv->columns.count, sizeof(int));
    if (!csv->entities) {
        return tw_fail_memory(error);
    }
    tw_buffer_text(&csv->pending, "script,seed,width,height");
    for (int metric = 0; metric < TW_METRIC_COUNT; metric++) {
        tw_buffer_printf(&csv->pending, ",%s", tw_metric_name((tw_metric)metric));
    }
    for (size_t column = 0; column < csv->columns.count; column++) {
        tw_buffer_char(&csv->pending, ',');
        put_field(&csv->pending, "share_", csv->columns.names[column]);
    }
    tw_buffer_char(&csv->pending, '\n');
    return tw_output_open(path, &csv->output, error);
}

void tw_level_csv_begin_script(tw_level_csv *csv, const char *name, const tw_program *program) {
    csv->script = name;
    for (size_t column = 0; column < csv->columns.count; column++) {
        const char *entity = csv->columns.names[column];
        csv->entities[column] = tw_program_find_entity(program, entity, strlen(entity));
    }
}

static tw_status flush(tw_level_csv *csv, tw_error *error) {
    TW_TRY(tw_buffer_status(&csv->pending, error));
    TW_TRY(tw_output_write(csv->output, csv->pending.data, csv->pending.length, error));
    tw_buffer_truncate(&csv->pending, 0);
    return TW_OK;
}

tw_status tw_level_csv_add(tw_level_csv *csv, const tw_measured_level *level, tw_error *error) {
    tw_buffer *out = &csv->pending;
    put_field(out, "", csv->script);
    tw_buffer_printf(out, ",%llu,%d,%d", (unsigned long long)level->seed, level->width,
                     level->height);
    for (int metric = 0; metric < TW_METRIC_COUNT; metric++) {
        tw_buffer_char(out, ',');
        tw_buffer_fixed(out, level->metrics[metric],
                        tw_metric_styles[metric].is_fraction ? DECIMALS : 0);
    }
    double tiles = (double)level->width * level->height;
    for (size_t column = 0; column < csv->columns.count; column++) {
        int entity = csv->entities[column];
        int count = entity == TW_NO_ENTITY ? 0 : level->counts[entity];
        tw_buffer_char(out, ',');
        tw_buffer_fixed(out, count / tiles, count > 0 ? DECIMALS : 0);
    }
    tw_buffer_char(out, '\n');
    return out->length >= FLUSH_BYTES || out->failed ? flush(csv, error) : TW_OK;
}

tw_status tw_level_csv_close(tw_level_csv *csv, tw_status status, tw_error *error) {
    if (status == TW_OK) {
        status = flush(csv, error);
    }
    status = tw_output_close(csv->output, status, error);
    tw_buffer_release(&csv->pending);
    tw_entity_names_release(&csv->columns);
    tw_release(NULL, csv->entities);
    return status;
}
