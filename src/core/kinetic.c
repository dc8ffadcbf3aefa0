#include "core/kinetic.h"

#include "core/estimate.h"
#include "proofs/lemmas/scatter.h"
#include "proofs/lemmas/widths.h"

/* A long sum is cheaper as a value and a size that bounds its error than as an interval. */
/*@ predicate tallies(vf_estimate sum, integer terms, real x) = finite_estimate(sum) &&
      bounded(sum.value, terms * 0x1p205) && 0x1p-500 <= sum.size <= 1 + terms * 0x1p238 &&
      bounded(x - sum.value, 1.5 * VF_UNIT * sum.size);

    // The magnitudes of the terms add up to m.
    predicate is_narrow(vf_estimate sum, integer terms, real x, real m) =
      bounded(x, m) && sum.size <= 8 * bulk(terms, m);
*/

/* The term may be as far off as a rounded square is. */
/*@ requires finite_estimate(sum) && bounded(sum.value, 0x1p236) && 0x1p-500 <= sum.size <= 0x1p270;
    requires \is_finite(term) && mag(term) <= 0x1p203;
    assigns \nothing;
    ensures finite_estimate(\result) && bounded(\result.value - sum.value, 0x1p205);
    ensures (real)sum.size <= (real)\result.size <= sum.size + 0x1p238;
    ensures bounded(\result.value - sum.value - term,
      1.5 * VF_UNIT * (\result.size - sum.size) - 4 * VF_UNIT * mag(term) - 0x1p-900);
    ensures \result.size <=
      (1 + 16 * VF_UNIT) * sum.size + 1.25 * mag(sum.value) + 5 * mag(term) + 0x1p-900; */
static vf_estimate tally(vf_estimate sum, double term)
{
    double value = vf_plus(sum.value, term);
    double more = vf_plus(vf_magnitude(value), vf_times(vf_magnitude(term), 3));
    vf_estimate next = {value, vf_times(vf_plus(sum.size, more), 0x1.0000000000002p0)};
    return next;
}

/*@ requires finite_estimate(sum) && bounded(sum.value, 0x1p236) && 0x1p-500 <= sum.size <= 0x1p270;
    assigns \nothing;
    ensures \forall real x; bounded(x - sum.value, 1.5 * VF_UNIT * sum.size) ==> encloses(\result, x);
    ensures fits(\result, 0x1p238);
    ensures hugs(\result, sum.value, 2.5 * VF_UNIT * sum.size + 4 * VF_UNIT * mag(sum.value)); */
static vf_interval enclose_tally(vf_estimate sum)
{
    double error = vf_times(vf_plus(sum.size, vf_magnitude(sum.value)), 0x2p-53);
    return vf_interval_between(vf_minus(sum.value, error), vf_plus(sum.value, error));
}

/*@ requires holds_vectors(velocities, dimension, count) && 0 <= axis < dimension;
    assigns \nothing;
    ensures encloses(\result, total(velocities, dimension, count, axis));
    ensures is_bounded(\result) ==> fits(\result, 0x1p238);
    ensures parts_within(velocities, dimension, count, 0x1p50) ==>
      \let m = magnitudes(velocities, dimension, count, axis);
      fits(\result, 0x1p90) && mag(total(velocities, dimension, count, axis)) <= m &&
      m + VF_SPECK <= bulk(count, m) &&
      hugs(\result, total(velocities, dimension, count, axis), 0x1p-47 * bulk(count, m)); */
