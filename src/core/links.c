#include "core/links.h"

#include "core/predicates.h"

bool vf_link_next(vf_link_rule rule, bool was_linked, bool was_neighbour, bool is_neighbour,
                  bool is_near)
{
    if (rule == VF_RULE_WITHIN_RANGE)
        return is_neighbour && (was_linked || is_near);
    if (rule == VF_RULE_ON_ENTRY)
        return is_neighbour && (was_linked || (is_near && !was_neighbour));
    return rule == VF_RULE_KEEP && (was_linked || is_near);
}

static bool decide_link(vf_switch s, vf_edge pair)
{
    bool is_near =
        vf_compare_plane_distance(s.points[pair.i], s.points[pair.j], s.range, s.hysteresis) < 0;
    if (is_near && s.rule == VF_RULE_WITHIN_RANGE) /* the usual case needs no search */
        return true;
    return vf_link_next(s.rule, vf_has_pair(s.old_links, pair), vf_has_pair(s.old_neighbours, pair),
                        true, is_near);
}

int32_t vf_update_links(vf_switch s, vf_edge *links, bool *choice)
{
    for (int32_t k = 0; k < s.neighbours.count; k++)
        choice[k] = decide_link(s, s.neighbours.at[k]);
    return vf_append_chosen(links, 0, s.neighbours, choice);
}

int32_t vf_extend_links(const vf_point3 *points, int32_t count, double range, double hysteresis,
                        vf_pair_list candidates, vf_edge *links, int32_t link_count, bool *choice)
{
    (void)count;
    vf_pair_list old = {links, link_count};
    for (int32_t k = 0; k < candidates.count; k++) {
        vf_edge pair = candidates.at[k];
        choice[k] = vf_compare_distance(points[pair.i], points[pair.j], range, hysteresis) < 0 &&
                    !vf_has_pair(old, pair);
    }
    return vf_append_chosen(links, link_count, candidates, choice);
}
