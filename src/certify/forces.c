#include "certify/forces.h"

#include "certify/images.h"
#include "formula/rewrite.h"

enum { ZONES = 1 << VF_MAX_RADII, MOST_SLOPES = 21 };

typedef struct {
    bool compiled;
    vf_expr pull, align;
    vf_ball_program *force, *slopes;
} formula;

typedef struct own_formula {
    int group;
    vf_relation seams;
    formula compiled;
    struct own_formula *next;
} own_formula;

struct vf_share_table {
    const vf_problem *problem;
    formula (*formulas)[ZONES]; /* of each group */
    own_formula *owns;
    vf_share *shares;
};

vf_share_table *vf_share_table_new(const vf_problem *problem)
{
    vf_share_table *table = flint_malloc(sizeof *table);
    const size_t count = (size_t)problem->count;
    *table =
        (vf_share_table){problem, flint_calloc(problem->law->group_count, sizeof *table->formulas),
                         NULL, flint_calloc(count * count, sizeof *table->shares)};
    return table;
}

void vf_share_table_free(vf_share_table *table)
{
    if (!table)
        return;
    for (size_t group = 0; group < table->problem->law->group_count; group++)
        for (int zone = 0; zone < ZONES; zone++) {
            vf_ball_program_free(table->formulas[group][zone].force);
            vf_ball_program_free(table->formulas[group][zone].slopes);
        }
    while (table->owns) {
        own_formula *own = table->owns;
        table->owns = own->next;
        vf_ball_program_free(own->compiled.force);
        vf_ball_program_free(own->compiled.slopes);
        flint_free(own);
    }
    flint_free(table->formulas);
    flint_free(table->shares);
    flint_free(table);
}

/* ---- Compiling ---- */

static vf_expr plus(vf_exprs *graph, vf_expr a, vf_expr b)
{
    return vf_expr_binary(graph, VF_EXPR_ADD, a, b);
}

static vf_expr times(vf_exprs *graph, vf_expr a, vf_expr b)
{
    return vf_expr_binary(graph, VF_EXPR_MUL, a, b);
}

static void compile(formula *made, const vf_problem *problem, const vf_expr *force,
                    const vf_expr *slopes)
{
    const size_t axes = (size_t)problem->dimension;
    made->force = vf_ball_program_new(problem->law->graph, force, axes, problem->bits);
    made->slopes =
        vf_ball_program_new(problem->law->graph, slopes, (2 * axes + 1) * axes, problem->bits);
    made->compiled = true;
}

/* The force is pull dq + align dp, where both are functions of z = |dq|^2. By dq[b], its axis a has
   the derivative pull [a = b] + 2 (pull' dq[a] + align' dp[a]) dq[b]; by dp[b], align [a = b]. */
static void compile_pair(formula *made, const vf_problem *problem, int group, unsigned zone)
{
    vf_exprs *graph = problem->law->graph;
    const int axes = problem->dimension;
    const vf_expr z = vf_expr_leaf(graph, VF_LEAF_Z, 0), two = vf_expr_whole(graph, 2);
    vf_expr dq[3], square = VF_ZERO, force[3], slopes[MOST_SLOPES];
    for (int a = 0; a < axes; a++) {
        dq[a] = vf_expr_leaf(graph, VF_LEAF_DQ, a);
        square = plus(graph, square, times(graph, dq[a], dq[a]));
    }
    made->pull = vf_expr_in_zone(graph, problem->law->groups[group].pull, zone);
    made->align = vf_expr_in_zone(graph, problem->law->groups[group].align, zone);
    const vf_expr pull = vf_expr_substitute(graph, made->pull, z, square);
    const vf_expr align = vf_expr_substitute(graph, made->align, z, square);
    const vf_expr pull_slope = times(
        graph, two, vf_expr_substitute(graph, vf_expr_derivative(graph, made->pull, z), z, square));
    const vf_expr align_slope =
        times(graph, two,
              vf_expr_substitute(graph, vf_expr_derivative(graph, made->align, z), z, square));
    for (int a = 0; a < axes; a++) {
        const vf_expr dp = vf_expr_leaf(graph, VF_LEAF_DP, a);
        const vf_expr growth =
            plus(graph, times(graph, pull_slope, dq[a]), times(graph, align_slope, dp));
        force[a] = plus(graph, times(graph, pull, dq[a]), times(graph, align, dp));
        slopes[2 * axes * axes + a] = a ? align : pull;
        for (int b = 0; b < axes; b++) {
            slopes[b * axes + a] =
                plus(graph, a == b ? pull : VF_ZERO, times(graph, growth, dq[b]));
            slopes[(axes + b) * axes + a] = a == b ? align : VF_ZERO;
        }
    }
    compile(made, problem, force, slopes);
}

