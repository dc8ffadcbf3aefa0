/* Notices a pair whose switches pile up. */
#ifndef VF_SIM_CHATTER_H
#define VF_SIM_CHATTER_H

#include "core/types.h"

enum { VF_CHATTER_SWITCHES = 64, VF_CHATTER_SETS = 256, VF_CHATTER_WAYS = 8 };

/* The pairs that switched last, in a small cache. Starts as {0}. */
typedef struct {
    struct vf_streak {
        vf_edge pair;
        int switches;
        double since, last;
    } streaks[VF_CHATTER_SETS][VF_CHATTER_WAYS];
} vf_chatter;

/* Counts a switch; true if it is the last of VF_CHATTER_SWITCHES at a mean gap below `gap`. */
bool vf_chatter_count(vf_chatter *chatter, vf_edge pair, double time, double gap);

#endif
