/* The value of a big number, digit by digit. */
#ifndef PROOFS_DIGITS_H
#define PROOFS_DIGITS_H

#include "core/big.h"

/*@ // b is a, with this digit at place k.
    predicate is_changed(vf_big a, vf_big b, integer k, integer value) =
      b.low == \min(a.low, k) && b.high == \max(a.high, k + 1) &&
      \forall integer i; 0 <= i < 2 * VF_BIG_PLACES ==>
        b.digits[i] == (i == VF_BIG_PLACES + k ? value : a.digits[i]);
*/

/*@ ghost
/@ assigns \nothing;
   ensures value_below(a, k + 1) == value_below(a, k) + digit(a, k) * place(k); @/
void below_step(vf_big a, int32_t k);

/@ requires a.high <= k;
   assigns \nothing;
   ensures value_below(a, k) == big(a); @/
void below_all(vf_big a, int32_t k);

/@ requires is_big(a) && is_big(b) && is_changed(a, b, k, value);
   assigns \nothing;
   ensures big(b) == big(a) + (value - digit(a, k)) * place(k); @/
void changed(vf_big a, vf_big b, int32_t k, int32_t value);

/@ requires is_big(a) && a.low <= k < a.high;
   assigns \nothing;
   ensures digit(a, k) > 0 ==> value_below(a, k + 1) > 0;
   ensures digit(a, k) < 0 ==> value_below(a, k + 1) < 0;
   ensures digit(a, k) == 0 ==> value_below(a, k + 1) == value_below(a, k); @/
void top_digit_decides(vf_big a, int32_t k);

/@ requires -VF_BIG_PLACES <= k <= VF_BIG_PLACES && -VF_BIG_PLACES <= s <= VF_BIG_PLACES;
   requires value + VF_BIG_BASE * carry_out == digit(before, k) + m * digit(x, k - s) + carry_in;
   requires big(before) + carry_in * place(k) == big(start) + m * place(s) * value_below(x, k - s);
   requires big(after) == big(before) + (value - digit(before, k)) * place(k);
   assigns \nothing;
   ensures big(after) + carry_out * place(k + 1) ==
           big(start) + m * place(s) * value_below(x, k + 1 - s); @/
void column_step(vf_big start, vf_big before, vf_big after, vf_big x, int32_t m, int32_t s, int32_t k,
                 int32_t value, int32_t carry_in, int32_t carry_out);
*/

#endif
