/* Points with their numbers, and their order along an axis. */
#ifndef VF_GRAPH_SITES_H
#define VF_GRAPH_SITES_H

#include "core/types.h"

typedef struct {
    vf_point at;
    int32_t id;
} vf_site;

/* Ties along x go by y, and ties along y by -x: the same order, turned by a right angle. */
typedef enum { VF_ALONG_X, VF_ALONG_Y } vf_axis;

static inline bool vf_site_precedes(const vf_site *a, const vf_site *b, vf_axis axis)
{
    double a_key = axis == VF_ALONG_X ? a->at.x : a->at.y;
    double b_key = axis == VF_ALONG_X ? b->at.x : b->at.y;
    if (__builtin_expect(a_key != b_key, 1))
        return a_key < b_key;
    return axis == VF_ALONG_X ? a->at.y < b->at.y : a->at.x > b->at.x;
}

static inline bool vf_sites_coincide(const vf_site *a, const vf_site *b)
{
    return a->at.x == b->at.x && a->at.y == b->at.y;
}

void vf_sites_sort_few(vf_site *sites, int32_t count, vf_axis axis);
void vf_sites_sort(vf_site *sites, int32_t count, vf_axis axis);

/* Splits four or more sites near the middle, in linear time, so that none after the split precedes
   one before it. Returns the number before it; each part has two at least. */
int32_t vf_sites_halve(vf_site *sites, int32_t count, vf_axis axis);

#endif
