// A game becomes an ordinary problem file, whose objectives cost no play and so can lead the search
// to levels that are worth playing.
#include "pipelines/evolve/game_problem.h"

#include "asp/counts.h"
#include "asp/fitness.h"
#include "base/json_writer.h"
#include "base/text.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    DEFAULT_WIDTH = 10,
    DEFAULT_HEIGHT = 8,
    GAME_BUDGET = 1500000,
    COUNT_SLOPE = 10,
    NAME_BYTES = 48
};

typedef struct translation {
    const tw_rule_set *rules;
    const tw_game_analysis *analysis;
    tw_level *legend; // the game's own entities
    char names[TW_MAX_ENTITIES][NAME_BYTES];
    tw_buffer text; // the problem file
} translation;

// Whether scripts take `name` as an entity's, in every place where the grammar may put it.
static bool is_usable(const char *name) {
    static const char PLAIN[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_0123456789";
    static const char *const TAKEN[] = {"any",      "out",     "entity",   "unknown",
                                        "random",   "percent", "cpercent", "rpercent",
                                        "complete", "area",    "map",      "dist"};
    tw_token token = tw_grammar_token(&(tw_vocabulary){0}, name);
    bool usable = *name && !token.symbol && name[strspn(name, PLAIN)] == '\0' &&
                  strlen(name) < NAME_BYTES && strncmp(name, "noise", strlen("noise")) != 0;
    for (size_t i = 0; i < TW_COUNT(TAKEN); i++) {
        usable &= !tw_text_matches(name, strlen(name), TAKEN[i]);
    }
    return usable && strncmp(name, "tile_", strlen("tile_")) != 0;
}

static void name_pieces(translation *self) {
    for (int i = 0; i < self->analysis->piece_count; i++) {
        int type = self->analysis->pieces[i].type;
        const char *name =
            type >= 0 ? self->analysis->type_names[type]
                      : tw_level_entity_name(self->legend, self->analysis->pieces[i].entity);
        bool usable = is_usable(name);
        for (int other = 0; other < i; other++) {
            usable &= strcmp(name, self->names[other]) != 0;
        }
        if (usable) {
            snprintf(self->names[i], NAME_BYTES, "%s", name);
        } else {
            snprintf(self->names[i], NAME_BYTES, "tile_%d", i);
        }
    }
}

static void write_entities(translation *self) {
    tw_buffer_text(&self->text, "entities: {");
    for (int i = 0; i < self->analysis->piece_count; i++) {
        char glyph[5] = "";
        tw_utf8_encode(self->analysis->pieces[i].glyph, glyph);
        tw_buffer_printf(&self->text, "\"%s\": {glyph: ", self->names[i]);
        tw_json_quote(&self->text, glyph);
        tw_buffer_printf(&self->text, ", color: \"#%06" PRIx32 "\"},",
                         tw_level_entity_color(self->legend, self->analysis->pieces[i].entity));
    }
    tw_buffer_text(&self->text, "},\n");
}

// A part that scores how near the count is to the rule.
static void write_rule(translation *self, const tw_count_rule *rule) {
    const tw_game_analysis *analysis = self->analysis;
    int uncounted = 0;
    tw_buffer_text(&self->text, "{measure: \"0");
    for (int i = 0; i < analysis->piece_count; i++) {
        int weight = tw_rule_weight(rule, &analysis->pieces[i]);
        if (weight != 0) {
            tw_buffer_printf(&self->text, " %c %d * %s", weight < 0 ? '-' : '+', abs(weight),
                             self->names[i]);
        }
        // Limits count the tiles inside the border.
        if (i == analysis->wall && tw_rule_is_limit(rule)) {
            int area = self->rules->width * self->rules->height;
            uncounted = weight * (area - tw_rule_set_inside(self->rules));
        }
    }
    tw_buffer_printf(&self->text, " - %d\", min: %d, max: %d, below: %d, above: %d},", uncounted,
                     rule->low, rule->high, rule->low > 0 ? rule->low : COUNT_SLOPE, COUNT_SLOPE);
}

// An objective of the default limits, or of the game's own rules.
static void write_counts(translation *self, const char *members, bool limits) {
    size_t start = self->text.length;
    tw_buffer_printf(&self->text, "{%s, measure: [", members);
    size_t empty = self->text.length;
    for (int i = 0; i < self->rules->rule_count; i++) {
        if (tw_rule_is_limit(&self->rules->rules[i]) == limits) {
            write_rule(self, &self->rules->rules[i]);
        }
    }
    if (self->text.length == empty) {
        tw_buffer_truncate(&self->text, start);
    } else {
        tw_buffer_text(&self->text, "]},\n");
    }
}

static void write_open(translation *self) {
    tw_buffer_printf(&self->text, "open: \"%s", self->names[self->analysis->avatar]);
    for (int i = 0; i < self->analysis->piece_count; i++) {
        if (!self->analysis->pieces[i].impassable) {
            tw_buffer_printf(&self->text, "|%s", self->names[i]);
        }
    }
    tw_buffer_text(&self->text, "\",\n");
}

static void write_problem(translation *self) {
    tw_buffer_printf(&self->text, "{budget: %d, difference: 0.2, start: \"%s\",\n", GAME_BUDGET,
                     self->names[self->analysis->floor]);
    write_entities(self);
    write_open(self);
    tw_buffer_text(&self->text, "objectives: [\n");
    write_counts(self, "name: 'game rules', below: 0", false);
    write_counts(self, "name: 'counts'", false);
    write_counts(self, "name: 'limits'", true);
    tw_buffer_text(&self->text,
                   "{name: \"one area\", measure: \"open_areas\", max: 1, above: 4}]}\n");
}

// The first explorer lays the border and scatters walls, and all others keep inside the border.
static void add_border(const translation *self, tw_breeder *breeder) {
    const char *wall = self->names[self->analysis->wall];
    tw_buffer_truncate(&breeder->start, 0);
    tw_buffer_printf(&breeder->start, "E horz\nR\nC all(any)\nA self(%s:9|%s:2)\nR\nA self(%s)\n",
                     self->names[self->analysis->floor], wall, wall);
    breeder->ground = TW_GROUND_TUNED;
    breeder->vocabulary.region = "M \"region\": {\"name\": \"map\", \"border\": 1}\n";
}

static tw_status translate(const tw_rule_set *rules, const char *file, tw_problem **problem,
                           tw_error *error) {
    translation self = {.rules = rules, .analysis = rules->analysis};
    TW_TRY(tw_vgdl_level_create(self.analysis->game, 1, 1, &self.legend, error));
    name_pieces(&self);
    write_problem(&self);
    tw_read_options options = tw_read_options_default();
    options.file = file;
    tw_status status = tw_buffer_status(&self.text, error);
    if (status == TW_OK) {
        status = tw_problem_read(self.text.data, self.text.length, &options, rules->width,
                                 rules->height, problem, error);
    }
    if (status == TW_OK && rules->margin > 0) {
        add_border(&self, &(*problem)->breeder);
    } else if (status != TW_OK && error) {
        error->line = 0; // the place is in a text that the user never saw
        error->excerpt[0] = '\0';
    }
    tw_level_destroy(self.legend);
    tw_buffer_release(&self.text);
    return status;
}

static tw_status check_room(const tw_rule_set *rules, const char *file, tw_error *error) {
    tw_conflict conflict = {0};
    TW_TRY(tw_counts_check(rules, &conflict, error));
    if (conflict.found) {
        return tw_fail_in(error, TW_ERROR_NO_RESULT, file,
                          "no %dx%d level has the sprites that this game needs; try a larger "
                          "--size, or see 'vgdl generate' for the counts in conflict",
                          rules->width, rules->height);
    }
    return TW_OK;
}

static tw_status derive_problem(const tw_vgdl_game *game, const char *file, int width, int height,
                                tw_problem **problem, tw_error *error) {
    tw_game_analysis analysis = {0};
    tw_rule_set rules = {0};
    tw_status status = tw_game_analysis_make(game, &analysis, error);
    if (status == TW_OK) {
        status = tw_rule_set_make(&analysis, width, height, &rules, error);
    }
    if (status == TW_OK) {
        status = check_room(&rules, file, error);
    }
    if (status == TW_OK) {
        status = translate(&rules, file, problem, error);
    }
    tw_rule_set_release(&rules);
    tw_game_analysis_release(&analysis);
    return status;
}

tw_status tw_problem_read_game(const char *text, size_t length, const tw_read_options *options,
                               int width, int height, tw_problem **problem, tw_error *error) {
    if (!problem) {
        return tw_fail(error, TW_ERROR_ARGUMENT,
                       "tw_problem_read_game needs a place for its result");
    }
    *problem = NULL;
    TW_TRY(tw_problem_check_size(width, height, error));
    tw_vgdl_game *game = NULL;
    TW_TRY(tw_vgdl_game_read(text, length, options, &game, error));
    tw_status status =
        derive_problem(game, options ? options->file : NULL, width > 0 ? width : DEFAULT_WIDTH,
                       height > 0 ? height : DEFAULT_HEIGHT, problem, error);
    if (status != TW_OK || !*problem) {
        tw_vgdl_game_destroy(game);
        return status;
    }
    (*problem)->game = game;
    return TW_OK;
}

tw_status tw_game_problem_play(const tw_problem *problem, const tw_level *level, tw_search *search,
                               tw_play_score *played, tw_error *error) {
    tw_fitness_options options = {.plays = 1,
                                  .iterations = tw_vgdl_agent_options_default().iterations,
                                  .should_cancel = tw_search_cancelled,
                                  .user = search};
    tw_fitness fitness;
    TW_TRY(
        tw_fitness_measure(problem->game, level, &options, tw_level_seed(level), &fitness, error));
    *played = (tw_play_score){fitness.mcts_win_rate, fitness.difference,
                              fitness.difference / TW_WIN_BONUS};
    return TW_OK;
}
