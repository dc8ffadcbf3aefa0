#include "proofs/lemmas/circles.h"

#include "proofs/lemmas/identities.h"

/*@ lemma under_convex: \forall real c, d, x, s, y;
      under(c, d, x) && under(c, d, y) && between(x, s, y) ==> under(c, d, s);

    lemma under_own_root: \forall real c, d; c != 0 ==> under(c, d, root(c, d));

    lemma under_as_bound: \forall real c, d, t;
      under(c, d, t) <==> (c == 0 ? d >= 0 : c > 0 ? t <= root(c, d) : t >= root(c, d));

    lemma under_root: \forall real c, d, cw, dw;
      under(c, d, root(cw, dw)) <==>
      (cw == 0 ? d >= 0 : cw > 0 ? d * cw - dw * c >= 0 : d * cw - dw * c <= 0);

    lemma chord_monotone: \forall real l, r, s, y;
      l >= 0 && short_chord(l, r, y) && between(0, s, y) ==> short_chord(l, r, s);

    lemma chord_root: \forall real l, r, c, d;
      short_chord(l, r, root(c, d)) <==>
      (c == 0 ? l <= sq(r) : l * (c * c + d * d) - sq(r) * c * c <= 0);

    lemma square_nonnegative: \forall real x; sq(x) >= 0;
*/

/*@ ghost
void smallest_circle(vf_point a, vf_point b) {}

void clear_as_sign(vf_point a, vf_point b, vf_point w, vf_point k)
{
    /@ assert same_place(k, a) || same_place(k, b) ==> cross(a, b, k) == 0 && dot(k, a, b) == 0; @/
    incircle_factors(a, b, w, k);
    /@ assert incircle(a, b, w, k) == dot(w, a, b) * cross(a, b, k) - dot(k, a, b) * cross(a, b, w); @/
}

void small_as_sign(vf_point a, vf_point b, vf_point w, double r)
{
    lagrange_identity(a, b, w);
    /@ assert \let c = cross(a, b, w); \let d = dot(w, a, b);
         oversize(a, b, w, r) == distance2(a, b) * (c * c + d * d) - sq(r) * c * c; @/
    /@ assert distance2(a, b) >= 0; @/
}

void move_to(vf_point a, vf_point b, vf_point w, vf_point k) {}
*/
