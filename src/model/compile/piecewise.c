/* A law in continuous time: its comparisons become radii and moments, at which the solvers stop, and
   what is left must be smooth. */
#include "base/limits.h"
#include "base/memory.h"
#include "formula/constant.h"
#include "formula/rewrite.h"
#include "formula/threshold.h"
#include "model/compile/compile.h"

#include <math.h>

#define READS_SWITCHES (VF_READS(VF_LEAF_INSIDE) | VF_READS(VF_LEAF_PASSED))

/* A comparison may depend on this many others, as clip(x, a, b) does on one. */
enum { MAX_CASES = 4 };

/* Radii or moments in the order in which they turned up. A moment is a `square`. */
typedef struct {
    vf_law_radius *at;
    size_t count, capacity;
} listing;

typedef struct {
    vf_law *law;
    vf_law_group *group;
    bool sampled;
    listing radii, moments;
} cutter;

static double value_of(const vf_exprs *graph, vf_expr constant)
{
    return graph->nodes[constant].value;
}

static vf_expr leaf_for(vf_exprs *graph, listing *list, vf_leaf_kind kind, vf_law_radius item)
{
    size_t k = 0;
    while (k < list->count && (list->at[k].square != item.square ||
                               list->at[k].closed != item.closed || list->at[k].held != item.held))
        k++;
    if (k == list->count && !VF_RESERVE(list->at, list->capacity, k + 1)) {
        graph->full = true;
        return VF_ZERO;
    }
    if (k == list->count)
        list->at[list->count++] = item;
    return vf_expr_leaf(graph, kind, (int)k);
}

static vf_expr first_switch_in(vf_exprs *graph, vf_expr expr)
{
    while (graph->nodes[expr].op != VF_EXPR_LEAF) {
        const vf_expr_node *node = &graph->nodes[expr];
        if (graph->nodes[node->a].reads & READS_SWITCHES)
            expr = node->a;
        else
            expr = graph->nodes[node->b].reads & READS_SWITCHES ? node->b : node->c;
    }
    return expr;
}

/* The comparison in terms of switches, or VF_NO_EXPR. */
static vf_expr solve(cutter *state, vf_expr comparison, int cases)
{
    vf_exprs *graph = state->law->graph;
    const unsigned reads = graph->nodes[comparison].reads, moving = reads & ~READS_SWITCHES;
    const bool of_time = moving == VF_READS(VF_LEAF_T);
    vf_threshold found;
    if (!moving || (!of_time && moving != VF_READS(VF_LEAF_Z)) || cases > MAX_CASES)
        return moving ? VF_NO_EXPR : comparison;
    if (reads & READS_SWITCHES) {
        const vf_expr leaf = first_switch_in(graph, comparison);
        const vf_expr yes =
            solve(state, vf_expr_substitute(graph, comparison, leaf, VF_ONE), cases + 1);
        const vf_expr no =
            solve(state, vf_expr_substitute(graph, comparison, leaf, VF_ZERO), cases + 1);
        return yes == VF_NO_EXPR || no == VF_NO_EXPR
                   ? VF_NO_EXPR
                   : vf_expr_make(graph, VF_EXPR_WHERE, leaf, yes, no);
    }
    const vf_expr variable = vf_expr_leaf(graph, of_time ? VF_LEAF_T : VF_LEAF_Z, 0);
    if (!vf_expr_threshold(graph, comparison, variable, &found))
        return VF_NO_EXPR;
    vf_expr leaf = VF_ZERO; /* no pair is ever inside a radius of 0 for longer than an instant */
    if (of_time)
        leaf = leaf_for(graph, &state->moments, VF_LEAF_PASSED,
                        (vf_law_radius){.square = found.limit});
    else if (vf_constant_sign(graph, found.limit) > 0)
        leaf =
            leaf_for(graph, &state->radii, VF_LEAF_INSIDE,
                     (vf_law_radius){found.limit, vf_expr_unary(graph, VF_EXPR_SQRT, found.limit),
                                     found.closed, false});
    return found.above == of_time ? leaf : vf_expr_unary(graph, VF_EXPR_NOT, leaf);
}

static vf_expr hold(vf_exprs *graph, vf_expr expr, void *context)
{
    cutter *state = context;
    const vf_expr_node node = graph->nodes[expr];
    if (node.op != VF_EXPR_LEAF || node.leaf != VF_LEAF_INSIDE)
        return expr;
    vf_law_radius radius = state->radii.at[node.index];
    radius.held = true;
    return leaf_for(graph, &state->radii, VF_LEAF_INSIDE, radius);
}

/* where(a < b, yes, no), or `expr` itself if that comparison cannot be solved. */
static vf_expr branch(cutter *state, vf_expr expr, vf_expr a, vf_expr b, vf_expr yes, vf_expr no)
{
    vf_exprs *graph = state->law->graph;
    const vf_expr below = solve(state, vf_expr_binary(graph, VF_EXPR_LESS, a, b), 0);
    return below == VF_NO_EXPR ? expr : vf_expr_make(graph, VF_EXPR_WHERE, below, yes, no);
}

