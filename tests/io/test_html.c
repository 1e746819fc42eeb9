#include "support/support.h"

#include "io/chart.h"
#include "io/html.h"
#include <math.h>
#include <string.h>

#define MARKUP "<script>&\"'"

static int occurrences(const char *text, const char *part) {
    int count = 0;
    for (; (text = strstr(text, part)) != NULL; text++) {
        count++;
    }
    return count;
}

static void all_text_is_escaped(void **state) {
    (void)state;
    tw_level *level = level_from_rows("#\n", "#");
    assert_int_equal(tw_level_add_entity(level, MARKUP, 0, 0, NULL), TW_OK);
    tw_level_set_tile(level, 0, 0, 1);
    const char *headers[] = {MARKUP};
    const uint64_t counts[] = {1};
    const double values[] = {1, 2};
    tw_chart chart = {MARKUP, {MARKUP, 0, 3}, {MARKUP, 0, 3}};
    tw_buffer out = {0};
    tw_html_begin_page(&out, MARKUP, MARKUP);                               // 3
    tw_html_section(&out, MARKUP, MARKUP);                                  // 2
    tw_html_subheading(&out, MARKUP);                                       // 1
    tw_html_code(&out, MARKUP, MARKUP);                                     // 2
    tw_html_stat(&out, MARKUP, MARKUP);                                     // 2
    tw_html_begin_table(&out, headers, 1);                                  // 1
    tw_html_row(&out, MARKUP);                                              // 1
    tw_html_cell(&out, MARKUP, MARKUP);                                     // 2
    tw_html_level(&out, level, MARKUP, MARKUP);                             // 3
    tw_html_level_legend(&out, level);                                      // 1
    tw_chart_lines(&out, &chart, &(tw_series){MARKUP, NULL, values, 2}, 1); // 4
    tw_chart_heat_map(&out, &chart, &(tw_heat_map){counts, 1, 1, 0});       // 3
    tw_chart_boxes(&out, &chart, &(tw_box){MARKUP, 0, 1, 1, 2, 3}, 1);      // 4
    assert_null(strstr(out.data, "<script"));
    assert_int_equal(occurrences(out.data, "&lt;script&gt;&amp;&quot;"), 29);
    tw_buffer_release(&out);
    tw_level_destroy(level);
}

static void a_level_is_drawn_in_runs(void **state) {
    (void)state;
    tw_level *level = level_from_rows("##.\n.#?\n", "#.");
    tw_buffer out = {0};
    tw_html_level_svg(&out, level);
    assert_contains(out.data, "viewBox=\"0 0 3 2\"");
    assert_contains(out.data, "M0 .5m0 0h2m-1 1h1\"><title>#<");
    assert_contains(out.data, "M0 .5m2 0h1m-3 1h1\"><title>.<");
    assert_contains(out.data, "M0 .5m2 1h1\"><title>unknown<");
    tw_level_destroy(level);

    assert_int_equal(tw_level_create(1000, 10, NULL, &level, NULL), TW_OK);
    tw_html_level_svg(&out, level);
    assert_contains(out.data, "viewBox=\"0 0 250 3\"");
    tw_level_destroy(level);
    tw_buffer_release(&out);
}

static void axes_fit_the_data_with_round_ticks(void **state) {
    (void)state;
    const double values[] = {0.13, NAN, 0.5, 0.87};
    tw_buffer out = {0};
    tw_chart_lines(&out, &(tw_chart){.x = {.whole = true}}, &(tw_series){NULL, NULL, values, 4}, 1);
    const char *ticks[] = {">0<", ">3<", ">0.0<", ">0.2<", ">1.0<"};
    for (size_t tick = 0; tick < TW_COUNT(ticks); tick++) {
        assert_contains(out.data, ticks[tick]);
    }
    assert_int_equal(occurrences(out.data, "<text"), 4 + 6);
    assert_int_equal(occurrences(out.data, "h0"), 2); // the line starts again after the gap
    tw_buffer_release(&out);
}

static void awkward_data_gives_a_small_finite_chart(void **state) {
    (void)state;
    const double cases[][2] = {{0, 0},          {5, 5},           {NAN, INFINITY},
                               {-1e308, 1e308}, {1e-300, 2e-300}, {1e18, 1e18 + 256},
                               {-7, -7}};
    for (size_t index = 0; index < TW_COUNT(cases); index++) {
        for (size_t count = 0; count <= 2; count++) {
            tw_buffer out = {0};
            tw_series series = {NULL, cases[index], cases[index], count};
            tw_chart_scatter(&out, &(tw_chart){0}, &series, 1);
            assert_in_range(out.length, 500, 5000);
            assert_null(strstr(out.data, "nan"));
            assert_null(strstr(out.data, "inf"));
            tw_buffer_release(&out);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(all_text_is_escaped),
        cmocka_unit_test(a_level_is_drawn_in_runs),
        cmocka_unit_test(axes_fit_the_data_with_round_ticks),
        cmocka_unit_test(awkward_data_gives_a_small_finite_chart),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
