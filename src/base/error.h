/* Reporting failure to the caller. */
#ifndef VF_BASE_ERROR_H
#define VF_BASE_ERROR_H

#include "veriflock.h"

#define VF_PRINTF(format_at) __attribute__((format(printf, (format_at), (format_at) + 1)))

void vf_explain(vf_error *error, const char *format, ...) VF_PRINTF(2);

/* Macros, so that the compiler and the analyser see which status comes back. */
#define VF_FAIL(error, ...) (vf_explain((error), __VA_ARGS__), (vf_status)VF_FAILED)
#define VF_GIVE_UP(error, ...) (vf_explain((error), __VA_ARGS__), (vf_status)VF_UNDECIDED)
#define VF_NO_MEMORY(error) VF_FAIL((error), "out of memory")

/* Returns from the calling function unless `call` gives VF_OK. */
#define VF_TRY(call)                                                                               \
    do {                                                                                           \
        vf_status tried = (call);                                                                  \
        if (tried != VF_OK)                                                                        \
            return tried;                                                                          \
    } while (0)

#endif
