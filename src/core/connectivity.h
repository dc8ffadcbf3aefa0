/* Checkers for the certificates that an unproved search proposes. */
#ifndef VF_CORE_CONNECTIVITY_H
#define VF_CORE_CONNECTIVITY_H

#include "core/lists.h"

/* A spanning tree: link number via[v] leads from each agent v > 0 to one of a smaller depth. */
/*@ requires 1 <= count && readable(links) && pairs_of(links.at, links.count, count);
    requires \valid_read(via + (0 .. count - 1)) && \valid_read(depth + (0 .. count - 1));
    assigns \nothing;
    ensures sound: \result ==> connected(links.at, links.count, count); */
bool vf_check_tree(vf_pair_list links, int32_t count, const int32_t *via, const int32_t *depth);

/* A cut: no link joins two sides, and `stray` is not on the side of agent 0. */
/*@ requires 0 <= stray < count && readable(links) && pairs_of(links.at, links.count, count);
    requires \valid_read(side + (0 .. count - 1));
    assigns \nothing;
    ensures sound: \result ==> !connected(links.at, links.count, count); */
bool vf_check_cut(vf_pair_list links, int32_t count, const int32_t *side, int32_t stray);

#endif
