#include "certify/moments.h"

/* All the states and times of the piece's first `lag`. False unless that is under half of it. */
static bool enclose_start(vf_path *box, const vf_certifier *self, const mag_t lag)
{
    const vf_problem *problem = self->problem;
    arb_t tau, value;
    arb_init(tau), arb_init(value);
    arb_get_mag_lower(arb_radref(tau), self->sweep.length);
    mag_div(arb_radref(tau), lag, arb_radref(tau));
    const bool is_brief = mag_cmp_2exp_si(arb_radref(tau), -1) < 0;
    for (int c = 0; c <= problem->size; c++) { /* the last is the time */
        vf_tm_evaluate(value, self->path.state + c, tau, problem->bits);
        vf_tm_set_ball(box->state + c, value);
    }
    arb_clear(tau), arb_clear(value);
    return is_brief;
}

/* out += sign times the share's force on the box. */
static void add_own_term(arb_ptr out, int sign, const vf_problem *problem, const vf_share *share,
                         const vf_path *box, const mag_t tube)
{
    const int axes = problem->dimension;
    const vf_truncation kept = {1, problem->bits};
    bool is_smooth = vf_share_run(problem, share, share->force, box, tube, kept) &&
                     vf_share_run(problem, share, share->slopes, box, tube, kept);
    for (int k = 0; is_smooth && k < (2 * axes + 1) * axes; k++)
        is_smooth = vf_tm_is_defined(vf_ball_program_value(share->slopes, k));
    arb_t value;
    arb_init(value);
    arb_zero_pm_inf(value);
    for (int axis = 0; axis < axes; axis++) {
        if (is_smooth)
            vf_ball_program_ball(value, share->force, axis);
        arb_addmul_si(out + axis, value, sign, problem->bits);
    }
    arb_clear(value);
}

void vf_add_lag(mag_t defect, const vf_certifier *self, const vf_share *shares, int count,
                const mag_t tube)
{
    const vf_problem *problem = self->problem;
    const size_t passed = self->path.passed;
    if (!passed || mag_is_zero(problem->lags + passed - 1) ||
        !fmpq_equal(self->now, problem->moments + passed - 1))
        return;
    mag_srcptr lag = problem->lags + passed - 1;
    vf_taylor_model *state = vf_tm_new(problem->size + 1);
    vf_path after = {state, state + problem->size, passed};
    const vf_path before = {state, state + problem->size, passed - 1};
    arb_ptr change = _arb_vec_init(problem->dimension);
    mag_t size;
    mag_init(size);
    if (!enclose_start(&after, self, lag))
        mag_inf(defect);
    for (const vf_share *share = shares; share < shares + count; share++) {
        if (share->other != VF_OWN_TERM)
            continue;
        _arb_vec_zero(change, problem->dimension);
        add_own_term(change, 1, problem, share, &before, tube);
        add_own_term(change, -1, problem, share, &after, tube);
        for (int axis = 0; axis < problem->dimension; axis++) {
            arb_get_mag(size, change + axis);
            mag_addmul(defect, size, lag);
        }
    }
    mag_clear(size);
    _arb_vec_clear(change, problem->dimension);
    vf_tm_free(state, problem->size + 1);
}
