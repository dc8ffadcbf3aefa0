#include "suite.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

uint64_t random_bits(uint64_t *state)
{
    uint64_t bits = *state += 0x9e3779b97f4a7c15U;
    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9U;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111ebU;
    return bits ^ bits >> 31;
}

double random_between(uint64_t *state, double low, double high)
{
    return low + (high - low) * ((double)(random_bits(state) >> 11) * 0x1p-53);
}

const char *outside_case(const char *name)
{
    static char path[4096];
    const char *folder = getenv("VERIFLOCK_CASES");
    snprintf(path, sizeof path, "%s/%s", folder ? folder : "../shared/cases", name);
    if (access(path, R_OK) == 0)
        return path;
    fprintf(stderr, "skipped: the outside case %s is absent\n", name);
    return NULL;
}

int main(int argc, char **argv)
{
    Suite *suite = suite_create(argc > 0 ? argv[0] : "tests");
    TCase *tests = tcase_create("all");
    tcase_set_timeout(tests, 600); /* catches a hang; speed belongs to the benchmarks */
    add_tests(tests);
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_ENV);
    int failed = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failed == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
