#include "core/big.h"

#include "core/unpack.h"
#include "proofs/lemmas/digits.h"

/* Macros, since a function would copy the whole number for one digit. */
#define DIGIT(a, k) ((a).low <= (k) && (k) < (a).high ? (a).digits[(k) - (a).low] : 0)
#define APPEND(a, digit) ((a).digits[(a).high - (a).low] = (digit), (a).high++)

/*@ requires -VF_BIG_PLACES <= place <= VF_BIG_PLACES;
    assigns \nothing;
    ensures is_big(\result) && \result.low == \result.high == place && big(\result) == 0; */
static vf_big big_zero(int32_t place)
{
    vf_big zero = {place, place, {0}};
    return zero;
}

/*@ requires is_big(a) && a.high < VF_BIG_PLACES && a.high - a.low < VF_BIG_DIGITS;
    requires -VF_BIG_BASE < top < VF_BIG_BASE;
    assigns \nothing;
    ensures is_big(\result) && \result.low == a.low && \result.high == a.high + 1;
    ensures big(\result) == big(a) + top * place(a.high); */
static vf_big big_extended(vf_big a, int32_t top)
{
    //@ ghost vf_big before = a;
    APPEND(a, top);
    //@ ghost appended(before, a, top);
    return a;
}

typedef struct {
    int32_t digit, carry;
} big_column;

/*@ requires -VF_BIG_BASE < x < VF_BIG_BASE && -VF_BIG_BASE < factor < VF_BIG_BASE;
    requires -VF_BIG_BASE < y < VF_BIG_BASE && -VF_BIG_BASE < carry < VF_BIG_BASE;
    assigns \nothing;
    ensures -VF_BIG_BASE < \result.digit < VF_BIG_BASE && -VF_BIG_BASE < \result.carry < VF_BIG_BASE;
    ensures \result.digit + VF_BIG_BASE * \result.carry == x + factor * y + carry; */
static big_column multiply_add(int32_t x, int32_t factor, int32_t y, int32_t carry)
{
    /*@ assert -(VF_BIG_BASE - 1) * (VF_BIG_BASE - 1) <= factor * y <=
               (VF_BIG_BASE - 1) * (VF_BIG_BASE - 1); */
    int64_t sum = x + (int64_t)factor * y + carry;
    big_column column = {(int32_t)(sum % VF_BIG_BASE), (int32_t)(sum / VF_BIG_BASE)};
    return column;
}

/* a + factor * place(shift) * b, on the places low .. top. */
/*@ requires is_big(a) && is_big(b) && -VF_BIG_BASE < factor < VF_BIG_BASE;
    requires -VF_BIG_PLACES <= shift <= VF_BIG_PLACES;
    requires -VF_BIG_PLACES <= low <= a.low && low <= b.low + shift;
    requires a.high <= top && b.high + shift <= top;
    requires top < VF_BIG_PLACES && top - low < VF_BIG_DIGITS;
    assigns \nothing;
    ensures is_big(\result) && \result.low == low && \result.high == top + 1;
    ensures big(\result) == big(a) + factor * place(shift) * big(b); */
static vf_big add_scaled(vf_big a, vf_big b, int32_t factor, int32_t shift, int32_t low,
                         int32_t top)
{
    vf_big sum = big_zero(low);
    int32_t carry = 0;
    /*@ loop invariant low <= k <= top && is_big(sum) && sum.low == low && sum.high == k;
        loop invariant -VF_BIG_BASE < carry < VF_BIG_BASE;
        loop invariant big(sum) + carry * place(k) ==
                       value_below(a, k) + factor * place(shift) * value_below(b, k - shift);
        loop assigns k, carry, sum;
        loop variant top - k; */
    for (int32_t k = low; k < top; k++) {
        int32_t x = DIGIT(a, k), y = DIGIT(b, k - shift);
        //@ assert x == digit(a, k) && y == digit(b, k - shift);
        big_column column = multiply_add(x, factor, y, carry);
        //@ ghost vf_big before = sum;
        APPEND(sum, column.digit);
        //@ ghost appended(before, sum, column.digit);
        //@ ghost column_step(before, sum, a, b, factor, shift, k, column.digit, carry, column.carry);
        carry = column.carry;
    }
    //@ ghost below_all(a, top);
    //@ ghost below_all(b, top - shift);
    return big_extended(sum, carry);
}

