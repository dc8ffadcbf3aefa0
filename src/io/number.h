/* Decimal numbers as text, whatever the locale. */
#ifndef VF_IO_NUMBER_H
#define VF_IO_NUMBER_H

#include <stdbool.h>
#include <stddef.h>

enum { VF_DOUBLE_TEXT = 32 };

/* Writes the shortest decimal that reads back as `value`, terminated, and returns its length. */
size_t vf_write_double(char out[VF_DOUBLE_TEXT], double value);

/* The nearest binary64 to a plain decimal such as -1.5e3, which must fill all `length` bytes.
   False for anything else, and for a decimal that overflows. */
bool vf_read_double(const char *text, size_t length, double *value);

#endif
