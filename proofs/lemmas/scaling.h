/* A common power of two changes no sign. */
#ifndef PROOFS_SCALING_H
#define PROOFS_SCALING_H

#include "core/form.h"
#include "core/unpack.h"
#include "core/wide.h"

/*@ predicate counts(integer n, integer exponent, vf_form f) = form(f) == n * sq(two(exponent));

    predicate same_sign(integer n, real x) = (n > 0 <==> x > 0) && (n < 0 <==> x < 0);
*/

/*@ ghost
/@ requires a * two(e) == f.left.a - f.left.b && b * two(e) == f.left.c - f.left.d;
   requires c * two(e) == f.right.a - f.right.b && d * two(e) == f.right.c - f.right.d;
   assigns \nothing;
   ensures counts(a * b + c * d, e, f); @/
void form_scales(int64_t a, int64_t b, int64_t c, int64_t d, int32_t e, vf_form f);

/@ requires is_exponent(e) && counts(wide(x), e, f);
   assigns \nothing;
   ensures same_sign(wide(x), form(f)); @/
void sign_scales(vf_wide x, int32_t e, vf_form f);

/@ requires is_exponent(e) && counts(wide(x), e, f) && counts(wide(y), e, g);
   assigns \nothing;
   ensures same_sign(wide(x) - wide(y), form(f) - form(g)); @/
void difference_scales(vf_wide x, vf_wide y, int32_t e, vf_form f, vf_form g);

/@ requires is_exponent(e) && counts(wide(x), e, f) && counts(wide(y), e, g);
   requires counts(wide(z), e, h) && counts(wide(w), e, i);
   assigns \nothing;
   ensures same_sign(wide(x) * wide(y) - wide(z) * wide(w), form(f) * form(g) - form(h) * form(i)); @/
void pairs_scale(vf_wide x, vf_wide y, vf_wide z, vf_wide w, int32_t e, vf_form f, vf_form g,
                 vf_form h, vf_form i);
*/

#endif
