#include "proofs/lemmas/cells.h"

/*@ predicate is_centre(vf_point a, vf_point b, real t, real x, real y) =
      x == centre_x(a, b, t) && y == centre_y(a, b, t);

    predicate equidistant(vf_point a, vf_point b, real x, real y) = gap(a, x, y) == gap(b, x, y);

    predicate no_nearer(vf_point a, vf_point k, real x, real y) = gap(a, x, y) <= gap(k, x, y);

    // The point (x, y), relative to the midpoint, in the frame of the chord (u, v).
    logic real across(real u, real v, real x, real y) = (u * y - v * x) / (sq(u) + sq(v));

    logic real circle_at(vf_point a, vf_point b, real x, real y) =
      across(b.x - a.x, b.y - a.y, x - (a.x + b.x) / 2, y - (a.y + b.y) / 2);

    predicate on_normal(real u, real v, real x, real y, real t) = x == -t * v && y == t * u;

    predicate is_normal(real u, real v, real x, real y) = u * x + v * y == 0;

    predicate scaled(real y, real x, real l) = y == x * l;

    predicate solves(real u, real v, real x, real y, real t) = scaled(u * y - v * x, t, sq(u) + sq(v));

    lemma across_solves: \forall real u, v, x, y;
      u != 0 || v != 0 ==> sq(u) + sq(v) > 0 && solves(u, v, x, y, across(u, v, x, y));

    lemma cancels: \forall real w, x, y, l; l > 0 && scaled(w, x, l) && scaled(w, y, l) ==> x == y;

    lemma normal_parts: \forall real u, v, x, y; is_normal(u, v, x, y) ==>
      scaled(-v * (u * y - v * x), x, sq(u) + sq(v)) && scaled(u * (u * y - v * x), y, sq(u) + sq(v));

    predicate parts(real u, real v, real w, real t, real l) =
      scaled(-v * w, -t * v, l) && scaled(u * w, t * u, l);

    lemma scaled_parts: \forall real u, v, w, t, l; scaled(w, t, l) ==> parts(u, v, w, t, l);

    lemma solved_parts: \forall real u, v, x, y, t;
      solves(u, v, x, y, t) ==> parts(u, v, u * y - v * x, t, sq(u) + sq(v));

    lemma solved_normal: \forall real u, v, x, y, t;
      sq(u) + sq(v) > 0 && is_normal(u, v, x, y) && solves(u, v, x, y, t) ==> on_normal(u, v, x, y, t);

    lemma along_normal: \forall real u, v, x, y;
      (u != 0 || v != 0) && is_normal(u, v, x, y) ==> on_normal(u, v, x, y, across(u, v, x, y));

    lemma bisector: \forall vf_point a, b, real x, y; equidistant(a, b, x, y) ==>
      is_normal(b.x - a.x, b.y - a.y, x - (a.x + b.x) / 2, y - (a.y + b.y) / 2);

    lemma normal_centre: \forall vf_point a, b, real t, x, y;
      on_normal(b.x - a.x, b.y - a.y, x - (a.x + b.x) / 2, y - (a.y + b.y) / 2, t) ==>
      is_centre(a, b, t, x, y);

    lemma bisector_of_centres: \forall vf_point a, b, real x, y;
      equidistant(a, b, x, y) && !same_place(a, b) ==> is_centre(a, b, circle_at(a, b, x, y), x, y);

    lemma centre_equidistant: \forall vf_point a, b, real t, x, y;
      is_centre(a, b, t, x, y) ==> equidistant(a, b, x, y);

    lemma centre_clear: \forall vf_point a, b, k, real t, x, y;
      is_centre(a, b, t, x, y) ==> (no_nearer(a, k, x, y) <==> clear(a, b, k, t));

    lemma centre_small: \forall vf_point a, b, real r, t, x, y;
      is_centre(a, b, t, x, y) ==> (in_disc(a, r, x, y) <==> small(a, b, r, t));

    lemma square_nonnegative: \forall real x; sq(x) >= 0;

    lemma twins_dot: \forall vf_point a, b, k; same_place(a, b) ==> dot(k, a, b) == distance2(a, k);

    lemma twins_clear: \forall vf_point a, b, k; same_place(a, b) ==> clear(a, b, k, 0.0);

    lemma twins_small: \forall vf_point a, b, real r; same_place(a, b) ==> small(a, b, r, 0.0);
*/

/*@ ghost
void cells_as_circles(vf_point a, vf_point b, const vf_point *p, int32_t n, double r)
{
    /@ assert \forall real x, y, integer k; in_cell(a, p, n, x, y) && 0 <= k < n ==>
         no_nearer(a, p[k], x, y); @/
    /@ assert \forall real t, x, y; is_centre(a, b, t, x, y) && in_cell(a, p, n, x, y) ==>
         empty(a, b, p, n, t); @/
    /@ assert \forall real t, x, y, integer k;
         is_centre(a, b, t, x, y) && empty(a, b, p, n, t) && 0 <= k < n ==> no_nearer(a, p[k], x, y); @/
    /@ assert \forall real t, x, y; is_centre(a, b, t, x, y) && empty(a, b, p, n, t) ==>
         in_both_cells(a, b, p, n, x, y); @/
    /@ assert \forall real t; empty(a, b, p, n, t) ==>
         is_centre(a, b, t, centre_x(a, b, t), centre_y(a, b, t)); @/
    /@ assert \forall real x, y; in_both_cells(a, b, p, n, x, y) ==> equidistant(a, b, x, y); @/
    /@ assert same_place(a, b) ==> empty(a, b, p, n, 0.0) && small(a, b, r, 0.0); @/
}
*/
