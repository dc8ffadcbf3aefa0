/* The inside of a scenario. */
#ifndef VF_SCENARIO_STORE_H
#define VF_SCENARIO_STORE_H

#include "scenario/scenario.h"

enum { VF_NAME_BYTES = 64, VF_MAX_KEYS = 2000 };

/* In place of a line number. */
enum { VF_FROM_SET = 0, VF_FROM_DEFAULT = -1 };

typedef struct {
    char name[VF_NAME_BYTES];
    char *value;
    int line;
    bool accepted; /* by vf_scenario_resolve */
} vf_entry;

struct vf_scenario {
    char *path; /* NULL unless read from a file */
    vf_entry *entries;
    size_t count, capacity;
    vf_agents agents;
};

vf_entry *vf_entry_find(const vf_scenario *scenario, const char *name);

/* Adds or replaces. */
vf_status vf_entry_put(vf_scenario *scenario, const char *name, const char *value, int line,
                       vf_error *error);
void vf_entry_remove(vf_scenario *scenario, const char *name);

/* Removes the keys of [agents] that say where the start comes from, and the groups' counts. */
void vf_scenario_forget_start(vf_scenario *scenario);

#endif
