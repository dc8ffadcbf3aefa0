/* The law is distributed: whether two agents are neighbours depends only on the agents within range
   of either one, and not on which of the two asks. */
#ifndef PROOFS_LOCALITY_H
#define PROOFS_LOCALITY_H

#include "spec/neighbours.acsl"

/*@ ghost
/@ requires sensed(a, r, q, m, p, n);
   assigns \nothing;
   ensures limited_delaunay(a, b, q, m, r) <==> limited_delaunay(a, b, p, n, r); @/
void is_local(vf_point a, vf_point b, const vf_point *q, int32_t m, const vf_point *p, int32_t n,
              double r);

/@ assigns \nothing;
   ensures \forall vf_point a, b; limited_delaunay(a, b, p, n, r) ==> distance2(a, b) <= sq(r); @/
void neighbours_in_range(const vf_point *p, int32_t n, double r);

/@ assigns \nothing;
   ensures limited_delaunay(a, b, p, n, r) <==> limited_delaunay(b, a, p, n, r);
   ensures delaunay(a, b, p, n) <==> delaunay(b, a, p, n);
   ensures disk(u, v, r) <==> disk(v, u, r); @/
void is_symmetric(vf_point a, vf_point b, vf_point3 u, vf_point3 v, const vf_point *p, int32_t n,
                  double r);
*/

#endif
