#include "search/cmaes.h"

#include "base/memory.h"
#include "search/blas.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define MAX_CONDITION 1e14 // of the covariance, past which doubles cannot tell its axes apart
#define MIN_SCALE 1e-100   // keeps a search that has converged, or is adrift, clear of overflow
#define MAX_SCALE 1e100

typedef struct ranked {
    double cost;
    size_t index;
} ranked;

// The usual symbols are given beside the names.
typedef struct rates {
    double effective_parents; // mu_eff
    double step_path;         // c_sigma
    double step_damping;      // d_sigma
    double shape_path;        // c_c
    double rank_one;          // c_1
    double rank_mu;           // c_mu
    double normal_length;     // the expected length of a standard normal vector
} rates;

struct tw_cmaes {
    size_t dimension, population, parents;
    rates rate;
    uint64_t refresh_interval; // generations between decompositions
    tw_random random;
    uint64_t generation;
    double step; // sigma
    // The arrays share one block. Those from `mean` to `axes` are the state.
    double *mean, *step_path, *shape_path, *lengths;
    double *covariance;
    double *axes; // row i is the unit eigenvector whose deviation is lengths[i]
    double *weights, *shift;
    double *offsets, *points; // of the generation: point = mean + step * offset
    ranked *order;
};

static size_t state_length(const tw_cmaes *search) {
    return (size_t)(search->weights - search->mean);
}

static void set_rates(tw_cmaes *search) {
    double sum = 0;
    double squares = 0;
    for (size_t rank = 0; rank < search->parents; rank++) {
        double weight = log(((double)search->population + 1) / 2) - log((double)rank + 1);
        search->weights[rank] = weight;
        sum += weight;
        squares += weight * weight;
    }
    for (size_t rank = 0; rank < search->parents; rank++) {
        search->weights[rank] /= sum;
    }
    double n = (double)search->dimension;
    double mu = sum * sum / squares;
    rates *rate = &search->rate;
    rate->effective_parents = mu;
    rate->step_path = (mu + 2) / (n + mu + 5);
    rate->step_damping = 1 + 2 * fmax(0, sqrt((mu - 1) / (n + 1)) - 1) + rate->step_path;
    rate->shape_path = (4 + mu / n) / (n + 4 + 2 * mu / n);
    rate->rank_one = 2 / ((n + 1.3) * (n + 1.3) + mu);
    rate->rank_mu = fmin(1 - rate->rank_one, 2 * (mu - 2 + 1 / mu) / ((n + 2) * (n + 2) + mu));
    rate->normal_length = sqrt(n) * (1 - 1 / (4 * n) + 1 / (21 * n * n));
    // The covariance changes slowly, so decomposing it this seldom keeps the cost quadratic.
    search->refresh_interval = 1 + (uint64_t)(1 / (10 * n * (rate->rank_one + rate->rank_mu)));
}

static bool allocate_arrays(tw_cmaes *search) {
    size_t n = search->dimension;
    size_t cloud = search->population * n;
    const struct {
        double **array;
        size_t length;
    } parts[] = {{&search->mean, n},
                 {&search->step_path, n},
                 {&search->shape_path, n},
                 {&search->lengths, n},
                 {&search->covariance, n * n},
                 {&search->axes, n * n},
                 {&search->weights, search->parents},
                 {&search->shift, n},
                 {&search->offsets, cloud},
                 {&search->points, cloud}};
    size_t total = 0;
    for (size_t part = 0; part < TW_COUNT(parts); part++) {
        total += parts[part].length;
    }
    double *next = tw_allocate(NULL, total, sizeof *next);
    for (size_t part = 0; part < TW_COUNT(parts) && next != NULL; part++) {
        *parts[part].array = next;
        next += parts[part].length;
    }
    search->order = tw_allocate(NULL, search->population, sizeof *search->order);
    return search->mean != NULL && search->order != NULL;
}

