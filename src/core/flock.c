#include "core/flock.h"

#include "core/lists.h"
#include "core/neighbours.h"
#include "core/reach.h"
#include "proofs/lemmas/locality.h"

VF_FLAT int32_t vf_gather(vf_point a, const vf_point *points, int32_t count, double range,
                          vf_point *nearby, int32_t *indices)
{
    const double reach = vf_squared_reach(range);
    int32_t found = 0;
    /*@ loop invariant 0 <= found <= k <= count;
        loop invariant \forall integer j; 0 <= j < count ==> points[j] == \at(points[j], Pre);
        loop invariant copied: \forall integer s; 0 <= s < found ==>
          \let j = indices[s]; 0 <= j < count && nearby[s] == \at(points[j], Pre);
        loop invariant complete: \forall integer j;
          0 <= j < k && distance2(a, \at(points[j], Pre)) <= sq(range) ==> holds_index(indices, found, j);
        loop assigns k, found, nearby[0 .. count - 1], indices[0 .. count - 1];
        loop variant count - k; */
    for (int32_t k = 0; k < count; k++) {
        vf_point p = points[k];
        //@ assert \let j = k; p == \at(points[j], Pre);
        /* Writing first and counting after avoids a branch that cannot be predicted. */
        nearby[found].x = p.x;
        nearby[found].y = p.y;
        indices[found] = k;
        //@ assert \forall integer s; 0 <= s < found ==> nearby[s] == \at(nearby[s], LoopCurrent);
        //@ assert \forall integer s; 0 <= s < found ==> indices[s] == \at(indices[s], LoopCurrent);
        //@ assert nearby[found] == p && indices[found] == k && holds_index(indices, found + 1, k);
        found += vf_may_reach(a, p, reach);
    }
    return found;
}

/*@ predicate gathered{L}(vf_point a, real r, vf_point *p, integer n, vf_point *q, int32_t *indices,
                          integer m) =
      0 <= m <= n && \valid_read(q + (0 .. m - 1)) && \valid_read(indices + (0 .. m - 1)) &&
      (\forall integer s; 0 <= s < m ==> 0 <= indices[s] < n && q[s] == p[indices[s]]) &&
      (\forall integer j; 0 <= j < n && distance2(a, p[j]) <= sq(r) ==> holds_index(indices, m, j));
*/

/*@ requires 0 <= i < count && all_finite(points, count) && \is_finite(range);
    requires gathered(points[i], range, points, count, nearby, indices, found);
    requires \valid(row + (0 .. count - 1));
    assigns row[0 .. count - 1];
    ensures \forall integer j; i < j < count ==> (row[j] <==> neighbours(points, count, range, i, j)); */
static void decide_row(const vf_point *points, int32_t count, double range, int32_t i,
                       const vf_point *nearby, const int32_t *indices, int32_t found, bool *row)
{
    //@ assert all_finite(nearby, found);
    //@ assert sensed(points[i], range, nearby, found, points, count);
    /*@ loop invariant 0 <= j <= count && \forall integer k; 0 <= k < j ==> !row[k];
        loop assigns j, row[0 .. count - 1];
        loop variant count - j; */
    for (int32_t j = 0; j < count; j++)
        row[j] = false;
    /*@ loop invariant 0 <= s <= found;
        loop invariant sound: \forall integer j; i < j < count && row[j] ==>
          neighbours(points, count, range, i, j);
        loop invariant complete: \forall integer t; 0 <= t < s &&
          neighbours(points, count, range, i, indices[t]) ==> row[indices[t]];
        loop assigns s, row[0 .. count - 1];
        loop variant found - s; */
    for (int32_t s = 0; s < found; s++) {
        int32_t j = indices[s];
        //@ assert 0 <= j < count;
        //@ ghost is_local(points[i], points[j], nearby, found, points, count, range);
        if (j > i)
            row[j] = vf_limited_delaunay_pair(points[i], points[j], nearby, found, range);
    }
    //@ ghost neighbours_in_range(points[i], points, count, range);
}

/*@ requires 0 <= i < count <= VF_SMALL_FLOCK && all_finite(points, count) && \is_finite(range);
    requires \valid(row + (0 .. count - 1));
    assigns row[0 .. count - 1];
    ensures \forall integer j; i < j < count ==>
      (row[j] <==> \old(neighbours(points, count, range, i, j))); */
static void find_row(const vf_point *points, int32_t count, double range, int32_t i, bool *row)
{
    vf_point nearby[VF_SMALL_FLOCK];
    int32_t indices[VF_SMALL_FLOCK];
    int32_t found = vf_gather(points[i], points, count, range, nearby, indices);
    //@ assert \forall integer k; 0 <= k < count ==> points[k] == \at(points[k], Pre);
    /*@ assert \forall vf_point a, real x, y;
          in_cell(a, points, count, x, y) <==> in_cell{Pre}(a, points, count, x, y); */
    /*@ assert \forall vf_point a, b, real x, y; in_both_cells(a, b, points, count, x, y) <==>
          in_both_cells{Pre}(a, b, points, count, x, y); */
    /*@ assert \forall vf_point a, b; limited_delaunay(a, b, points, count, range) <==>
          limited_delaunay{Pre}(a, b, points, count, range); */
    /*@ assert \forall integer j;
          neighbours(points, count, range, i, j) <==> neighbours{Pre}(points, count, range, i, j); */
    decide_row(points, count, range, i, nearby, indices, found, row);
}

int32_t vf_small_flock_graph(const vf_point *points, int32_t count, double range, vf_edge *pairs)
{
    int32_t total = 0;
    bool row[VF_SMALL_FLOCK];
    /*@ loop invariant 0 <= i <= count && 0 <= total <= VF_SMALL_FLOCK * i;
        loop invariant \forall integer u, v;
          listed(pairs, total, u, v) <==> u < i && neighbours(points, count, range, u, v);
        loop assigns i, total, row[0 .. VF_SMALL_FLOCK - 1], pairs[0 .. VF_SMALL_FLOCK_PAIRS - 1];
        loop variant count - i; */
    for (int32_t i = 0; i < count; i++) {
        find_row(points, count, range, i, row);
        /*@ loop invariant i < j <= count && 0 <= total <= VF_SMALL_FLOCK * i + j;
            loop invariant \forall integer u, v; listed(pairs, total, u, v) <==>
              (u < i || (u == i && v < j)) && neighbours(points, count, range, u, v);
            loop assigns j, total, pairs[0 .. VF_SMALL_FLOCK_PAIRS - 1];
            loop variant count - j; */
        for (int32_t j = i + 1; j < count; j++)
            if (row[j])
                vf_append_pair(pairs, total++, i, j);
    }
    return total;
}
