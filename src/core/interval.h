/* Intervals, rounded outward. An interval with an end beyond 2^500, or that is not a number, is
   unbounded and stands for any real; so no operation has a precondition. */
#ifndef VF_CORE_INTERVAL_H
#define VF_CORE_INTERVAL_H

#include "core/form.h"

typedef struct {
    double lo, hi;
} vf_interval;

/*@ predicate is_bounded(vf_interval a) =
      \is_finite(a.lo) && mag(a.lo) <= 0x1p500 && \is_finite(a.hi) && mag(a.hi) <= 0x1p500;

    predicate encloses(vf_interval a, real x) = is_bounded(a) ==> a.lo <= x <= a.hi;
*/

/*@ assigns \nothing;
    ensures \result <==> is_bounded(a); */
bool vf_interval_is_bounded(vf_interval a);

/*@ assigns \nothing;
    ensures !is_bounded(\result); */
vf_interval vf_interval_unbounded(void);

/*@ assigns \nothing;
    ensures encloses(\result, x); */
vf_interval vf_interval_of(double x);

/*@ assigns \nothing;
    ensures encloses(\result, n); */
vf_interval vf_interval_whole(int32_t n);

/* Narrower and faster than the same by the operations below. */
/*@ assigns \nothing;
    ensures encloses(\result, form(f)); */
vf_interval vf_interval_of_form(vf_form f);

/*@ assigns \nothing;
    ensures \forall real x; (real)lo <= x <= (real)hi ==> encloses(\result, x); */
vf_interval vf_interval_between(double lo, double hi);

/*@ assigns \nothing;
    ensures \forall real x; encloses(a, x) ==> encloses(\result, -x); */
vf_interval vf_interval_neg(vf_interval a);

/*@ assigns \nothing;
    ensures \forall real x, y; encloses(a, x) && encloses(b, y) ==> encloses(\result, x + y);
    ensures is_bounded(\result) ==> is_bounded(a) && is_bounded(b); */
vf_interval vf_interval_add(vf_interval a, vf_interval b);

/*@ assigns \nothing;
    ensures \forall real x, y; encloses(a, x) && encloses(b, y) ==> encloses(\result, x - y); */
vf_interval vf_interval_sub(vf_interval a, vf_interval b);

/*@ assigns \nothing;
    ensures \forall real x, y; encloses(a, x) && encloses(b, y) ==> encloses(\result, x * y); */
vf_interval vf_interval_mul(vf_interval a, vf_interval b);

/*@ assigns \nothing;
    ensures \forall real x; encloses(a, x) ==> encloses(\result, sq(x)); */
vf_interval vf_interval_square(vf_interval a);

/* Unbounded if b may be zero. */
/*@ assigns \nothing;
    ensures \forall real x, y; encloses(a, x) && encloses(b, y) && y != 0 ==> encloses(\result, x / y); */
vf_interval vf_interval_div(vf_interval a, vf_interval b);

#endif
