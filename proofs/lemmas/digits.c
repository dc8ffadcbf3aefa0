#include "proofs/lemmas/digits.h"

/*@ ghost
void below_step(vf_big a, int32_t k) {}

void below_all(vf_big a, int32_t k)
{
    /@ loop invariant a.high <= i <= k && value_below(a, i) == big(a);
       loop assigns i; loop variant k - i; @/
    for (int32_t i = a.high; i < k; i++) below_step(a, i);
}

void changed(vf_big a, vf_big b, int32_t k, int32_t value)
{
    /@ loop invariant b.low <= i <= b.high;
       loop invariant i <= k ==> value_below(b, i) == value_below(a, i);
       loop invariant i > k ==> value_below(b, i) == value_below(a, i) + (value - digit(a, k)) * place(k);
       loop assigns i; loop variant b.high - i; @/
    for (int32_t i = b.low; i < b.high; i++) {
        below_step(a, i);
        below_step(b, i);
        /@ assert digit(b, i) == (i == k ? value : digit(a, i)); @/
    }
    below_all(a, b.high);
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

void column_step(vf_big start, vf_big before, vf_big after, vf_big x, int32_t m, int32_t s, int32_t k,
                 int32_t value, int32_t carry_in, int32_t carry_out)
{
    below_step(x, k - s);
    place_step(k);
    place_add(k - s, s);
}
*/
