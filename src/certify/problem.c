#include "certify/problem.h"

#include "formula/rewrite.h"

#include <stdlib.h>
#include <string.h>

vf_rough vf_rough_of(const arb_t x)
{
    /* The middle is rounded to 53 bits or underflows, and the radius has two roundings more. */
    const double middle = arf_get_d(arb_midref(x), ARF_RND_NEAR);
    const double radius = mag_get_d(arb_radref(x)) + fabs(middle) * 0x1p-52 + 0x1p-500;
    return (vf_rough){middle, radius * (1 + 0x1p-50)};
}

static void read_decimal(fmpq_t out, vf_exprs *graph, const char *text)
{
    const vf_expr number = vf_expr_decimal(graph, text, strlen(text));
    fmpq_set_mpq(out, graph->nodes[number].exact);
}

static void read_moment(vf_problem *problem, size_t k)
{
    const vf_exprs *graph = problem->law->graph;
    const vf_expr moment = problem->law->moments[k];
    if (graph->nodes[moment].exact) {
        fmpq_set_mpq(problem->moments + k, graph->nodes[moment].exact);
        return;
    }
    arb_t time;
    arf_t earliest;
    arb_init(time), arf_init(earliest);
    vf_ball_of_expr(time, graph, moment, NULL, NULL, problem->bits);
    if (arb_is_finite(time))
        arb_get_lbound_arf(earliest, time, problem->bits);
    arf_get_fmpq(problem->moments + k, earliest);
    arb_sub_arf(time, time, earliest, problem->bits);
    arb_get_mag(problem->lags + k, time);
    arb_clear(time), arf_clear(earliest);
}

/* Each lag must end before the next moment, and must not reach across the start. */
static bool are_moments_apart(const vf_problem *problem)
{
    const size_t count = problem->law->moment_count;
    fmpq_t latest;
    fmpq_init(latest);
    bool apart = true;
    for (size_t k = 0; apart && k < count; k++) {
        if (!mag_is_finite(problem->lags + k)) {
            apart = false;
            break;
        }
        mag_get_fmpq(latest, problem->lags + k);
        fmpq_add(latest, latest, problem->moments + k);
        apart = (fmpq_sgn(problem->moments + k) > 0 || fmpq_sgn(latest) <= 0) &&
                (k + 1 == count || fmpq_cmp(latest, problem->moments + k + 1) < 0);
    }
    fmpq_clear(latest);
    return apart;
}

static vf_status refuse_uncovered(const vf_problem *problem, const vf_scenario *scenario,
                                  vf_error *error)
{
    const vf_law *law = problem->law;
    const char *fault = NULL;
    if (law->step_count)
        fault = "it takes fixed steps";
    else if (!law->pair_form)
        fault = "its input is not sum(pull * dq + align * dp, linked) + own, with pull and align "
                "functions of the distance alone";
    else if (law->graph->guessed)
        fault = "two of its irrational constants are too close to be ordered (write equal ones in "
                "the same way)";
    else if (law->whole_cells)
        fault = "its link rule is only for audits";
    else if (!are_moments_apart(problem))
        fault = "its formula changes at times that cannot be told apart";
    for (int i = 0; !fault && i < problem->count; i++) {
        const vf_law_group *group = vf_group_of_agent(problem, i);
        if (problem->sampled && law->links == VF_LAW_LINKS_WITHIN_RANGE &&
            !group->radii[group->link_radius].held)
            fault = "sampling does not hold its links";
    }
    if (fault)
        return vf_scenario_refuse(scenario, "model.law", error,
                                  "certify does not cover this law, since %s; `veriflock golden` "
                                  "confirms digits without certifying them",
                                  fault);
    return VF_OK;
}

static int level_of(vf_problem *problem, vf_expr square)
{
    for (int k = 0; k < problem->level_count; k++)
        if (problem->levels[k].expr == square)
            return k;
    vf_level *level = &problem->levels[problem->level_count];
    level->expr = square;
    arb_init(level->square);
    vf_ball_of_expr(level->square, problem->law->graph, square, NULL, NULL, problem->bits);
    level->rough = vf_rough_of(level->square);
    return problem->level_count++;
}

static int level_of_length(vf_problem *problem, vf_expr length)
{
    return level_of(problem, vf_expr_binary(problem->law->graph, VF_EXPR_MUL, length, length));
}

