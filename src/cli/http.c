#include "cli/http.h"

#include "base/memory.h"
#include "cli/microhttpd_loader.h"
#include <errno.h>
#include <netinet/in.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>
#include <sys/socket.h>
#include <unistd.h>

#define MAX_CONNECTIONS 64U
#define IDLE_SECONDS 30U
#define DEFAULT_HTTP_PORT 80

struct cli_http {
    cli_microhttpd mhd;
    struct MHD_Daemon *daemon;
    int port;
    cli_http_handler *handler;
    void *user;
};

// What has arrived of one request's body.
typedef struct upload {
    char bytes[CLI_HTTP_MAX_BODY + 1];
    size_t length;
    bool too_long;
} upload;

static const char *const common_headers[][2] = {
    {"Content-Security-Policy",
     "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self' 'unsafe-inline'; "
     "img-src 'self' data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"},
    {"Cross-Origin-Resource-Policy", "same-origin"},
    {"X-Content-Type-Options", "nosniff"},
    {"Cache-Control", "no-store"},
    {"Allow", "GET, HEAD, POST"},
};

void cli_http_refuse(cli_http_reply *reply, unsigned status, const char *reason) {
    reply->status = status;
    reply->type = "text/plain; charset=utf-8";
    tw_buffer_truncate(&reply->body, 0);
    tw_buffer_printf(&reply->body, "%s\n", reason);
}

// A site can point its own name at 127.0.0.1, but the browser then sends that name as the Host.
static bool is_own_host(const char *host, int port) {
    static const char *const names[] = {"127.0.0.1", "localhost"};
    for (size_t i = 0; host && i < TW_COUNT(names); i++) {
        char expected[32];
        snprintf(expected, sizeof expected, "%s:%d", names[i], port);
        if (strcasecmp(host, expected) == 0 ||
            (port == DEFAULT_HTTP_PORT && strcasecmp(host, names[i]) == 0)) {
            return true;
        }
    }
    return false;
}

static bool is_origin_of(const char *origin, const char *host) {
    static const char scheme[] = "http://";
    return origin && strncmp(origin, scheme, strlen(scheme)) == 0 &&
           strcasecmp(origin + strlen(scheme), host) == 0;
}

static void answer(const cli_http *server, struct MHD_Connection *connection, const char *path,
                   const char *method, const upload *body, cli_http_reply *reply) {
    const char *host = server->mhd.lookup_connection_value(connection, MHD_HEADER_KIND, "Host");
    const char *origin = server->mhd.lookup_connection_value(connection, MHD_HEADER_KIND, "Origin");
    cli_http_request request = {strcmp(method, "POST") == 0, path, body->bytes, body->length};
    if (!is_own_host(host, server->port)) {
        cli_http_refuse(reply, MHD_HTTP_FORBIDDEN, "Use the address that the command printed.");
    } else if ((origin || request.post) && !is_origin_of(origin, host)) {
        cli_http_refuse(reply, MHD_HTTP_FORBIDDEN, "Only the studio's own page may ask this.");
    } else if (!request.post && strcmp(method, "GET") != 0 && strcmp(method, "HEAD") != 0) {
        cli_http_refuse(reply, MHD_HTTP_METHOD_NOT_ALLOWED, "Only GET, HEAD and POST are served.");
    } else if (body->too_long) {
        cli_http_refuse(reply, 413, "The request is too long.");
    } else {
        server->handler(&request, reply, server->user);
    }
}

static enum MHD_Result send_reply(const cli_microhttpd *mhd, struct MHD_Connection *connection,
                                  const cli_http_reply *reply) {
    if (reply->body.failed) {
        return MHD_NO;
    }
    struct MHD_Response *response = mhd->create_response_from_buffer(
        reply->body.length, reply->body.data, MHD_RESPMEM_MUST_COPY);
    if (!response) {
        return MHD_NO;
    }
    bool whole = mhd->add_response_header(response, "Content-Type", reply->type) == MHD_YES;
    for (size_t i = 0; whole && i < TW_COUNT(common_headers); i++) {
        const char *const *header = common_headers[i];
        whole = mhd->add_response_header(response, header[0], header[1]) == MHD_YES;
    }
    enum MHD_Result result =
        whole ? mhd->queue_response(connection, reply->status, response) : MHD_NO;
    mhd->destroy_response(response);
    return result;
}

