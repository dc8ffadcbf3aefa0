/* Scenario files as people save them. */
#include "base/memory.h"
#include "scenario/keys.h"
#include "suite.h"

#include <string.h>

static const char *const spellings[] = {
    "[time]\noutput_interval = 0.5\n",
    "\xef\xbb\xbf[TIME]\r\nOutput-Interval=0.5\r\n",
    "# a comment\n\n  [ time ]  ; another\n\toutput interval : 0,5   # a third",
    "[time]\n  duration = 1\n  output_interval\xc2\xa0= \"0.5\"\n",
    "[time]\routput_interval = 0.5\r",
    "My first flock\n==============\n\n[time]\noutput_interval = 0.5;\n"};

START_TEST(reads_every_spelling_alike)
{
    const vf_key key = {"time.output_interval", VF_KEY_POSITIVE, VF_REQUIRED, NULL};
    vf_scenario *scenario;
    ASSERT_OK(vf_scenario_parse(spellings[_i], &scenario, &error));
    ck_assert_ptr_nonnull(vf_scenario_text(scenario, key.name));
    ASSERT_OK(vf_key_normalise(scenario, key.name, &key, &error));
    ck_assert_str_eq(vf_scenario_text(scenario, key.name), "0.5");
    vf_scenario_free(scenario);
}
END_TEST

static const char *const bad_texts[][2] = {
    {"range = 1\n", "scenario:1: 'range' comes before any section"},
    {"[model]\nrange = 1\n\nRange = 2\n", "scenario:4: model.range is also given on line 2"},
    {"[model]\nrange =\n", "scenario:2: model.range has no value"},
    {"[model]\nrange 1\nlaw = disk\n", "scenario:2: expected `[section]` or `key = value`"},
    {"[model\nrange = 1\n", "scenario:1: expected `[section]`"},
    {"x,y,vx,vy\n0,0,0,0\n", "no [section]"}};

START_TEST(names_the_line_of_a_fault)
{
    vf_scenario *scenario;
    vf_error error;
    ck_assert_int_eq(vf_scenario_parse(bad_texts[_i][0], &scenario, &error), VF_FAILED);
    ck_assert_msg(strstr(error.message, bad_texts[_i][1]), "said: %s", error.message);
}
END_TEST

static const struct {
    vf_key_kind kind;
    const char *assignment, *plain, *complaint;
} values[] = {{VF_KEY_WHOLE, "a.b=1e3", "1000", NULL},
              {VF_KEY_VECTOR, "a.b=(0.5, -1)", "0.5 -1", NULL},
              {VF_KEY_VECTOR, "a.b=[ 1,2,3 ]", "1 2 3", NULL},
              {VF_KEY_VECTOR, "a.b=0,5; 1,5", "0.5 1.5", NULL},
              {VF_KEY_WORD, "a.b=TRUE", "yes", NULL},
              {VF_KEY_REAL, "a.b=1,000", NULL, "could mark decimals or thousands"},
              {VF_KEY_REAL, "a.b=1 m", NULL, "must be a finite number"},
              {VF_KEY_WHOLE, "a.b=2.5", NULL, "a whole number"},
              {VF_KEY_VECTOR, "a.b=0,5 1,5", NULL, "could be decimal marks"},
              {VF_KEY_VECTOR, "a.b=1", NULL, "two or three numbers"}};

START_TEST(makes_values_plain)
{
    const vf_key key = {"a.b", values[_i].kind, VF_REQUIRED, "yes, no"};
    vf_scenario *scenario;
    vf_error refusal = {{0}};
    ASSERT_OK(vf_scenario_parse("", &scenario, &error));
    ASSERT_OK(vf_scenario_set(scenario, values[_i].assignment, &error));
    vf_status status = vf_key_normalise(scenario, key.name, &key, &refusal);
    ck_assert_msg(status == (values[_i].plain ? VF_OK : VF_FAILED), "said: %s", refusal.message);
    if (values[_i].plain)
        ck_assert_str_eq(vf_scenario_text(scenario, key.name), values[_i].plain);
    else
        ck_assert_msg(strstr(refusal.message, values[_i].complaint), "said: %s", refusal.message);
    vf_scenario_free(scenario);
}
END_TEST

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, reads_every_spelling_alike, 0, VF_LENGTH(spellings));
    tcase_add_loop_test(tests, names_the_line_of_a_fault, 0, VF_LENGTH(bad_texts));
    tcase_add_loop_test(tests, makes_values_plain, 0, VF_LENGTH(values));
}
