#include "neural/architecture.h"

#include "base/error.h"

#include <string.h>

// clang-format off
#define SINGLE {1, 1, 0}
#define SAME {3, 1, 1}    // keeps the size
#define HALVING {4, 2, 1} // or doubling, when transposed
#define WHOLE {4, 1, 0}   // between one place and four
#define RELU {&tw_rectifier}
#define LEAKY_RELU {&tw_rectifier, .slope = 0.2F}
#define PAPER_START .deviation = 0.02F
#define BATCH_NORM {&tw_batch_norm, PAPER_START}
// clang-format on

// The default: convolutions along the level, over whole columns. They know the height of each
// tile, cost about a twelfth of the paper's, and tie each part of the latent vector to a few
// columns.

#define LATENT_CHANNELS 5

static tw_status column_generator(tw_network *network, int tiles, int height, tw_error *error) {
    const tw_layer layers[] = {{&tw_convolution, 128, SAME, SINGLE, .has_bias = true},
                               LEAKY_RELU,
                               {&tw_convolution, 128, SAME, SINGLE, .has_bias = true},
                               LEAKY_RELU,
                               {&tw_transposed_convolution, 128, HALVING, SINGLE, .has_bias = true},
                               LEAKY_RELU,
                               {&tw_transposed_convolution, 96, HALVING, SINGLE, .has_bias = true},
                               LEAKY_RELU,
                               {&tw_convolution, height * tiles, SINGLE, SINGLE, .has_bias = true},
                               {0}};
    return tw_network_create(network, LATENT_CHANNELS, layers, error);
}

// Gives `outputs` numbers for each four columns.
static tw_status column_reader(tw_network *network, int inputs, int outputs, bool has_bias,
                               tw_error *error) {
    const tw_layer layers[] = {{&tw_convolution, 64, HALVING, SINGLE, has_bias},     LEAKY_RELU,
                               {&tw_convolution, 128, HALVING, SINGLE, has_bias},    LEAKY_RELU,
                               {&tw_convolution, 128, SAME, SINGLE, has_bias},       LEAKY_RELU,
                               {&tw_convolution, outputs, SINGLE, SINGLE, has_bias}, {0}};
    return tw_network_create(network, inputs, layers, error);
}

static tw_status column_critic(tw_network *network, int tiles, int height, tw_error *error) {
    return column_reader(network, height * tiles, 1, false, error);
}

// A mean and a log variance for each latent value.
static tw_status column_encoder(tw_network *network, int tiles, int height, tw_error *error) {
    return column_reader(network, height * tiles, 2 * LATENT_CHANNELS, true, error);
}

// The convolutions show the LSTM each tile's neighbours to the left and right, which in the
// sequence lie a whole column away. Those after it make neighbouring tiles agree.
static tw_status two_way_repairer(tw_network *network, int tiles, int height, tw_error *error) {
    (void)height;
    const tw_layer layers[] = {{&tw_embedding, 16, .symbols = tiles},
                               {&tw_convolution, 32, SAME, SAME, .has_bias = true},
                               LEAKY_RELU,
                               {&tw_convolution, 32, SAME, SAME, .has_bias = true},
                               LEAKY_RELU,
                               {&tw_lstm, 16, .directions = 2, .keeps_input = true},
                               {&tw_convolution, 32, SAME, SINGLE, .has_bias = true},
                               LEAKY_RELU,
                               {&tw_convolution, 32, SAME, SAME, .has_bias = true},
                               LEAKY_RELU,
                               {&tw_convolution, 32, SAME, SAME, .has_bias = true},
                               LEAKY_RELU,
                               {&tw_convolution, tiles, SINGLE, SINGLE, .has_bias = true},
                               {0}};
    return tw_network_create(network, 1, layers, error);
}

const tw_architecture tw_column_architecture = {
    .name = "columns",
    .latent = {TW_SEGMENT_WIDTH / 4, 1, LATENT_CHANNELS},
    .repair_passes = 6,
    .create = {column_generator, two_way_repairer, column_critic, column_encoder}};

// The GAN of Volz et al. (2018) and the LSTM of Mott, Nandi and Zeller (2019).

#define PAPER_LATENT_SIZE 32

static tw_status paper_generator(tw_network *network, int tiles, int height, tw_error *error) {
    (void)height;
    const tw_layer layers[] = {
        {&tw_transposed_convolution, 256, WHOLE, WHOLE, PAPER_START},       BATCH_NORM, RELU,
        {&tw_transposed_convolution, 128, HALVING, HALVING, PAPER_START},   BATCH_NORM, RELU,
        {&tw_transposed_convolution, 64, HALVING, HALVING, PAPER_START},    BATCH_NORM, RELU,
        {&tw_transposed_convolution, tiles, HALVING, HALVING, PAPER_START}, RELU,       {0}};
    return tw_network_create(network, PAPER_LATENT_SIZE, layers, error);
}

static tw_status paper_critic(tw_network *network, int tiles, int height, tw_error *error) {
    (void)height;
    const tw_layer layers[] = {{&tw_convolution, 64, HALVING, HALVING, PAPER_START},
                               LEAKY_RELU,
                               {&tw_convolution, 128, HALVING, HALVING, PAPER_START},
                               BATCH_NORM,
                               LEAKY_RELU,
                               {&tw_convolution, 256, HALVING, HALVING, PAPER_START},
                               BATCH_NORM,
                               LEAKY_RELU,
                               {&tw_convolution, 1, WHOLE, WHOLE, PAPER_START},
                               {0}};
    return tw_network_create(network, tiles, layers, error);
}

static tw_status paper_repairer(tw_network *network, int tiles, int height, tw_error *error) {
    (void)height;
    const tw_layer layers[] = {{&tw_embedding, 256, .symbols = tiles},
                               {&tw_lstm, 256, .directions = 1},
                               {&tw_convolution, tiles, SINGLE, SINGLE, .has_bias = true},
                               {0}};
    return tw_network_create(network, 1, layers, error);
}

const tw_architecture tw_paper_architecture = {
    .name = "paper",
    .latent = {1, 1, PAPER_LATENT_SIZE},
    .square = 32,
    .repair_passes = 1,
    .create = {paper_generator, paper_repairer, paper_critic}};

const tw_architecture *tw_architecture_find(const char *name) {
    static const tw_architecture *const all[] = {&tw_column_architecture, &tw_paper_architecture};
    for (size_t i = 0; i < TW_COUNT(all); i++) {
        if (strcmp(all[i]->name, name) == 0) {
            return all[i];
        }
    }
    return NULL;
}
