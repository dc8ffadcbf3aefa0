/* The first tier: binary64, with a bound on the error. It answers unless the value is within
   rounding of zero, or a coordinate is beyond 2^100. */
#ifndef VF_CORE_FILTER_H
#define VF_CORE_FILTER_H

#include "core/form.h"

/*@ assigns \nothing;
    ensures is_sign_if_known(\result, form(f)); */
int vf_filter_form(vf_form f);

/*@ assigns \nothing;
    ensures is_sign_if_known(\result, form(f) - form(g)); */
int vf_filter_difference(vf_form f, vf_form g);

/*@ assigns \nothing;
    ensures is_sign_if_known(\result, form(f) * form(g) - form(h) * form(i)); */
int vf_filter_pairs(vf_form f, vf_form g, vf_form h, vf_form i);

/*@ assigns \nothing;
    ensures is_sign_if_known(\result, form(f) * form(g) * form(h) - form(i) * form(j) * form(k)); */
int vf_filter_triples(vf_form f, vf_form g, vf_form h, vf_form i, vf_form j, vf_form k);

#endif
