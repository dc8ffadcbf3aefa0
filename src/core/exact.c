#include "core/exact.h"

#include "core/aligned.h"
#include "core/big.h"

/*@ predicate spans(vf_big a, integer places) = is_big(a) && -places <= a.low && a.high <= places; */

/*@ requires \is_finite(x) && \is_finite(y);
    assigns \nothing;
    ensures spans(\result, 36) && big(\result) == x - y; */
static vf_big big_difference(double x, double y)
{
    return vf_big_add(vf_big_of(x), -1, vf_big_of(y));
}

/*@ requires finite_term(t);
    assigns \nothing;
    ensures spans(\result, 72) && big(\result) == term(t); */
static vf_big big_term(vf_term t)
{
    return vf_big_multiply(big_difference(t.a, t.b), big_difference(t.c, t.d));
}

/*@ requires finite_form(f);
    assigns \nothing;
    ensures spans(\result, 73) && big(\result) == form(f); */
static vf_big big_form(vf_form f)
{
    return vf_big_add(big_term(f.left), 1, big_term(f.right));
}

/*@ requires finite_form(f) && finite_form(g);
    assigns \nothing;
    ensures spans(\result, 146) && big(\result) == form(f) * form(g); */
static vf_big big_pair(vf_form f, vf_form g)
{
    return vf_big_multiply(big_form(f), big_form(g));
}

/*@ requires finite_form(f) && finite_form(g) && finite_form(h);
    assigns \nothing;
    ensures spans(\result, 219) && big(\result) == form(f) * form(g) * form(h); */
static vf_big big_triple(vf_form f, vf_form g, vf_form h)
{
    return vf_big_multiply(big_pair(f, g), big_form(h));
}

/*@ requires spans(a, 219) && spans(b, 219);
    assigns \nothing;
    ensures is_sign(\result, big(a) - big(b)); */
static int big_compare(vf_big a, vf_big b)
{
    return vf_big_sign(vf_big_add(a, -1, b));
}

int vf_exact_form(vf_form f)
{
    int sign = vf_aligned_form(f);
    return sign != VF_UNKNOWN_SIGN ? sign : vf_big_sign(big_form(f));
}

int vf_exact_difference(vf_form f, vf_form g)
{
    int sign = vf_aligned_difference(f, g);
    return sign != VF_UNKNOWN_SIGN ? sign : big_compare(big_form(f), big_form(g));
}

int vf_exact_pairs(vf_form f, vf_form g, vf_form h, vf_form i)
{
    int sign = vf_aligned_pairs(f, g, h, i);
    return sign != VF_UNKNOWN_SIGN ? sign : big_compare(big_pair(f, g), big_pair(h, i));
}

int vf_exact_triples(vf_form f, vf_form g, vf_form h, vf_form i, vf_form j, vf_form k)
{
    return big_compare(big_triple(f, g, h), big_triple(i, j, k));
}
