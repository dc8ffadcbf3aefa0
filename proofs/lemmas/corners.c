#include "proofs/lemmas/corners.h"

/*@ predicate spanned(real low, real x, real high) = low <= x <= high;

    predicate product_spanned(real low, real x, real y, real high) = low <= x * y <= high;

    lemma along_first: \forall real low, high, x0, x, x1, y;
      spanned(x0, x, x1) && product_spanned(low, x0, y, high) && product_spanned(low, x1, y, high)
      ==> product_spanned(low, x, y, high);

    lemma along_second: \forall real low, high, x, y0, y, y1;
      spanned(y0, y, y1) && product_spanned(low, x, y0, high) && product_spanned(low, x, y1, high)
      ==> product_spanned(low, x, y, high);

    lemma square_spanned: \forall real inner, x, outer;
      0 <= inner && spanned(inner, mag(x), outer) ==> inner * inner <= sq(x) <= outer * outer;

    lemma inverse_spanned: \forall real low, y, high;
      0 < low && spanned(low, y, high) ==> 0 < 1 / high <= 1 / y <= 1 / low;

    predicate sized(real x, real m) = mag(x) <= m;

    lemma product_sized: \forall real x, y, m, n; sized(x, m) && sized(y, n) ==> mag(x * y) <= times(m, n);

    predicate encloses_product(vf_interval r, real x, real y) = encloses(r, x * y);

    predicate encloses_ratio(vf_interval r, real x, real y) = encloses(r, x / y);

    lemma by_inverse: \forall vf_interval r, real x, y;
      y != 0 && encloses_product(r, x, 1 / y) ==> encloses(r, x / y);

    lemma by_opposites: \forall vf_interval r, real x, y;
      y != 0 && encloses_ratio(r, -x, -y) ==> encloses(r, x / y);
*/

/*@ ghost
void corner_size(double x, double y) {}

void product_corners(vf_interval a, vf_interval b, vf_interval r)
{
    /@ assert product_spanned(r.lo, a.lo, b.lo, r.hi) && product_spanned(r.lo, a.lo, b.hi, r.hi); @/
    /@ assert product_spanned(r.lo, a.hi, b.lo, r.hi) && product_spanned(r.lo, a.hi, b.hi, r.hi); @/
    /@ assert \forall real x; encloses(a, x) && is_bounded(a) ==> spanned(a.lo, x, a.hi); @/
    /@ assert \forall real y; encloses(b, y) && is_bounded(b) ==> spanned(b.lo, y, b.hi); @/
}

void square_ends(vf_interval a, double inner, double outer, vf_interval r)
{
    /@ assert \forall real x; encloses(a, x) && is_bounded(a) ==> spanned(inner, mag(x), outer); @/
}

void square_fits(vf_interval a, double x)
{
    /@ assert x * x >= 0; @/
    /@ assert \forall real m; fits(a, m) ==> sized(x, m); @/
}

void inverse_ends(vf_interval b)
{
    /@ assert spanned(0x1p-500, b.lo, b.hi); @/
    /@ assert \forall real y; encloses(b, y) && is_bounded(b) ==> spanned(b.lo, y, b.hi); @/
}

void ratio_as_product(vf_interval r, vf_interval a, vf_interval b, vf_interval inverse)
{
    /@ assert \forall real x, y; encloses(a, x) && encloses(b, y) ==> encloses_product(r, x, 1 / y); @/
}

void ratio_of_opposites(vf_interval r, vf_interval a, vf_interval b, vf_interval minus_a,
                        vf_interval minus_b)
{
    /@ assert \forall real x, y; encloses(minus_a, x) && encloses(minus_b, y) && y != 0 ==>
         encloses_ratio(r, x, y); @/
    /@ assert \forall real x, y; encloses(a, x) && encloses(b, y) && y != 0 ==>
         encloses_ratio(r, -x, -y); @/
}
*/
