/* The second tier: exact, where the differences are whole multiples of one power of two that fit
   in 57 bits. That takes in the ties of lattices, which no filter can decide. */
#ifndef VF_CORE_ALIGNED_H
#define VF_CORE_ALIGNED_H

#include "core/form.h"

/*@ requires finite_form(f);
    assigns \nothing;
    ensures is_sign_if_known(\result, form(f)); */
int vf_aligned_form(vf_form f);

/*@ requires finite_form(f) && finite_form(g);
    assigns \nothing;
    ensures is_sign_if_known(\result, form(f) - form(g)); */
int vf_aligned_difference(vf_form f, vf_form g);

/*@ requires finite_form(f) && finite_form(g) && finite_form(h) && finite_form(i);
    assigns \nothing;
    ensures is_sign_if_known(\result, form(f) * form(g) - form(h) * form(i)); */
int vf_aligned_pairs(vf_form f, vf_form g, vf_form h, vf_form i);

#endif
