// Takes a trainer through its preset's stages, with progress and checkpoints.
#include "io/clock.h"
#include "neural/training/trainer.h"
#include "pipelines/training/examples.h"
#include "search/checkpoint.h"

#include <tilewright/lab/training.h>

#define STATE_VERSION 1
#define MAX_STAGES 3
// The clock decides only when the state is saved, never what it is.
#define SECONDS_BETWEEN_SAVES 10

typedef struct stage {
    tw_status (*update)(tw_trainer *trainer, tw_error *error);
    tw_role role;    // whose steps it takes: the generator's or the repairer's
    int repeats;     // of that many steps
    uint64_t weight; // of a step on the progress bar, about its milliseconds
} stage;

typedef struct preset {
    const char *name;
    const tw_architecture *architecture;
    int generator_steps, repairer_steps;
    bool mends_examples; // so that the generator never learns a broken pipe
    stage stages[MAX_STAGES];
} preset;

static const preset presets[] = {
    [TW_TRAINING_DEFAULT] = {"default",
                             &tw_column_architecture,
                             1500,
                             16000,
                             true,
                             {{tw_train_autoencoder, TW_GENERATOR, 3, 8},
                              {tw_train_penalized_wgan, TW_GENERATOR, 1, 21},
                              {tw_train_repairer, TW_REPAIRER, 1, 28}}},
    // 100 epochs of 100 damaged copies of 16 levels.
    [TW_TRAINING_PAPER] = {"paper",
                           &tw_paper_architecture,
                           5000,
                           160000,
                           false,
                           {{tw_train_clipped_wgan, TW_GENERATOR, 1, 550},
                            {tw_train_paper_repairer, TW_REPAIRER, 1, 120}}},
};

typedef struct training {
    tw_training_options options;
    const preset *preset;
    tw_search search;
    tw_run run;
    tw_corpus corpus;
    tw_trainer trainer;
} training;

// 0 past the last stage.
static int steps_of(const training *work, int index) {
    if (index >= MAX_STAGES) {
        return 0;
    }
    const stage *part = &work->preset->stages[index];
    return part->repeats * (part->role == TW_GENERATOR ? work->options.generator_steps
                                                       : work->options.repairer_steps);
}

static void report_progress(training *work) {
    const tw_trainer *trainer = &work->trainer;
    uint64_t done = 0;
    uint64_t total = 0;
    for (int i = 0; i < MAX_STAGES; i++) {
        int steps = steps_of(work, i);
        int taken = i < trainer->stage ? steps : i == trainer->stage ? trainer->step : 0;
        done += (uint64_t)taken * work->preset->stages[i].weight;
        total += (uint64_t)steps * work->preset->stages[i].weight;
    }
    // In thousandths, since the weights mean nothing to the reader.
    uint64_t thousandths = 1000 * done / total;
    tw_search_progress(&work->search, thousandths, thousandths, 1000);
}

static tw_status read_options(training *work, const tw_training_options *given,
                              const tw_search_options *search, tw_error *error) {
    tw_training_options *options = &work->options;
    TW_TRY(tw_options_load(options, given, error));
    if ((size_t)options->preset >= TW_COUNT(presets) || options->height < 0 ||
        options->height > TW_MAX_SEGMENT_HEIGHT || options->generator_steps < 0 ||
        options->generator_steps > TW_MAX_TRAINING_STEPS || options->repairer_steps < 0 ||
        options->repairer_steps > TW_MAX_TRAINING_STEPS) {
        return tw_fail(
            error, TW_ERROR_ARGUMENT,
            "training needs a known preset, a height from 0 to %d, and steps from 0 to %d",
            TW_MAX_SEGMENT_HEIGHT, TW_MAX_TRAINING_STEPS);
    }
    work->preset = &presets[options->preset];
    if (options->generator_steps == 0) {
        options->generator_steps = work->preset->generator_steps;
    }
    if (options->repairer_steps == 0) {
        options->repairer_steps = work->preset->repairer_steps;
    }
    TW_TRY(tw_search_start(&work->search, search, error));
    if (tw_ranks_count(work->search.options.ranks) > 1) {
        return tw_fail(error, TW_ERROR_ARGUMENT, "training runs in one process; leave out mpirun");
    }
    return TW_OK;
}