/* Time passes a value in an instant, but a pair may stay at a distance, or be held there. */
static vf_expr equality(cutter *state, vf_expr expr)
{
    vf_exprs *graph = state->law->graph;
    const vf_expr_node node = graph->nodes[expr];
    const vf_expr below = solve(state, vf_expr_binary(graph, VF_EXPR_LESS, node.a, node.b), 0);
    const vf_expr up_to = solve(state, vf_expr_binary(graph, VF_EXPR_AT_MOST, node.a, node.b), 0);
    if (below == VF_NO_EXPR || up_to == VF_NO_EXPR || node.reads & READS_SWITCHES)
        return expr;
    return vf_expr_binary(graph, VF_EXPR_SUB, up_to, below);
}

static vf_expr cut(vf_exprs *graph, vf_expr expr, void *context)
{
    const vf_expr_node node = graph->nodes[expr];
    if (node.op == VF_EXPR_HELD)
        return vf_expr_rewrite(graph, node.a, hold, context);
    const unsigned moving = node.reads & ~READS_SWITCHES;
    if (moving != VF_READS(VF_LEAF_Z) && moving != VF_READS(VF_LEAF_T))
        return expr;
    vf_expr solved;
    switch (node.op) {
    case VF_EXPR_LESS:
    case VF_EXPR_AT_MOST:
        solved = solve(context, expr, 0);
        return solved == VF_NO_EXPR ? expr : solved;
    case VF_EXPR_EQUAL:
        return equality(context, expr);
    case VF_EXPR_MIN:
        return branch(context, expr, node.a, node.b, node.a, node.b);
    case VF_EXPR_MAX:
        return branch(context, expr, node.a, node.b, node.b, node.a);
    case VF_EXPR_ABS:
        return branch(context, expr, node.a, VF_ZERO, vf_expr_unary(graph, VF_EXPR_NEG, node.a),
                      node.a);
    case VF_EXPR_SIGN:
        return branch(context, expr, node.a, VF_ZERO, vf_expr_whole(graph, -1), VF_ONE);
    default:
        return expr;
    }
}

/* Unless sampling holds the links, a sum that reaches no farther than they do is one over links. */
static vf_expr confine(vf_exprs *graph, vf_expr expr, void *context)
{
    const cutter *state = context;
    const vf_expr_node node = graph->nodes[expr];
    if (node.op != VF_EXPR_SUM || state->sampled || state->group->link_radius < 0)
        return expr;
    const vf_law_radius link = state->group->radii[state->group->link_radius];
    const vf_support support = vf_expr_support(graph, expr);
    if (support.linked || isinf(support.reach))
        return expr;
    const int order = vf_constant_sure_order(graph, support.bound.limit, link.square);
    if (order > 0 || (order == 0 && support.bound.closed && !link.closed))
        return expr;
    const vf_expr linked = vf_expr_leaf(graph, VF_LEAF_LINKED, 0);
    return vf_expr_binary(graph, VF_EXPR_SUM, node.a,
                          vf_expr_binary(graph, VF_EXPR_AND, node.b, linked));
}

static bool comes_before(const vf_exprs *graph, const vf_law_radius *a, const vf_law_radius *b)
{
    const double left = value_of(graph, a->square), right = value_of(graph, b->square);
    if (left != right)
        return left < right;
    if (a->square != b->square) /* too near for binary64, so as exactly as they are known */
        return graph->nodes[a->square].exact && graph->nodes[b->square].exact
                   ? mpq_cmp(graph->nodes[a->square].exact, graph->nodes[b->square].exact) < 0
                   : a->square < b->square;
    return a->closed != b->closed ? b->closed : b->held && !a->held;
}

/* The switches of one kind that are still in use, with their places in ascending order. */
typedef struct {
    vf_leaf_kind kind;
    int *places; /* by the index that they had; -1 if unused */
} ordering;

static vf_expr renumber(vf_exprs *graph, vf_expr expr, void *context)
{
    const ordering *order = context;
    const vf_expr_node node = graph->nodes[expr];
    return node.op == VF_EXPR_LEAF && node.leaf == order->kind
               ? vf_expr_leaf(graph, node.leaf, order->places[node.index])
               : expr;
}

/* Sorts the list, dropping what neither the roots nor item number *kept use; -1 keeps none. */
static bool sort_used(vf_exprs *graph, listing *list, vf_leaf_kind kind, vf_expr *roots,
                      size_t root_count, int *kept)
{
    size_t count, used = 0;
    vf_expr *needed = vf_exprs_needed(graph, roots, root_count, true, &count);
    ordering order = {kind, calloc(list->count + 1, sizeof(int))};
    bool *is_used = calloc(list->count + 1, sizeof *is_used);
    vf_law_radius *sorted = calloc(list->count + 1, sizeof *sorted);
    const bool ready = needed && order.places && is_used && sorted;
    for (size_t k = 0; ready && k < count; k++)
        if (graph->nodes[needed[k]].op == VF_EXPR_LEAF && graph->nodes[needed[k]].leaf == kind)
            is_used[graph->nodes[needed[k]].index] = true;
    if (ready && *kept >= 0)
        is_used[*kept] = true;
    for (size_t k = 0; ready && k < list->count; k++) {
        for (size_t other = 0; other < list->count; other++)
            order.places[k] +=
                is_used[other] && comes_before(graph, &list->at[other], &list->at[k]);
        if (is_used[k])
            sorted[order.places[k]] = list->at[k];
        used += is_used[k];
    }
    for (size_t k = 0; ready && list->count && k < root_count; k++)
        roots[k] = vf_expr_rewrite(graph, roots[k], renumber, &order);
    if (ready && *kept >= 0)
        *kept = order.places[*kept];
    free(list->at);
    *list = (listing){sorted, used, used};
    free(needed);
    free(order.places);
    free(is_used);
    return ready;
}

