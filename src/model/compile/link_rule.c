/* A law's link rule and its constants. */
#include "formula/constant.h"
#include "formula/rewrite.h"
#include "formula/threshold.h"
#include "model/compile/compile.h"

#include <math.h>
#include <stdlib.h>

static double value_of(const vf_law *law, vf_expr constant)
{
    return law->graph->nodes[constant].value;
}

static void link_within(vf_law *law, vf_law_group *group, vf_threshold bound, bool held)
{
    const vf_expr length = vf_expr_unary(law->graph, VF_EXPR_SQRT, bound.limit);
    group->radii[0] = (vf_law_radius){bound.limit, length, bound.closed, held};
    group->radius_count = 1;
    group->link_radius = 0;
    if (vf_constant_order(law->graph, length, law->range) > 0)
        law->range = length;
}

static vf_status read_range(vf_compiler *compiler, vf_expr *range)
{
    *range = vf_compile_parameter(compiler, "range");
    if (*range == VF_NO_EXPR)
        return vf_scenario_refuse(compiler->scenario, "model.links", compiler->error,
                                  "model.range is missing, and these links need it; add `range = "
                                  "...` under [model]");
    const double length = value_of(compiler->law, *range);
    if (!(length > 0 && length < INFINITY) || vf_constant_sign(compiler->law->graph, *range) <= 0)
        return vf_scenario_refuse(compiler->scenario, "law.range", compiler->error,
                                  "the range must be positive");
    return VF_OK;
}

static vf_status read_link_radius(vf_compiler *compiler)
{
    vf_law *law = compiler->law;
    const vf_line *line = vf_source_line(compiler->source, "about.link");
    vf_threshold bound = {0};
    vf_expr given;
    VF_TRY(line ? vf_compile_number(compiler, line, VF_OF_PAIR, &given)
                : read_range(compiler, &given));
    if (!line)
        bound.limit = vf_expr_binary(law->graph, VF_EXPR_MUL, given, given);
    else if (!vf_expr_threshold(law->graph, given, vf_expr_leaf(law->graph, VF_LEAF_Z, 0),
                                &bound) ||
             bound.above || vf_constant_sign(law->graph, bound.limit) <= 0)
        return VF_LINE_FAIL(compiler, line, "a link needs a bound on the distance, as in x <= 2");
    link_within(law, compiler->group, bound, !law->smooth);
    return VF_OK;
}

static vf_status read_hysteresis(vf_compiler *compiler)
{
    vf_law *law = compiler->law;
    const vf_expr given = vf_compile_parameter(compiler, "hysteresis");
    VF_TRY(read_range(compiler, &law->range));
    law->hysteresis = given == VF_NO_EXPR ? VF_ZERO : given;
    law->on_entry = vf_scenario_is(compiler->scenario, "model.link_rule", "on-entry");
    law->starts_within_range =
        vf_scenario_is(compiler->scenario, "model.initial_links", "within-range");
    const double range = value_of(law, law->range), shell = value_of(law, law->shell);
    if (2 * shell >= range)
        return vf_scenario_refuse(
            compiler->scenario, "model.shell", compiler->error,
            "agents with shell %g touch at %g, which is not below the range, %g; lower model.shell",
            shell, 2 * shell, range);
    if (vf_constant_sign(law->graph, law->hysteresis) < 0 ||
        vf_constant_order(law->graph, law->hysteresis, law->range) >= 0 ||
        !(2 * shell < range - value_of(law, law->hysteresis)))
        return vf_scenario_refuse(
            compiler->scenario, "model.hysteresis", compiler->error,
            "no pair could be linked; model.hysteresis must be below range - 2 shell = %g",
            range - 2 * shell);
    return VF_OK;
}

vf_status vf_compile_link_rule(vf_compiler *compiler)
{
    vf_law *law = compiler->law;
    const bool is_planar =
        law->links == VF_LAW_LINKS_DELAUNAY || law->links == VF_LAW_LINKS_LIMITED_DELAUNAY;
    const vf_binding *shell = vf_scope_binding(&compiler->scope, vf_token_of("shell"));
    if (shell && shell->value.kind == VF_VALUE_NUMBER &&
        vf_entry_find(compiler->scenario, "model.shell"))
        law->shell = vf_expr_unary(law->graph, VF_EXPR_ABS, shell->value.at[0]);
    if (is_planar && law->dimension == 3)
        return vf_scenario_refuse(compiler->scenario, "model.law", compiler->error,
                                  "the law %s rests on the Delaunay graph of the plane, and cannot "
                                  "run in three dimensions; drop z and vz, or choose another law",
                                  law->name);
    if (is_planar && law->periodic)
        return vf_scenario_refuse(compiler->scenario, "model.box", compiler->error,
                                  "Delaunay links need the open plane; remove model.box, or choose "
                                  "other links");
    if (law->whole_cells && !compiler->source->keys.stepped &&
        !vf_entry_find(compiler->scenario, "time.period"))
        return vf_scenario_refuse(
            compiler->scenario, "model.links", compiler->error,
            "these links are decided only at samples or steps; add time.period, or a [step]");
    compiler->group->link_radius = -1;
    if (law->links == VF_LAW_LINKS_WITHIN_RANGE)
        return read_link_radius(compiler);
    return law->links == VF_LAW_LINKS_ALL || law->links == VF_LAW_LINKS_DELAUNAY
               ? VF_OK
               : read_hysteresis(compiler);
}

