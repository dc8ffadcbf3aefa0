#include "core/interval.h"

#include "core/estimate.h"
#include "proofs/lemmas/corners.h"

bool vf_interval_is_bounded(vf_interval a)
{
    return vf_within(a.lo, 0x1p500) && vf_within(a.hi, 0x1p500);
}

vf_interval vf_interval_unbounded(void)
{
    vf_interval all = {-0x1p1022, 0x1p1022};
    return all;
}

vf_interval vf_interval_of(double x)
{
    vf_interval point = {x, x};
    return point;
}

vf_interval vf_interval_between(double lo, double hi)
{
    vf_interval span = {lo, hi};
    return span;
}

/* Four roundings: one of the operation, one of the widening, and room for those of this margin. The
   floor is far above underflow, where processors are slow. */
/*@ requires \is_finite(x) && mag(x) <= 0x1p1010;
    assigns \nothing;
    ensures \is_finite(\result) && 3 * VF_UNIT * mag(x) + 4 * VF_TINY <= \result;
    ensures \result <= 4.5 * VF_UNIT * mag(x) + 0x1.2p-400; */
static double margin(double x)
{
    return vf_plus(vf_times(vf_magnitude(x), 0x1p-51), 0x1p-400);
}

/* Encloses every real that rounds into [lo, hi]. */
/*@ requires \is_finite(lo) && mag(lo) <= 0x1p1010 && \is_finite(hi) && mag(hi) <= 0x1p1010;
    assigns \nothing;
    ensures \result.lo <= lo - 1.5 * VF_UNIT * mag(lo) - 2 * VF_TINY;
    ensures \result.hi >= hi + 1.5 * VF_UNIT * mag(hi) + 2 * VF_TINY;
    ensures \is_finite(\result.lo) && \result.lo >= lo - 6 * VF_UNIT * mag(lo) - 0x1.4p-400;
    ensures \is_finite(\result.hi) && \result.hi <= hi + 6 * VF_UNIT * mag(hi) + 0x1.4p-400; */
static vf_interval widened(double lo, double hi)
{
    vf_interval wider = {vf_minus(lo, margin(lo)), vf_plus(hi, margin(hi))};
    return wider;
}

/*@ requires \is_finite(x) && mag(x) <= 0x1p500 && \is_finite(y) && mag(y) <= 0x1p500;
    assigns \nothing;
    ensures \is_finite(\result) && mag(\result) <= 0x1p1001 && rounds(\result, x * y); */
static double corner(double x, double y)
{
    //@ ghost corner_size(x, y);
    return vf_times(x, y);
}

vf_interval vf_interval_of_form(vf_form f)
{
    if (!vf_is_tame(f))
        return vf_interval_unbounded();
    vf_estimate e = vf_estimate_form(f);
    double error = vf_times(e.size, 0x8p-53); /* six roundings, and those of the two ends */
    return vf_interval_between(vf_minus(e.value, error), vf_plus(e.value, error));
}

vf_interval vf_interval_neg(vf_interval a)
{
    if (!vf_interval_is_bounded(a))
        return vf_interval_unbounded();
    vf_interval opposite = {vf_negated(a.hi), vf_negated(a.lo)};
    return opposite;
}

vf_interval vf_interval_half(vf_interval a)
{
    if (!vf_interval_is_bounded(a))
        return vf_interval_unbounded();
    return widened(vf_times(a.lo, 0.5), vf_times(a.hi, 0.5));
}

vf_interval vf_interval_add(vf_interval a, vf_interval b)
{
    if (!vf_interval_is_bounded(a) || !vf_interval_is_bounded(b))
        return vf_interval_unbounded();
    return widened(vf_plus(a.lo, b.lo), vf_plus(a.hi, b.hi));
}

vf_interval vf_interval_sub(vf_interval a, vf_interval b)
{
    if (!vf_interval_is_bounded(a) || !vf_interval_is_bounded(b))
        return vf_interval_unbounded();
    return widened(vf_minus(a.lo, b.hi), vf_minus(a.hi, b.lo));
}

vf_interval vf_interval_mul(vf_interval a, vf_interval b)
{
    if (!vf_interval_is_bounded(a) || !vf_interval_is_bounded(b))
        return vf_interval_unbounded();
    double p = corner(a.lo, b.lo), q = corner(a.lo, b.hi);
    double r = corner(a.hi, b.lo), s = corner(a.hi, b.hi);
    vf_interval product = widened(vf_least(vf_least(p, q), vf_least(r, s)),
                                  vf_greatest(vf_greatest(p, q), vf_greatest(r, s)));
    //@ ghost product_corners(a, b, product);
    return product;
}

vf_interval vf_interval_square(vf_interval a)
{
    if (!vf_interval_is_bounded(a))
        return vf_interval_unbounded();
    double inner = vf_greatest(vf_greatest(a.lo, vf_negated(a.hi)), 0);
    double outer = vf_greatest(vf_magnitude(a.lo), vf_magnitude(a.hi));
    vf_interval square = widened(corner(inner, inner), corner(outer, outer));
    //@ ghost square_ends(a, inner, outer, square);
    //@ ghost square_fits(a, inner);
    //@ ghost square_fits(a, outer);
    return square;
}

/* Unbounded unless all of b is positive. */
/*@ assigns \nothing;
    ensures \forall real y; encloses(b, y) ==> encloses(\result, 1 / y); */
static vf_interval positive_inverse(vf_interval b)
{
    if (!vf_interval_is_bounded(b) || vf_below(b.lo, 0x1p-500) || vf_below(b.hi, b.lo))
        return vf_interval_unbounded();
    //@ ghost inverse_ends(b);
    return widened(vf_over(1, b.hi), vf_over(1, b.lo));
}

/*@ assigns \nothing;
    ensures encloses_ratios(\result, a, b); */
static vf_interval over_positive(vf_interval a, vf_interval b)
{
    vf_interval inverse = positive_inverse(b);
    vf_interval quotient = vf_interval_mul(a, inverse);
    //@ ghost ratio_as_product(quotient, a, b, inverse);
    return quotient;
}

vf_interval vf_interval_div(vf_interval a, vf_interval b)
{
    vf_interval quotient = over_positive(a, b);
    if (vf_interval_is_bounded(quotient))
        return quotient;
    vf_interval minus_a = vf_interval_neg(a), minus_b = vf_interval_neg(b);
    quotient = over_positive(minus_a, minus_b);
    //@ ghost ratio_of_opposites(quotient, a, b, minus_a, minus_b);
    return quotient;
}
