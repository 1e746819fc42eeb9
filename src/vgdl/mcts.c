#include "vgdl/mcts.h"

#include "base/error.h"
#include "vgdl/engine/state.h"

#include <math.h>

#define ENDING_VALUE 1e7 // added for a win, and taken off for a loss
#define NOISE 1e-9       // times 12 random bits, to break ties

typedef struct node {
    double total, mean;
    double lowest, highest; // of the values that have passed through
    int visits;
    int child_count;
    int children[TW_VGDL_ACTION_COUNT - 1]; // by action; 0 if untried, since that is the root
} node;

// Both factors of the exploration term, by number of visits.
typedef struct weights {
    double as_parent; // sqrt(2 ln(n + 1))
    double as_child;  // 1 / sqrt(n)
} weights;

struct tw_vgdl_mcts {
    tw_arena arena;
    int iterations, depth;
    tw_vgdl_state *scratch;
    node *nodes;
    weights *weights;
    int *path;
    // These are set for each decision.
    tw_random random;
    int node_count, action_count;
    tw_vgdl_action actions[TW_VGDL_ACTION_COUNT];
};

// ln((n + 1) / n) by its series, since libm's logarithm differs between platforms.
static double log_ratio(int n) {
    double z = 1.0 / (2 * n + 1), power = z, sum = 0;
    for (int odd = 1; power > 1e-20; odd += 2) {
        sum += power / odd;
        power *= z * z;
    }
    return 2 * sum;
}

tw_status tw_vgdl_mcts_create(const tw_vgdl_state *model, int iterations, int depth,
                              tw_vgdl_mcts **mcts, tw_error *error) {
    const tw_allocator *allocator = &model->game->arena.allocator;
    tw_vgdl_mcts *made = *mcts = tw_allocate(allocator, 1, sizeof *made);
    if (!made) {
        return tw_fail_memory(error);
    }
    *made = (tw_vgdl_mcts){.arena.allocator = *allocator, .iterations = iterations, .depth = depth};
    made->nodes = tw_arena_allocate(&made->arena, (size_t)iterations + 1, sizeof *made->nodes);
    made->weights = tw_arena_allocate(&made->arena, (size_t)iterations + 1, sizeof *made->weights);
    made->path = tw_arena_allocate(&made->arena, (size_t)depth + 1, sizeof *made->path);
    if (!made->nodes || !made->weights || !made->path ||
        tw_vgdl_state_copy(model, &made->scratch, error) != TW_OK) {
        tw_vgdl_mcts_destroy(made);
        *mcts = NULL;
        return tw_fail_memory(error);
    }
    double logarithm = 0;
    for (int n = 1; n <= iterations; n++) {
        logarithm += log_ratio(n);
        made->weights[n] = (weights){sqrt(2 * logarithm), 1 / sqrt(n)};
    }
    return TW_OK;
}

void tw_vgdl_mcts_destroy(tw_vgdl_mcts *mcts) {
    if (mcts) {
        tw_allocator allocator = mcts->arena.allocator;
        tw_vgdl_state_destroy(mcts->scratch);
        tw_arena_release(&mcts->arena);
        tw_release(&allocator, mcts);
    }
}

static int add_node(tw_vgdl_mcts *mcts) {
    mcts->nodes[mcts->node_count] = (node){.lowest = INFINITY, .highest = -INFINITY};
    return mcts->node_count++;
}

// Adds a child for a random untried action, and returns that action's index.
static int expand(tw_vgdl_mcts *mcts, node *parent) {
    int skip =
        (int)tw_random_below(&mcts->random, (uint32_t)(mcts->action_count - parent->child_count));
    int choice = 0;
    while (parent->children[choice] || skip-- > 0) {
        choice++;
    }
    parent->children[choice] = add_node(mcts);
    parent->child_count++;
    return choice;
}

// UCB1, on means scaled to the range of values that the parent has seen.
static int select_child(tw_vgdl_mcts *mcts, const node *parent) {
    double scale = parent->highest > parent->lowest ? 1 / (parent->highest - parent->lowest) : 0;
    double urge = mcts->weights[parent->visits].as_parent, best = -1;
    uint64_t noise = tw_random_next(&mcts->random);
    int choice = 0;
    for (int i = 0; i < mcts->action_count; i++, noise >>= 12) {
        const node *child = &mcts->nodes[parent->children[i]];
        double value = (child->mean - parent->lowest) * scale +
                       urge * mcts->weights[child->visits].as_child + NOISE * (int)(noise & 0xFFF);
        choice = value > best ? i : choice;
        best = value > best ? value : best;
    }
    return choice;
}

static void iterate(tw_vgdl_mcts *mcts) {
    tw_vgdl_state *state = mcts->scratch;
    tw_vgdl_result result = TW_VGDL_RUNNING;
    int depth = 0;
    for (bool in_tree = true; in_tree && depth < mcts->depth && result == TW_VGDL_RUNNING;) {
        node *parent = &mcts->nodes[mcts->path[depth]];
        in_tree = parent->child_count == mcts->action_count;
        int choice = in_tree ? select_child(mcts, parent) : expand(mcts, parent);
        mcts->path[++depth] = parent->children[choice];
        result = tw_vgdl_state_step(state, mcts->actions[choice]);
    }
    for (int tick = depth; tick < mcts->depth && result == TW_VGDL_RUNNING; tick++) {
        uint32_t choice = tw_random_below(&mcts->random, (uint32_t)mcts->action_count);
        result = tw_vgdl_state_step(state, mcts->actions[choice]);
    }
    double value = (double)state->now.score +
                   ENDING_VALUE * ((result == TW_VGDL_WIN) - (result == TW_VGDL_LOSS));
    for (int i = 0; i <= depth; i++) {
        node *visited = &mcts->nodes[mcts->path[i]];
        visited->total += value;
        visited->mean = visited->total / ++visited->visits;
        visited->lowest = value < visited->lowest ? value : visited->lowest;
        visited->highest = value > visited->highest ? value : visited->highest;
    }
}

// The most visited action; among those, the best mean; among those, any.
static tw_vgdl_action best_action(tw_vgdl_mcts *mcts) {
    const node *best = NULL;
    int choice = 0;
    uint32_t ties = 0;
    for (int i = 0; i < mcts->action_count; i++) {
        if (!mcts->nodes[0].children[i]) {
            continue;
        }
        const node *child = &mcts->nodes[mcts->nodes[0].children[i]];
        if (!best || child->visits > best->visits ||
            (child->visits == best->visits && child->mean > best->mean)) {
            best = child;
            ties = 0;
        }
        if (child->visits == best->visits && child->mean == best->mean &&
            tw_random_below(&mcts->random, ++ties) == 0) {
            choice = i;
        }
    }
    return mcts->actions[choice];
}

tw_vgdl_action tw_vgdl_mcts_decide(tw_vgdl_mcts *mcts, const tw_vgdl_state *root,
                                   tw_random random) {
    mcts->random = random;
    mcts->action_count = tw_vgdl_state_actions(root, mcts->actions);
    if (mcts->action_count == 0) {
        return TW_VGDL_NOTHING;
    }
    mcts->node_count = 0;
    mcts->path[0] = add_node(mcts);
    for (int i = 0; i < mcts->iterations; i++) {
        tw_vgdl_state_assign(mcts->scratch, root);
        // Fresh chance events, so that the search cannot foresee the real ones.
        mcts->scratch->now.random.state = tw_random_next(&mcts->random);
        iterate(mcts);
    }
    return best_action(mcts);
}
