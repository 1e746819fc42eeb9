// The HTML report of one or more analyses.
#ifndef TW_PIPELINES_ANALYSIS_REPORT_H
#define TW_PIPELINES_ANALYSIS_REPORT_H

#include "base/buffer.h"
#include <tilewright/lab/analysis.h>

tw_status tw_analyses_to_html(tw_analysis *const *analyses, size_t count, tw_buffer *out,
                              tw_error *error);

#endif
