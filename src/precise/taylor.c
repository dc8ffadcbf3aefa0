#include "precise/taylor.h"

#include "base/memory.h"

#include <limits.h>
#include <math.h>

struct vf_spring {
    vf_recurrence *formula;
    size_t memory;
    int32_t agent, other; /* for an agent's own term, `other` is -1 */
    bool mutual;
};

/* Scratch numbers, which follow the terms in hand and the accelerations. */
enum { FACTOR, TIME, PRODUCT, SPARES };

/* The order at which a hopeless scale is given up, and the least that may end a series: a motion
   from rest, or from a kink, starts with several zero terms. */
enum { TRIAL_ORDER = 12, MAX_GROWTH = 16 };

static vf_digit *term(const vf_taylor *taylor, int index)
{
    return taylor->numbers + index * taylor->system->fixed.width;
}

static vf_digit *acceleration(const vf_taylor *taylor, int index)
{
    return term(taylor, taylor->size + index);
}

static vf_digit *spare(const vf_taylor *taylor, int which)
{
    return acceleration(taylor, taylor->size / 2 + which);
}

static vf_digit *series(const vf_taylor *taylor, int index)
{
    return taylor->series + (size_t)index * vf_series_size(&taylor->system->fixed);
}

bool vf_taylor_init(vf_taylor *taylor, vf_system *system)
{
    const vf_fixed *fixed = &system->fixed;
    taylor->system = system;
    taylor->size = 2 * system->count * system->dimension;
    mpfr_init2(taylor->work, vf_fixed_precision(fixed));
    const size_t size = (size_t)taylor->size;
    taylor->series = calloc((size + 1) * vf_series_size(fixed), sizeof(vf_digit));
    taylor->numbers = calloc((size * 3 / 2 + SPARES + (size_t)fixed->terms) * (size_t)fixed->width,
                             sizeof(vf_digit));
    return taylor->series && taylor->numbers;
}

void vf_taylor_clear(vf_taylor *taylor)
{
    if (taylor->system)
        mpfr_clear(taylor->work);
    free(taylor->series);
    free(taylor->numbers);
    free(taylor->springs);
    free(taylor->memory);
}

static bool attach(vf_taylor *taylor, struct vf_spring spring, size_t *digits)
{
    if (!spring.formula ||
        !VF_RESERVE(taylor->springs, taylor->spring_capacity, taylor->spring_count + 1))
        return false;
    if (vf_recurrence_vanishes(spring.formula))
        return true;
    spring.memory = *digits;
    *digits += vf_recurrence_size(spring.formula);
    taylor->springs[taylor->spring_count++] = spring;
    return true;
}

static bool attach_link(vf_taylor *taylor, int i, int j, vf_bond bond, size_t *digits)
{
    vf_system *system = taylor->system;
    const bool by_bounds = system->kind == VF_LINK_INSIDE;
    const unsigned views[2] = {by_bounds ? bond & 15U : VF_LINKED,
                               by_bounds ? bond >> 4U : VF_LINKED};
    const bool mutual = views[0] == views[1] && system->group_of[i] == system->group_of[j];
    for (int end = 0; end < (mutual ? 1 : 2); end++) {
        struct vf_spring spring = {.agent = end ? j : i, .other = end ? i : j, .mutual = mutual};
        if (!(views[end] & system->linking))
            continue;
        spring.formula = vf_system_pair(system, system->group_of[spring.agent], views[end]);
        if (!attach(taylor, spring, digits))
            return false;
    }
    return true;
}

/* The own terms come last, since the gains do not apply to them. */
bool vf_taylor_link(vf_taylor *taylor, const vf_bond *bonds)
{
    const vf_system *system = taylor->system;
    size_t digits = 1;
    taylor->spring_count = 0;
    for (int i = 0; i < system->count; i++)
        for (int j = i + 1; j < system->count; j++, bonds++)
            if (*bonds & system->linking && !attach_link(taylor, i, j, *bonds, &digits))
                return false;
    for (int i = 0; system->law->own && i < system->count; i++) {
        struct vf_spring own = {system->groups[system->group_of[i]]->own, 0, i, -1, false};
        if (!attach(taylor, own, &digits))
            return false;
    }
    return VF_RESERVE(taylor->memory, taylor->memory_capacity, digits);
}

