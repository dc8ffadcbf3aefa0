/* Walks in a graph. Each induction is a ghost loop over the length of the walk. */
#ifndef PROOFS_WALKS_H
#define PROOFS_WALKS_H

#include "spec/graph.acsl"

/*@ predicate descends{L}(vf_edge *e, integer m, integer n, int32_t *depth, integer v) =
      \exists integer u; linked(e, m, u, v) && 0 <= u < n && 0 <= depth[u] < depth[v] <= n;

    predicate uncut{L}(vf_edge *e, integer m, int32_t *side) =
      \forall integer k; 0 <= k < m ==> side[e[k].i] == side[e[k].j];

    predicate within_flock{L}(vf_edge *e, integer m, integer n) =
      \forall integer u, v; linked(e, m, u, v) ==> 0 <= u < n && 0 <= v < n;

    // No link leads out of the agents that are reached within d links.
    predicate settled{L}(vf_edge *e, integer m, integer n, integer d) =
      \forall integer v; 0 <= v < n && reachable(e, m, v, d + 1) ==> reachable(e, m, v, d);
*/

/*@ ghost
/@ requires 1 <= n && \forall integer v; 0 < v < n ==> descends(e, m, n, depth, v);
   assigns \nothing;
   ensures connected(e, m, n); @/
void tree_spans(const vf_edge *e, int32_t m, int32_t n, const int32_t *depth);

/@ requires 0 <= n && uncut(e, m, side);
   assigns \nothing;
   ensures \forall integer v; reachable(e, m, v, n) ==> side[v] == side[0]; @/
void walks_keep_side(const vf_edge *e, int32_t m, int32_t n, const int32_t *side);

/@ requires 0 <= n;
   assigns \nothing;
   ensures within_flock(e, m, n) ==>
     \forall integer u, v; reachable(e, m, u, n) && linked(e, m, u, v) ==> reachable(e, m, v, n); @/
void long_walks_add_nothing(const vf_edge *e, int32_t m, int32_t n);
*/

#endif
