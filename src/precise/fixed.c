#include "precise/fixed.h"

#include <math.h>

__extension__ typedef __int128 wide;

/* A series starts with its first row in use, then each row's length, then the rows. */
enum { TOP, LENGTHS };

static int least(int a, int b)
{
    return a < b ? a : b;
}

static int most(int a, int b)
{
    return a > b ? a : b;
}

/* The digit in [-2^55, 2^55) that is congruent to `value`. */
static vf_digit low_digit(uint64_t value)
{
    return (vf_digit)(value << (64 - VF_DIGIT_BITS)) >> (64 - VF_DIGIT_BITS);
}

static vf_digit take_digit(wide *sum)
{
    vf_digit digit = low_digit((uint64_t)*sum);
    *sum = (*sum - digit) >> VF_DIGIT_BITS;
    return digit;
}

void vf_fixed_init(vf_fixed *fixed, int whole, int fraction, int terms)
{
    *fixed = (vf_fixed){.whole = whole, .width = whole + fraction, .terms = terms};
    mpfr_init2(fixed->scratch, vf_fixed_precision(fixed));
}

void vf_fixed_clear(vf_fixed *fixed)
{
    mpfr_clear(fixed->scratch);
}

mpfr_prec_t vf_fixed_precision(const vf_fixed *fixed)
{
    return (mpfr_prec_t)fixed->width * VF_DIGIT_BITS;
}

void vf_fixed_from_mpfr(vf_fixed *fixed, vf_digit *out, mpfr_srcptr value)
{
    mpfr_ptr rest = fixed->scratch;
    if (!mpfr_regular_p(value) || mpfr_get_exp(value) >= fixed->whole * VF_DIGIT_BITS - 1) {
        fixed->overflowed |= !mpfr_zero_p(value);
        vf_fixed_zero(fixed, out);
        return;
    }
    mpfr_div_2si(rest, value, (fixed->whole - 1) * VF_DIGIT_BITS, MPFR_RNDN);
    for (int place = 0; place < fixed->width; place++) {
        out[place] = mpfr_get_si(rest, MPFR_RNDN);
        mpfr_sub_si(rest, rest, out[place], MPFR_RNDN);
        mpfr_mul_2si(rest, rest, VF_DIGIT_BITS, MPFR_RNDN);
    }
}

void vf_fixed_to_mpfr(const vf_fixed *fixed, mpfr_ptr out, const vf_digit *number)
{
    mpfr_set_zero(out, 1);
    for (int place = 0; place < fixed->width; place++) {
        mpfr_mul_2si(out, out, VF_DIGIT_BITS, MPFR_RNDN);
        mpfr_add_si(out, out, number[place], MPFR_RNDN);
    }
    mpfr_div_2si(out, out, (fixed->width - fixed->whole) * VF_DIGIT_BITS, MPFR_RNDN);
}

static int leading_place(const vf_fixed *fixed, const vf_digit *number)
{
    int place = 0;
    while (place < fixed->width && !number[place])
        place++;
    return place;
}

double vf_fixed_to_double(const vf_fixed *fixed, const vf_digit *number)
{
    int place = leading_place(fixed, number);
    if (place == fixed->width)
        return 0;
    double next = place + 1 < fixed->width ? (double)number[place + 1] : 0;
    return ldexp((double)number[place] + next * 0x1p-56,
                 (fixed->whole - 1 - place) * VF_DIGIT_BITS);
}

int vf_fixed_magnitude(const vf_fixed *fixed, const vf_digit *number)
{
    int place = leading_place(fixed, number);
    if (place == fixed->width)
        return (fixed->whole - fixed->width) * VF_DIGIT_BITS;
    uint64_t size = (uint64_t)(number[place] < 0 ? -number[place] : number[place]);
    return (fixed->whole - 1 - place) * VF_DIGIT_BITS + 64 - __builtin_clzll(size);
}

void vf_fixed_zero(const vf_fixed *fixed, vf_digit *out)
{
    for (int place = 0; place < fixed->width; place++)
        out[place] = 0;
}

void vf_fixed_copy(const vf_fixed *fixed, vf_digit *out, const vf_digit *number)
{
    for (int place = 0; place < fixed->width; place++)
        out[place] = number[place];
}

static inline void combine(vf_fixed *fixed, vf_digit *out, const vf_digit *a, const vf_digit *b,
                           int sign)
{
    const vf_digit half = (vf_digit)1 << (VF_DIGIT_BITS - 1);
    vf_digit carry = 0;
    for (int place = fixed->width; place-- > 0;) {
        vf_digit sum = a[place] + sign * b[place] + carry;
        out[place] = low_digit((uint64_t)sum);
        carry = (sum + half) >> VF_DIGIT_BITS;
    }
    fixed->overflowed |= carry != 0;
}

void vf_fixed_add(vf_fixed *fixed, vf_digit *out, const vf_digit *a, const vf_digit *b)
{
    combine(fixed, out, a, b, 1);
}

