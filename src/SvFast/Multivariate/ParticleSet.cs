using SvFast.Parameters;
using SvFast.Simd;

namespace SvFast.Multivariate;

/// <summary>Equally weighted particles of the coming day's states: those of a particle filter, or the paths of a forecast.</summary>
internal abstract class ParticleSet(MultivariateStructure structure, double[][] values, int count, FilterOptions options)
    : PanelFilter(structure, options)
{
    /// <summary>Particles share their parameters' values in multiples of this, which is a whole number of vectors at any width.</summary>
    public const int Group = 16;

    private const int MostNumbers = 100_000_000;

    public int Count => count;

    /// <summary>The sets of parameter values, among which the particles are divided equally and in order.</summary>
    protected double[][] Values => values;

    /// <summary>At least <paramref name="count"/> particles.</summary>
    public static ParticleSet Create(MultivariateStructure structure, double[][] values, int count, FilterOptions options, long stream)
    {
        long rounded = (((count - 1L) / (Group * values.Length)) + 1) * Group * values.Length;
        return rounded * structure.States <= MostNumbers
            ? LaneWidths.Common.Create(new Factory(structure, values, (int)rounded, options, stream))
            : throw Guard.Argument(
                nameof(options),
                $"{rounded:N0} particles or paths of {structure.States} states exceed {MostNumbers:N0} in all; use fewer.");
    }

    /// <summary>The paths of a forecast, which have yet to be given their states.</summary>
    public static ParticleSet CreatePaths(MultivariateStructure structure, double[][] values, ForecastOptions options) =>
        Create(structure, values, options.Paths, new() { Seed = options.Seed }, RandomStream.Forecast);

    public override PanelFilter Start(PosteriorDraws draws, Func<int, double[]> statesOf)
    {
        foreach ((int particle, int draw) in draws.Resample(count).Index())
        {
            SetState(particle, statesOf(draw));
        }

        return this;
    }

    /// <summary>Draws each state from a normal law of its own.</summary>
    public abstract ParticleSet StartNormal(ReadOnlySpan<double> means, ReadOnlySpan<double> variances);

    /// <summary>
    /// Simulates the day of the last <see cref="PanelFilter.Project"/>, whose return is then part of the sum that later calls describe.
    /// </summary>
    /// <param name="keepParts">Whether to keep that sum's parts too, as <see cref="PortfolioLaw.MeansGiven"/> needs.</param>
    public abstract void Advance(bool keepParts);

    /// <summary>Evenly spaced particles.</summary>
    public override IForecastOrigin ToOrigin()
    {
        const int MostParticles = 10_000;
        int kept = Math.Min(MostParticles, count);
        return new DrawnOrigin(Structure, [.. Enumerable.Range(0, kept).Select(k => (values[0], GetState((int)((long)k * count / kept))))]);
    }

    /// <summary>Every particle's states, particle after particle.</summary>
    public override double[] GetStates() => [.. Enumerable.Range(0, count).SelectMany(GetState)];

    public void SetState(int particle, ReadOnlySpan<double> states)
    {
        for (int k = 0; k < states.Length; k++)
        {
            State(particle, k) = (float)states[k];
        }
    }

    protected override void SetStates(ReadOnlySpan<double> states)
    {
        for (int particle = 0; particle < count; particle++)
        {
            SetState(particle, states.Slice(particle * Structure.States, Structure.States));
        }
    }

    protected abstract ref float State(int particle, int state);

    private double[] GetState(int particle) => [.. Enumerable.Range(0, Structure.States).Select(k => (double)State(particle, k))];

    private sealed class Factory(MultivariateStructure structure, double[][] values, int count, FilterOptions options, long stream)
        : ILaneFactory<ParticleSet>
    {
        public ParticleSet Create<V>()
            where V : unmanaged, ILanes<V> => new LaneParticleSet<V>(structure, values, count, options, stream);
    }
}
