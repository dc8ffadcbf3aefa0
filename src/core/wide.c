#include "core/wide.h"

#define B VF_WIDE_BASE

/* A product before its carries. */
typedef struct {
    int64_t c0, c1, c2, c3, c4, c5, c6;
} wide_columns;

/*@ logic integer columns(wide_columns p) =
      p.c0 + B * (p.c1 + B * (p.c2 + B * (p.c3 + B * (p.c4 + B * (p.c5 + B * p.c6)))));

    predicate below_power(integer c, integer limit) = -limit < c < limit;

    predicate columns_below(wide_columns p, integer limit) =
      below_power(p.c0, limit) && below_power(p.c1, limit) && below_power(p.c2, limit) &&
      below_power(p.c3, limit) && below_power(p.c4, limit) && below_power(p.c5, limit) &&
      below_power(p.c6, limit);
*/

/*@ requires is_wide_digit(x) && is_wide_digit(y);
    assigns \nothing;
    ensures \result == x * y && below_power(\result, B * B); */
static int64_t digit_product(int64_t x, int64_t y)
{
    //@ assert below_power(x * y, B * B);
    return x * y;
}

/*@ requires is_wide(x) && is_wide(y);
    assigns \nothing;
    ensures columns_below(\result, 4 * B * B);
    ensures columns(\result) == wide(x) * wide(y); */
static wide_columns wide_product(vf_wide x, vf_wide y)
{
    wide_columns p = {
        digit_product(x.d0, y.d0),
        digit_product(x.d0, y.d1) + digit_product(x.d1, y.d0),
        digit_product(x.d0, y.d2) + digit_product(x.d1, y.d1) + digit_product(x.d2, y.d0),
        digit_product(x.d0, y.d3) + digit_product(x.d1, y.d2) + digit_product(x.d2, y.d1) +
            digit_product(x.d3, y.d0),
        digit_product(x.d1, y.d3) + digit_product(x.d2, y.d2) + digit_product(x.d3, y.d1),
        digit_product(x.d2, y.d3) + digit_product(x.d3, y.d2),
        digit_product(x.d3, y.d3)};
    return p;
}

typedef struct {
    int64_t digit, carry;
} wide_split;

/*@ assigns \nothing;
    ensures n == \result.digit + B * \result.carry && is_wide_digit(\result.digit);
    ensures n >= 0 ? \result.digit >= 0 : \result.digit <= 0; */
static wide_split split_digit(int64_t n)
{
    wide_split s = {n % B, n / B};
    return s;
}

/*@ requires fits(a) && fits(b);
    assigns \nothing;
    ensures below_power(\result.d0, B * B) && below_power(\result.d1, 2 * B * B);
    ensures below_power(\result.d2, B * B / 4) && \result.d3 == 0;
    ensures wide(\result) == a * b; */
static vf_wide uncarried_product(int64_t a, int64_t b)
{
    wide_split x = split_digit(a), y = split_digit(b);
    //@ assert below_power(x.carry, B / 2) && below_power(y.carry, B / 2);
    //@ assert below_power(x.carry * y.carry, B * B / 4);
    vf_wide p = {digit_product(x.digit, y.digit),
                 digit_product(x.digit, y.carry) + digit_product(x.carry, y.digit),
                 digit_product(x.carry, y.carry), 0};
    return p;
}

vf_wide vf_wide_form(int64_t a, int64_t b, int64_t c, int64_t d)
{
    vf_wide left = uncarried_product(a, b), right = uncarried_product(c, d);
    wide_split low = split_digit(left.d0 + right.d0);
    wide_split middle = split_digit(left.d1 + right.d1 + low.carry);
    wide_split high = split_digit(left.d2 + right.d2 + middle.carry);
    vf_wide sum = {low.digit, middle.digit, high.digit, high.carry};
    return sum;
}

/* The low columns of a number, as far as its sign needs them: their carry, and the sign of their
   highest digit that is not zero. */
typedef struct {
    int64_t carry;
    int sign;
} wide_tail;

/*@ predicate tail_sign(integer s, wide_tail t, integer above) =
      t.carry + above == 0 ? s == t.sign : is_whole_sign(s, t.carry + above);

    predicate is_tail(wide_tail t) = -1 <= t.sign <= 1 && below_power(t.carry, 16 * B);
*/

/*@ requires is_tail(t) && below_power(column, 8 * B * B);
    assigns \nothing;
    ensures is_tail(\result);
    ensures \forall integer s, above;
      tail_sign(s, \result, above) ==> tail_sign(s, t, column + B * above); */
static wide_tail absorb(wide_tail t, int64_t column)
{
    wide_split s = split_digit(t.carry + column);
    wide_tail next = {s.carry, s.digit > 0 ? 1 : s.digit < 0 ? -1 : t.sign};
    return next;
}

/*@ requires columns_below(p, 8 * B * B);
    assigns \nothing;
    ensures is_whole_sign(\result, columns(p)); */
static int columns_sign(wide_columns p)
{
    wide_tail t = {0, 0};
    t = absorb(absorb(absorb(t, p.c0), p.c1), p.c2);
    t = absorb(absorb(absorb(t, p.c3), p.c4), p.c5);
    int64_t top = t.carry + p.c6;
    int sign = top > 0 ? 1 : top < 0 ? -1 : t.sign;
    //@ assert tail_sign(sign, t, p.c6);
    return sign;
}

int vf_wide_compare(vf_wide x, vf_wide y)
{
    wide_columns p = {x.d0 - y.d0, x.d1 - y.d1, x.d2 - y.d2, x.d3 - y.d3, 0, 0, 0};
    return columns_sign(p);
}

int vf_wide_compare_products(vf_wide x, vf_wide y, vf_wide z, vf_wide w)
{
    wide_columns p = wide_product(x, y), q = wide_product(z, w);
    wide_columns difference = {p.c0 - q.c0, p.c1 - q.c1, p.c2 - q.c2, p.c3 - q.c3,
                               p.c4 - q.c4, p.c5 - q.c5, p.c6 - q.c6};
    //@ assert columns(difference) == columns(p) - columns(q);
    return columns_sign(difference);
}

#undef B
