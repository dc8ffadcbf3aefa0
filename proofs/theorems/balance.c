/* Momentum, and the power balance (20) of He, Feng and Ren 2018. Both sums over agents are turned
   into sums over links, one link at a time. */
#include "spec/dynamics.acsl"

/*@ predicate is_share(real share, real weight, real input) = share == weight * input;

    lemma shares_add: \forall real s0, s1, weight, u0, u1;
      is_share(s0, weight, u0) && is_share(s1, weight, u1) ==> is_share(s1 - s0, weight, u1 - u0);

    predicate opposite(real x, real y) = x + y == 0;

    lemma share_opposite: \forall real s0, s1, weight, u0, u1;
      is_share(s0, weight, u0) && is_share(s1, weight, u1) && opposite(u0, u1) ==> s0 == -s1;
*/

/*@ ghost
/@ assigns \nothing;
   ensures force(q, p, dim, reversed(link), axis, r, a) == -force(q, p, dim, link, axis, r, a); @/
void forces_cancel_in_pairs(const double *q, const double *p, int dim, vf_edge link, int axis,
                            double r, double a)
{
    /@ assert \forall integer k; offset(q, dim, reversed(link), k) == -offset(q, dim, link, k); @/
    /@ assert offset(p, dim, reversed(link), axis) == -offset(p, dim, link, axis); @/
    /@ assert opposite(offset(q, dim, reversed(link), axis), offset(q, dim, link, axis)); @/
    /@ assert sq(offset(q, dim, reversed(link), 0)) == sq(offset(q, dim, link, 0)); @/
    /@ assert sq(offset(q, dim, reversed(link), 1)) == sq(offset(q, dim, link, 1)); @/
    /@ assert sq(offset(q, dim, reversed(link), 2)) == sq(offset(q, dim, link, 2)); @/
    /@ assert length2(q, dim, reversed(link)) == length2(q, dim, link); @/
    /@ assert is_share(-force(q, p, dim, link, axis, r, a) - offset(p, dim, link, axis),
                       pull(length2(q, dim, link), r, a), offset(q, dim, link, axis)); @/
    /@ assert \let back = reversed(link);
         is_share(-force(q, p, dim, back, axis, r, a) - offset(p, dim, back, axis),
                  pull(length2(q, dim, back), r, a), offset(q, dim, back, axis)); @/
}

/@ requires 0 <= m && link == e[m] && 0 <= link.i < link.j < n;
   assigns \nothing;
   ensures total_input(q, p, dim, n, e, m + 1, axis, r, a) == total_input(q, p, dim, n, e, m, axis, r, a);
   ensures \let c = mean(p, dim, n, axis);
     kinetic_rate(q, p, dim, n, e, m + 1, axis, r, a, c) ==
     kinetic_rate(q, p, dim, n, e, m, axis, r, a, c) +
     offset(p, dim, e[m], axis) * force(q, p, dim, e[m], axis, r, a); @/
static void one_more_link(const double *q, const double *p, int dim, int32_t n, const vf_edge *e,
                          int32_t m, int axis, double r, double a, vf_edge link)
{
    forces_cancel_in_pairs(q, p, dim, link, axis, r, a);
    /@ loop invariant 0 <= k <= n;
       loop invariant \let f = force(q, p, dim, link, axis, r, a);
         total_input(q, p, dim, k, e, m + 1, axis, r, a) ==
         total_input(q, p, dim, k, e, m, axis, r, a) + (link.i < k ? f : 0.0) - (link.j < k ? f : 0.0);
       loop invariant \let f = force(q, p, dim, link, axis, r, a); \let c = mean(p, dim, n, axis);
         kinetic_rate(q, p, dim, k, e, m + 1, axis, r, a, c) ==
         kinetic_rate(q, p, dim, k, e, m, axis, r, a, c) +
         (link.i < k ? (part(p, dim, link.i, axis) - c) * f : 0.0) -
         (link.j < k ? (part(p, dim, link.j, axis) - c) * f : 0.0);
       loop assigns k; loop variant n - k; @/
    for (int32_t k = 0; k < n; k++) {
        /@ assert \let f = force(q, p, dim, link, axis, r, a);
             input(q, p, dim, e, m + 1, k, axis, r, a) ==
             input(q, p, dim, e, m, k, axis, r, a) + (link.i == k ? f : 0.0) - (link.j == k ? f : 0.0); @/
        /@ assert \let c = mean(p, dim, n, axis);
             is_share(kinetic_rate(q, p, dim, k + 1, e, m, axis, r, a, c) -
                      kinetic_rate(q, p, dim, k, e, m, axis, r, a, c),
                      part(p, dim, k, axis) - c, input(q, p, dim, e, m, k, axis, r, a)); @/
        /@ assert \let c = mean(p, dim, n, axis);
             is_share(kinetic_rate(q, p, dim, k + 1, e, m + 1, axis, r, a, c) -
                      kinetic_rate(q, p, dim, k, e, m + 1, axis, r, a, c),
                      part(p, dim, k, axis) - c, input(q, p, dim, e, m + 1, k, axis, r, a)); @/
        /@ assert \let c = mean(p, dim, n, axis); \let f = force(q, p, dim, link, axis, r, a);
             \let gain = kinetic_rate(q, p, dim, k + 1, e, m + 1, axis, r, a, c) -
                         kinetic_rate(q, p, dim, k, e, m + 1, axis, r, a, c) -
                         kinetic_rate(q, p, dim, k + 1, e, m, axis, r, a, c) +
                         kinetic_rate(q, p, dim, k, e, m, axis, r, a, c);
             (k == link.i ==> is_share(gain, part(p, dim, link.i, axis) - c, f)) &&
             (k == link.j ==> is_share(-gain, part(p, dim, link.j, axis) - c, f)) &&
             (k != link.i && k != link.j ==> is_share(gain, part(p, dim, k, axis) - c, 0.0)); @/
    }
    /@ assert offset(p, dim, link, axis) == part(p, dim, link.i, axis) - part(p, dim, link.j, axis); @/
}

/@ requires 0 <= n && 0 <= m && \valid_read(e + (0 .. m - 1)) && pairs_of(e, m, n);
   assigns \nothing;
   ensures momentum: total_input(q, p, dim, n, e, m, axis, r, a) == 0;
   ensures power: potential_rate(q, p, dim, e, m, axis, r, a) +
     kinetic_rate(q, p, dim, n, e, m, axis, r, a, mean(p, dim, n, axis)) ==
     -dissipation(p, dim, e, m, axis); @/
void power_balance(const double *q, const double *p, int dim, int32_t n, const vf_edge *e, int32_t m,
                   int axis, double r, double a)
{
    /@ loop invariant 0 <= k <= n && total_input(q, p, dim, k, e, 0, axis, r, a) == 0;
       loop invariant kinetic_rate(q, p, dim, k, e, 0, axis, r, a, mean(p, dim, n, axis)) == 0;
       loop assigns k; loop variant n - k; @/
    for (int32_t k = 0; k < n; k++) {}
    /@ loop invariant 0 <= l <= m && total_input(q, p, dim, n, e, l, axis, r, a) == 0;
       loop invariant potential_rate(q, p, dim, e, l, axis, r, a) +
         kinetic_rate(q, p, dim, n, e, l, axis, r, a, mean(p, dim, n, axis)) ==
         -dissipation(p, dim, e, l, axis);
       loop assigns l; loop variant m - l; @/
    for (int32_t l = 0; l < m; l++) {
        one_more_link(q, p, dim, n, e, l, axis, r, a, e[l]);
        /@ assert offset(p, dim, e[l], axis) * force(q, p, dim, e[l], axis, r, a) ==
             -pull(length2(q, dim, e[l]), r, a) * offset(q, dim, e[l], axis) * offset(p, dim, e[l], axis) -
             sq(offset(p, dim, e[l], axis)); @/
    }
}
*/
