#include "core/aligned.h"

#include "core/unpack.h"
#include "core/wide.h"
#include "proofs/lemmas/scaling.h"

/*@ assigns \nothing;
    ensures \result <==> fits(n); */
static bool does_fit(int64_t n)
{
    return -VF_WIDE_FACTOR < n && n < VF_WIDE_FACTOR;
}

/*@ assigns \nothing;
    ensures \result == \min(a, b); */
static int32_t lesser(int32_t a, int32_t b)
{
    return a < b ? a : b;
}

/* The mantissa of x at a lower exponent. Here and below, a mantissa that does not fit has no
   meaning, and stays unfit. */
/*@ requires is_exponent(exponent) && exponent <= x.exponent;
    assigns \nothing;
    ensures fits(\result) ==> fits(x.mantissa) && \result * two(exponent) == dyadic(x); */
static int64_t lowered(vf_dyadic x, int32_t exponent)
{
    int64_t mantissa = x.mantissa;
    /*@ loop invariant exponent <= e <= x.exponent && mantissa * two(e) == dyadic(x);
        loop invariant fits(mantissa) ==> fits(x.mantissa);
        loop assigns e, mantissa;
        loop variant e - exponent; */
    for (int32_t e = x.exponent; e > exponent && mantissa != 0 && does_fit(mantissa); e--) {
        //@ ghost two_step(e - 1);
        mantissa *= 2;
    }
    return mantissa;
}

/* Zero takes the greatest exponent, so that it does not lower the common one. */
/*@ requires is_exponent(x.exponent);
    assigns \nothing;
    ensures is_exponent(\result.exponent) && \result.mantissa == x.mantissa;
    ensures dyadic(\result) == dyadic(x); */
static vf_dyadic raised_if_zero(vf_dyadic x)
{
    vf_dyadic raised = {x.mantissa, x.mantissa == 0 ? VF_GREATEST_EXPONENT : x.exponent};
    return raised;
}

/*@ requires \is_finite(a) && \is_finite(b);
    assigns \nothing;
    ensures is_exponent(\result.exponent);
    ensures fits(\result.mantissa) ==> dyadic(\result) == a - b; */
static vf_dyadic dyadic_difference(double a, double b)
{
    vf_dyadic x = raised_if_zero(vf_unpack(a)), y = raised_if_zero(vf_unpack(b));
    int32_t exponent = lesser(x.exponent, y.exponent);
    int64_t m = lowered(x, exponent), n = lowered(y, exponent);
    vf_dyadic difference = {does_fit(m) && does_fit(n) ? m - n : VF_WIDE_FACTOR, exponent};
    return raised_if_zero(difference);
}

/* A form is `number` times the square of two(exponent), if it fits. */
typedef struct {
    vf_dyadic a, b, c, d;
    int32_t lowest;
} dyadic_form;

typedef struct {
    bool fits;
    vf_wide number;
} whole_form;

/*@ predicate stands_for(vf_dyadic x, integer lowest, real value) =
      lowest <= x.exponent && (fits(x.mantissa) ==> dyadic(x) == value);

    predicate unpacks(dyadic_form u, vf_form f) = is_exponent(u.lowest) &&
      stands_for(u.a, u.lowest, f.left.a - f.left.b) &&
      stands_for(u.b, u.lowest, f.left.c - f.left.d) &&
      stands_for(u.c, u.lowest, f.right.a - f.right.b) &&
      stands_for(u.d, u.lowest, f.right.c - f.right.d);
*/

/*@ requires finite_form(f);
    assigns \nothing;
    ensures is_exponent(\result.lowest) && unpacks(\result, f); */
static dyadic_form unpack_form(vf_form f)
{
    vf_dyadic a = dyadic_difference(f.left.a, f.left.b), b = dyadic_difference(f.left.c, f.left.d);
    vf_dyadic c = dyadic_difference(f.right.a, f.right.b);
    vf_dyadic d = dyadic_difference(f.right.c, f.right.d);
    dyadic_form u = {a, b, c, d,
                     lesser(lesser(a.exponent, b.exponent), lesser(c.exponent, d.exponent))};
    return u;
}

/*@ requires unpacks(u, f) && is_exponent(exponent) && exponent <= u.lowest;
    assigns \nothing;
    ensures \result.fits ==> is_wide(\result.number) && counts(wide(\result.number), exponent, f); */
static whole_form align_form(dyadic_form u, int32_t exponent) /*@ ghost (vf_form f) */
{
    int64_t a = lowered(u.a, exponent), b = lowered(u.b, exponent);
    int64_t c = lowered(u.c, exponent), d = lowered(u.d, exponent);
    whole_form whole = {does_fit(a) && does_fit(b) && does_fit(c) && does_fit(d), {0, 0, 0, 0}};
    if (whole.fits) {
        //@ ghost form_scales(a, b, c, d, exponent, f);
        whole.number = vf_wide_form(a, b, c, d);
    }
    return whole;
}

VF_OUT_OF_LINE VF_FLAT int vf_aligned_form(vf_form f)
{
    dyadic_form u = unpack_form(f);
    whole_form x = align_form(u, u.lowest) /*@ ghost (f) */;
    if (!x.fits)
        return VF_UNKNOWN_SIGN;
    vf_wide zero = {0, 0, 0, 0};
    //@ ghost sign_scales(x.number, u.lowest, f);
    return vf_wide_compare(x.number, zero);
}

VF_OUT_OF_LINE VF_FLAT int vf_aligned_difference(vf_form f, vf_form g)
{
    dyadic_form u = unpack_form(f), v = unpack_form(g);
    int32_t exponent = lesser(u.lowest, v.lowest);
    whole_form x = align_form(u, exponent) /*@ ghost (f) */;
    whole_form y = align_form(v, exponent) /*@ ghost (g) */;
    if (!x.fits || !y.fits)
        return VF_UNKNOWN_SIGN;
    //@ ghost difference_scales(x.number, y.number, exponent, f, g);
    return vf_wide_compare(x.number, y.number);
}

VF_OUT_OF_LINE VF_FLAT int vf_aligned_pairs(vf_form f, vf_form g, vf_form h, vf_form i)
{
    dyadic_form s = unpack_form(f), t = unpack_form(g), u = unpack_form(h), v = unpack_form(i);
    int32_t exponent = lesser(lesser(s.lowest, t.lowest), lesser(u.lowest, v.lowest));
    whole_form x = align_form(s, exponent) /*@ ghost (f) */;
    whole_form y = align_form(t, exponent) /*@ ghost (g) */;
    whole_form z = align_form(u, exponent) /*@ ghost (h) */;
    whole_form w = align_form(v, exponent) /*@ ghost (i) */;
    if (!x.fits || !y.fits || !z.fits || !w.fits)
        return VF_UNKNOWN_SIGN;
    //@ ghost pairs_scale(x.number, y.number, z.number, w.number, exponent, f, g, h, i);
    return vf_wide_compare_products(x.number, y.number, z.number, w.number);
}
