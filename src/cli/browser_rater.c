// The page polls for {"state", "number", "total", "level", "farewell"}, and posts either
// {"number": N, "rating": R} or {"stop": true}.
#include "cli/browser_rater.h"

#include "base/json.h"
#include "base/json_writer.h"
#include "cli/console.h"
#include <pthread.h>
#include <time.h>

#define PAUSE_NANOSECONDS 20000000L
#define FAREWELL_PAUSES 75 // well over the page's time between polls

struct cli_browser_rater {
    cli_studio_server *server;
    pthread_mutex_t lock; // over all that follows
    const char *level;    // NULL unless a rating is wanted
    int number, total;
    int rating;           // 0 until it is given
    const char *farewell; // NULL until the session is over
    bool stop_wanted;
    bool page_is_waiting; // it has asked, and has not been told that the session is over
};

static void describe(tw_buffer *json, void *user) {
    cli_browser_rater *rater = user;
    tw_json_writer writer = {.out = json};
    pthread_mutex_lock(&rater->lock);
    const char *state = rater->level ? "rating" : "working";
    tw_json_begin_object(&writer, NULL);
    tw_json_put_string(&writer, "state", rater->farewell ? "over" : state);
    tw_json_put_integer(&writer, "number", rater->number);
    tw_json_put_integer(&writer, "total", rater->total);
    tw_json_put_string(&writer, "level", rater->level);
    tw_json_put_string(&writer, "farewell", rater->farewell);
    tw_json_end_object(&writer);
    rater->page_is_waiting = !rater->farewell;
    pthread_mutex_unlock(&rater->lock);
}

static bool take_message(cli_browser_rater *rater, const tw_source *source, const tw_json *root) {
    const tw_json *stop = tw_json_find(root, "stop");
    if (stop && stop->kind == TW_JSON_BOOL && stop->number != 0) {
        rater->stop_wanted = true;
        rater->level = NULL;
        return true;
    }
    // The number keeps a repeated click, or a second tab, from rating the next level unseen.
    const tw_json *number = tw_json_find(root, "number");
    const tw_json *rating = tw_json_find(root, "rating");
    int64_t value;
    if (!rater->level || !number || !rating ||
        tw_json_integer(source, number, rater->number, rater->number, &value, NULL) != TW_OK ||
        tw_json_integer(source, rating, CLI_RATING_LOWEST, CLI_RATING_HIGHEST, &value, NULL) !=
            TW_OK) {
        return false;
    }
    rater->rating = (int)value;
    rater->level = NULL;
    return true;
}

static bool receive(const char *body, size_t length, void *user) {
    cli_browser_rater *rater = user;
    tw_source source;
    tw_arena arena = {0};
    const tw_json *root;
    bool taken = false;
    if (tw_source_open(&source, body, length, length, "rating", NULL, NULL) == TW_OK &&
        tw_json_read(&source, &arena, &root, NULL) == TW_OK) {
        pthread_mutex_lock(&rater->lock);
        taken = take_message(rater, &source, root);
        pthread_mutex_unlock(&rater->lock);
    }
    tw_arena_release(&arena);
    tw_source_close(&source);
    return taken;
}

// A signal handler cannot wake a condition variable, so waiting is a matter of short pauses.
static void pause_unlocked(cli_browser_rater *rater) {
    pthread_mutex_unlock(&rater->lock);
    nanosleep(&(struct timespec){.tv_nsec = PAUSE_NANOSECONDS}, NULL);
    pthread_mutex_lock(&rater->lock);
}

tw_status cli_browser_rater_start(const cli_call *call, cli_browser_rater **rater,
                                  tw_error *error) {
    *rater = NULL;
    cli_browser_rater *made = tw_allocate(NULL, 1, sizeof *made);
    if (!made || pthread_mutex_init(&made->lock, NULL) != 0) {
        tw_release(NULL, made);
        return tw_fail_memory(error);
    }
    cli_session session = {"rate.html", describe, receive, made};
    tw_status status = cli_studio_server_start(call, &session, &made->server, error);
    if (status != TW_OK) {
        cli_browser_rater_stop(made, NULL);
        return status;
    }
    cli_note("play and rate the levels at %s", cli_studio_server_address(made->server));
    cli_studio_server_open(made->server);
    *rater = made;
    return TW_OK;
}

tw_status cli_browser_rater_ask(cli_browser_rater *rater, const char *level, int number, int total,
                                int *rating, tw_error *error) {
    pthread_mutex_lock(&rater->lock);
    rater->level = level;
    rater->number = number;
    rater->total = total;
    rater->rating = 0;
    while (rater->rating == 0 && !rater->stop_wanted && !cli_interrupted(NULL)) {
        pause_unlocked(rater);
    }
    rater->level = NULL;
    *rating = rater->rating;
    pthread_mutex_unlock(&rater->lock);
    return *rating != 0 ? TW_OK : tw_fail_cancelled(error);
}

void cli_browser_rater_stop(cli_browser_rater *rater, const char *farewell) {
    if (!rater) {
        return;
    }
    pthread_mutex_lock(&rater->lock);
    rater->farewell = farewell ? farewell : "";
    for (int i = 0; i < FAREWELL_PAUSES && rater->page_is_waiting; i++) {
        pause_unlocked(rater);
    }
    pause_unlocked(rater); // for that last reply to leave
    pthread_mutex_unlock(&rater->lock);
    cli_studio_server_stop(rater->server);
    pthread_mutex_destroy(&rater->lock);
    tw_release(NULL, rater);
}
