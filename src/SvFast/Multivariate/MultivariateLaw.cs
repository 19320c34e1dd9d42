using System.Runtime.CompilerServices;
using MathNet.Numerics;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.Multivariate;

/// <summary>The law of one day of a multivariate model at given parameter values, with a particle in each lane.</summary>
/// <remarks>
/// Given the states x and the day's shared scale, the returns are linear in independent errors. An error is β + z for a standard normal
/// shock z, unless the model makes it another function of z with mean β and variance 1. With further standard normals u, the states then
/// move as
/// <code>x ← φ x + G z + L u</code>
/// G is the leverage and L the noise. Both are diagonal unless a model overrides them.
/// </remarks>
internal abstract class MultivariateLaw<V>(MultivariateStructure structure)
    where V : unmanaged, ILanes<V>
{
    // Keep a wild return, and the state that leverage makes of it, within single precision.
    private const float LargestReturn = 1e6f, LargestState = 40;

    private readonly AlignedBuffer<V> _phi = new(structure.States), _leverage = new(structure.States), _noise = new(structure.States);
    private readonly AlignedBuffer<V> _beta = new(structure.Shocks), _weights = new(structure.Series.Length);
    private readonly AlignedBuffer<V> _returns = new(structure.Series.Length);
    private readonly int[] _observed = new int[structure.Series.Length];
    private double[]? _values;
    private int _observedCount;

    /// <summary>The size of each series. The kernels see returns over these.</summary>
    public double[] Scales { get; } = new double[structure.Series.Length];

    /// <summary>Whether each day has a random scale, which the series share. If not, that scale is always one.</summary>
    public virtual bool HasSharedScale => false;

    /// <summary>The number of standard normals given which the errors are normal; zero if they are so anyway.</summary>
    public virtual int MixingCount => 0;

    /// <summary>The root of the shared scale's mean square.</summary>
    public float RootMeanSquareScale { get; protected set; } = 1;

    /// <summary>Whether the values' correlations make a positive definite matrix.</summary>
    public bool IsPositiveDefinite { get; protected set; } = true;

    /// <summary>The in-mean coefficient β of each shock.</summary>
    public Span<V> Beta => _beta.Span;

    protected Span<V> Phi => _phi.Span;

    /// <summary>The portfolio's weights on the standardised returns.</summary>
    protected ReadOnlySpan<V> Weights => _weights.Span;

    /// <summary>The day's returns over their series' <see cref="Scales"/>.</summary>
    protected ReadOnlySpan<V> Returns => _returns.Span;

    /// <summary>The series that have a return.</summary>
    protected ReadOnlySpan<int> Observed => _observed.AsSpan(0, _observedCount);

    /// <summary>Sets the parameters' values, and returns false if it already has this array.</summary>
    public bool SetValues(double[] values)
    {
        if (values == _values)
        {
            return false;
        }

        for (int i = 0; i < Scales.Length; i++)
        {
            Scales[i] = Math.Exp(values[structure.Mu + i] / 2);
        }

        for (int i = 0; i < structure.States; i++)
        {
            Phi[i] = (float)values[structure.Phi + i];
            _noise.Span[i] = (float)values[structure.Sigma + i];
        }

        _values = values;
        Unpack(values);
        return true;
    }

    /// <summary>Sets the portfolio of <see cref="Project"/>, whose return is in multiples of <paramref name="unit"/>.</summary>
    public void SetPortfolio(ReadOnlySpan<double> weights, double unit)
    {
        for (int i = 0; i < weights.Length; i++)
        {
            _weights.Span[i] = (float)(weights[i] * Scales[i] / unit);
        }
    }

    /// <summary>
    /// Sets the returns of <see cref="Deviance"/>, and gives the part of their log density that is the same in every lane.
    /// </summary>
    public virtual double SetReturns(ReadOnlySpan<double> returns)
    {
        double constant = 0;
        _observedCount = 0;
        for (int i = 0; i < returns.Length; i++)
        {
            if (!double.IsNaN(returns[i]))
            {
                _observed[_observedCount] = i;
                _observedCount++;
                _returns.Span[i] = (float)Math.Clamp(returns[i] / Scales[i], -LargestReturn, LargestReturn);
                constant -= Math.Log(Scales[i]) + Constants.LogSqrt2Pi;
            }
        }

        return constant;
    }

    /// <summary>Draws one day's shared scale.</summary>
    public virtual float DrawSharedScale(RandomStream random) => 1;

    /// <summary>Turns standard normals into states from their stationary law.</summary>
    public virtual void DrawStationary(Span<V> states)
    {
        for (int i = 0; i < states.Length; i++)
        {
            V leverage = _leverage.Span[i];
            V noise = _noise.Span[i];
            states[i] *= V.Sqrt(V.MultiplyAdd(leverage, leverage, noise * noise) / ((1f - Phi[i]) * (1f + Phi[i])));
        }
    }

    /// <summary>Projects the model on the portfolio: writes the exposures for which its return is Σ exposures(k) errors(k).</summary>
    public abstract void Project(ReadOnlySpan<V> states, V scale, Span<V> exposures);

    /// <summary>The transpose of <see cref="Project"/>: adds to each holding its weighted return at these errors.</summary>
    public abstract void AddHoldings(ReadOnlySpan<V> states, V scale, ReadOnlySpan<V> errors, Span<V> holdings);

    [MethodImpl(AggressiveOptimization)]
    public virtual void WriteErrors(ReadOnlySpan<V> shocks, Span<V> errors)
    {
        shocks.CopyTo(errors);
        LaneAlgebra.AddScaled<V>(1f, Beta, errors);
    }

    /// <summary>The errors' means given the <see cref="MixingCount"/> normals.</summary>
    public virtual ReadOnlySpan<V> Condition(ReadOnlySpan<V> mixing) => Beta;

    /// <summary>Multiplies each entry by its error's standard deviation under the last <see cref="Condition"/>.</summary>
    public virtual void Narrow(Span<V> entries)
    {
    }

    /// <summary>
    /// Returns the deviance: −2 times the part of the returns' log density that <see cref="SetReturns"/> left out. It also turns the
    /// standard normals in <paramref name="shocks"/> into a draw of z given the returns.
    /// </summary>
    public abstract V Deviance(ReadOnlySpan<V> states, V scale, Span<V> shocks);

    /// <summary>Moves the states to their mean given the day's shocks: x ← φ x + G z.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Drift(Span<V> states, ReadOnlySpan<V> shocks)
    {
        ReadOnlySpan<V> phi = Phi;
        for (int i = 0; i < states.Length; i++)
        {
            states[i] *= phi[i];
        }

        AddLeverage(states, shocks);
        foreach (ref V x in states)
        {
            x = V.Min(V.Max(x, -LargestState), LargestState);
        }
    }

    /// <summary>Adds the states' own noise: x ← x + L u.</summary>
    public virtual void Diffuse(Span<V> states, ReadOnlySpan<V> normals) => AddDiagonal(_noise.Span, normals, states);

    protected virtual void AddLeverage(Span<V> states, ReadOnlySpan<V> shocks) => AddDiagonal(_leverage.Span, shocks, states);

    /// <summary>Reads the model's own parameters. Each series' μ and each state's φ and σ have been read already.</summary>
    protected abstract void Unpack(double[] values);

    protected void SetLeverage(int state, double sigma, double rho)
    {
        _leverage.Span[state] = (float)(rho * sigma);
        _noise.Span[state] = (float)(sigma * Math.Sqrt(1 - (rho * rho)));
    }

    [MethodImpl(AggressiveOptimization)]
    private static void AddDiagonal(ReadOnlySpan<V> diagonal, ReadOnlySpan<V> x, Span<V> y)
    {
        for (int i = 0; i < y.Length; i++)
        {
            y[i] = V.MultiplyAdd(diagonal[i], x[i], y[i]);
        }
    }
}
