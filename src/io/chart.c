#include "io/chart.h"

#include "base/text.h"
#include "io/html.h"
#include <math.h>
#include <string.h>

#define DEFAULT_WIDTH 540
#define DEFAULT_HEIGHT 300
#define BOX_ROW_HEIGHT 32
#define MAX_NAME_CHARACTERS 22
#define CHARACTER_WIDTH 7 // roughly, in pixels

// Maps values to pixels along one axis.
typedef struct scale {
    double low, high; // values
    double from, to;  // the pixels of `low` and `high`
    double step;      // between ticks
    int decimals;     // of a tick's label
} scale;

typedef struct range {
    double least, greatest;
} range;

typedef struct frame {
    int width, height;
    scale x, y;
} frame;

static const range no_range = {INFINITY, -INFINITY};

uint32_t tw_chart_color(size_t index) {
    static const uint32_t colors[] = {0x3B7DD8, 0xE8762C, 0x2AA574, 0xD6456B,
                                      0x8E63CE, 0xC9A012, 0x22A7BD, 0x8A7564};
    return colors[index % TW_COUNT(colors)];
}

static void widen(range *data, double value) {
    if (isfinite(value)) {
        data->least = fmin(data->least, value);
        data->greatest = fmax(data->greatest, value);
    }
}

// Sets the least step of 1, 2 or 5 times a power of ten that is at least `wanted`.
static void choose_step(scale *axis, double wanted) {
    double power = 1;
    int decimals = 0;
    while (power * 10 <= wanted) {
        power *= 10;
    }
    while (power > wanted) {
        power /= 10;
        decimals++;
    }
    int factor = wanted <= power ? 1 : wanted <= 2 * power ? 2 : wanted <= 5 * power ? 5 : 10;
    axis->step = factor * power;
    axis->decimals = factor == 10 && decimals > 0 ? decimals - 1 : decimals;
}

static scale make_scale(const tw_axis *axis, range data, double ticks) {
    bool fit = !(axis->low < axis->high);
    scale made = {.low = fit ? data.least : axis->low, .high = fit ? data.greatest : axis->high};
    if (!isfinite(made.high - made.low)) {
        made.low = 0;
        made.high = 1;
    }
    // A range too narrow for its magnitude would have ticks that no double tells apart.
    double magnitude = fmax(1, fabs(made.high));
    if (made.high - made.low < 1e-9 * magnitude) {
        double margin = fmax(axis->whole ? 1 : 0.1, magnitude / 10);
        made.low = made.low >= 0 ? fmax(0, made.low - margin) : made.low - margin;
        made.high += margin;
    }
    double wanted = (made.high - made.low) / fmax(ticks, 2);
    choose_step(&made, axis->whole ? fmax(wanted, 1) : wanted);
    if (fit) {
        made.low = floor(made.low / made.step + 1e-9) * made.step;
        made.high = ceil(made.high / made.step - 1e-9) * made.step;
    }
    return made;
}

static double place(const scale *axis, double value) {
    double share = (value - axis->low) / (axis->high - axis->low);
    return axis->from + fmin(fmax(share, 0), 1) * (axis->to - axis->from);
}

static void put_attribute(tw_buffer *out, const char *name, double value) {
    tw_buffer_printf(out, " %s=\"", name);
    tw_buffer_fixed(out, value, 1);
    tw_buffer_char(out, '"');
}

// One command of a path.
static void put_point(tw_buffer *out, char command, double x, double y) {
    tw_buffer_char(out, command);
    tw_buffer_fixed(out, x, 1);
    tw_buffer_char(out, ' ');
    tw_buffer_fixed(out, y, 1);
}

static void put_segment(tw_buffer *out, double x0, double y0, double x1, double y1) {
    put_point(out, 'M', x0, y0);
    put_point(out, 'L', x1, y1);
}

static void begin_text(tw_buffer *out, double x, double y, const char *anchor) {
    tw_buffer_printf(out, "<text text-anchor=\"%s\"", anchor);
    put_attribute(out, "x", x);
    put_attribute(out, "y", y);
    tw_buffer_char(out, '>');
}

// Leaves the tag open for more attributes.
static void begin_rect(tw_buffer *out, double x, double y, double width, double height) {
    tw_buffer_text(out, "<rect");
    put_attribute(out, "x", x);
    put_attribute(out, "y", y);
    put_attribute(out, "width", width);
    put_attribute(out, "height", height);
}

static void put_ticks(tw_buffer *out, const frame *plot, bool along_x) {
    const scale *axis = along_x ? &plot->x : &plot->y;
    int64_t last = (int64_t)floor(axis->high / axis->step + 1e-9);
    for (int64_t tick = (int64_t)ceil(axis->low / axis->step - 1e-9); tick <= last; tick++) {
        double value = (double)tick * axis->step;
        double at = place(axis, value);
        tw_buffer_text(out, "<path class=\"rule\" d=\"");
        if (along_x) {
            put_segment(out, at, plot->y.from, at, plot->y.to);
            tw_buffer_text(out, "\"/>");
            begin_text(out, at, plot->y.from + 16, "middle");
        } else {
            put_segment(out, plot->x.from, at, plot->x.to, at);
            tw_buffer_text(out, "\"/>");
            begin_text(out, plot->x.from - 7, at + 4, "end");
        }
        tw_buffer_fixed(out, value, axis->decimals);
        tw_buffer_text(out, "</text>\n");
    }
}

