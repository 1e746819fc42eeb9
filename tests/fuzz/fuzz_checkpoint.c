// Reads the input as a checkpoint. A mutated file fails its hash, so its state is also read alone,
// as that of an evolution whose genomes are scripts.
// Seeds: tests/stored/*.checkpoint
#include "pipelines/evolve/variation.h"
#include "search/evolution_state.h"

#include <string.h>

static void breed(const tw_evolution *evolution) {
    static const char *const ENTITIES[] = {"empty", "solid"};
    tw_breeder breeder = {.vocabulary = {.entities = {ENTITIES, 2}, .width = 4, .height = 4}};
    tw_random random = {0};
    for (int i = 0; i < evolution->population_count; i++) {
        tw_buffer child = {0};
        tw_buffer script = {0};
        tw_breeder_vary(&breeder, &evolution->population[i].genome,
                        &evolution->population[0].genome, &random, &child);
        tw_genotype_to_script(&child, &(tw_buffer){0}, &script);
        tw_buffer_release(&child);
        tw_buffer_release(&script);
    }
}

// Past the first line, the format, the kind, its version, the seed and the settings.
static tw_buffer find_state(const tw_buffer *file) {
    const char *newline = memchr(file->data, '\n', file->length);
    size_t skipped = newline ? (size_t)(newline + 1 - file->data) : 0;
    tw_unpacker in = {file->data + skipped, file->length - skipped, false};
    tw_unpack_integer(&in);
    tw_unpack_view(&in);
    tw_unpack_integer(&in);
    tw_unpack_integer(&in);
    tw_unpack_view(&in);
    tw_unpack_integer(&in);
    return (tw_buffer){.data = (char *)in.data, .length = in.left};
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    tw_buffer file = {0};
    tw_buffer_add(&file, data, size);
    tw_buffer decoded = {0};
    tw_error error;
    tw_checkpoint_decode(&(tw_run){.kind = "evolve", .version = 1, .seed = 1}, &file, "input",
                         &decoded, &error);
    tw_evolution_plan plan = {.parents = 4, .children = 4, .objective_count = 3, .archive_size = 2};
    tw_evolution evolution = {0};
    tw_buffer state = find_state(&file);
    if (tw_evolution_create(&plan, &evolution, &error) == TW_OK) {
        tw_evolution_unpack(&plan, &state, &evolution, &error);
        breed(&evolution);
    }
    tw_evolution_release(&evolution);
    tw_buffer_release(&decoded);
    tw_buffer_release(&file);
    return 0;
}
