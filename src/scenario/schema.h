/* Which keys a scenario may have, given its law and its layout. */
#ifndef VF_SCENARIO_SCHEMA_H
#define VF_SCENARIO_SCHEMA_H

#include "scenario/scenario.h"

/* Refuses unknown and missing keys, normalises the values and adds the defaults. */
vf_status vf_schema_apply(vf_scenario *scenario, vf_purpose purpose, vf_error *error);

#endif
