/* Each reader, fed arbitrary bytes. A fault shows as a crash, or as an abort on a broken promise. */
#ifndef TESTS_FUZZ_TARGETS_H
#define TESTS_FUZZ_TARGETS_H

#include <stddef.h>

/* `target` is number, points, agents, scenario, log, events or folder. `scratch` is a folder. */
void fuzz_one(const char *target, const char *scratch, const char *bytes, size_t size);

#endif
