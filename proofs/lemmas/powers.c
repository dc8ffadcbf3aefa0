#include "proofs/lemmas/powers.h"

/*@ ghost
void two_step(int32_t k) {}

void two_positive(int32_t k)
{
    two_step(0);
    /@ loop invariant 0 <= i && (k >= 0 ==> i <= k) && two(i) > 0;
       loop assigns i; loop variant k - i; @/
    for (int32_t i = 0; i < k; i++) two_step(i);
    /@ loop invariant i <= 0 && (k <= 0 ==> k <= i) && two(i) > 0;
       loop assigns i; loop variant i - k; @/
    for (int32_t i = 0; i > k; i--) two_step(i - 1);
}

/@ requires -10000000 <= k <= 10000000 && -10000000 <= s <= 10000000;
   assigns \nothing;
   ensures two(k + s) == two(k) * two(s); @/
static void two_add(int32_t k, int32_t s)
{
    two_step(0);
    /@ loop invariant 0 <= i && (k >= 0 ==> i <= k) && two(i + s) == two(i) * two(s);
       loop assigns i; loop variant k - i; @/
    for (int32_t i = 0; i < k; i++) { two_step(i); two_step(i + s); }
    /@ loop invariant i <= 0 && (k <= 0 ==> k <= i) && two(i + s) == two(i) * two(s);
       loop assigns i; loop variant i - k; @/
    for (int32_t i = 0; i > k; i--) { two_step(i - 1); two_step(i - 1 + s); }
}

/@ assigns \nothing;
   ensures two(30) == 0x40000000; @/
static void base_is_a_power(void)
{
    two_step(0); two_step(1); two_step(2); two_step(3); two_step(4);
    /@ assert two(5) == 32; @/
    two_add(5, 5); two_add(10, 10); two_add(20, 10);
}

void two_below_base(int32_t k)
{
    base_is_a_power();
    two_step(29);
    /@ loop invariant k <= i < 30 && two(i) < 0x40000000;
       loop assigns i; loop variant i - k; @/
    for (int32_t i = 29; i > k; i--) two_step(i - 1);
}

void two_by_places(int32_t k, int32_t rest) { two_add(30 * k, rest); }

void place_step(int32_t k)
{
    two_step(0);
    two_positive(30 * k);
    base_is_a_power();
    two_add(30 * k, 30);
}

void place_add(int32_t k, int32_t s) { two_add(30 * k, 30 * s); }
*/
