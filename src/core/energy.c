#include "core/energy.h"

#include "core/rounded.h"
#include "proofs/lemmas/slack.h"
#include "proofs/lemmas/widths.h"

/*@ predicate is_tame_link{L}(double *q, integer dim, vf_edge e, integer axis) =
      finite_part(q, dim, e.i, axis) && mag(part(q, dim, e.i, axis)) <= 0x1p100 &&
      finite_part(q, dim, e.j, axis) && mag(part(q, dim, e.j, axis)) <= 0x1p100;

    predicate has_tame_ends{L}(double *q, integer dim, vf_edge e) = is_tame_link(q, dim, e, 0) &&
      is_tame_link(q, dim, e, 1) && (dim == 3 ==> is_tame_link(q, dim, e, 2));
*/

/*@ requires 0 <= link.i < link.j && holds_vectors(positions, dimension, link.j + 1);
    requires 0 <= axis < dimension;
    assigns \nothing;
    ensures term(\result) == sq(offset(positions, dimension, link, axis)) >= 0;
    ensures is_tame_link(positions, dimension, link, axis) ==> tame_term(\result); */
static vf_term squared_offset(const double *positions, int dimension, vf_edge link, int axis)
{
    double a = vf_coordinate(positions, dimension, link.i, axis);
    double b = vf_coordinate(positions, dimension, link.j, axis);
    vf_term square = {a, b, a, b};
    //@ assert term(square) == sq(a - b) && sq(a - b) >= 0;
    return square;
}

/*@ requires 0 <= link.i < link.j && holds_vectors(positions, dimension, link.j + 1);
    assigns \nothing;
    ensures encloses(\result, length2(positions, dimension, link));
    ensures has_tame_ends(positions, dimension, link) ==>
      hugs_square(\result, length2(positions, dimension, link)); */
static vf_interval squared_length(const double *positions, int dimension, vf_edge link)
{
    vf_form plane = {squared_offset(positions, dimension, link, 0),
                     squared_offset(positions, dimension, link, 1)};
    //@ assert has_tame_ends(positions, dimension, link) ==> is_sum_of_squares(plane);
    vf_interval z = vf_interval_of_form(plane);
    if (dimension == 2) {
        //@ assert sq(offset(positions, dimension, link, 2)) == 0;
        return z;
    }
    vf_form height = {squared_offset(positions, dimension, link, 2), {0, 0, 0, 0}};
    //@ assert term(height.right) == 0;
    //@ assert has_tame_ends(positions, dimension, link) ==> is_sum_of_squares(height);
    return vf_interval_add(z, vf_interval_of_form(height));
}

/* Nothing here is negative, so a factor on each end covers the rounding. */
/*@ requires is_positive(sum, 0, 0x1p436) && is_positive(term, 0x1p-503, 0x1p403);
    assigns \nothing;
    ensures \is_finite(\result.lo) && 0 <= \result.lo;
    ensures \is_finite(\result.hi) && \result.hi <= sum.hi + 0x1p404;
    ensures \result.lo <= sum.lo + term.lo && \result.hi >= sum.hi + term.hi;
    ensures \result.lo >= (1 - 0x1p-50) * (sum.lo + term.lo);
    ensures \result.hi <= (1 + 0x1p-50) * (sum.hi + term.hi); */
static vf_interval add_positive(vf_interval sum, vf_interval term)
{
    vf_interval next = {vf_times(vf_plus(sum.lo, term.lo), 0x1.ffffffffffffdp-1),
                        vf_times(vf_plus(sum.hi, term.hi), 0x1.0000000000002p0)};
    return next;
}

