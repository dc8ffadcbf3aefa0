/* A test without branches that rules out most pairs. It may pass one that is out of range. */
#ifndef VF_CORE_REACH_H
#define VF_CORE_REACH_H

#include "core/rounded.h"
#include "spec/geometry.acsl"

/* Six roundings cover the five of a squared distance. */
/*@ predicate covers(real reach, real z) =
      reach >= 0x1p210 || reach >= (1 + 6 * VF_UNIT) * z + 0x1p-890;
*/

/*@ requires \is_finite(range);
    assigns \nothing;
    ensures \is_finite(\result) && covers(\result, sq(range)); */
double vf_squared_reach(double range);

/*@ requires finite(a) && finite(b) && \is_finite(reach);
    assigns \nothing;
    ensures covers(reach, distance2(a, b)) ==> \result; */
bool vf_may_reach(vf_point a, vf_point b, double reach);

#endif
