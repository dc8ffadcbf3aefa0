/* An enclosure of the potential (11) of He, Feng and Ren 2018. */
#ifndef VF_CORE_POTENTIAL_H
#define VF_CORE_POTENTIAL_H

#include "core/interval.h"
#include "spec/energy.acsl"

/* The squared lengths at which the potential is infinite. */
typedef struct {
    vf_interval inner, outer;
} vf_poles;

/*@ predicate encloses_poles(vf_poles poles, real r, real a) =
      encloses(poles.inner, sq(2 * a)) && encloses(poles.outer, sq(r));
*/

/*@ assigns \nothing;
    ensures encloses_poles(\result, range, shell); */
vf_poles vf_poles_of(double range, double shell);

/*@ assigns \nothing;
    ensures \forall real x, r, a; encloses(z, x) && encloses_poles(poles, r, a) ==>
      encloses(\result, psi(x, r, a)) && (is_bounded(\result) ==> between_poles(x, r, a)); */
vf_interval vf_potential_between(vf_interval z, vf_poles poles);

#endif
