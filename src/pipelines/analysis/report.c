#include "pipelines/analysis/report.h"

#include "io/chart.h"
#include "io/file.h"
#include "io/html.h"
#include "pipelines/analysis/comparison.h"

#define LEAST_BINS 16 // on an axis, so that one value is a spot and not the whole plot
#define MARGIN_BINS 1
#define MOST_BINS (TW_RANGE_BINS + 2 * MARGIN_BINS)
#define SMOOTH_LEVELS 20000 // fewer levels than this look sparse in the finest bins

typedef struct report {
    tw_analysis *const *analyses;
    size_t count;
    tw_buffer *out;
    tw_buffer scratch;
} report;

static const struct {
    tw_metric metric;
    bool greatest;
    const char *caption;
} extremes[] = {
    {TW_METRIC_OPEN_SHARE, false, "Least open"},
    {TW_METRIC_OPEN_SHARE, true, "Most open"},
    {TW_METRIC_LONGEST_PATH, false, "Shortest walk"},
    {TW_METRIC_LONGEST_PATH, true, "Longest walk"},
    {TW_METRIC_ISOLATED_ELEMENTS, true, "Most in pieces"},
    {TW_METRIC_ENTROPY, true, "Highest entropy"},
};

// By the number of scripts, so that up to five heat maps fill a row.
static const struct heat_map_layout {
    int column_pixels, width, height;
} layouts[] = {{440, 540, 380}, {440, 540, 380}, {320, 340, 280}, {250, 250, 240}, {200, 210, 220}};

static const tw_metric boxed_metrics[] = {TW_METRIC_ENTROPY, TW_METRIC_OPEN_SHARE,
                                          TW_METRIC_LONGEST_PATH, TW_METRIC_DEAD_ENDS};

// The text in the scratch buffer, which the next use starts afresh.
static const char *take_text(report *page) {
    page->out->failed |= page->scratch.failed;
    const char *text = page->scratch.failed ? "" : page->scratch.data;
    page->scratch.length = 0;
    return text;
}

static void put_title(report *page) {
    tw_buffer title = {0};
    tw_buffer_text(&title, "Expressive range of ");
    if (page->count == 1) {
        tw_buffer_text(&title, page->analyses[0]->name);
    } else {
        tw_buffer_printf(&title, "%zu scripts", page->count);
    }
    tw_analysis_describe_seeds(page->analyses[0], page->count, &page->scratch);
    tw_html_begin_page(page->out, title.failed ? "" : title.data, take_text(page));
    page->out->failed |= title.failed;
    tw_buffer_release(&title);
}

static tw_status put_table(report *page, tw_summary_table *table, tw_error *error) {
    TW_TRY(tw_summary_table_build(table, page->analyses, page->count, error));
    const char **headers = tw_arena_allocate(&table->arena, table->columns, sizeof(char *));
    if (!headers) {
        return tw_fail_memory(error);
    }
    for (size_t column = 0; column < table->columns; column++) {
        headers[column] = table->cells[column].text;
    }
    tw_html_begin_table(page->out, headers, table->columns);
    for (size_t row = 1; row < table->rows; row++) {
        const tw_summary_cell *cells = &table->cells[row * table->columns];
        tw_html_row(page->out, cells[0].text);
        for (size_t column = 1; column < table->columns; column++) {
            tw_html_cell(page->out, cells[column].text, cells[column].aside);
        }
    }
    tw_html_end_table(page->out);
    return TW_OK;
}

static tw_status put_figures(report *page, tw_error *error) {
    tw_html_section(page->out, "Figures",
                    "Isolated elements are the open areas plus the closed ones. The longest path "
                    "is the walk between the two open tiles farthest apart. Difference is the "
                    "share of tiles in which two levels differ, and distinct share that of the "
                    "levels that repeat no earlier one.");
    tw_summary_table table;
    tw_status status = put_table(page, &table, error);
    tw_arena_release(&table.arena);
    return status;
}

// An axis that every script's heat map shares.
typedef struct shared_axis {
    tw_binning binning;
    uint32_t first_bin;
    int bins;
    tw_axis axis;
} shared_axis;

