/* The order of constants, which cancellation can put far from their binary64 values. */
#ifndef VF_FORMULA_CONSTANT_H
#define VF_FORMULA_CONSTANT_H

#include "formula/graph.h"

enum { VF_OPEN_ORDER = 2 };

/* The sign of a - b, by rationals or intervals; VF_OPEN_ORDER if they cannot tell. */
int vf_constant_sure_order(const vf_exprs *graph, vf_expr a, vf_expr b);

/* The same, but an open order is taken from binary64, and the graph is marked as `guessed`. */
int vf_constant_order(vf_exprs *graph, vf_expr a, vf_expr b);

static inline int vf_constant_sign(vf_exprs *graph, vf_expr constant)
{
    return vf_constant_order(graph, constant, VF_ZERO);
}

#endif
