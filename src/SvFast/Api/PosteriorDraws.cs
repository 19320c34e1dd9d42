using SvFast.Diagnostics;
using SvFast.Parameters;
using SvFast.Simd;

namespace SvFast;

/// <summary>The kept draws of a fit's parameters, chain after chain.</summary>
public sealed class PosteriorDraws
{
    private readonly string[] _names;
    private readonly double[] _weights;

    internal PosteriorDraws(IEnumerable<string> names, int chains, double[][] columns, double[] weights)
    {
        _names = [.. names];
        Chains = chains;
        Columns = columns;
        _weights = weights;
    }

    /// <summary>The parameters' names.</summary>
    public IReadOnlyList<string> Names => _names.AsReadOnly();

    /// <summary>The number of chains.</summary>
    public int Chains { get; }

    /// <summary>The number of draws in each chain.</summary>
    public int PerChain => Count / Chains;

    /// <summary>The number of draws in all.</summary>
    public int Count => Columns[0].Length;

    /// <summary>
    /// Each draw's weight under <see cref="Correction.Reweight"/>, summing to one. Otherwise empty: the draws count equally.
    /// </summary>
    public ReadOnlySpan<double> Weights => _weights;

    internal double[][] Columns { get; }

    /// <summary>Every draw of one parameter. Draw i of chain c is at c × <see cref="PerChain"/> + i.</summary>
    public ReadOnlySpan<double> this[string name] => Columns[IndexOf(name)];

    internal int IndexOf(string name) => Guard.IndexOfParameter(_names, name);

    internal double[] Row(int index)
    {
        Guard.InRange(index, 0, Count - 1, nameof(index));
        return Array.ConvertAll(Columns, column => column[index]);
    }

    /// <summary>The indices of equally weighted draws, evenly spaced through the chains by their weight.</summary>
    internal int[] Resample(int count)
    {
        int[] chosen = new int[count];
        double passed = 0;
        for (int k = 0, index = -1; k < count; k++)
        {
            while (passed < (k + 0.5) / count && index < Count - 1)
            {
                index++;
                passed += _weights.Length == 0 ? 1.0 / Count : _weights[index];
            }

            chosen[k] = index;
        }

        return chosen;
    }

    internal ParameterSummary[] Summarise(int thin, int threads = 1) =>
        Workers.Map(_names.Length, threads, p => ParameterSummary.Of(_names[p], new(Columns[p], Chains), _weights, thin));

    /// <summary>Each parameter's figures that decide whether to stop.</summary>
    internal Convergence[] Check(int threads = 1) =>
        Workers.Map(_names.Length, threads, p => Convergence.Of(new(Columns[p], Chains), new(Columns[p]), _weights));
}
