/* Enclosures of the energy of spec/energy.acsl. */
#ifndef VF_CORE_ENERGY_H
#define VF_CORE_ENERGY_H

#include "core/kinetic.h"
#include "core/potential.h"

/*@ // No number is huge, and z of each link is 2^-20 r^2 or more from both poles.
    predicate is_regular{L}(double *q, integer dim, integer n, vf_edge *e, integer m, double r, double a) =
      parts_within(q, dim, n, 0x1p100) && tame(r) && tame(a) &&
      \forall integer k; 0 <= k < m ==> well_between_poles(length2(q, dim, e[k]), r, a);

    // How far an end may then be from the sum x of m potentials.
    logic real sum_slack(integer m, real x) = (0x1p-25 + m * 0x1p-49) * x;
*/

/*@ requires 0 <= link.i < link.j && holds_vectors(positions, dimension, link.j + 1);
    assigns \nothing;
    ensures encloses(\result, psi(length2(positions, dimension, link), range, shell));
    ensures is_bounded(\result) ==> between_poles(length2(positions, dimension, link), range, shell); */
vf_interval vf_link_potential(int dimension, const double *positions, vf_edge link, double range,
                              double shell);

/*@ requires holds_vectors(positions, dimension, count);
    requires 0 <= link_count && \valid_read(links + (0 .. link_count - 1));
    requires pairs_of(links, link_count, count);
    assigns \nothing;
    ensures encloses(\result, potential(positions, dimension, links, link_count, range, shell));
    ensures is_bounded(\result) ==>
      links_between_poles(positions, dimension, links, link_count, range, shell);
    ensures narrow: is_regular(positions, dimension, count, links, link_count, range, shell) ==>
      \let exact = potential(positions, dimension, links, link_count, range, shell);
      fits(\result, 0x1p436) && hugs(\result, exact, sum_slack(link_count, exact)); */
vf_interval vf_links_potential(int dimension, int32_t count, const double *positions,
                               const vf_edge *links, int32_t link_count, double range,
                               double shell);

/*@ requires holds_vectors(positions, dimension, count) && holds_vectors(velocities, dimension, count);
    requires 0 <= link_count && \valid_read(links + (0 .. link_count - 1));
    requires pairs_of(links, link_count, count);
    assigns \nothing;
    ensures encloses_energy: encloses(\result,
      energy(positions, velocities, dimension, count, links, link_count, range, shell));
    ensures links_in_range: is_bounded(\result) ==>
      links_between_poles(positions, dimension, links, link_count, range, shell);
    ensures narrow: is_regular(positions, dimension, count, links, link_count, range, shell) &&
      parts_within(velocities, dimension, count, 0x1p50) ==> is_bounded(\result) &&
      hugs(\result, energy(positions, velocities, dimension, count, links, link_count, range, shell),
        2 * sum_slack(link_count, potential(positions, dimension, links, link_count, range, shell)) +
        2 * kinetic_slack(velocities, dimension, count)); */
vf_interval vf_energy(int dimension, int32_t count, const double *positions,
                      const double *velocities, const vf_edge *links, int32_t link_count,
                      double range, double shell);

#endif
