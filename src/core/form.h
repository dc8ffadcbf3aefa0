/* Every predicate is the sign of a polynomial in forms: sums of two products of differences. */
#ifndef VF_CORE_FORM_H
#define VF_CORE_FORM_H

#include "core/types.h"
#include "spec/reals.acsl"

/* (a - b)(c - d) */
typedef struct {
    double a, b, c, d;
} vf_term;

typedef struct {
    vf_term left, right;
} vf_form;

/* What a fast tier answers when it cannot tell a sign. */
enum { VF_UNKNOWN_SIGN = 2 };

/*@ logic real term(vf_term t) = (t.a - t.b) * (t.c - t.d);

    logic real form(vf_form f) = term(f.left) + term(f.right);

    predicate finite_term(vf_term t) =
      \is_finite(t.a) && \is_finite(t.b) && \is_finite(t.c) && \is_finite(t.d);

    predicate finite_form(vf_form f) = finite_term(f.left) && finite_term(f.right);

    predicate is_sign_if_known(integer s, real x) = s == VF_UNKNOWN_SIGN || is_sign(s, x);
*/

#endif
