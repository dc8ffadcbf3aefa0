/* our_graph POINTS.bin RANGE EDGES.bin: prints the seconds of vf_graph. A range of 0 means the full
   Delaunay graph. */
#include "veriflock.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>

static double *read_points(const char *path, size_t *count)
{
    struct stat about;
    FILE *file = stat(path, &about) == 0 ? fopen(path, "rb") : NULL;
    if (!file)
        return NULL;
    double *at = malloc((size_t)about.st_size);
    *count = at ? fread(at, 2 * sizeof *at, (size_t)about.st_size / (2 * sizeof *at), file) : 0;
    fclose(file);
    return at;
}

int main(int argc, char **argv)
{
    size_t count = 0, pair_count = 0;
    double *at = argc == 4 ? read_points(argv[1], &count) : NULL;
    if (!at)
        return 2;
    const double range = strtod(argv[2], NULL);
    int32_t *pairs = NULL;
    const clock_t start = clock();
    vf_status status = vf_graph(range > 0 ? VF_GRAPH_LIMITED_DELAUNAY : VF_GRAPH_DELAUNAY, range, 2,
                                count, at, &pairs, &pair_count, NULL);
    printf("%.6f\n", (double)(clock() - start) / CLOCKS_PER_SEC);
    free(at);
    FILE *out = status == VF_OK ? fopen(argv[3], "wb") : NULL;
    if (out)
        fwrite(pairs, 2 * sizeof *pairs, pair_count, out);
    vf_free(pairs);
    return out && fclose(out) == 0 ? 0 : 2;
}