tw_status tw_cmaes_create(int dimension, int population, tw_cmaes **search, tw_error *error) {
    *search = NULL;
    if (dimension < 1 || dimension > TW_CMAES_MAX_DIMENSION) {
        return tw_fail(error, TW_ERROR_LIMIT, "CMA-ES takes from 1 to %d dimensions, not %d",
                       TW_CMAES_MAX_DIMENSION, dimension);
    }
    population = population != 0 ? population : 4 + (int)(3 * log(dimension));
    if (population < 2 || population > TW_CMAES_MAX_POPULATION) {
        return tw_fail(error, TW_ERROR_ARGUMENT, "the population must be from 2 to %d",
                       TW_CMAES_MAX_POPULATION);
    }
    tw_cmaes *made = tw_allocate(NULL, 1, sizeof *made);
    if (made == NULL) {
        return tw_fail_memory(error);
    }
    made->dimension = (size_t)dimension;
    made->population = (size_t)population;
    made->parents = made->population / 2;
    if (!allocate_arrays(made)) {
        tw_cmaes_destroy(made);
        return tw_fail_memory(error);
    }
    set_rates(made);
    *search = made;
    return TW_OK;
}

void tw_cmaes_destroy(tw_cmaes *search) {
    if (search != NULL) {
        tw_release(NULL, search->mean);
        tw_release(NULL, search->order);
        tw_release(NULL, search);
    }
}

int tw_cmaes_population(const tw_cmaes *search) {
    return (int)search->population;
}

void tw_cmaes_start(tw_cmaes *search, const double *mean, double step, tw_random random) {
    size_t n = search->dimension;
    memset(search->mean, 0, state_length(search) * sizeof(double));
    for (size_t axis = 0; axis < n; axis++) {
        search->mean[axis] = mean[axis];
        search->lengths[axis] = 1;
        search->covariance[axis * n + axis] = 1;
        search->axes[axis * n + axis] = 1;
    }
    search->step = step;
    search->random = random;
    search->generation = 0;
}

static void add_scaled(double *sum, double factor, const double *vector, size_t n) {
    for (size_t index = 0; index < n; index++) {
        sum[index] += factor * vector[index];
    }
}

static void scale(double *vector, double factor, size_t n) {
    for (size_t index = 0; index < n; index++) {
        vector[index] *= factor;
    }
}

static double dot(const double *a, const double *b, size_t n) {
    double sum = 0;
    for (size_t index = 0; index < n; index++) {
        sum += a[index] * b[index];
    }
    return sum;
}

const double *tw_cmaes_ask(tw_cmaes *search) {
    size_t n = search->dimension;
    for (size_t member = 0; member < search->population; member++) {
        double *offset = search->offsets + member * n;
        double *point = search->points + member * n;
        memset(offset, 0, n * sizeof *offset);
        for (size_t axis = 0; axis < n; axis++) {
            add_scaled(offset, search->lengths[axis] * tw_random_normal(&search->random),
                       search->axes + axis * n, n);
        }
        memcpy(point, search->mean, n * sizeof *point);
        add_scaled(point, search->step, offset, n);
    }
    return search->points;
}

static int compare_ranked(const void *left, const void *right) {
    const ranked *a = left;
    const ranked *b = right;
    if (a->cost != b->cost) {
        return a->cost < b->cost ? -1 : 1;
    }
    return (a->index > b->index) - (a->index < b->index);
}

static const double *parent_offset(const tw_cmaes *search, size_t rank) {
    return search->offsets + search->order[rank].index * search->dimension;
}

static void move_mean(tw_cmaes *search, const double *costs) {
    size_t n = search->dimension;
    for (size_t member = 0; member < search->population; member++) {
        search->order[member] = (ranked){isnan(costs[member]) ? INFINITY : costs[member], member};
    }
    qsort(search->order, search->population, sizeof *search->order, compare_ranked);
    memset(search->shift, 0, n * sizeof(double));
    for (size_t rank = 0; rank < search->parents; rank++) {
        add_scaled(search->shift, search->weights[rank], parent_offset(search, rank), n);
    }
    add_scaled(search->mean, search->step, search->shift, n);
}

