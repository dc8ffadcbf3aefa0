/* Two cells touch at the centre of a circle through both agents that has nobody inside. Such
   circles form one family, and each other agent bars those to one side of its own. The search starts
   from the smallest, with diameter ab, and grows it only as far as it must. */
#include "core/neighbours.h"

#include "core/estimate.h"
#include "core/predicates.h"
#include "core/rounded.h"
#include "proofs/lemmas/cells.h"

/* The circle through a, b and `third`, which lies to that `side` of ab; for side 0, the smallest. */
typedef struct {
    vf_point third;
    int side;
    bool is_empty;
} pair_circle;

/*@ predicate is_circle(vf_point a, vf_point b, pair_circle c) =
      finite(c.third) && is_sign(c.side, cross(a, b, c.third));
*/

/*@ requires finite(a) && finite(b);
    assigns \nothing;
    ensures \result ==> same_place(a, b); */
static bool coincide(vf_point a, vf_point b)
{
    return vf_equal(a.x, b.x) && vf_equal(a.y, b.y);
}

/*@ requires finite(a) && finite(b) && finite(k) && is_circle(a, b, circle);
    assigns \nothing;
    ensures \result <==> !clear(a, b, k, through(a, b, circle.third)); */
static bool intrudes(vf_point a, vf_point b, pair_circle circle, vf_point k)
{
    //@ ghost clear_as_sign(a, b, circle.third, k);
    if (coincide(k, b) || coincide(k, a)) /* spares the exact tiers a tie */
        return false;
    if (circle.side == 0)
        return vf_diametral(a, b, k) < 0;
    return vf_incircle(a, b, circle.third, k) == circle.side;
}

/*@ requires finite(a) && finite(b) && all_finite(others, count);
    assigns \nothing;
    ensures is_circle(a, b, \result);
    ensures found: \result.is_empty ==> empty(a, b, others, count, through(a, b, \result.third));
    ensures least: \forall real t; empty(a, b, others, count, t) ==>
      \result.is_empty && between(0, through(a, b, \result.third), t); */
static pair_circle least_empty_circle(vf_point a, vf_point b, const vf_point *others, int32_t count)
{
    pair_circle circle = {a, 0, false};
    int32_t unchecked = 0; /* the agents before this one were compared with a smaller circle */
    //@ ghost smallest_circle(a, b);
    /*@ loop invariant 0 <= unchecked <= k <= count && is_circle(a, b, circle) && !circle.is_empty;
        loop invariant direction: is_sign(-circle.side, through(a, b, circle.third));
        loop invariant least: \forall real t; empty(a, b, others, count, t) ==>
          between(0, through(a, b, circle.third), t);
        loop invariant feasible: \forall real t; empty(a, b, others, count, t) ==>
          empty(a, b, others, k, through(a, b, circle.third));
        loop invariant checked: \forall integer q; unchecked <= q < k ==>
          clear(a, b, others[q], through(a, b, circle.third));
        loop assigns k, circle, unchecked;
        loop variant count - k; */
    for (int32_t k = 0; k < count; k++) {
        if (!intrudes(a, b, circle, others[k]))
            continue;
        //@ ghost move_to(a, b, circle.third, others[k]);
        int side = vf_orient(a, b, others[k]);
        if (side == 0 || side == -circle.side)
            return circle;
        circle.third = others[k];
        circle.side = side;
        unchecked = k;
    }
    /*@ loop invariant 0 <= k <= unchecked && empty(a, b, others, k, through(a, b, circle.third));
        loop assigns k;
        loop variant unchecked - k; */
    for (int32_t k = 0; k < unchecked; k++)
        if (intrudes(a, b, circle, others[k]))
            return circle;
    circle.is_empty = true;
    return circle;
}

bool vf_disk_pair(vf_point3 a, vf_point3 b, double range)
{
    return vf_compare_distance(a, b, range, 0) < 0;
}

bool vf_delaunay_pair(vf_point a, vf_point b, const vf_point *others, int32_t count)
{
    //@ ghost cells_as_circles(a, b, others, count, 0);
    pair_circle circle = least_empty_circle(a, b, others, count);
    return circle.is_empty;
}

/*@ requires finite(a) && finite(b) && all_finite(others, count) && \is_finite(range);
    assigns \nothing;
    ensures \result <==> limited_delaunay(a, b, others, count, range); */
static bool touch_in_range(vf_point a, vf_point b, const vf_point *others, int32_t count,
                           double range)
{
    //@ ghost cells_as_circles(a, b, others, count, range);
    pair_circle circle = least_empty_circle(a, b, others, count);
    //@ ghost small_as_sign(a, b, circle.third, range);
    if (!circle.is_empty)
        return false;
    if (circle.side == 0)
        return vf_compare_plane_distance(a, b, range, 0) <= 0;
    return vf_circumradius(a, b, circle.third, range) <= 0;
}

/* With this copy for huge numbers, the usual one need not test a and b again for each agent. */
/*@ requires finite(a) && finite(b) && all_finite(others, count) && \is_finite(range);
    assigns \nothing;
    ensures \result <==> limited_delaunay(a, b, others, count, range); */
VF_RARE static bool touch_far_out(vf_point a, vf_point b, const vf_point *others, int32_t count,
                                  double range)
{
    return touch_in_range(a, b, others, count, range);
}

VF_FLAT bool vf_limited_delaunay_pair(vf_point a, vf_point b, const vf_point *others, int32_t count,
                                      double range)
{
    const vf_form ends = {{a.x, a.y, b.x, b.y}, {range, 0, 0, 0}};
    if (vf_is_tame(ends))
        return touch_in_range(a, b, others, count, range);
    return touch_far_out(a, b, others, count, range);
}
