/* The HTML file. */
#ifndef VF_REPORT_PAGE_H
#define VF_REPORT_PAGE_H

#include "veriflock.h"

#include <jansson.h>

/* Writes the page around `data`. An earlier file is replaced only by a whole page. */
vf_status vf_page_write(const char *path, const json_t *data, vf_error *error);

#endif
