#include "proofs/lemmas/scaling.h"

/*@ predicate multiple(real x, integer n, real unit) = x == n * unit;

    lemma multiples_multiply: \forall real x, y, unit, integer m, n;
      multiple(x, m, unit) && multiple(y, n, unit) ==> multiple(x * y, m * n, sq(unit));

    lemma multiples_subtract: \forall real x, y, unit, integer m, n;
      multiple(x, m, unit) && multiple(y, n, unit) ==> multiple(x - y, m - n, unit);

    lemma multiple_sign: \forall real x, unit, integer n;
      multiple(x, n, unit) && unit > 0 ==> same_sign(n, x);

    lemma square_positive: \forall real x; x > 0 ==> sq(x) > 0;
*/

/*@ ghost
void form_scales(int64_t a, int64_t b, int64_t c, int64_t d, int32_t e, vf_form f)
{
    /@ assert multiple(f.left.a - f.left.b, a, two(e)) && multiple(f.left.c - f.left.d, b, two(e)); @/
    /@ assert multiple(f.right.a - f.right.b, c, two(e)) && multiple(f.right.c - f.right.d, d, two(e)); @/
    /@ assert multiple(term(f.left), a * b, sq(two(e))); @/
    /@ assert multiple(term(f.right), c * d, sq(two(e))); @/
}

void sign_scales(vf_wide x, int32_t e, vf_form f)
{
    two_positive(e);
    /@ assert multiple(form(f), wide(x), sq(two(e))); @/
}

void difference_scales(vf_wide x, vf_wide y, int32_t e, vf_form f, vf_form g)
{
    two_positive(e);
    /@ assert multiple(form(f), wide(x), sq(two(e))) && multiple(form(g), wide(y), sq(two(e))); @/
    /@ assert multiple(form(f) - form(g), wide(x) - wide(y), sq(two(e))); @/
}

void pairs_scale(vf_wide x, vf_wide y, vf_wide z, vf_wide w, int32_t e, vf_form f, vf_form g,
                 vf_form h, vf_form i)
{
    two_positive(e);
    /@ assert multiple(form(f), wide(x), sq(two(e))) && multiple(form(g), wide(y), sq(two(e))); @/
    /@ assert multiple(form(h), wide(z), sq(two(e))) && multiple(form(i), wide(w), sq(two(e))); @/
    /@ assert multiple(form(f) * form(g), wide(x) * wide(y), sq(sq(two(e)))); @/
    /@ assert multiple(form(h) * form(i), wide(z) * wide(w), sq(sq(two(e)))); @/
    /@ assert multiple(form(f) * form(g) - form(h) * form(i), wide(x) * wide(y) - wide(z) * wide(w),
                       sq(sq(two(e)))); @/
}
*/
