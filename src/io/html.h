// Self-contained HTML reports: a page, text, tables and levels. Charts are in chart.h.
// Every `const char *` is plain text, and is escaped here. Check `out` once, at the end.
#ifndef TW_IO_HTML_H
#define TW_IO_HTML_H

#include "base/buffer.h"
#include <tilewright/level.h>

void tw_html_begin_page(tw_buffer *out, const char *title, const char *subtitle);
void tw_html_end_page(tw_buffer *out);

// A heading, and under it a sentence or two on how to read what follows. `note` may be NULL.
void tw_html_section(tw_buffer *out, const char *heading, const char *note);
void tw_html_subheading(tw_buffer *out, const char *heading);
void tw_html_paragraph(tw_buffer *out, const char *text);
// Preformatted text. With a `summary` it is folded away under that line.
void tw_html_code(tw_buffer *out, const char *summary, const char *code);

// Lays out the stats, charts or levels up to tw_html_end_grid in columns at least this wide.
void tw_html_begin_grid(tw_buffer *out, int column_pixels);
void tw_html_end_grid(tw_buffer *out);
// A headline figure, such as "97%" over "levels won".
void tw_html_stat(tw_buffer *out, const char *value, const char *label);

// A table: a row of headers, then rows that each start with a label. Other cells align right.
void tw_html_begin_table(tw_buffer *out, const char *const *headers, size_t count);
void tw_html_row(tw_buffer *out, const char *label);
void tw_html_cell(tw_buffer *out, const char *text, const char *aside); // `aside` may be NULL
void tw_html_number_cell(tw_buffer *out, double value, int decimals);   // NaN is a dash
void tw_html_end_table(tw_buffer *out);

// A level as a figure, with a caption of up to two lines; either may be NULL.
void tw_html_level(tw_buffer *out, const tw_level *level, const char *caption, const char *aside);
// The colour and name of each of the level's entities.
void tw_html_level_legend(tw_buffer *out, const tw_level *level);
// The bare <svg>. Past 256 tiles a side it shows every nth tile, so that a page stays small.
void tw_html_level_svg(tw_buffer *out, const tw_level *level);

// <tag>text</tag>, or nothing if `text` is NULL. `tag` is markup.
void tw_html_element(tw_buffer *out, const char *tag, const char *text);
// One entry of a legend, for use inside <div class="legend">.
void tw_html_swatch(tw_buffer *out, uint32_t color, const char *name);

#endif
