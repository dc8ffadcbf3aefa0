#include "formula/threshold.h"

#include "formula/constant.h"

#include <math.h>
#include <stdlib.h>

enum { MAX_DEPTH = 32 };

static double value_of(const vf_exprs *graph, vf_expr constant)
{
    return graph->nodes[constant].value;
}

static bool is_never_negative(vf_exprs *graph, vf_expr expr, int depth)
{
    const vf_expr_node *node = &graph->nodes[expr];
    if (!node->reads || node->op == VF_EXPR_LEAF)
        return node->reads ? node->leaf == VF_LEAF_Z : vf_constant_sign(graph, expr) >= 0;
    if (node->op == VF_EXPR_MUL && node->a == node->b)
        return true;
    if (node->op == VF_EXPR_ADD || node->op == VF_EXPR_MUL || node->op == VF_EXPR_DIV)
        return depth < 8 && is_never_negative(graph, node->a, depth + 1) &&
               is_never_negative(graph, node->b, depth + 1);
    return node->op == VF_EXPR_SQRT || node->op == VF_EXPR_EXP;
}

/* "expr < limit" is being solved. */
typedef struct {
    vf_exprs *graph;
    vf_expr expr;
    vf_threshold found;
} inequality;

/* Both sides have changed their order: a < b has become not (a <= b). */
static void turn_over(vf_threshold *found)
{
    found->above = !found->above;
    found->closed = !found->closed;
}

static bool move_on(inequality *state, vf_expr inner, vf_expr_op op, vf_expr a, vf_expr b,
                    bool turns)
{
    state->expr = inner;
    state->found.limit = vf_expr_binary(state->graph, op, a, b);
    if (turns)
        turn_over(&state->found);
    return true;
}

/* An operation that has a constant on one side. */
static bool undo_arithmetic(inequality *state, const vf_expr_node *node)
{
    vf_exprs *graph = state->graph;
    const bool leads = vf_expr_is_constant(graph, node->a);
    const vf_expr known = leads ? node->a : node->b, inner = leads ? node->b : node->a;
    const vf_expr limit = state->found.limit;
    if (!vf_expr_is_constant(graph, known))
        return false;
    if (node->op == VF_EXPR_ADD)
        return move_on(state, inner, VF_EXPR_SUB, limit, known, false);
    if (node->op == VF_EXPR_SUB)
        return move_on(state, inner, leads ? VF_EXPR_SUB : VF_EXPR_ADD, known, limit, leads);
    const int sign = vf_constant_sign(graph, known);
    if (sign == 0)
        return false;
    if (node->op == VF_EXPR_MUL)
        return move_on(state, inner, VF_EXPR_DIV, limit, known, sign < 0);
    if (!leads)
        return move_on(state, inner, VF_EXPR_MUL, limit, known, sign < 0);
    return sign == vf_constant_sign(graph, limit) && is_never_negative(graph, inner, 0) &&
           move_on(state, inner, VF_EXPR_DIV, known, limit, sign > 0);
}

static bool undo_outermost(inequality *state)
{
    vf_exprs *graph = state->graph;
    const vf_expr_node node = graph->nodes[state->expr];
    const vf_expr limit = state->found.limit;
    switch (node.op) {
    case VF_EXPR_NEG:
        return move_on(state, node.a, VF_EXPR_SUB, VF_ZERO, limit, true);
    case VF_EXPR_SQRT: /* a negative limit stays one, below which there is nothing */
        return move_on(state, node.a, VF_EXPR_MUL, limit,
                       vf_constant_sign(graph, limit) < 0 ? VF_ONE : limit, false);
    case VF_EXPR_EXP:
        return vf_constant_sign(graph, limit) > 0 &&
               move_on(state, node.a, VF_EXPR_LOG, limit, VF_NO_EXPR, false);
    case VF_EXPR_LOG:
        return move_on(state, node.a, VF_EXPR_EXP, limit, VF_NO_EXPR, false);
    case VF_EXPR_MUL:
        if (node.a == node.b)
            return is_never_negative(graph, node.a, 0) && vf_constant_sign(graph, limit) >= 0 &&
                   move_on(state, node.a, VF_EXPR_SQRT, limit, VF_NO_EXPR, false);
        return undo_arithmetic(state, &node);
    case VF_EXPR_ADD:
    case VF_EXPR_SUB:
    case VF_EXPR_DIV:
        return undo_arithmetic(state, &node);
    default:
        return false;
    }
}

