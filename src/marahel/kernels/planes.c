// One pass of the plane kernel: find where each rule fires, then paint what they write.
#include "marahel/kernels/planes.h"

#include "marahel/explorers/explorers.h"
#include "marahel/interpreter.h"
#include "marahel/kernels/shapes.h"

#include <string.h>

static uint64_t *set_plane(const tw_planes *planes, int set) {
    return tw_plane(planes, TW_PLANE_FIRST_SET + set);
}

static uint64_t *firing_plane(const tw_planes *planes, int rule) {
    return set_plane(planes, planes->plan->set_count + rule);
}

// An executer with one option writes wherever its rule fires.
static uint64_t *stroke_plane(const tw_planes *planes, int index) {
    const tw_stroke *stroke = &planes->plan->strokes[index];
    bool certain = stroke->executer->choice.count == 1;
    return firing_plane(planes,
                        certain ? stroke->rule : planes->pass->explorer->rule_count + index);
}

static uint64_t *copy(const tw_planes *planes, uint64_t *to, const uint64_t *from) {
    return memcpy(to, from, planes->words * sizeof *to);
}

static uint64_t *cleared(const tw_planes *planes, uint64_t *plane) {
    return memset(plane, 0, planes->words * sizeof *plane);
}

// Marks the tiles of the first `visits` visits, which wrap around the end.
static uint64_t *mark_visits(const tw_planes *planes, uint64_t *plane, uint64_t visits) {
    uint32_t area = planes->pass->area;
    if (visits >= area) {
        return copy(planes, plane, tw_plane(planes, TW_PLANE_INSIDE));
    }
    size_t end = planes->start + (size_t)visits;
    tw_plane_fill(cleared(planes, plane), planes->start, end < area ? end : area);
    tw_plane_fill(plane, 0, end > area ? end - area : 0);
    return plane;
}

static tw_addend moved_by(const uint64_t *plane, ptrdiff_t bits, const uint64_t *columns) {
    uint64_t shift = (uint64_t)bits % 64;
    return (tw_addend){plane + (bits - (ptrdiff_t)shift) / 64, columns, 0, shift, 64 - shift};
}

// Marks the visited tiles whose visit draws a number below `bound`, and any of the others. The
// draws come in the order of the visits, so they are rotated to the start.
static uint64_t *mark_draws(const tw_planes *planes, uint64_t *plane, int site, uint64_t bound) {
    const tw_pass *pass = planes->pass;
    const tw_word_routines *routines = planes->routines;
    const uint64_t *inside = tw_plane(planes, TW_PLANE_INSIDE);
    uint64_t *drawn = tw_plane(planes, TW_PLANE_PAINT);
    size_t last = planes->words - TW_VECTOR_WORDS;
    routines->draw(drawn, tw_pass_site(pass, site), bound,
                   tw_plane_words_for((size_t)pass->visit_limit));
    routines->intersect(drawn + last, inside + last, TW_VECTOR_WORDS);
    size_t skipped = planes->start / 64;
    tw_addend unwrapped = moved_by(drawn, -(ptrdiff_t)(planes->start % 64), inside + skipped);
    tw_addend wrapped = moved_by(drawn, (ptrdiff_t)(pass->area - planes->start), inside);
    routines->add(cleared(planes, plane) + skipped, &unwrapped,
                  tw_plane_words_for(pass->area - skipped * 64));
    routines->add(plane, &wrapped, tw_plane_words_for(planes->start));
    return plane;
}

// Each tile's view of `plane` at `place` from it.
static tw_addend addend_at(const tw_planes *planes, const uint64_t *plane, tw_point place,
                           bool inverted) {
    // Any row past the region reads the zeros just past it.
    int rows = place.y < -planes->size.y ? -planes->size.y : place.y;
    rows = rows > planes->size.y ? planes->size.y : rows;
    tw_addend addend = moved_by(plane, (ptrdiff_t)rows * planes->size.x + place.x,
                                planes->columns[TW_PLANE_REACH + place.x]);
    addend.inversion = inverted ? UINT64_MAX : 0;
    return addend;
}

static void add_count(const tw_planes *planes, const tw_term *term, int set, bool taken,
                      tw_addend *addends) {
    bool inverted = tw_set_has(&term->set, TW_TILE_OUT) != taken;
    for (int i = 0; i < term->neighborhood->count; i++) {
        tw_point place = tw_plane_place(planes->plan, term->neighborhood->places[i]);
        addends[i] = addend_at(planes, set_plane(planes, set), place, inverted);
    }
}

