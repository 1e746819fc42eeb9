// Ratings from a browser: the studio's page lets a person play each platformer level and rate it.
#ifndef TW_CLI_BROWSER_RATER_H
#define TW_CLI_BROWSER_RATER_H

#include "cli/studio_server.h"

#define CLI_RATING_LOWEST 1
#define CLI_RATING_HIGHEST 15

typedef struct cli_browser_rater cli_browser_rater;

// Serves the page on loopback, prints its address on stderr, and opens it. The command's options
// must include CLI_STUDIO_OPTIONS. The page waits until the first level is asked about.
tw_status cli_browser_rater_start(const cli_call *call, cli_browser_rater **rater, tw_error *error);

// Shows `level` (VGLC text) as level `number` (from 1) of `total`, and waits for its rating.
// TW_ERROR_CANCELLED if the person stops for now, or after Ctrl-C (see cli_catch_interrupts).
tw_status cli_browser_rater_ask(cli_browser_rater *rater, const char *level, int number, int total,
                                int *rating, tw_error *error);

// Shows `farewell` on the page (the tuned weights, or how to resume), and stops serving. Both
// arguments may be NULL.
void cli_browser_rater_stop(cli_browser_rater *rater, const char *farewell);

#endif