bool vf_expr_threshold(vf_exprs *graph, vf_expr comparison, vf_expr variable, vf_threshold *found)
{
    const vf_expr_node node = graph->nodes[comparison];
    if ((node.op != VF_EXPR_LESS && node.op != VF_EXPR_AT_MOST) ||
        node.reads != graph->nodes[variable].reads)
        return false;
    const bool leads = vf_expr_is_constant(graph, node.a);
    inequality state = {graph,
                        leads ? node.b : node.a,
                        {.limit = leads ? node.a : node.b, .closed = node.op == VF_EXPR_AT_MOST}};
    if (!vf_expr_is_constant(graph, state.found.limit))
        return false;
    if (leads)
        turn_over(&state.found);
    for (int depth = 0; state.expr != variable; depth++)
        if (depth == MAX_DEPTH || !undo_outermost(&state))
            return false;
    *found = state.found;
    return isfinite(value_of(graph, found->limit));
}

static const vf_support everywhere = {.reach = INFINITY}, nowhere = {.linked = true};

/* Either would do, so the order need not be sure. */
static vf_support both(vf_support a, vf_support b)
{
    vf_support common = a.reach < b.reach || (a.reach == b.reach && !a.bound.closed) ? a : b;
    common.linked = a.linked || b.linked;
    return common;
}

vf_support vf_support_union(vf_exprs *graph, vf_support a, vf_support b)
{
    const int order = isinf(a.reach) || isinf(b.reach)
                          ? (a.reach > b.reach) - (a.reach < b.reach)
                          : vf_constant_order(graph, a.bound.limit, b.bound.limit);
    vf_support joint = order < 0 || (order == 0 && !a.bound.closed) ? b : a;
    joint.linked = a.linked && b.linked;
    return joint;
}

/* Where a node can be other than 0, and where it can be 0. */
typedef struct {
    vf_support yes, no;
} supports;

static supports of_comparison(vf_exprs *graph, vf_expr comparison)
{
    vf_threshold found;
    if (!vf_expr_threshold(graph, comparison, vf_expr_leaf(graph, VF_LEAF_Z, 0), &found))
        return (supports){everywhere, everywhere};
    const vf_support near = {false, sqrt(fmax(0, value_of(graph, found.limit))), found};
    return found.above ? (supports){everywhere, near} : (supports){near, everywhere};
}

static supports supports_of(vf_exprs *graph, vf_expr expr, const supports *known)
{
    const vf_expr_node node = graph->nodes[expr];
    switch (node.op) {
    case VF_EXPR_LEAF:
        return (supports){{.linked = node.leaf == VF_LEAF_LINKED, .reach = INFINITY}, everywhere};
    case VF_EXPR_LESS:
    case VF_EXPR_AT_MOST:
        return of_comparison(graph, expr);
    case VF_EXPR_NOT:
        return (supports){known[node.a].no, known[node.a].yes};
    case VF_EXPR_NEG:
    case VF_EXPR_HELD:
    case VF_EXPR_SEAMLESS:
        return known[node.a];
    case VF_EXPR_DIV:
    case VF_EXPR_RATIO:
        return (supports){known[node.a].yes, everywhere};
    case VF_EXPR_AND:
    case VF_EXPR_MUL:
    case VF_EXPR_SUM:
        return (supports){both(known[node.a].yes, known[node.b].yes), everywhere};
    case VF_EXPR_OR:
    case VF_EXPR_ADD:
    case VF_EXPR_SUB:
        return (supports){vf_support_union(graph, known[node.a].yes, known[node.b].yes),
                          everywhere};
    case VF_EXPR_WHERE:
        return (supports){vf_support_union(graph, both(known[node.a].yes, known[node.b].yes),
                                           both(known[node.a].no, known[node.c].yes)),
                          everywhere};
    default:
        return (supports){expr == VF_ZERO ? nowhere : everywhere, everywhere};
    }
}

vf_support vf_expr_support(vf_exprs *graph, vf_expr sum)
{
    size_t count;
    vf_expr *needed = vf_exprs_needed(graph, &sum, 1, true, &count);
    supports *known = calloc((size_t)sum + 1, sizeof *known);
    for (size_t k = 0; known && k < count; k++)
        known[needed[k]] = supports_of(graph, needed[k], known);
    const vf_support support = needed && known ? known[sum].yes : everywhere;
    free(needed);
    free(known);
    return support;
}
