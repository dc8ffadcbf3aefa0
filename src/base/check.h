/* The checks that `run` and `audit` report. */
#ifndef VF_BASE_CHECK_H
#define VF_BASE_CHECK_H

#include "base/text.h"

#include <jansson.h>

typedef enum {
    VF_CHECK_HOLDS,
    VF_CHECK_VIOLATED,
    VF_CHECK_UNDECIDED,
    VF_CHECK_NOT_APPLICABLE
} vf_check_status;

enum { VF_CHECK_AGENTS = 8, VF_CHECK_NUMBERS = 8 };

typedef struct {
    const char *name; /* this and the numbers' names are string literals */
    vf_check_status status;
    double first_time; /* of a violation, or failing that of the first doubt */
    size_t agent_count, number_count;
    int32_t agents[VF_CHECK_AGENTS];
    struct {
        const char *name;
        double value;
    } numbers[VF_CHECK_NUMBERS];
    char detail[400]; /* one plain sentence: what holds, what broke, or why it does not apply */
} vf_check;

/* Records a violation or a doubt, clearing the agents and numbers. Returns false, and changes
   nothing, if the check already has one as grave: the first is the one to show. */
bool vf_check_raise(vf_check *check, vf_check_status status, double time, const char *format, ...)
    VF_PRINTF(4);
void vf_check_skip(vf_check *check, const char *format, ...) VF_PRINTF(2);

/* Words a check that holds; does nothing to any other. */
void vf_check_confirm(vf_check *check, const char *format, ...) VF_PRINTF(2);
void vf_check_blame(vf_check *check, int32_t agent);

/* Sets a number, replacing one of the same name. */
void vf_check_number(vf_check *check, const char *name, double value);

vf_status vf_checks_verdict(const vf_check *checks, size_t count);

/* "holds", "violated" or "undecided". */
const char *vf_verdict_name(vf_status verdict);

/* An array of {name, status, detail, first_time, agents, and each number under its name}. */
json_t *vf_checks_json(const vf_check *checks, size_t count);
void vf_checks_print(vf_text *text, const vf_check *checks, size_t count);

/* A JSON number, or null for what JSON cannot hold. */
json_t *vf_json_number(double value);

#endif
