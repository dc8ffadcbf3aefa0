#include "proofs/lemmas/bridges.h"

#include "proofs/lemmas/gabriel.h"
#include "proofs/lemmas/walks.h"

/* The induction on length looks at a shortest pair of which the new links reach only one end. */
/*@ predicate parted{L}(vf_edge *e, integer m, integer n, integer i, integer j) =
      0 <= i < n && 0 <= j < n && !together(e, m, n, i, j);

    predicate none_parted{L}(vf_edge *e, integer m, integer n, integer i, integer j) =
      \forall integer u, v; u < i || (u == i && v < j) ==> !parted(e, m, n, u, v);

    predicate shortest_parted{L}(vf_edge *e, integer m, vf_point *p, integer n, integer i, integer j,
                                 integer a, integer b) =
      parted(e, m, n, a, b) &&
      \forall integer u, v; (u < i || (u == i && v < j)) && parted(e, m, n, u, v) ==>
        span(p, a, b) <= span(p, u, v);

    predicate searched{L}(vf_edge *e, integer m, vf_point *p, integer n, integer i, integer j) =
      none_parted(e, m, n, i, j) || \exists integer a, b; shortest_parted(e, m, p, n, i, j, a, b);
*/

/*@ ghost
/@ assigns \nothing;
   ensures 0 <= eps <= r ==> sq(r - eps) <= sq(r); @/
static void near_is_in_range(double r, double eps) {}

/@ requires 0 <= n;
   assigns \nothing;
   ensures searched(e, m, p, n, n, 0); @/
static void find_shortest_parted(const vf_edge *e, int32_t m, const vf_point *p, int32_t n)
{
    /@ loop invariant 0 <= i <= n && searched(e, m, p, n, i, 0);
       loop assigns i; loop variant n - i; @/
    for (int32_t i = 0; i < n; i++) {
        /@ loop invariant 0 <= j <= n && searched(e, m, p, n, i, j);
           loop assigns j; loop variant n - j; @/
        for (int32_t j = 0; j < n; j++) {
            /@ assert none_parted(e, m, n, i, j) ==>
                 none_parted(e, m, n, i, j + 1) || shortest_parted(e, m, p, n, i, j + 1, i, j); @/
            /@ assert \forall integer a, b; shortest_parted(e, m, p, n, i, j, a, b) ==>
                 shortest_parted(e, m, p, n, i, j + 1, a, b) ||
                 shortest_parted(e, m, p, n, i, j + 1, i, j); @/
        }
        /@ assert none_parted(e, m, n, i, n) ==> none_parted(e, m, n, i + 1, 0); @/
        /@ assert \forall integer a, b; shortest_parted(e, m, p, n, i, n, a, b) ==>
             shortest_parted(e, m, p, n, i + 1, 0, a, b); @/
    }
}

void closest_pair_is_linked(const vf_edge *e, int32_t m, const vf_point *p, int32_t n, double r,
                            double eps)
{
    near_is_in_range(r, eps);
    neighbours_or_detour(p, n, r);
    /@ assert \forall integer i, j, k; closest(p, n, i, j) && 0 <= k < n ==>
         span(p, i, j) <= span(p, i, k) || span(p, i, j) <= span(p, k, j); @/
    /@ assert \forall integer i, j; closest(p, n, i, j) ==> !has_detour(p, n, i, j); @/
}

void short_pairs_are_bridged(const vf_edge *e, int32_t m, const vf_point *p, int32_t n, double r,
                             double eps)
{
    near_is_in_range(r, eps);
    neighbours_or_detour(p, n, r);
    long_walks_add_nothing(e, m, n);
    find_shortest_parted(e, m, p, n);
    /@ assert links_near_neighbours(e, m, p, n, r, eps) ==> within_flock(e, m, n); @/
    /@ assert linked_ends: within_flock(e, m, n) ==> \forall integer i, j; listed(e, m, i, j) ==>
         linked(e, m, i, j) && linked(e, m, j, i) && together(e, m, n, i, j); @/
    /@ assert detour_parted: \forall integer i, j; parted(e, m, n, i, j) && has_detour(p, n, i, j) ==>
         \exists integer k; 0 <= k < n && k != i && k != j &&
           span(p, i, k) + span(p, k, j) < span(p, i, j) &&
           (parted(e, m, n, i, k) || parted(e, m, n, k, j)); @/
    /@ assert \forall integer a, b; shortest_parted(e, m, p, n, n, 0, a, b) ==>
         shortest_parted(e, m, p, n, n, 0, b, a); @/
    /@ assert shortest_has_no_detour: \forall integer a, b;
         shortest_parted(e, m, p, n, n, 0, a, b) ==> !has_detour(p, n, a, b); @/
    /@ assert shortest_is_not_near: links_near_neighbours(e, m, p, n, r, eps) && 0 <= eps <= r ==>
         \forall integer a, b; a < b && shortest_parted(e, m, p, n, n, 0, a, b) ==>
           span(p, a, b) >= sq(r - eps); @/
    /@ assert near_pairs_together: links_near_neighbours(e, m, p, n, r, eps) && 0 <= eps <= r ==>
         \forall integer i, j; parted(e, m, n, i, j) ==> span(p, i, j) >= sq(r - eps); @/
    /@ assert \forall real a, integer i, j; apart(p, n, a) && 0 <= i < n && 0 <= j < n && i != j ==>
         span(p, i, j) > sq(2 * a); @/
    /@ assert long_pairs_have_no_detour: \forall real a, integer i, j;
         links_near_neighbours(e, m, p, n, r, eps) && apart(p, n, a) && small_hysteresis(eps, r, a) &&
         parted(e, m, n, i, j) && span(p, i, j) < sq(r) ==> !has_detour(p, n, i, j); @/
    /@ assert \forall integer i, j; 0 <= i < j < n ==> together(e, m, n, i, j) || parted(e, m, n, i, j); @/
}
*/
