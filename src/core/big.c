#include "core/big.h"

#include "core/unpack.h"
#include "proofs/lemmas/digits.h"

vf_big vf_big_whole(int32_t value)
{
    vf_big whole = {0, 1, {0}};
    whole.digits[VF_BIG_PLACES] = value;
    //@ ghost place_step(0);
    //@ ghost below_step(whole, 0);
    return whole;
}

/*@ requires \valid_read(a) && is_big(*a);
    assigns \nothing;
    ensures \result == digit(*a, k) && -VF_BIG_BASE < \result < VF_BIG_BASE; */
static int32_t get_digit(const vf_big *a, int32_t k)
{
    //@ assert a->low <= k < a->high ==> a->digits[VF_BIG_PLACES + k] == digit(*a, k);
    return a->low <= k && k < a->high ? a->digits[VF_BIG_PLACES + k] : 0;
}

/*@ requires \valid(a) && is_big(*a) && -VF_BIG_PLACES <= k < VF_BIG_PLACES;
    requires -VF_BIG_BASE < value < VF_BIG_BASE;
    assigns *a;
    ensures is_big(*a) && is_changed(\old(*a), *a, k, value); */
static void set_digit(vf_big *a, int32_t k, int32_t value)
{
    a->digits[VF_BIG_PLACES + k] = value;
    a->low = k < a->low ? k : a->low;
    a->high = k < a->high ? a->high : k + 1;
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

/*@ requires can_add(sum, x) && -VF_BIG_BASE < factor < VF_BIG_BASE && -36 <= shift < 36;
    requires sum->high < VF_BIG_PLACES && extent(*x) + 36 <= VF_BIG_PLACES;
    assigns *sum;
    ensures is_big(*sum) && sum->low >= \old(\min(sum->low, x->low + shift));
    ensures sum->high <= \old(\max(sum->high, x->high + shift)) + 1;
    ensures big(*sum) == \old(big(*sum)) + factor * place(shift) * \old(big(*x)); */
static void add_scaled(vf_big *sum, const vf_big *x, int32_t factor, int32_t shift)
{
    if (factor == 0)
        return;
    //@ ghost const vf_big start = *sum, scaled = *x;
    const int32_t top = sum->high > x->high + shift ? sum->high : x->high + shift;
    int32_t carry = 0;
    /*@ loop invariant scaled.low + shift <= k <= top && -VF_BIG_BASE < carry < VF_BIG_BASE;
        loop invariant is_big(*sum) && sum->high <= top;
        loop invariant sum->low >= \min(start.low, scaled.low + shift);
        loop invariant big(*sum) + carry * place(k) ==
                       big(start) + factor * place(shift) * value_below(scaled, k - shift);
        loop assigns k, carry, *sum;
        loop variant top - k; */
    for (int32_t k = x->low + shift; k < top; k++) {
        //@ ghost const vf_big before = *sum;
        //@ assert digit(*x, k - shift) == digit(scaled, k - shift);
        big_column column = multiply_add(get_digit(sum, k), factor, get_digit(x, k - shift), carry);
        set_digit(sum, k, column.digit);
        //@ ghost changed(before, *sum, k, column.digit);
        /*@ ghost column_step(start, before, *sum, scaled, factor, shift, k, column.digit, carry,
                              column.carry); */
        carry = column.carry;
    }
    //@ ghost below_all(scaled, top - shift);
    if (carry != 0) {
        //@ ghost const vf_big before = *sum;
        //@ assert digit(before, top) == 0;
        set_digit(sum, top, carry);
        //@ ghost changed(before, *sum, top, carry);
    }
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

typedef struct {
    int32_t place, low, middle, high;
} three_digits;

/*@ requires \is_finite(x);
    assigns \nothing;
    ensures -36 <= \result.place <= 32 && -VF_BIG_BASE < \result.low < VF_BIG_BASE;
    ensures -VF_BIG_BASE < \result.middle < VF_BIG_BASE && -VF_BIG_BASE < \result.high < VF_BIG_BASE;
    ensures x == \result.low * place(\result.place) + \result.middle * place(\result.place + 1) +
                 \result.high * place(\result.place + 2); */
static three_digits digits_of(double x)
{
    const vf_dyadic u = vf_unpack(x);
    const int32_t place = (u.exponent + 36 * 30) / 30 - 36, rest = u.exponent - 30 * place;
    const int32_t scale = small_power(rest);
    const int32_t low = (int32_t)(u.mantissa % VF_BIG_BASE),
                  high = (int32_t)(u.mantissa / VF_BIG_BASE);
    //@ assert u.mantissa == low + VF_BIG_BASE * high;
    const big_column first = multiply_add(0, scale, low, 0);
    const big_column second = multiply_add(0, scale, high, first.carry);
    //@ assert scale * u.mantissa == first.digit + VF_BIG_BASE * (second.digit + VF_BIG_BASE * second.carry);
    //@ ghost two_by_places(place, rest);
    //@ assert x == (scale * u.mantissa) * place(place);
    //@ ghost place_step(place);
    //@ ghost place_step(place + 1);
    const three_digits digits = {place, first.digit, second.digit, second.carry};
    return digits;
}

void vf_big_add_times(vf_big *sum, const vf_big *x, double factor)
{
    const three_digits digits = digits_of(factor);
    add_scaled(sum, x, digits.low, digits.place);
    //@ assert big(*x) == \at(big(*x), Pre);
    add_scaled(sum, x, digits.middle, digits.place + 1);
    //@ assert big(*x) == \at(big(*x), Pre);
    add_scaled(sum, x, digits.high, digits.place + 2);
}

int vf_big_sign(const vf_big *a)
{
    /*@ loop invariant a->low <= k <= a->high && big(*a) == value_below(*a, k);
        loop assigns k;
        loop variant k - a->low; */
    for (int32_t k = a->high; k > a->low; k--) {
        const int32_t top = get_digit(a, k - 1);
        //@ ghost top_digit_decides(*a, k - 1);
        if (top != 0)
            return top > 0 ? 1 : -1;
    }
    return 0;
}
