/* CPU seconds to read a million points, against fgets with strtod. */
#include "veriflock.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

enum { POINTS = 1000000, ROUNDS = 7 };

static double seconds(void)
{
    return (double)clock() / CLOCKS_PER_SEC;
}

static double *read_with_veriflock(const char *path)
{
    int dimension;
    size_t count;
    double *positions;
    vf_points_read(path, &dimension, &count, &positions, NULL);
    return positions;
}

static double *read_with_strtod(const char *path)
{
    FILE *file = fopen(path, "r");
    if (!file)
        return NULL;
    double *positions = calloc(POINTS, 2 * sizeof *positions);
    char line[100], *end;
    for (size_t k = 0; positions && k < POINTS && fgets(line, sizeof line, file); k++) {
        positions[2 * k] = strtod(line, &end);
        positions[2 * k + 1] = strtod(end + 1, NULL);
    }
    fclose(file);
    return positions;
}

static double fastest(double *(*reader)(const char *), const char *path, double *checksum)
{
    double best = INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
        double start = seconds(), *positions = reader(path);
        best = fmin(best, seconds() - start);
        *checksum = positions ? 0 : NAN;
        for (size_t k = 0; positions && k < (size_t)2 * POINTS; k++)
            *checksum += positions[k];
        free(positions);
    }
    return best;
}

static bool compare(const char *path, int digits, bool crlf)
{
    FILE *file = fopen(path, "w");
    if (!file)
        return false;
    for (int k = 0; k < POINTS; k++)
        fprintf(file, "%.*g,%.*g%s", digits, 1000 * drand48(), digits, 1000 * drand48(),
                crlf ? "\r\n" : "\n");
    fclose(file);
    double our_sum, their_sum;
    double ours = fastest(read_with_veriflock, path, &our_sum);
    double theirs = fastest(read_with_strtod, path, &their_sum);
    printf("%2d digits, %-4s  veriflock %.3f s  strtod %.3f s\n", digits, crlf ? "CRLF" : "LF",
           ours, theirs);
    return our_sum == their_sum;
}

int main(int argc, char **argv)
{
    bool agree = argc == 2 && compare(argv[1], 17, false) && compare(argv[1], 6, false) &&
                 compare(argv[1], 9, true);
    if (argc == 2)
        unlink(argv[1]);
    return agree ? EXIT_SUCCESS : EXIT_FAILURE;
}
