#ifndef _GNU_SOURCE
#define _GNU_SOURCE // NOLINT(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
#endif
#include "asp/process.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#endif

#define MAX_MESSAGE_BYTES 65536
#define POLL_MILLISECONDS 50

// The first three have the numbers of the child's streams. START carries the errno of a failed
// exec.
enum { INPUT, OUTPUT, MESSAGES, START, CHANNEL_COUNT };

typedef struct channels {
    int ours[CHANNEL_COUNT], theirs[CHANNEL_COUNT];
} channels;

static void close_end(int *descriptor) {
    if (*descriptor >= 0) {
        close(*descriptor);
        *descriptor = -1;
    }
}

static void close_ends(int *descriptors) {
    for (int i = 0; i < CHANNEL_COUNT; i++) {
        close_end(&descriptors[i]);
    }
}

// Sockets, unlike pipes, can be written to without the risk of SIGPIPE. They close on exec, so the
// child of another thread does not hold them open.
static bool open_channels(channels *ends) {
    for (int i = 0; i < CHANNEL_COUNT; i++) {
        int pair[2];
        if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, pair) != 0) {
            return false;
        }
        ends->ours[i] = pair[0];
        // If our own stdin is closed, the pair may have numbers that the child is about to reuse.
        ends->theirs[i] = fcntl(pair[1], F_DUPFD_CLOEXEC, CHANNEL_COUNT);
        close(pair[1]);
        if (ends->theirs[i] < 0) {
            return false;
        }
    }
    return true;
}

static void lower_limit(int resource, rlim_t soft, rlim_t hard) {
    struct rlimit limit;
    if (getrlimit(resource, &limit) == 0 && limit.rlim_cur > hard) {
        limit = (struct rlimit){soft, hard};
        setrlimit(resource, &limit);
    }
}

// The parent may have threads, so this calls nothing that locks or allocates.
static _Noreturn void become_program(const tw_process_request *request, const channels *ends,
                                     pid_t parent) {
    // In a group of its own, Ctrl-C does not reach it: the parent decides when it stops.
    setpgid(0, 0);
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
    if (getppid() != parent) {
        _exit(127);
    }
    lower_limit(RLIMIT_CORE, 0, 0);
    lower_limit(RLIMIT_CPU, (rlim_t)request->max_seconds, (rlim_t)request->max_seconds + 1);
    for (int stream = INPUT; stream <= MESSAGES; stream++) {
        dup2(ends->theirs[stream], stream);
    }
    char *const *arguments;
    memcpy(&arguments, &request->arguments, sizeof arguments); // execvp changes none of them
    // Last, because a parent that is already larger, as under a sanitizer, can then map no more.
    lower_limit(RLIMIT_AS, (rlim_t)request->max_memory, (rlim_t)request->max_memory);
    execvp(arguments[0], arguments);
    int cause = errno;
    send(ends->theirs[START], &cause, sizeof cause, MSG_NOSIGNAL);
    _exit(127);
}

static bool is_lasting(ssize_t outcome) {
    return outcome < 0 && errno != EINTR && errno != EAGAIN;
}

static void feed(int *descriptor, const tw_buffer *input, size_t *sent) {
    ssize_t length = 0;
    if (*sent < input->length) {
        length = send(*descriptor, input->data + *sent, input->length - *sent,
                      MSG_NOSIGNAL | MSG_DONTWAIT);
    }
    *sent += length > 0 ? (size_t)length : 0;
    if (*sent == input->length || is_lasting(length)) {
        close_end(descriptor);
    }
}

static void drain(int *descriptor, tw_buffer *into, size_t limit) {
    char block[16384];
    ssize_t length = recv(*descriptor, block, sizeof block, MSG_DONTWAIT);
    if (length > 0 && into->length <= limit) {
        tw_buffer_add(into, block, (size_t)length);
    } else if (length == 0 || is_lasting(length)) {
        close_end(descriptor);
    }
}

// Ends when the child has closed its output, has overrun, or is no longer wanted.
static tw_status converse(const tw_process_request *request, int *ours, tw_process_result *result,
                          tw_error *error) {
    size_t sent = 0;
    int64_t idle_polls_left = (int64_t)request->max_seconds * 10 * 1000 / POLL_MILLISECONDS;
    while ((ours[OUTPUT] >= 0 || ours[MESSAGES] >= 0) && !result->overran) {
        if (request->should_cancel && request->should_cancel(request->user)) {
            return tw_fail_cancelled(error);
        }
        struct pollfd watched[] = {
            {ours[INPUT], POLLOUT, 0}, {ours[OUTPUT], POLLIN, 0}, {ours[MESSAGES], POLLIN, 0}};
        int ready = poll(watched, TW_COUNT(watched), POLL_MILLISECONDS);
        if (is_lasting(ready)) {
            return tw_fail(error, TW_ERROR_SYSTEM, "cannot wait for %s: %s", request->arguments[0],
                           strerror(errno));
        }
        if (watched[INPUT].revents) {
            feed(&ours[INPUT], request->input, &sent);
        }
        if (watched[OUTPUT].revents) {
            drain(&ours[OUTPUT], &result->output, request->max_output);
        }
        if (watched[MESSAGES].revents) {
            drain(&ours[MESSAGES], &result->messages, MAX_MESSAGE_BYTES);
        }
        idle_polls_left -= ready == 0;
        result->overran = idle_polls_left < 0 || result->output.length > request->max_output;
    }
    TW_TRY(tw_buffer_status(&result->output, error));
    return tw_buffer_status(&result->messages, error);
}

static void reap(pid_t child, bool must_stop, tw_process_result *result) {
    if (must_stop) {
        kill(-child, SIGKILL); // with anything that it started
        kill(child, SIGKILL);
    }
    int state = 0;
    pid_t ended;
    do {
        ended = waitpid(child, &state, 0);
    } while (ended < 0 && errno == EINTR);
    result->exit_code = ended == child && WIFEXITED(state) ? WEXITSTATUS(state) : -1;
    result->signal = ended == child && WIFSIGNALED(state) ? WTERMSIG(state) : 0;
    result->overran |= result->signal == SIGXCPU;
}

tw_status tw_process_run(const tw_process_request *request, tw_process_result *result,
                         tw_error *error) {
    channels ends = {{-1, -1, -1, -1}, {-1, -1, -1, -1}};
    pid_t parent = getpid();
    pid_t child = open_channels(&ends) ? fork() : -1;
    if (child == 0) {
        become_program(request, &ends, parent);
    }
    int cause = errno;
    close_ends(ends.theirs);
    if (child < 0) {
        close_ends(ends.ours);
        return tw_fail(error, TW_ERROR_SYSTEM, "cannot start %s: %s", request->arguments[0],
                       strerror(cause));
    }
    tw_status status = converse(request, ends.ours, result, error);
    if (recv(ends.ours[START], &cause, sizeof cause, MSG_DONTWAIT) == (ssize_t)sizeof cause) {
        result->start_error = cause;
    }
    close_ends(ends.ours);
    reap(child, status != TW_OK || result->overran, result);
    return status;
}

void tw_process_release(tw_process_result *result) {
    tw_buffer_release(&result->output);
    tw_buffer_release(&result->messages);
}
