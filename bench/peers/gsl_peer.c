/* Times GSL on one workload: gsl_peer WORKLOAD FOLDER.
   Reads the folder's raw doubles, writes result.f64 there, and prints the best seconds of the fastest route. */
#include <gsl/gsl_interp.h>
#include <gsl/gsl_version.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static double *x, *y, *at, *result;
static size_t sites, points;
static gsl_interp *spline;
static gsl_interp_accel *accelerator;

static double *read_doubles(const char *name, size_t *count)
{
    FILE *file = fopen(name, "rb");
    if (!file || fseek(file, 0, SEEK_END)) exit(1);
    *count = (size_t)ftell(file) / sizeof(double);
    rewind(file);
    double *values = malloc(*count * sizeof(double));
    if (fread(values, sizeof(double), *count, file) != *count) exit(1);
    fclose(file);
    return values;
}

static void build(void)
{
    gsl_interp_free(spline);
    spline = gsl_interp_alloc(gsl_interp_cspline, sites);
    gsl_interp_init(spline, x, y, sites);
    result[0] = gsl_interp_eval(spline, x, y, at[0], NULL);
}

static void evaluate(void)
{
    for (size_t i = 0; i < points; i++) result[i] = gsl_interp_eval(spline, x, y, at[i], accelerator);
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

int main(int argc, char **argv)
{
    if (argc == 2) return puts(gsl_version) < 0;
    if (argc != 3 || chdir(argv[2])) return 1;
    x = read_doubles("x.f64", &sites);
    y = read_doubles("y.f64", &sites);
    at = read_doubles("at.f64", &points);
    result = calloc(points, sizeof(double));

    double seconds;
    build();
    if (strcmp(argv[1], "cubic-build") == 0) {
        seconds = best_seconds(build);
        evaluate();
    } else {
        /* The accelerator helps sorted points and hinders random ones. */
        seconds = best_seconds(evaluate);
        accelerator = gsl_interp_accel_alloc();
        seconds = fmin(seconds, best_seconds(evaluate));
    }

    FILE *file = fopen("result.f64", "wb");
    if (!file || fwrite(result, sizeof(double), points, file) != points || fclose(file)) return 1;
    printf("%.17g\n", seconds);
    return 0;
}
