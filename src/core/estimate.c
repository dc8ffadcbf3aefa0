#include "core/estimate.h"

#include "proofs/lemmas/errors.h"

/*@ assigns \nothing;
    ensures \result <==> tame_term(t); */
static bool is_tame_term(vf_term t)
{
    return vf_within(t.a, 0x1p100) && vf_within(t.b, 0x1p100) && vf_within(t.c, 0x1p100) &&
           vf_within(t.d, 0x1p100);
}

bool vf_is_tame(vf_form f)
{
    return is_tame_term(f.left) && is_tame_term(f.right);
}

double vf_rounded_term(vf_term t)
{
    double x = vf_minus(t.a, t.b), y = vf_minus(t.c, t.d);
    //@ ghost term_error(x, y, t);
    return vf_times(x, y);
}

vf_estimate vf_estimate_form(vf_form f)
{
    double left = vf_rounded_term(f.left), right = vf_rounded_term(f.right);
    double size = vf_plus(vf_magnitude(left), vf_magnitude(right));
    vf_estimate e = {vf_plus(left, right), vf_plus(size, 0x1p-299)};
    return e;
}

/*@ requires finite_estimate(a) && mag(a.value) <= 0x1p412 && mag(a.size) <= 0x1p412;
    requires finite_estimate(b) && mag(b.value) <= 0x1p206 && mag(b.size) <= 0x1p206;
    assigns \nothing;
    ensures finite_estimate(\result) && multiplies(\result, a, b); */
static vf_estimate estimate_product(vf_estimate a, vf_estimate b)
{
    //@ ghost product_size(a.value, b.value);
    //@ ghost product_size(a.size, b.size);
    vf_estimate e = {vf_times(a.value, b.value), vf_times(a.size, b.size)};
    return e;
}

vf_estimate vf_estimate_pair(vf_form f, vf_form g)
{
    vf_estimate a = vf_estimate_form(f), b = vf_estimate_form(g);
    vf_estimate e = estimate_product(a, b);
    //@ ghost pair_error(e, a, b, f, g);
    return e;
}

vf_estimate vf_estimate_triple(vf_form f, vf_form g, vf_form h)
{
    vf_estimate a = vf_estimate_pair(f, g), b = vf_estimate_form(h);
    vf_estimate e = estimate_product(a, b);
    //@ ghost triple_error(e, a, b, f, g, h);
    return e;
}
