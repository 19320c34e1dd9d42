using System.Text.Json;

namespace SvFast.Data.Writing;

/// <summary>A backtest's design, tests and scores as members of a JSON object.</summary>
internal static class BacktestJson
{
    public static void Write(Utf8JsonWriter json, Backtest backtest, BacktestOptions options)
    {
        json.WriteNumber("window", options.Window);
        json.WriteNumber("refitEvery", options.RefitEvery);
        json.WriteBoolean("expanding", options.Expanding);
        json.WriteSide(backtest.Side);
        json.WriteNumber("days", backtest.Days.Count);
        json.WriteNumber("fits", backtest.Fits);
        json.WriteOptional("logScore", backtest.LogScore);
        json.WriteObjects("levels", backtest.Levels, tests => WriteLevel(json, tests));
        WriteTest(json, "pitUniformity", backtest.Uniformity);
        WriteTest(json, "pitIndependence", backtest.Independence);
        WriteTest(json, "pitSizeIndependence", backtest.SizeIndependence);
        json.WriteObjects("baselines", backtest.Baselines, baseline => WriteBaseline(json, baseline));
    }

    private static void WriteBaseline(Utf8JsonWriter json, BaselineComparison baseline)
    {
        json.WriteString("name", baseline.Baseline.ToName());
        json.WriteOptional("logScore", baseline.Result.LogScore);
        json.WriteStartObject("dieboldMariano");
        WriteTest(json, "logScore", baseline.LogScoreTest);
        json.WriteEndObject();
        json.WriteObjects("levels", baseline.Result.Levels.Index(), level =>
        {
            WriteLevel(json, level.Item);
            json.WriteStartObject("dieboldMariano");
            WriteTest(json, "quantileLoss", baseline.QuantileLossTests[level.Index]);
            WriteTest(json, "jointLoss", baseline.JointLossTests[level.Index]);
            json.WriteEndObject();
        });
    }

    private static void WriteLevel(Utf8JsonWriter json, LevelTests tests)
    {
        json.WriteNumber("level", tests.Level);
        json.WriteNumber("observations", tests.Observations);
        json.WriteNumber("breaches", tests.Breaches);
        WriteTest(json, "kupiec", tests.Coverage);
        WriteTest(json, "christoffersenIndependence", tests.Independence);
        WriteTest(json, "christoffersenConditionalCoverage", tests.ConditionalCoverage);
        WriteTest(json, "expectedShortfall", tests.Shortfall);
        json.WriteNumber("recentBreaches", tests.RecentBreaches);
        json.WriteString("baselZone", tests.Zone.ToName());
        json.WriteNumber("quantileLoss", tests.QuantileLoss);
        json.WriteOptional("jointLoss", tests.JointLoss);
    }

    private static void WriteTest(Utf8JsonWriter json, string name, HypothesisTest? test)
    {
        if (test is not { } made)
        {
            json.WriteNull(name);
            return;
        }

        json.WriteStartObject(name);
        json.WriteNumber("statistic", made.Statistic);
        json.WriteNumber("pValue", made.PValue);
        json.WriteEndObject();
    }
}