// Returns whether the path is so long that the step is still catching up, and the shape must wait.
static bool adapt_step(tw_cmaes *search) {
    size_t n = search->dimension;
    const rates *rate = &search->rate;
    double gain = sqrt(rate->step_path * (2 - rate->step_path) * rate->effective_parents);
    scale(search->step_path, 1 - rate->step_path, n);
    for (size_t axis = 0; axis < n; axis++) {
        const double *direction = search->axes + axis * n;
        add_scaled(search->step_path,
                   gain * dot(direction, search->shift, n) / search->lengths[axis], direction, n);
    }
    double length = sqrt(dot(search->step_path, search->step_path, n)) / rate->normal_length;
    search->step *= exp(fmin(1, rate->step_path / rate->step_damping * (length - 1)));
    search->step = fmin(fmax(search->step, MIN_SCALE), MAX_SCALE);
    double warmed_up = sqrt(1 - pow(1 - rate->step_path, 2 * (double)search->generation));
    return length / warmed_up >= 1.4 + 2 / ((double)n + 1);
}

static void adapt_shape(tw_cmaes *search, bool stalled) {
    size_t n = search->dimension;
    const rates *rate = &search->rate;
    double variance = rate->shape_path * (2 - rate->shape_path);
    scale(search->shape_path, 1 - rate->shape_path, n);
    if (!stalled) {
        add_scaled(search->shape_path, sqrt(variance * rate->effective_parents), search->shift, n);
    }
    double kept = 1 - rate->rank_one * (stalled ? 1 - variance : 1) - rate->rank_mu;
    for (size_t row = 0; row < n; row++) {
        double *values = search->covariance + row * n;
        scale(values, kept, n);
        add_scaled(values, rate->rank_one * search->shape_path[row], search->shape_path, n);
        for (size_t rank = 0; rank < search->parents; rank++) {
            const double *offset = parent_offset(search, rank);
            add_scaled(values, rate->rank_mu * search->weights[rank] * offset[row], offset, n);
        }
    }
}

static tw_status refresh_axes(tw_cmaes *search, tw_error *error) {
    size_t n = search->dimension;
    memcpy(search->axes, search->covariance, n * n * sizeof(double));
    TW_TRY(tw_blas_eigen((int)n, search->axes, search->lengths, error));
    double least = fmax(search->lengths[n - 1] / MAX_CONDITION, MIN_SCALE);
    for (size_t axis = 0; axis < n; axis++) {
        search->lengths[axis] = sqrt(fmax(search->lengths[axis], least));
    }
    return TW_OK;
}

tw_status tw_cmaes_tell(tw_cmaes *search, const double *costs, tw_error *error) {
    search->generation++;
    move_mean(search, costs);
    adapt_shape(search, adapt_step(search));
    return search->generation % search->refresh_interval == 0 ? refresh_axes(search, error) : TW_OK;
}

void tw_cmaes_pack(const tw_cmaes *search, tw_buffer *out) {
    tw_pack_integer(out, search->random.state);
    tw_pack_integer(out, search->generation);
    tw_pack_number(out, search->step);
    tw_pack_numbers(out, search->mean, state_length(search));
}

void tw_cmaes_unpack(tw_cmaes *search, tw_unpacker *in) {
    search->random.state = tw_unpack_integer(in);
    search->generation = tw_unpack_integer(in);
    search->step = tw_unpack_number(in);
    tw_unpack_numbers(in, search->mean, state_length(search));
    in->failed |= !isfinite(search->step);
    for (size_t index = 0; index < state_length(search); index++) {
        in->failed |= !isfinite(search->mean[index]);
    }
}
