// Evolving Marahel scripts: read a problem, search, and take the best scripts from the front.
#ifndef TILEWRIGHT_LAB_EVOLVE_H
#define TILEWRIGHT_LAB_EVOLVE_H

#include "search.h"

TW_BEGIN_DECLS

#define TW_MAX_PROBLEM_BYTES 1048576
#define TW_MAX_PROBLEM_SIDE 256 // tiles of width or height

// What good levels are. Searching does not change it.
typedef struct tw_problem tw_problem;

// Reads a problem file. A size of 0 by 0 stands for the file's own.
TW_API tw_status tw_problem_read(const char *text, size_t length, const tw_read_options *options,
                                 int width, int height, tw_problem **problem, tw_error *error);
// Reads a VGDL game, and asks for levels on which MCTS wins and outscores a random player. A size
// of 0 by 0 stands for 10x8.
TW_API tw_status tw_problem_read_game(const char *text, size_t length,
                                      const tw_read_options *options, int width, int height,
                                      tw_problem **problem, tw_error *error);
// Starts the search from a script. With `numbers_only`, only its numbers and weights may change.
// After a failure the problem can only be destroyed.
TW_API tw_status tw_problem_start_from(tw_problem *problem, const char *script, size_t length,
                                       const tw_read_options *options, bool numbers_only,
                                       tw_error *error);
TW_API void tw_problem_destroy(tw_problem *problem);

TW_API int tw_problem_objective_count(const tw_problem *problem); // the last is "diversity"
TW_API const char *tw_problem_objective_name(const tw_problem *problem, int objective); // or NULL

typedef struct tw_evolve_options {
    size_t struct_size;
    uint64_t seed;
    uint64_t budget;   // levels to score, where a play counts as 1000; 0 for the problem's own
    uint64_t max_work; // steps that one level may take; 0 for a share that suits the size
    int generations;   // ends the search sooner; 0 for no limit
    int population;    // 0 for 48, or for a game 24
    int fresh_levels;  // the result is scored on this many new seeds, from `seed` on
    int plays;         // for a game, how many of those levels are played
    bool baseline;     // also run a random search of equal budget, to compare
} tw_evolve_options;

static inline tw_evolve_options tw_evolve_options_default(void) {
    tw_evolve_options options = {sizeof options, 0, 0, 0, 0, 0, 1000, 100, false};
    return options;
}

// The scripts that no other beats on every objective, best first. Its problem must outlive it.
typedef struct tw_front tw_front;

TW_API tw_status tw_evolve(const tw_problem *problem, const tw_evolve_options *options,
                           const tw_search_options *search, tw_front **front, tw_error *error);
// Does not search: the front is the script of tw_problem_start_from, with its scores.
TW_API tw_status tw_evolve_score(const tw_problem *problem, const tw_evolve_options *options,
                                 const tw_search_options *search, tw_front **front,
                                 tw_error *error);
TW_API void tw_front_destroy(tw_front *front);

TW_API int tw_front_count(const tw_front *front);                     // at least 1
TW_API const char *tw_front_script(const tw_front *front, int index); // NULL if there is none
// The mean over the fresh levels, where 1 is on target. NaN if there is no such script or
// objective.
TW_API double tw_front_score(const tw_front *front, int index, int objective);

// A path that ends in .json gets the best script, and one that ends in .html the report. Any other
// is a folder for best.json, front-2.json and so on, scores.json and report.html.
TW_API tw_status tw_front_save(const tw_front *front, const char *path, tw_error *error);

TW_END_DECLS
#endif
