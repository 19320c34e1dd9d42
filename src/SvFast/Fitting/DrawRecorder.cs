using SvFast.Diagnostics;
using SvFast.Parameters;
using SvFast.Samplers;

namespace SvFast.Fitting;

/// <summary>One series' draws: a column per parameter, then per hyperparameter, and a last one of log weights.</summary>
internal sealed class DrawRecorder(SvModel model, int chains, bool weighted)
{
    private readonly Parameter[] _parameters = model.Parameters;

    public DrawStore Store { get; } = new(model.Parameters.Length + model.HyperparameterNames.Length + 1, chains);

    /// <summary>Taken within chains: each has its own outlier days, and so its own constant in the log weight.</summary>
    public double LogWeightStandardDeviation => Math.Sqrt(new ChainMatrix(Store.Columns[^1], chains).Variances().Within);

    public void Record(ReadOnlySpan<Chain> block, int firstChain, int draw)
    {
        Span<double> row = stackalloc double[Store.Columns.Length];
        for (int lane = 0; lane < block.Length; lane++)
        {
            for (int p = 0; p < row.Length - 1; p++)
            {
                row[p] = p < _parameters.Length
                    ? block[lane].Current.Parameters[_parameters[p]]
                    : block[lane].Clusters!.Hyperparameter(p - _parameters.Length);
            }

            row[^1] = block[lane].LogWeight;
            Store.Write(firstChain + lane, draw, row);
        }
    }

    /// <summary>The draws, once the room made for them is full.</summary>
    public PosteriorDraws ToDraws() => new(
        model.ParameterNames, chains, Store.Columns[.._parameters.Length], weighted ? ImportanceWeights.Normalise(Store.Columns[^1]) : []);

    public ParameterSummary[] SummariseHyperparameters(int thin) =>
        new PosteriorDraws(model.HyperparameterNames, chains, Store.Columns[_parameters.Length..^1], []).Summarise(thin);
}
