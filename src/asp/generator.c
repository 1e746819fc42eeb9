#include "asp/generator.h"

#include <string.h>

#define DEFAULT_WIDTH 10
#define DEFAULT_HEIGHT 8
#define MAX_DISTANCE_TILES 1024 // distance/3 has an atom for every pair

tw_status tw_asp_generator_reset(tw_asp_generator *generator, int width, int height,
                                 tw_error *error) {
    const tw_asp_options *options = &generator->options;
    bool is_given = options->width != 0 || options->height != 0;
    tw_rule_set set;
    tw_status status = tw_rule_set_make(&generator->analysis, is_given ? options->width : width,
                                        is_given ? options->height : height, &set, error);
    tw_rule_set_release(status == TW_OK ? &generator->set : &set);
    if (status == TW_OK) {
        generator->set = set;
    }
    return status;
}

static tw_status set_up(tw_asp_generator *generator, const tw_vgdl_game *game,
                        const tw_asp_options *given, tw_error *error) {
    tw_asp_options *options = &generator->options;
    *options = tw_asp_options_default();
    TW_TRY(tw_options_load(options, given, error));
    if (!game || options->attempts < 1 || options->effort < 1 ||
        (unsigned)options->verifier > TW_ASP_VERIFY_MCTS) {
        return tw_fail(
            error, TW_ERROR_ARGUMENT,
            "a generator needs a game, a known verifier, and attempts and effort of 1 or more");
    }
    TW_TRY(tw_game_analysis_make(game, &generator->analysis, error));
    tw_arena *arena = &generator->analysis.arena;
    const char *clingo = options->clingo ? options->clingo : "clingo";
    options->clingo = tw_arena_text(arena, clingo, strlen(clingo));
    generator->has_warned = tw_arena_allocate(arena, 1, sizeof *generator->has_warned);
    if (!options->clingo || !generator->has_warned) {
        return tw_fail_memory(error);
    }
    atomic_init(generator->has_warned, false);
    return tw_asp_generator_reset(generator, DEFAULT_WIDTH, DEFAULT_HEIGHT, error);
}

tw_status tw_asp_generator_create(const tw_vgdl_game *game, const tw_asp_options *options,
                                  tw_asp_generator **generator, tw_error *error) {
    *generator = tw_allocate(NULL, 1, sizeof **generator);
    tw_status status =
        *generator ? set_up(*generator, game, options, error) : tw_fail_memory(error);
    if (status != TW_OK) {
        tw_asp_generator_destroy(*generator);
        *generator = NULL;
    }
    return status;
}

void tw_asp_generator_destroy(tw_asp_generator *generator) {
    if (!generator) {
        return;
    }
    for (int i = 0; i < generator->file_count; i++) {
        tw_source_close(&generator->files[i]);
    }
    tw_rule_set_release(&generator->set);
    tw_game_analysis_release(&generator->analysis);
    tw_release(NULL, generator);
}

tw_status tw_asp_generator_set_limit(tw_asp_generator *generator, const char *sprite, int low,
                                     int high, tw_error *error) {
    return tw_rule_set_limit(&generator->set, sprite, low, high, error);
}

// The first use of distance/3 outside a line comment, or NULL.
static const char *find_distance(const char *text) {
    const char *word = "distance";
    for (const char *at = text; *at; at++) {
        if (*at == '%' && at[1] != '*') {
            at += strcspn(at, "\n") - 1;
        } else if (strncmp(at, word, strlen(word)) == 0 && (at == text || at[-1] != '_')) {
            const char *after = at + strlen(word);
            if (after[strspn(after, " \t\n")] == '(') {
                return at;
            }
        }
    }
    return NULL;
}

static tw_status take_file(tw_asp_generator *generator, tw_source *file, tw_error *error) {
    const char *name = file->options.file && *file->options.file ? file->options.file : "<rules>";
    file->options.file = tw_arena_text(&generator->analysis.arena, name, strlen(name));
    if (!file->options.file) {
        return tw_fail_memory(error);
    }
    const char *distance = find_distance(file->text);
    if (distance && generator->set.width * generator->set.height > MAX_DISTANCE_TILES) {
        return tw_source_limit(
            file, (size_t)(distance - file->text), error,
            "distance/3 is for maps of up to %d tiles; write |X1-X2| + |Y1-Y2| instead",
            MAX_DISTANCE_TILES);
    }
    generator->uses_distance |= distance != NULL;
    generator->file_count++;
    return TW_OK;
}

tw_status tw_asp_generator_add_rules(tw_asp_generator *generator, const char *text, size_t length,
                                     const tw_read_options *options, tw_error *error) {
    if (generator->file_count == TW_MAX_RULE_FILES) {
        return tw_fail(error, TW_ERROR_LIMIT, "the limit is %d files of rules; join some of them",
                       TW_MAX_RULE_FILES);
    }
    tw_source *file = &generator->files[generator->file_count];
    TW_TRY(tw_source_open(file, text, length, TW_ASP_MAX_BYTES, "rules file", options, error));
    tw_status status = take_file(generator, file, error);
    if (status != TW_OK) {
        tw_source_close(file);
    }
    return status;
}
