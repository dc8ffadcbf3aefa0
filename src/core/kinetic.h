/* An enclosure of the kinetic energy about the mean velocity. */
#ifndef VF_CORE_KINETIC_H
#define VF_CORE_KINETIC_H

#include "core/interval.h"
#include "core/vectors.h"

#define VF_SPECK 0x1p-150 /* keeps the error bounds clear of underflow */

/*@ logic real magnitudes{L}(double *p, integer dim, integer n, integer axis) =
      n <= 0 ? 0.0 : magnitudes(p, dim, n - 1, axis) + mag(part(p, dim, n - 1, axis));

    // A share of the energy itself, and what the rounding of the mean velocity costs.
    logic real axis_slack{L}(double *p, integer dim, integer n, integer axis) =
      0x1p-45 * times(n, variation(p, dim, n, axis)) +
      0x1p-84 * times(n, sq(magnitudes(p, dim, n, axis) + VF_SPECK)) + VF_SPECK;

    logic real kinetic_slack{L}(double *p, integer dim, integer n) =
      axis_slack(p, dim, n, 0) + axis_slack(p, dim, n, 1) + axis_slack(p, dim, n, 2);
*/

/*@ requires holds_vectors(velocities, dimension, count);
    assigns \nothing;
    ensures encloses(\result, kinetic(velocities, dimension, count));
    ensures narrow: parts_within(velocities, dimension, count, 0x1p50) ==> fits(\result, 0x1p496) &&
      hugs(\result, kinetic(velocities, dimension, count), kinetic_slack(velocities, dimension, count)); */
vf_interval vf_kinetic_energy(int dimension, int32_t count, const double *velocities);

#endif