static void receive(upload *body, const char *bytes, size_t length) {
    if (length > CLI_HTTP_MAX_BODY - body->length) {
        body->too_long = true;
        return;
    }
    memcpy(body->bytes + body->length, bytes, length);
    body->length += length;
}

// Called with the headers, then with each piece of the body, then once more for the reply.
static enum MHD_Result on_request(void *user, struct MHD_Connection *connection, const char *path,
                                  const char *method, const char *version, const char *piece,
                                  size_t *piece_length, void **state) {
    (void)version;
    const cli_http *server = user;
    if (!*state) {
        *state = tw_allocate(NULL, 1, sizeof(upload));
        return *state ? MHD_YES : MHD_NO;
    }
    if (*piece_length > 0) {
        receive(*state, piece, *piece_length);
        *piece_length = 0;
        return MHD_YES;
    }
    cli_http_reply reply = {.status = MHD_HTTP_OK};
    answer(server, connection, path, method, *state, &reply);
    enum MHD_Result result = send_reply(&server->mhd, connection, &reply);
    tw_buffer_release(&reply.body);
    return result;
}

static void on_request_end(void *user, struct MHD_Connection *connection, void **state,
                           enum MHD_RequestTerminationCode reason) {
    (void)user;
    (void)connection;
    (void)reason;
    tw_release(NULL, *state);
    *state = NULL;
}

// The listening socket, or -1 with errno set.
static int listen_on_loopback(int port, int *bound_port) {
    int listener = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (listener < 0) {
        return -1;
    }
    struct sockaddr_in address = {.sin_family = AF_INET,
                                  .sin_port = htons((uint16_t)port),
                                  .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    socklen_t size = sizeof address;
    int reuse = 1; // so that a restart gets the same port, and with it the page's saved text
    if (setsockopt(listener, SOL_SOCKET, SO_REUSEADDR, &reuse, sizeof reuse) != 0 ||
        bind(listener, (struct sockaddr *)&address, size) != 0 ||
        listen(listener, SOMAXCONN) != 0 ||
        getsockname(listener, (struct sockaddr *)&address, &size) != 0) {
        int cause = errno;
        close(listener);
        errno = cause;
        return -1;
    }
    *bound_port = ntohs(address.sin_port);
    return listener;
}

static tw_status start_daemon(cli_http *server, int port, bool or_any, tw_error *error) {
    TW_TRY(cli_microhttpd_load(&server->mhd, error));
    int listener = listen_on_loopback(port, &server->port);
    if (listener < 0 && errno == EADDRINUSE && or_any) {
        listener = listen_on_loopback(0, &server->port);
    }
    if (listener < 0) {
        return tw_fail(error, TW_ERROR_SYSTEM,
                       "cannot listen on port %d: %s; choose another with --port", port,
                       strerror(errno));
    }
    // clang-format off
    server->daemon = server->mhd.start_daemon(
        MHD_USE_AUTO_INTERNAL_THREAD, 0, NULL, NULL, on_request, server,
        MHD_OPTION_LISTEN_SOCKET, listener,
        MHD_OPTION_NOTIFY_COMPLETED, on_request_end, NULL,
        MHD_OPTION_CONNECTION_LIMIT, MAX_CONNECTIONS,
        MHD_OPTION_CONNECTION_TIMEOUT, IDLE_SECONDS,
        MHD_OPTION_END);
    // clang-format on
    if (!server->daemon) {
        close(listener);
        return tw_fail(error, TW_ERROR_SYSTEM, "libmicrohttpd could not start its server");
    }
    return TW_OK;
}

tw_status cli_http_start(int port, bool or_any, cli_http_handler *handler, void *user,
                         cli_http **server, tw_error *error) {
    *server = tw_allocate(NULL, 1, sizeof **server);
    if (!*server) {
        return tw_fail_memory(error);
    }
    (*server)->handler = handler;
    (*server)->user = user;
    tw_status status = start_daemon(*server, port, or_any, error);
    if (status != TW_OK) {
        cli_http_stop(*server);
        *server = NULL;
    }
    return status;
}

int cli_http_port(const cli_http *server) {
    return server->port;
}

void cli_http_stop(cli_http *server) {
    if (server && server->daemon) {
        server->mhd.stop_daemon(server->daemon);
    }
    tw_release(NULL, server);
}
