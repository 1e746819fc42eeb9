// What measuring a level costs beside generating it, in CPU time on one thread, and how many
// breadth-first searches the exact longest path takes. The plain method takes one for each open
// tile.
#include "io/file.h"
#include "level/paths.h"
#include <tilewright/marahel.h>

#include <stdio.h>
#include <time.h>

typedef struct workload {
    const char *script;
    int side; // 0 for the script's own size
    int levels;
} workload;

static const workload workloads[] = {
    {"cave", 0, 2000}, {"dungeon", 0, 1000}, {"maze", 0, 300}, {"cave", 1000, 3}};

typedef struct bench {
    tw_program *program;
    tw_generator *generator;
    tw_meter *meter;
    tw_mask mask;
    tw_paths paths;
    double generating, measuring, open_tiles, visits;
} bench;

static double cpu_seconds(void) {
    return (double)clock() / CLOCKS_PER_SEC;
}

static tw_status run_seed(bench *self, uint64_t seed, tw_error *error) {
    const tw_level *level = NULL;
    double started = cpu_seconds();
    TW_TRY(tw_generator_run(self->generator, seed, &level, error));
    double generated = cpu_seconds();
    double values[TW_METRIC_COUNT];
    TW_TRY(tw_meter_load(self->meter, level, NULL, error));
    for (int metric = 0; metric < TW_METRIC_COUNT; metric++) {
        TW_TRY(tw_meter_measure(self->meter, (tw_metric)metric, &values[metric], error));
    }
    self->generating += generated - started;
    self->measuring += cpu_seconds() - generated;

    tw_entity_set open = tw_level_open_entities(level);
    int steps = 0;
    TW_TRY(tw_mask_fill(&self->mask, level, &open, error));
    TW_TRY(tw_paths_longest(&self->paths, &self->mask, &steps, error));
    self->open_tiles +=
        values[TW_METRIC_OPEN_SHARE] * tw_level_width(level) * tw_level_height(level);
    self->visits += (double)self->paths.visits;
    return TW_OK;
}

static tw_status run(bench *self, const workload *work, tw_buffer *text, tw_error *error) {
    char path[4096];
    snprintf(path, sizeof path, "%s/examples/%s.json", TW_SOURCE_DIR, work->script);
    TW_TRY(tw_file_read(path, TW_MAX_SCRIPT_BYTES, text, error));
    TW_TRY(tw_program_compile(text->data, text->length, NULL, &self->program, error));
    TW_TRY(tw_generator_create(self->program, NULL, &self->generator, error));
    TW_TRY(tw_generator_set_size(self->generator, work->side, work->side, error));
    TW_TRY(tw_meter_create(NULL, &self->meter, error));
    for (int seed = 0; seed < work->levels; seed++) {
        TW_TRY(run_seed(self, (uint64_t)seed, error));
    }
    printf("%-8s %4dx%-4d %12.0f %12.0f %11.0f %9.1f\n", work->script, self->mask.width,
           self->mask.height, 1e6 * self->generating / work->levels,
           1e6 * self->measuring / work->levels, self->open_tiles / work->levels,
           self->visits / self->open_tiles);
    return TW_OK;
}

int main(void) {
    puts("script     size     generate, us  measure, us  open tiles  searches");
    for (size_t index = 0; index < TW_COUNT(workloads); index++) {
        bench self = {0};
        tw_buffer text = {0};
        tw_error error;
        tw_status status = run(&self, &workloads[index], &text, &error);
        tw_buffer_release(&text);
        tw_paths_release(&self.paths);
        tw_mask_release(&self.mask);
        tw_meter_destroy(self.meter);
        tw_generator_destroy(self.generator);
        tw_program_destroy(self.program);
        if (status != TW_OK) {
            char message[TW_ERROR_TEXT_SIZE];
            fprintf(stderr, "%s\n", tw_error_format(&error, message, sizeof message));
            return 1;
        }
    }
    return 0;
}
