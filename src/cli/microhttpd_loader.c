#include "cli/microhttpd_loader.h"

#include <dlfcn.h>
#include <string.h>

#define LIBRARY "libmicrohttpd.so.12"
#define FUNCTION(name)                                                                             \
    { "MHD_" #name, offsetof(cli_microhttpd, name) }

static const struct {
    const char *symbol;
    size_t offset;
} wanted[] = {
    FUNCTION(start_daemon),
    FUNCTION(stop_daemon),
    FUNCTION(lookup_connection_value),
    FUNCTION(create_response_from_buffer),
    FUNCTION(add_response_header),
    FUNCTION(queue_response),
    FUNCTION(destroy_response),
};

static tw_status fail_to_load(tw_error *error) {
    return tw_fail(error, TW_ERROR_SYSTEM,
                   "cannot load libmicrohttpd (%s); install it (Debian: libmicrohttpd12)",
                   dlerror());
}

tw_status cli_microhttpd_load(cli_microhttpd *functions, tw_error *error) {
    void *library = dlopen(LIBRARY, RTLD_NOW | RTLD_LOCAL);
    if (!library) {
        return fail_to_load(error);
    }
    for (size_t i = 0; i < TW_COUNT(wanted); i++) {
        void *address = dlsym(library, wanted[i].symbol);
        if (!address) {
            return fail_to_load(error);
        }
        memcpy((char *)functions + wanted[i].offset, &address, sizeof address);
    }
    return TW_OK;
}
