// Levels for any VGDL game from its description alone, by answer set programming, and limits for
// them evolved against agents. It runs the clingo program.
#ifndef TILEWRIGHT_LAB_ASP_H
#define TILEWRIGHT_LAB_ASP_H

#include "../vgdl.h"
#include "search.h"

TW_BEGIN_DECLS

#define TW_ASP_MAX_TILES 10000
#define TW_ASP_MAX_BYTES 16777216 // of a rules file or an archive

// Who must win a level before it is returned.
typedef enum tw_asp_verifier {
    TW_ASP_VERIFY_NONE = 0,
    TW_ASP_VERIFY_PLANNER = 1, // searches for a win, and may take moves back
    TW_ASP_VERIFY_MCTS = 2     // plays once, and foresees no chance event
} tw_asp_verifier;

typedef struct tw_asp_options {
    size_t struct_size;
    int width, height; // 0 by 0 for an archive's size, or else 10 by 8
    tw_asp_verifier verifier;
    int attempts;       // layouts to try for one level
    uint64_t effort;    // conflicts that clingo may spend on one layout
    const char *clingo; // the program to run; NULL looks for "clingo" in PATH
    tw_cancel_fn *should_cancel;
    void *user;
} tw_asp_options;

static inline tw_asp_options tw_asp_options_default(void) {
    tw_asp_options options = {sizeof options, 0,    0,   TW_ASP_VERIFY_NONE, 40, 100000,
                              NULL,           NULL, NULL};
    return options;
}

// A game's rules for levels of one size. Once it is set up, any number of threads may use it.
typedef struct tw_asp_generator tw_asp_generator;

// `game` must outlive the generator.
TW_API tw_status tw_asp_generator_create(const tw_vgdl_game *game, const tw_asp_options *options,
                                         tw_asp_generator **generator, tw_error *error);
TW_API void tw_asp_generator_destroy(tw_asp_generator *generator);

// Replaces all limits with those of an archive's rule set. `rank` is 1 for the best.
TW_API tw_status tw_asp_generator_read_archive(tw_asp_generator *generator, const char *text,
                                               size_t length, int rank,
                                               const tw_read_options *options, tw_error *error);
// Bounds the tiles inside the border that show `sprite` or one of its subtypes.
TW_API tw_status tw_asp_generator_set_limit(tw_asp_generator *generator, const char *sprite,
                                            int low, int high, tw_error *error);
// Adds rules in clingo's language. Errors and warnings come when the first level is made, so
// options->user must last until then. Rules can hold scripts: add only those that you trust.
TW_API tw_status tw_asp_generator_add_rules(tw_asp_generator *generator, const char *text,
                                            size_t length, const tw_read_options *options,
                                            tw_error *error);

// Makes the level of `seed`, which the caller destroys. With a verifier, `win` (which may be NULL)
// gets actions that win it in a state created with `seed`. TW_ERROR_NO_RESULT if the rules cannot
// be met or no attempt served, and TW_ERROR_LIMIT if the effort ran out.
TW_API tw_status tw_asp_generator_run(const tw_asp_generator *generator, uint64_t seed,
                                      tw_level **level, tw_vgdl_outcome *win, tw_error *error);
// Writes the program of the first attempt for `seed`. A NULL path is stdout.
TW_API tw_status tw_asp_generator_save_program(const tw_asp_generator *generator, uint64_t seed,
                                               const char *path, tw_error *error);

// The defaults are those of Neufeld, Mostaghim and Perez-Liebana (2015).
typedef struct tw_asp_evolve_options {
    size_t struct_size;
    uint64_t seed;
    const char *title; // of the report, such as the game's name; may be NULL
    int generations;
    int population;   // mu, and lambda too
    int levels;       // for each rule set
    int plays;        // of each level, by each agent
    int iterations;   // of MCTS, for each action
    int max_ticks;    // 0 for 1000, or as many as it takes to outlast a winning timeout
    int fresh_levels; // on which the best rule set and the unevolved one are compared; may be 0
} tw_asp_evolve_options;

static inline tw_asp_evolve_options tw_asp_evolve_options_default(void) {
    tw_asp_evolve_options options = {sizeof options, 0, NULL, 10, 10, 5, 3, 100, 0, 30};
    return options;
}

// Fitness is the mean score of MCTS less that of a random player, where a win adds 1000.
typedef struct tw_asp_evolve_result {
    double best_fitness;                           // during the search, and so partly luck
    double fresh_best, fresh_best_error;           // on fresh levels, with the standard error
    double fresh_unevolved, fresh_unevolved_error; // all four are NaN without fresh levels
} tw_asp_evolve_result;

// Evolves the generator's default limits; those that were set stay as they are. Rank 0 writes
// archive.json, report.html and levels/ into `folder`. `result` may be NULL.
TW_API tw_status tw_asp_evolve(const tw_asp_generator *generator,
                               const tw_asp_evolve_options *options,
                               const tw_search_options *search, const char *folder,
                               tw_asp_evolve_result *result, tw_error *error);

TW_END_DECLS
#endif
