/* Intervals, rounded outward. An interval with an end beyond 2^500, or that is not a number, is
   unbounded and stands for any real; so no operation has a precondition. */
#ifndef VF_CORE_INTERVAL_H
#define VF_CORE_INTERVAL_H

#include "core/estimate.h"

typedef struct {
    double lo, hi;
} vf_interval;

/*@ predicate is_bounded(vf_interval a) =
      \is_finite(a.lo) && mag(a.lo) <= 0x1p500 && \is_finite(a.hi) && mag(a.hi) <= 0x1p500;

    predicate encloses(vf_interval a, real x) = is_bounded(a) ==> a.lo <= x <= a.hi;

    // An unbounded interval encloses everything, so these say how large and how wide one can be.
    predicate fits(vf_interval a, real limit) =
      \is_finite(a.lo) && mag(a.lo) <= limit && \is_finite(a.hi) && mag(a.hi) <= limit;

    predicate hugs(vf_interval a, real x, real slack) =
      \is_finite(a.lo) && \is_finite(a.hi) && x - slack <= a.lo <= x <= a.hi <= x + slack;

    predicate ends_near(vf_interval a, real lo, real hi) =
      \is_finite(a.lo) && mag(a.lo - lo) <= 0x1p-50 * mag(lo) + 0x1p-399 &&
      \is_finite(a.hi) && mag(a.hi - hi) <= 0x1p-50 * mag(hi) + 0x1p-399;

    logic real times(real x, real y) = x * y;
*/

/*@ assigns \nothing;
    ensures \result <==> is_bounded(a); */
bool vf_interval_is_bounded(vf_interval a);

/*@ assigns \nothing;
    ensures !is_bounded(\result); */
vf_interval vf_interval_unbounded(void);

/*@ assigns \nothing;
    ensures encloses(\result, x);
    ensures \is_finite(x) ==> hugs(\result, x, 0.0); */
vf_interval vf_interval_of(double x);

/* Narrower and faster than the same by the operations below. */
/*@ assigns \nothing;
    ensures encloses(\result, form(f));
    ensures is_sum_of_squares(f) ==> hugs(\result, form(f), 0x1p-49 * form(f) + 0x1p-340);
    ensures is_sum_of_squares(f) ==> fits(\result, 0x1p206); */
vf_interval vf_interval_of_form(vf_form f);

/*@ assigns \nothing;
    ensures \forall real x; (real)lo <= x <= (real)hi ==> encloses(\result, x);
    ensures \is_finite(lo) && \is_finite(hi) ==> \is_finite(\result.lo) && \is_finite(\result.hi);
    ensures (real)\result.lo == (real)lo && (real)\result.hi == (real)hi; */
vf_interval vf_interval_between(double lo, double hi);

/*@ assigns \nothing;
    ensures \forall real x; encloses(a, x) ==> encloses(\result, -x); */
vf_interval vf_interval_neg(vf_interval a);

/*@ assigns \nothing;
    ensures \forall real x; encloses(a, x) ==> encloses(\result, x / 2);
    ensures is_bounded(a) ==> ends_near(\result, a.lo / 2, a.hi / 2); */
vf_interval vf_interval_half(vf_interval a);

/*@ assigns \nothing;
    ensures \forall real x, y; encloses(a, x) && encloses(b, y) ==> encloses(\result, x + y);
    ensures is_bounded(\result) ==> is_bounded(a) && is_bounded(b);
    ensures is_bounded(a) && is_bounded(b) ==> ends_near(\result, a.lo + b.lo, a.hi + b.hi); */
vf_interval vf_interval_add(vf_interval a, vf_interval b);

/*@ assigns \nothing;
    ensures \forall real x, y; encloses(a, x) && encloses(b, y) ==> encloses(\result, x - y);
    ensures is_bounded(a) && is_bounded(b) ==> ends_near(\result, a.lo - b.hi, a.hi - b.lo); */
vf_interval vf_interval_sub(vf_interval a, vf_interval b);

/*@ assigns \nothing;
    ensures \forall real x, y; encloses(a, x) && encloses(b, y) ==> encloses(\result, x * y); */
vf_interval vf_interval_mul(vf_interval a, vf_interval b);

/*@ assigns \nothing;
    ensures \forall real x; encloses(a, x) ==> encloses(\result, sq(x));
    ensures \forall real m; fits(a, m) && m <= 0x1p500 ==> fits(\result, 2 * times(m, m) + 1); */
vf_interval vf_interval_square(vf_interval a);

/* Unbounded if b may be zero. */
/*@ assigns \nothing;
    ensures \forall real x, y; encloses(a, x) && encloses(b, y) && y != 0 ==> encloses(\result, x / y); */
vf_interval vf_interval_div(vf_interval a, vf_interval b);

#endif
