using SvFast.Simd;

namespace SvFast.States;

/// <summary>Where the state is a sum of components, a particle holds that sum and, in here, every component but the first.</summary>
internal interface ILaterComponents<V>
    where V : unmanaged, ILanes<V>
{
    int Count { get; }

    /// <summary>The standard deviation of the sum's noise.</summary>
    double Deviation { get; }

    /// <summary>The means for the coming day, one component after another.</summary>
    Span<V> Means { get; }

    float ValueAt(int component, int particle);

    /// <summary>Draws every component from its stationary law, and writes their sums.</summary>
    void Start(RandomStream random, Span<V> sums);

    /// <summary>Sets each particle's values to its ancestor's means or, with no ancestors, to its own.</summary>
    void Inherit(ReadOnlySpan<int> ancestors);

    /// <summary>Adds each component's noise, drawn conditionally on the standard normals that gave the noise of the sum.</summary>
    void AddNoise(ReadOnlySpan<V> normals, RandomStream random);

    /// <summary>
    /// Moves each component by its regression on the sum, when equally weighted sums go from <paramref name="before"/> to
    /// <paramref name="after"/> + <paramref name="shift"/>. If the components are jointly normal, that conditions them on the new sums.
    /// </summary>
    void FollowSum(ReadOnlySpan<V> before, ReadOnlySpan<V> after, double shift);

    /// <summary>Writes the coming day's means, and corrects those of the sum, which treat all of it as the first component.</summary>
    void Advance(ReadOnlySpan<V> shocks, Span<V> meansOfSum);
}
