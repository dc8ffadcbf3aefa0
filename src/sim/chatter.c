#include "sim/chatter.h"

#include "graph/edges.h"

bool vf_chatter_count(vf_chatter *chatter, vf_edge pair, double time, double gap)
{
    struct vf_streak *set =
        chatter->streaks[((uint64_t)pair.i * 7919 + (uint64_t)pair.j) % VF_CHATTER_SETS];
    struct vf_streak *streak = set;
    for (int way = 0; way < VF_CHATTER_WAYS && vf_edge_compare(streak->pair, pair) != 0; way++)
        if (vf_edge_compare(set[way].pair, pair) == 0 ||
            (streak->switches && (!set[way].switches || set[way].last < streak->last)))
            streak = &set[way];
    if (vf_edge_compare(streak->pair, pair) != 0 ||
        time - streak->since >= VF_CHATTER_SWITCHES * gap)
        *streak = (struct vf_streak){.pair = pair, .since = time};
    streak->last = time;
    return ++streak->switches >= VF_CHATTER_SWITCHES;
}
