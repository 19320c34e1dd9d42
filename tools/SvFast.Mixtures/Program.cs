using SvFast;
using SvFast.Data;
using SvFast.Parameters;
using SvFast.Samplers;
using SvFast.Tables;

switch (args)
{
    case []:
        Print(nameof(Mixtures.Refitted10), TableFitter.Fit(10, penalty: 0.002), Mixtures.Refitted10);
        Print(nameof(Mixtures.Refitted16), TableFitter.Fit(16, penalty: 0.0002), Mixtures.Refitted16);
        return 0;
    case ["search", "sv" or "asv", _, ..]:
        Search(SvModel.FromName(args[1]), [.. args[2..].Select(path => SeriesFile.Read(path).Single().ToReturns().Values.ToArray())]);
        return 0;
    default:
        Console.Error.WriteLine(
            "Give no arguments to regenerate the refitted tables, or 'search sv|asv FILE..' to try others on some series.");
        return 2;
}

static void Print(string name, MixtureComponent[] table, NormalMixture shipped)
{
    double shippedError = Objective.Error(shipped.Components);
    Console.WriteLine($"{name}, with an error of {Objective.Error(table):G4} a day against {shippedError:G4} as shipped:");
    foreach (MixtureComponent c in table)
    {
        Console.WriteLine($"        new({c.Weight:G7}, {c.Mean:G7}, {c.Variance:G7}, {c.Level:G7}, {c.Slope:G7}),");
    }
}

static void Search(SvModel model, double[][] series)
{
    IEnumerable<(string, NormalMixture)> fitted =
        from components in (int[])[8, 10, 12, 16]
        from penalty in (double[])[0, 0.002, 0.012]
        select ($"{components} at {penalty}", new NormalMixture(TableFitter.Fit(components, penalty)));
    Console.WriteLine("table           error  precision; then for each series: accepted, inefficiency, ESS per second");
    foreach ((string name, NormalMixture table) in fitted.Prepend(("refitted10", Mixtures.Refitted10)).Prepend(
        ("published10", Mixtures.Published10)))
    {
        IEnumerable<string> trials = series.Select(returns => Trial.Run(model, returns, table))
            .Select(trial => $"{trial.Acceptance,9:F2}{trial.Inefficiency,6:F1}{trial.EssPerSecond,7:F0}");
        double precision = table.Components.Sum(c => c.Weight / c.Variance);
        Console.WriteLine($"{name,-13}{Objective.Error(table.Components),8:F4}{precision,8:F2}{string.Concat(trials)}");
    }
}
