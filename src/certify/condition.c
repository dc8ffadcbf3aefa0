#include "certify/condition.h"

#include "certify/images.h"

#include <string.h>

int vf_condition_agents(const vf_condition *condition)
{
    static const int counts[] = {
        [VF_CONDITION_SEAM] = 1,  [VF_CONDITION_DISTANCE] = 2, [VF_CONDITION_DOT] = 3,
        [VF_CONDITION_CROSS] = 3, [VF_CONDITION_FIT] = 3,      [VF_CONDITION_CIRCLE] = 4};
    return counts[condition->kind];
}

int vf_condition_sort(vf_condition *condition)
{
    const int count = condition->kind == VF_CONDITION_DOT ? 2 : vf_condition_agents(condition);
    int parity = 1, *agents = condition->agents;
    for (int k = 1; k < count; k++)
        for (int l = k; l > 0 && agents[l - 1] > agents[l]; l--) {
            const int kept = agents[l];
            agents[l] = agents[l - 1];
            agents[l - 1] = kept;
            parity = -parity;
        }
    const bool alternates =
        condition->kind == VF_CONDITION_CROSS || condition->kind == VF_CONDITION_CIRCLE;
    return alternates ? parity : 1;
}

bool vf_condition_equal(const vf_condition *a, const vf_condition *b)
{
    return a->kind == b->kind && a->level == b->level &&
           memcmp(a->agents, b->agents, sizeof a->agents) == 0;
}

typedef struct {
    arb_t value, rate;
} moving;

/* sum += sign a b */
static void add_product(moving *sum, int sign, const moving *a, const moving *b, slong bits)
{
    void (*add)(arb_t, const arb_t, const arb_t, slong) = sign > 0 ? arb_addmul : arb_submul;
    add(sum->value, a->value, b->value, bits);
    add(sum->rate, a->value, b->rate, bits);
    add(sum->rate, a->rate, b->value, bits);
}

typedef struct {
    moving gaps[2][4][3]; /* from i or j, to each agent, on each axis */
    moving z, dot[4], cross[4], room, squares[2], sum;
} parts;

enum { PART_BALLS = sizeof(parts) / sizeof(arb_struct) };

static const moving *assemble(parts *made, vf_condition_kind kind, const arb_t level, slong bits)
{
    switch (kind) {
    case VF_CONDITION_DISTANCE:
        arb_sub(made->z.value, made->z.value, level, bits);
        return &made->z;
    case VF_CONDITION_DOT:
        return &made->dot[2];
    case VF_CONDITION_CROSS:
        return &made->cross[2];
    case VF_CONDITION_FIT:
        arb_sub(made->room.value, level, made->z.value, bits);
        arb_neg(made->room.rate, made->z.rate);
        add_product(&made->squares[0], 1, &made->cross[2], &made->cross[2], bits);
        add_product(&made->squares[1], 1, &made->dot[2], &made->dot[2], bits);
        add_product(&made->sum, 1, &made->room, &made->squares[0], bits);
        add_product(&made->sum, -1, &made->z, &made->squares[1], bits);
        return &made->sum;
    default:
        add_product(&made->sum, 1, &made->dot[3], &made->cross[2], bits);
        add_product(&made->sum, -1, &made->dot[2], &made->cross[3], bits);
        return &made->sum;
    }
}

static void read_position(vf_taylor_model *out, vf_leaf_kind leaf, int axis, vf_truncation kept,
                          const void *position)
{
    (void)leaf, (void)kept;
    vf_tm_set_ball(out, (arb_srcptr)position + axis);
}

static void evaluate_seam(arb_t value, arb_t rate, vf_ball_program *program, int dimension,
                          arb_srcptr q, arb_srcptr p, slong bits)
{
    vf_ball_program_run(program, read_position, q, (vf_truncation){1, bits});
    arb_zero(rate);
    for (int axis = 0; axis < dimension; axis++) {
        vf_ball_program_ball(value, program, 1 + axis);
        arb_addmul(rate, value, p + axis, bits);
    }
    vf_ball_program_ball(value, program, 0);
    if (!arb_is_finite(value))
        arb_zero_pm_inf(rate);
}

void vf_condition_evaluate(arb_t value, arb_t rate, const vf_condition *condition,
                           const vf_problem *problem, const vf_scaled_lengths *scaled, arb_srcptr q,
                           arb_srcptr p, slong bits)
{
    const int dimension = problem->dimension, first = condition->agents[0] * dimension;
    if (condition->kind == VF_CONDITION_SEAM) {
        evaluate_seam(value, rate, problem->seams[condition->level].program, dimension, q + first,
                      p + first, bits);
        return;
    }
    arb_srcptr level =
        scaled ? scaled->levels + condition->level : problem->levels[condition->level].square;
    arb_ptr balls = _arb_vec_init(PART_BALLS);
    parts *made = (parts *)balls;
    const int count = vf_condition_agents(condition);
    for (int from = 0; from < 2; from++)
        for (int to = from + 1; to < count; to++)
            for (int axis = 0; axis < dimension; axis++) {
                const int a = condition->agents[from] * dimension + axis;
                const int b = condition->agents[to] * dimension + axis;
                arb_sub(made->gaps[from][to][axis].value, q + b, q + a, bits);
                arb_sub(made->gaps[from][to][axis].rate, p + b, p + a, bits);
            }
    moving *dq = made->gaps[0][1];
    for (int axis = 0; axis < dimension; axis++) {
        if (!vf_wrap_ball(dq[axis].value, (scaled ? scaled->box : problem->box) + axis, bits)) {
            arb_get_mag(arb_radref(dq[axis].rate), dq[axis].rate);
            arf_zero(arb_midref(dq[axis].rate));
        }
        add_product(&made->z, 1, dq + axis, dq + axis, bits);
    }
    for (int k = 2; k < count; k++)
        for (int axis = 0; axis < 2; axis++) {
            add_product(&made->dot[k], 1, &made->gaps[0][k][axis], &made->gaps[1][k][axis], bits);
            add_product(&made->cross[k], axis ? -1 : 1, dq + axis, &made->gaps[0][k][!axis], bits);
        }
    const moving *result = assemble(made, condition->kind, level, bits);
    arb_set(value, result->value);
    arb_set(rate, result->rate);
    _arb_vec_clear(balls, PART_BALLS);
}

int vf_root_find(const vf_root_list *roots, const vf_condition *condition)
{
    for (size_t k = 0; k < roots->count; k++)
        if (vf_condition_equal(&roots->at[k].condition, condition))
            return (int)k;
    return -1;
}

int vf_root_add(vf_root_list *roots, vf_simple_root root)
{
    const int found = vf_root_find(roots, &root.condition);
    if (found >= 0)
        return found;
    if (roots->count == roots->room) {
        roots->room = 2 * roots->room + 8;
        roots->at = flint_realloc(roots->at, roots->room * sizeof *roots->at);
    }
    roots->at[roots->count] = root;
    return (int)roots->count++;
}