static vf_interval total_velocity(int dimension, int32_t count, const double *velocities, int axis)
{
    vf_estimate sum = {0, 0x1p-500};
    /*@ loop invariant 0 <= i <= count && tallies(sum, i, total(velocities, dimension, i, axis));
        loop invariant is_narrow(sum, i, total(velocities, dimension, i, axis),
                                 magnitudes(velocities, dimension, i, axis));
        loop invariant parts_within(velocities, dimension, count, 0x1p50) ==>
          magnitudes(velocities, dimension, i, axis) <= i * 0x1p50;
        loop assigns i, sum;
        loop variant count - i; */
    for (int32_t i = 0; i < count; i++) {
        double own = vf_coordinate(velocities, dimension, i, axis);
        if (!vf_within(own, 0x1p100))
            return vf_interval_unbounded();
        /*@ assert total(velocities, dimension, i + 1, axis) ==
                   total(velocities, dimension, i, axis) + own; */
        /*@ assert magnitudes(velocities, dimension, i + 1, axis) ==
                   magnitudes(velocities, dimension, i, axis) + mag(own); */
        //@ ghost bulk_step(i);
        /*@ assert bulk_grows(i, magnitudes(velocities, dimension, i, axis),
                              magnitudes(velocities, dimension, i + 1, axis)); */
        sum = tally(sum, own);
    }
    //@ ghost bulk_step(count);
    //@ assert \let m = magnitudes(velocities, dimension, count, axis); bulk_grows(count, m, m);
    const vf_interval total = enclose_tally(sum);
    //@ assert encloses(total, total(velocities, dimension, count, axis));
    /*@ assert hugs(total, total(velocities, dimension, count, axis),
                    0x1p-47 * bulk(count, magnitudes(velocities, dimension, count, axis))); */
    return total;
}

/*@ requires holds_vectors(velocities, dimension, count) && 0 <= axis < dimension;
    assigns \nothing;
    ensures encloses(\result, scatter(velocities, dimension, count, axis, centre));
    ensures parts_within(velocities, dimension, count, 0x1p50) && tame(centre) ==>
      \let exact = scatter(velocities, dimension, count, axis, centre);
      fits(\result, 0x1p238) && hugs(\result, exact, 0x1p-47 * bulk(count, exact)); */
static vf_interval velocity_scatter(int dimension, int32_t count, const double *velocities,
                                    int axis, double centre)
{
    if (!vf_within(centre, 0x1p100))
        return vf_interval_unbounded();
    vf_estimate sum = {0, 0x1p-500};
    /*@ loop invariant 0 <= i <= count;
        loop invariant \let exact = scatter(velocities, dimension, i, axis, centre);
          tallies(sum, i, exact) && is_narrow(sum, i, exact, exact);
        loop assigns i, sum;
        loop variant count - i; */
    for (int32_t i = 0; i < count; i++) {
        double own = vf_coordinate(velocities, dimension, i, axis);
        if (!vf_within(own, 0x1p100))
            return vf_interval_unbounded();
        vf_term square = {own, centre, own, centre};
        //@ assert term(square) == sq(own - centre);
        /*@ assert scatter(velocities, dimension, i + 1, axis, centre) ==
                   scatter(velocities, dimension, i, axis, centre) + term(square); */
        //@ assert term(square) >= 0;
        //@ ghost bulk_step(i);
        /*@ assert bulk_grows(i, scatter(velocities, dimension, i, axis, centre),
                              scatter(velocities, dimension, i + 1, axis, centre)); */
        sum = tally(sum, vf_rounded_term(square));
    }
    //@ ghost bulk_step(count);
    //@ assert \let m = scatter(velocities, dimension, count, axis, centre); bulk_grows(count, m, m);
    const vf_interval scatter = enclose_tally(sum);
    /*@ assert \let exact = scatter(velocities, dimension, count, axis, centre);
          encloses(scatter, exact) && hugs(scatter, exact, 0x1p-47 * bulk(count, exact)); */
    return scatter;
}

/*@ requires \is_finite(x) && mag(x) <= 0x1p243 && 1 <= count;
    assigns \nothing;
    ensures \is_finite(\result) && is_share(\result, x, count); */
static double share_of(double x, int32_t count)
{
    const double agents = vf_whole(count);
    //@ ghost share_rounds(x, count, agents);
    return vf_over(x, agents);
}