void vf_fixed_sub(vf_fixed *fixed, vf_digit *out, const vf_digit *a, const vf_digit *b)
{
    combine(fixed, out, a, b, -1);
}

void vf_fixed_scale(vf_fixed *fixed, vf_digit *out, const vf_digit *a, int factor)
{
    wide sum = 0;
    for (int place = fixed->width; place-- > 0;) {
        sum += (wide)a[place] * factor;
        out[place] = take_digit(&sum);
    }
    fixed->overflowed |= sum != 0;
}

/* A product is summed column by column, from one guard place upwards. The digits in places u and v
   meet in column u + v - (whole - 1). */
static inline void close_column(vf_fixed *fixed, vf_digit *out, int column, wide *sum)
{
    vf_digit digit = take_digit(sum);
    if (column < 0)
        fixed->overflowed |= digit != 0;
    else if (column < fixed->width)
        out[column] = digit;
}

static inline void close_product(vf_fixed *fixed, vf_digit *out, int column, wide sum)
{
    for (column = least(column, fixed->width - 1); column >= 0; column--)
        out[column] = take_digit(&sum);
    fixed->overflowed |= sum != 0;
}

void vf_fixed_mul(vf_fixed *fixed, vf_digit *out, const vf_digit *a, const vf_digit *b)
{
    const int last = fixed->width - 1, shift = fixed->whole - 1;
    const int top_a = leading_place(fixed, a), top_b = leading_place(fixed, b);
    wide sum = 0;
    int column = fixed->width;
    for (; column + shift >= top_a + top_b; column--) {
        const int both = column + shift, end = least(last, both - top_b);
        for (int u = most(top_a, both - last); u <= end; u++)
            sum += (wide)a[u] * b[both - u];
        close_column(fixed, out, column, &sum);
    }
    close_product(fixed, out, column, sum);
}

size_t vf_series_size(const vf_fixed *fixed)
{
    return LENGTHS + (size_t)fixed->width * (size_t)(1 + fixed->terms);
}

void vf_series_reset(const vf_fixed *fixed, vf_digit *series)
{
    series[TOP] = fixed->width;
    vf_fixed_zero(fixed, series + LENGTHS);
}

/* No row is left shorter than the one above it. */
void vf_series_put(const vf_fixed *fixed, vf_digit *series, int order, const vf_digit *term)
{
    const int top = leading_place(fixed, term), width = fixed->width, terms = fixed->terms;
    series[TOP] = least((int)series[TOP], top);
    for (int place = top; place < width; place++) {
        vf_digit *row = series + LENGTHS + width + place * terms;
        for (vf_digit gap = series[LENGTHS + place]; gap < order; gap++)
            row[gap] = 0;
        row[order] = term[place];
        series[LENGTHS + place] = order + 1;
    }
}

void vf_series_get(const vf_fixed *fixed, vf_digit *out, const vf_digit *series, int order)
{
    const int width = fixed->width, terms = fixed->terms;
    for (int place = 0; place < width; place++)
        out[place] =
            order < series[LENGTHS + place] ? series[LENGTHS + width + place * terms + order] : 0;
}

static inline wide dot(const vf_digit *rising, const vf_digit *falling, int count)
{
    wide sum = 0;
    for (ptrdiff_t k = 0; k < count; k++)
        sum += (wide)rising[k] * falling[-k];
    return sum;
}

__attribute__((always_inline)) static inline void multiply(vf_fixed *fixed, vf_digit *out, const vf_digit *a, const vf_digit *b,
                            int order, bool squaring)
{
    const int last = fixed->width - 1, shift = fixed->whole - 1, terms = fixed->terms;
    const int top_a = (int)a[TOP], top_b = (int)b[TOP];
    const vf_digit *rows_a = a + LENGTHS + fixed->width, *rows_b = b + LENGTHS + fixed->width;
    wide sum = 0;
    int column = fixed->width;
    /* Rows shorten upwards, so above an empty column all are empty. */
    for (bool occupied = true; occupied; column--) {
        const int both = column + shift, end = least(last, squaring ? both / 2 : both - top_b);
        occupied = false;
        for (int u = most(top_a, both - last); u <= end; u++) {
            const int v = both - u, first = most(0, order + 1 - (int)b[LENGTHS + v]);
            const int count = least(order + 1, (int)a[LENGTHS + u]) - first;
            if (count <= 0)
                continue;
            wide part = dot(rows_a + u * terms + first, rows_b + v * terms + order - first, count);
            sum += squaring && u != v ? 2 * part : part;
            occupied = true;
        }
        close_column(fixed, out, column, &sum);
    }
    close_product(fixed, out, column, sum);
}

void vf_series_product(vf_fixed *fixed, vf_digit *out, const vf_digit *a, const vf_digit *b,
                       int order)
{
    if (a == b)
        multiply(fixed, out, a, a, order, true);
    else
        multiply(fixed, out, a, b, order, false);
}
