/* A product is multiplied out one double at a time, so that at most four big numbers are alive. Each
   is in a frame of its own, or inlining would lay several side by side. */
#include "core/exact.h"

#include "core/aligned.h"
#include "core/big.h"
#include "core/rounded.h"

/*@ requires can_add(sum, x) && grown(*sum, 6, *x, 39) <= VF_BIG_PLACES;
    requires \is_finite(a) && \is_finite(b);
    assigns *sum;
    ensures is_big(*sum) && extent(*sum) <= \old(grown(*sum, 6, *x, 39));
    ensures big(*sum) == \old(big(*sum)) + (a - b) * \old(big(*x)); */
static void add_times_difference(vf_big *sum, const vf_big *x, double a, double b)
{
    vf_big_add_times(sum, x, a);
    //@ assert big(*x) == \at(big(*x), Pre);
    vf_big_add_times(sum, x, vf_negated(b));
}

/*@ requires can_add(sum, x) && grown(*sum, 6, *x, 78) <= VF_BIG_PLACES && finite_term(t);
    assigns *sum;
    ensures is_big(*sum) && extent(*sum) <= \old(grown(*sum, 6, *x, 78));
    ensures big(*sum) == \old(big(*sum)) + term(t) * \old(big(*x)); */
static VF_OUT_OF_LINE void add_times_term(vf_big *sum, const vf_big *x, vf_term t)
{
    vf_big partial = vf_big_whole(0);
    //@ assert big(*x) == \at(big(*x), Pre) && big(partial) == 0;
    add_times_difference(&partial, x, t.a, t.b);
    //@ assert big(*sum) == \at(big(*sum), Pre);
    add_times_difference(sum, &partial, t.c, t.d);
    //@ assert term(t) == (t.a - t.b) * (t.c - t.d);
}

/*@ requires can_add(sum, x) && grown(*sum, 12, *x, 84) <= VF_BIG_PLACES && finite_form(f);
    assigns *sum;
    ensures is_big(*sum) && extent(*sum) <= \old(grown(*sum, 12, *x, 84));
    ensures big(*sum) == \old(big(*sum)) + form(f) * \old(big(*x)); */
static void add_times_form(vf_big *sum, const vf_big *x, vf_form f)
{
    add_times_term(sum, x, f.left);
    //@ assert big(*x) == \at(big(*x), Pre);
    add_times_term(sum, x, f.right);
    //@ assert form(f) == term(f.left) + term(f.right);
}

/*@ requires can_add(sum, x) && grown(*sum, 12, *x, 168) <= VF_BIG_PLACES;
    requires finite_form(f) && finite_form(g);
    assigns *sum;
    ensures is_big(*sum) && extent(*sum) <= \old(grown(*sum, 12, *x, 168));
    ensures big(*sum) == \old(big(*sum)) + form(f) * form(g) * \old(big(*x)); */
static VF_OUT_OF_LINE void add_times_pair(vf_big *sum, const vf_big *x, vf_form f, vf_form g)
{
    vf_big partial = vf_big_whole(0);
    //@ assert big(*x) == \at(big(*x), Pre) && big(partial) == 0;
    add_times_form(&partial, x, f);
    //@ assert big(*sum) == \at(big(*sum), Pre);
    add_times_form(sum, &partial, g);
}

/*@ requires \valid(sum) && is_big(*sum) && extent(*sum) + 12 <= VF_BIG_PLACES && finite_form(f);
    assigns *sum;
    ensures is_big(*sum) && extent(*sum) <= \max(\old(extent(*sum)) + 12, 85);
    ensures big(*sum) == \old(big(*sum)) + form(f); */
static VF_OUT_OF_LINE void add_form(vf_big *sum, vf_form f)
{
    vf_big one = vf_big_whole(1);
    //@ assert big(*sum) == \at(big(*sum), Pre) && big(one) == 1;
    add_times_form(sum, &one, f);
}

/*@ requires \valid(sum) && is_big(*sum) && extent(*sum) + 12 <= VF_BIG_PLACES;
    requires finite_form(f) && finite_form(g) && finite_form(h);
    assigns *sum;
    ensures is_big(*sum) && extent(*sum) <= \max(\old(extent(*sum)) + 12, 253);
    ensures big(*sum) == \old(big(*sum)) + form(f) * form(g) * form(h); */
static VF_OUT_OF_LINE void add_triple(vf_big *sum, vf_form f, vf_form g, vf_form h)
{
    vf_big partial = vf_big_whole(0);
    add_form(&partial, f);
    //@ assert big(*sum) == \at(big(*sum), Pre) && big(partial) == form(f);
    add_times_pair(sum, &partial, g, h);
}

/*@ requires finite_form(f);
    assigns \nothing;
    ensures finite_form(\result) && form(\result) == -form(f); */
static vf_form opposite(vf_form f)
{
    const vf_form swapped = {{f.left.b, f.left.a, f.left.c, f.left.d},
                             {f.right.b, f.right.a, f.right.c, f.right.d}};
    return swapped;
}

int vf_exact_form(vf_form f)
{
    const int sign = vf_aligned_form(f);
    if (sign != VF_UNKNOWN_SIGN)
        return sign;
    vf_big sum = vf_big_whole(0);
    add_form(&sum, f);
    return vf_big_sign(&sum);
}

int vf_exact_difference(vf_form f, vf_form g)
{
    const int sign = vf_aligned_difference(f, g);
    if (sign != VF_UNKNOWN_SIGN)
        return sign;
    vf_big sum = vf_big_whole(0);
    add_form(&sum, f);
    add_form(&sum, opposite(g));
    return vf_big_sign(&sum);
}

int vf_exact_pairs(vf_form f, vf_form g, vf_form h, vf_form i)
{
    const int sign = vf_aligned_pairs(f, g, h, i);
    if (sign != VF_UNKNOWN_SIGN)
        return sign;
    vf_big sum = vf_big_whole(0), one = vf_big_whole(1);
    //@ assert big(sum) == 0 && big(one) == 1;
    add_times_pair(&sum, &one, f, g);
    //@ assert big(one) == 1;
    add_times_pair(&sum, &one, opposite(h), i);
    //@ assert big(sum) == form(f) * form(g) - form(h) * form(i);
    return vf_big_sign(&sum);
}

int vf_exact_triples(vf_form f, vf_form g, vf_form h, vf_form i, vf_form j, vf_form k)
{
    vf_big sum = vf_big_whole(0);
    add_triple(&sum, f, g, h);
    add_triple(&sum, opposite(i), j, k);
    //@ assert big(sum) == form(f) * form(g) * form(h) - form(i) * form(j) * form(k);
    return vf_big_sign(&sum);
}
