// CMA-ES with a full covariance matrix and the standard settings: the (mu/mu_w, lambda) strategy
// with cumulative step-size adaptation, and rank-one and rank-mu updates. It minimises.
//
//     for each generation: points = tw_cmaes_ask(search); score them; tw_cmaes_tell(search, costs)
#ifndef TW_SEARCH_CMAES_H
#define TW_SEARCH_CMAES_H

#include "base/random.h"
#include "search/pack.h"

#define TW_CMAES_MAX_DIMENSION 1024
#define TW_CMAES_MAX_POPULATION 4096

typedef struct tw_cmaes tw_cmaes;

// A `population` of 0 gives the standard 4 + floor(3 ln dimension).
tw_status tw_cmaes_create(int dimension, int population, tw_cmaes **search, tw_error *error);
void tw_cmaes_destroy(tw_cmaes *search);
int tw_cmaes_population(const tw_cmaes *search);

// Starts afresh, from a sphere of deviation `step` around `mean`.
void tw_cmaes_start(tw_cmaes *search, const double *mean, double step, tw_random random);
// Draws a generation: `population` points, one after another, which last until the next call.
const double *tw_cmaes_ask(tw_cmaes *search);
// Takes the cost of each of those points. Only their order matters, and NaN comes last.
tw_status tw_cmaes_tell(tw_cmaes *search, const double *costs, tw_error *error);

// The state between generations. Unpacking needs a search of the same sizes.
void tw_cmaes_pack(const tw_cmaes *search, tw_buffer *out);
void tw_cmaes_unpack(tw_cmaes *search, tw_unpacker *in);

#endif
