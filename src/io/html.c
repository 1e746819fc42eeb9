#include "io/html.h"

#include <math.h>
#include <tilewright/metrics.h>

#define MAX_DRAWN_SIDE 256

static const char page_style[] =
    ":root{color-scheme:light dark;--page:#f6f5f1;--card:#fff;--ink:#1f232b;--soft:#646b78;"
    "--line:#e3e1da}\n"
    "@media(prefers-color-scheme:dark){:root{--page:#14161b;--card:#1d2027;--ink:#e8e6e1;"
    "--soft:#9aa1ae;--line:#30343e}}\n"
    "*{box-sizing:border-box}\n"
    "body{margin:0;background:var(--page);color:var(--ink);overflow-wrap:anywhere;"
    "font:15px/1.5 system-ui,-apple-system,'Segoe UI',Roboto,sans-serif}\n"
    "main{max-width:1180px;margin:0 auto;padding:40px 24px}\n"
    "h1{font-size:32px;letter-spacing:-.02em;margin:0}\n"
    "h2{font-size:21px;letter-spacing:-.01em;margin:44px 0 4px}\n"
    "h3{font-size:16px;margin:24px 0 4px}\n"
    "p{margin:4px 0 14px;max-width:80ch;color:var(--soft)}\n"
    "small,footer{color:var(--soft);font-size:12.5px;font-weight:400}\n"
    "footer{margin-top:48px}\n"
    ".grid{display:grid;gap:14px;margin:14px 0;"
    "grid-template-columns:repeat(auto-fill,minmax(min(var(--column),100%),1fr))}\n"
    "figure,.stat,.table,pre{margin:14px 0;padding:12px 14px;background:var(--card);"
    "border:1px solid var(--line);border-radius:10px}\n"
    ".grid>*{margin:0;min-width:0}\n"
    ".stat b{display:block;font-size:26px;line-height:1.25}\n"
    ".table,pre{overflow-x:auto}\n"
    "pre{font:13px/1.45 ui-monospace,Menlo,Consolas,monospace}\n"
    "summary{cursor:pointer;color:var(--soft)}\n"
    "table{width:100%;border-collapse:collapse;font-variant-numeric:tabular-nums}\n"
    "th,td{padding:6px 10px;text-align:right;white-space:nowrap}\n"
    "tr>:first-child{text-align:left}\n"
    "tbody th{font-weight:500}\n"
    "tbody tr{border-top:1px solid var(--line)}\n"
    "td small{margin-left:6px}\n"
    "svg{display:block;width:100%;height:auto}\n"
    "figcaption{font-size:13.5px;font-weight:600}\n"
    "figcaption small{display:block}\n"
    ".level{padding:8px}\n"
    ".level svg{max-height:420px;margin-bottom:6px}\n"
    ".chart svg{margin:0 auto}\n"
    ".chart text{fill:var(--soft);font-size:12px}\n"
    ".chart .rule{stroke:var(--line);fill:none}\n"
    ".legend{display:flex;flex-wrap:wrap;gap:2px 16px;font-size:13px;color:var(--soft)}\n"
    ".legend i{display:inline-block;width:11px;height:11px;margin-right:6px;border-radius:3px;"
    "box-shadow:0 0 0 1px #8886}\n";

void tw_html_element(tw_buffer *out, const char *tag, const char *text) {
    if (text) {
        tw_buffer_printf(out, "<%s>", tag);
        tw_buffer_markup(out, text);
        tw_buffer_printf(out, "</%s>", tag);
    }
}

void tw_html_begin_page(tw_buffer *out, const char *title, const char *subtitle) {
    tw_buffer_text(out, "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
                        "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\n"
                        "<meta http-equiv=\"Content-Security-Policy\" "
                        "content=\"default-src 'none'; style-src 'unsafe-inline'\">\n");
    tw_html_element(out, "title", title);
    tw_buffer_printf(out, "\n<style>\n%s</style>\n</head>\n<body>\n<main>\n", page_style);
    tw_html_element(out, "h1", title);
    tw_html_paragraph(out, subtitle);
}

void tw_html_end_page(tw_buffer *out) {
    tw_buffer_text(out, "<footer>Made by Tilewright " TW_VERSION "</footer>\n"
                        "</main>\n</body>\n</html>\n");
}

void tw_html_section(tw_buffer *out, const char *heading, const char *note) {
    tw_html_element(out, "h2", heading);
    tw_html_paragraph(out, note);
}

void tw_html_subheading(tw_buffer *out, const char *heading) {
    tw_html_element(out, "h3", heading);
}

void tw_html_paragraph(tw_buffer *out, const char *text) {
    tw_html_element(out, "p", text);
    tw_buffer_char(out, '\n');
}

void tw_html_code(tw_buffer *out, const char *summary, const char *code) {
    tw_buffer_text(out, summary ? "<details>" : "");
    tw_html_element(out, "summary", summary);
    tw_html_element(out, "pre", code);
    tw_buffer_text(out, summary ? "</details>\n" : "\n");
}

