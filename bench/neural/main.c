// The networks beside PyTorch's.
//
//     bench_neural [--threads N] [--peer "/usr/bin/python3 bench/neural/torch_speed.py"]
//     bench_neural --gradients FILE && /usr/bin/python3 bench/neural/torch_gradients.py FILE
#include "bench.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int main(int argc, char **argv) {
    const char *peer = NULL;
    const char *gradients = NULL;
    long threads = 1;
    bool is_understood = argc % 2 == 1;
    for (int i = 1; is_understood && i < argc; i += 2) {
        if (strcmp(argv[i], "--peer") == 0) {
            peer = argv[i + 1];
        } else if (strcmp(argv[i], "--gradients") == 0) {
            gradients = argv[i + 1];
        } else {
            threads = strtol(argv[i + 1], NULL, 10);
            is_understood = strcmp(argv[i], "--threads") == 0 && threads >= 1 && threads <= 64;
        }
    }
    if (!is_understood) {
        fputs("usage: bench_neural [--threads N] [--peer COMMAND] [--gradients FILE]\n", stderr);
        return 2;
    }
    tw_error error;
    tw_status status =
        gradients ? write_gradients(gradients, &error) : compare_speed(peer, (int)threads, &error);
    if (status != TW_OK) {
        char text[TW_ERROR_TEXT_SIZE];
        fprintf(stderr, "%s\n", tw_error_format(&error, text, sizeof text));
        return 1;
    }
    return 0;
}
