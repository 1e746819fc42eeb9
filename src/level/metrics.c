// The meter, and the table of what it measures.
#include <tilewright/metrics.h>

#include "base/error.h"
#include "base/memory.h"
#include "level/areas.h"
#include "level/paths.h"
#include <math.h>

#define ENTROPY_CELLS 5 // along each side of the map

struct tw_meter {
    tw_allocator allocator;
    tw_mask mask;
    tw_areas areas;
    tw_paths paths;
    int longest_path;
    bool loaded;
    bool areas_counted;
};

static int count_open(const tw_mask *mask, tw_rect rect) {
    int count = 0;
    for (int y = rect.y; y < rect.y + rect.height; y++) {
        const uint8_t *row = mask->cells + tw_mask_index(mask, rect.x, y);
        for (int x = 0; x < rect.width; x++) {
            count += row[x];
        }
    }
    return count;
}

// libm's log2 differs between platforms in its last bits, and this series does not.
static double portable_log2(double value) {
    static const double odd_inverses[] = {1.0 / 21, 1.0 / 19, 1.0 / 17, 1.0 / 15,
                                          1.0 / 13, 1.0 / 11, 1.0 / 9,  1.0 / 7,
                                          1.0 / 5,  1.0 / 3,  1.0};
    const double half_root_two = 0.7071067811865476;
    const double two_over_ln_two = 2.8853900817779268;
    int exponent = 0;
    double mantissa = frexp(value, &exponent);
    if (mantissa < half_root_two) {
        mantissa *= 2;
        exponent--;
    }
    double ratio = (mantissa - 1) / (mantissa + 1);
    double sum = 0;
    for (size_t term = 0; term < TW_COUNT(odd_inverses); term++) {
        sum = sum * (ratio * ratio) + odd_inverses[term];
    }
    return exponent + two_over_ln_two * ratio * sum;
}

static double binary_entropy(int count, int total) {
    if (count == 0 || count == total) {
        return 0;
    }
    double share = (double)count / total;
    double rest = (double)(total - count) / total;
    return -share * portable_log2(share) - rest * portable_log2(rest);
}

// Equation 3 of Khalifa and Togelius (2017). A side shorter than 5 has one cell for each tile.
static double entropy(const tw_meter *meter) {
    const tw_mask *mask = &meter->mask;
    int columns = mask->width < ENTROPY_CELLS ? mask->width : ENTROPY_CELLS;
    int rows = mask->height < ENTROPY_CELLS ? mask->height : ENTROPY_CELLS;
    double sum = 0;
    for (int row = 0; row < rows; row++) {
        for (int column = 0; column < columns; column++) {
            tw_rect cell = {column * mask->width / columns, row * mask->height / rows, 0, 0};
            cell.width = (column + 1) * mask->width / columns - cell.x;
            cell.height = (row + 1) * mask->height / rows - cell.y;
            sum += binary_entropy(count_open(mask, cell), cell.width * cell.height);
        }
    }
    return sum / (rows * columns);
}

static double open_share(const tw_meter *meter) {
    const tw_mask *mask = &meter->mask;
    int open = count_open(mask, (tw_rect){0, 0, mask->width, mask->height});
    return (double)open / (mask->width * mask->height);
}

static double dead_ends(const tw_meter *meter) {
    const tw_mask *mask = &meter->mask;
    const uint8_t *cells = mask->cells;
    int32_t stride = mask->stride;
    int32_t end = tw_mask_index(mask, 0, mask->height);
    int count = 0;
    for (int32_t cell = stride; cell < end; cell++) {
        int around =
            cells[cell - stride] + cells[cell - 1] + cells[cell + 1] + cells[cell + stride];
        count += cells[cell] & (around == 1);
    }
    return count;
}

static double open_areas(const tw_meter *meter) {
    return meter->areas.open;
}

static double largest_area(const tw_meter *meter) {
    return meter->areas.largest_open;
}

static double isolated_elements(const tw_meter *meter) {
    return meter->areas.open + meter->areas.closed;
}

