/* Where the agents are during one step. */
#ifndef VF_SIM_MOTION_H
#define VF_SIM_MOTION_H

#include "core/types.h"
#include "sim/polynomial.h"

typedef struct {
    int dimension;
    size_t count;
    const double *anchors;                /* the positions at the start, rounded */
    const double *start, *end;            /* the offsets from them */
    const double (*path)[VF_PATH_DEGREE]; /* see vf_stepper_path */

    /* Filled in by vf_motion_measure. Distances are relative to the flock's mean drift. */
    double *bends;   /* how far each agent strays from its tangent */
    double reach;    /* how far any agent gets from its start */
    double rounding; /* of a position */
} vf_motion;

void vf_motion_measure(vf_motion *motion);

/* The position at the fraction s of the step, rounded as the flow would round it there. */
void vf_motion_position(const vf_motion *motion, int32_t agent, double s, double position[3]);

/* What vf_motion_position adds to the anchor of one coordinate. */
double vf_motion_offset(const vf_motion *motion, size_t coordinate, double s);

/* A bound on how much the vector between two agents changes. */
double vf_motion_spread(const vf_motion *motion, int32_t from, int32_t to);

/* One coordinate of that vector. */
vf_polynomial vf_motion_between(const vf_motion *motion, int32_t from, int32_t to, int axis);

/* Its squared length. */
vf_polynomial vf_motion_squared_gap(const vf_motion *motion, vf_edge pair);

#endif
