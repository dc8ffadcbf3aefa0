#include "certify/rule.h"

/* ---- Rough numbers ---- */

/* The middle was rounded once, and the radius at most eight times. 2^-500 is for underflow. */
static vf_rough rounded(double middle, double radius)
{
    return (vf_rough){middle, (radius + fabs(middle) * 0x1p-52) * (1 + 0x1p-48) + 0x1p-500};
}

static vf_rough plus(vf_rough a, vf_rough b)
{
    return rounded(a.middle + b.middle, a.radius + b.radius);
}

static vf_rough minus(vf_rough a, vf_rough b)
{
    return rounded(a.middle - b.middle, a.radius + b.radius);
}

static vf_rough times(vf_rough a, vf_rough b)
{
    return rounded(a.middle * b.middle,
                   fabs(a.middle) * b.radius + (fabs(b.middle) + b.radius) * a.radius);
}

/* An overflow makes the radius infinite or no number, and so gives no sign. */
static int rough_sign(vf_rough a)
{
    return a.middle > a.radius ? 1 : a.middle < -a.radius ? -1 : VF_NO_SIGN;
}

static vf_rough gap(const vf_view *view, int from, int to, int axis)
{
    return minus(view->positions[vf_position_index(view->problem, to, axis)],
                 view->positions[vf_position_index(view->problem, from, axis)]);
}

/* As images.h explains. */
static vf_rough wrapped(vf_rough side, vf_rough box)
{
    if (box.middle == 0)
        return side;
    const vf_rough near = minus(side, times((vf_rough){rint(side.middle / box.middle), 0}, box));
    const vf_rough excess = minus((vf_rough){2 * fabs(near.middle), 0}, box);
    return rounded(near.middle, near.radius + fmax(0, excess.middle + excess.radius));
}

static vf_rough squared_distance(const vf_view *view, int i, int j)
{
    vf_rough sum = {0, 0};
    for (int axis = 0; axis < view->problem->dimension; axis++) {
        const vf_rough side = wrapped(gap(view, i, j, axis), view->problem->rough_box[axis]);
        sum = plus(sum, times(side, side));
    }
    return sum;
}

/* ---- Three values ---- */

typedef enum { NO, MAYBE, YES } truth;

static truth both(truth a, truth b)
{
    return a < b ? a : b;
}

static truth either(truth a, truth b)
{
    return a > b ? a : b;
}

static truth opposite(truth a)
{
    return YES - a;
}

static truth is(int sign, int wanted)
{
    return sign == VF_NO_SIGN ? MAYBE : sign == wanted ? YES : NO;
}

/* ---- One pair ---- */

typedef struct {
    vf_view *view;
    bool asking; /* the first try is with the rough positions alone */
    int i, j;
    vf_rough z;
} pair_view;

static int ask(vf_view *view, const vf_condition *condition)
{
    for (int k = 0; k < view->asked_count; k++)
        if (vf_condition_equal(&view->asked[k].condition, condition))
            return view->asked[k].sign;
    const int sign = view->ask(view->context, condition);
    if (view->asked_count < VF_MOST_ASKED) {
        view->asked[view->asked_count].condition = *condition;
        view->asked[view->asked_count++].sign = sign;
    }
    return sign;
}

static int sign_of(const pair_view *pair, vf_rough value, vf_condition condition)
{
    if (rough_sign(value) != VF_NO_SIGN || !pair->asking)
        return rough_sign(value);
    const int parity = vf_condition_sort(&condition), sign = ask(pair->view, &condition);
    return sign == VF_NO_SIGN ? sign : parity * sign;
}

static int distance_sign(const pair_view *pair, int level)
{
    return sign_of(pair, minus(pair->z, pair->view->problem->levels[level].rough),
                   (vf_condition){VF_CONDITION_DISTANCE, level, {pair->i, pair->j}});
}

static truth within(const pair_view *pair, int level, bool closed)
{
    const int sign = distance_sign(pair, level);
    return closed ? opposite(is(sign, 1)) : is(sign, -1);
}

/* ---- Voronoi cells ----

   The cells of i and j can meet only on their bisector, at the midpoint plus s times dq turned left.
   Agent k is not nearer to that point if dot(k) >= 2 s cross(k), and clipping asks for
   z (1 + 4 s^2) <= range^2. By Helly's theorem on a line, no s is left only if one agent rules out all
   that clipping allows, or if two on opposite sides rule out all. */

typedef struct {
    int agent;
    vf_rough dot, cross;
} third_agent;

