/* The circles through two agents a and b. Circle t has its centre at the midpoint of ab plus t times
   b - a turned by a right angle. */
#ifndef PROOFS_CIRCLES_H
#define PROOFS_CIRCLES_H

#include "spec/neighbours.acsl"

/*@ logic real centre_x(vf_point a, vf_point b, real t) = (a.x + b.x) / 2 - t * (b.y - a.y);

    logic real centre_y(vf_point a, vf_point b, real t) = (a.y + b.y) / 2 + t * (b.x - a.x);

    predicate under(real c, real d, real t) = 2 * t * c <= d;

    predicate short_chord(real l, real r, real t) = l * (1 + 4 * t * t) <= sq(r);

    // k is not strictly inside circle t.
    predicate clear(vf_point a, vf_point b, vf_point k, real t) = under(cross(a, b, k), dot(k, a, b), t);

    // Its diameter is at most r.
    predicate small(vf_point a, vf_point b, real r, real t) = short_chord(distance2(a, b), r, t);

    predicate empty{L}(vf_point a, vf_point b, vf_point *p, integer n, real t) =
      \forall integer k; 0 <= k < n ==> clear(a, b, p[k], t);

    logic real root(real c, real d) = c == 0 ? 0.0 : d / (2 * c);

    // The circle that also passes through w; the smallest if w is in line with a and b.
    logic real through(vf_point a, vf_point b, vf_point w) = root(cross(a, b, w), dot(w, a, b));

    predicate between(real x, real s, real y) = x <= s <= y || y <= s <= x;

    predicate same_place(vf_point a, vf_point b) = (real)a.x == (real)b.x && (real)a.y == (real)b.y;
*/

/*@ ghost
/@ assigns \nothing;
   ensures cross(a, b, a) == 0 && through(a, b, a) == 0; @/
void smallest_circle(vf_point a, vf_point b);

/@ assigns \nothing;
   ensures same_place(k, a) || same_place(k, b) ==> clear(a, b, k, through(a, b, w));
   ensures cross(a, b, w) == 0 ==> (clear(a, b, k, through(a, b, w)) <==> dot(k, a, b) >= 0);
   ensures cross(a, b, w) > 0 ==> (clear(a, b, k, through(a, b, w)) <==> incircle(a, b, w, k) <= 0);
   ensures cross(a, b, w) < 0 ==> (clear(a, b, k, through(a, b, w)) <==> incircle(a, b, w, k) >= 0); @/
void clear_as_sign(vf_point a, vf_point b, vf_point w, vf_point k);

/@ assigns \nothing;
   ensures cross(a, b, w) == 0 ==> (small(a, b, r, through(a, b, w)) <==> distance2(a, b) <= sq(r));
   ensures cross(a, b, w) != 0 ==> (small(a, b, r, through(a, b, w)) <==> oversize(a, b, w, r) <= 0);
   ensures \forall real t; small(a, b, r, t) && between(0, through(a, b, w), t) ==>
     small(a, b, r, through(a, b, w)); @/
void small_as_sign(vf_point a, vf_point b, vf_point w, double r);

/@ requires !clear(a, b, k, through(a, b, w));
   assigns \nothing;
   ensures cross(a, b, k) > 0 ==> through(a, b, k) < through(a, b, w);
   ensures cross(a, b, k) < 0 ==> through(a, b, k) > through(a, b, w);
   ensures cross(a, b, k) != 0 ==> clear(a, b, k, through(a, b, k));
   ensures \forall real t; clear(a, b, k, t) ==>
     cross(a, b, k) != 0 && between(through(a, b, w), through(a, b, k), t);
   ensures \forall vf_point q, real t; clear(a, b, q, through(a, b, w)) && clear(a, b, q, t) &&
     between(through(a, b, w), through(a, b, k), t) ==> clear(a, b, q, through(a, b, k)); @/
void move_to(vf_point a, vf_point b, vf_point w, vf_point k);
*/

#endif
