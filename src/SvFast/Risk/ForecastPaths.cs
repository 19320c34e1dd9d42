using SvFast.Filters;
using SvFast.Observations;
using SvFast.Simd;

namespace SvFast.Risk;

/// <summary>The law of the sum of the returns over a horizon that grows a day at a time, in memory that does not grow with it.</summary>
internal abstract class ForecastPaths : ILossDistribution
{
    public double Mean { get; protected set; }

    public double Variance { get; protected set; }

    public static ForecastPaths Create(FilterBank bank, ForecastOptions options) => LaneWidths.Common.Create(new Factory(bank, options));

    /// <summary>Adds a day to the sum, and returns the moments of that day's return.</summary>
    public abstract (double Mean, double Variance) Extend();

    public abstract LossTail Tail(double loss, bool mirrored);

    private sealed class Factory(FilterBank bank, ForecastOptions options) : ILaneFactory<ForecastPaths>
    {
        public ForecastPaths Create<V>()
            where V : unmanaged, ILanes<V> =>
                bank.MeanEquation.IsZero && bank.VarianceRegressors.Columns == 0
                && Array.TrueForAll(bank.Filters, filter => filter.Model.IsBasic)
            ? new BasicForecastPaths<V>(bank, options)
            : new SimulatedForecastPaths<V>(bank, options);
    }
}

/// <summary>A law of the sum for each path, normal by default, in units of the first day's volatility.</summary>
internal abstract class ForecastPaths<V> : ForecastPaths
    where V : unmanaged, ILanes<V>
{
    private readonly AlignedBuffer<V> _weights, _means, _inverseScales;

    protected ForecastPaths(FilterBank bank, ForecastOptions options)
    {
        int vectors = (options.Paths + V.Count - 1) / V.Count;
        _weights = new AlignedBuffer<V>(vectors);
        _means = new AlignedBuffer<V>(vectors);
        _inverseScales = new AlignedBuffer<V>(vectors);
        Random = new RandomStream(options.Seed, RandomStream.Forecast);
        Unit = Math.Sqrt(bank.Variance);
        Count = vectors * V.Count;
        _weights.Span.Fill(1f);
    }

    protected RandomStream Random { get; }

    protected double Unit { get; }

    protected int Count { get; }

    protected Span<V> Means => _means.Span;

    protected Span<V> InverseScales => _inverseScales.Span;

    public override LossTail Tail(double loss, bool mirrored) =>
        LossTail.OfNormals<V>(loss, mirrored ? -1 : 1, new(_weights.Span, InverseScales, Unit, Count), Means);
}