static double longest_path(const tw_meter *meter) {
    return meter->longest_path;
}

static tw_status count_areas(tw_meter *meter, tw_error *error) {
    if (!meter->areas_counted) {
        TW_TRY(tw_areas_count(&meter->areas, &meter->mask, error));
        meter->areas_counted = true;
    }
    return TW_OK;
}

static tw_status search_paths(tw_meter *meter, tw_error *error) {
    return tw_paths_longest(&meter->paths, &meter->mask, &meter->longest_path, error);
}

static const struct {
    const char *name;
    tw_status (*prepare)(tw_meter *meter, tw_error *error); // the part that can fail, if any
    double (*value)(const tw_meter *meter);
} metrics[TW_METRIC_COUNT] = {
    [TW_METRIC_OPEN_SHARE] = {"open_share", NULL, open_share},
    [TW_METRIC_OPEN_AREAS] = {"open_areas", count_areas, open_areas},
    [TW_METRIC_LARGEST_AREA] = {"largest_area", count_areas, largest_area},
    [TW_METRIC_ISOLATED_ELEMENTS] = {"isolated_elements", count_areas, isolated_elements},
    [TW_METRIC_ENTROPY] = {"entropy", NULL, entropy},
    [TW_METRIC_LONGEST_PATH] = {"longest_path", search_paths, longest_path},
    [TW_METRIC_DEAD_ENDS] = {"dead_ends", NULL, dead_ends},
};

const char *tw_metric_name(tw_metric metric) {
    return (unsigned)metric < TW_METRIC_COUNT ? metrics[metric].name : NULL;
}

tw_status tw_meter_create(const tw_meter_options *options, tw_meter **meter, tw_error *error) {
    *meter = NULL;
    tw_meter_options settings = tw_meter_options_default();
    TW_TRY(tw_options_load(&settings, options, error));
    tw_meter *made = tw_allocate(&settings.allocator, 1, sizeof *made);
    if (!made) {
        return tw_fail_memory(error);
    }
    made->allocator = settings.allocator;
    made->mask.allocator = settings.allocator;
    made->areas.allocator = settings.allocator;
    made->paths = tw_paths_start(settings.allocator);
    made->paths.should_cancel = settings.should_cancel;
    made->paths.user = settings.user;
    *meter = made;
    return TW_OK;
}

void tw_meter_destroy(tw_meter *meter) {
    if (!meter) {
        return;
    }
    tw_allocator allocator = meter->allocator;
    tw_mask_release(&meter->mask);
    tw_areas_release(&meter->areas);
    tw_paths_release(&meter->paths);
    tw_release(&allocator, meter);
}

tw_status tw_meter_load(tw_meter *meter, const tw_level *level, const tw_entity_set *open,
                        tw_error *error) {
    tw_entity_set set = open ? *open : tw_level_open_entities(level);
    meter->loaded = false;
    meter->areas_counted = false;
    TW_TRY(tw_mask_fill(&meter->mask, level, &set, error));
    meter->loaded = true;
    return TW_OK;
}

tw_status tw_meter_measure(tw_meter *meter, tw_metric metric, double *value, tw_error *error) {
    if (!tw_metric_name(metric)) {
        return tw_fail(error, TW_ERROR_ARGUMENT, "there is no metric number %d", (int)metric);
    }
    if (!meter->loaded) {
        return tw_fail(error, TW_ERROR_ARGUMENT,
                       "the meter has no level; call tw_meter_load first");
    }
    if (metrics[metric].prepare) {
        TW_TRY(metrics[metric].prepare(meter, error));
    }
    *value = metrics[metric].value(meter);
    return TW_OK;
}

tw_status tw_meter_path(tw_meter *meter, const tw_level *level, const tw_entity_set *from,
                        const tw_entity_set *to, const tw_entity_set *through, int *steps,
                        tw_error *error) {
    tw_entity_set set = through ? *through : tw_level_open_entities(level);
    return tw_paths_shortest(&meter->paths, level, from, to, &set, steps, error);
}
