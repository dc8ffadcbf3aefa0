/* The polynomials in the positions whose signs decide the links. For agents i, j, k and l, let
   z = |qj - qi|^2, dot(k) = (qk - qi) . (qk - qj) and cross(k) = (qj - qi) x (qk - qi). */
#ifndef VF_CERTIFY_CONDITION_H
#define VF_CERTIFY_CONDITION_H

#include "certify/problem.h"

typedef enum {
    VF_CONDITION_DISTANCE, /* z - level */
    VF_CONDITION_DOT,
    VF_CONDITION_CROSS,  /* alternates in its three agents */
    VF_CONDITION_FIT,    /* (level - z) cross^2 - z dot^2, which is symmetric in its three */
    VF_CONDITION_CIRCLE, /* dot(l) cross(k) - dot(k) cross(l), which alternates in its four */
    VF_CONDITION_SEAM,   /* of one agent, and no polynomial; `level` is the seam's number */
} vf_condition_kind;

/* What a kind does not use is 0. */
typedef struct {
    vf_condition_kind kind;
    int level, agents[4];
} vf_condition;

/* A simple root in time. */
typedef struct {
    vf_condition condition;
    int sign_after;
} vf_simple_root;

/* Starts as {0}. */
typedef struct {
    vf_simple_root *at;
    size_t count, room;
} vf_root_list;

int vf_condition_agents(const vf_condition *condition);

/* Sorts the agents, so that one polynomial has one name. Returns the sign that this costs. */
int vf_condition_sort(vf_condition *condition);
bool vf_condition_equal(const vf_condition *a, const vf_condition *b);

/* The problem's levels and box in another unit. */
typedef struct {
    arb_ptr levels, box;
} vf_scaled_lengths;

/* Its value at the positions `q`, and its derivative in the direction `p`. Where an image changes,
   that holds the derivatives from both sides. `scaled` may be NULL. */
void vf_condition_evaluate(arb_t value, arb_t rate, const vf_condition *condition,
                           const vf_problem *problem, const vf_scaled_lengths *scaled, arb_srcptr q,
                           arb_srcptr p, slong bits);

/* Its index, or -1. */
int vf_root_find(const vf_root_list *roots, const vf_condition *condition);

/* Returns its index, which is the old one if the list had it. */
int vf_root_add(vf_root_list *roots, vf_simple_root root);

#endif
