// Stands in for libFuzzer: gives each file named on the command line to the target, once.
#include "io/file.h"

#include <stdio.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int main(int argc, char **argv) {
    for (int i = 1; i < argc; i++) {
        tw_buffer contents = {0};
        tw_error error;
        if (tw_file_read(argv[i], SIZE_MAX, &contents, &error) != TW_OK) {
            fprintf(stderr, "%s: %s\n", argv[i], error.message);
            tw_buffer_release(&contents);
            return 1;
        }
        LLVMFuzzerTestOneInput((const uint8_t *)contents.data, contents.length);
        tw_buffer_release(&contents);
    }
    return 0;
}
