using System.Runtime.CompilerServices;

namespace SvFast.Models;

/// <summary>A point or direction in a <see cref="ParameterSpace"/>, held on the stack. Entries past its dimension are zero.</summary>
[InlineArray(Capacity)]
internal struct Coordinates
{
    public const int Capacity = 4;

    private double _first;

    public static double Dot(in Coordinates left, in Coordinates right)
    {
        double sum = 0;
        for (int i = 0; i < Capacity; i++)
        {
            sum += left[i] * right[i];
        }

        return sum;
    }

    public readonly Coordinates Times(double multiple) => default(Coordinates).Plus(multiple, this);

    /// <summary>This point plus <paramref name="multiple"/> times <paramref name="direction"/>.</summary>
    public readonly Coordinates Plus(double multiple, in Coordinates direction)
    {
        Coordinates sum = this;
        for (int i = 0; i < Capacity; i++)
        {
            sum[i] += multiple * direction[i];
        }

        return sum;
    }
}
