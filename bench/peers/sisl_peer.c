/* Times SISL on a rational curve: x holds the knots, and y rows of (x, y, z, weight). */
#include <sisl.h>

#include "peer.h"

static double *at, *result;
static size_t count;
static SISLCurve *curve;

static void evaluate(void)
{
    int left = 0, status;
    for (size_t i = 0; i < count; i++) s1221(curve, 0, at[i], &left, result + 3 * i, &status);
}

static void closest(void)
{
    for (size_t i = 0; i < count / 3; i++) {
        double *parameters = NULL, *query = at + 3 * i, point[3];
        SISLIntcurve **stretches = NULL;
        int found = 0, stretch_count = 0, left = 0, status;
        s1953(curve, query, 3, 1e-15, 1e-9, &found, &parameters, &stretch_count, &stretches, &status);
        s1221(curve, 0, found ? parameters[0] : 0, &left, point, &status);
        result[i] = hypot(hypot(point[0] - query[0], point[1] - query[1]), point[2] - query[2]);
        free(parameters);
    }
}

static void length(void)
{
    int status;
    s1240(curve, 1e-9, result, &status);
}

int main(int argc, char **argv)
{
    if (argc == 2) return puts("4.6") < 0;
    if (argc != 3 || chdir(argv[2])) return 1;
    size_t knot_count, values;
    double *knots = read_doubles("x.f64", &knot_count), *rows = read_doubles("y.f64", &values);
    at = read_doubles("at.f64", &count);
    result = calloc(3 * count + 1, sizeof(double));
    for (size_t i = 0; i < values; i++) rows[i] *= i % 4 < 3 ? rows[i | 3] : 1;

    const int rational = 2, copy = 1;
    curve = newCurve((int)(values / 4), (int)(knot_count - values / 4), knots, rows, rational, 3, copy);
    if (strcmp(argv[1], "closest") == 0) return report(result, count / 3, best_seconds(closest));
    if (strcmp(argv[1], "length") == 0) return report(result, 1, best_seconds(length));
    return report(result, 3 * count, best_seconds(evaluate));
}
