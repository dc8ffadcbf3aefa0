/* The value of a big number, digit by digit. */
#ifndef PROOFS_DIGITS_H
#define PROOFS_DIGITS_H

#include "core/big.h"

/*@ ghost
/@ assigns \nothing;
   ensures value_below(a, k + 1) == value_below(a, k) + digit(a, k) * place(k); @/
void below_step(vf_big a, int32_t k);

/@ requires a.high <= k;
   assigns \nothing;
   ensures value_below(a, k) == big(a); @/
void below_all(vf_big a, int32_t k);

/@ requires is_big(a) && a.high < VF_BIG_PLACES && a.high - a.low < VF_BIG_DIGITS;
   requires -VF_BIG_BASE < top < VF_BIG_BASE && b.low == a.low && b.high == a.high + 1;
   requires \forall integer i; 0 <= i < a.high - a.low ==> b.digits[i] == a.digits[i];
   requires b.digits[a.high - a.low] == top;
   assigns \nothing;
   ensures is_big(b) && big(b) == big(a) + top * place(a.high); @/
void appended(vf_big a, vf_big b, int32_t top);

/@ requires is_big(a) && a.low <= k < a.high;
   assigns \nothing;
   ensures digit(a, k) > 0 ==> value_below(a, k + 1) > 0;
   ensures digit(a, k) < 0 ==> value_below(a, k + 1) < 0;
   ensures digit(a, k) == 0 ==> value_below(a, k + 1) == value_below(a, k); @/
void top_digit_decides(vf_big a, int32_t k);

/@ requires -VF_BIG_PLACES <= k <= VF_BIG_PLACES && -VF_BIG_PLACES <= s <= VF_BIG_PLACES;
   requires top + VF_BIG_BASE * carry_out == digit(a, k) + m * digit(b, k - s) + carry_in;
   requires big(before) + carry_in * place(k) ==
            value_below(a, k) + m * place(s) * value_below(b, k - s);
   requires big(after) == big(before) + top * place(k);
   assigns \nothing;
   ensures big(after) + carry_out * place(k + 1) ==
           value_below(a, k + 1) + m * place(s) * value_below(b, k + 1 - s); @/
void column_step(vf_big before, vf_big after, vf_big a, vf_big b, int32_t m, int32_t s, int32_t k,
                 int32_t top, int32_t carry_in, int32_t carry_out);
*/

#endif
