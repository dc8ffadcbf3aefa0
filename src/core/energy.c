#include "core/energy.h"

#include "core/potential.h"

/*@ requires 0 <= agent && holds_vectors(vectors, dimension, agent + 1) && 0 <= axis < dimension;
    assigns \nothing;
    ensures \result == part(vectors, dimension, agent, axis); */
static double coordinate(const double *vectors, int dimension, int32_t agent, int axis)
{
    return vectors[dimension == 3 ? 3 * agent + axis : 2 * agent + axis];
}

/*@ requires 0 <= link.i < link.j && holds_vectors(positions, dimension, link.j + 1);
    requires 0 <= axis < dimension;
    assigns \nothing;
    ensures term(\result) == sq(offset(positions, dimension, link, axis)); */
static vf_term squared_offset(const double *positions, int dimension, vf_edge link, int axis)
{
    double a = coordinate(positions, dimension, link.i, axis);
    double b = coordinate(positions, dimension, link.j, axis);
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
    return vf_potential_between(squared_length(positions, dimension, link),
                                vf_poles_of(range, shell));
}

/*@ requires holds_vectors(velocities, dimension, count) && 0 <= axis < dimension;
    assigns \nothing;
    ensures encloses(\result, mean(velocities, dimension, count, axis)); */
static vf_interval mean_velocity(int dimension, int32_t count, const double *velocities, int axis)
{
    vf_interval sum = vf_interval_of(0);
    /*@ loop invariant 0 <= i <= count && encloses(sum, total(velocities, dimension, i, axis));
        loop assigns i, sum;
        loop variant count - i; */
    for (int32_t i = 0; i < count; i++)
        sum = vf_interval_add(sum, vf_interval_of(coordinate(velocities, dimension, i, axis)));
    return vf_interval_div(sum, vf_interval_whole(count));
}

/*@ requires holds_vectors(velocities, dimension, count) && 0 <= axis < dimension;
    assigns \nothing;
    ensures encloses(\result, variation(velocities, dimension, count, axis)); */
static vf_interval velocity_variation(int dimension, int32_t count, const double *velocities,
                                      int axis)
{
    vf_interval centre = mean_velocity(dimension, count, velocities, axis), sum = vf_interval_of(0);
    /*@ loop invariant 0 <= i <= count;
        loop invariant encloses(sum,
          scatter(velocities, dimension, i, axis, mean(velocities, dimension, count, axis)));
        loop assigns i, sum;
        loop variant count - i; */
    for (int32_t i = 0; i < count; i++) {
        vf_interval own =
            vf_interval_sub(vf_interval_of(coordinate(velocities, dimension, i, axis)), centre);
        sum = vf_interval_add(sum, vf_interval_square(own));
    }
    return sum;
}

/*@ ghost
/@ requires 0 <= n;
   assigns \nothing;
   ensures variation(p, 2, n, 2) == 0; @/
static void plane_has_no_height(const double *p, int32_t n)
{
    /@ loop invariant 0 <= i <= n && total(p, 2, i, 2) == 0 && scatter(p, 2, i, 2, 0.0) == 0;
       loop assigns i;
       loop variant n - i; @/
    for (int32_t i = 0; i < n; i++) {}
}
*/

VF_FLAT vf_interval vf_kinetic_energy(int dimension, int32_t count, const double *velocities)
{
    vf_interval sum = vf_interval_add(velocity_variation(dimension, count, velocities, 0),
                                      velocity_variation(dimension, count, velocities, 1));
    //@ ghost plane_has_no_height(velocities, count);
    if (dimension == 3)
        sum = vf_interval_add(sum, velocity_variation(dimension, count, velocities, 2));
    return vf_interval_mul(sum, vf_interval_of(0.5));
}

VF_FLAT vf_interval vf_energy(int dimension, int32_t count, const double *positions,
                              const double *velocities, const vf_edge *links, int32_t link_count,
                              double range, double shell)
{
    vf_poles poles = vf_poles_of(range, shell);
    vf_interval sum = vf_interval_of(0);
    /*@ loop invariant 0 <= k <= link_count;
        loop invariant encloses(sum, potential(positions, dimension, links, k, range, shell));
        loop invariant is_bounded(sum) ==>
          links_between_poles(positions, dimension, links, k, range, shell);
        loop assigns k, sum;
        loop variant link_count - k; */
    for (int32_t k = 0; k < link_count; k++)
        sum = vf_interval_add(
            sum, vf_potential_between(squared_length(positions, dimension, links[k]), poles));
    return vf_interval_add(sum, vf_kinetic_energy(dimension, count, velocities));
}
