#include "base/check.h"

#include <math.h>
#include <string.h>

static const char *const status_names[] = {"holds", "violated", "undecided", "not-applicable"};

#define WORD_DETAIL(check, format)                                                                 \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        vf_vformat((check)->detail, sizeof(check)->detail, format, arguments);                     \
        va_end(arguments);                                                                         \
    } while (0)

bool vf_check_raise(vf_check *check, vf_check_status status, double time, const char *format, ...)
{
    if (check->status != VF_CHECK_HOLDS &&
        !(check->status == VF_CHECK_UNDECIDED && status == VF_CHECK_VIOLATED))
        return false;
    check->status = status;
    check->first_time = time;
    check->agent_count = check->number_count = 0;
    WORD_DETAIL(check, format);
    return true;
}

void vf_check_skip(vf_check *check, const char *format, ...)
{
    check->status = VF_CHECK_NOT_APPLICABLE;
    WORD_DETAIL(check, format);
}

void vf_check_confirm(vf_check *check, const char *format, ...)
{
    if (check->status == VF_CHECK_HOLDS)
        WORD_DETAIL(check, format);
}

void vf_check_blame(vf_check *check, int32_t agent)
{
    if (check->agent_count < VF_CHECK_AGENTS)
        check->agents[check->agent_count++] = agent;
}

void vf_check_number(vf_check *check, const char *name, double value)
{
    size_t k = 0;
    while (k < check->number_count && strcmp(check->numbers[k].name, name) != 0)
        k++;
    if (k == VF_CHECK_NUMBERS)
        return;
    check->number_count += k == check->number_count;
    check->numbers[k].name = name;
    check->numbers[k].value = value;
}

vf_status vf_checks_verdict(const vf_check *checks, size_t count)
{
    vf_status verdict = VF_OK;
    for (size_t k = 0; k < count; k++) {
        if (checks[k].status == VF_CHECK_VIOLATED)
            return VF_VIOLATED;
        if (checks[k].status == VF_CHECK_UNDECIDED)
            verdict = VF_UNDECIDED;
    }
    return verdict;
}

const char *vf_verdict_name(vf_status verdict)
{
    return verdict == VF_OK ? "holds" : verdict == VF_VIOLATED ? "violated" : "undecided";
}

json_t *vf_json_number(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

static json_t *check_json(const vf_check *check)
{
    json_t *object = json_pack("{ss ss ss}", "name", check->name, "status",
                               status_names[check->status], "detail", check->detail);
    if (check->status == VF_CHECK_VIOLATED || check->status == VF_CHECK_UNDECIDED) {
        json_t *agents = json_array();
        for (size_t k = 0; k < check->agent_count; k++)
            json_array_append_new(agents, json_integer(check->agents[k]));
        json_object_set_new(object, "first_time", vf_json_number(check->first_time));
        json_object_set_new(object, "agents", agents);
    }
    for (size_t k = 0; k < check->number_count; k++)
        json_object_set_new(object, check->numbers[k].name,
                            vf_json_number(check->numbers[k].value));
    return object;
}

json_t *vf_checks_json(const vf_check *checks, size_t count)
{
    json_t *array = json_array();
    for (size_t k = 0; k < count; k++)
        if (json_array_append_new(array, check_json(&checks[k])) != 0) {
            json_decref(array);
            return NULL;
        }
    return array;
}

void vf_checks_print(vf_text *text, const vf_check *checks, size_t count)
{
    for (size_t k = 0; k < count; k++)
        vf_text_print(text, "%-15s %s: %s\n", checks[k].name, status_names[checks[k].status],
                      checks[k].detail);
}