static shared_axis share_axis(const report *page, int range, bool along_x) {
    shared_axis shared = {.binning = tw_binning_start(TW_RANGE_BINS, 0)};
    tw_binning *binning = &shared.binning;
    for (size_t index = 0; index < page->count; index++) {
        const tw_histogram *histogram = &page->analyses[index]->ranges[range];
        const tw_binning *own = along_x ? &histogram->x : &histogram->y;
        binning->shift = own->shift > binning->shift ? own->shift : binning->shift;
        binning->bins = histogram->total < SMOOTH_LEVELS ? TW_RANGE_BINS / 2 : binning->bins;
        tw_binning_include(binning, own->least);
        tw_binning_include(binning, own->greatest);
    }
    binning->bins = TW_RANGE_BINS;
    uint32_t first = binning->least >> binning->shift;
    uint32_t used = (binning->greatest >> binning->shift) - first + 1;
    uint32_t margin = used + 2 * MARGIN_BINS < LEAST_BINS ? (LEAST_BINS - used) / 2 : MARGIN_BINS;
    shared.first_bin = first > margin ? first - margin : 0;
    shared.bins = (int)(used + 2 * margin);

    tw_metric metric = along_x ? tw_ranges[range].x : tw_ranges[range].y;
    bool whole = !tw_metric_styles[metric].is_fraction;
    double width = tw_metric_unit(metric) * (double)(1U << binning->shift);
    double low = shared.first_bin * width - (whole ? 0.5 : 0);
    shared.axis = (tw_axis){tw_metric_styles[metric].label, low, low + shared.bins * width, whole};
    return shared;
}

static void put_heat_maps(report *page, int range, struct heat_map_layout layout) {
    shared_axis x = share_axis(page, range, true);
    shared_axis y = share_axis(page, range, false);
    for (size_t index = 0; index < page->count; index++) {
        tw_histogram histogram = page->analyses[index]->ranges[range];
        tw_histogram_rebin(&histogram, x.binning, y.binning);
        uint64_t counts[MOST_BINS * MOST_BINS];
        for (int cell = 0; cell < x.bins * y.bins; cell++) {
            counts[cell] = tw_histogram_at(&histogram, x.first_bin + (uint32_t)(cell % x.bins),
                                           y.first_bin + (uint32_t)(cell / x.bins));
        }
        const char *title = page->count == 1 ? NULL : page->analyses[index]->name;
        tw_chart chart = {title, x.axis, y.axis, layout.width, layout.height};
        tw_heat_map map = {counts, x.bins, y.bins, tw_chart_color(index)};
        tw_chart_heat_map(page->out, &chart, &map);
    }
}

static void put_ranges(report *page) {
    tw_html_section(page->out, "Heat maps",
                    page->count == 1
                        ? "Where the levels fall. The stronger the colour, the more levels."
                        : "Where each script's levels fall, on shared axes. The stronger the "
                          "colour, the more levels.");
    struct heat_map_layout layout =
        layouts[(page->count < TW_COUNT(layouts) ? page->count : TW_COUNT(layouts)) - 1];
    tw_html_begin_grid(page->out, layout.column_pixels);
    for (int range = 0; range < TW_RANGE_COUNT; range++) {
        if (range > 0 && page->count > 1) {
            tw_html_end_grid(page->out);
            tw_html_begin_grid(page->out, layout.column_pixels);
        }
        put_heat_maps(page, range, layout);
    }
    tw_html_end_grid(page->out);
}

static tw_status put_box_plots(report *page, tw_error *error) {
    tw_box *boxes = tw_allocate(NULL, page->count, sizeof *boxes);
    if (!boxes) {
        return tw_fail_memory(error);
    }
    tw_html_section(page->out, "Entropy and spread",
                    "A box spans the middle half of the levels, with the median marked; the "
                    "whiskers reach the extremes. Entropy, in bits, is 1 if each of 5x5 cells of "
                    "the map is half open, and 0 if each is all open or all closed.");
    tw_html_begin_grid(page->out, 440);
    for (size_t plot = 0; plot < TW_COUNT(boxed_metrics); plot++) {
        tw_metric metric = boxed_metrics[plot];
        for (size_t index = 0; index < page->count; index++) {
            tw_distribution values = tw_analysis_metric(page->analyses[index], metric);
            boxes[index] = (tw_box){page->analyses[index]->name, values.min,
                                    values.lower_quartile,       values.median,
                                    values.upper_quartile,       values.max};
        }
        const tw_metric_style *style = &tw_metric_styles[metric];
        tw_chart chart = {.title = style->label, .x = {.whole = !style->is_fraction}};
        tw_chart_boxes(page->out, &chart, boxes, page->count);
    }
    tw_html_end_grid(page->out);
    tw_release(NULL, boxes);
    return TW_OK;
}

