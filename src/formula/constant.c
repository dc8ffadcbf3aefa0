#include "formula/constant.h"

#include "formula/enclose.h"

#include <math.h>
#include <stdlib.h>

static vf_interval enclose_constant(const vf_exprs *graph, vf_expr constant)
{
    size_t count;
    vf_expr *needed = vf_exprs_needed(graph, &constant, 1, false, &count);
    vf_interval *memory = calloc((size_t)constant + 2, sizeof *memory);
    vf_interval found = vf_interval_unbounded();
    for (size_t k = 0; needed && memory && k < count; k++) {
        const vf_expr_node *node = &graph->nodes[needed[k]];
        if (node->a == VF_NO_EXPR) /* a number or pi, rounded once */
            found = vf_interval_between(nextafter(node->value, -INFINITY),
                                        nextafter(node->value, INFINITY));
        else
            found = vf_interval_apply(node->op, memory[1 + node->a], memory[1 + node->b],
                                      memory[1 + node->c]);
        memory[1 + needed[k]] = found;
    }
    free(needed);
    free(memory);
    return found;
}

int vf_constant_sure_order(const vf_exprs *graph, vf_expr a, vf_expr b)
{
    if (a == b)
        return 0;
    if (graph->nodes[a].exact && graph->nodes[b].exact) /* equal numbers are one node */
        return mpq_cmp(graph->nodes[a].exact, graph->nodes[b].exact) < 0 ? -1 : 1;
    const vf_interval left = enclose_constant(graph, a), right = enclose_constant(graph, b);
    if (!vf_interval_is_bounded(left) || !vf_interval_is_bounded(right))
        return VF_OPEN_ORDER;
    return left.hi < right.lo ? -1 : left.lo > right.hi ? 1 : VF_OPEN_ORDER;
}

int vf_constant_order(vf_exprs *graph, vf_expr a, vf_expr b)
{
    const int order = vf_constant_sure_order(graph, a, b);
    if (order != VF_OPEN_ORDER)
        return order;
    graph->guessed = true;
    const double left = graph->nodes[a].value, right = graph->nodes[b].value;
    return (left > right) - (left < right);
}
