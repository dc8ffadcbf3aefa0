/* The start, where ties are decided exactly. */
#ifndef VF_CERTIFY_START_H
#define VF_CERTIFY_START_H

#include "certify/rule.h"

/* The start and the lengths, times a common denominator, so that Arb rounds nothing. */
typedef struct {
    vf_view view;
    arb_ptr state;
    vf_scaled_lengths lengths;
    arb_ptr unscaled; /* for the seams */
    slong bits;

    /* If not NULL, the view is of the times just after 0, where a condition that starts at zero has
       the sign of its rate. Each such is added to the list. */
    vf_root_list *leaving;
} vf_exact_start;

void vf_exact_start_init(vf_exact_start *start, const vf_problem *problem);
void vf_exact_start_clear(vf_exact_start *start);

#endif
