#include "proofs/lemmas/digits.h"

/*@ ghost
void below_step(vf_big a, int32_t k) {}

void below_all(vf_big a, int32_t k)
{
    /@ loop invariant a.high <= i <= k && value_below(a, i) == big(a);
       loop assigns i; loop variant k - i; @/
    for (int32_t i = a.high; i < k; i++) below_step(a, i);
}

void appended(vf_big a, vf_big b, int32_t top)
{
    /@ loop invariant a.low <= i <= a.high && value_below(a, i) == value_below(b, i);
       loop assigns i; loop variant a.high - i; @/
    for (int32_t i = a.low; i < a.high; i++) {
        below_step(a, i);
        below_step(b, i);
        /@ assert digit(a, i) == digit(b, i); @/
    }
    below_step(b, a.high);
    /@ assert digit(b, a.high) == top; @/
}

void top_digit_decides(vf_big a, int32_t k)
{
    place_step(a.low);
    /@ loop invariant a.low <= i <= k && -place(i) < value_below(a, i) < place(i);
       loop assigns i; loop variant k - i; @/
    for (int32_t i = a.low; i < k; i++) {
        below_step(a, i);
        place_step(i);
        /@ assert -VF_BIG_BASE < digit(a, i) < VF_BIG_BASE; @/
        /@ assert -(VF_BIG_BASE - 1) * place(i) <= digit(a, i) * place(i) <=
                  (VF_BIG_BASE - 1) * place(i); @/
    }
    below_step(a, k);
    /@ assert digit(a, k) > 0 ==> digit(a, k) * place(k) >= place(k); @/
    /@ assert digit(a, k) < 0 ==> digit(a, k) * place(k) <= -place(k); @/
}

void column_step(vf_big before, vf_big after, vf_big a, vf_big b, int32_t m, int32_t s, int32_t k,
                 int32_t top, int32_t carry_in, int32_t carry_out)
{
    below_step(a, k);
    below_step(b, k - s);
    place_step(k);
    place_add(k - s, s);
}
*/
