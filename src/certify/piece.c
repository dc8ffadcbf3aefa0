/* One piece under fixed links.

   The path misses the law by a defect, so its error obeys e' = A e + defect while it stays in the tube
   over which A is enclosed. Then |e| <= G (|e(0)| + d), where G bounds the growth and d the defect's
   integral. If that is less than the tube, the error can have no first exit from it: the solution
   exists, and it is unique since the law is smooth there. */
#include "certify/moments.h"

enum {
    GUARD_BITS = 18,
    VAGUE_BITS = 24, /* above the tolerance */
    MOST_GROWTH = 9, /* beyond exp(this), the transition matrix is lost in its rounding */
    MOST_HALVINGS = 24,
    HALVINGS_TO_SHARPEN = 3 /* a piece that is merely vague is halved no further */
};

void vf_tube_for(mag_t tube, const vf_certifier *self, const mag_t error)
{
    mag_set_ui_2exp_si(tube, 1, 3 * FLINT_MAX(vf_exponent(error), -self->tolerance) / 4);
}

/* How far the path starts from where the last piece ended. */
static void measure_jump(mag_t jump, const vf_certifier *self, slong log_sigma)
{
    const vf_problem *problem = self->problem;
    arb_t gap;
    mag_t size;
    arb_init(gap), mag_init(size);
    mag_zero(jump);
    for (int c = 0; c < problem->size; c++) {
        arb_sub(gap, self->centre + c, self->path.state[c].terms, problem->bits);
        arb_add_error_mag(gap, self->path.state[c].rest);
        arb_get_mag(size, gap);
        vf_add_square(jump, size, c < problem->size / 2 ? log_sigma : 0);
    }
    mag_sqrt(jump, jump);
    arb_clear(gap), mag_clear(size);
}

static vf_accuracy accuracy_for(const vf_certifier *self)
{
    slong terms = 0, size = 0;
    for (int c = 0; c < self->problem->size; c++) {
        terms = FLINT_MAX(terms, self->path.state[c].length);
        size = FLINT_MAX(size, vf_exponent(self->path.state[c].tails));
    }
    return (vf_accuracy){-self->tolerance,
                         arf_abs_bound_lt_2exp_si(arb_midref(self->sweep.length)),
                         {2 * terms + 16, self->tolerance + GUARD_BITS + size}};
}

/* Bounds |dp/dtau - h f| over the piece; the positions have no defect. `vagueness` is the part that
   is owed to the evaluation, and not to the path. Returns the share with most of that. */
static const vf_share *measure_defect(mag_t defect, mag_t vagueness, const vf_certifier *self,
                                      const vf_share *shares, int count)
{
    const vf_problem *problem = self->problem;
    const int half = problem->size / 2;
    const vf_accuracy aim = accuracy_for(self);
    vf_taylor_model *forces = vf_tm_new(half + 3);
    vf_taylor_model *length = forces + half, *change = length + 1, *slope = length + 2;
    const vf_share *vaguest = vf_accelerations(forces, problem, shares, count, &self->path, aim);
    mag_t size;
    mag_init(size);
    mag_zero(defect), mag_zero(vagueness);
    vf_tm_set_ball(length, self->sweep.length);
    for (int c = 0; c < half; c++) {
        const vf_taylor_model *velocity = self->path.state + half + c;
        vf_tm_begin(slope, FLINT_MAX(1, velocity->length - 1));
        arb_zero(slope->terms);
        for (slong k = 1; k < velocity->length; k++)
            arb_mul_si(slope->terms + k - 1, velocity->terms + k, k, ARF_PREC_EXACT);
        vf_tm_seal(slope);
        vf_tm_mul(change, forces + c, length, aim.most);
        vf_tm_sub(change, change, slope, aim.most);
        vf_tm_upper(size, change);
        vf_add_square(defect, size, 0);
        mag_max(vagueness, vagueness, change->rest);
    }
    mag_sqrt(defect, defect);
    mag_clear(size);
    vf_tm_free(forces, half + 3);
    return vaguest;
}

