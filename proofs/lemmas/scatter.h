/* Sums of squares about the mean, and about another centre. */
#ifndef PROOFS_SCATTER_H
#define PROOFS_SCATTER_H

#include "spec/energy.acsl"

/*@ ghost
/@ requires 1 <= n;
   assigns \nothing;
   ensures variation(p, dim, n, axis) ==
           scatter(p, dim, n, axis, centre) - n * sq(mean(p, dim, n, axis) - centre); @/
void scatter_about(const double *p, int dim, int32_t n, int axis, double centre);

/@ requires 0 <= n;
   assigns \nothing;
   ensures variation(p, 2, n, 2) == 0; @/
void plane_has_no_height(const double *p, int32_t n);
*/

#endif
