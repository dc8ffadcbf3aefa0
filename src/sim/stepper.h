/* The adaptive Runge-Kutta pair of order 8 of Dormand and Prince, with its interpolant of order 7
   (Hairer, Norsett and Wanner 1993). It knows nothing of flocks. */
#ifndef VF_SIM_STEPPER_H
#define VF_SIM_STEPPER_H

#include "veriflock.h"

enum { VF_PATH_DEGREE = 7 };

/* Writes y' and returns true, or returns false outside the equations' domain. */
typedef bool (*vf_rate)(void *context, double time, const double *state, double *rate);

typedef struct {
    vf_rate rate_of;
    void *context;
    size_t size;
    size_t controlled; /* the leading components, whose error limits the step */
    double tolerance;  /* one step may err by this times 1 + |y| in any such component y */

    double time, *state;
    double start_time, *start_state; /* of the last step */
    double step;                     /* the length of the last step */
    double next_step;
    size_t evaluations, rejections;

    bool has_rate, has_stepped, has_path_stages;
    double *stages[16], *trial, *zeros, *sums[4], *memory;
} vf_stepper;

vf_status vf_stepper_init(vf_stepper *stepper, size_t size, double tolerance, vf_rate rate_of,
                          void *context, vf_error *error);
void vf_stepper_clear(vf_stepper *stepper);

/* Call after writing `time` and `state` directly. */
void vf_stepper_restart(vf_stepper *stepper);

/* Call when the equations have changed but the state has not. */
void vf_stepper_refresh(vf_stepper *stepper);

/* One accepted step, which ends exactly on `limit` if it gets there. False, with the state
   unchanged, if no step is short enough. */
bool vf_stepper_step(vf_stepper *stepper, double limit);

/* The first `count` components over the last step: component c at the fraction s of the step is
   start_state[c] + the sum of path[c][k - 1] s^k for k = 1 .. 7. False outside the domain. */
bool vf_stepper_path(vf_stepper *stepper, size_t count, double (*path)[VF_PATH_DEGREE]);

/* Takes back the last step. */
void vf_stepper_undo(vf_stepper *stepper);

#endif