static void apply(vf_taylor *taylor, const struct vf_spring *spring, int order)
{
    vf_fixed *fixed = &taylor->system->fixed;
    const int dimension = taylor->system->dimension, half = taylor->size / 2;
    const int own = spring->agent * dimension, other = spring->other * dimension;
    for (int axis = 0; axis < dimension; axis++)
        for (int part = 0; part < 2; part++) {
            vf_digit *input = vf_recurrence_input(spring->formula, part * VF_IN_VELOCITY + axis);
            const int first = part * half + axis;
            if (other < 0)
                vf_fixed_copy(fixed, input, term(taylor, first + own));
            else
                vf_fixed_sub(fixed, input, term(taylor, first + other), term(taylor, first + own));
        }
    if (other < 0)
        vf_fixed_copy(fixed, vf_recurrence_input(spring->formula, VF_IN_TIME), spare(taylor, TIME));
    vf_recurrence_next(spring->formula, taylor->memory + spring->memory, order);
    for (int axis = 0; axis < dimension; axis++) {
        const vf_digit *force = vf_recurrence_output(spring->formula, axis);
        vf_digit *sum = acceleration(taylor, own + axis);
        vf_fixed_add(fixed, sum, sum, force);
        if (spring->mutual) {
            sum = acceleration(taylor, other + axis);
            vf_fixed_sub(fixed, sum, sum, force);
        }
    }
}

static void accelerate(vf_taylor *taylor, int order)
{
    vf_system *system = taylor->system;
    vf_fixed *fixed = &system->fixed;
    const int half = taylor->size / 2;
    for (int k = 0; k < half; k++)
        vf_fixed_zero(fixed, acceleration(taylor, k));
    size_t next = 0;
    for (; next < taylor->spring_count && taylor->springs[next].other >= 0; next++)
        apply(taylor, &taylor->springs[next], order);
    for (int k = 0; system->gains && k < half; k++) {
        vf_fixed_mul(fixed, spare(taylor, PRODUCT), acceleration(taylor, k),
                     system->gains + k / system->dimension * fixed->width);
        vf_fixed_copy(fixed, acceleration(taylor, k), spare(taylor, PRODUCT));
    }
    for (; next < taylor->spring_count; next++)
        apply(taylor, &taylor->springs[next], order);
}

/* Finds the terms of `order` from their rates, and returns the magnitude of the largest. */
static int integrate(vf_taylor *taylor, int order, double scale)
{
    vf_fixed *fixed = &taylor->system->fixed;
    mpfr_set_d(taylor->work, scale, MPFR_RNDN);
    mpfr_div_si(taylor->work, taylor->work, order, MPFR_RNDN);
    vf_fixed_from_mpfr(fixed, spare(taylor, FACTOR), taylor->work);
    int largest = INT_MIN;
    for (int k = 0; k < taylor->size; k++) {
        /* Velocities follow positions, and accelerations velocities. */
        vf_fixed_mul(fixed, term(taylor, k), term(taylor, k + taylor->size / 2),
                     spare(taylor, FACTOR));
        vf_series_put(fixed, series(taylor, k), order, term(taylor, k));
        int magnitude = vf_fixed_magnitude(fixed, term(taylor, k));
        largest = magnitude > largest ? magnitude : largest;
    }
    return largest;
}

/* 2^(bits / order). MPFR rounds it alike on every machine, and so the steps are the same too. */
static double root_of_two(int bits, int order)
{
    MPFR_DECL_INIT(power, 24);
    mpfr_set_si(power, bits, MPFR_RNDN);
    mpfr_div_si(power, power, order, MPFR_RNDN);
    mpfr_exp2(power, power, MPFR_RNDN);
    return mpfr_get_d(power, MPFR_RNDN);
}

/* Half way to the nearest pole of any pair term. Without it a series could carry two agents
   through each other, along the continuation of a force that really changes its sign. */
