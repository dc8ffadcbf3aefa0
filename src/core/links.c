#include "core/links.h"

#include "core/predicates.h"
#include "proofs/lemmas/bridges.h"

bool vf_link_next(vf_link_rule rule, bool was_linked, bool was_neighbour, bool is_neighbour,
                  bool is_near)
{
    if (rule == VF_RULE_WITHIN_RANGE)
        return is_neighbour && (was_linked || is_near);
    if (rule == VF_RULE_ON_ENTRY)
        return is_neighbour && (was_linked || (is_near && !was_neighbour));
    return rule == VF_RULE_KEEP && (was_linked || is_near);
}

/*@ requires is_switch(s) && 0 <= pair.i < pair.j < s.count && has(s.neighbours, pair.i, pair.j);
    assigns \nothing;
    ensures \result <==> gets_link(s, pair.i, pair.j); */
static bool decide_link(vf_switch s, vf_edge pair)
{
    bool is_near =
        vf_compare_plane_distance(s.points[pair.i], s.points[pair.j], s.range, s.hysteresis) < 0;
    if (is_near && s.rule == VF_RULE_WITHIN_RANGE) /* the usual case needs no search */
        return true;
    return vf_link_next(s.rule, vf_has_pair(s.old_links, pair), vf_has_pair(s.old_neighbours, pair),
                        true, is_near);
}

/*@ requires is_switch(s) && \valid(choice + (0 .. s.neighbours.count - 1));
    assigns choice[0 .. s.neighbours.count - 1];
    ensures \forall integer i, j;
      chosen(s.neighbours.at, s.neighbours.count, choice, i, j) <==> gets_link(s, i, j); */
static void decide_links(vf_switch s, bool *choice)
{
    /*@ loop invariant 0 <= k <= s.neighbours.count;
        loop invariant \forall integer l, i, j; 0 <= l < k && is_pair(s.neighbours.at[l], i, j) ==>
          (choice[l] <==> gets_link(s, i, j));
        loop assigns k, choice[0 .. s.neighbours.count - 1];
        loop variant s.neighbours.count - k; */
    for (int32_t k = 0; k < s.neighbours.count; k++) {
        vf_edge pair = s.neighbours.at[k];
        //@ assert is_pair(s.neighbours.at[k], pair.i, pair.j);
        choice[k] = decide_link(s, pair);
    }
}

VF_FLAT int32_t vf_update_links(vf_switch s, vf_edge *links, bool *choice)
{
    decide_links(s, choice);
    int32_t count = vf_append_chosen(links, 0, s.neighbours, choice);

    /* The rest is the proof of the two theorems. The ends of an old link are either both reachable
       by new links or neither is; so is, then, every agent that the old links reached. */
    //@ assert \forall integer i, j; listed(links, count, i, j) <==> gets_link{Pre}(s, i, j);
    /*@ assert is_main_law{Pre}(s) ==>
          links_near_neighbours(links, count, s.points, s.count, s.range, s.hysteresis); */
    //@ ghost closest_pair_is_linked(links, count, s.points, s.count, s.range, s.hysteresis);
    //@ ghost short_pairs_are_bridged(links, count, s.points, s.count, s.range, s.hysteresis);
    /*@ assert \forall integer i, j; has{Pre}(s.old_links, i, j) ==> 0 <= i < j < s.count; */
    /*@ assert \forall real shell, integer i, j;
          meets_hypotheses{Pre}(s, shell) && has{Pre}(s.old_links, i, j) ==>
          together(links, count, s.count, i, j); */
    /*@ ghost
        /@ loop invariant 0 <= d <= s.count;
           loop invariant \forall real shell, integer v, c; meets_hypotheses{Pre}(s, shell) &&
             c <= d && reachable{Pre}(s.old_links.at, s.old_links.count, v, c) ==>
             reachable(links, count, v, s.count);
           loop assigns d;
           loop variant s.count - d; @/
        for (int32_t d = 0; d < s.count; d++) {}
    */
    /*@ assert \forall real shell, integer v; meets_hypotheses{Pre}(s, shell) &&
          reachable{Pre}(s.old_links.at, s.old_links.count, v, s.count) ==>
          reachable(links, count, v, s.count); */
    /*@ assert \forall real shell; meets_hypotheses{Pre}(s, shell) &&
          connected{Pre}(s.old_links.at, s.old_links.count, s.count) ==>
          connected(links, count, s.count); */
    return count;
}

int32_t vf_extend_links(const vf_point3 *points, int32_t count, double range, double hysteresis,
                        vf_pair_list candidates, vf_edge *links, int32_t link_count, bool *choice)
{
    (void)count; /* only the contract needs it */
    /*@ loop invariant 0 <= k <= candidates.count;
        loop invariant \forall integer l, i, j; 0 <= l < k && is_pair(candidates.at[l], i, j) ==>
          (choice[l] <==> disk(points[i], points[j], range - hysteresis));
        loop assigns k, choice[0 .. candidates.count - 1];
        loop variant candidates.count - k; */
    for (int32_t k = 0; k < candidates.count; k++) {
        vf_edge pair = candidates.at[k];
        choice[k] = vf_compare_distance(points[pair.i], points[pair.j], range, hysteresis) < 0;
    }
    /*@ assert \forall integer i, j; chosen(candidates.at, candidates.count, choice, i, j) <==>
          has(candidates, i, j) && disk(points[i], points[j], range - hysteresis); */
    return vf_append_chosen(links, link_count, candidates, choice);
}