static tw_status load_examples(training *work, const char *const *paths, size_t count,
                               tw_error *error) {
    tw_corpus *corpus = &work->corpus;
    *corpus =
        (tw_corpus){work->options.on_warning, work->options.user, .height = work->options.height};
    TW_TRY(tw_corpus_load(corpus, paths, count, error));
    return corpus->has_pipes && work->preset->mends_examples ? tw_corpus_mend(corpus, error)
                                                             : TW_OK;
}

// The steps are among the settings, because the learning rates follow them.
static void describe_run(training *work) {
    const tw_corpus *corpus = &work->corpus;
    uint64_t hash = tw_hash_bytes(corpus->alphabet.glyphs, sizeof corpus->alphabet.glyphs, 0);
    for (int i = 0; i < corpus->count; i++) {
        hash = tw_hash_bytes(corpus->levels[i].tiles, tw_grid_area(corpus->levels[i]), hash);
    }
    work->run = (tw_run){"platformer train", STATE_VERSION, work->options.seed};
    tw_run_text(&work->run, "preset", work->preset->name);
    tw_run_integer(&work->run, "height", corpus->height);
    tw_run_integer(&work->run, "generator steps", work->options.generator_steps);
    tw_run_integer(&work->run, "repairer steps", work->options.repairer_steps);
    tw_run_content(&work->run, "set of levels", &hash, sizeof hash);
}

static tw_status resume(training *work, tw_error *error) {
    tw_trainer *trainer = &work->trainer;
    tw_buffer state = {0};
    bool found = false;
    tw_status status = tw_checkpoint_load(&work->search, &work->run, &state, &found, error);
    if (status == TW_OK && found &&
        (!tw_trainer_unpack(trainer, &state) || trainer->stage > MAX_STAGES ||
         trainer->step > steps_of(work, trainer->stage))) {
        status = tw_checkpoint_damaged(&work->search, error);
    }
    tw_buffer_release(&state);
    return status;
}

static tw_status save(const training *work, tw_error *error) {
    if (!work->search.options.checkpoint) {
        return TW_OK;
    }
    tw_buffer state = {0};
    tw_trainer_pack(&work->trainer, &state);
    tw_status status = tw_checkpoint_save(&work->search, &work->run, &state, error);
    tw_buffer_release(&state);
    return status;
}

static tw_status run_stages(training *work, tw_error *error) {
    tw_trainer *trainer = &work->trainer;
    // Saving at once finds a folder that cannot be written to before any time is spent.
    double next_save = 0;
    for (; trainer->stage < MAX_STAGES; trainer->stage++, trainer->step = 0) {
        trainer->stage_steps = steps_of(work, trainer->stage);
        while (trainer->step < trainer->stage_steps) {
            bool is_cancelled = tw_search_cancelled(&work->search);
            if (is_cancelled || tw_seconds_now() >= next_save) {
                TW_TRY(save(work, error));
                next_save = tw_seconds_now() + SECONDS_BETWEEN_SAVES;
            }
            if (is_cancelled) {
                return tw_fail_cancelled(error);
            }
            TW_TRY(work->preset->stages[trainer->stage].update(trainer, error));
            report_progress(work);
        }
    }
    return save(work, error);
}

static tw_status train(training *work, const char *const *paths, size_t count, tw_error *error) {
    TW_TRY(load_examples(work, paths, count, error));
    describe_run(work);
    TW_TRY(tw_trainer_create(&work->trainer, work->preset->architecture, &work->corpus,
                             work->options.seed, work->search.options.threads, error));
    TW_TRY(resume(work, error));
    return run_stages(work, error);
}

tw_status tw_model_train(const char *const *paths, size_t path_count,
                         const tw_training_options *options, const tw_search_options *search,
                         tw_model **model, tw_error *error) {
    if (!paths || path_count == 0 || !model) {
        return tw_fail(error, TW_ERROR_ARGUMENT, "training needs levels and a place for the model");
    }
    *model = NULL;
    training work = {.options = tw_training_options_default()};
    tw_status status = read_options(&work, options, search, error);
    if (status == TW_OK) {
        status = train(&work, paths, path_count, error);
    }
    if (status == TW_OK) {
        *model = work.trainer.model;
        work.trainer.model = NULL;
    }
    tw_trainer_release(&work.trainer);
    tw_corpus_release(&work.corpus);
    tw_run_release(&work.run);
    return status;
}
