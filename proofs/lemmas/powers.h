/* Powers of two, and of the base 2^30 of big numbers. */
#ifndef PROOFS_POWERS_H
#define PROOFS_POWERS_H

#include "core/types.h"

/*@ logic real two(integer k) = k == 0 ? 1.0 : k > 0 ? 2 * two(k - 1) : two(k + 1) / 2;

    logic real place(integer k) = two(30 * k);
*/

/*@ ghost
/@ assigns \nothing;
   ensures two(0) == 1 && two(k + 1) == 2 * two(k); @/
void two_step(int32_t k);

/@ requires -10000000 <= k <= 10000000;
   assigns \nothing;
   ensures two(k) > 0; @/
void two_positive(int32_t k);

/@ requires 0 <= k < 30;
   assigns \nothing;
   ensures two(k) < 0x40000000; @/
void two_below_base(int32_t k);

/@ requires -300000 <= k <= 300000 && 0 <= rest <= 30;
   assigns \nothing;
   ensures two(30 * k + rest) == two(rest) * place(k); @/
void two_by_places(int32_t k, int32_t rest);

/@ requires -300000 <= k <= 300000;
   assigns \nothing;
   ensures place(0) == 1 && place(k) > 0 && place(k + 1) == 0x40000000 * place(k); @/
void place_step(int32_t k);

/@ requires -300000 <= k <= 300000 && -300000 <= s <= 300000;
   assigns \nothing;
   ensures place(k + s) == place(k) * place(s); @/
void place_add(int32_t k, int32_t s);
*/

#endif
