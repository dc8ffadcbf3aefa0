/* The pair terms cancel in the flock's centre, so its error e from the leader obeys
   e'' = -position_gain e - velocity_gain e', which has a closed form. Without a leader both gains
   are zero, and this is the conservation of momentum. */
#ifndef VF_SIM_CENTRE_H
#define VF_SIM_CENTRE_H

#include "sim/ledger.h"

typedef struct {
    const vf_model *model;
    double tolerance, start_time;
    double start_error[3], start_rate[3];
    double slack, drift;
} vf_centre;

void vf_centre_start(vf_centre *centre, const vf_model *model, double tolerance,
                     const vf_flow_state *state);
void vf_centre_step(vf_centre *centre, const vf_flow_state *state, const vf_scales *scales,
                    vf_check *check);
void vf_centre_conclude(const vf_centre *centre, vf_check *check);

#endif
