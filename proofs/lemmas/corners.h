/* Where a function of intervals takes its extremes. */
#ifndef PROOFS_CORNERS_H
#define PROOFS_CORNERS_H

#include "core/interval.h"

/*@ predicate holds(vf_interval a, real x) = a.lo <= x <= a.hi;

    predicate encloses_ratios(vf_interval r, vf_interval a, vf_interval b) =
      \forall real x, y; encloses(a, x) && encloses(b, y) && y != 0 ==> encloses(r, x / y);
*/

/*@ ghost
/@ requires mag(x) <= 0x1p500 && mag(y) <= 0x1p500;
   assigns \nothing;
   ensures mag(x * y) <= 0x1p1000; @/
void corner_size(double x, double y);

/@ requires holds(r, a.lo * b.lo) && holds(r, a.lo * b.hi);
   requires holds(r, a.hi * b.lo) && holds(r, a.hi * b.hi);
   assigns \nothing;
   ensures \forall real x, y; encloses(a, x) && encloses(b, y) && is_bounded(a) && is_bounded(b) ==>
     encloses(r, x * y); @/
void product_corners(vf_interval a, vf_interval b, vf_interval r);

/@ requires inner >= 0 && (inner <= 0 || inner <= a.lo || inner <= -a.hi);
   requires outer >= mag(a.lo) && outer >= mag(a.hi);
   requires r.lo <= inner * inner && outer * outer <= r.hi;
   assigns \nothing;
   ensures \forall real x; encloses(a, x) && is_bounded(a) ==> encloses(r, sq(x)); @/
void square_ends(vf_interval a, double inner, double outer, vf_interval r);

/@ requires mag(x) <= mag(a.lo) || mag(x) <= mag(a.hi);
   assigns \nothing;
   ensures \forall real m; fits(a, m) ==> 0 <= x * x <= times(m, m); @/
void square_fits(vf_interval a, double x);

/@ requires 0x1p-500 <= (real)b.lo <= (real)b.hi;
   assigns \nothing;
   ensures 0 < 1 / (real)b.hi <= 1 / (real)b.lo <= 0x1p500;
   ensures \forall real y; encloses(b, y) && is_bounded(b) ==>
     1 / (real)b.hi <= 1 / y <= 1 / (real)b.lo; @/
void inverse_ends(vf_interval b);

/@ requires \forall real y; encloses(b, y) ==> encloses(inverse, 1 / y);
   requires \forall real x, y; encloses(a, x) && encloses(inverse, y) ==> encloses(r, x * y);
   assigns \nothing;
   ensures encloses_ratios(r, a, b); @/
void ratio_as_product(vf_interval r, vf_interval a, vf_interval b, vf_interval inverse);

/@ requires \forall real x; encloses(a, x) ==> encloses(minus_a, -x);
   requires \forall real y; encloses(b, y) ==> encloses(minus_b, -y);
   requires encloses_ratios(r, minus_a, minus_b);
   assigns \nothing;
   ensures encloses_ratios(r, a, b); @/
void ratio_of_opposites(vf_interval r, vf_interval a, vf_interval b, vf_interval minus_a,
                        vf_interval minus_b);
*/

#endif