static void read_levels(vf_problem *problem)
{
    const vf_law *law = problem->law;
    problem->levels = flint_calloc(3 + law->group_count * VF_MAX_RADII, sizeof *problem->levels);
    problem->radii = flint_calloc(law->group_count, sizeof *problem->radii);
    problem->range = level_of_length(problem, law->range);
    problem->near = level_of_length(
        problem, vf_expr_binary(law->graph, VF_EXPR_SUB, law->range, law->hysteresis));
    problem->contact =
        level_of_length(problem, vf_expr_binary(law->graph, VF_EXPR_ADD, law->shell, law->shell));
    for (int axis = 0; axis < problem->dimension; axis++) {
        vf_ball_of_expr(problem->box + axis, law->graph, law->box[axis], NULL, NULL, problem->bits);
        problem->rough_box[axis] = vf_rough_of(problem->box + axis);
    }
    problem->follows = !problem->sampled;
    for (size_t g = 0; g < law->group_count; g++)
        for (int k = 0; law->groups[g].exists && k < law->groups[g].radius_count; k++) {
            problem->radii[g][k] = level_of(problem, law->groups[g].radii[k].square);
            problem->follows |= !law->groups[g].radii[k].held;
        }
}

static void add_seam(vf_problem *problem, vf_expr mark)
{
    vf_exprs *graph = problem->law->graph;
    if (graph->nodes[mark].op != VF_EXPR_SEAMLESS || problem->seam_count == VF_MAX_SEAMS)
        return;
    const vf_expr_node test = graph->nodes[graph->nodes[mark].a];
    if ((test.op != VF_EXPR_LESS && test.op != VF_EXPR_AT_MOST) ||
        test.reads != VF_READS(VF_LEAF_Q))
        return;
    vf_expr roots[4] = {vf_expr_binary(graph, VF_EXPR_SUB, test.a, test.b)};
    for (int axis = 0; axis < problem->dimension; axis++)
        roots[1 + axis] = vf_expr_derivative(graph, roots[0], vf_expr_leaf(graph, VF_LEAF_Q, axis));
    const vf_seam seam = {
        mark, vf_ball_program_new(graph, roots, 1 + (size_t)problem->dimension, problem->bits)};
    if (seam.program)
        problem->seams[problem->seam_count++] = seam;
}

static void read_seams(vf_problem *problem)
{
    vf_expr owns[3 * VF_CERTIFY_MAX_AGENTS];
    for (int c = 0; c < problem->size / 2; c++)
        owns[c] = vf_group_of_agent(problem, c / problem->dimension)->own[c % problem->dimension];
    size_t count;
    vf_expr *needed =
        vf_exprs_needed(problem->law->graph, owns, (size_t)problem->size / 2, false, &count);
    for (size_t k = 0; needed && k < count; k++)
        add_seam(problem, needed[k]);
    free(needed);
    problem->follows |= problem->seam_count > 0;
}

static void read_times(vf_problem *problem, const vf_scenario *scenario)
{
    const vf_law *law = problem->law;
    read_decimal(problem->duration, law->graph, vf_scenario_text(scenario, "time.duration"));
    read_decimal(problem->interval, law->graph, vf_scenario_text(scenario, "time.output_interval"));
    if (problem->sampled)
        read_decimal(problem->period, law->graph, vf_scenario_text(scenario, "time.period"));
    problem->moments = _fmpq_vec_init((slong)law->moment_count + 1);
    problem->lags = _mag_vec_init((slong)law->moment_count + 1);
    for (size_t k = 0; k < law->moment_count; k++)
        read_moment(problem, k);
}

static void read_mass(vf_taylor_model *out, vf_leaf_kind leaf, int index, vf_truncation kept,
                      const void *mass)
{
    (void)index, (void)kept;
    if (leaf == VF_LEAF_MASS)
        vf_tm_set_ball(out, mass);
    else
        vf_tm_set_undefined(out);
}

