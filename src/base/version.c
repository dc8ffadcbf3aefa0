#include "veriflock.h"

const char *vf_version(void)
{
    return VF_VERSION;
}