// Taking a count away is adding its inverse, less the number of its places.
static void keep_tally(const tw_planes *planes, uint64_t *firing, const tw_condition *condition,
                       tw_tally_sets sets) {
    tw_addend addends[TW_MAX_ADDENDS];
    tw_range extent = tw_tally_extent(condition);
    add_count(planes, condition->added, sets.added, false, addends);
    if (condition->taken != NULL) {
        add_count(planes, condition->taken, sets.taken, true, addends + extent.high);
    }
    tw_range range = {condition->range.low - extent.low, condition->range.high - extent.low};
    tw_sum_test test = {addends, extent.high - extent.low, range, condition->outside};
    planes->routines->keep(firing, &test, planes->words);
}

static void keep_where(const tw_planes *planes, uint64_t *firing, const uint64_t *marks,
                       bool marked) {
    (marked ? planes->routines->intersect : planes->routines->subtract)(firing, marks,
                                                                        planes->words);
}

// Returns false if the condition holds nowhere.
static bool apply_condition(const tw_planes *planes, uint64_t *firing,
                            const tw_condition *condition, tw_tally_sets sets) {
    const tw_term *term = condition->term;
    uint64_t *spare = tw_plane(planes, TW_PLANE_SPARE);
    bool early = false;
    switch (condition->shape) {
    case TW_SHAPE_TALLY:
        keep_tally(planes, firing, condition, sets);
        return true;
    case TW_SHAPE_CHANCE:
        keep_where(planes, firing, mark_draws(planes, spare, term->index, term->bound),
                   !term->negated);
        return true;
    case TW_SHAPE_SPAN:
        mark_visits(planes, spare, tw_span_turn(condition, planes->pass->tiles, &early));
        keep_where(planes, firing, spare, early);
        return true;
    case TW_SHAPE_UNIFORM:
        return tw_condition_holds(planes->pass, condition, (tw_point){0, 0});
    default:
        return condition->shape == TW_SHAPE_ALWAYS;
    }
}

static void count_entities(const tw_planes *planes) {
    for (uint64_t sets = planes->plan->counted_sets; sets != 0; sets &= sets - 1) {
        int set = tw_lowest_bit(sets);
        const uint64_t *plane = set_plane(planes, set);
        uint32_t count = 0;
        for (size_t i = 0; i < planes->words; i++) {
            count += (uint32_t)tw_bit_count(plane[i]);
        }
        planes->pass->generator->region_counts[tw_set_first(&planes->plan->sets[set])] = count;
    }
    planes->pass->counted = true;
}

static void find_firings(const tw_planes *planes) {
    const tw_explorer *explorer = planes->pass->explorer;
    const tw_tally_sets *tallies = planes->plan->tallies;
    uint64_t *waiting = tw_plane(planes, TW_PLANE_WAITING);
    mark_visits(planes, waiting, planes->pass->visit_limit);
    for (int r = 0; r < explorer->rule_count; r++) {
        const tw_rule *rule = &explorer->rules[r];
        uint64_t *firing = copy(planes, firing_plane(planes, r), waiting);
        for (int i = 0; i < rule->condition_count; i++) {
            if (!tw_effort_add(planes->pass->generator, planes->words) ||
                !apply_condition(planes, firing, &rule->conditions[i], tallies[i])) {
                cleared(planes, firing);
                break;
            }
        }
        if (r + 1 < explorer->rule_count) {
            planes->routines->subtract(waiting, firing, planes->words);
        }
        tallies += rule->condition_count;
    }
}

// Counts down `*wanted` over the firings from tile `first` up to `end`. Returns how many tiles
// that took.
static size_t pass_firings(const uint64_t *fired, size_t first, size_t end, uint64_t *wanted) {
    for (size_t at = first; at<end && * wanted> 0; at = (at / 64 + 1) * 64) {
        uint64_t bits = fired[at / 64] >> (at % 64) & tw_low_bits(end - at);
        uint64_t count = (uint64_t)tw_bit_count(bits);
        if (count >= *wanted) {
            size_t last = at + (size_t)tw_nth_bit(bits, *wanted - 1);
            *wanted = 0;
            return last + 1 - first;
        }
        *wanted -= count;
    }
    return *wanted > 0 ? end - first : 0;
}

// Drops the firings that come after the last one that `changes` allows.
static void end_at_last_change(const tw_planes *planes) {
    tw_pass *pass = planes->pass;
    uint64_t *fired = cleared(planes, tw_plane(planes, TW_PLANE_SPARE));
    for (int r = 0; r < pass->explorer->rule_count; r++) {
        planes->routines->unite(fired, firing_plane(planes, r), planes->words);
    }
    uint64_t wanted = pass->firing_limit;
    size_t visits = pass_firings(fired, planes->start, pass->area, &wanted);
    visits += pass_firings(fired, 0, planes->start, &wanted);
    if (wanted == 0) {
        pass->visits = visits;
        uint64_t *visited = mark_visits(planes, fired, visits);
        for (int r = 0; r < pass->explorer->rule_count; r++) {
            planes->routines->intersect(firing_plane(planes, r), visited, planes->words);
        }
    }
}

