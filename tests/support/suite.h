/* Each tests/unit/test_*.c is one program: it defines add_tests, and support/main.c runs them
   from the top of the source tree. */
#ifndef TESTS_SUITE_H
#define TESTS_SUITE_H

#include "veriflock.h"

#include <check.h>

void add_tests(TCase *tests);

/* Asserts that `call`, which names the vf_error `error`, gives VF_OK. */
#define ASSERT_OK(call)                                                                            \
    do {                                                                                           \
        vf_error error = {{0}};                                                                    \
        vf_status asserted = (call);                                                               \
        ck_assert_msg(asserted == VF_OK, "%s gave %d: %s", #call, asserted, error.message);        \
    } while (0)

/* Seeded random numbers (SplitMix64): `state` is any seed. */
uint64_t random_bits(uint64_t *state);
double random_between(uint64_t *state, double low, double high);

/* The path of a file of outside cases, in a buffer that the next call reuses. If it is absent,
   says that the test is skipped and returns NULL. */
const char *outside_case(const char *name);

#endif