void tw_html_begin_grid(tw_buffer *out, int column_pixels) {
    tw_buffer_printf(out, "<div class=\"grid\" style=\"--column:%dpx\">\n", column_pixels);
}

void tw_html_end_grid(tw_buffer *out) {
    tw_buffer_text(out, "</div>\n");
}

void tw_html_stat(tw_buffer *out, const char *value, const char *label) {
    tw_buffer_text(out, "<div class=\"stat\">");
    tw_html_element(out, "b", value);
    tw_html_element(out, "small", label);
    tw_buffer_text(out, "</div>\n");
}

void tw_html_begin_table(tw_buffer *out, const char *const *headers, size_t count) {
    tw_buffer_text(out, "<div class=\"table\"><table>\n<thead><tr>");
    for (size_t index = 0; index < count; index++) {
        tw_html_element(out, "th", headers[index]);
    }
    tw_buffer_text(out, "</tr></thead>\n<tbody>");
}

// HTML lets the next row, or the end of the table, close a row.
void tw_html_row(tw_buffer *out, const char *label) {
    tw_buffer_text(out, "\n<tr>");
    tw_html_element(out, "th", label);
}

void tw_html_cell(tw_buffer *out, const char *text, const char *aside) {
    tw_buffer_text(out, "<td>");
    tw_buffer_markup(out, text);
    tw_html_element(out, "small", aside);
    tw_buffer_text(out, "</td>");
}

void tw_html_number_cell(tw_buffer *out, double value, int decimals) {
    tw_buffer_text(out, "<td>");
    if (isfinite(value)) {
        tw_buffer_fixed(out, value, decimals);
    } else {
        tw_buffer_text(out, "&ndash;");
    }
    tw_buffer_text(out, "</td>");
}

void tw_html_end_table(tw_buffer *out) {
    tw_buffer_text(out, "\n</tbody></table></div>\n");
}

void tw_html_swatch(tw_buffer *out, uint32_t color, const char *name) {
    tw_buffer_printf(out, "<span><i style=\"background:#%06x\"></i>", (unsigned)color);
    tw_buffer_markup(out, name);
    tw_buffer_text(out, "</span>");
}

void tw_html_level_legend(tw_buffer *out, const tw_level *level) {
    tw_buffer_text(out, "<div class=\"legend\">");
    for (int entity = 0; entity < tw_level_entity_count(level); entity++) {
        tw_html_swatch(out, tw_level_entity_color(level, entity),
                       tw_level_entity_name(level, entity));
    }
    tw_buffer_text(out, "</div>\n");
}

// The tiles that are drawn: every `step`th along each side.
typedef struct level_view {
    const tw_level *level;
    int step, width, height;
} level_view;

static bool shows(const level_view *view, int x, int y, int entity) {
    return x < view->width && tw_level_tile(view->level, x * view->step, y * view->step) == entity;
}

// Each run of a row is a stroke one tile thick, which takes fewer bytes than its outline.
static void put_runs(tw_buffer *out, const level_view *view, int entity) {
    tw_buffer_text(out, "M0 .5");
    int pen_x = 0;
    int pen_y = 0;
    for (int y = 0; y < view->height; y++) {
        for (int x = 0; x < view->width; x++) {
            int start = x;
            while (shows(view, x, y, entity)) {
                x++;
            }
            if (x > start) {
                tw_buffer_printf(out, "m%d %dh%d", start - pen_x, y - pen_y, x - start);
                pen_x = x;
                pen_y = y;
            }
        }
    }
}

void tw_html_level_svg(tw_buffer *out, const tw_level *level) {
    int width = tw_level_width(level);
    int height = tw_level_height(level);
    int step = ((width > height ? width : height) + MAX_DRAWN_SIDE - 1) / MAX_DRAWN_SIDE;
    level_view view = {level, step, (width + step - 1) / step, (height + step - 1) / step};
    int counts[256];
    tw_level_count_tiles(level, counts);
    tw_buffer_printf(out,
                     "<svg viewBox=\"0 0 %d %d\" shape-rendering=\"crispEdges\" role=\"img\" "
                     "aria-label=\"a level of %d by %d tiles\">",
                     view.width, view.height, width, height);
    for (int entity = -1; entity < tw_level_entity_count(level); entity++) {
        if (counts[(uint8_t)entity] > 0) {
            tw_buffer_printf(out, "<path stroke=\"#%06x\" d=\"",
                             (unsigned)tw_level_entity_color(level, entity));
            put_runs(out, &view, entity);
            tw_buffer_text(out, "\">");
            tw_html_element(out, "title", tw_level_entity_name(level, entity));
            tw_buffer_text(out, "</path>");
        }
    }
    tw_buffer_text(out, "</svg>");
}

void tw_html_level(tw_buffer *out, const tw_level *level, const char *caption, const char *aside) {
    tw_buffer_text(out, "<figure class=\"level\">");
    tw_html_level_svg(out, level);
    tw_buffer_text(out, "<figcaption>");
    tw_buffer_markup(out, caption ? caption : "");
    tw_html_element(out, "small", aside);
    tw_buffer_text(out, "</figcaption></figure>\n");
}
