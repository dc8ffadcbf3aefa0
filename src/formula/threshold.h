/* What the comparisons of an expression say about distances and times. */
#ifndef VF_FORMULA_THRESHOLD_H
#define VF_FORMULA_THRESHOLD_H

#include "formula/graph.h"

/* A comparison that says `variable` < `limit`, or with `closed` <=, or with `above` the opposite. */
typedef struct {
    vf_expr limit; /* a constant; for z it may be negative, and nothing is then below it */
    bool closed, above;
} vf_threshold;

/* Solves a VF_EXPR_LESS or VF_EXPR_AT_MOST for the leaf z or t, through any chain of monotone
   operations with constants. False if it is not of that kind. */
bool vf_expr_threshold(vf_exprs *graph, vf_expr comparison, vf_expr variable, vf_threshold *found);

/* Which pairs can add to a sum. */
typedef struct {
    bool linked;        /* only linked ones */
    double reach;       /* only those no farther than about this; infinite without such a bound */
    vf_threshold bound; /* the same of z, exactly, if the reach is finite */
} vf_support;

vf_support vf_expr_support(vf_exprs *graph, vf_expr sum);
vf_support vf_support_union(vf_exprs *graph, vf_support a, vf_support b);

#endif
