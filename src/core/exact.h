/* What decides a sign when the filter cannot: the second tier, and failing that big numbers. These
   stay out of line, so that the filters around them stay small. */
#ifndef VF_CORE_EXACT_H
#define VF_CORE_EXACT_H

#include "core/form.h"

/*@ requires finite_form(f);
    assigns \nothing;
    ensures is_sign(\result, form(f)); */
VF_RARE int vf_exact_form(vf_form f);

/*@ requires finite_form(f) && finite_form(g);
    assigns \nothing;
    ensures is_sign(\result, form(f) - form(g)); */
VF_RARE int vf_exact_difference(vf_form f, vf_form g);

/*@ requires finite_form(f) && finite_form(g) && finite_form(h) && finite_form(i);
    assigns \nothing;
    ensures is_sign(\result, form(f) * form(g) - form(h) * form(i)); */
VF_RARE int vf_exact_pairs(vf_form f, vf_form g, vf_form h, vf_form i);

/*@ requires finite_form(f) && finite_form(g) && finite_form(h);
    requires finite_form(i) && finite_form(j) && finite_form(k);
    assigns \nothing;
    ensures is_sign(\result, form(f) * form(g) * form(h) - form(i) * form(j) * form(k)); */
VF_RARE int vf_exact_triples(vf_form f, vf_form g, vf_form h, vf_form i, vf_form j, vf_form k);

#endif