static void read_agent(vf_problem *problem, int i)
{
    vf_exprs *graph = problem->law->graph;
    const size_t agent = (size_t)i;
    for (int axis = 0; axis < problem->dimension; axis++) {
        read_decimal(problem->start + vf_position_index(problem, i, axis), graph,
                     vf_agents_decimal(problem->agents, VF_POSITION, agent, axis));
        read_decimal(problem->start + vf_velocity_index(problem, i, axis), graph,
                     vf_agents_decimal(problem->agents, VF_VELOCITY, agent, axis));
    }
    fmpq_t value;
    arb_t gain;
    fmpq_init(value), arb_init(gain);
    read_decimal(value, graph, vf_agents_decimal(problem->agents, VF_MASS, agent, 0));
    arb_set_fmpq(problem->masses + i, value, problem->bits);
    read_decimal(value, graph, vf_agents_decimal(problem->agents, VF_DAMPING, agent, 0));
    arb_set_fmpq(problem->dampings + i, value, problem->bits);
    vf_ball_of_expr(gain, graph, vf_group_of_agent(problem, i)->inertia, read_mass,
                    problem->masses + i, problem->bits);
    arb_inv(gain, gain, problem->bits);
    if (arb_rel_accuracy_bits(gain) < 60) /* error_flow.c takes it as rounded once */
        arb_indeterminate(gain);
    vf_tm_set_ball(problem->gains + i, gain);
    fmpq_clear(value), arb_clear(gain);
}

static vf_status fill(vf_problem *problem, const vf_scenario *scenario, vf_error *error)
{
    VF_TRY(vf_law_new(scenario, problem->agents, &problem->law, error));
    for (int i = 0; i < problem->count; i++)
        problem->group_of[i] = vf_law_group_of(problem->law, problem->agents, (size_t)i);
    read_times(problem, scenario);
    VF_TRY(refuse_uncovered(problem, scenario, error));
    read_levels(problem);
    read_seams(problem);
    for (int i = 0; i < problem->count; i++)
        read_agent(problem, i);
    return problem->law->graph->full ? VF_NO_MEMORY(error) : VF_OK;
}

vf_status vf_problem_new(const vf_scenario *scenario, slong bits, vf_problem **problem,
                         vf_error *error)
{
    const vf_agents *agents = vf_scenario_agents(scenario);
    *problem = NULL;
    if (agents->count > VF_CERTIFY_MAX_AGENTS)
        return vf_scenario_refuse(scenario, "agents.count", error,
                                  "%zu agents are past certify's limit of %d; use `veriflock "
                                  "golden` or `veriflock run`",
                                  agents->count, VF_CERTIFY_MAX_AGENTS);
    const int count = (int)agents->count, size = 2 * count * agents->dimension;
    vf_problem *made = flint_malloc(sizeof *made);
    *made = (vf_problem){.agents = agents,
                         .count = count,
                         .dimension = agents->dimension,
                         .size = size,
                         .group_of = flint_calloc(agents->count, sizeof *made->group_of),
                         .bits = bits,
                         .sampled = vf_scenario_is(scenario, "time.switching", "sampled"),
                         .start = _fmpq_vec_init(size),
                         .box = _arb_vec_init(agents->dimension),
                         .masses = _arb_vec_init(count),
                         .dampings = _arb_vec_init(count),
                         .gains = vf_tm_new(count)};
    fmpq_init(made->duration), fmpq_init(made->interval), fmpq_init(made->period);
    const vf_status status = fill(made, scenario, error);
    if (status == VF_OK)
        *problem = made;
    else
        vf_problem_free(made);
    return status;
}

void vf_problem_free(vf_problem *problem)
{
    if (!problem)
        return;
    fmpq_clear(problem->duration), fmpq_clear(problem->interval), fmpq_clear(problem->period);
    if (problem->moments) {
        _fmpq_vec_clear(problem->moments, (slong)problem->law->moment_count + 1);
        _mag_vec_clear(problem->lags, (slong)problem->law->moment_count + 1);
    }
    _arb_vec_clear(problem->box, problem->dimension);
    _fmpq_vec_clear(problem->start, problem->size);
    _arb_vec_clear(problem->masses, problem->count);
    _arb_vec_clear(problem->dampings, problem->count);
    vf_tm_free(problem->gains, problem->count);
    for (int k = 0; k < problem->level_count; k++)
        arb_clear(problem->levels[k].square);
    for (int k = 0; k < problem->seam_count; k++)
        vf_ball_program_free(problem->seams[k].program);
    flint_free(problem->levels);
    flint_free(problem->radii);
    flint_free(problem->group_of);
    vf_law_free(problem->law);
    flint_free(problem);
}
