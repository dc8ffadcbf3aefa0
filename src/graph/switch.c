/* The way into the core's link update, where its preconditions are checked. */
#include "core/links.h"
#include "graph/workspace.h"

#include <math.h>

static void exchange(vf_edges *a, vf_edges *b)
{
    vf_edges kept = *a;
    *a = *b;
    *b = kept;
}

static vf_status extend_links(vf_search *search, vf_points points, vf_hysteresis how,
                              vf_edges *links, vf_error *error)
{
    vf_edges *in_range = &search->found, *candidates = &search->kept;
    VF_TRY(vf_find_within(search, points, how.range, false, in_range, error));
    VF_TRY(vf_edges_difference(candidates, in_range, links, error));
    VF_TRY(vf_edges_reserve(links, links->count + candidates->count + 1, error));
    vf_point3 *in_space = vf_search_scratch(search, points.count * sizeof *in_space +
                                                        candidates->count * sizeof(bool));
    if (!in_space)
        return VF_NO_MEMORY(error);
    if (!vf_edges_are_graph(candidates, points.count))
        return VF_FAIL(error, "the pairs in range are out of order; this is a fault in veriflock");
    for (size_t k = 0; k < points.count; k++)
        in_space[k] = vf_point_in_space(points, k);
    links->count = (size_t)vf_extend_links(
        in_space, (int32_t)points.count, how.range, how.hysteresis, vf_edges_list(candidates),
        links->at, (int32_t)links->count, (bool *)(in_space + points.count));
    vf_edges_sort(links);
    return VF_OK;
}

static vf_status update_links(vf_search *search, vf_points points, vf_hysteresis how,
                              vf_edges *links, vf_edges *neighbours, vf_error *error)
{
    vf_edges *found = &search->found, *kept = &search->kept;
    VF_TRY(vf_find_limited_delaunay(search, points, how.range, found, error));
    VF_TRY(vf_edges_reserve(kept, found->count + 1, error));
    bool *choice = vf_search_scratch(search, found->count * sizeof *choice);
    if (!choice)
        return VF_NO_MEMORY(error);
    if (!vf_edges_are_graph(found, points.count) || !vf_edges_are_graph(neighbours, points.count))
        return VF_FAIL(error, "the neighbour pairs are out of order; this is a fault in veriflock");
    vf_switch what = {.rule = how.rule,
                      .range = how.range,
                      .hysteresis = how.hysteresis,
                      .points = vf_plane_points(points),
                      .count = (int32_t)points.count,
                      .neighbours = vf_edges_list(found),
                      .old_links = vf_edges_list(links),
                      .old_neighbours = vf_edges_list(neighbours)};
    kept->count = (size_t)vf_update_links(what, kept->at, choice);
    exchange(links, kept);
    if (how.rule == VF_RULE_ON_ENTRY)
        exchange(neighbours, found);
    return VF_OK;
}

vf_status vf_switch_links(vf_search *search, vf_points points, vf_hysteresis how, vf_edges *links,
                          vf_edges *neighbours, vf_error *error)
{
    if (!(how.hysteresis >= 0 && how.hysteresis <= how.range && isfinite(how.range)))
        return VF_FAIL(error, "the hysteresis must lie between 0 and the range");
    if (!vf_edges_are_graph(links, points.count))
        return VF_FAIL(error, "the links are not sorted pairs i < j of the %zu agents",
                       points.count);
    return how.rule == VF_RULE_KEEP ? extend_links(search, points, how, links, error)
                                    : update_links(search, points, how, links, neighbours, error);
}