/* A step needs no radii but those that sampling holds. */
static vf_expr cut_held(vf_exprs *graph, vf_expr expr, void *context)
{
    const vf_expr_node node = graph->nodes[expr];
    const bool is_held =
        node.op == VF_EXPR_HELD && (node.reads & ~READS_SWITCHES) == VF_READS(VF_LEAF_Z);
    return is_held
               ? vf_expr_rewrite(graph, vf_expr_rewrite(graph, node.a, cut, context), hold, context)
               : expr;
}

static bool cut_step(cutter *state)
{
    vf_exprs *graph = state->law->graph;
    vf_law_group *group = state->group;
    const size_t count = 3 * state->law->step_count;
    vf_expr *roots = calloc(count, sizeof *roots);
    for (size_t k = 0; roots && k < count; k++)
        if ((int)(k % 3) < group->step[k / 3].count)
            roots[k] = vf_expr_rewrite(graph, group->step[k / 3].values[k % 3], cut_held, state);
    const bool sorted =
        roots && sort_used(graph, &state->radii, VF_LEAF_INSIDE, roots, count, &group->link_radius);
    for (size_t k = 0; sorted && k < count; k++)
        group->step[k / 3].values[k % 3] = roots[k];
    free(roots);
    return sorted;
}

static bool cut_input(cutter *state)
{
    vf_exprs *graph = state->law->graph;
    vf_law_group *group = state->group;
    for (int axis = 0; axis < 3; axis++)
        group->piecewise[axis] = vf_expr_rewrite(
            graph, vf_expr_rewrite(graph, group->input[axis], confine, state), cut, state);
    return !graph->full && sort_used(graph, &state->radii, VF_LEAF_INSIDE, group->piecewise, 3,
                                     &group->link_radius);
}

static vf_status cut_group(cutter *state, const vf_source *source, vf_error *error)
{
    vf_law_group *group = state->group;
    state->radii.count = 0;
    if (group->link_radius >= 0)
        leaf_for(state->law->graph, &state->radii, VF_LEAF_INSIDE, group->radii[0]);
    if (!(state->law->step_count ? cut_step(state) : cut_input(state)))
        return VF_NO_MEMORY(error);
    if (state->radii.count > VF_MAX_RADII)
        return vf_scenario_refuse(
            source->scenario, "law.input", error,
            "in continuous time a law can compare x with at most %d distances, "
            "its range among them; use fewer, or add a [step]",
            VF_MAX_RADII);
    for (group->radius_count = 0; (size_t)group->radius_count < state->radii.count;
         group->radius_count++)
        group->radii[group->radius_count] = state->radii.at[group->radius_count];
    return VF_OK;
}

/* The moments are the whole law's, so all the groups are renumbered together. */
static vf_status list_moments(cutter *state, vf_error *error)
{
    vf_law *law = state->law;
    vf_expr roots[VF_MAX_GROUPS * 3];
    int none = -1;
    for (size_t k = 0; k < 3 * law->group_count; k++)
        roots[k] = law->groups[k / 3].piecewise[k % 3];
    if (!sort_used(law->graph, &state->moments, VF_LEAF_PASSED, roots, 3 * law->group_count, &none))
        return VF_NO_MEMORY(error);
    for (size_t k = 0; k < 3 * law->group_count; k++)
        law->groups[k / 3].piecewise[k % 3] = roots[k];
    law->moments = calloc(state->moments.count + 1, sizeof *law->moments);
    if (!law->moments)
        return VF_NO_MEMORY(error);
    for (; law->moment_count < state->moments.count; law->moment_count++)
        law->moments[law->moment_count] = state->moments.at[law->moment_count].square;
    return VF_OK;
}

vf_status vf_compile_piecewise(vf_law *law, const vf_source *source, vf_error *error)
{
    cutter state = {.law = law,
                    .sampled = vf_scenario_is(source->scenario, "time.switching", "sampled")};
    if (law->step_count && !state.sampled)
        return VF_OK;
    vf_status status = VF_OK;
    for (size_t k = 0; status == VF_OK && k < law->group_count; k++) {
        state.group = &law->groups[k];
        status = state.group->exists ? cut_group(&state, source, error) : VF_OK;
    }
    if (status == VF_OK && !law->step_count)
        status = list_moments(&state, error);
    free(state.radii.at);
    free(state.moments.at);
    return status;
}
