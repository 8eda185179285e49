/* Times GSL on one workload. */
#include <gsl/gsl_interp.h>
#include <gsl/gsl_version.h>

#include "peer.h"

static double *x, *y, *at, *result;
static size_t sites, points;
static gsl_interp *spline;
static gsl_interp_accel *accelerator;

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

    return report(result, points, seconds);
}
