#include "core/energy.h"

#include "core/kinetic.h"
#include "core/potential.h"
#include "core/rounded.h"

/*@ requires 0 <= link.i < link.j && holds_vectors(positions, dimension, link.j + 1);
    requires 0 <= axis < dimension;
    assigns \nothing;
    ensures term(\result) == sq(offset(positions, dimension, link, axis)); */
static vf_term squared_offset(const double *positions, int dimension, vf_edge link, int axis)
{
    double a = vf_coordinate(positions, dimension, link.i, axis);
    double b = vf_coordinate(positions, dimension, link.j, axis);
    vf_term square = {a, b, a, b};
    //@ assert term(square) == sq(a - b);
    return square;
}

/*@ requires 0 <= link.i < link.j && holds_vectors(positions, dimension, link.j + 1);
    assigns \nothing;
    ensures encloses(\result, length2(positions, dimension, link)); */
static vf_interval squared_length(const double *positions, int dimension, vf_edge link)
{
    vf_form plane = {squared_offset(positions, dimension, link, 0),
                     squared_offset(positions, dimension, link, 1)};
    vf_interval z = vf_interval_of_form(plane);
    if (dimension == 2) {
        //@ assert sq(offset(positions, dimension, link, 2)) == 0;
        return z;
    }
    vf_form height = {squared_offset(positions, dimension, link, 2), {0, 0, 0, 0}};
    //@ assert term(height.right) == 0;
    return vf_interval_add(z, vf_interval_of_form(height));
}

vf_interval vf_link_potential(int dimension, const double *positions, vf_edge link, double range,
                              double shell)
{
    vf_poles poles = vf_poles_of(range, shell);
    vf_interval z = squared_length(positions, dimension, link);
    if (!vf_poles_are_bounded(poles) || !vf_is_clear_of_poles(z, poles))
        return vf_interval_unbounded();
    return vf_potential_between(z, poles);
}

/* Nothing here is negative, so a factor on each end covers the rounding. */
/*@ requires is_positive(sum, 0, 0x1p436) && is_positive(term, 0x1p-503, 0x1p403);
    assigns \nothing;
    ensures \is_finite(\result.lo) && 0 <= \result.lo;
    ensures \is_finite(\result.hi) && \result.hi <= sum.hi + 0x1p404;
    ensures \result.lo <= sum.lo + term.lo && \result.hi >= sum.hi + term.hi; */
static vf_interval add_positive(vf_interval sum, vf_interval term)
{
    vf_interval next = {vf_times(vf_plus(sum.lo, term.lo), 0x1.ffffffffffffdp-1),
                        vf_times(vf_plus(sum.hi, term.hi), 0x1.0000000000002p0)};
    return next;
}

/*@ requires holds_vectors(positions, dimension, count);
    requires 0 <= link_count && \valid_read(links + (0 .. link_count - 1));
    requires pairs_of(links, link_count, count);
    assigns \nothing;
    ensures encloses(\result, potential(positions, dimension, links, link_count, range, shell));
    ensures is_bounded(\result) ==>
      links_between_poles(positions, dimension, links, link_count, range, shell); */
static vf_interval links_potential(int dimension, int32_t count, const double *positions,
                                   const vf_edge *links, int32_t link_count, double range,
                                   double shell)
{
    (void)count; /* only the contract needs it */
    vf_poles poles = vf_poles_of(range, shell);
    if (!vf_poles_are_bounded(poles))
        return vf_interval_unbounded();
    vf_interval sum = {0, 0};
    /*@ loop invariant 0 <= k <= link_count && is_positive(sum, 0, k * 0x1p404);
        loop invariant sum.lo <= potential(positions, dimension, links, k, range, shell) <= sum.hi;
        loop invariant links_between_poles(positions, dimension, links, k, range, shell);
        loop assigns k, sum;
        loop variant link_count - k; */
    for (int32_t k = 0; k < link_count; k++) {
        vf_interval z = squared_length(positions, dimension, links[k]);
        if (!vf_is_clear_of_poles(z, poles))
            return vf_interval_unbounded();
        vf_interval term = vf_potential_between(z, poles);
        //@ assert encloses(term, psi(length2(positions, dimension, links[k]), range, shell));
        sum = add_positive(sum, term);
    }
    return sum;
}

VF_FLAT vf_interval vf_energy(int dimension, int32_t count, const double *positions,
                              const double *velocities, const vf_edge *links, int32_t link_count,
                              double range, double shell)
{
    /* A constant dimension gives each case its own loop. */
    vf_interval in_links =
        dimension == 2 ? links_potential(2, count, positions, links, link_count, range, shell)
                       : links_potential(3, count, positions, links, link_count, range, shell);
    return vf_interval_add(in_links, vf_kinetic_energy(dimension, count, velocities));
}
