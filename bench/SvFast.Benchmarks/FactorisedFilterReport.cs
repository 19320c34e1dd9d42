using System.Diagnostics;
using SvFast.Diagnostics;
using SvFast.Multivariate;

namespace SvFast.Benchmarks;

/// <summary>The factorised filter beside particles, on data simulated from their own model: its error, and the time of a tick.</summary>
internal static class FactorisedFilterReport
{
    private const double Level = 0.01;

    private static readonly string[] Models = ["factor", "factor-su", "factor-t"];
    private static readonly FilterOptions Factorised = new() { Kind = FilterKind.Factorised };

    public static void Errors(TextWriter output)
    {
        const int Days = 1000;
        output.WriteLine($"Error of the 1% value at risk of equal weights, against a million particles, {Days} days");
        output.WriteLine("model      series factors    mean     90%     99%  log likelihood/day");
        foreach ((string name, int series) in Models.SelectMany(name => (IEnumerable<(string, int)>)[(name, 3), (name, 5)]))
        {
            MultivariateModel model = MultivariateModel.FromName(name) with { Factors = series / 2 };
            MultivariateParameters at = Workload.Panel(model, series);
            ReturnMatrix returns = model.Simulate(at, Days).Returns;
            MultivariateFilter filter = model.CreateFilter(at, options: Factorised);
            MultivariateFilter particles = model.CreateFilter(at, options: new() { Particles = 1_000_000 });
            double[] weights = PortfolioLaw.EqualWeights(series);
            double[] errors = [.. Enumerable.Range(0, Days)
                .Select(day => (Tick(filter, returns[day], weights) / Tick(particles, returns[day], weights)) - 1)];
            OrderStatistics sizes = new(Array.ConvertAll(errors, Math.Abs));
            output.WriteLine(
                $"{name,-11}{series,6}{model.Factors,8}{errors.Average(),8:P1}{sizes.Quantile(0.9),8:P1}{sizes.Quantile(0.99),8:P1}"
                + $"{(filter.LogLikelihood - particles.LogLikelihood) / Days,20:F4}");
        }
    }

    /// <summary>The two filters take turns, and each is given its fastest round.</summary>
    public static void Ticks(TextWriter output)
    {
        const int Rounds = 7, Days = 500, ParticleDays = 10;
        output.WriteLine("An update and one portfolio's risk, with five factors\nmodel      series      µs  10,000 particles, µs   ratio");
        foreach ((string name, int series) in Models.SelectMany(name => (IEnumerable<(string, int)>)[(name, 300), (name, 2000)]))
        {
            MultivariateModel model = MultivariateModel.FromName(name) with { Factors = 5 };
            MultivariateParameters at = Workload.Panel(model, series);
            ReturnMatrix returns = model.Simulate(at, Days).Returns;
            MultivariateFilter filter = model.CreateFilter(at);
            MultivariateFilter particles = model.CreateFilter(at, options: new() { Kind = FilterKind.Particle });
            (double Own, double Particles)[] rounds =
                [.. Enumerable.Range(0, Rounds).Select(_ => (Time(filter, returns, Days), Time(particles, returns, ParticleDays)))];
            (double own, double other) = (rounds.Min(round => round.Own), rounds.Min(round => round.Particles));
            output.WriteLine($"{name,-11}{series,6}{own,8:F0}{other,22:F0}{other / own,8:F0}");
        }
    }

    private static double Tick(MultivariateFilter filter, ReadOnlySpan<double> returns, double[] weights)
    {
        filter.Update(returns);
        return filter.GetRisk(weights, Level).ValueAtRisk;
    }

    /// <summary>The mean microseconds of a tick.</summary>
    private static double Time(MultivariateFilter filter, ReturnMatrix returns, int days)
    {
        double[] weights = PortfolioLaw.EqualWeights(returns.Names.Count);
        long started = Stopwatch.GetTimestamp();
        for (int day = 0; day < days; day++)
        {
            Tick(filter, returns[day], weights);
        }

        return Stopwatch.GetElapsedTime(started).TotalMicroseconds / days;
    }
}
