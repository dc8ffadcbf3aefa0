#include "precise/window.h"

#include <stdlib.h>

/* The terms past these are lumped into one bound, which follows them. */
enum { KEPT = 20, STRIDE = KEPT + 1 };

bool vf_window_init(vf_window *window, const vf_taylor *taylor)
{
    const size_t coordinates = (size_t)taylor->size / 2;
    *window = (vf_window){.taylor = taylor,
                          .dimension = taylor->system->dimension,
                          .terms = calloc(coordinates * STRIDE, sizeof(double)),
                          .bands = calloc(coordinates, sizeof(vf_band))};
    return window->terms && window->bands;
}

void vf_window_clear(vf_window *window)
{
    free(window->terms);
    free(window->bands);
}

void vf_window_load(vf_window *window)
{
    const vf_taylor *taylor = window->taylor;
    vf_fixed *fixed = &taylor->system->fixed;
    vf_digit term[VF_MAX_WIDTH], origin[VF_MAX_WIDTH];
    const double end = taylor->order ? taylor->reach * (1 + 0x1p-16) : 0;
    double largest = 0;
    for (int index = 0; index < taylor->size / 2; index++) {
        double *terms = window->terms + index * STRIDE, total = 0, power = 1;
        terms[KEPT] = 0;
        for (int k = 0; k <= taylor->order || k < KEPT; k++) {
            vf_series_get(fixed, term, vf_taylor_series(taylor, index), k);
            if (k == 0) {
                vf_series_get(fixed, origin, vf_taylor_series(taylor, index % window->dimension),
                              0);
                vf_fixed_sub(fixed, term, term, origin);
            }
            double value = vf_fixed_to_double(fixed, term);
            if (k < KEPT)
                terms[k] = value;
            else
                terms[KEPT] += fabs(value) * power;
            total += fabs(value) * power;
            power *= end;
        }
        largest = fmax(largest, total);
    }
    /* Horner's rule loses 2 KEPT roundings of 2^-53, a rounded tau KEPT more, and a predicate about
       ten. The same margin on every axis keeps noise on an idle one from passing for a sign. */
    window->rounding = largest * 0x1p-44;
}

void vf_window_move(vf_window *window, double from, double to)
{
    const double middle = (from + to) / 2, radius = (to - from) / 2;
    window->from = from;
    window->to = to;
    for (int index = 0; index < window->taylor->size / 2; index++) {
        const double *terms = window->terms + index * STRIDE;
        double value = 0, slope = 0, curve = 0;
        for (int k = KEPT; k-- > 0;) {
            slope = slope * middle + value;
            value = value * middle + terms[k];
            if (k >= 2)
                curve = curve * to + fabs(terms[k]) * (0.5 * k * (k - 1));
        }
        window->bands[index] = (vf_band){value, slope * radius,
                                         curve * radius * radius + terms[KEPT] + window->rounding};
    }
}
