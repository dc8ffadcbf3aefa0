#include "proofs/lemmas/scatter.h"

/*@ ghost
void scatter_about(const double *p, int dim, int32_t n, int axis, double centre)
{
    /@ loop invariant 0 <= i <= n;
       loop invariant \let m = mean(p, dim, n, axis);
         scatter(p, dim, i, axis, centre) - scatter(p, dim, i, axis, m) ==
         2 * (m - centre) * (total(p, dim, i, axis) - i * m) + i * sq(m - centre);
       loop assigns i;
       loop variant n - i; @/
    for (int32_t i = 0; i < n; i++) {
        /@ assert total(p, dim, i + 1, axis) == total(p, dim, i, axis) + part(p, dim, i, axis); @/
        /@ assert scatter(p, dim, i + 1, axis, centre) ==
                  scatter(p, dim, i, axis, centre) + sq(part(p, dim, i, axis) - centre); @/
        /@ assert \let m = mean(p, dim, n, axis); scatter(p, dim, i + 1, axis, m) ==
                  scatter(p, dim, i, axis, m) + sq(part(p, dim, i, axis) - m); @/
    }
    /@ assert total(p, dim, n, axis) == n * mean(p, dim, n, axis); @/
}

void plane_has_no_height(const double *p, int32_t n)
{
    /@ loop invariant 0 <= i <= n && total(p, 2, i, 2) == 0 && scatter(p, 2, i, 2, 0.0) == 0;
       loop assigns i;
       loop variant n - i; @/
    for (int32_t i = 0; i < n; i++) {}
}
*/
