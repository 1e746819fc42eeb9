// Several analyses side by side: as a table of cells, and that table as text, or all as JSON.
#ifndef TW_PIPELINES_ANALYSIS_COMPARISON_H
#define TW_PIPELINES_ANALYSIS_COMPARISON_H

#include "base/buffer.h"
#include "base/memory.h"
#include "pipelines/analysis/analysis.h"

typedef struct tw_summary_cell {
    const char *text;
    const char *aside; // a lesser figure after it, or NULL
} tw_summary_cell;

// Row 0 has the headers, and column 0 the labels. One script gets a column for each statistic;
// several get one each. Everything lives in `arena`.
typedef struct tw_summary_table {
    tw_arena arena;
    tw_summary_cell *cells; // row by row
    size_t rows, columns;
} tw_summary_table;

// Release the arena afterwards, also on failure.
tw_status tw_summary_table_build(tw_summary_table *table, tw_analysis *const *analyses,
                                 size_t count, tw_error *error);

// "1000 levels from seed 7"
void tw_analysis_describe_seeds(const tw_analysis *analysis, size_t scripts, tw_buffer *out);
// "empty, player"
void tw_analysis_describe_open(const tw_analysis *analysis, tw_buffer *out);
// "3 of 1000 seeds could not meet ..."
void tw_analysis_describe_failures(const tw_analysis *analysis, tw_buffer *out);

tw_status tw_analyses_to_text(tw_analysis *const *analyses, size_t count, tw_buffer *out,
                              tw_error *error);
void tw_analyses_to_json(tw_analysis *const *analyses, size_t count, tw_buffer *out);

#endif
