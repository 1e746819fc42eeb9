// Reads the input as a problem, and as a starting script, and searches a little.
// Seeds: examples/problems/*.json examples/evolved/*.json examples/*.json
#include "pipelines/evolve/front.h"

#include <string.h>

static void search_a_little(const tw_problem *problem) {
    tw_evolve_options options = tw_evolve_options_default();
    options.population = 2;
    options.generations = 2;
    options.fresh_levels = 2;
    options.max_work = 3000;
    tw_search_options search = tw_search_options_default();
    search.threads = 1;
    tw_front *front = NULL;
    tw_error error;
    if (tw_evolve(problem, &options, &search, &front, &error) == TW_OK) {
        tw_buffer text = {0};
        tw_front_write_table(front, &text);
        tw_front_write_json(front, &text);
        tw_front_write_report(front, &text, &error);
        tw_buffer_release(&text);
    }
    tw_front_destroy(front);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const char PLAIN[] = "{objectives: [{measure: 'open_share', min: 1}]}";
    const char *text = (const char *)data;
    tw_problem *problem = NULL;
    tw_error error;
    tw_status status = tw_problem_read(text, size, NULL, 4, 4, &problem, &error);
    if (status != TW_OK &&
        tw_problem_read(PLAIN, strlen(PLAIN), NULL, 4, 4, &problem, &error) == TW_OK) {
        status = tw_problem_start_from(problem, text, size, NULL, size % 2, &error);
    }
    if (status == TW_OK && problem) {
        problem->samples = 2;
        search_a_little(problem);
    }
    tw_problem_destroy(problem);
    return 0;
}
