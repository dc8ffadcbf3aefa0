/* A scenario as it stands in summary.json. */
#include "scenario/store.h"

#include "base/text.h"

#include <stdlib.h>
#include <string.h>

/* A path may be in any encoding, and JSON takes only UTF-8. */
static json_t *string_json(const char *text)
{
    json_t *string = json_string(text);
    char *plain = string ? NULL : strdup(text);
    for (char *at = plain; at && *at; at++)
        if (*at & 0x80)
            *at = '?';
    if (plain)
        string = json_string(plain);
    free(plain);
    return string;
}

json_t *vf_scenario_json(const vf_scenario *scenario)
{
    json_t *sections = json_object();
    for (size_t k = 0; k < scenario->count; k++) {
        const vf_entry *entry = &scenario->entries[k];
        const char *key = strrchr(entry->name, '.') + 1;
        size_t length = (size_t)(key - 1 - entry->name);
        if (!json_object_getn(sections, entry->name, length))
            json_object_setn_new(sections, entry->name, length, json_object());
        json_t *section = json_object_getn(sections, entry->name, length);
        if (json_object_set_new(section, key, string_json(entry->value)) != 0) {
            json_decref(sections);
            return NULL;
        }
    }
    return sections;
}

static vf_status read_sections(vf_scenario *scenario, json_t *sections, vf_error *error)
{
    const char *section, *key;
    json_t *keys, *value;
    json_object_foreach (sections, section, keys) {
        json_object_foreach (keys, key, value) {
            char name[VF_NAME_BYTES];
            if (vf_format(name, sizeof name, "%s.%s", section, key) >= VF_NAME_BYTES ||
                !json_is_string(value))
                return VF_FAIL(error, "the summary's scenario has a bad entry for %s", name);
            VF_TRY(vf_entry_put(scenario, name, json_string_value(value), VF_FROM_DEFAULT, error));
        }
    }
    vf_scenario_forget_start(scenario);
    return VF_OK;
}

vf_status vf_scenario_from_json(const json_t *json, vf_scenario **scenario, vf_error *error)
{
    json_t *sections = json_deep_copy(json); /* Jansson cannot walk a constant object */
    *scenario = calloc(1, sizeof **scenario);
    vf_status status = !json_is_object(json)   ? VF_FAIL(error, "the summary has no scenario")
                       : *scenario && sections ? read_sections(*scenario, sections, error)
                                               : VF_NO_MEMORY(error);
    json_decref(sections);
    if (status != VF_OK) {
        vf_scenario_free(*scenario);
        *scenario = NULL;
    }
    return status;
}