/* The seams go from the last to the first, since replacing one would disguise any that holds it. */
static void compile_own(formula *made, const vf_problem *problem, int group, vf_relation seams)
{
    vf_exprs *graph = problem->law->graph;
    const int axes = problem->dimension;
    vf_expr own[3], slopes[MOST_SLOPES];
    for (int a = 0; a < axes; a++) {
        own[a] = problem->law->groups[group].own[a];
        for (int k = problem->seam_count - 1; k >= 0; k--)
            own[a] = vf_expr_substitute(graph, own[a], problem->seams[k].mark,
                                        seams & vf_within_seam(k) ? VF_ONE : VF_ZERO);
        slopes[2 * axes * axes + a] = own[a];
        for (int b = 0; b < axes; b++) {
            slopes[b * axes + a] =
                vf_expr_derivative(graph, own[a], vf_expr_leaf(graph, VF_LEAF_Q, b));
            slopes[(axes + b) * axes + a] =
                vf_expr_derivative(graph, own[a], vf_expr_leaf(graph, VF_LEAF_P, b));
        }
    }
    compile(made, problem, own, slopes);
}

/* ---- Listing ---- */

static vf_share own_share(vf_share_table *table, int agent, vf_relation seams)
{
    const int group = table->problem->group_of[agent];
    own_formula *own = table->owns;
    while (own && (own->group != group || own->seams != seams))
        own = own->next;
    if (!own) {
        own = flint_malloc(sizeof *own);
        *own = (own_formula){.group = group, .seams = seams, .next = table->owns};
        table->owns = own;
        compile_own(&own->compiled, table->problem, group, seams);
    }
    return (vf_share){agent, VF_OWN_TERM, false, own->compiled.force, own->compiled.slopes};
}

int vf_shares_of_pair(vf_share_table *table, int i, int j, vf_relation relation, vf_share *shares)
{
    if (i == j) {
        shares[0] = own_share(table, i, relation);
        return 1;
    }
    const formula *first = NULL;
    int count = 0;
    for (int end = 0; end < 2; end++) {
        if (!(relation & vf_senses(end)))
            continue;
        const int agent = end ? j : i, group = table->problem->group_of[agent];
        formula *seen = &table->formulas[group][vf_zone_of(relation, end)];
        if (!seen->compiled)
            compile_pair(seen, table->problem, group, vf_zone_of(relation, end));
        if (first && first->pull == seen->pull && first->align == seen->align)
            shares[0].mutual = true;
        else
            shares[count++] = (vf_share){agent, end ? i : j, false, seen->force, seen->slopes};
        first = seen;
    }
    return count;
}

const vf_share *vf_shares_of_flock(vf_share_table *table, const vf_relation *relations, int *count)
{
    const vf_problem *problem = table->problem;
    *count = 0;
    for (int i = 0; i < problem->count; i++)
        for (int j = i; j < problem->count; j++)
            *count += vf_shares_of_pair(table, i, j, relations[vf_pair_at(problem, i, j)],
                                        table->shares + *count);
    return table->shares;
}

/* ---- Evaluating ---- */

typedef struct {
    const vf_problem *problem;
    const vf_share *share;
    const vf_path *path;
    mag_srcptr tube;
} reading;

static void read_coordinate(vf_taylor_model *out, const reading *from, bool velocity, int axis,
                            vf_truncation kept)
{
    const vf_problem *problem = from->problem;
    const vf_taylor_model *first = from->path->state + (velocity ? problem->size / 2 : 0) + axis;
    const vf_taylor_model *own = first + from->share->agent * problem->dimension;
    if (from->share->other == VF_OWN_TERM) {
        vf_tm_set(out, own, kept);
    } else {
        vf_tm_sub(out, first + from->share->other * problem->dimension, own, kept);
        mag_add(out->rest, out->rest, from->tube);
    }
    mag_add(out->rest, out->rest, from->tube);
    if (from->share->other != VF_OWN_TERM && !velocity)
        vf_wrap_model(out, problem->box + axis, problem->bits);
}

static void read_leaf(vf_taylor_model *out, vf_leaf_kind leaf, int index, vf_truncation kept,
                      const void *context)
{
    const reading *from = context;
    const int agent = from->share->agent;
    const bool of_pair = from->share->other != VF_OWN_TERM;
    if (of_pair && (leaf == VF_LEAF_DQ || leaf == VF_LEAF_DP))
        read_coordinate(out, from, leaf == VF_LEAF_DP, index, kept);
    else if (!of_pair && (leaf == VF_LEAF_Q || leaf == VF_LEAF_P))
        read_coordinate(out, from, leaf == VF_LEAF_P, index, kept);
    else if (!of_pair && leaf == VF_LEAF_T)
        vf_tm_set(out, from->path->time, (vf_truncation){kept.terms, from->problem->bits});
    else if (!of_pair && leaf == VF_LEAF_PASSED)
        vf_tm_set_whole(out, (size_t)index < from->path->passed);
    else if (!of_pair && leaf == VF_LEAF_ID)
        vf_tm_set_whole(out, agent);
    else if (!of_pair && leaf == VF_LEAF_MASS)
        vf_tm_set_ball(out, from->problem->masses + agent);
    else if (!of_pair && leaf == VF_LEAF_DAMPING)
        vf_tm_set_ball(out, from->problem->dampings + agent);
    else
        vf_tm_set_undefined(out);
}

