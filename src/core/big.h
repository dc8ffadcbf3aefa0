/* Exact dyadic numbers: signed digits in base 2^30, at the places low .. high - 1. They are passed
   by value, so that no contract mentions memory. */
#ifndef VF_CORE_BIG_H
#define VF_CORE_BIG_H

#include "core/types.h"
#include "proofs/lemmas/powers.h"
#include "spec/reals.acsl"

/* A difference of doubles spans the places -36 .. 35, so a product of six spans 438 with its carries. */
enum { VF_BIG_BASE = 1 << 30, VF_BIG_DIGITS = 448, VF_BIG_PLACES = 100000 };

typedef struct {
    int32_t low, high;
    int32_t digits[VF_BIG_DIGITS];
} vf_big;

/*@ logic integer digit(vf_big a, integer k) = a.low <= k < a.high ? a.digits[k - a.low] : 0;

    logic real value_below(vf_big a, integer k) =
      k <= a.low ? 0.0 : value_below(a, k - 1) + digit(a, k - 1) * place(k - 1);

    logic real big(vf_big a) = value_below(a, a.high);

    predicate is_big(vf_big a) =
      -VF_BIG_PLACES <= a.low <= a.high <= VF_BIG_PLACES && a.high - a.low <= VF_BIG_DIGITS &&
      \forall integer i; 0 <= i < a.high - a.low ==> -VF_BIG_BASE < a.digits[i] < VF_BIG_BASE;
*/

/*@ requires \is_finite(x);
    assigns \nothing;
    ensures is_big(\result) && -36 <= \result.low && \result.high <= 35;
    ensures big(\result) == x; */
vf_big vf_big_of(double x);

/* a + b or a - b. */
/*@ requires is_big(a) && is_big(b) && (sign == 1 || sign == -1);
    requires \max(a.high, b.high) < VF_BIG_PLACES;
    requires \max(a.high, b.high) - \min(a.low, b.low) < VF_BIG_DIGITS;
    assigns \nothing;
    ensures is_big(\result);
    ensures \result.low == \min(a.low, b.low) && \result.high == \max(a.high, b.high) + 1;
    ensures big(\result) == big(a) + sign * big(b); */
vf_big vf_big_add(vf_big a, int32_t sign, vf_big b);

/*@ requires is_big(a) && is_big(b);
    requires -VF_BIG_PLACES <= a.low + b.low && a.high + b.high <= VF_BIG_PLACES;
    requires a.high + b.high - a.low - b.low <= VF_BIG_DIGITS;
    assigns \nothing;
    ensures is_big(\result) && \result.low == a.low + b.low && \result.high == a.high + b.high;
    ensures big(\result) == big(a) * big(b); */
vf_big vf_big_multiply(vf_big a, vf_big b);

/*@ requires is_big(a);
    assigns \nothing;
    ensures is_sign(\result, big(a)); */
int vf_big_sign(vf_big a);

#endif
