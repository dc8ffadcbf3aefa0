/* A pair within range, with nobody inside the circle on it as a diameter, is a neighbour pair. */
#ifndef PROOFS_GABRIEL_H
#define PROOFS_GABRIEL_H

#include "spec/neighbours.acsl"

/*@ logic real span{L}(vf_point *p, integer i, integer j) = distance2(p[i], p[j]);

    predicate has_detour{L}(vf_point *p, integer n, integer i, integer j) =
      \exists integer k; 0 <= k < n && span(p, i, k) + span(p, k, j) < span(p, i, j);
*/

/*@ ghost
/@ assigns \nothing;
   ensures \forall integer i, j; span(p, i, j) == span(p, j, i) && span(p, i, j) >= 0;
   ensures \forall integer i, j; 0 <= i < j < n && span(p, i, j) <= sq(r) ==>
     neighbours(p, n, r, i, j) || has_detour(p, n, i, j); @/
void neighbours_or_detour(const vf_point *p, int32_t n, double r);
*/

#endif
