/* Replays the fuzzer's seeds, and every input with which it once found a fault. */
#include "../fuzz/targets.h"
#include "scratch.h"
#include "suite.h"

#include <glob.h>
#include <libgen.h>
#include <stdio.h>

static glob_t inputs;

START_TEST(survives)
{
    static char bytes[1 << 16];
    ck_assert_uint_gt(inputs.gl_pathc, 0);
    char *path = inputs.gl_pathv[_i];
    FILE *file = fopen(path, "rb");
    ck_assert_ptr_nonnull(file);
    size_t size = fread(bytes, 1, sizeof bytes, file);
    fclose(file);
    const char *scratch = scratch_path(".");
    ck_assert_msg(size < sizeof bytes, "%s is too large", path);
    fuzz_one(basename(dirname(path)), scratch, bytes, size);
}
END_TEST

void add_tests(TCase *tests)
{
    int count = glob("tests/fuzz/inputs/*/*", 0, NULL, &inputs) == 0 ? (int)inputs.gl_pathc : 1;
    tcase_add_loop_test(tests, survives, 0, count);
}
