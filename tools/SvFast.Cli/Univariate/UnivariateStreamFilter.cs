using System.Text.Json;
using SvFast.Cli.Analyses;
using SvFast.Cli.Options;
using SvFast.Data;
using SvFast.Data.Writing;

namespace SvFast.Cli.Univariate;

/// <summary>The stream of one series, which has a <see cref="Tick"/> on each line.</summary>
internal sealed class UnivariateStreamFilter(VolatilityFilter filter, FutureRegressors future, Terminal terminal) : StreamFilter
{
    public override void CheckUnits(ChosenPosition position) => position.CheckUnits(filter.Volatility, filter.LastPrice is not null);

    public override void Answer(Utf8JsonWriter json, string line, RiskRequest request)
    {
        TickLine parsed = TickAnswer.Parse(line, request);
        if (parsed.Series is not null)
        {
            throw new FormatException("The line names a series, and was skipped; leave that out, or stream a whole book with --batch.");
        }

        if (parsed.IsUndo)
        {
            TickAnswer.CheckUndo(filter);
            filter.Undo();
        }

        // Any regressors must also cover the next day, which the answer forecasts.
        TickResult? result = parsed.IsUndo ? null : filter.TakeBefore(parsed.Tick, comingDays: 1);
        TickAnswer.Write(json, filter, parsed.Tick, result, request, terminal);
    }

    public override void Save(string path) => FilterFile.Save(filter, path);

    public override Func<StreamFilter> Snapshot()
    {
        VolatilityFilter copy = filter.Clone();
        return () => new UnivariateStreamFilter(copy, future, terminal);
    }

    public override bool TryResume(string path)
    {
        VolatilityFilter saved = FilterFile.Load(path);
        if (!filter.IsLike(saved))
        {
            return false;
        }

        filter.CopyFrom(saved);
        return true;
    }

    public override void LoadFutureRegressors() => future.Apply(filter, terminal);
}
