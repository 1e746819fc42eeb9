// One row for each level, written as it is measured. Scripts share columns by entity name.
#ifndef TW_PIPELINES_ANALYSIS_CSV_H
#define TW_PIPELINES_ANALYSIS_CSV_H

#include "base/buffer.h"
#include "io/file.h"
#include "pipelines/analysis/entity_names.h"
#include <tilewright/lab/analysis.h>

typedef struct tw_level_csv {
    tw_output *output;
    tw_buffer pending;
    tw_entity_names columns;
    int *entities; // the current script's entity for each column, or TW_NO_ENTITY
    const char *script;
} tw_level_csv;

// Close it afterwards, also on failure.
tw_status tw_level_csv_open(tw_level_csv *csv, const char *path, tw_program *const *programs,
                            size_t count, tw_error *error);
// Says whose levels come next.
void tw_level_csv_begin_script(tw_level_csv *csv, const char *name, const tw_program *program);
tw_status tw_level_csv_add(tw_level_csv *csv, const tw_measured_level *level, tw_error *error);
// As tw_output_close.
tw_status tw_level_csv_close(tw_level_csv *csv, tw_status status, tw_error *error);

#endif
