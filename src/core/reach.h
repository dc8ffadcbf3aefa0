/* Rough tests of distance, which settle most pairs. Each errs on one side only. */
#ifndef VF_CORE_REACH_H
#define VF_CORE_REACH_H

#include "core/rounded.h"
#include "spec/geometry.acsl"

/* Six roundings cover the five of a squared distance. */
/*@ predicate covers(real reach, real z) =
      reach >= 0x1p210 || reach >= (1 + 6 * VF_UNIT) * z + 0x1p-890;

    predicate is_room(double z) = \is_finite(z) && mag(z) <= 0x1p210;
*/

/*@ requires \is_finite(range);
    assigns \nothing;
    ensures \is_finite(\result) && covers(\result, sq(range)); */
double vf_squared_reach(double range);

/*@ requires finite(a) && finite(b) && \is_finite(reach);
    assigns \nothing;
    ensures covers(reach, distance2(a, b)) ==> \result; */
bool vf_may_reach(vf_point a, vf_point b, double reach);

/*@ requires finite(a) && finite(b);
    assigns \nothing;
    ensures is_room(\result) && \result <= distance2(a, b); */
double vf_distance2_at_least(vf_point a, vf_point b);

/*@ requires \is_finite(range);
    assigns \nothing;
    ensures is_room(\result) && 2 * \result <= sq(range) && 0 <= sq(range); */
double vf_half_square_at_least(double range);

/*@ requires is_room(some) && is_room(more);
    assigns \nothing;
    ensures \result ==> distance2(a, b) <= some + more; */
bool vf_is_surely_within(vf_point a, vf_point b, double some, double more);

#endif
