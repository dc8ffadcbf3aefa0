/* Two cells touch exactly at the centres of the empty circles through their agents. */
#ifndef PROOFS_CELLS_H
#define PROOFS_CELLS_H

#include "proofs/lemmas/circles.h"

/*@ ghost
/@ assigns \nothing;
   ensures delaunay(a, b, p, n) <==> \exists real t; empty(a, b, p, n, t);
   ensures limited_delaunay(a, b, p, n, r) <==>
           \exists real t; empty(a, b, p, n, t) && small(a, b, r, t); @/
void cells_as_circles(vf_point a, vf_point b, const vf_point *p, int32_t n, double r);
*/

#endif
