#include "proofs/lemmas/slack.h"

/*@ predicate has_grown(real before, real after, real x, real y) =
      0 <= before <= 0.25 * x && before + 0x1p-25 * y + 0x1p-49 * (x + y) <= after;

    lemma slack_step: \forall integer k, real x, y;
      0 <= k <= 0x80000000 && 0 <= x && 0 <= y ==>
      has_grown(sum_slack(k, x), sum_slack(k + 1, x + y), x, y);

    lemma slack_of_a_sum: \forall integer k, real x;
      0 <= k && 0 <= sum_slack(k, x) ==> 0 <= 0x1p-25 * x <= sum_slack(k, x);
*/

/*@ ghost
void slack_grows(vf_interval sum, vf_interval term, vf_interval next, int32_t k)
{
    /@ assert \forall real x, y; hugs(sum, x, sum_slack(k, x)) && hugs(term, y, 0x1p-25 * y) ==>
         has_grown(sum_slack(k, x), sum_slack(k + 1, x + y), x, y); @/
    /@ assert \forall real before, after, x, y; has_grown(before, after, x, y) &&
         hugs(sum, x, before) && hugs(term, y, 0x1p-25 * y) ==> hugs(next, x + y, after); @/
}

void slack_is_ample(int32_t k) {}
*/
