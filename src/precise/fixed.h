/* Fixed-point numbers and power series: the inner loops of the solver, with MPFR for the rest.

   A number is `width` signed digits in base 2^56, the most significant first. Time is scaled by the
   step, so the terms of a series shrink, and their leading digits vanish. A series is stored digit
   by digit, each row only as far as it is not zero, and a product skips what is not stored. */
#ifndef VF_PRECISE_FIXED_H
#define VF_PRECISE_FIXED_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h> /* before mpfr.h, which looks for it */

#include <mpfr.h>

typedef int64_t vf_digit;

/* A column of a product adds up to width * terms products of at most 2^110, in 127 bits. */
enum { VF_DIGIT_BITS = 56, VF_MAX_WIDTH = 160, VF_MAX_ORDER = 800 };

typedef struct {
    int whole, width; /* digits before the point, and in all */
    int terms;        /* that a series has room for */
    bool overflowed;  /* set by any operation whose result did not fit */
    mpfr_t scratch;
} vf_fixed;

void vf_fixed_init(vf_fixed *fixed, int whole, int fraction, int terms);
void vf_fixed_clear(vf_fixed *fixed);

/* Holds any number exactly. */
mpfr_prec_t vf_fixed_precision(const vf_fixed *fixed);

void vf_fixed_from_mpfr(vf_fixed *fixed, vf_digit *out, mpfr_srcptr value);
void vf_fixed_to_mpfr(const vf_fixed *fixed, mpfr_ptr out, const vf_digit *number);
double vf_fixed_to_double(const vf_fixed *fixed, const vf_digit *number);

/* About log2 |number|, rounded up; for zero, that of the last place. */
int vf_fixed_magnitude(const vf_fixed *fixed, const vf_digit *number);

void vf_fixed_zero(const vf_fixed *fixed, vf_digit *out);
void vf_fixed_copy(const vf_fixed *fixed, vf_digit *out, const vf_digit *number);

/* `out` may be an operand of these. */
void vf_fixed_add(vf_fixed *fixed, vf_digit *out, const vf_digit *a, const vf_digit *b);
void vf_fixed_sub(vf_fixed *fixed, vf_digit *out, const vf_digit *a, const vf_digit *b);
void vf_fixed_scale(vf_fixed *fixed, vf_digit *out, const vf_digit *a, int factor);

/* `out` is neither operand. */
void vf_fixed_mul(vf_fixed *fixed, vf_digit *out, const vf_digit *a, const vf_digit *b);

/* A series is a block of this many digits. Terms are put in ascending order, and one that has not
   been put is zero. */
size_t vf_series_size(const vf_fixed *fixed);
void vf_series_reset(const vf_fixed *fixed, vf_digit *series);
void vf_series_put(const vf_fixed *fixed, vf_digit *series, int order, const vf_digit *term);
void vf_series_get(const vf_fixed *fixed, vf_digit *out, const vf_digit *series, int order);

/* The term of that order in a * b, which is quicker if a == b. */
void vf_series_product(vf_fixed *fixed, vf_digit *out, const vf_digit *a, const vf_digit *b,
                       int order);

#endif
