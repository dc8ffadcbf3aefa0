#include "core/reach.h"

#include "core/estimate.h"

/*@ lemma squares_ordered: \forall real x, y; mag(x) <= mag(y) ==> 0 <= sq(x) <= sq(y); */

/*@ ghost
/@ requires t.a == t.c && t.b == t.d && mag(t.a - t.b) <= mag(a - b);
   assigns \nothing;
   ensures 0 <= term(t) <= sq(a - b); @/
static void square_is_monotone(vf_term t, double a, double b)
{
    /@ assert term(t) == sq(t.a - t.b); @/
}
*/

double vf_squared_reach(double range)
{
    if (!vf_within(range, 0x1p100))
        return 0x1p210;
    vf_term square = {range, 0, range, 0};
    //@ assert term(square) == sq(range) && sq(range) >= 0;
    return vf_plus(vf_times(vf_rounded_term(square), 0x1.0000000000008p0), 0x1p-880);
}

/* Moving huge coordinates inward avoids overflow, and brings no two farther apart. */
/*@ requires \is_finite(x);
    assigns \nothing;
    ensures tame(\result) && \result == (x < -0x1p100 ? -0x1p100 : x > 0x1p100 ? 0x1p100 : x); */
static double tamed(double x)
{
    return vf_least(vf_greatest(x, -0x1p100), 0x1p100);
}

/*@ requires \is_finite(a) && \is_finite(b);
    assigns \nothing;
    ensures \is_finite(\result) && mag(\result) <= 0x1.1p202;
    ensures -0x1p-899 <= \result <= (1 + 4.5 * VF_UNIT) * sq(a - b) + 0x1p-899; */
static double square_at_most(double a, double b)
{
    double u = tamed(a), v = tamed(b);
    vf_term square = {u, v, u, v};
    //@ ghost square_is_monotone(square, a, b);
    return vf_rounded_term(square);
}

bool vf_may_reach(vf_point a, vf_point b, double reach)
{
    return !vf_below(reach, vf_plus(square_at_most(a.x, b.x), square_at_most(a.y, b.y)));
}

double vf_distance2_at_least(vf_point a, vf_point b)
{
    double rough = vf_plus(square_at_most(a.x, b.x), square_at_most(a.y, b.y));
    return vf_minus(vf_times(rough, 0x1.ffffffffffff0p-1), 0x1p-880);
}

double vf_half_square_at_least(double range)
{
    //@ assert sq(range - 0.0) == sq(range) && sq(range) >= 0;
    return vf_minus(vf_times(square_at_most(range, 0), 0x1.ffffffffffff0p-2), 0x1p-880);
}

bool vf_is_surely_within(vf_point a, vf_point b, double some, double more)
{
    vf_form gap = {{a.x, b.x, a.x, b.x}, {a.y, b.y, a.y, b.y}};
    //@ assert form(gap) == distance2(a, b) && distance2(a, b) >= 0;
    if (!vf_is_tame(gap))
        return false;
    vf_estimate z = vf_estimate_form(gap);
    return vf_below(vf_times(z.size, 0x1.04p0), vf_plus(some, more));
}
