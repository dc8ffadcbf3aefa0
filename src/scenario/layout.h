/* Generated starts. They use only correctly rounded operations, so every machine gets the same. */
#ifndef VF_SCENARIO_LAYOUT_H
#define VF_SCENARIO_LAYOUT_H

#include "scenario/keys.h"

#define VF_LAYOUT_NAMES "random, line, circle, lattice, box, gaussian"

/* The keys that are particular to layout number `index` of those names; NULL past the last. */
const vf_key *vf_layout_keys(size_t index);

/* The index of the scenario's layout, which must be one of the names. */
size_t vf_layout_index(const vf_scenario *scenario);

/* `scenario` has its keys validated. */
vf_status vf_layout_generate(const vf_scenario *scenario, int dimension, vf_agents *agents,
                             vf_error *error);

#endif
