/* The expression graph: every formula of a law, as operations on numbers.

   Vectors, definitions and parameters are gone by now. Equal expressions are one node, and a node
   comes after its operands, so a loop over ascending indices evaluates it. Rational constants are
   folded exactly; any other constant keeps its operations, for each evaluator to carry out in its
   own arithmetic. */
#ifndef VF_FORMULA_GRAPH_H
#define VF_FORMULA_GRAPH_H

#include "base/error.h"

#include <gmp.h>

typedef int32_t vf_expr;

/* Every graph starts with the numbers 0 and 1. */
enum { VF_NO_EXPR = -1, VF_ZERO = 0, VF_ONE = 1 };

typedef enum {
    VF_EXPR_NUMBER,
    VF_EXPR_PI,
    VF_EXPR_LEAF,
    /* Of one operand. */
    VF_EXPR_NEG,
    VF_EXPR_SQRT,
    VF_EXPR_EXP,
    VF_EXPR_LOG,
    VF_EXPR_SIN,
    VF_EXPR_COS,
    VF_EXPR_TANH,
    VF_EXPR_ABS,
    VF_EXPR_SIGN,
    VF_EXPR_FLOOR,
    VF_EXPR_NOT,
    VF_EXPR_HELD,     /* its operand, a comparison that sampling holds */
    VF_EXPR_SEAMLESS, /* its operand, a comparison at which the branches meet smoothly */
    /* Of two. */
    VF_EXPR_ADD,
    VF_EXPR_SUB,
    VF_EXPR_MUL,
    VF_EXPR_DIV,
    VF_EXPR_RATIO, /* a / b, but 0 where b is 0; it counts as smooth */
    VF_EXPR_POW,   /* whole and half exponents never come here */
    VF_EXPR_ATAN2,
    VF_EXPR_MIN,
    VF_EXPR_MAX,
    VF_EXPR_PEAK, /* a shift that cancels: any constant near max(a, b) will do */
    VF_EXPR_LESS, /* these five give 0 or 1, and anything but 0 is true */
    VF_EXPR_AT_MOST,
    VF_EXPR_EQUAL,
    VF_EXPR_AND,
    VF_EXPR_OR,
    VF_EXPR_SUM, /* of a, over the other agents for which b holds; neither has a sum in it */
    /* Of three. The branch that is not taken may be undefined. */
    VF_EXPR_WHERE
} vf_expr_op;

/* What a formula reads. A leaf is a kind and an index, which is the axis unless it says otherwise. */
typedef enum {
    /* The same for all agents. */
    VF_LEAF_T,
    VF_LEAF_DT,
    VF_LEAF_PASSED,   /* 1 from the law's moment number `index` on */
    VF_LEAF_CENTRE_Q, /* the means over the flock, weighted by inertia; only in the energy */
    VF_LEAF_CENTRE_P,
    /* Of an agent. */
    VF_LEAF_Q,
    VF_LEAF_P,
    VF_LEAF_ID,
    VF_LEAF_MASS,
    VF_LEAF_DAMPING,
    VF_LEAF_VARIABLE, /* number `index` among the step's own */
    VF_LEAF_NOISE,    /* the step's draw number `index`, in [-1, 1] */
    /* Of a pair. z is a leaf, though it equals |dq|^2, and x is its root. */
    VF_LEAF_DQ,
    VF_LEAF_DP,
    VF_LEAF_Z,
    VF_LEAF_INSIDE, /* 1 inside the agent's radius number `index` */
    VF_LEAF_LINKED,
    VF_LEAF_RANK,
    VF_LEAF_OTHER_ID,
    VF_LEAF_OTHER_MASS,
    VF_LEAF_OTHER_GROUP,
    VF_LEAF_KINDS
} vf_leaf_kind;

#define VF_READS(kind) (1U << (kind))
#define VF_READS_SUM VF_READS(VF_LEAF_KINDS)
#define VF_READS_FLOCK (VF_READS(VF_LEAF_Q) - 1)
#define VF_READS_AGENT (VF_READS(VF_LEAF_DQ) - VF_READS(VF_LEAF_Q))
#define VF_READS_PAIR (VF_READS_SUM - VF_READS(VF_LEAF_DQ))

typedef struct {
    vf_expr_op op;
    vf_expr a, b, c; /* VF_NO_EXPR where unused */
    vf_leaf_kind leaf;
    int index;
    unsigned reads; /* the kinds of leaf below it, where a sum hides those of its pairs */
    double value;   /* if it reads nothing: in binary64 */
    mpq_ptr exact;  /* of a number */
    int origin;     /* the statement that first made it, or -1 */
} vf_expr_node;

/* Making a node never fails by itself: without room it gives VF_ZERO and sets `full`. */
typedef struct {
    vf_expr_node *nodes; /* moves as the graph grows */
    size_t count, capacity;
    vf_expr *table;
    size_t table_size;
    int dimension; /* of dq */
    int origin;    /* given to new nodes */
    bool full;
    bool guessed; /* something rests on an order of constants that only binary64 gave */
} vf_exprs;

/* NULL without memory. */
vf_exprs *vf_exprs_new(int dimension);
void vf_exprs_free(vf_exprs *graph);

vf_expr vf_expr_rational(vf_exprs *graph, mpq_srcptr value);
vf_expr vf_expr_whole(vf_exprs *graph, long value);

/* A decimal such as -1.5e-3, whose size the caller has checked. */
vf_expr vf_expr_decimal(vf_exprs *graph, const char *text, size_t length);
vf_expr vf_expr_leaf(vf_exprs *graph, vf_leaf_kind kind, int index);
vf_expr vf_expr_make(vf_exprs *graph, vf_expr_op op, vf_expr a, vf_expr b, vf_expr c);

static inline vf_expr vf_expr_unary(vf_exprs *graph, vf_expr_op op, vf_expr a)
{
    return vf_expr_make(graph, op, a, VF_NO_EXPR, VF_NO_EXPR);
}

static inline vf_expr vf_expr_binary(vf_exprs *graph, vf_expr_op op, vf_expr a, vf_expr b)
{
    return vf_expr_make(graph, op, a, b, VF_NO_EXPR);
}

static inline bool vf_expr_is_constant(const vf_exprs *graph, vf_expr expr)
{
    return graph->nodes[expr].reads == 0;
}

/* One operation in binary64; not for numbers, leaves and sums. */
double vf_expr_apply(vf_expr_op op, double a, double b, double c);

/* The nodes that the roots need, ascending, for free(); NULL without memory. Unless `into_sums`, a
   sum counts as a leaf. */
vf_expr *vf_exprs_needed(const vf_exprs *graph, const vf_expr *roots, size_t root_count,
                         bool into_sums, size_t *count);

#endif
