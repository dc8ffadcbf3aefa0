/* How the width of a sum of potentials grows with one more term. */
#ifndef PROOFS_SLACK_H
#define PROOFS_SLACK_H

#include "core/energy.h"

/*@ ghost
/@ requires 0 <= k && 0 <= sum.lo && 0 <= term.lo && \is_finite(next.lo) && \is_finite(next.hi);
   requires (1 - 0x1p-50) * (sum.lo + term.lo) <= next.lo <= sum.lo + term.lo;
   requires sum.hi + term.hi <= next.hi <= (1 + 0x1p-50) * (sum.hi + term.hi);
   assigns \nothing;
   ensures \forall real x, y; hugs(sum, x, sum_slack(k, x)) && hugs(term, y, 0x1p-25 * y) ==>
     hugs(next, x + y, sum_slack(k + 1, x + y)); @/
void slack_grows(vf_interval sum, vf_interval term, vf_interval next, int32_t k);

/@ requires 0 <= k;
   assigns \nothing;
   ensures \forall real x; 0 <= sum_slack(k, x) ==> 0 <= 0x1p-25 * x <= sum_slack(k, x); @/
void slack_is_ample(int32_t k);
*/

#endif
