/* Identities between the polynomials of spec/geometry.acsl. */
#ifndef PROOFS_IDENTITIES_H
#define PROOFS_IDENTITIES_H

#include "spec/geometry.acsl"

/*@ ghost
/@ assigns \nothing;
   ensures incircle(a, b, c, d) == dot(c, a, b) * cross(d, a, b) - dot(d, a, b) * cross(c, a, b);
   ensures cross(c, a, b) == cross(a, b, c) && cross(d, a, b) == cross(a, b, d); @/
void incircle_factors(vf_point a, vf_point b, vf_point c, vf_point d);

/@ assigns \nothing;
   ensures distance2(b, c) * distance2(c, a) ==
           cross(a, b, c) * cross(a, b, c) + dot(c, a, b) * dot(c, a, b); @/
void lagrange_identity(vf_point a, vf_point b, vf_point c);
*/

#endif
