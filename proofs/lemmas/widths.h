/* The steps of the kinetic energy's error bounds that are not linear. */
#ifndef PROOFS_WIDTHS_H
#define PROOFS_WIDTHS_H

#include "core/kinetic.h"

/*@ // What bounds the rounding errors of a sum of n terms, whose magnitudes add up to m.
    logic real bulk(integer n, real m) = (n + 1) * (m + VF_SPECK);

    predicate bulk_grows(integer n, real m, real next) =
      m + VF_SPECK <= bulk(n, m) <= 0x1p32 * (m + VF_SPECK) &&
      bulk(n, m) + next + VF_SPECK <= bulk(n + 1, next);

    predicate is_share(real share, real x, real n) =
      mag(x - n * share) <= 3 * VF_UNIT * mag(x) + 0x1p-900 && mag(share) <= 1.5 * mag(x) + 0x1p-900;
*/

/*@ ghost
/@ requires 0 <= n;
   assigns \nothing;
   ensures \forall real m, next; 0 <= m <= next ==> bulk_grows(n, m, next); @/
void bulk_step(int32_t n);

/@ requires 1 <= n && rounds(whole, n);
   assigns \nothing;
   ensures whole > 0 && mag(x / whole) <= 1.25 * mag(x);
   ensures \forall real share; rounds(share, x / whole) ==> is_share(share, x, n); @/
void share_rounds(double x, int32_t n, double whole);

/@ requires 1 <= n && is_share(share, gap, n) && 0x1p-200 <= gap <= 0x1p243;
   assigns \nothing;
   ensures 0 <= gap * share <= 0x1p487; @/
void excess_fits(int32_t n, double gap, double share);

/@ requires 1 <= n && is_share(share, gap, n) && 0x1p-200 <= gap && rounds(excess, gap * share);
   requires 2 * mag(total(p, dim, n, axis) - n * centre) <= gap;
   assigns \nothing;
   ensures \let exact = variation(p, dim, n, axis);
     exact <= scatter(p, dim, n, axis, centre) <= exact + excess;
   ensures gap <= 0x1p-44 * bulk(n, magnitudes(p, dim, n, axis)) ==>
     0x1p-47 * bulk(n, scatter(p, dim, n, axis, centre)) + 1.5 * excess +
     0x1p-47 * variation(p, dim, n, axis) + 0.5 * VF_SPECK <= axis_slack(p, dim, n, axis); @/
void excess_bounds(const double *p, int dim, int32_t n, int axis, double centre, double gap, double share,
                   double excess);

/@ requires 1 <= n;
   assigns \nothing;
   ensures 0 <= variation(p, dim, n, axis);
   ensures 0x1p-45 * variation(p, dim, n, axis) + VF_SPECK <= axis_slack(p, dim, n, axis); @/
void axis_slack_is_ample(const double *p, int dim, int32_t n, int axis);

/@ requires 1 <= n;
   assigns \nothing;
   ensures 0 <= kinetic(p, dim, n) && 0x1p-44 * kinetic(p, dim, n) + VF_SPECK <= kinetic_slack(p, dim, n); @/
void kinetic_slack_is_ample(const double *p, int dim, int32_t n);
*/

#endif