// Opens the figure, and draws its border and x axis. `left` is the margin for the other labels.
static frame begin_figure(tw_buffer *out, const tw_chart *chart, range x, int height, int left) {
    frame plot = {.width = chart->width > 0 ? chart->width : DEFAULT_WIDTH, .height = height};
    plot.x = make_scale(&chart->x, x, (plot.width - left - 16) / 40.0);
    plot.x.from = left;
    plot.x.to = plot.width - 16;
    plot.y.from = height - (chart->x.label ? 40 : 22);
    plot.y.to = 10;
    tw_buffer_text(out, "<figure class=\"chart\">");
    tw_html_element(out, "figcaption", chart->title);
    tw_buffer_printf(out, "<svg viewBox=\"0 0 %d %d\" style=\"max-width:%dpx\" role=\"img\">\n",
                     plot.width, height, plot.width * 5 / 4);
    begin_rect(out, left, plot.y.to, plot.x.to - left, plot.y.from - plot.y.to);
    tw_buffer_text(out, " class=\"rule\"/>\n");
    put_ticks(out, &plot, true);
    if (chart->x.label) {
        begin_text(out, (plot.x.from + plot.x.to) / 2, height - 5, "middle");
        tw_buffer_markup(out, chart->x.label);
        tw_buffer_text(out, "</text>\n");
    }
    return plot;
}

static frame begin_plot(tw_buffer *out, const tw_chart *chart, range x, range y) {
    int height = chart->height > 0 ? chart->height : DEFAULT_HEIGHT;
    scale vertical = make_scale(&chart->y, y, height / 44.0);
    int characters = 1 + (vertical.low < 0) + vertical.decimals + (vertical.decimals > 0);
    double magnitude = fmax(-vertical.low, vertical.high);
    while (magnitude >= 10) {
        magnitude /= 10;
        characters++;
    }
    int left = (chart->y.label ? 30 : 12) + characters * CHARACTER_WIDTH;
    frame plot = begin_figure(out, chart, x, height, left);
    vertical.from = plot.y.from;
    vertical.to = plot.y.to;
    plot.y = vertical;
    put_ticks(out, &plot, false);
    if (chart->y.label) {
        tw_buffer_text(out, "<g transform=\"rotate(-90)\">");
        begin_text(out, -(plot.y.from + plot.y.to) / 2, 12, "middle");
        tw_buffer_markup(out, chart->y.label);
        tw_buffer_text(out, "</text></g>\n");
    }
    return plot;
}

static double x_of(const tw_series *series, size_t index) {
    return series->x ? series->x[index] : (double)index;
}

static bool has_point(const tw_series *series, size_t index) {
    return index < series->count && isfinite(x_of(series, index)) && isfinite(series->y[index]);
}

// A dot is a stroke of no length with round ends, so lines and dots are one kind of path.
static void put_series(tw_buffer *out, const frame *plot, const tw_series *series, bool joined) {
    for (size_t index = 0; index < series->count; index++) {
        if (has_point(series, index)) {
            bool continues = joined && index > 0 && has_point(series, index - 1);
            put_point(out, continues ? 'L' : 'M', place(&plot->x, x_of(series, index)),
                      place(&plot->y, series->y[index]));
            tw_buffer_text(out, continues ? "" : "h0");
        }
    }
}

static void plot_series(tw_buffer *out, const tw_chart *chart, const tw_series *series,
                        size_t count, bool joined) {
    range x = no_range;
    range y = no_range;
    for (size_t which = 0; which < count; which++) {
        for (size_t index = 0; index < series[which].count; index++) {
            widen(&x, x_of(&series[which], index));
            widen(&y, series[which].y[index]);
        }
    }
    frame plot = begin_plot(out, chart, x, y);
    for (size_t which = 0; which < count; which++) {
        bool is_line = joined && series[which].count > 1;
        tw_buffer_printf(out,
                         "<path fill=\"none\" stroke=\"#%06x\" stroke-linecap=\"round\" "
                         "stroke-linejoin=\"round\" %s d=\"",
                         (unsigned)tw_chart_color(which),
                         is_line ? "stroke-width=\"2\"" : "stroke-width=\"7\" opacity=\".8\"");
        put_series(out, &plot, &series[which], joined);
        tw_buffer_text(out, "\"/>\n");
    }
    tw_buffer_text(out, "</svg><div class=\"legend\">");
    for (size_t which = 0; which < count; which++) {
        if (series[which].name) {
            tw_html_swatch(out, tw_chart_color(which), series[which].name);
        }
    }
    tw_buffer_text(out, "</div></figure>\n");
}

void tw_chart_lines(tw_buffer *out, const tw_chart *chart, const tw_series *series, size_t count) {
    plot_series(out, chart, series, count, true);
}

