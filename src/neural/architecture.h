// The networks of each preset.
#ifndef TW_NEURAL_ARCHITECTURE_H
#define TW_NEURAL_ARCHITECTURE_H

#include "neural/network.h"

#define TW_SEGMENT_WIDTH 28
#define TW_MAX_SEGMENT_HEIGHT 32

typedef enum tw_role {
    TW_GENERATOR,
    TW_REPAIRER,
    TW_CRITIC,  // only for training
    TW_ENCODER, // only for training, and not in every preset
    TW_ROLE_COUNT
} tw_role;

typedef struct tw_architecture {
    const char *name; // stored in model files, so what it stands for never changes
    tw_shape latent;
    // The side of the square that the generator draws, with the segment at its top left; or 0 if
    // it draws the segment alone, as one row whose channels are whole columns.
    int square;
    int repair_passes; // at most: the repairer reads its own result until that stays the same
    // `tiles` is the size of the alphabet, and `height` that of a segment.
    tw_status (*create[TW_ROLE_COUNT])(tw_network *network, int tiles, int height, tw_error *error);
} tw_architecture;

extern const tw_architecture tw_column_architecture;
extern const tw_architecture tw_paper_architecture;

// NULL if there is none of that name.
const tw_architecture *tw_architecture_find(const char *name);

#endif
