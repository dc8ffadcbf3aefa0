/* The limited-Delaunay graph from the pair test. */
#ifndef VF_CORE_FLOCK_H
#define VF_CORE_FLOCK_H

#include "core/types.h"
#include "spec/links.acsl"

enum {
    VF_SMALL_FLOCK = 64, /* takes in the paper's 50; the cost is quadratic */
    VF_SMALL_FLOCK_PAIRS = VF_SMALL_FLOCK * VF_SMALL_FLOCK
};

/*@ predicate holds_index{L}(int32_t *indices, integer m, integer k) =
      \exists integer s; 0 <= s < m && indices[s] == k;
*/

/* Copies the agents that may be within range of a, in order, with their indices. */
/*@ requires finite(a) && all_finite(points, count) && \is_finite(range);
    requires \valid(nearby + (0 .. count - 1)) && \valid(indices + (0 .. count - 1));
    requires \separated(nearby + (0 .. count - 1), points + (0 .. count - 1));
    assigns nearby[0 .. count - 1], indices[0 .. count - 1];
    ensures 0 <= \result <= count;
    ensures copied: \forall integer s; 0 <= s < \result ==>
      \let k = indices[s]; 0 <= k < count && nearby[s] == \old(points[k]);
    ensures complete: \forall integer k;
      0 <= k < count && distance2(a, \old(points[k])) <= sq(range) ==>
      holds_index(indices, \result, k); */
int32_t vf_gather(vf_point a, const vf_point *points, int32_t count, double range, vf_point *nearby,
                  int32_t *indices);

/* Writes the whole graph of a small flock, and returns the number of its pairs. */
/*@ requires count <= VF_SMALL_FLOCK && all_finite(points, count) && \is_finite(range);
    requires \valid(pairs + (0 .. VF_SMALL_FLOCK_PAIRS - 1));
    assigns pairs[0 .. VF_SMALL_FLOCK_PAIRS - 1];
    ensures 0 <= \result <= VF_SMALL_FLOCK_PAIRS;
    ensures lists_neighbours(pairs, \result, points, count, range); */
int32_t vf_small_flock_graph(const vf_point *points, int32_t count, double range, vf_edge *pairs);

#endif
