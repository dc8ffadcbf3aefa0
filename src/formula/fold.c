/* Makes operations, and simplifies them as it does. */
#include "formula/constant.h"
#include "formula/nodes.h"

/* Larger rationals stay operations, so that a tower of squares cannot fill the memory. */
enum { MAX_BITS = 1 << 14 };

static bool exact_root(mpq_ptr out, mpq_srcptr a)
{
    if (!mpz_perfect_square_p(mpq_numref(a)) || !mpz_perfect_square_p(mpq_denref(a)))
        return false;
    mpz_sqrt(mpq_numref(out), mpq_numref(a));
    mpz_sqrt(mpq_denref(out), mpq_denref(a));
    return true;
}

static bool set_whole(mpq_ptr out, long value)
{
    mpq_set_si(out, value, 1);
    return true;
}

/* False if the result is not rational. */
static bool apply_exactly(vf_expr_op op, mpq_ptr out, mpq_srcptr a, mpq_srcptr b)
{
    switch (op) {
    case VF_EXPR_NEG:
        mpq_neg(out, a);
        return true;
    case VF_EXPR_ABS:
        mpq_abs(out, a);
        return true;
    case VF_EXPR_FLOOR:
        mpz_fdiv_q(mpq_numref(out), mpq_numref(a), mpq_denref(a));
        return true;
    case VF_EXPR_ADD:
        mpq_add(out, a, b);
        return true;
    case VF_EXPR_SUB:
        mpq_sub(out, a, b);
        return true;
    case VF_EXPR_MUL:
        mpq_mul(out, a, b);
        return true;
    case VF_EXPR_DIV:
    case VF_EXPR_RATIO:
        if (mpq_sgn(b))
            mpq_div(out, a, b);
        return mpq_sgn(b) || op == VF_EXPR_RATIO;
    case VF_EXPR_MIN:
    case VF_EXPR_MAX:
    case VF_EXPR_PEAK:
        mpq_set(out, (mpq_cmp(a, b) < 0) == (op == VF_EXPR_MIN) ? a : b);
        return true;
    case VF_EXPR_SQRT:
        return exact_root(out, a);
    case VF_EXPR_EXP:
    case VF_EXPR_COS:
        return !mpq_sgn(a) && set_whole(out, 1);
    case VF_EXPR_SIN:
    case VF_EXPR_TANH:
        return !mpq_sgn(a);
    case VF_EXPR_SIGN:
        return set_whole(out, mpq_sgn(a));
    case VF_EXPR_NOT:
        return set_whole(out, !mpq_sgn(a));
    case VF_EXPR_LESS:
        return set_whole(out, mpq_cmp(a, b) < 0);
    case VF_EXPR_AT_MOST:
        return set_whole(out, mpq_cmp(a, b) <= 0);
    case VF_EXPR_EQUAL:
        return set_whole(out, mpq_equal(a, b) != 0);
    default:
        return false;
    }
}

static bool is_small(mpq_srcptr value)
{
    return value &&
           mpz_sizeinbase(mpq_numref(value), 2) + mpz_sizeinbase(mpq_denref(value), 2) <= MAX_BITS;
}

static vf_expr fold_numbers(vf_exprs *graph, const vf_expr_node *operation)
{
    mpq_srcptr a = graph->nodes[operation->a].exact;
    mpq_srcptr b = operation->b == VF_NO_EXPR ? a : graph->nodes[operation->b].exact;
    if (!is_small(a) || !is_small(b))
        return VF_NO_EXPR;
    mpq_t value;
    mpq_init(value);
    const vf_expr folded =
        apply_exactly(operation->op, value, a, b) ? vf_expr_rational(graph, value) : VF_NO_EXPR;
    mpq_clear(value);
    return folded;
}

static bool is_zero_or_one(const vf_exprs *graph, vf_expr expr)
{
    const vf_expr_node *node = &graph->nodes[expr];
    if (node->op == VF_EXPR_LEAF)
        return node->leaf == VF_LEAF_LINKED || node->leaf == VF_LEAF_INSIDE ||
               node->leaf == VF_LEAF_PASSED;
    return expr <= VF_ONE || (node->op >= VF_EXPR_LESS && node->op <= VF_EXPR_OR) ||
           (node->op >= VF_EXPR_NOT && node->op <= VF_EXPR_SEAMLESS);
}

static vf_expr truth_of(vf_exprs *graph, vf_expr expr)
{
    if (is_zero_or_one(graph, expr))
        return expr;
    return vf_expr_unary(graph, VF_EXPR_NOT, vf_expr_binary(graph, VF_EXPR_EQUAL, expr, VF_ZERO));
}

