/* libFuzzer's entry. FUZZ_TARGET names the reader, and FUZZ_SCRATCH a folder for its files. */
#include "targets.h"

#include <stdint.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    const char *target = getenv("FUZZ_TARGET"), *scratch = getenv("FUZZ_SCRATCH");
    if (!target || !scratch)
        abort();
    fuzz_one(target, scratch, (const char *)bytes, size);
    return 0;
}