static vf_piece_result give_up(vf_certifier *self, const vf_share *culprit, const char *why)
{
    vf_certifier_doubt(self, fmpq_get_d(self->now), culprit ? culprit->agent : VF_NO_AGENT,
                       culprit ? culprit->other : VF_NO_AGENT, why);
    return VF_PIECE_DOUBTFUL;
}

static void move_centre(vf_certifier *self)
{
    arb_t one;
    arb_init(one);
    arb_one(one);
    for (int c = 0; c < self->problem->size; c++)
        vf_tm_evaluate(self->centre + c, self->path.state + c, one, self->problem->bits);
    arb_clear(one);
}

typedef struct {
    mag_t tube, defect, vagueness, jump, growth;
} bounds;

static vf_piece_result enclose(vf_certifier *self, mag_t margin, int halvings, bounds *of)
{
    static const char not_smooth[] = "the law cannot be shown to be defined and smooth";
    int count;
    const vf_share *shares = vf_shares_of_flock(self->shares, self->relations, &count);
    vf_tube_for(of->tube, self, self->state_radius);
    const vf_linearisation linear =
        vf_error_flow_linearise(self->flow, shares, count, &self->path, of->tube,
                                arf_get_d(arb_midref(self->sweep.length), ARF_RND_NEAR));
    if (!(linear.growth <= MOST_GROWTH))
        return halvings < MOST_HALVINGS ? VF_PIECE_TOO_LONG
                                        : give_up(self, linear.stiffest, not_smooth);
    const vf_share *vaguest = measure_defect(of->defect, of->vagueness, self, shares, count);
    vf_add_lag(of->defect, self, shares, count, of->tube);
    if (!mag_is_finite(of->defect))
        return halvings < MOST_HALVINGS ? VF_PIECE_TOO_LONG : give_up(self, vaguest, not_smooth);
    if (vf_exponent(of->vagueness) > VAGUE_BITS - self->tolerance && halvings < HALVINGS_TO_SHARPEN)
        return VF_PIECE_TOO_LONG;

    measure_jump(of->jump, self, linear.log_sigma);
    mag_set_d(of->growth, exp(linear.growth) * VF_UPWARDS);
    mag_add(of->defect, of->defect, of->jump);
    mag_mul(of->defect, of->defect, of->growth);
    vf_ellipsoid_rescale(&self->error, linear.log_sigma);
    vf_ellipsoid_radius(margin, &self->error);
    mag_mul(margin, margin, of->growth);
    mag_add(margin, margin, of->defect);
    vf_unscale(margin, linear.log_sigma);
    if (mag_cmp(margin, of->tube) >= 0) {
        const bool misfit = vf_exponent(of->defect) + 1 >= vf_exponent(of->tube);
        return give_up(self, misfit ? NULL : linear.stiffest,
                       misfit ? "the proposed motion does not fit the law"
                              : "the error outgrows its enclosure");
    }
    const double miss = vf_error_flow_integrate(self->flow, &self->error);
    if (!(miss < 1))
        return give_up(self, linear.stiffest, "the error outgrows its enclosure");
    vf_ellipsoid_apply(&self->error, miss, of->defect);
    move_centre(self);
    vf_ellipsoid_radius(self->state_radius, &self->error);
    vf_unscale(self->state_radius, linear.log_sigma);
    return VF_PIECE_ENCLOSED;
}

vf_piece_result vf_enclose_piece(vf_certifier *self, mag_t margin, int halvings)
{
    bounds of;
    mag_init(of.tube), mag_init(of.defect), mag_init(of.vagueness), mag_init(of.jump),
        mag_init(of.growth);
    const vf_piece_result result = enclose(self, margin, halvings, &of);
    mag_clear(of.tube), mag_clear(of.defect), mag_clear(of.vagueness), mag_clear(of.jump),
        mag_clear(of.growth);
    return result;
}
