/* The signs of the polynomials of spec/geometry.acsl, exactly, for any finite doubles. */
#ifndef VF_CORE_PREDICATES_H
#define VF_CORE_PREDICATES_H

#include "core/types.h"
#include "spec/geometry.acsl"

/*@ requires finite(a) && finite(b) && finite(c);
    assigns \nothing;
    ensures is_sign(\result, cross(a, b, c)); */
int vf_orient(vf_point a, vf_point b, vf_point c);

/*@ requires finite(a) && finite(b) && finite(k);
    assigns \nothing;
    ensures is_sign(\result, dot(k, a, b)); */
int vf_diametral(vf_point a, vf_point b, vf_point k);

/*@ requires finite(a) && finite(b) && finite(c) && finite(d);
    assigns \nothing;
    ensures is_sign(\result, incircle(a, b, c, d)); */
int vf_incircle(vf_point a, vf_point b, vf_point c, vf_point d);

/*@ requires finite(a) && finite(b) && finite(c) && \is_finite(r);
    assigns \nothing;
    ensures is_sign(\result, oversize(a, b, c, r)); */
int vf_circumradius(vf_point a, vf_point b, vf_point c, double r);

/* |ab| against r - less, a difference that need not be a double. */
/*@ requires finite3(a) && finite3(b) && \is_finite(r) && \is_finite(less);
    assigns \nothing;
    ensures is_sign(\result, distance3(a, b) - sq(r - less)); */
int vf_compare_distance(vf_point3 a, vf_point3 b, double r, double less);

/*@ requires finite(a) && finite(b) && \is_finite(r) && \is_finite(less);
    assigns \nothing;
    ensures is_sign(\result, distance2(a, b) - sq(r - less)); */
int vf_compare_plane_distance(vf_point a, vf_point b, double r, double less);

#endif
