/* How rounding errors pass through a product. */
#ifndef PROOFS_ERRORS_H
#define PROOFS_ERRORS_H

#include "core/estimate.h"

/*@ predicate multiplies(vf_estimate e, vf_estimate a, vf_estimate b) =
      rounds(e.value, a.value * b.value) && rounds(e.size, a.size * b.size);
*/

/*@ ghost
/@ requires tame_term(t) && rounds(x, t.a - t.b) && rounds(y, t.c - t.d);
   assigns \nothing;
   ensures mag(x * y) <= 0x1.08p202;
   ensures mag(x * y - term(t)) <= 2.5 * VF_UNIT * mag(x * y) + 0x1p-910; @/
void term_error(double x, double y, vf_term t);

/@ requires mag(x) <= 0x1p412 && mag(y) <= 0x1p206;
   assigns \nothing;
   ensures mag(x * y) <= 0x1p618; @/
void product_size(double x, double y);

/@ requires of_degree_2(a.value, a.size, form(f)) && of_degree_2(b.value, b.size, form(g));
   requires multiplies(e, a, b);
   assigns \nothing;
   ensures of_degree_4(e.value, e.size, form(f) * form(g)); @/
void pair_error(vf_estimate e, vf_estimate a, vf_estimate b, vf_form f, vf_form g);

/@ requires of_degree_4(a.value, a.size, form(f) * form(g)) && of_degree_2(b.value, b.size, form(h));
   requires multiplies(e, a, b);
   assigns \nothing;
   ensures of_degree_6(e.value, e.size, form(f) * form(g) * form(h)); @/
void triple_error(vf_estimate e, vf_estimate a, vf_estimate b, vf_form f, vf_form g, vf_form h);
*/

#endif
