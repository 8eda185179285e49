namespace Batten.Geometry;

/// <summary>
/// Where two curves, or a curve and itself, are within a tolerance. Every pair of simple segments reports what it finds, and
/// reports that a continuous contact connects become one: an overlap if it is long, and otherwise one point.
/// </summary>
internal sealed class CurveMeetings
{
    private readonly Track _first;
    private readonly Track _second;
    private readonly double _tolerance;

    /// <summary>Both are in one frame, in which the tolerance is given too. Pass the same segments twice for one curve.</summary>
    public CurveMeetings(Segments first, Segments second, double tolerance)
    {
        _tolerance = tolerance;
        _first = new Track(first, tolerance);
        _second = first == second ? _first : new Track(second, tolerance);
    }

    private bool IsSelf => _first == _second;

    /// <summary>In order along the first curve.</summary>
    public List<Meeting> Find()
    {
        List<Meeting> reports = [];
        var pairs = new SegmentMeetings(_tolerance, 16 * Floating.Epsilon, reports);
        for (int i = 0; i < _first.Parts.Count; i++)
        {
            foreach (int j in _second.Search.Tree.Near(_first.Parts[i].Box, _tolerance).Where(j => !IsSelf || j > i))
            {
                pairs.Add(_first.Search.Projector(i), _second.Search.Projector(j));
            }
        }

        // A group stays open for as long as the first curve has not moved away from its end.
        List<List<Meeting>> groups = [],
            open = [];
        foreach (Meeting report in reports.OrderBy(report => report.T.Start).ThenBy(report => report.T.End))
        {
            open.RemoveAll(group =>
                group[^1].T.End < report.T.Start && !_second.IsWithin(_first.At(Middle(group[^1].T.End, report.T.Start)), 2 * _tolerance)
            );
            List<Meeting>? joined = open.Find(group => Continues(group[^1], report));
            if (joined is null)
            {
                groups.Add(joined = []);
                open.Add(joined);
            }

            // The report that reaches furthest stays last.
            joined.Insert(joined.Count > 0 && joined[^1].T.End > report.T.End ? joined.Count - 1 : joined.Count, report);
        }

        List<Meeting> meetings = [.. groups.Select(Summarise).OfType<Meeting>()];
        return
        [
            .. meetings
                .Where(meeting => meeting.Length > 0 || !meetings.Exists(other => other != meeting && Repeats(meeting, other)))
                .OrderBy(meeting => meeting.T.Start),
        ];
    }

    private static double Middle(double a, double b) => Rows.Lerp(a, b, 0.5);

    private bool Continues(Meeting before, Meeting next)
    {
        if (next.T.End <= before.T.End && before.Length > 0)
        {
            // Within an overlap, it is the same contact if it is on the same part of the second curve.
            return new Interval(Math.Min(before.S0, before.S1), Math.Max(before.S0, before.S1)).Contains(Middle(next.S0, next.S1))
                || _second.StaysNear(before.S0, next.S0)
                || _second.StaysNear(before.S1, next.S1);
        }

        // Two overlaps that run opposite ways meet where a curve doubles back, and stay two.
        if (before.Length > 0 && next.Length > 0 && before.S1 > before.S0 != next.S1 > next.S0)
        {
            return false;
        }

        return Enumerable
            .Range(1, 3)
            .All(k =>
                _second.IsWithin(_first.At(Rows.Lerp(before.T.End, next.T.Start, k / 4.0)), 2 * _tolerance, before.S1, next.S0)
                && _first.IsWithin(_second.At(Rows.Lerp(before.S1, next.S0, k / 4.0)), 2 * _tolerance, before.T.End, next.T.Start)
            );
    }

    private Meeting? Summarise(List<Meeting> group)
    {
        // Around a touching point the curves are within the tolerance for about its square root.
        Meeting[] overlaps = [.. group.Where(report => report.Length > 0).OrderBy(report => report.T.Start)];
        double length = overlaps.Sum(report => report.Length);
        if (length > 4 * Math.Sqrt(_tolerance))
        {
            return new Meeting(new Interval(overlaps[0].T.Start, overlaps[^1].T.End), overlaps[0].S0, overlaps[^1].S1, 0, length);
        }

        // A curve is always near itself at the joints of its segments, across a closed seam, and on both sides of a cusp.
        if (IsSelf && group.Exists(report => _first.StaysNear(report.T.End, report.S1) || _first.StaysNear(report.T.Start, report.S0)))
        {
            return null;
        }

        Meeting best = group.OrderBy(report => report.Gap).First();
        best = new Meeting(new Interval(best.T.Start, best.T.Start), best.S0, best.S0, best.Gap);
        return Touch(group, best) ?? best;
    }

    /// <summary>Where tangents are parallel the distance hardly changes, but the angle between them does, and places the point.</summary>
    private Meeting? Touch(List<Meeting> group, Meeting best)
    {
        (double S, double Gap, double Angle) At(double t)
        {
            (double s, double gap) = _second.Project(_first.At(t), group.Min(report => report.S0), group.Max(report => report.S1));
            return (s, gap, _first.Direction(t).Cross(_second.Direction(s)).Length);
        }

        if (At(best.T.Start).Angle > 1e3 * Math.Sqrt(_tolerance) || _first.Direction(best.T.Start) == default)
        {
            return null;
        }

        (double low, double high) = _first.Around(
            group.Min(report => report.T.Start),
            group.Max(report => report.T.End),
            t => At(t).Gap <= _tolerance
        );
        for (int step = 0; step < 90 && low < high; step++)
        {
            (double left, double right) = (Rows.Lerp(low, high, 1.0 / 3), Rows.Lerp(low, high, 2.0 / 3));
            (low, high) = At(left).Angle <= At(right).Angle ? (low, right) : (left, high);
        }

        // A shallow crossing has no such place inside its contact, and keeps its own.
        (double along, double distance, double angle) = At(low);
        return distance <= _tolerance && angle < At(best.T.Start).Angle / 16
            ? new Meeting(new Interval(low, low), along, along, distance)
            : null;
    }

    /// <summary>Whether a point is found a second time, across the seam of a closed curve or at the end of an overlap.</summary>
    private bool Repeats(Meeting point, Meeting other)
    {
        bool Same(double t, double s) =>
            (_first.StaysNear(point.T.Start, t) && _second.StaysNear(point.S0, s))
            || (IsSelf && _first.StaysNear(point.T.Start, s) && _first.StaysNear(point.S0, t));

        bool preferred = other.Length > 0 || (other.Gap, other.T.Start, other.S0).CompareTo((point.Gap, point.T.Start, point.S0)) < 0;
        return preferred
            && (Same(other.T.Start, other.S0) || Same(other.T.End, other.S1) || (other.Length == 0 && TouchesOverSeam(point, other)));
    }

    private bool TouchesOverSeam(Meeting one, Meeting other)
    {
        bool IsOn(Track track, Vec3 point, double a, double b) =>
            Math.Min(track.Project(point, a, a).Distance, track.Project(point, b, b).Distance) <= 2 * _tolerance;

        (double t0, double t1, double s0, double s1) = (one.T.Start, other.T.Start, one.S0, other.S0);
        return (_first.Wraps(t0, t1) || _second.Wraps(s0, s1))
            && Enumerable
                .Range(1, 3)
                .All(k => IsOn(_second, _first.Between(t0, t1, k / 4.0), s0, s1) && IsOn(_first, _second.Between(s0, s1, k / 4.0), t0, t1));
    }
}