void tw_chart_scatter(tw_buffer *out, const tw_chart *chart, const tw_series *series,
                      size_t count) {
    plot_series(out, chart, series, count, false);
}

void tw_chart_heat_map(tw_buffer *out, const tw_chart *chart, const tw_heat_map *map) {
    frame plot = begin_plot(out, chart, no_range, no_range);
    uint64_t peak = 0;
    for (int cell = 0; cell < map->columns * map->rows; cell++) {
        peak = map->counts[cell] > peak ? map->counts[cell] : peak;
    }
    double width = (plot.x.to - plot.x.from) / map->columns;
    double height = (plot.y.from - plot.y.to) / map->rows;
    tw_buffer_printf(out, "<g fill=\"#%06x\" shape-rendering=\"crispEdges\">\n",
                     (unsigned)map->color);
    for (int cell = 0; cell < map->columns * map->rows; cell++) {
        if (map->counts[cell] == 0) {
            continue;
        }
        int column = cell % map->columns;
        int row = cell / map->columns;
        // Whole pixels, so that neighbours meet with neither a seam nor an overlap.
        double left = round(plot.x.from + column * width);
        double top = round(plot.y.from - (row + 1) * height);
        begin_rect(out, left, top, round(plot.x.from + (column + 1) * width) - left,
                   round(plot.y.from - row * height) - top);
        // The floor and the root keep a lone outlier visible beside a peak of thousands.
        tw_buffer_text(out, " opacity=\"");
        tw_buffer_fixed(out, 0.14 + 0.86 * sqrt((double)map->counts[cell] / (double)peak), 2);
        tw_buffer_printf(out, "\"><title>%llu</title></rect>\n",
                         (unsigned long long)map->counts[cell]);
    }
    tw_buffer_text(out, "</g></svg></figure>\n");
}

// Copies as much of `name` as a label has room for, and returns the number of characters.
static int shorten(const char *name, char label[4 * MAX_NAME_CHARACTERS + 4]) {
    size_t length = strlen(name);
    size_t used = 0;
    int characters = 0;
    for (; used < length && characters < MAX_NAME_CHARACTERS; characters++) {
        uint32_t code_point = 0;
        size_t bytes = tw_utf8_decode(name + used, length - used, &code_point);
        used += bytes > 0 ? bytes : 1;
    }
    memcpy(label, name, used);
    if (used < length) {
        used += tw_utf8_encode(0x2026, label + used); // an ellipsis
    }
    label[used] = '\0';
    return characters;
}

static void put_box(tw_buffer *out, const scale *axis, const tw_box *box, double y) {
    const double values[] = {box->least, box->lower_quartile, box->median, box->upper_quartile,
                             box->greatest};
    double x[TW_COUNT(values)];
    tw_buffer_text(out, "<title>");
    tw_buffer_markup(out, box->name);
    for (size_t index = 0; index < TW_COUNT(values); index++) {
        x[index] = place(axis, values[index]);
        tw_buffer_text(out, index == 0 ? ": " : ", ");
        tw_buffer_fixed(out, values[index], axis->decimals + 1);
    }
    tw_buffer_text(out, "</title><path d=\"");
    put_segment(out, x[0], y - 5, x[0], y + 5);
    put_segment(out, x[0], y, x[1], y);
    put_segment(out, x[3], y, x[4], y);
    put_segment(out, x[4], y - 5, x[4], y + 5);
    tw_buffer_text(out, "\"/>");
    begin_rect(out, x[1], y - 9, x[3] - x[1], 18);
    tw_buffer_text(out, " rx=\"2\" fill-opacity=\".25\"/><path stroke-width=\"3\" d=\"");
    put_segment(out, x[2], y - 9, x[2], y + 9);
    tw_buffer_text(out, "\"/>");
}

void tw_chart_boxes(tw_buffer *out, const tw_chart *chart, const tw_box *boxes, size_t count) {
    char label[4 * MAX_NAME_CHARACTERS + 4];
    range x = no_range;
    int longest = 0;
    for (size_t index = 0; index < count; index++) {
        widen(&x, boxes[index].least);
        widen(&x, boxes[index].greatest);
        int characters = shorten(boxes[index].name, label);
        longest = characters > longest ? characters : longest;
    }
    int height = (int)count * BOX_ROW_HEIGHT + (chart->x.label ? 50 : 32);
    frame plot = begin_figure(out, chart, x, height, 20 + longest * CHARACTER_WIDTH);
    for (size_t index = 0; index < count; index++) {
        double y = plot.y.to + ((double)index + 0.5) * BOX_ROW_HEIGHT;
        shorten(boxes[index].name, label);
        begin_text(out, plot.x.from - 8, y + 4, "end");
        tw_buffer_markup(out, label);
        unsigned color = tw_chart_color(index);
        tw_buffer_printf(out, "</text><g fill=\"#%06x\" stroke=\"#%06x\" stroke-width=\"1.5\">",
                         color, color);
        put_box(out, &plot.x, &boxes[index], y);
        tw_buffer_text(out, "</g>\n");
    }
    tw_buffer_text(out, "</svg></figure>\n");
}
