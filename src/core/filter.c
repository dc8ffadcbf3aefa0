#include "core/filter.h"

#include "core/estimate.h"

/* The difference of two estimates, with its error as the size: their 22 roundings at most, that of
   the subtraction, and one for the roundings of this bound. */
/*@ requires finite_estimate(a) && 0x1p-902 <= a.size <= 0x1p617 && mag(a.value) <= 1.0625 * a.size;
    requires finite_estimate(b) && 0x1p-902 <= b.size <= 0x1p617 && mag(b.value) <= 1.0625 * b.size;
    assigns \nothing;
    ensures finite_estimate(\result);
    ensures mag(\result.value - (a.value - b.value)) + 22 * VF_UNIT * (a.size + b.size) <= \result.size;
*/
static vf_estimate subtract_estimates(vf_estimate a, vf_estimate b)
{
    vf_estimate e = {vf_minus(a.value, b.value), vf_times(vf_plus(a.size, b.size), 0x18p-53)};
    return e;
}

/*@ requires finite_estimate(e) && e.size >= 0;
    assigns \nothing;
    ensures (\result == 1 && e.value > e.size) || (\result == -1 && e.value < -e.size) ||
            \result == VF_UNKNOWN_SIGN; */
static int sign_beyond_error(vf_estimate e)
{
    if (!vf_below(e.size, vf_magnitude(e.value)))
        return VF_UNKNOWN_SIGN;
    return vf_below(0, e.value) ? 1 : -1;
}

int vf_filter_form(vf_form f)
{
    if (!vf_is_tame(f))
        return VF_UNKNOWN_SIGN;
    vf_estimate e = vf_estimate_form(f);
    e.size = vf_times(e.size, 0x7p-53);
    return sign_beyond_error(e);
}

int vf_filter_difference(vf_form f, vf_form g)
{
    if (!vf_is_tame(f) || !vf_is_tame(g))
        return VF_UNKNOWN_SIGN;
    return sign_beyond_error(subtract_estimates(vf_estimate_form(f), vf_estimate_form(g)));
}

int vf_filter_pairs(vf_form f, vf_form g, vf_form h, vf_form i)
{
    if (!vf_is_tame(f) || !vf_is_tame(g) || !vf_is_tame(h) || !vf_is_tame(i))
        return VF_UNKNOWN_SIGN;
    return sign_beyond_error(subtract_estimates(vf_estimate_pair(f, g), vf_estimate_pair(h, i)));
}

int vf_filter_triples(vf_form f, vf_form g, vf_form h, vf_form i, vf_form j, vf_form k)
{
    if (!vf_is_tame(f) || !vf_is_tame(g) || !vf_is_tame(h) || !vf_is_tame(i) || !vf_is_tame(j) ||
        !vf_is_tame(k))
        return VF_UNKNOWN_SIGN;
    return sign_beyond_error(
        subtract_estimates(vf_estimate_triple(f, g, h), vf_estimate_triple(i, j, k)));
}