static tw_status put_extreme(report *page, const tw_analysis *analysis, tw_generator *generator,
                             size_t which, tw_error *error) {
    tw_distribution values = tw_analysis_metric(analysis, extremes[which].metric);
    if (values.min == values.max) {
        return TW_OK;
    }
    const tw_metric_style *style = &tw_metric_styles[extremes[which].metric];
    uint64_t seed = extremes[which].greatest ? values.max_seed : values.min_seed;
    const tw_level *level = NULL;
    TW_TRY(tw_generator_run(generator, seed, &level, error));
    tw_buffer_printf(&page->scratch, "seed %llu, %s ", (unsigned long long)seed, style->label);
    tw_buffer_fixed(&page->scratch, extremes[which].greatest ? values.max : values.min,
                    style->is_fraction ? 3 : 0);
    tw_html_level(page->out, level, extremes[which].caption, take_text(page));
    return TW_OK;
}

static void introduce_samples(report *page, const tw_analysis *analysis) {
    tw_html_subheading(page->out, analysis->name);
    tw_buffer_text(&page->scratch, "Counted as open: ");
    tw_analysis_describe_open(analysis, &page->scratch);
    tw_buffer_char(&page->scratch, '.');
    if (analysis->levels < analysis->count) {
        tw_buffer_char(&page->scratch, ' ');
        tw_analysis_describe_failures(analysis, &page->scratch);
        tw_buffer_char(&page->scratch, '.');
    }
    tw_html_paragraph(page->out, take_text(page));
}

static tw_status put_samples_of(report *page, const tw_analysis *analysis, tw_generator *generator,
                                tw_error *error) {
    TW_TRY(tw_generator_set_size(generator, analysis->width, analysis->height, error));
    introduce_samples(page, analysis);
    for (int rank = 0; rank < analysis->typical_count; rank++) {
        const tw_level *level = NULL;
        TW_TRY(tw_generator_run(generator, analysis->typical_seeds[rank], &level, error));
        if (rank == 0) {
            tw_html_level_legend(page->out, level);
            tw_html_begin_grid(page->out, 240);
        }
        tw_buffer_printf(&page->scratch, "seed %llu",
                         (unsigned long long)analysis->typical_seeds[rank]);
        tw_html_level(page->out, level, "Typical", take_text(page));
    }
    for (size_t which = 0; which < TW_COUNT(extremes); which++) {
        TW_TRY(put_extreme(page, analysis, generator, which, error));
    }
    tw_html_end_grid(page->out);
    return TW_OK;
}

// Levels are not kept during an analysis: their seeds make them again.
static tw_status put_samples(report *page, tw_error *error) {
    tw_html_section(
        page->out, "Sample levels",
        "To make one again, pass its seed, and any size named above, to tilewright generate.");
    tw_status status = TW_OK;
    for (size_t index = 0; status == TW_OK && index < page->count; index++) {
        tw_generator *generator = NULL;
        TW_TRY(tw_generator_create(page->analyses[index]->program, NULL, &generator, error));
        status = put_samples_of(page, page->analyses[index], generator, error);
        tw_generator_destroy(generator);
    }
    return status;
}

static tw_status put_page(report *page, tw_error *error) {
    put_title(page);
    put_ranges(page);
    TW_TRY(put_box_plots(page, error));
    TW_TRY(put_figures(page, error));
    TW_TRY(put_samples(page, error));
    tw_html_end_page(page->out);
    return tw_buffer_status(page->out, error);
}

tw_status tw_analyses_to_html(tw_analysis *const *analyses, size_t count, tw_buffer *out,
                              tw_error *error) {
    if (count == 0) {
        return tw_fail(error, TW_ERROR_ARGUMENT, "a report needs at least one analysis");
    }
    report page = {analyses, count, out, {.failed = false}};
    tw_status status = put_page(&page, error);
    tw_buffer_release(&page.scratch);
    return status;
}

tw_status tw_analysis_save_report(tw_analysis *const *analyses, size_t count, const char *path,
                                  tw_error *error) {
    tw_buffer out = {0};
    tw_status status = tw_analyses_to_html(analyses, count, &out, error);
    if (status == TW_OK) {
        status = tw_file_write(path, &out, error);
    }
    tw_buffer_release(&out);
    return status;
}