static int sign_with(const pair_view *pair, vf_condition_kind kind, vf_rough value, int k)
{
    const int level = kind == VF_CONDITION_FIT ? pair->view->problem->range : 0;
    return sign_of(pair, value, (vf_condition){kind, level, {pair->i, pair->j, k}});
}

static truth blocks_alone(const pair_view *pair, const third_agent *k, bool clipped)
{
    if (rough_sign(k->dot) == 1)
        return NO;
    truth narrow;
    if (clipped) {
        const vf_problem *problem = pair->view->problem;
        const vf_rough room = minus(problem->levels[problem->range].rough, pair->z);
        const vf_rough fit =
            minus(times(room, times(k->cross, k->cross)), times(pair->z, times(k->dot, k->dot)));
        narrow = is(sign_with(pair, VF_CONDITION_FIT, fit, k->agent), -1);
    } else {
        narrow = is(sign_with(pair, VF_CONDITION_CROSS, k->cross, k->agent), 0);
    }
    if (narrow == NO)
        return NO;
    return both(narrow, is(sign_with(pair, VF_CONDITION_DOT, k->dot, k->agent), -1));
}

/* Two with dot > 0 both allow s = 0. Without that test, agents on a line could not be decided. */
static truth block_together(const pair_view *pair, const third_agent *left,
                            const third_agent *right)
{
    if (rough_sign(right->cross) == 1 ||
        (rough_sign(left->dot) == 1 && rough_sign(right->dot) == 1))
        return NO;
    const vf_rough circle = minus(times(right->dot, left->cross), times(left->dot, right->cross));
    if (rough_sign(circle) == 1)
        return NO;
    const truth sides =
        both(is(sign_with(pair, VF_CONDITION_CROSS, left->cross, left->agent), 1),
             is(sign_with(pair, VF_CONDITION_CROSS, right->cross, right->agent), -1));
    if (sides == NO)
        return NO;
    const vf_condition condition = {
        VF_CONDITION_CIRCLE, 0, {pair->i, pair->j, left->agent, right->agent}};
    return both(sides, is(sign_of(pair, circle, condition), -1));
}

static truth cells_touch(const pair_view *pair, bool clipped)
{
    const vf_view *view = pair->view;
    const vf_problem *problem = view->problem;
    const truth in_range = clipped ? within(pair, problem->range, true) : YES;
    if (in_range == NO)
        return NO;
    const vf_rough x = gap(view, pair->i, pair->j, 0), y = gap(view, pair->i, pair->j, 1);
    third_agent others[VF_CERTIFY_MAX_AGENTS];
    int count = 0;
    truth blocked = NO;
    for (int k = 0; k < problem->count && blocked != YES; k++) {
        if (k == pair->i || k == pair->j)
            continue;
        const vf_rough u = gap(view, pair->i, k, 0), v = gap(view, pair->i, k, 1);
        const vf_rough reach = plus(times(u, u), times(v, v));
        if (clipped && rough_sign(minus(reach, problem->levels[problem->range].rough)) == 1)
            continue; /* it is farther than i from all of i's clipped cell */
        others[count] = (third_agent){
            k, plus(times(u, gap(view, pair->j, k, 0)), times(v, gap(view, pair->j, k, 1))),
            minus(times(x, v), times(y, u))};
        blocked = either(blocked, blocks_alone(pair, &others[count++], clipped));
    }
    for (int k = 0; k < count && blocked != YES; k++) {
        if (rough_sign(others[k].cross) == -1)
            continue;
        for (int l = 0; l < count && blocked != YES; l++)
            if (l != k)
                blocked = either(blocked, block_together(pair, &others[k], &others[l]));
    }
    return both(in_range, opposite(blocked));
}

/* ---- The rules ---- */

static vf_relation linked_if(truth linked)
{
    return linked == MAYBE ? VF_NO_RELATION : linked == YES ? vf_senses(0) | vf_senses(1) : 0;
}

static truth may_join(const pair_view *pair)
{
    const vf_problem *problem = pair->view->problem;
    const bool wide = pair->view->occasion == VF_AT_THE_START && problem->law->starts_within_range;
    const truth near = within(pair, wide ? problem->range : problem->near, false);
    return near == NO ? NO : both(near, opposite(within(pair, problem->contact, true)));
}

static truth inside_radius(const pair_view *pair, int end, int radius)
{
    const vf_problem *problem = pair->view->problem;
    const int agent = end ? pair->j : pair->i;
    return within(pair, problem->radii[problem->group_of[agent]][radius],
                  vf_group_of_agent(problem, agent)->radii[radius].closed);
}

