/* Exact dyadic numbers: signed digits in base 2^30. A sum grows in place, to spare the stack. */
#ifndef VF_CORE_BIG_H
#define VF_CORE_BIG_H

#include "core/types.h"
#include "proofs/lemmas/powers.h"
#include "spec/reals.acsl"

/* The places on either side of the point: what vf_exact_triples needs, by the contracts in exact.c. */
enum { VF_BIG_BASE = 1 << 30, VF_BIG_PLACES = 265 };

/* The digit at place k is digits[VF_BIG_PLACES + k]. It is 0 unless low <= k < high. */
typedef struct {
    int32_t low, high;
    int32_t digits[2 * VF_BIG_PLACES];
} vf_big;

/*@ logic integer digit(vf_big a, integer k) = a.low <= k < a.high ? a.digits[VF_BIG_PLACES + k] : 0;

    logic real value_below(vf_big a, integer k) =
      k <= a.low ? 0.0 : value_below(a, k - 1) + digit(a, k - 1) * place(k - 1);

    logic real big(vf_big a) = value_below(a, a.high);

    logic integer extent(vf_big a) = \max(-a.low, a.high);

    predicate is_big(vf_big a) = -VF_BIG_PLACES <= a.low <= a.high <= VF_BIG_PLACES &&
      \forall integer i; 0 <= i < 2 * VF_BIG_PLACES ==> -VF_BIG_BASE < a.digits[i] < VF_BIG_BASE &&
        (a.low <= i - VF_BIG_PLACES < a.high || a.digits[i] == 0);

    predicate can_add{L}(vf_big *sum, vf_big *x) =
      \valid(sum) && \valid_read(x) && \separated(sum, x) && is_big(*sum) && is_big(*x);

    // The places that a sum may need after some additions of multiples of x.
    logic integer grown(vf_big sum, integer carries, vf_big x, integer places) =
      \max(extent(sum) + carries, extent(x) + places);
*/

/*@ requires 0 <= value < VF_BIG_BASE;
    assigns \nothing;
    ensures is_big(\result) && extent(\result) == 1 && big(\result) == value; */
vf_big vf_big_whole(int32_t value);

/*@ requires can_add(sum, x) && \is_finite(factor) && grown(*sum, 3, *x, 36) <= VF_BIG_PLACES;
    assigns *sum;
    ensures is_big(*sum) && extent(*sum) <= \old(grown(*sum, 3, *x, 36));
    ensures big(*sum) == \old(big(*sum)) + factor * \old(big(*x)); */
void vf_big_add_times(vf_big *sum, const vf_big *x, double factor);

/*@ requires \valid_read(a) && is_big(*a);
    assigns \nothing;
    ensures is_sign(\result, big(*a)); */
int vf_big_sign(const vf_big *a);

#endif
