/* Text files, however they were saved. */
#ifndef VF_IO_DECODE_H
#define VF_IO_DECODE_H

#include "veriflock.h"

/* A whole file of at most `limit` bytes as terminated UTF-8 with \n line ends, for free. */
vf_status vf_read_text(const char *path, size_t limit, char **text, vf_error *error);

#endif
