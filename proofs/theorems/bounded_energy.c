/* W <= c bounds the potential of each link, which `potential_keeps_margin` turns into a margin of
   1 / (2 r c) in length from both 2a and r. */
#include "spec/energy.acsl"

/*@ lemma square_nonnegative: \forall real x; sq(x) >= 0;

    lemma link_potential_positive: \forall real z, r, a; between_poles(z, r, a) ==> psi(z, r, a) > 0;
*/

/*@ ghost
/@ requires 0 <= n;
   assigns \nothing;
   ensures variation(p, dim, n, axis) >= 0; @/
static void variation_nonnegative(const double *p, int dim, int32_t n, int axis)
{
    /@ loop invariant 0 <= i <= n && scatter(p, dim, i, axis, mean(p, dim, n, axis)) >= 0;
       loop assigns i; loop variant n - i; @/
    for (int32_t i = 0; i < n; i++) {}
}

/@ requires 0 <= n && 0 <= m;
   assigns \nothing;
   ensures \forall real r, a, integer k; links_between_poles(q, dim, e, m, r, a) && 0 <= k < m ==>
     psi(length2(q, dim, e[k]), r, a) <= energy(q, p, dim, n, e, m, r, a); @/
void energy_bounds_each_link(const double *q, const double *p, int dim, int32_t n, const vf_edge *e,
                             int32_t m)
{
    variation_nonnegative(p, dim, n, 0);
    variation_nonnegative(p, dim, n, 1);
    variation_nonnegative(p, dim, n, 2);
    /@ loop invariant 0 <= l <= m;
       loop invariant \forall real r, a; links_between_poles(q, dim, e, m, r, a) ==>
         potential(q, dim, e, l, r, a) >= 0;
       loop invariant \forall real r, a, integer k;
         links_between_poles(q, dim, e, m, r, a) && 0 <= k < l ==>
         psi(length2(q, dim, e[k]), r, a) <= potential(q, dim, e, l, r, a);
       loop assigns l; loop variant m - l; @/
    for (int32_t l = 0; l < m; l++) {
        /@ assert \forall real r, a; links_between_poles(q, dim, e, m, r, a) ==>
             psi(length2(q, dim, e[l]), r, a) > 0 && potential(q, dim, e, l + 1, r, a) ==
             potential(q, dim, e, l, r, a) + psi(length2(q, dim, e[l]), r, a); @/
    }
}
*/
