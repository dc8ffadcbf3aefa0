/* The values that the core works on. */
#ifndef VF_CORE_TYPES_H
#define VF_CORE_TYPES_H

#include <stdbool.h>
#include <stdint.h>

/* Hints on inlining, for speed alone. */
#define VF_FLAT __attribute__((flatten))
#define VF_OUT_OF_LINE __attribute__((noinline))
#define VF_RARE __attribute__((noinline, cold))

typedef struct {
    double x, y;
} vf_point;

/* A point in space; the plane is z = 0. */
typedef struct {
    double x, y, z;
} vf_point3;

typedef struct {
    int32_t i, j;
} vf_edge;

typedef enum {
    VF_RULE_WITHIN_RANGE, /* a neighbour pair that was linked or is near */
    VF_RULE_ON_ENTRY,     /* a neighbour pair that was linked, or is near as it becomes one */
    VF_RULE_KEEP          /* a pair that was linked or is near: the disk law */
} vf_link_rule;

#endif
