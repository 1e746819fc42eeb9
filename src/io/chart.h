// Charts as inline SVG, for a page of html.h. Each call adds one whole figure. Text is escaped
// here, and points that are not finite are left out.
#ifndef TW_IO_CHART_H
#define TW_IO_CHART_H

#include "base/buffer.h"

typedef struct tw_axis {
    const char *label; // may be NULL
    double low, high;  // leave them equal to fit the data
    bool whole;        // ticks at whole numbers only
} tw_axis;

typedef struct tw_chart {
    const char *title; // may be NULL
    tw_axis x, y;
    int width, height; // in pixels at full size; 0 for 540 by 300
} tw_chart;

typedef struct tw_series {
    const char *name; // for the legend; may be NULL
    const double *x;  // NULL for 0, 1, 2, ...
    const double *y;
    size_t count;
} tw_series;

typedef struct tw_box {
    const char *name;
    double least, lower_quartile, median, upper_quartile, greatest;
} tw_box;

// Counts in a grid that spans the chart's axes, which must be given. Row 0 is the lowest.
typedef struct tw_heat_map {
    const uint64_t *counts; // row by row
    int columns, rows;
    uint32_t color;
} tw_heat_map;

// The colour of series or box number `index`.
uint32_t tw_chart_color(size_t index);

void tw_chart_lines(tw_buffer *out, const tw_chart *chart, const tw_series *series, size_t count);
void tw_chart_scatter(tw_buffer *out, const tw_chart *chart, const tw_series *series, size_t count);
void tw_chart_heat_map(tw_buffer *out, const tw_chart *chart, const tw_heat_map *map);
// One box a row along the x axis. The chart's height and y axis are not used.
void tw_chart_boxes(tw_buffer *out, const tw_chart *chart, const tw_box *boxes, size_t count);

#endif
