using SvFast.Diagnostics;
using SvFast.Models;

namespace SvFast;

/// <summary>The kept draws of a fit's parameters, chain after chain.</summary>
public sealed class PosteriorDraws
{
    private readonly SvModel _model;
    private readonly Parameter[] _parameters;
    private readonly double[][] _columns;
    private readonly double[] _weights;

    internal PosteriorDraws(SvModel model, int chains, double[][] columns, double[] weights, ErrorMixture? errors) =>
        (_model, _parameters, Chains, _columns, _weights, ErrorMixture) = (model, model.Parameters, chains, columns, weights, errors);

    /// <summary>The number of chains.</summary>
    public int Chains { get; }

    /// <summary>The number of draws in each chain.</summary>
    public int PerChain => Count / Chains;

    /// <summary>The number of draws in all.</summary>
    public int Count => _columns[0].Length;

    /// <summary>
    /// Each draw's weight under <see cref="Correction.Reweight"/>, summing to one. Otherwise empty: the draws count equally.
    /// </summary>
    public ReadOnlySpan<double> Weights => _weights;

    internal ErrorMixture? ErrorMixture { get; }

    /// <summary>Every draw of one parameter. Draw i of chain c is at c × <see cref="PerChain"/> + i.</summary>
    public ReadOnlySpan<double> this[string name] => _columns[Array.IndexOf(_parameters, _model.Find(name))];

    /// <summary>One draw of all the parameters, from 0 to <see cref="Count"/> − 1. Any error mixture is the posterior mean.</summary>
    public SvParameters this[int index]
    {
        get
        {
            Errors.InRange(index, 0, Count - 1, nameof(index));
            SvParameters draw = new() { ErrorMixture = ErrorMixture };
            for (int p = 0; p < _parameters.Length; p++)
            {
                draw = draw.With(_parameters[p], _columns[p][index]);
            }

            return draw;
        }
    }

    /// <summary>Equally weighted draws, evenly spaced through the chains by their weight.</summary>
    internal SvParameters[] Resample(int count)
    {
        var chosen = new SvParameters[count];
        double passed = 0;
        for (int k = 0, index = -1; k < count; k++)
        {
            while (passed < (k + 0.5) / count && index < Count - 1)
            {
                index++;
                passed += _weights.Length == 0 ? 1.0 / Count : _weights[index];
            }

            chosen[k] = this[index];
        }

        return chosen;
    }

    internal ParameterSummary[] Summarise(int thin) =>
        [.. _parameters.Select((parameter, p) => ParameterSummary.Of(parameter.Name, new(_columns[p], Chains), _weights, thin))];

    /// <summary>The figures of the free parameters that decide whether to stop.</summary>
    internal Convergence[] Check() =>
    [
        .. _columns.Where((_, p) => !_model.IsFixed(_parameters[p]))
            .Select(column => Convergence.Of(new(column, Chains), new(column), _weights)),
    ];
}