/* The widest bound of the sums in these expressions, joined with `widest`. */
static void widen(vf_exprs *graph, const vf_expr *roots, size_t root_count, vf_support *widest)
{
    size_t count;
    vf_expr *needed = vf_exprs_needed(graph, roots, root_count, false, &count);
    graph->full |= !needed;
    for (size_t k = 0; needed && k < count; k++)
        if (graph->nodes[needed[k]].op == VF_EXPR_SUM)
            *widest = vf_support_union(graph, *widest, vf_expr_support(graph, needed[k]));
    free(needed);
}

static vf_support reach_of(const vf_law *law, const vf_law_group *group)
{
    vf_support widest = {0};
    for (size_t k = 0; k < law->step_count; k++)
        widen(law->graph, group->step[k].values, (size_t)group->step[k].count, &widest);
    if (!law->step_count)
        widen(law->graph, group->input, (size_t)law->dimension, &widest);
    return widest;
}

static void link_everyone(vf_law *law, vf_law_group *group)
{
    vf_exprs *graph = law->graph;
    const vf_expr linked = vf_expr_leaf(graph, VF_LEAF_LINKED, 0);
    for (int axis = 0; axis < 3; axis++) {
        group->input[axis] = vf_expr_substitute(graph, group->input[axis], linked, VF_ONE);
        group->command[axis] = vf_expr_substitute(graph, group->command[axis], linked, VF_ONE);
        for (vf_assignment *line = group->step; line && line < group->step + law->step_count;
             line++)
            line->values[axis] = vf_expr_substitute(graph, line->values[axis], linked, VF_ONE);
    }
}

static bool reads_linked(const vf_law *law, const vf_assignment *line)
{
    size_t count;
    vf_expr *needed = vf_exprs_needed(law->graph, line->values, (size_t)line->count, true, &count);
    bool found = !needed;
    for (size_t k = 0; needed && k < count; k++)
        found |= (law->graph->nodes[needed[k]].reads & VF_READS(VF_LEAF_LINKED)) != 0;
    free(needed);
    return found;
}

/* If not, the links of the step's start serve, and spare it a search. */
static bool links_after_moving(const vf_law *law, const vf_assignment *step)
{
    bool moved = false, read_in_turn = false;
    for (const vf_assignment *line = step; line < step + law->step_count; line++) {
        const bool reads = reads_linked(law, line);
        const bool moves = law->graph->nodes[line->targets[0]].leaf == VF_LEAF_Q;
        read_in_turn = line->in_turn && (read_in_turn || reads);
        if ((reads && moved) || (read_in_turn && moves))
            return true;
        moved |= moves;
    }
    return false;
}

void vf_settle_links(vf_law *law, const vf_scenario *scenario)
{
    const bool sampled = vf_scenario_is(scenario, "time.switching", "sampled");
    const bool may_be_afresh = law->links == VF_LAW_LINKS_WITHIN_RANGE && !sampled &&
                               !vf_scenario_is(scenario, "time.links", "at-start");
    vf_law_group *const end = law->groups + law->group_count;
    bool is_bounded = !vf_entry_find(scenario, "model.links") && !sampled;
    for (vf_law_group *group = law->groups; group < end; group++) {
        if (group->exists && may_be_afresh && law->step_count)
            law->links_afresh |= links_after_moving(law, group->step);
        if (!group->exists || law->links != VF_LAW_LINKS_ALL)
            continue;
        link_everyone(law, group);
        const double reach = reach_of(law, group).reach;
        is_bounded &= reach > 0 && reach < INFINITY;
    }
    /* The pairs beyond every sum's reach do nothing, and listing them would cost n^2. */
    if (!is_bounded)
        return;
    law->links = VF_LAW_LINKS_WITHIN_RANGE;
    for (vf_law_group *group = law->groups; group < end; group++)
        if (group->exists)
            link_within(law, group, reach_of(law, group).bound, false);
}
