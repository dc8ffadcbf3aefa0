/* The geometry behind Lemmas 1 and 2 of He, Feng and Ren 2018. A pair within range is a neighbour
   pair unless a third agent is inside the circle on it as a diameter; and that agent is nearer to
   both ends, by at least what the shells keep between them. */
#ifndef PROOFS_BRIDGES_H
#define PROOFS_BRIDGES_H

#include "spec/links.acsl"

/*@ predicate links_near_neighbours{L}(vf_edge *e, integer m, vf_point *p, integer n, real r, real eps) =
      (\forall integer i, j; listed(e, m, i, j) ==> 0 <= i < j < n) &&
      (\forall integer i, j;
         neighbours(p, n, r, i, j) && near(p[i], p[j], r, eps) ==> listed(e, m, i, j));

    predicate together{L}(vf_edge *e, integer m, integer n, integer i, integer j) =
      reachable(e, m, i, n) <==> reachable(e, m, j, n);
*/

/*@ ghost
/@ assigns \nothing;
   ensures \forall integer i, j; links_near_neighbours(e, m, p, n, r, eps) && 0 <= eps <= r &&
     closest(p, n, i, j) && near(p[i], p[j], r, eps) ==> listed(e, m, i, j); @/
void closest_pair_is_linked(const vf_edge *e, int32_t m, const vf_point *p, int32_t n, double r,
                            double eps);

/@ requires 0 <= n;
   assigns \nothing;
   ensures \forall real a, integer i, j;
     links_near_neighbours(e, m, p, n, r, eps) && apart(p, n, a) && small_hysteresis(eps, r, a) &&
     0 <= i < j < n && distance2(p[i], p[j]) < sq(r) &&
     (neighbours(p, n, r, i, j) ==> listed(e, m, i, j)) ==> together(e, m, n, i, j); @/
void short_pairs_are_bridged(const vf_edge *e, int32_t m, const vf_point *p, int32_t n, double r,
                             double eps);
*/

#endif
