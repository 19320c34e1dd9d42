using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using SvFast.Diagnostics;
using SvFast.Simd;

namespace SvFast.Multivariate;

/// <summary>
/// The posterior means of each day's states, variances, covariances and correlations, day after day. Where the pairs would take too much
/// memory, a day's correlations are instead those at the posterior means of the parameters and the states.
/// </summary>
internal sealed class CovariancePaths
{
    private const int MostPairDays = 1_000_000, PathsPerDoubling = 256, DaysPerJob = 256;

    private readonly MultivariateStructure _structure;
    private readonly int _days, _pairs;
    private int _count;

    public CovariancePaths(MultivariateStructure structure, int days)
    {
        int pairs = ReturnMoments.PairCount(structure.Series.Length);
        _structure = structure;
        _days = days;
        _pairs = (long)pairs * days <= MostPairDays ? pairs : 0;
        States = new double[days * structure.States];
        Variances = new double[days * structure.Series.Length];
        Covariances = new double[days * _pairs];
        Correlations = new double[days * _pairs];
    }

    public double[] States { get; init; }

    public double[] Variances { get; init; }

    public double[] Covariances { get; init; }

    public double[] Correlations { get; init; }

    /// <summary>
    /// The draws to take before the next call of <see cref="Add"/>. It doubles as paths are added, since each further one improves the
    /// means less.
    /// </summary>
    public int Stride => 1 << Math.Min(_count / PathsPerDoubling, 8);

    /// <summary>Adds the chains in order, so that the sums do not depend on the threads.</summary>
    public void Add((MultivariateSampler Sampler, int Lane)[] chains, int threads)
    {
        double[] values = new double[_structure.Names.Length];
        foreach ((MultivariateSampler sampler, int lane) in chains)
        {
            sampler.CopyValues(lane, values);
            Workers.For(((_days - 1) / DaysPerJob) + 1, threads, job => AddDays(job * DaysPerJob, sampler, lane, values), default);
            _count++;
        }
    }

    /// <summary>The means of the paths added so far. Until this is called the arrays hold sums.</summary>
    public CovariancePaths Averaged()
    {
        CovariancePaths means = new(_structure, _days);
        TensorPrimitives.Divide(States, _count, means.States.AsSpan());
        TensorPrimitives.Divide(Variances, _count, means.Variances.AsSpan());
        TensorPrimitives.Divide(Covariances, _count, means.Covariances.AsSpan());
        TensorPrimitives.Divide(Correlations, _count, means.Correlations.AsSpan());
        return means;
    }

    public double[] VariancesOn(int day) => Variances[(day * _structure.Series.Length)..((day + 1) * _structure.Series.Length)];

    /// <summary>The root of each series' variance on one day.</summary>
    public double[] Volatilities(int day)
    {
        double[] volatilities = VariancesOn(day);
        TensorPrimitives.Sqrt<double>(volatilities, volatilities);
        return volatilities;
    }

    /// <summary>One day's covariances or correlations.</summary>
    public ReturnMoments At(int day, MultivariateParameters mean, bool asCorrelations)
    {
        int series = _structure.Series.Length;
        int states = _structure.States;
        ReturnMoments moments = new(series);
        if (Correlations.Length > 0)
        {
            (asCorrelations ? Correlations : Covariances).AsSpan(day * moments.Covariances.Length, moments.Covariances.Length)
                .CopyTo(moments.Covariances);
        }
        else
        {
            _structure.WriteMoments(mean.Values, States.AsSpan(day * states, states), 0, moments);
            moments.Standardise();
            moments.Scale(asCorrelations ? moments.Variances : Volatilities(day));
        }

        for (int i = 0; i < series; i++)
        {
            moments.Variances[i] = asCorrelations ? 1 : Variances[(day * series) + i];
        }

        return moments;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(double[] sums, int day, double[] terms) => Moments.AddScaled(1, terms, sums.AsSpan(day * terms.Length));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddDays(int first, MultivariateSampler sampler, int lane, double[] values)
    {
        double[] states = new double[_structure.States];
        ReturnMoments moments = new(_structure.Series.Length, _pairs > 0);
        for (int day = first; day < Math.Min(first + DaysPerJob, _days); day++)
        {
            sampler.CopyStates(lane, day, states);
            _structure.WriteMoments(values, states, 0, moments);
            Accumulate(States, day, states);
            Accumulate(Variances, day, moments.Variances);
            Accumulate(Covariances, day, moments.Covariances);
            moments.Standardise();
            Accumulate(Correlations, day, moments.Covariances);
        }
    }
}
