using System.Diagnostics.Metrics;

namespace SvFast.Tests.Fitting;

public class MetricsTests
{
    [Fact]
    public void A_fit_is_reported_once()
    {
        // Other tests fit at the same time, on other threads.
        int thread = Environment.CurrentManagedThreadId;
        Dictionary<string, double> seen = [];
        void Note(Instrument instrument, double value, ReadOnlySpan<KeyValuePair<string, object?>> tags)
        {
            if (Environment.CurrentManagedThreadId == thread)
            {
                seen.Add($"{instrument.Name} {tags[0].Value}", value);
            }
        }

        using MeterListener listener = new() { InstrumentPublished = (instrument, self) => self.EnableMeasurementEvents(instrument) };
        listener.SetMeasurementEventCallback<long>((instrument, value, tags, _) => Note(instrument, value, tags));
        listener.SetMeasurementEventCallback<double>((instrument, value, tags, _) => Note(instrument, value, tags));
        listener.Start();
        SvFit fit = SvModel.Sv.Fit(SampleReturns.Simulated(100), new() { Chains = 2, Warmup = 30, Draws = 50, Thin = 2, Threads = 1 });
        Assert.Equal((1, 260), (seen["svfast.fits sv"], seen["svfast.sweeps sv"]));
        Assert.Equal(fit.Parameters.Min(p => p.Ess), seen["svfast.fit.ess sv"]);
        Assert.True(seen["svfast.fit.duration sv"] > 0);
    }
}