// Shares out each rule's firings among the options of its executers.
static void draw_strokes(const tw_planes *planes) {
    for (int i = 0; i < planes->plan->stroke_count; i++) {
        const tw_stroke *stroke = &planes->plan->strokes[i];
        const tw_choice *choice = &stroke->executer->choice;
        if (stroke->option + 1 == choice->count ||
            !tw_effort_add(planes->pass->generator, planes->words)) {
            continue;
        }
        uint64_t *undecided = stroke_plane(planes, i + choice->count - 1 - stroke->option);
        if (stroke->option == 0) {
            copy(planes, undecided, firing_plane(planes, stroke->rule));
        }
        uint64_t *chosen = mark_draws(planes, stroke_plane(planes, i), choice->site,
                                      choice->options[stroke->option].bound);
        planes->routines->intersect(chosen, undecided, planes->words);
        planes->routines->subtract(undecided, chosen, planes->words);
    }
}

// Returns false only if no plane changed.
static bool paint(const tw_planes *planes, const tw_stroke *stroke, const uint64_t *marks) {
    uint8_t tile = (uint8_t)stroke->executer->choice.options[stroke->option].value;
    bool changed = false;
    for (int set = 0; set < planes->plan->set_count &&
                      tw_effort_add(planes->pass->generator, planes->words / TW_VECTOR_WORDS);
         set++) {
        if (tw_set_has(&planes->plan->sets[set], tile)) {
            changed |= planes->routines->unite(set_plane(planes, set), marks, planes->words);
        } else {
            planes->routines->subtract(set_plane(planes, set), marks, planes->words);
        }
    }
    return changed;
}

// The tiles that lie at one of the places from a marked tile.
static const uint64_t *spread(const tw_planes *planes, const uint64_t *marks,
                              const tw_point *places, int count, bool transposed) {
    uint64_t *reached = cleared(planes, tw_plane(planes, TW_PLANE_PAINT));
    for (int i = 0;
         i < count && tw_effort_add(planes->pass->generator, planes->words / TW_VECTOR_WORDS);
         i++) {
        tw_point place = tw_point_swapped(places[i], transposed);
        tw_addend addend = addend_at(planes, marks, (tw_point){-place.x, -place.y}, false);
        planes->routines->add(reached, &addend, planes->words);
    }
    planes->routines->intersect(reached, tw_plane(planes, TW_PLANE_INSIDE), planes->words);
    return reached;
}

static bool paint_in_any_order(const tw_planes *planes) {
    bool changed = false;
    for (int i = 0; i < planes->plan->stroke_count; i++) {
        const tw_stroke *stroke = &planes->plan->strokes[i];
        const tw_neighborhood *neighborhood = stroke->executer->neighborhood;
        const uint64_t *marks = stroke_plane(planes, i);
        if (!tw_neighborhood_is_self(neighborhood)) {
            marks = spread(planes, marks, neighborhood->places, neighborhood->count,
                           planes->plan->transposed);
        }
        changed |= paint(planes, stroke, marks);
    }
    return changed;
}

// The visits from the start to the end of the region come first, and then those that wrapped.
static void paint_in_scan_order(const tw_planes *planes) {
    const tw_plane_plan *plan = planes->plan;
    uint64_t *unwrapped =
        mark_visits(planes, tw_plane(planes, TW_PLANE_WAITING), planes->pass->area - planes->start);
    for (int lap = 0; lap < (planes->start > 0 ? 2 : 1); lap++) {
        for (int i = 0; i < plan->dab_count && planes->pass->generator->status == TW_OK; i++) {
            const tw_dab *dab = &plan->dabs[i];
            uint64_t *marks =
                copy(planes, tw_plane(planes, TW_PLANE_SPARE), stroke_plane(planes, dab->stroke));
            keep_where(planes, marks, unwrapped, lap == 0);
            paint(planes, &plan->strokes[dab->stroke],
                  spread(planes, marks, &dab->place, 1, false));
        }
    }
}

bool tw_planes_run(tw_planes *planes) {
    tw_pass *pass = planes->pass;
    tw_point start = tw_plane_place(planes->plan, tw_scan_start(pass));
    planes->start = (uint32_t)start.y * (uint32_t)planes->size.x + (uint32_t)start.x;
    pass->visits = pass->visit_limit;
    count_entities(planes);
    find_firings(planes);
    if (pass->firing_limit < pass->visit_limit) {
        end_at_last_change(planes);
    }
    draw_strokes(planes);
    bool changed = true;
    if (planes->plan->dab_count > 0) {
        paint_in_scan_order(planes);
    } else {
        changed = paint_in_any_order(planes);
    }
    return tw_pass_settle(pass) && (changed || !planes->plan->same_each_repeat);
}
