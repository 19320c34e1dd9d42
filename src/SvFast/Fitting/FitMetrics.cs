using System.Diagnostics;
using System.Diagnostics.Metrics;

namespace SvFast.Fitting;

/// <summary>Reports each finished fit, once, to whoever listens to the meter <c>SvFast</c>.</summary>
internal static class FitMetrics
{
    private static readonly Meter Meter = new("SvFast");

    private static readonly Counter<long> Fits = Meter.CreateCounter<long>("svfast.fits", "{fit}", "Finished fits.");

    private static readonly Counter<long> Sweeps =
        Meter.CreateCounter<long>("svfast.sweeps", "{sweep}", "Sweeps of all chains, warm-up included.");

    private static readonly Histogram<double> Duration =
        Meter.CreateHistogram<double>("svfast.fit.duration", "s", "Time from a fit's start to its end.");

    private static readonly Histogram<double> Ess =
        Meter.CreateHistogram<double>("svfast.fit.ess", "{draw}", "A fit's smallest bulk effective sample size.");

    public static void Record(string model, long started, FitDiagnostics run, PosteriorDraws draws, ParameterSummary[] parameters)
    {
        TagList tags = new() { { "svfast.model", model }, { "svfast.converged", run.Converged } };
        Fits.Add(1, tags);
        Sweeps.Add(draws.Chains * (run.Warmup + ((long)draws.PerChain * run.Thin)), tags);
        Duration.Record(Stopwatch.GetElapsedTime(started).TotalSeconds, tags);
        if (parameters.Min(parameter => parameter.Ess) is { } ess)
        {
            Ess.Record(ess, tags);
        }
    }
}
