/* Integers of a fixed width, four signed digits in base 2^29, without a loop. */
#ifndef VF_CORE_WIDE_H
#define VF_CORE_WIDE_H

#include "core/types.h"
#include "spec/reals.acsl"

#define VF_WIDE_BASE 0x20000000LL
#define VF_WIDE_FACTOR                                                                             \
    0x200000000000000LL /* 2^57: a sum of two products of these has four digits */

typedef struct {
    int64_t d0, d1, d2, d3;
} vf_wide;

/*@ predicate fits(integer n) = -VF_WIDE_FACTOR < n < VF_WIDE_FACTOR;

    predicate is_wide_digit(integer d) = -VF_WIDE_BASE < d < VF_WIDE_BASE;

    predicate is_wide(vf_wide x) =
      is_wide_digit(x.d0) && is_wide_digit(x.d1) && is_wide_digit(x.d2) && is_wide_digit(x.d3);

    logic integer wide(vf_wide x) =
      x.d0 + VF_WIDE_BASE * (x.d1 + VF_WIDE_BASE * (x.d2 + VF_WIDE_BASE * x.d3));

    predicate is_whole_sign(integer s, integer n) =
      (n > 0 && s == 1) || (n == 0 && s == 0) || (n < 0 && s == -1);
*/

/*@ requires fits(a) && fits(b) && fits(c) && fits(d);
    assigns \nothing;
    ensures is_wide(\result) && wide(\result) == a * b + c * d; */
vf_wide vf_wide_form(int64_t a, int64_t b, int64_t c, int64_t d);

/*@ requires is_wide(x) && is_wide(y);
    assigns \nothing;
    ensures is_whole_sign(\result, wide(x) - wide(y)); */
int vf_wide_compare(vf_wide x, vf_wide y);

/*@ requires is_wide(x) && is_wide(y) && is_wide(z) && is_wide(w);
    assigns \nothing;
    ensures is_whole_sign(\result, wide(x) * wide(y) - wide(z) * wide(w)); */
int vf_wide_compare_products(vf_wide x, vf_wide y, vf_wide z, vf_wide w);

#endif