/*@ requires 0 <= link.i < link.j && holds_vectors(positions, dimension, link.j + 1);
    requires is_bounded(poles.inner) && is_bounded(poles.outer) && encloses_poles(poles, range, shell);
    assigns \nothing;
    ensures is_bounded(\result) ==> is_positive(\result, 0x1p-503, 0x1p403);
    ensures \let z = length2(positions, dimension, link);
      encloses(\result, psi(z, range, shell)) && (is_bounded(\result) ==> between_poles(z, range, shell));
    ensures \let z = length2(positions, dimension, link);
      has_tame_ends(positions, dimension, link) && hugs_poles(poles, range, shell) &&
      well_between_poles(z, range, shell) ==>
      is_bounded(\result) && hugs(\result, psi(z, range, shell), 0x1p-25 * psi(z, range, shell)); */
static vf_interval potential_of(int dimension, const double *positions, vf_edge link,
                                vf_poles poles) /*@ ghost (double range, double shell) */
{
    vf_interval z = squared_length(positions, dimension, link);
    if (!vf_is_clear_of_poles(z, poles))
        return vf_interval_unbounded();
    return vf_potential_between(z, poles);
}

vf_interval vf_link_potential(int dimension, const double *positions, vf_edge link, double range,
                              double shell)
{
    vf_poles poles = vf_poles_of(range, shell);
    if (!vf_poles_are_bounded(poles))
        return vf_interval_unbounded();
    return potential_of(dimension, positions, link, poles) /*@ ghost (range, shell) */;
}

vf_interval vf_links_potential(int dimension, int32_t count, const double *positions,
                               const vf_edge *links, int32_t link_count, double range, double shell)
{
    (void)count; /* only the contract needs it */
    vf_poles poles = vf_poles_of(range, shell);
    if (!vf_poles_are_bounded(poles))
        return vf_interval_unbounded();
    vf_interval sum = {0, 0};
    //@ assert sum_slack(0, 0.0) == 0;
    /*@ loop invariant 0 <= k <= link_count && is_positive(sum, 0, k * 0x1p404);
        loop invariant sum.lo <= potential(positions, dimension, links, k, range, shell) <= sum.hi;
        loop invariant links_between_poles(positions, dimension, links, k, range, shell);
        loop invariant is_regular(positions, dimension, count, links, link_count, range, shell) ==>
          \let exact = potential(positions, dimension, links, k, range, shell);
          hugs(sum, exact, sum_slack(k, exact));
        loop assigns k, sum;
        loop variant link_count - k; */
    for (int32_t k = 0; k < link_count; k++) {
        /*@ assert is_regular(positions, dimension, count, links, link_count, range, shell) ==>
              has_tame_ends(positions, dimension, links[k]) &&
              well_between_poles(length2(positions, dimension, links[k]), range, shell); */
        const vf_interval term =
            potential_of(dimension, positions, links[k], poles) /*@ ghost (range, shell) */;
        if (!vf_interval_is_bounded(term))
            return vf_interval_unbounded();
        /*@ assert potential(positions, dimension, links, k + 1, range, shell) ==
              potential(positions, dimension, links, k, range, shell) +
              psi(length2(positions, dimension, links[k]), range, shell); */
        const vf_interval next = add_positive(sum, term);
        //@ ghost slack_grows(sum, term, next, k);
        sum = next;
    }
    return sum;
}

VF_FLAT vf_interval vf_energy(int dimension, int32_t count, const double *positions,
                              const double *velocities, const vf_edge *links, int32_t link_count,
                              double range, double shell)
{
    /* A constant dimension gives each case its own loop. */
    vf_interval in_links =
        dimension == 2 ? vf_links_potential(2, count, positions, links, link_count, range, shell)
                       : vf_links_potential(3, count, positions, links, link_count, range, shell);
    //@ ghost slack_is_ample(link_count);
    //@ ghost kinetic_slack_is_ample(velocities, dimension, count);
    /*@ assert is_regular(positions, dimension, count, links, link_count, range, shell) ==>
          \let exact = potential(positions, dimension, links, link_count, range, shell);
          0 <= 0x1p-25 * exact <= sum_slack(link_count, exact); */
    const vf_interval energy =
        vf_interval_add(in_links, vf_kinetic_energy(dimension, count, velocities));
    /*@ assert encloses(energy,
          energy(positions, velocities, dimension, count, links, link_count, range, shell)); */
    return energy;
}