/* Twice as far as any number of the interval can be from the sum of equal shares of its lower end. */
/*@ requires fits(total, 0x1p238) && (real)total.lo <= (real)total.hi;
    assigns \nothing;
    ensures \is_finite(\result) && 0x1p-200 <= \result <= 0x1p243;
    ensures 2 * (total.hi - total.lo) + 6 * VF_UNIT * mag(total.lo) + 0x1p-800 <= \result;
    ensures \result <= 3 * (total.hi - total.lo) + 9 * VF_UNIT * mag(total.lo) + 0x1p-198; */
static double gap_of(vf_interval total)
{
    const double width = vf_times(vf_minus(total.hi, total.lo), 2.5);
    return vf_plus(vf_plus(width, vf_times(vf_magnitude(total.lo), 0x8p-53)), 0x1p-199);
}

/* The scatter about a double near the mean exceeds the variation by n times their squared distance. */
/*@ requires holds_vectors(velocities, dimension, count) && 0 <= axis < dimension;
    assigns \nothing;
    ensures encloses(\result, variation(velocities, dimension, count, axis));
    ensures parts_within(velocities, dimension, count, 0x1p50) ==> fits(\result, 0x1p490) &&
      hugs(\result, variation(velocities, dimension, count, axis),
           axis_slack(velocities, dimension, count, axis)); */
static vf_interval velocity_variation(int dimension, int32_t count, const double *velocities,
                                      int axis)
{
    const vf_interval total = total_velocity(dimension, count, velocities, axis);
    if (!vf_interval_is_bounded(total))
        return vf_interval_unbounded();
    const double centre = share_of(total.lo, count), gap = gap_of(total);
    const double share = share_of(gap, count);
    //@ ghost excess_fits(count, gap, share);
    const double excess = vf_times(gap, share);
    //@ ghost excess_bounds(velocities, dimension, count, axis, centre, gap, share, excess);
    //@ ghost axis_slack_is_ample(velocities, dimension, count, axis);
    /*@ assert parts_within(velocities, dimension, count, 0x1p50) ==>
          tame(centre) && gap <= 0x1p-44 * bulk(count, magnitudes(velocities, dimension, count, axis)); */
    const vf_interval surplus = vf_interval_between(0, excess);
    /*@ assert fits(surplus, 0x1p488) && encloses(surplus,
          scatter(velocities, dimension, count, axis, centre) -
          variation(velocities, dimension, count, axis)); */
    const vf_interval scatter = velocity_scatter(dimension, count, velocities, axis, centre);
    const vf_interval variation = vf_interval_sub(scatter, surplus);
    //@ assert encloses(variation, variation(velocities, dimension, count, axis));
    //@ assert parts_within(velocities, dimension, count, 0x1p50) ==> fits(variation, 0x1p490);
    return variation;
}

VF_FLAT vf_interval vf_kinetic_energy(int dimension, int32_t count, const double *velocities)
{
    //@ ghost axis_slack_is_ample(velocities, dimension, count, 0);
    //@ ghost axis_slack_is_ample(velocities, dimension, count, 1);
    //@ ghost axis_slack_is_ample(velocities, dimension, count, 2);
    vf_interval sum = vf_interval_add(velocity_variation(dimension, count, velocities, 0),
                                      velocity_variation(dimension, count, velocities, 1));
    /*@ assert parts_within(velocities, dimension, count, 0x1p50) ==> fits(sum, 0x1p492) &&
          hugs(sum, variation(velocities, dimension, count, 0) + variation(velocities, dimension, count, 1),
               1.25 * (axis_slack(velocities, dimension, count, 0) +
                       axis_slack(velocities, dimension, count, 1))); */
    //@ ghost plane_has_no_height(velocities, count);
    if (dimension == 3)
        sum = vf_interval_add(sum, velocity_variation(dimension, count, velocities, 2));
    //@ assert encloses(sum, 2 * kinetic(velocities, dimension, count));
    /*@ assert parts_within(velocities, dimension, count, 0x1p50) ==> fits(sum, 0x1p494) &&
          hugs(sum, 2 * kinetic(velocities, dimension, count),
               1.5 * kinetic_slack(velocities, dimension, count)); */
    return vf_interval_half(sum);
}