bool vf_share_run(const vf_problem *problem, const vf_share *share, vf_ball_program *program,
                  const vf_path *path, const mag_t tube, vf_truncation kept)
{
    const reading from = {problem, share, path, tube};
    if (program)
        vf_ball_program_run(program, read_leaf, &from, kept);
    return program;
}

slong vf_share_terms(const vf_problem *problem, const vf_share *share, const vf_path *path,
                     slong least)
{
    const int ends[] = {share->agent, share->other == VF_OWN_TERM ? share->agent : share->other};
    slong terms = 1;
    for (int end = 0; end < 2; end++)
        for (int axis = 0; axis < problem->dimension; axis++) {
            const vf_taylor_model *velocity =
                path->state + vf_velocity_index(problem, ends[end], axis);
            terms = FLINT_MAX(terms, vf_tm_terms_above(velocity, least));
        }
    return terms;
}

/* Returns the exponent of the largest rest. A share needs about as many terms as its agents'
   velocities have, unless shares cancel. */
static slong find_force(const vf_problem *problem, const vf_share *share, const vf_path *path,
                        vf_accuracy aim)
{
    const vf_truncation most = aim.most;
    enum { SPARE_TERMS = 2, SLACK_BITS = 16 };
    mag_t no_tube;
    mag_init(no_tube);
    vf_truncation kept = {vf_share_terms(problem, share, path, aim.least) + SPARE_TERMS, most.bits};
    slong vagueness = VF_HUGE_EXPONENT;
    for (;; kept.terms += kept.terms / 2) {
        kept.terms = FLINT_MIN(kept.terms, most.terms);
        if (!vf_share_run(problem, share, share->force, path, no_tube, kept))
            break;
        const slong before = vagueness;
        vagueness = VF_TINY_EXPONENT;
        for (int axis = 0; axis < problem->dimension; axis++)
            vagueness =
                FLINT_MAX(vagueness, vf_exponent(vf_ball_program_value(share->force, axis)->rest));
        if (vagueness + aim.log_length < aim.least + SLACK_BITS || vagueness >= before ||
            kept.terms == most.terms)
            break;
    }
    mag_clear(no_tube);
    return vagueness;
}

static void add_force(vf_taylor_model *sums, const vf_problem *problem, const vf_share *share,
                      vf_truncation most)
{
    for (int axis = 0; axis < problem->dimension; axis++) {
        vf_taylor_model *sum = sums + vf_position_index(problem, share->agent, axis);
        if (!share->force) {
            vf_tm_set_undefined(sum);
            continue;
        }
        const vf_taylor_model *force = vf_ball_program_value(share->force, axis);
        vf_tm_add(sum, sum, force, most);
        if (share->mutual) {
            sum = sums + vf_position_index(problem, share->other, axis);
            vf_tm_sub(sum, sum, force, most);
        }
    }
}

const vf_share *vf_accelerations(vf_taylor_model *out, const vf_problem *problem,
                                 const vf_share *shares, int count, const vf_path *path,
                                 vf_accuracy aim)
{
    const vf_truncation most = aim.most;
    const int half = problem->size / 2;
    vf_taylor_model *from_pairs = vf_tm_new(half + 1), *weighted = from_pairs + half;
    const vf_share *vaguest = NULL;
    slong worst = VF_TINY_EXPONENT;
    for (int c = 0; c < half; c++)
        vf_tm_set_whole(out + c, 0);
    for (const vf_share *share = shares; share < shares + count; share++) {
        const slong vagueness = find_force(problem, share, path, aim);
        if (vagueness > worst) {
            worst = vagueness;
            vaguest = share;
        }
        add_force(share->other == VF_OWN_TERM ? out : from_pairs, problem, share, most);
    }
    for (int c = 0; c < half; c++) {
        const vf_taylor_model *gain = problem->gains + c / problem->dimension;
        const bool plain = arb_is_one(gain->terms) && mag_is_zero(gain->rest);
        if (!plain)
            vf_tm_mul(weighted, from_pairs + c, gain, most);
        vf_tm_add(out + c, out + c, plain ? from_pairs + c : weighted, most);
    }
    vf_tm_free(from_pairs, half + 1);
    return vaguest;
}
