using SvFast.Diagnostics;
using SvFast.Models;
using SvFast.Samplers;

namespace SvFast.Fitting;

/// <summary>The growing store of one series' parameter draws. Different chains may be written from different threads.</summary>
internal sealed class DrawRecorder(SvModel model, int chains, bool weighted)
{
    private readonly Parameter[] _parameters = model.Parameters;

    // A column per parameter, then per hyperparameter, and a last one of log weights, each chain after chain.
    private double[][] _columns = [.. Enumerable.Repeat<double[]>([], model.Parameters.Length + model.HyperparameterNames.Length + 1)];

    public int Capacity { get; private set; }

    /// <summary>Taken within chains: each has its own outlier days, and so its own constant in the log weight.</summary>
    public double LogWeightStandardDeviation => Math.Sqrt(new ChainMatrix(_columns[^1], chains).Variances().Within);

    /// <summary>Makes room for exactly <paramref name="draws"/> draws per chain.</summary>
    public void Grow(int draws)
    {
        _columns = Array.ConvertAll(_columns, column =>
        {
            double[] grown = new double[chains * draws];
            for (int c = 0; c < chains; c++)
            {
                Array.Copy(column, c * Capacity, grown, c * draws, Capacity);
            }

            return grown;
        });
        Capacity = draws;
    }

    public void Record(ReadOnlySpan<Chain> block, int firstChain, int draw)
    {
        for (int lane = 0; lane < block.Length; lane++)
        {
            int index = ((firstChain + lane) * Capacity) + draw;
            for (int p = 0; p < _parameters.Length; p++)
            {
                _columns[p][index] = block[lane].Current.Parameters[_parameters[p]];
            }

            for (int p = _parameters.Length; p < _columns.Length - 1; p++)
            {
                _columns[p][index] = block[lane].Clusters!.Hyperparameter(p - _parameters.Length);
            }

            _columns[^1][index] = block[lane].LogWeight;
        }
    }

    /// <summary>The draws, once the room made for them is full.</summary>
    public PosteriorDraws ToDraws(ErrorMixture? errors = null) =>
        new(model, chains, _columns[.._parameters.Length], weighted ? ImportanceWeights.Normalise(_columns[^1]) : [], errors);

    public ParameterSummary[] SummariseHyperparameters(int thin) =>
        [.. model.HyperparameterNames.Select((name, p) => ParameterSummary.Of(name, new(_columns[_parameters.Length + p], chains), [], thin))];
}
