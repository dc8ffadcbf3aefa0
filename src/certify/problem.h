/* What is to be certified: a law in pair form, a start and a timing, all exact. */
#ifndef VF_CERTIFY_PROBLEM_H
#define VF_CERTIFY_PROBLEM_H

#include "certify/program.h"
#include "model/law.h"

/* The work on the error grows with the cube of the agents. */
enum { VF_CERTIFY_MAX_AGENTS = 128 };

/* A number in binary64, within `radius` of `middle`. */
typedef struct {
    double middle, radius;
} vf_rough;

vf_rough vf_rough_of(const arb_t x);

/* A squared distance at which something changes. Equal ones are one. */
typedef struct {
    vf_expr expr;
    arb_t square;
    vf_rough rough;
} vf_level;

/* A seamless comparison of an agent's position in its own term, as at an obstacle's reach. */
typedef struct {
    vf_expr mark;
    vf_ball_program *program; /* what is negative where it holds, and then the gradient of that */
} vf_seam;

enum { VF_MAX_SEAMS = 27 };

/* A state is `size` numbers: the positions, agent by agent, and then the velocities. */
typedef struct {
    vf_law *law;
    const vf_agents *agents;
    int count, dimension, size;
    int *group_of;
    slong bits; /* of every ball here */

    bool sampled;
    fmpq_t duration, interval, period;
    fmpq *moments, *start;
    mag_ptr lags; /* how much later each moment may truly be; see moments.h */
    arb_ptr box;  /* its sides; 0 for an open axis */
    vf_rough rough_box[3];
    arb_ptr masses, dampings;
    vf_taylor_model *gains; /* 1 / inertia */

    vf_level *levels;
    int level_count;
    int range, near, contact;   /* levels: range, range - hysteresis and 2 shell */
    int (*radii)[VF_MAX_RADII]; /* the levels of each group */
    int seam_count;
    vf_seam seams[VF_MAX_SEAMS]; /* ascending. Crossing any other seam is undecided. */
    bool follows;                /* something can change between samples */
} vf_problem;

/* Refuses what `certify` does not cover. `scenario` is resolved, and must outlive the problem. */
vf_status vf_problem_new(const vf_scenario *scenario, slong bits, vf_problem **problem,
                         vf_error *error);
void vf_problem_free(vf_problem *problem);

static inline int vf_position_index(const vf_problem *problem, int agent, int axis)
{
    return agent * problem->dimension + axis;
}

static inline int vf_velocity_index(const vf_problem *problem, int agent, int axis)
{
    return problem->size / 2 + agent * problem->dimension + axis;
}

static inline const vf_law_group *vf_group_of_agent(const vf_problem *problem, int agent)
{
    return &problem->law->groups[problem->group_of[agent]];
}

/* All that the law remembers of a pair i < j, whose ends are numbered 0 and 1. */
typedef int32_t vf_relation;

enum { VF_ARE_NEIGHBOURS = 4 }; /* only under on-entry */

static inline vf_relation vf_senses(int end)
{
    return 1 << end;
}

static inline bool vf_is_link(vf_relation relation)
{
    return relation & (vf_senses(0) | vf_senses(1));
}

/* Only an end that senses the other has these. */
static inline vf_relation vf_inside_radius(int end, int radius)
{
    return 8 << (end * VF_MAX_RADII + radius);
}

static inline unsigned vf_zone_of(vf_relation relation, int end)
{
    return (unsigned)(relation / vf_inside_radius(end, 0)) % (1U << VF_MAX_RADII);
}

/* An agent's relation with itself has these: the seams whose comparison holds for it. */
static inline vf_relation vf_within_seam(int seam)
{
    return 8 << seam;
}

/* The least j that has a relation with i. */
static inline int vf_first_partner(const vf_problem *problem, int i)
{
    return problem->seam_count ? i : i + 1;
}

/* Relations are kept in a square array. */
static inline int vf_pair_at(const vf_problem *problem, int i, int j)
{
    return i * problem->count + j;
}

#endif
