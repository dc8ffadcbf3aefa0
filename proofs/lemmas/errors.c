#include "proofs/lemmas/errors.h"

/* The provers take an instance of a lemma wherever its predicate is named. */
/*@ predicate product_bounded(real x, real y, real p, real q) = bounded(x * y, p * q);

    lemma product_bound: \forall real x, y, p, q;
      bounded(x, p) && bounded(y, q) ==> product_bounded(x, y, p, q);

    predicate product_above(real x, real y, real p, real q) = x * y >= p * q;

    lemma product_floor: \forall real x, y, p, q;
      0 <= p <= x && 0 <= q <= y ==> product_above(x, y, p, q);

    lemma product_magnitude: \forall real x, y; mag(x) * mag(y) == mag(x * y);
*/

/*@ ghost
void term_error(double x, double y, vf_term t)
{
    /@ assert product_bounded(x, y, 0x1.01p101, 0x1.01p101); @/
    /@ assert product_bounded(x - (t.a - t.b), y, 1.125 * VF_UNIT * mag(x) + 2 * VF_TINY, mag(y)); @/
    /@ assert product_bounded(y - (t.c - t.d), t.a - t.b, 1.125 * VF_UNIT * mag(y) + 2 * VF_TINY,
                              1.0625 * mag(x) + 2 * VF_TINY); @/
    /@ assert mag(x) * mag(y) == mag(x * y); @/
}

void product_size(double x, double y)
{
    /@ assert product_bounded(x, y, 0x1p412, 0x1p206); @/
}

void pair_error(vf_estimate e, vf_estimate a, vf_estimate b, vf_form f, vf_form g)
{
    /@ assert product_above(a.size, b.size, 0x1p-300, 0x1p-300); @/
    /@ assert product_bounded(a.size, b.size, 0x1p205, 0x1p205); @/
    /@ assert product_bounded(a.value, b.value, 1.0078125 * a.size, 1.0078125 * b.size); @/
    /@ assert product_bounded(a.value - form(f), b.value, 6 * VF_UNIT * a.size, 1.0078125 * b.size); @/
    /@ assert product_bounded(form(f), b.value - form(g), 1.015625 * a.size, 6 * VF_UNIT * b.size); @/
}

void triple_error(vf_estimate e, vf_estimate a, vf_estimate b, vf_form f, vf_form g, vf_form h)
{
    /@ assert product_above(a.size, b.size, 0x1p-601, 0x1p-300); @/
    /@ assert product_bounded(a.size, b.size, 0x1p411, 0x1p205); @/
    /@ assert product_bounded(a.value, b.value, 1.03125 * a.size, 1.0078125 * b.size); @/
    /@ assert product_bounded(a.value - form(f) * form(g), b.value, 14 * VF_UNIT * a.size,
                              1.0078125 * b.size); @/
    /@ assert product_bounded(form(f) * form(g), b.value - form(h), 1.0625 * a.size,
                              6 * VF_UNIT * b.size); @/
}
*/
