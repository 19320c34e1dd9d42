using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MathNet.Numerics.LinearAlgebra;
using SvFast.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace SvFast.States;

/// <summary>
/// What a particle holds beside h under superposition: every component but the first. A buffer has one component after another.
/// </summary>
internal sealed class LaterComponents<V> : ILaterComponents<V>
    where V : unmanaged, ILanes<V>
{
    private readonly SvParameters _parameters;
    private readonly int _vectors;
    private readonly AlignedBuffer<V> _means, _values, _normals;

    // The Cholesky factor of the noise of (h, second component, third, …) given the return's shock.
    private readonly double[,] _root;

    public LaterComponents(SvParameters parameters, int k, int vectors)
    {
        _parameters = parameters;
        _vectors = vectors;
        Count = k - 1;
        _means = new AlignedBuffer<V>(Count * vectors);
        _values = new AlignedBuffer<V>(Count * vectors);
        _normals = new AlignedBuffer<V>(vectors);
        var noise = Matrix<double>.Build.Dense(
            k, k, (i, j) => (i == j ? Math.Pow(parameters.Component(i).Sigma, 2) : 0) - (Leverage(i) * Leverage(j)));
        var toSum = Matrix<double>.Build.Dense(k, k, (i, j) => i == 0 || i == j ? 1 : 0);

        // The ridge is for a first component so still that h all but equals the sum of the others.
        _root = (toSum * noise * toSum.Transpose())
            .MapIndexed((i, j, value) => i == j ? value * (1 + 1e-12) : value).Cholesky().Factor.ToArray();
    }

    public int Count { get; }

    public double Deviation => _root[0, 0];

    public Span<V> Means => _means.Span;

    public float ValueAt(int component, int particle) => Lanes.Floats(Values(component))[particle];

    public void Start(RandomStream random, Span<V> sums)
    {
        sums.Clear();
        for (int c = 0; c <= Count; c++)
        {
            (double phi, double sigma, _) = _parameters.Component(c);
            LaneRandom<V>.From(random).FillNormal(_normals.Span);
            AddMultiple(sums, sigma / Math.Sqrt(1 - (phi * phi)), _normals.Span);
            AddMultiple(c == 0 ? [] : Values(c - 1), sigma / Math.Sqrt(1 - (phi * phi)), _normals.Span);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public void Inherit(ReadOnlySpan<int> ancestors)
    {
        Means.CopyTo(_values.Span);
        for (int c = 0; c < Count; c++)
        {
            Span<float> values = Lanes.Floats(Values(c));
            Span<float> means = Lanes.Floats(Means.Slice(c * _vectors, _vectors));
            for (int i = 0; i < ancestors.Length; i++)
            {
                values[i] = means[ancestors[i]];
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public void AddNoise(ReadOnlySpan<V> normals, RandomStream random)
    {
        for (int source = 0; source <= Count; source++)
        {
            if (source > 0)
            {
                LaneRandom<V>.From(random).FillNormal(_normals.Span);
            }

            for (int c = Math.Max(source - 1, 0); c < Count; c++)
            {
                AddMultiple(Values(c), _root[c + 1, source], source == 0 ? normals : _normals.Span);
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public void FollowSum(ReadOnlySpan<V> before, ReadOnlySpan<V> after, double shift)
    {
        for (int c = 0; c < Count; c++)
        {
            Span<V> values = Values(c);
            V slope = (float)RegressionSlope(Lanes.Floats(values), MemoryMarshal.Cast<V, float>(before));
            for (int i = 0; i < values.Length; i++)
            {
                values[i] = V.MultiplyAdd(slope, after[i] - before[i] + (float)shift, values[i]);
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public void Advance(ReadOnlySpan<V> shocks, Span<V> meansOfSum)
    {
        Means.Clear();
        for (int c = 0; c < Count; c++)
        {
            Span<V> means = Means.Slice(c * _vectors, _vectors);
            AddMultiple(means, _parameters.Component(c + 1).Phi, Values(c));
            AddMultiple(means, Leverage(c + 1), shocks);
            AddMultiple(meansOfSum, 1, means);
            AddMultiple(meansOfSum, -_parameters.Phi, Values(c));
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private static void AddMultiple(Span<V> sums, double multiple, ReadOnlySpan<V> terms)
    {
        V factor = (float)multiple;
        for (int i = 0; i < sums.Length; i++)
        {
            sums[i] = V.MultiplyAdd(factor, terms[i], sums[i]);
        }
    }

    /// <summary>Cov(x, y) / Var(x), or zero if x is constant.</summary>
    private static double RegressionSlope(ReadOnlySpan<float> y, ReadOnlySpan<float> x)
    {
        double mean = 0;
        foreach (float value in x)
        {
            mean += (double)value / x.Length;
        }

        double products = 0;
        double squares = 0;
        for (int i = 0; i < x.Length; i++)
        {
            products += (x[i] - mean) * (y[i] - y[0]);
            squares += (x[i] - mean) * (x[i] - mean);
        }

        return squares > 0 ? products / squares : 0;
    }

    private double Leverage(int component) => _parameters.Component(component).Rho * _parameters.Component(component).Sigma;

    private Span<V> Values(int component) => _values.Span.Slice(component * _vectors, _vectors);
}