static double short_of_poles(vf_taylor *taylor)
{
    const int order = taylor->order - 1;
    int worst = INT_MIN;
    for (size_t k = 0; k < taylor->spring_count && taylor->springs[k].other >= 0; k++) {
        const struct vf_spring *spring = &taylor->springs[k];
        int bits = vf_recurrence_growth(spring->formula, taylor->memory + spring->memory, order);
        if (bits <= worst)
            continue;
        worst = bits;
        taylor->stiffest[0] = spring->agent < spring->other ? spring->agent : spring->other;
        taylor->stiffest[1] = spring->agent < spring->other ? spring->other : spring->agent;
    }
    return worst == INT_MIN ? MAX_GROWTH : root_of_two(-worst, order) / 2;
}

void vf_taylor_rest(vf_taylor *taylor, const vf_digit *state)
{
    const vf_fixed *fixed = &taylor->system->fixed;
    for (int k = 0; k < taylor->size; k++) {
        vf_fixed_copy(fixed, term(taylor, k), state + k * fixed->width);
        vf_series_reset(fixed, series(taylor, k));
        vf_series_put(fixed, series(taylor, k), 0, term(taylor, k));
    }
    taylor->order = 0;
}

static void set_time(vf_taylor *taylor, const vf_digit *time, double scale, int order)
{
    vf_fixed *fixed = &taylor->system->fixed;
    if (order == 0) {
        vf_fixed_copy(fixed, spare(taylor, TIME), time);
    } else if (order <= 2) {
        mpfr_set_d(taylor->work, order == 1 ? scale : 0, MPFR_RNDN);
        vf_fixed_from_mpfr(fixed, spare(taylor, TIME), taylor->work);
    }
}

bool vf_taylor_expand(vf_taylor *taylor, const vf_digit *state, const vf_digit *time, double scale)
{
    vf_fixed *fixed = &taylor->system->fixed;
    const vf_grade *grade = &taylor->system->grade;
    const double decay = root_of_two(-grade->tolerance_bits, grade->order);
    int order = 0, first = 0, previous = 0, tail = 0;
    vf_taylor_rest(taylor, state);
    while (order < grade->order && (order < TRIAL_ORDER || tail > -grade->tolerance_bits)) {
        set_time(taylor, time, scale, order);
        accelerate(taylor, order++);
        int last = integrate(taylor, order, scale);
        tail = last > previous ? last : previous; /* symmetry can cancel every other term */
        previous = last;
        first = order == 1 && last > 0 ? last : first;
        taylor->order = order;
        if (fixed->overflowed) {
            taylor->growth = 1.0 / MAX_GROWTH;
            return false;
        }
        if (order == TRIAL_ORDER) {
            taylor->growth = decay * root_of_two(first - last, order);
            if (taylor->growth < 0.25)
                return false;
        }
    }
    const double clear = short_of_poles(taylor);
    taylor->reach = fmin(fmin(1, clear), root_of_two(-grade->tolerance_bits - tail, order));
    /* A little short, so that the next series mostly ends before the highest order. */
    taylor->growth = fmin(fmin(MAX_GROWTH, clear), 0.95 * decay * root_of_two(-tail, order));
    return true;
}

/* Each value is one term of a product with the powers of tau, laid in descending order. */
void vf_taylor_evaluate(vf_taylor *taylor, mpfr_srcptr tau, vf_digit *state)
{
    vf_fixed *fixed = &taylor->system->fixed;
    vf_digit *descending = series(taylor, taylor->size);
    mpfr_set_si(taylor->work, 1, MPFR_RNDN);
    vf_fixed_from_mpfr(fixed, spare(taylor, SPARES), taylor->work);
    vf_fixed_from_mpfr(fixed, spare(taylor, FACTOR), tau);
    for (int k = 1; k <= taylor->order; k++)
        vf_fixed_mul(fixed, spare(taylor, SPARES + k), spare(taylor, SPARES + k - 1),
                     spare(taylor, FACTOR));
    vf_series_reset(fixed, descending);
    for (int k = 0; k <= taylor->order; k++)
        vf_series_put(fixed, descending, k, spare(taylor, SPARES + taylor->order - k));
    for (int k = 0; k < taylor->size; k++)
        vf_series_product(fixed, state + k * fixed->width, series(taylor, k), descending,
                          taylor->order);
}
