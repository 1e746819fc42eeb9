// Seeds: models/*.safetensors
#include <stdlib.h>
#include <tilewright/lab/model.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static const double latent[64] = {1, -1};
    tw_model *model = NULL;
    tw_level *segment = NULL;
    tw_level *repaired = NULL;
    tw_error error;
    if (tw_model_read(data, size, "fuzz", &model, &error) == TW_OK &&
        (tw_model_generate(model, latent, &segment, &error) != TW_OK ||
         tw_model_repair(model, segment, &repaired, &error) != TW_OK)) {
        abort();
    }
    tw_level_destroy(repaired);
    tw_level_destroy(segment);
    tw_model_destroy(model);
    return 0;
}
