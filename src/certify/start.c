#include "certify/start.h"

static int exact_sign(void *context, const vf_condition *condition)
{
    vf_exact_start *start = context;
    const vf_problem *problem = start->view.problem;
    arb_t value, rate;
    arb_init(value), arb_init(rate);
    arb_srcptr state = condition->kind == VF_CONDITION_SEAM ? start->unscaled : start->state;
    vf_condition_evaluate(value, rate, condition, problem, &start->lengths, state,
                          state + problem->size / 2, start->bits);
    int sign = vf_ball_sign(value);
    if (sign == 0 && start->leaving) {
        sign = arb_is_zero(rate) ? VF_NO_SIGN : vf_ball_sign(rate);
        if (sign != VF_NO_SIGN)
            vf_root_add(start->leaving, (vf_simple_root){*condition, sign});
    }
    arb_clear(value), arb_clear(rate);
    return sign;
}

/* False if it is not rational. */
static bool read_level(fmpq_t out, const vf_problem *problem, int level)
{
    const vf_expr_node *node = &problem->law->graph->nodes[problem->levels[level].expr];
    if (node->op == VF_EXPR_NUMBER)
        fmpq_set_mpq(out, node->exact);
    return node->op == VF_EXPR_NUMBER;
}

static void read_side(fmpq_t out, const vf_problem *problem, int axis)
{
    fmpq_set_mpq(out, problem->law->graph->nodes[problem->law->box[axis]].exact);
}

/* Returns the bits of the result. */
static slong scale_exactly(arb_t out, const fmpq_t value, const fmpz_t factor)
{
    fmpq_t product;
    fmpq_init(product);
    fmpq_mul_fmpz(product, value, factor);
    arb_set_fmpz(out, fmpq_numref(product));
    const slong bits = (slong)fmpz_bits(fmpq_numref(product));
    fmpq_clear(product);
    return bits;
}

void vf_exact_start_init(vf_exact_start *start, const vf_problem *problem)
{
    enum { HIGHEST_DEGREE = 6 };
    *start = (vf_exact_start){
        .view = {.problem = problem,
                 .occasion = VF_AT_THE_START,
                 .ask = exact_sign,
                 .context = start},
        .state = _arb_vec_init(problem->size),
        .unscaled = _arb_vec_init(problem->size),
        .lengths = {_arb_vec_init(problem->level_count), _arb_vec_init(problem->dimension)}};
    fmpz_t denominator;
    fmpq_t level;
    fmpz_init_set_ui(denominator, 1), fmpq_init(level);
    for (int c = 0; c < problem->size; c++)
        fmpz_lcm(denominator, denominator, fmpq_denref(problem->start + c));
    for (int k = 0; k < problem->level_count; k++)
        if (read_level(level, problem, k))
            fmpz_lcm(denominator, denominator, fmpq_denref(level));
    for (int axis = 0; axis < problem->dimension; axis++) {
        read_side(level, problem, axis);
        fmpz_lcm(denominator, denominator, fmpq_denref(level));
    }
    for (int c = 0; c < problem->size; c++)
        arb_set_fmpq(start->unscaled + c, problem->start + c, problem->bits);
    for (int c = 0; c < problem->size / 2; c++)
        start->view.positions[c] = vf_rough_of(start->unscaled + c);
    slong longest = 0;
    for (int c = 0; c < problem->size; c++) {
        const slong bits = scale_exactly(start->state + c, problem->start + c, denominator);
        longest = FLINT_MAX(longest, bits);
    }
    for (int axis = 0; axis < problem->dimension; axis++) {
        read_side(level, problem, axis);
        const slong bits = scale_exactly(start->lengths.box + axis, level, denominator);
        longest = FLINT_MAX(longest, bits);
    }
    fmpz_mul(denominator, denominator, denominator);
    for (int k = 0; k < problem->level_count; k++) {
        if (read_level(level, problem, k)) {
            const slong bits = scale_exactly(start->lengths.levels + k, level, denominator);
            longest = FLINT_MAX(longest, bits);
        } else {
            arb_mul_fmpz(start->lengths.levels + k, problem->levels[k].square, denominator,
                         problem->bits);
        }
    }
    start->bits = HIGHEST_DEGREE * longest + problem->bits;
    fmpz_clear(denominator), fmpq_clear(level);
}

void vf_exact_start_clear(vf_exact_start *start)
{
    _arb_vec_clear(start->state, start->view.problem->size);
    _arb_vec_clear(start->unscaled, start->view.problem->size);
    _arb_vec_clear(start->lengths.levels, start->view.problem->level_count);
    _arb_vec_clear(start->lengths.box, start->view.problem->dimension);
}
