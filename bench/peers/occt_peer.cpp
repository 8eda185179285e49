// Times OpenCASCADE on a rational curve: x holds the knots, and y rows of (x, y, z, weight).
#include <Extrema_ExtPC.hxx>
#include <GCPnts_AbscissaPoint.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <GeomLProp_CLProps.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Standard_Version.hxx>
#include <map>
#include <vector>

#include "peer.h"

static double *at;
static size_t count;
static std::vector<double> result;
static Handle(Geom_BSplineCurve) curve;

static void add(const gp_XYZ &point) { result.insert(result.end(), {point.X(), point.Y(), point.Z()}); }

template <class Curve> static void evaluate(const Curve &source)
{
    result.resize(3 * count);
    gp_Pnt point;
    for (size_t i = 0; i < count; i++) {
        source.D0(at[i], point);
        point.Coord(result[3 * i], result[3 * i + 1], result[3 * i + 2]);
    }
}

static void closest()
{
    result.clear();
    GeomAdaptor_Curve adaptor(curve);
    Extrema_ExtPC search;
    search.Initialize(adaptor, curve->FirstParameter(), curve->LastParameter());
    for (size_t i = 0; i < count; i += 3) {
        gp_Pnt query(at[i], at[i + 1], at[i + 2]);
        search.Perform(query);
        double least = fmin(query.SquareDistance(curve->StartPoint()), query.SquareDistance(curve->EndPoint()));
        for (int k = 1; search.IsDone() && k <= search.NbExt(); k++) least = fmin(least, search.SquareDistance(k));
        result.push_back(sqrt(least));
    }
}

static void length() { result = {GCPnts_AbscissaPoint::Length(GeomAdaptor_Curve(curve), 1e-9)}; }

// For each parameter: the point, three derivatives and the curvature.
static void describe()
{
    for (size_t i = 0; i < count; i++) {
        add(curve->Value(at[i]).XYZ());
        for (int order = 1; order <= 3; order++) add(curve->DN(at[i], order).XYZ());
        result.push_back(GeomLProp_CLProps(curve, at[i], 2, 1e-12).Curvature());
    }
}

static void read_curve()
{
    size_t knot_count, values;
    double *knots = read_doubles("x.f64", &knot_count), *rows = read_doubles("y.f64", &values);
    int points = (int)(values / 4), next = 1;
    TColgp_Array1OfPnt poles(1, points);
    TColStd_Array1OfReal weights(1, points);
    for (int i = 1; i <= points; i++, rows += 4) {
        poles(i) = gp_Pnt(rows[0], rows[1], rows[2]);
        weights(i) = rows[3];
    }

    std::map<double, int> runs;
    for (size_t i = 0; i < knot_count; i++) runs[knots[i]]++;
    TColStd_Array1OfReal distinct(1, (int)runs.size());
    TColStd_Array1OfInteger copies(1, (int)runs.size());
    for (auto [knot, multiplicity] : runs) {
        distinct(next) = knot;
        copies(next++) = multiplicity;
    }

    curve = new Geom_BSplineCurve(poles, weights, distinct, copies, (int)knot_count - points - 1);
}

int main(int argc, char **argv)
{
    if (argc == 2) return puts(OCC_VERSION_COMPLETE) < 0;
    if (argc != 3 || chdir(argv[2])) return 1;
    read_curve();
    at = read_doubles("at.f64", &count);

    double seconds = 0;
    if (strcmp(argv[1], "describe") == 0) {
        describe();
    } else if (strcmp(argv[1], "closest") == 0) {
        seconds = best_seconds(closest);
    } else if (strcmp(argv[1], "length") == 0) {
        seconds = best_seconds(length);
    } else {
        // The adaptor's cache of one span helps sorted points and hinders random ones.
        seconds = fmin(best_seconds([] { evaluate(*curve); }), best_seconds([] { evaluate(GeomAdaptor_Curve(curve)); }));
    }

    return report(result.data(), result.size(), seconds);
}
