#include "core/connectivity.h"

#include "proofs/lemmas/walks.h"

bool vf_check_tree(vf_pair_list links, int32_t count, const int32_t *via, const int32_t *depth)
{
    /*@ loop invariant 1 <= v <= count;
        loop invariant \forall integer w; 0 < w < v ==>
          descends(links.at, links.count, count, depth, w);
        loop assigns v;
        loop variant count - v; */
    for (int32_t v = 1; v < count; v++) {
        if (via[v] < 0 || via[v] >= links.count)
            return false;
        vf_edge link = links.at[via[v]];
        if (link.i != v && link.j != v)
            return false;
        int32_t parent = link.i == v ? link.j : link.i;
        if (depth[parent] < 0 || depth[parent] >= depth[v] || depth[v] > count)
            return false;
        //@ assert is_pair(links.at[via[v]], link.i, link.j);
        //@ assert linked(links.at, links.count, parent, v);
    }
    //@ ghost tree_spans(links.at, links.count, count, depth);
    return true;
}

bool vf_check_cut(vf_pair_list links, int32_t count, const int32_t *side, int32_t stray)
{
    (void)count; /* only the contract needs it */
    /*@ loop invariant 0 <= k <= links.count && uncut(links.at, k, side);
        loop assigns k;
        loop variant links.count - k; */
    for (int32_t k = 0; k < links.count; k++)
        if (side[links.at[k].i] != side[links.at[k].j])
            return false;
    //@ ghost walks_keep_side(links.at, links.count, count, side);
    return side[stray] != side[0];
}
