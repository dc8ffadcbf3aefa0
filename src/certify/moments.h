/* The times at which the agents' own terms change their formulas.

   A piece ends at a rational time, so an irrational moment is replaced by a rational one that is at most
   `lag` earlier. For that long the true solution keeps the old formulas. That adds to the defect's
   integral at most the lag times their largest difference from the new ones. */
#ifndef VF_CERTIFY_MOMENTS_H
#define VF_CERTIFY_MOMENTS_H

#include "certify/certifier.h"

/* Adds that for the piece in hand, if it starts at such a moment. It is infinite unless the old
   formulas are smooth there. */
void vf_add_lag(mag_t defect, const vf_certifier *self, const vf_share *shares, int count,
                const mag_t tube);

#endif
