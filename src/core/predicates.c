#include "core/predicates.h"

#include "core/exact.h"
#include "core/filter.h"
#include "proofs/lemmas/identities.h"

/*@ requires finite(o) && finite(a) && finite(b);
    assigns \nothing;
    ensures finite_form(\result) && form(\result) == cross(o, a, b); */
static vf_form cross_form(vf_point o, vf_point a, vf_point b)
{
    vf_form f = {{a.x, o.x, b.y, o.y}, {o.y, a.y, b.x, o.x}};
    return f;
}

/*@ requires finite(o) && finite(a) && finite(b);
    assigns \nothing;
    ensures finite_form(\result) && form(\result) == dot(o, a, b); */
static vf_form dot_form(vf_point o, vf_point a, vf_point b)
{
    vf_form f = {{a.x, o.x, b.x, o.x}, {a.y, o.y, b.y, o.y}};
    return f;
}

/*@ requires finite(a) && finite(b);
    assigns \nothing;
    ensures finite_form(\result) && form(\result) == distance2(a, b); */
static vf_form distance_form(vf_point a, vf_point b)
{
    vf_form f = {{a.x, b.x, a.x, b.x}, {a.y, b.y, a.y, b.y}};
    return f;
}

/*@ requires \is_finite(r) && \is_finite(less);
    assigns \nothing;
    ensures finite_form(\result) && form(\result) == sq(r - less); */
static vf_form radius_form(double r, double less)
{
    vf_form f = {{r, less, r, less}, {0, 0, 0, 0}};
    return f;
}

/* The squared radius of a sphere's section at the height a - b. */
/*@ requires \is_finite(r) && \is_finite(less) && \is_finite(a) && \is_finite(b);
    assigns \nothing;
    ensures finite_form(\result) && form(\result) == sq(r - less) - sq(a - b); */
static vf_form section_form(double r, double less, double a, double b)
{
    vf_form f = {{r, less, r, less}, {a, b, b, a}};
    return f;
}

/*@ requires finite_form(f);
    assigns \nothing;
    ensures is_sign(\result, form(f)); */
static int sign_of_form(vf_form f)
{
    int sign = vf_filter_form(f);
    return sign != VF_UNKNOWN_SIGN ? sign : vf_exact_form(f);
}

/*@ requires finite_form(f) && finite_form(g);
    assigns \nothing;
    ensures is_sign(\result, form(f) - form(g)); */
static int sign_of_difference(vf_form f, vf_form g)
{
    int sign = vf_filter_difference(f, g);
    return sign != VF_UNKNOWN_SIGN ? sign : vf_exact_difference(f, g);
}

VF_FLAT int vf_orient(vf_point a, vf_point b, vf_point c)
{
    return sign_of_form(cross_form(a, b, c));
}

VF_FLAT int vf_diametral(vf_point a, vf_point b, vf_point k)
{
    return sign_of_form(dot_form(k, a, b));
}

VF_FLAT int vf_incircle(vf_point a, vf_point b, vf_point c, vf_point d)
{
    vf_form f = dot_form(c, a, b), g = cross_form(d, a, b);
    vf_form h = dot_form(d, a, b), i = cross_form(c, a, b);
    //@ ghost incircle_factors(a, b, c, d);
    //@ assert form(f) * form(g) - form(h) * form(i) == incircle(a, b, c, d);
    int sign = vf_filter_pairs(f, g, h, i);
    return sign != VF_UNKNOWN_SIGN ? sign : vf_exact_pairs(f, g, h, i);
}

VF_FLAT int vf_circumradius(vf_point a, vf_point b, vf_point c, double r)
{
    vf_form ab = distance_form(a, b), bc = distance_form(b, c), ca = distance_form(c, a);
    vf_form range = radius_form(r, 0), area = cross_form(a, b, c);
    /*@ assert oversize(a, b, c, r) == distance2(a, b) * distance2(b, c) * distance2(c, a) -
                                       sq(r) * cross(a, b, c) * cross(a, b, c); */
    /*@ assert oversize(a, b, c, r) ==
               form(ab) * form(bc) * form(ca) - form(range) * form(area) * form(area); */
    int sign = vf_filter_triples(ab, bc, ca, range, area, area);
    return sign != VF_UNKNOWN_SIGN ? sign : vf_exact_triples(ab, bc, ca, range, area, area);
}

VF_FLAT int vf_compare_distance(vf_point3 a, vf_point3 b, double r, double less)
{
    vf_point flat_a = {a.x, a.y}, flat_b = {b.x, b.y};
    return sign_of_difference(distance_form(flat_a, flat_b), section_form(r, less, a.z, b.z));
}

VF_FLAT int vf_compare_plane_distance(vf_point a, vf_point b, double r, double less)
{
    return sign_of_difference(distance_form(a, b), radius_form(r, less));
}
