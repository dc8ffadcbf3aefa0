/* The shape of the potential (11) of He, Feng and Ren 2018, over the reals. z and w are squared
   lengths, and x is a length. */
#include "spec/dynamics.acsl"

/*@ // The steps, on the distances u and v from the two poles.
    logic real walls(real u, real v) = 1 / u + 1 / v;

    lemma walls_positive: \forall real u, v; u > 0 && v > 0 ==> walls(u, v) > 0;

    lemma walls_least: \forall real u, v; u > 0 && v > 0 && u != v ==>
      walls(u, v) > walls((u + v) / 2, (u + v) / 2);

    lemma walls_margin: \forall real u, v, c; u > 0 && v > 0 && walls(u, v) <= c ==>
      c > 0 && u > 1 / c && v > 1 / c;

    lemma psi_as_walls: \forall real z, r, a; psi(z, r, a) == walls(z - sq(2 * a), sq(r) - z);

    predicate parted_by(real x, real y, real r, real c) = y - x > 1 / (2 * r * c);

    lemma squares_apart: \forall real x, y, r, c;
      0 <= x <= r && 0 <= y <= r && c > 0 && sq(y) - sq(x) > 1 / c ==> parted_by(x, y, r, c);

    lemma squares_ordered: \forall real x, y; 0 <= x && 0 <= y && sq(x) < sq(y) ==> x < y;

    logic real inverse_slope(real u, real v) = 1 / (u * v);

    lemma inverse_difference: \forall real u, v; u > 0 && v > 0 ==>
      1 / v - 1 / u == inverse_slope(u, v) * (u - v);

    lemma slope_as_inverses: \forall real z, w, r, a; slope(z, w, r, a) ==
      inverse_slope(sq(r) - z, sq(r) - w) - inverse_slope(z - sq(2 * a), w - sq(2 * a));

    predicate is_product(real y, real x, real d) = y == x * d;

    lemma products_subtract: \forall real y0, y1, x0, x1, d;
      is_product(y0, x0, d) && is_product(y1, x1, -d) ==> is_product(y0 + y1, x0 - x1, d);

    lemma outer_difference: \forall real z, w, r; z < sq(r) && w < sq(r) ==>
      is_product(1 / (sq(r) - w) - 1 / (sq(r) - z), inverse_slope(sq(r) - z, sq(r) - w), w - z);

    lemma inner_difference: \forall real z, w, b; z > b && w > b ==>
      is_product(1 / (w - b) - 1 / (z - b), inverse_slope(z - b, w - b), z - w);

    lemma square_difference: \forall real y, x, d, h;
      is_product(y, x, sq(d + h) - sq(d)) ==> y == h * (x * (2 * d + h));

    // The theorems.
    lemma potential_positive: \forall real z, r, a; between_poles(z, r, a) ==> psi(z, r, a) > 0;

    lemma potential_least_at_desired_distance: \forall real z, r, a;
      \let desired = (sq(r) + sq(2 * a)) / 2;
      between_poles(z, r, a) && z != desired ==> psi(z, r, a) > psi(desired, r, a);

    lemma potential_keeps_margin: \forall real x, r, a, c;
      0 <= x && 0 <= a && 0 <= r && between_poles(sq(x), r, a) && psi(sq(x), r, a) <= c ==>
      parted_by(2 * a, x, r, c) && parted_by(x, r, r, c);

    lemma difference_quotient: \forall real z, w, r, a;
      between_poles(z, r, a) && between_poles(w, r, a) ==>
      is_product(psi(w, r, a) - psi(z, r, a), slope(z, w, r, a), w - z);

    lemma shifted_difference: \forall real rest, d, h, r, a;
      \let z = rest + sq(d); \let w = rest + sq(d + h);
      between_poles(z, r, a) && between_poles(w, r, a) ==>
      is_product(psi(w, r, a) - psi(z, r, a), slope(z, w, r, a), sq(d + h) - sq(d));

    // Moving an agent by h along an axis on which it is d from the other end changes psi by h times
    // an expression that is pull * d at h = 0: the force is minus the gradient.
    lemma force_is_minus_gradient: \forall real rest, d, h, r, a;
      \let z = rest + sq(d); \let w = rest + sq(d + h);
      between_poles(z, r, a) && between_poles(w, r, a) ==>
      psi(w, r, a) - psi(z, r, a) == h * (slope(z, w, r, a) * (2 * d + h));

    lemma gradient_at_rest: \forall real z, d, r, a; slope(z, z, r, a) * (2 * d) == pull(z, r, a) * d;
*/