static vf_relation links_within_range(const pair_view *pair)
{
    vf_relation links = 0;
    for (int end = 0; end < 2; end++) {
        const int radius =
            vf_group_of_agent(pair->view->problem, end ? pair->j : pair->i)->link_radius;
        const truth senses = inside_radius(pair, end, radius);
        if (senses == MAYBE)
            return VF_NO_RELATION;
        links |= senses == YES ? vf_senses(end) : 0;
    }
    return links;
}

static vf_relation links_on_entry(const pair_view *pair, vf_relation old)
{
    const truth touching = cells_touch(pair, true);
    if (touching != YES)
        return linked_if(touching);
    const truth was_linked = vf_is_link(old) ? YES : NO;
    const vf_relation links = linked_if(old & VF_ARE_NEIGHBOURS ? was_linked : may_join(pair));
    return links == VF_NO_RELATION ? links : links | VF_ARE_NEIGHBOURS;
}

static vf_relation decide_links(const pair_view *pair, vf_relation old)
{
    const vf_law *law = pair->view->problem->law;
    if (pair->view->occasion == VF_BETWEEN_SAMPLES)
        return old & (vf_senses(0) | vf_senses(1) | VF_ARE_NEIGHBOURS);
    if (law->links == VF_LAW_LINKS_ALL)
        return linked_if(YES);
    if (law->links == VF_LAW_LINKS_WITHIN_RANGE)
        return links_within_range(pair);
    if (law->links == VF_LAW_LINKS_DELAUNAY)
        return linked_if(cells_touch(pair, false));
    if (law->on_entry)
        return links_on_entry(pair, old);
    const truth wanted = vf_is_link(old) ? YES : may_join(pair);
    if (law->links == VF_LAW_LINKS_KEPT || wanted == NO)
        return linked_if(wanted);
    return linked_if(both(wanted, cells_touch(pair, true)));
}

static vf_relation decide_seams(vf_view *view, int agent)
{
    vf_relation holding = 0;
    for (int k = 0; k < view->problem->seam_count; k++) {
        const int sign = ask(view, &(vf_condition){VF_CONDITION_SEAM, k, {agent}});
        if (sign == VF_NO_SIGN)
            return VF_NO_RELATION;
        holding |= sign < 0 ? vf_within_seam(k) : 0;
    }
    return holding;
}

static vf_relation decide(const pair_view *pair, vf_relation old)
{
    if (pair->i == pair->j)
        return decide_seams(pair->view, pair->i);
    vf_relation next = decide_links(pair, old);
    if (next == VF_NO_RELATION)
        return next;
    for (int end = 0; end < 2; end++) {
        const vf_law_group *group = vf_group_of_agent(pair->view->problem, end ? pair->j : pair->i);
        for (int k = 0; k < group->radius_count && (next & vf_senses(end)); k++) {
            const vf_relation bit = vf_inside_radius(end, k);
            const bool held = group->radii[k].held && pair->view->occasion == VF_BETWEEN_SAMPLES;
            const truth inside = held ? (old & bit ? YES : NO) : inside_radius(pair, end, k);
            if (inside == MAYBE)
                return VF_NO_RELATION;
            next |= inside == YES ? bit : 0;
        }
    }
    return next;
}

vf_relation vf_view_suppose(vf_view *view, int i, int j, vf_relation relation, int asked, int sign)
{
    const pair_view pair = {view, true, i, j, squared_distance(view, i, j)};
    const int known = view->asked[asked].sign;
    view->asked[asked].sign = sign;
    const vf_relation next = decide(&pair, relation);
    view->asked[asked].sign = known;
    return next;
}

/* A sign that is open does no harm if the answer is the same for each, as when an agent crosses the
   line of a pair that is blocked from either side. */
vf_relation vf_view_decide(vf_view *view, int i, int j, vf_relation relation)
{
    pair_view pair = {view, false, i, j, squared_distance(view, i, j)};
    view->asked_count = 0;
    vf_relation next = decide(&pair, relation);
    if (next != VF_NO_RELATION || view->rough_only)
        return next;
    pair.asking = true;
    next = decide(&pair, relation);
    for (int k = 0; k < view->asked_count && next == VF_NO_RELATION; k++) {
        if (view->asked[k].sign != VF_NO_SIGN)
            continue;
        next = vf_view_suppose(view, i, j, relation, k, -1);
        for (int sign = 0; sign <= 1 && next != VF_NO_RELATION; sign++)
            if (vf_view_suppose(view, i, j, relation, k, sign) != next)
                next = VF_NO_RELATION;
    }
    return next;
}

int vf_view_distance(vf_view *view, int i, int j, int level)
{
    const pair_view pair = {view, !view->rough_only, i, j, squared_distance(view, i, j)};
    view->asked_count = 0;
    return distance_sign(&pair, level);
}
