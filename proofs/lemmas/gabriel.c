#include "proofs/lemmas/gabriel.h"

/*@ predicate is_midpoint(vf_point a, vf_point b, real x, real y) = 2 * x == a.x + b.x && 2 * y == a.y + b.y;

    lemma square_nonnegative: \forall real x; sq(x) >= 0;

    lemma distance_symmetric: \forall vf_point a, b; distance2(a, b) == distance2(b, a);

    lemma midpoint_ends: \forall vf_point a, b, real x, y; is_midpoint(a, b, x, y) ==>
      4 * gap(a, x, y) == distance2(a, b) && 4 * gap(b, x, y) == distance2(a, b);

    lemma median_length: \forall vf_point a, b, k, real x, y; is_midpoint(a, b, x, y) ==>
      4 * gap(k, x, y) == 2 * distance2(a, k) + 2 * distance2(k, b) - distance2(a, b);
*/

/*@ ghost
void neighbours_or_detour(const vf_point *p, int32_t n, double r)
{
    /@ assert \forall integer i, j, k, real x, y; is_midpoint(p[i], p[j], x, y) ==>
         4 * gap(p[k], x, y) == 2 * span(p, i, k) + 2 * span(p, k, j) - span(p, i, j); @/
    /@ assert \forall integer i, j, real x, y;
         is_midpoint(p[i], p[j], x, y) && !has_detour(p, n, i, j) ==>
         in_both_cells(p[i], p[j], p, n, x, y); @/
    /@ assert \forall integer i, j, real x, y;
         is_midpoint(p[i], p[j], x, y) && !has_detour(p, n, i, j) && span(p, i, j) <= sq(r) ==>
         limited_delaunay(p[i], p[j], p, n, r); @/
    /@ assert \forall integer i, j; has_detour(p, n, i, j) ||
         is_midpoint(p[i], p[j], (p[i].x + p[j].x) / 2, (p[i].y + p[j].y) / 2); @/
}
*/
