/* The sizes past which input is refused. docs/formats.md lists them for users. */
#ifndef VF_BASE_LIMITS_H
#define VF_BASE_LIMITS_H

enum {
    VF_MAX_LINE_BYTES = 16 << 20,
    VF_MAX_SCENARIO_BYTES = 1 << 20,
    VF_MAX_AGENTS = 10000000,
    VF_MAX_EDGES = 100000000,
    VF_MAX_FRAMES = 100000000,
    VF_MAX_DIGITS = 1000,       /* asked of `golden` */
    VF_MAX_NUMBER_BYTES = 2000, /* of one number in a file */
    VF_MAX_GROUPS = 64
};

#endif
