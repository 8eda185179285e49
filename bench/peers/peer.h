/* What the C and C++ peers share. Each is run as PEER WORKLOAD FOLDER: it reads the folder's raw doubles,
   writes result.f64 there, and prints the best seconds of its fastest route. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static double *read_doubles(const char *name, size_t *count)
{
    FILE *file = fopen(name, "rb");
    if (!file || fseek(file, 0, SEEK_END)) exit(1);
    *count = (size_t)ftell(file) / sizeof(double);
    rewind(file);
    double *values = (double *)malloc(*count * sizeof(double));
    if (fread(values, sizeof(double), *count, file) != *count) exit(1);
    fclose(file);
    return values;
}

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static double best_seconds(void (*work)(void))
{
    double best = INFINITY, begin = now();
    for (int runs = 0; runs < 3 || now() - begin < 1; runs++) {
        double start = now();
        work();
        best = fmin(best, now() - start);
    }
    return best;
}

/* Returns the exit status. */
static int report(const double *result, size_t count, double seconds)
{
    FILE *file = fopen("result.f64", "wb");
    if (!file || fwrite(result, sizeof(double), count, file) != count || fclose(file)) return 1;
    printf("%.17g\n", seconds);
    return 0;
}
