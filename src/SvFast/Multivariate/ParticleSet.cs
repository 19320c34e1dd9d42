using SvFast.Observations;
using SvFast.Parameters;
using SvFast.Simd;

namespace SvFast.Multivariate;

/// <summary>
/// Equally weighted particles of the coming day's states: those of a particle filter, or the paths of a forecast. After
/// <see cref="Project"/> it is also the law of a portfolio's return, summed over the days simulated so far and the coming one.
/// </summary>
internal abstract class ParticleSet(MultivariateStructure structure, int count, FilterOptions options) : ILossDistribution
{
    /// <summary>Particles share their parameters' values in multiples of this, which is a whole number of vectors at any width.</summary>
    public const int Group = 16;

    private const int MostNumbers = 100_000_000;

    public int Count => count;

    public FilterOptions Options => options;

    /// <summary>The number of days so far. This and the seed determine the next day's random numbers.</summary>
    public long Steps { get; protected set; }

    public double EffectiveCount { get; protected set; } = count;

    public double Mean { get; protected set; }

    public double Variance { get; protected set; }

    /// <summary>The particles of a filter.</summary>
    public static ParticleSet Create(MultivariateParameters parameters, FilterOptions options, int run = 0)
    {
        options = CheckOptions(options).For(default) with { Kind = FilterKind.Particle };
        return Create(parameters.Structure, [parameters.Values], options.Particles!.Value, options, RandomStream.Particles - (16L * run));
    }

    /// <summary>At least <paramref name="count"/> particles, divided equally and in order among the sets of parameter values.</summary>
    public static ParticleSet Create(MultivariateStructure structure, double[][] values, int count, FilterOptions options, long stream)
    {
        long rounded = (((count - 1L) / (Group * values.Length)) + 1) * Group * values.Length;
        return rounded * structure.States <= MostNumbers
            ? LaneWidths.Common.Create(new Factory(structure, values, (int)rounded, options, stream))
            : throw Guard.Argument(
                nameof(options),
                $"{rounded:N0} particles or paths of {structure.States} states exceed {MostNumbers:N0} in all; use fewer.");
    }

    public static FilterOptions CheckOptions(FilterOptions options) => options.Kind == FilterKind.Grid || options.ParameterDraws > 0
        ? throw Guard.Argument(nameof(options), $"A multivariate filter has particles at fixed parameters; ask for no grid and no draws.")
        : options;

    public static void CheckWeights(ReadOnlySpan<double> weights, int series)
    {
        double largest = 0;
        foreach (double weight in weights)
        {
            largest = Math.Max(largest, Math.Abs(weight));
        }

        if (weights.Length != series || largest is not (> 1e-30 and < 1e30))
        {
            throw Guard.Argument(nameof(weights), $"Give a finite weight for each of the {series} series, and not all zero.");
        }
    }

    /// <summary>Draws the states from their stationary law.</summary>
    public abstract ParticleSet DrawStationary();

    /// <summary>Weights, resamples and moves the particles, and returns the log predictive density.</summary>
    public abstract double Update(ReadOnlySpan<double> returns);

    /// <summary>Returns the moments of the portfolio's return on the coming day, and then simulates that day if asked.</summary>
    public abstract (double Mean, double Variance) Project(ReadOnlySpan<double> weights, bool advance);

    public abstract LossTail Tail(double loss, bool mirrored);

    /// <summary>The log density of the projected return. Unlike the density of <see cref="Tail"/>, it has no floor.</summary>
    public abstract double LogDensity(double value);

    /// <summary>Updates on each row of returns in turn, and returns their log likelihood.</summary>
    public double UpdateAll(ReadOnlySpan<double> rows, CancellationToken cancellation)
    {
        double sum = 0;
        for (int series = structure.Series.Length; !rows.IsEmpty; rows = rows[series..])
        {
            cancellation.ThrowIfCancellationRequested();
            sum += Update(rows[..series]);
        }

        return sum;
    }

    public double[] GetState(int particle) => [.. Enumerable.Range(0, structure.States).Select(k => (double)State(particle, k))];

    /// <summary>Every particle's states, particle after particle.</summary>
    public double[] GetStates() => [.. Enumerable.Range(0, count).SelectMany(GetState)];

    public void SetState(int particle, ReadOnlySpan<double> states)
    {
        for (int k = 0; k < states.Length; k++)
        {
            State(particle, k) = (float)states[k];
        }
    }

    public void Restore(long steps, double effectiveCount, ReadOnlySpan<double> states)
    {
        Steps = steps;
        EffectiveCount = effectiveCount;
        for (int particle = 0; particle < count; particle++)
        {
            SetState(particle, states.Slice(particle * structure.States, structure.States));
        }
    }

    protected abstract ref float State(int particle, int state);

    private sealed class Factory(MultivariateStructure structure, double[][] values, int count, FilterOptions options, long stream)
        : ILaneFactory<ParticleSet>
    {
        public ParticleSet Create<V>()
            where V : unmanaged, ILanes<V> => new LaneParticleSet<V>(structure, values, count, options, stream);
    }
}
