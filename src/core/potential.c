#include "core/potential.h"

#include "core/rounded.h"
#include "proofs/lemmas/inverses.h"

vf_poles vf_poles_of(double range, double shell)
{
    vf_interval radius = vf_interval_of(shell);
    vf_poles poles = {vf_interval_square(vf_interval_add(radius, radius)),
                      vf_interval_square(vf_interval_of(range))};
    return poles;
}

/* 1 / (a - b), or 0 unless a is well above b. */
/*@ requires \is_finite(a) && mag(a) <= 0x1p500 && \is_finite(b) && mag(b) <= 0x1p500;
    assigns \nothing;
    ensures \is_finite(\result) && 0 <= \result <= 0x1p401;
    ensures \result > 0 ==> \result >= 0x1p-503 && a - b > 0 &&
      (1 - 3 * VF_UNIT) * \result <= inverse(a - b) <= (1 + 3 * VF_UNIT) * \result; */
static double inverse_gap(double a, double b)
{
    double gap = vf_minus(a, b);
    if (vf_below(gap, 0x1p-400))
        return 0;
    //@ ghost inverse_error(gap, a, b);
    return vf_over(1, gap);
}

/* Every term is positive, so one relative margin covers them all: three roundings in each inverse,
   one in the sum, one in the margin, and one to spare. */
vf_interval vf_potential_between(vf_interval z, vf_poles poles)
{
    if (!vf_interval_is_bounded(z) || !vf_interval_is_bounded(poles.inner) ||
        !vf_interval_is_bounded(poles.outer))
        return vf_interval_unbounded();
    double inner_most = inverse_gap(z.lo, poles.inner.hi);
    double outer_most = inverse_gap(poles.outer.lo, z.hi);
    double inner_least = inverse_gap(z.hi, poles.inner.lo);
    double outer_least = inverse_gap(poles.outer.hi, z.lo);
    if (!vf_below(0, inner_most) || !vf_below(0, outer_most) || !vf_below(0, inner_least) ||
        !vf_below(0, outer_least))
        return vf_interval_unbounded();
    vf_interval psi = {vf_times(vf_plus(inner_least, outer_least), 0x1.ffffffffffffap-1),
                       vf_times(vf_plus(inner_most, outer_most), 0x1.0000000000003p0)};
    //@ ghost potential_ends(psi, z, poles);
    return psi;
}
