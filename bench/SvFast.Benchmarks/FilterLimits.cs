using System.Diagnostics;

namespace SvFast.Benchmarks;

/// <summary>How the multivariate particle filter wears out as the series grow in number, on data simulated from its own model.</summary>
internal static class FilterLimits
{
    private const int Days = 500;

    public static void Report(TextWriter output)
    {
        (MultivariateModel Model, int[] Sizes)[] cases =
        [
            (MultivariateModel.Masv, [2, 5, 10]),
            (MultivariateModel.Factor with { Factors = 2 }, [5, 10, 20, 50, 100]),
            (MultivariateModel.CommonSvm, [10, 100]),
        ];
        FilterOptions particles = new() { Kind = FilterKind.Particle };
        output.WriteLine(
            $"10,000 particles, {Days} days\nmodel       series  effective particles: median  least  s.e. of log likelihood  ms/day");
        foreach ((MultivariateModel model, int series) in cases.SelectMany(one => one.Sizes.Select(size => (one.Model, size))))
        {
            MultivariateParameters at = Workload.Panel(model, series);
            ReturnMatrix returns = model.Simulate(at, Days).Returns;
            MultivariateFilter filter = model.CreateFilter(at, options: particles);
            double[] effective = new double[Days];
            long started = Stopwatch.GetTimestamp();
            for (int day = 0; day < Days; day++)
            {
                filter.Update(returns[day]);
                effective[day] = filter.EffectiveParticles;
            }

            double milliseconds = Stopwatch.GetElapsedTime(started).TotalMilliseconds / Days;
            double error = model.LogLikelihood(returns, at, particles).StandardError;
            Array.Sort(effective);
            output.WriteLine($"{model.Name,-12}{series,6}{effective[Days / 2],29:F0}{effective[0],7:F0}{error,24:F2}{milliseconds,8:F2}");
        }
    }
}
