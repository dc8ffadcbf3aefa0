#include "proofs/lemmas/walks.h"

/*@ // At least c of the first n agents are reached within d links.
    inductive reached{L}(vf_edge *e, integer m, integer n, integer d, integer c) {
      case none{L}: \forall vf_edge *e, integer m, n, d; reached(e, m, n, d, 0);
      case more{L}: \forall vf_edge *e, integer m, n, d, v, c, c1;
        reached(e, m, v, d, c) && 0 <= v < n && reachable(e, m, v, d) && c1 == c + 1 ==>
        reached(e, m, n, d, c1);
    }

    lemma longer_allowed{L}: \forall vf_edge *e, integer m, v, c, d;
      reachable(e, m, v, c) && c <= d ==> reachable(e, m, v, d);
*/

/*@ ghost
void tree_spans(const vf_edge *e, int32_t m, int32_t n, const int32_t *depth)
{
    /@ assert \forall integer v; 0 < v < n ==> descends(e, m, n, depth, v) && 0 < depth[v] <= n; @/
    /@ loop invariant 0 <= d <= n;
       loop invariant \forall integer v; 0 <= v < n && depth[v] <= d ==> reachable(e, m, v, d);
       loop assigns d; loop variant n - d; @/
    for (int32_t d = 0; d < n; d++) {
        /@ assert \forall integer u, v; linked(e, m, u, v) && 0 <= u < n && depth[u] <= d ==>
             reachable(e, m, u, d) && reachable(e, m, v, d + 1); @/
        /@ assert \forall integer v; 0 < v < n && depth[v] <= d + 1 ==>
             descends(e, m, n, depth, v) && reachable(e, m, v, d + 1); @/
    }
}

void walks_keep_side(const vf_edge *e, int32_t m, int32_t n, const int32_t *side)
{
    /@ assert \forall integer u, v; linked(e, m, u, v) ==> side[u] == side[v]; @/
    /@ loop invariant 0 <= d <= n;
       loop invariant \forall integer v, c; c <= d && reachable(e, m, v, c) ==> side[v] == side[0];
       loop assigns d; loop variant n - d; @/
    for (int32_t d = 0; d < n; d++) {}
}

/@ requires 0 <= n;
   assigns \nothing;
   ensures \forall integer c; reached(e, m, n, d, c) ==>
     c <= n && (settled(e, m, n, d) || reached(e, m, n, d + 1, c + 1)); @/
static void settles_or_grows(const vf_edge *e, int32_t m, int32_t n, int64_t d)
{
    /@ loop invariant 0 <= k <= n;
       loop invariant \forall integer j, c; 0 <= j <= k && reached(e, m, j, d, c) ==>
         c <= j && reached(e, m, j, d + 1, c);
       loop assigns k; loop variant n - k; @/
    for (int32_t k = 0; k < n; k++) {}
    /@ loop invariant 0 <= k <= n;
       loop invariant \forall integer j, c; 0 <= j <= k && reached(e, m, j, d, c) ==>
         settled(e, m, j, d) || reached(e, m, j, d + 1, c + 1);
       loop assigns k; loop variant n - k; @/
    for (int32_t k = 0; k < n; k++) {
        /@ assert \forall integer c; reached(e, m, k + 1, d, c) ==> reached(e, m, k, d, c) ||
             (reachable(e, m, k, d) && reached(e, m, k, d, c - 1)); @/
        /@ assert \forall integer c; reached(e, m, k, d + 1, c) ==> reached(e, m, k + 1, d + 1, c); @/
        /@ assert \forall integer c; reached(e, m, k, d + 1, c) && reachable(e, m, k, d + 1) ==>
             reached(e, m, k + 1, d + 1, c + 1); @/
    }
}

void long_walks_add_nothing(const vf_edge *e, int32_t m, int32_t n)
{
    /@ loop invariant 0 <= d <= n && (within_flock(e, m, n) ==> settled(e, m, n, d) || reached(e, m, n, d, d));
       loop assigns d; loop variant n - d; @/
    for (int32_t d = 0; d < n; d++) {
        settles_or_grows(e, m, n, d);
        /@ assert within_flock(e, m, n) && settled(e, m, n, d) ==> settled(e, m, n, d + 1); @/
    }
    settles_or_grows(e, m, n, n);
    settles_or_grows(e, m, n, (int64_t)n + 1);
    /@ assert within_flock(e, m, n) ==> settled(e, m, n, n); @/
    /@ assert \forall integer u, v; reachable(e, m, u, n) && linked(e, m, u, v) ==>
         reachable(e, m, v, n + 1); @/
}
*/
