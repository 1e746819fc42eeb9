// Running one explorer: for each repeat, for each region, a pass. Also what that costs.
#include "marahel/explorers/explorers.h"
#include "marahel/interpreter.h"
#include "marahel/kernels/planes.h"
#include "marahel/kernels/tables.h"

// Steps of work that a pass costs besides its visits.
#define PASS_COST 200
#define PICK_COST 8
#define TILES_COPIED_PER_STEP 16
#define TRACKER_COST_PER_TILE 2

static uint64_t smaller(uint64_t one, uint64_t other) {
    return one < other ? one : other;
}

// Sets the region, and the budget that each pass over it has.
static void aim(tw_pass *pass, tw_rect region) {
    const tw_explorer *explorer = pass->explorer;
    bool budgeted = (explorer->type->traits & TW_NO_BUDGET) == 0;
    pass->region = region;
    pass->area = (uint32_t)region.width * (uint32_t)region.height;
    pass->tiles = explorer->tiles != TW_UNSET ? (uint64_t)explorer->tiles : pass->area;
    if (explorer->percentage != TW_UNSET) {
        pass->tiles = smaller(pass->tiles, (uint64_t)(explorer->percentage * pass->area + 0.5));
    }
    pass->changes = explorer->changes != TW_UNSET ? (uint64_t)explorer->changes : pass->area;
    pass->visit_limit = budgeted || explorer->tiles != TW_UNSET ? pass->tiles : UINT64_MAX;
    pass->firing_limit = budgeted || explorer->changes != TW_UNSET ? pass->changes : UINT64_MAX;
    if (explorer->type->traits & TW_VISITS_ONCE) {
        pass->visit_limit = smaller(pass->visit_limit, pass->area);
    }
    pass->paid_visits = budgeted ? smaller(pass->visit_limit, pass->firing_limit) : 0;
}

static uint64_t opening_cost(const tw_pass *pass) {
    const tw_explorer *explorer = pass->explorer;
    uint64_t per_tile =
        (uint64_t)explorer->tracker_count * TRACKER_COST_PER_TILE + explorer->counts_region;
    return pass->area / TILES_COPIED_PER_STEP + (uint64_t)pass->region.height +
           pass->area * per_tile;
}

static uint64_t pass_cost(const tw_pass *pass) {
    const tw_explorer *explorer = pass->explorer;
    uint64_t cost = PASS_COST + tw_work_product(pass->paid_visits, explorer->visit_cost);
    if (explorer->type->setup_cost != NULL) {
        cost = tw_work_sum(cost, explorer->type->setup_cost(pass));
    }
    bool stays_open = pass->generator->selected.count == 1 && !explorer->buffered;
    return stays_open ? cost : tw_work_sum(cost, opening_cost(pass));
}

bool tw_explorer_prepay(tw_generator *generator, int index) {
    const tw_explorer *explorer = &generator->program->explorers[index];
    if (!tw_regions_select(generator, index)) {
        return false;
    }
    uint64_t listed = (uint64_t)generator->regions.count + (uint64_t)generator->selected.count;
    uint64_t once = (listed + (uint64_t)explorer->pick_count) * PICK_COST;
    if (!tw_effort_add(generator, once)) {
        return false;
    }
    uint64_t each_repeat = 1;
    uint64_t asked_visits = 0;
    tw_pass pass;
    pass.generator = generator;
    pass.explorer = explorer;
    for (int i = 0; i < generator->selected.count; i++) {
        aim(&pass, generator->selected.items[i]);
        once += opening_cost(&pass);
        if (explorer->changes == TW_UNSET && pass.firing_limit != UINT64_MAX && pass.area > 0) {
            asked_visits += pass.visit_limit;
        }
        each_repeat = tw_work_sum(each_repeat, pass_cost(&pass));
    }
    if (explorer->counts_map) {
        once += (uint64_t)generator->size.x * (uint64_t)generator->size.y;
    }
    uint64_t repeated = tw_work_product(each_repeat, (uint64_t)explorer->repeats);
    // With more `tiles` than the area, rules that seldom fire would make all those visits.
    uint64_t asked = tw_work_product(tw_work_product(asked_visits, explorer->visit_cost),
                                     (uint64_t)explorer->repeats);
    return tw_work_foresee(generator, asked) &&
           tw_work_spend(generator, tw_work_sum(once, repeated));
}