static vf_expr fold_logic(vf_exprs *graph, vf_expr_op op, vf_expr a, vf_expr b)
{
    if (!graph->nodes[a].exact && !graph->nodes[b].exact)
        return VF_NO_EXPR;
    const vf_expr known = graph->nodes[a].exact ? a : b, other = known == a ? b : a;
    if (op == VF_EXPR_AND)
        return known == VF_ZERO ? VF_ZERO : truth_of(graph, other);
    return known == VF_ZERO ? truth_of(graph, other) : VF_ONE;
}

static vf_expr fold_comparison(const vf_exprs *graph, vf_expr_op op, vf_expr a, vf_expr b)
{
    if (!vf_expr_is_constant(graph, a) || !vf_expr_is_constant(graph, b))
        return VF_NO_EXPR;
    const int order = vf_constant_sure_order(graph, a, b);
    if (order == VF_OPEN_ORDER)
        return VF_NO_EXPR;
    return vf_expr_apply(op, order, 0, 0) != 0 ? VF_ONE : VF_ZERO;
}

/* x^2 is z, and likewise for a constant, so that either spelling gives one node. */
static vf_expr fold_square(const vf_exprs *graph, vf_expr a)
{
    if (graph->nodes[a].op != VF_EXPR_SQRT)
        return VF_NO_EXPR;
    const vf_expr under = graph->nodes[a].a;
    if (vf_expr_is_constant(graph, under))
        return vf_constant_sure_order(graph, under, VF_ZERO) == 1 ? under : VF_NO_EXPR;
    const vf_expr_node *node = &graph->nodes[under];
    return node->op == VF_EXPR_LEAF && node->leaf == VF_LEAF_Z ? under : VF_NO_EXPR;
}

/* A simpler expression that equals this operation wherever it is defined, or VF_NO_EXPR. */
static vf_expr fold(vf_exprs *graph, const vf_expr_node *operation)
{
    const vf_expr_op op = operation->op;
    const vf_expr a = operation->a, b = operation->b, folded = fold_numbers(graph, operation);
    if (folded != VF_NO_EXPR)
        return folded;
    switch (op) { /* in a sum or a product, 0 and 1 come first */
    case VF_EXPR_NEG:
        return graph->nodes[a].op == VF_EXPR_NEG ? graph->nodes[a].a : VF_NO_EXPR;
    case VF_EXPR_ADD:
        return a == VF_ZERO ? b : VF_NO_EXPR;
    case VF_EXPR_SUB:
        if (a == b || b == VF_ZERO)
            return a == b ? VF_ZERO : a;
        return a == VF_ZERO ? vf_expr_unary(graph, VF_EXPR_NEG, b) : VF_NO_EXPR;
    case VF_EXPR_MUL:
        if (a <= VF_ONE)
            return a == VF_ONE ? b : VF_ZERO;
        return a == b ? fold_square(graph, a) : VF_NO_EXPR;
    case VF_EXPR_DIV:
    case VF_EXPR_RATIO:
        return (a == VF_ZERO && b != VF_ZERO) || b == VF_ONE ? a : VF_NO_EXPR;
    case VF_EXPR_HELD:
    case VF_EXPR_SEAMLESS:
        return vf_expr_is_constant(graph, a) ? a : VF_NO_EXPR;
    case VF_EXPR_LESS:
    case VF_EXPR_AT_MOST:
    case VF_EXPR_EQUAL:
        return fold_comparison(graph, op, a, b);
    case VF_EXPR_AND:
    case VF_EXPR_OR:
        return fold_logic(graph, op, a, b);
    case VF_EXPR_SUM:
        return a == VF_ZERO || b == VF_ZERO ? VF_ZERO : VF_NO_EXPR;
    case VF_EXPR_WHERE:
        if (graph->nodes[a].exact || b == operation->c)
            return a == VF_ZERO ? operation->c : b;
        return VF_NO_EXPR;
    default:
        return VF_NO_EXPR;
    }
}

vf_expr vf_expr_make(vf_exprs *graph, vf_expr_op op, vf_expr a, vf_expr b, vf_expr c)
{
    const bool swaps = (op == VF_EXPR_ADD || op == VF_EXPR_MUL) && a > b;
    vf_expr_node node = {.op = op, .a = swaps ? b : a, .b = swaps ? a : b, .c = c};
    const vf_expr folded = op == VF_EXPR_PI ? VF_NO_EXPR : fold(graph, &node);
    if (folded != VF_NO_EXPR)
        return folded;
    const vf_expr operands[] = {node.a, node.b, node.c};
    double values[3] = {0};
    for (int k = 0; k < 3 && operands[k] != VF_NO_EXPR; k++) {
        node.reads |= graph->nodes[operands[k]].reads;
        values[k] = graph->nodes[operands[k]].value;
    }
    if (op == VF_EXPR_SUM)
        node.reads = (node.reads & ~VF_READS_PAIR) | VF_READS_SUM;
    if (!node.reads)
        node.value = vf_expr_apply(op, values[0], values[1], values[2]);
    return vf_exprs_intern(graph, node);
}
