/* Whether two agents are neighbours, by the definitions of spec/neighbours.acsl. `others` may
   include a and b themselves. */
#ifndef VF_CORE_NEIGHBOURS_H
#define VF_CORE_NEIGHBOURS_H

#include "core/types.h"
#include "spec/neighbours.acsl"

/*@ requires finite3(a) && finite3(b) && \is_finite(range);
    assigns \nothing;
    ensures \result <==> disk(a, b, range); */
bool vf_disk_pair(vf_point3 a, vf_point3 b, double range);

/*@ requires finite(a) && finite(b) && all_finite(others, count);
    assigns \nothing;
    ensures \result <==> delaunay(a, b, others, count); */
bool vf_delaunay_pair(vf_point a, vf_point b, const vf_point *others, int32_t count);

/*@ requires finite(a) && finite(b) && all_finite(others, count) && \is_finite(range);
    assigns \nothing;
    ensures \result <==> limited_delaunay(a, b, others, count, range); */
bool vf_limited_delaunay_pair(vf_point a, vf_point b, const vf_point *others, int32_t count,
                              double range);

#endif