// Which passes to make over a region while it is open.
typedef struct stretch {
    uint64_t explorer_key;
    int region;
    int first_repeat, end_repeat;
} stretch;

static bool begin(tw_pass *pass, const stretch *passes, int repeat) {
    aim(pass, pass->region);
    uint64_t repeat_key = tw_random_at(passes->explorer_key, (uint64_t)repeat + 1);
    pass->repeat = repeat;
    pass->key = tw_random_at(repeat_key, (uint64_t)passes->region);
    pass->random = (tw_random){tw_pass_site(pass, TW_SITE_EXPLORER)};
    pass->visits = 0;
    pass->firings = 0;
    pass->complete = TW_UNSET;
    return tw_effort_add(pass->generator, PASS_COST + pass->area / TILES_COPIED_PER_STEP);
}

static void run_in_planes(tw_pass *pass, const stretch *passes) {
    tw_planes planes;
    if (!tw_planes_open(&planes, pass)) {
        return;
    }
    for (int repeat = passes->first_repeat; repeat < passes->end_repeat; repeat++) {
        if (!begin(pass, passes, repeat) || !tw_planes_run(&planes)) {
            break;
        }
    }
    tw_planes_close(&planes);
}

static void run_by_visits(tw_pass *pass, const stretch *passes) {
    const tw_explorer *explorer = pass->explorer;
    bool use_tables = explorer->table_plan != NULL && !pass->generator->options.interpret;
    tw_tables tables;
    pass->visit = tw_interpreter_visit;
    if (!(use_tables ? tw_tables_open(&tables, pass) : tw_pass_open(pass, (tw_point){0, 0}))) {
        return;
    }
    for (int repeat = passes->first_repeat; repeat < passes->end_repeat; repeat++) {
        if (!begin(pass, passes, repeat) || (explorer->buffered && !tw_pass_take_snapshot(pass))) {
            break;
        }
        if (use_tables) {
            tw_tables_begin(&tables, pass);
        }
        if (use_tables && explorer->table_plan->ring_tallies != NULL) {
            tw_tables_scan(&tables, pass);
        } else {
            explorer->type->explore(pass);
        }
    }
    pass->kernel = NULL;
    tw_pass_close(pass);
}

static bool run_stretch(tw_pass *pass, const stretch *passes) {
    aim(pass, pass->generator->selected.items[passes->region]);
    if (pass->area == 0 || pass->visit_limit == 0 || pass->firing_limit == 0) {
        return tw_effort_add(pass->generator, PICK_COST);
    }
    if (!pass->generator->options.interpret && tw_planes_suit(pass)) {
        run_in_planes(pass, passes);
    } else {
        run_by_visits(pass, passes);
    }
    return pass->generator->status == TW_OK;
}

bool tw_explorer_run(tw_generator *generator, int index) {
    const tw_explorer *explorer = &generator->program->explorers[index];
    if (!tw_regions_select(generator, index)) {
        return false;
    }
    if (explorer->counts_map) {
        tw_count_tiles(generator->level->tiles, generator->size.x, generator->size,
                       generator->map_counts);
    }
    tw_pass pass = {.generator = generator, .explorer = explorer};
    uint64_t key = tw_random_at(generator->key, TW_KEY_FIRST_EXPLORER + (uint64_t)index);
    int regions = generator->selected.count;
    if (regions <= 1) {
        return regions == 0 || run_stretch(&pass, &(stretch){key, 0, 0, explorer->repeats});
    }
    for (int repeat = 0; repeat < explorer->repeats; repeat++) {
        for (int region = 0; region < regions; region++) {
            if (!run_stretch(&pass, &(stretch){key, region, repeat, repeat + 1})) {
                return false;
            }
        }
    }
    return true;
}
