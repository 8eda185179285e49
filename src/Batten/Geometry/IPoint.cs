namespace Batten.Geometry;

/// <summary>What <see cref="Vec2"/> and <see cref="Vec3"/> share. Curves take no other type of point.</summary>
public interface IPoint<TPoint> : IEquatable<TPoint>
    where TPoint : unmanaged, IPoint<TPoint>
{
    /// <summary>The Euclidean length, which overflows only if it is itself too large.</summary>
    double Length { get; }

    /// <summary>The dot product.</summary>
    double Dot(TPoint other);

    /// <summary>The Euclidean distance.</summary>
    double DistanceTo(TPoint other);

    /// <summary>The unit vector in this direction, or zero for zero.</summary>
    TPoint Normalised();
}
