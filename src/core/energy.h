/* Enclosures of the energy of spec/energy.acsl. */
#ifndef VF_CORE_ENERGY_H
#define VF_CORE_ENERGY_H

#include "core/interval.h"
#include "core/vectors.h"

/*@ requires 0 <= link.i < link.j && holds_vectors(positions, dimension, link.j + 1);
    assigns \nothing;
    ensures encloses(\result, psi(length2(positions, dimension, link), range, shell));
    ensures is_bounded(\result) ==> between_poles(length2(positions, dimension, link), range, shell); */
vf_interval vf_link_potential(int dimension, const double *positions, vf_edge link, double range,
                              double shell);

/*@ requires holds_vectors(positions, dimension, count) && holds_vectors(velocities, dimension, count);
    requires 0 <= link_count && \valid_read(links + (0 .. link_count - 1));
    requires pairs_of(links, link_count, count);
    assigns \nothing;
    ensures encloses_energy: encloses(\result,
      energy(positions, velocities, dimension, count, links, link_count, range, shell));
    ensures links_in_range: is_bounded(\result) ==>
      links_between_poles(positions, dimension, links, link_count, range, shell); */
vf_interval vf_energy(int dimension, int32_t count, const double *positions,
                      const double *velocities, const vf_edge *links, int32_t link_count,
                      double range, double shell);

#endif
