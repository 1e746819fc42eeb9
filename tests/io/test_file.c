#include "support/support.h"

#include "io/file.h"

#include <sys/stat.h>
#include <tilewright/lab/files.h>
#include <unistd.h>

static void write_text(const char *path, const char *text) {
    tw_buffer contents = {0};
    tw_buffer_text(&contents, text);
    tw_error error;
    assert_ok(tw_file_write_durably(path, &contents, &error), &error);
    tw_buffer_release(&contents);
}

static void assert_holds(const char *path, const char *text) {
    tw_buffer contents = {0};
    tw_error error;
    assert_ok(tw_file_read(path, 1000, &contents, &error), &error);
    assert_string_equal(contents.data, text);
    tw_buffer_release(&contents);
}

static void an_abandoned_output_leaves_the_earlier_file(void **state) {
    (void)state;
    const char *path = temporary_path("new folder/deeper/level.txt");
    write_text(path, "old");
    tw_output *output = NULL;
    tw_error error;
    assert_ok(tw_output_open(path, &output, &error), &error);
    assert_ok(tw_output_write(output, "new", 3, &error), &error);
    assert_holds(path, "old");
    assert_int_equal(tw_output_close(output, TW_ERROR_CANCELLED, &error), TW_ERROR_CANCELLED);
    assert_holds(path, "old");
    assert_int_equal(unlink(path), 0);
    assert_int_equal(rmdir(temporary_path("new folder/deeper")), 0);
}

static void replacing_keeps_links_and_permissions(void **state) {
    (void)state;
    const char *file = temporary_path("private");
    const char *link = temporary_path("link");
    write_text(file, "old");
    assert_int_equal(chmod(file, 0600), 0);
    assert_int_equal(symlink(file, link), 0);
    write_text(link, "new");
    assert_holds(file, "new");
    struct stat about;
    assert_int_equal(stat(file, &about), 0);
    assert_int_equal(about.st_mode & 0777, 0600);
}

static void reading_stops_at_the_limit(void **state) {
    (void)state;
    tw_buffer contents = {0};
    tw_error error;
    assert_int_equal(tw_file_read("/dev/zero", 100000, &contents, &error), TW_ERROR_LIMIT);
    assert_int_equal(tw_file_read(temporary_path(""), 100, &contents, &error), TW_ERROR_SYSTEM);
    assert_contains(error.message, "not a folder");
    tw_buffer_release(&contents);
}

static void a_saved_map_comes_with_its_tileset(void **state) {
    (void)state;
    tw_level *level = level_from_rows("#.\n", "#.");
    tw_error error;
    assert_ok(tw_level_save(level, temporary_path("a.b.tmj"), TW_FORMAT_TMJ, 0, &error), &error);
    assert_int_equal(access(temporary_path("a.b-tileset.png"), R_OK), 0);
    assert_ok(tw_level_save(level, temporary_path("a.csv"), TW_FORMAT_CSV, 0, &error), &error);
    assert_holds(temporary_path("a.csv"), "0,1\n");
    assert_int_equal(tw_level_save(level, temporary_path("a"), (tw_format)7, 0, &error),
                     TW_ERROR_ARGUMENT);
    tw_level_destroy(level);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_abandoned_output_leaves_the_earlier_file),
        cmocka_unit_test(replacing_keeps_links_and_permissions),
        cmocka_unit_test(reading_stops_at_the_limit),
        cmocka_unit_test(a_saved_map_comes_with_its_tileset),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
