// The peer for graphs.
//   cgal_graph POINTS.bin RANGE EDGES.bin   prints the seconds of the triangulation alone
//   cgal_graph POINTS.csv RANGE             prints the edges, with strtod and printf
#include "peer.hpp"

#include <cstdio>
#include <cstdlib>
#include <ctime>

static std::vector<double> read_points(FILE *file, bool binary)
{
    std::vector<double> at;
    double point[2];
    while (binary && fread(point, sizeof point, 1, file) == 1)
        at.insert(at.end(), point, point + 2);
    char line[256];
    for (bool header = true; !binary && fgets(line, sizeof line, file); header = false) {
        if (header)
            continue;
        char *comma = nullptr;
        at.push_back(strtod(line, &comma));
        at.push_back(strtod(comma + 1, nullptr));
    }
    return at;
}

int main(int argc, char **argv)
{
    FILE *file = argc > 2 ? fopen(argv[1], "rb") : nullptr;
    if (!file)
        return 2;
    const bool binary = argc > 3;
    const std::vector<double> at = read_points(file, binary);
    fclose(file);
    Triangulation mesh;
    const clock_t start = clock();
    triangulate(mesh, at.data(), at.size() / 2);
    const double seconds = static_cast<double>(clock() - start) / CLOCKS_PER_SEC;
    const std::vector<Pair> pairs = edges_of(mesh, strtod(argv[2], nullptr));
    if (!binary) {
        puts("i,j");
        for (const Pair &pair : pairs)
            printf("%d,%d\n", pair.first, pair.second);
        return 0;
    }
    printf("%.6f\n", seconds);
    FILE *out = fopen(argv[3], "wb");
    if (!out)
        return 2;
    fwrite(pairs.data(), sizeof(Pair), pairs.size(), out);
    return fclose(out) == 0 ? 0 : 2;
}
