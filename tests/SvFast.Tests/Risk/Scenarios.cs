using MathNet.Numerics.Distributions;
using MathNet.Numerics.Random;
using SvFast.Reference;
using SvFast.Reference.Laws;

namespace SvFast.Tests.Risk;

/// <summary>Simulated paths of the coming days, one after another. Days count from 1.</summary>
internal sealed class Scenarios(int horizon, int paths)
{
    public double[] Returns { get; } = new double[horizon * paths];

    public double[] LogVariances { get; } = new double[horizon * paths];

    /// <summary>Paths from the reference program's filter and simulator, with no part of the engine's.</summary>
    /// <param name="model">The model, for the names of its parameters.</param>
    /// <param name="draws">Parameters that are equally likely given <paramref name="history"/>.</param>
    /// <param name="history">The returns behind the draws.</param>
    /// <param name="latest">One more return, whose likelihood weights the draws.</param>
    /// <param name="horizon">The days in a path.</param>
    /// <param name="paths">The number of paths.</param>
    public static Scenarios FromReference(SvModel model, SvParameters[] draws, double[] history, double latest, int horizon, int paths)
    {
        double?[] series = Array.ConvertAll(history, y => double.IsNaN(y) ? (double?)null : y);
        List<(Model Model, double State, double Weight)> starts = [];
        foreach (Model draw in draws.Select(draw => ToReference(model, draw)))
        {
            QuadratureFilter filter = new(draw, [.. series, latest]);
            double weight = Math.Exp(filter.LogLikelihood - new QuadratureFilter(draw, series).LogLikelihood);
            starts.AddRange(filter.Nodes().Select(node => (draw, node.State, weight * node.Probability)));
        }

        MersenneTwister random = new(1, threadSafe: false);
        Categorical choice = new([.. starts.Select(start => start.Weight)], random);
        Scenarios scenarios = new(horizon, paths);
        for (int path = 0; path < paths; path++)
        {
            (Model draw, double state, _) = starts[choice.Sample()];
            double y = latest;
            for (int i = path * horizon; i < (path + 1) * horizon; i++)
            {
                scenarios.LogVariances[i] = 2 * Math.Log(draw.Volatility(state));
                y = Simulation.Day(draw, ref state, y, random);
                scenarios.Returns[i] = y;
            }
        }

        return scenarios;
    }

    public double[] ReturnsOn(int day) => ForEachPath(start => Returns[start + day - 1]);

    /// <summary>exp h.</summary>
    public double[] VariancesOn(int day) => ForEachPath(start => Math.Exp(LogVariances[start + day - 1]));

    public double[] LossesUpTo(int day) => ForEachPath(start => -Returns[start..(start + day)].Sum());

    private static Model ToReference(SvModel model, SvParameters values)
    {
        LogSquareMixture.Component[]? mixture = values.ErrorMixture is { } law
            ? [.. law.Weights.ToArray().Select((weight, j) => new LogSquareMixture.Component(weight, law.Means[j], law.Variances[j]))]
            : null;
        return new(model.ParameterNames.ToDictionary(name => name, name => values[name]), mixture);
    }

    private double[] ForEachPath(Func<int, double> atStart) => [.. Enumerable.Range(0, paths).Select(path => atStart(path * horizon))];
}