vf_big vf_big_add(vf_big a, int32_t sign, vf_big b)
{
    //@ ghost place_step(0);
    return add_scaled(a, b, sign, 0, a.low < b.low ? a.low : b.low,
                      a.high > b.high ? a.high : b.high);
}

vf_big vf_big_multiply(vf_big a, vf_big b)
{
    int32_t low = a.low + b.low;
    vf_big product = big_zero(low);
    /*@ loop invariant is_big(product) && product.low == low && big(product) == 0;
        loop invariant low <= product.high <= a.low + b.high;
        loop assigns product;
        loop variant a.low + b.high - product.high; */
    while (product.high < a.low + b.high) {
        //@ ghost vf_big before = product;
        APPEND(product, 0);
        //@ ghost appended(before, product, 0);
    }
    /*@ loop invariant a.low <= k <= a.high;
        loop invariant is_big(product) && product.low == low && product.high == k + b.high;
        loop invariant big(product) == value_below(a, k) * big(b);
        loop assigns k, product;
        loop variant a.high - k; */
    for (int32_t k = a.low; k < a.high; k++) {
        int32_t factor = a.digits[k - a.low];
        //@ assert factor == digit(a, k);
        product = add_scaled(product, b, factor, k, low, k + b.high);
        //@ ghost below_step(a, k);
    }
    //@ assert value_below(a, a.high) == big(a);
    return product;
}

int vf_big_sign(vf_big a)
{
    /*@ loop invariant a.low <= k <= a.high && big(a) == value_below(a, k);
        loop assigns k;
        loop variant k - a.low; */
    for (int32_t k = a.high; k > a.low; k--) {
        int32_t top = a.digits[k - 1 - a.low];
        //@ assert top == digit(a, k - 1);
        //@ ghost top_digit_decides(a, k - 1);
        if (top != 0)
            return top > 0 ? 1 : -1;
    }
    return 0;
}

/*@ requires 0 <= exponent < 30;
    assigns \nothing;
    ensures 0 < \result < VF_BIG_BASE && \result == two(exponent); */
static int32_t small_power(int32_t exponent)
{
    int32_t power = 1;
    //@ ghost two_step(0);
    /*@ loop invariant 0 <= e <= exponent && 0 < power < VF_BIG_BASE && power == two(e);
        loop assigns e, power;
        loop variant exponent - e; */
    for (int32_t e = 0; e < exponent; e++) {
        //@ ghost two_step(e);
        //@ ghost two_below_base(e + 1);
        power *= 2;
    }
    return power;
}

vf_big vf_big_of(double x)
{
    vf_dyadic u = vf_unpack(x);
    int32_t place = (u.exponent + 36 * 30) / 30 - 36, rest = u.exponent - 30 * place;
    int32_t low = (int32_t)(u.mantissa % VF_BIG_BASE), high = (int32_t)(u.mantissa / VF_BIG_BASE);
    //@ assert u.mantissa == low + VF_BIG_BASE * high;
    vf_big mantissa = big_extended(big_extended(big_zero(0), low), high);
    //@ ghost place_step(0);
    //@ assert big(mantissa) == u.mantissa;
    vf_big scale = big_extended(big_zero(place), small_power(rest));
    //@ ghost two_by_places(place, rest);
    //@ assert big(scale) == two(u.exponent);
    return vf_big_multiply(mantissa, scale);
}

#undef DIGIT
#undef APPEND
