#include "proofs/lemmas/widths.h"

#include "proofs/lemmas/scatter.h"

/*@ lemma bulk_of_one_more: \forall integer n, real m, next;
      0 <= n < 0x80000000 && 0 <= m <= next ==> bulk_grows(n, m, next);

    predicate is_many(real n) = 1 <= n <= 0x1p31;

    predicate divides(real q, real x, real n, real whole) = is_many(n) && rounds(whole, n) && q * whole == x;

    lemma quotient_is_near: \forall real q, x, n, whole; divides(q, x, n, whole) ==>
      mag(q) <= 1.25 * mag(x) && mag(x - n * q) <= 1.25 * VF_UNIT * mag(x);

    predicate rounds_share(real share, real q, real x, real n) = is_many(n) && rounds(share, q) &&
      mag(q) <= 1.25 * mag(x) && mag(x - n * q) <= 1.25 * VF_UNIT * mag(x);

    lemma share_is_near: \forall real share, q, x, n; rounds_share(share, q, x, n) ==> is_share(share, x, n);

    predicate splits(real n, real gap, real share) =
      is_many(n) && 0x1p-200 <= gap && 0.875 * gap <= n * share <= 1.125 * gap;

    lemma product_of_split: \forall real n, gap, share; splits(n, gap, share) ==>
      0x1p-432 <= gap * share && (gap <= 0x1p243 ==> gap * share <= 0x1p487);

    predicate misses(real n, real gap, real share, real miss) = splits(n, gap, share) &&
      2 * mag(n * miss) <= gap;

    lemma miss_is_small: \forall real n, gap, share, miss; misses(n, gap, share, miss) ==>
      0 <= n * sq(miss) <= 0.5 * (gap * share);

    predicate is_slim(real n, real gap, real share, real m) = splits(n, gap, share) &&
      gap <= 0x1p-43 * (n * m);

    lemma product_is_slim: \forall real n, gap, share, m; is_slim(n, gap, share, m) ==>
      gap * share <= 0x1.2p-86 * times(n, sq(m));

    predicate is_near_scatter(integer n, real exact, real s, real excess) =
      1 <= n < 0x80000000 && 0 <= exact <= s <= exact + excess;

    lemma bulk_of_scatter: \forall integer n, real exact, s, excess; is_near_scatter(n, exact, s, excess) ==>
      exact <= times(n, exact) && bulk(n, s) <= 2 * times(n, exact) + 0x1p32 * (excess + VF_SPECK);
*/

/*@ ghost
void bulk_step(int32_t n) {}

void share_rounds(double x, int32_t n, double whole)
{
    /@ assert whole > 0; @/
    /@ assert x / whole * whole == x; @/
    /@ assert divides(x / whole, x, n, whole); @/
    /@ assert \forall real share; rounds(share, x / whole) ==> rounds_share(share, x / whole, x, n); @/
}

void excess_fits(int32_t n, double gap, double share)
{
    /@ assert splits(n, gap, share); @/
}

/@ requires 0 <= n;
   assigns \nothing;
   ensures 0 <= variation(p, dim, n, axis) && 0 <= magnitudes(p, dim, n, axis); @/
static void sums_are_positive(const double *p, int dim, int32_t n, int axis)
{
    /@ loop invariant 0 <= i <= n && 0 <= magnitudes(p, dim, i, axis);
       loop invariant 0 <= scatter(p, dim, i, axis, mean(p, dim, n, axis));
       loop assigns i;
       loop variant n - i; @/
    for (int32_t i = 0; i < n; i++) {
        /@ assert 0 <= sq(part(p, dim, i, axis) - mean(p, dim, n, axis)); @/
    }
}

void excess_bounds(const double *p, int dim, int32_t n, int axis, double centre, double gap, double share,
                   double excess)
{
    sums_are_positive(p, dim, n, axis);
    scatter_about(p, dim, n, axis, centre);
    /@ assert splits(n, gap, share); @/
    /@ assert 0.875 * (gap * share) <= excess <= 1.125 * (gap * share) && 0 <= excess; @/
    /@ assert n * (mean(p, dim, n, axis) - centre) == total(p, dim, n, axis) - n * centre; @/
    /@ assert misses(n, gap, share, mean(p, dim, n, axis) - centre); @/
    /@ assert \let exact = variation(p, dim, n, axis);
         exact <= scatter(p, dim, n, axis, centre) <= exact + excess; @/
    /@ assert is_near_scatter(n, variation(p, dim, n, axis), scatter(p, dim, n, axis, centre), excess); @/
    /@ assert \let m = magnitudes(p, dim, n, axis); bulk(n, m) <= 2 * (n * (m + VF_SPECK)); @/
    /@ assert \let m = magnitudes(p, dim, n, axis);
         gap <= 0x1p-44 * bulk(n, m) ==> is_slim(n, gap, share, m + VF_SPECK); @/
}

void axis_slack_is_ample(const double *p, int dim, int32_t n, int axis)
{
    sums_are_positive(p, dim, n, axis);
    /@ assert variation(p, dim, n, axis) <= times(n, variation(p, dim, n, axis)); @/
    /@ assert 0 <= times(n, sq(magnitudes(p, dim, n, axis) + VF_SPECK)); @/
}

void kinetic_slack_is_ample(const double *p, int dim, int32_t n)
{
    axis_slack_is_ample(p, dim, n, 0);
    axis_slack_is_ample(p, dim, n, 1);
    axis_slack_is_ample(p, dim, n, 2);
}
*/
