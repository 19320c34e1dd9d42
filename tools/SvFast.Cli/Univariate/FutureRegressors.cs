using SvFast.Data;
using SvFast.Data.Reading;
using SvFast.DataChecks;

namespace SvFast.Cli.Univariate;

/// <summary>The paths of any files with the coming days' regressors. Their columns are matched by name, and their rows by date.</summary>
internal sealed record FutureRegressors(string? MeanPath = null, string? VariancePath = null)
{
    // A coming value is suspect if it lies outside the fitted ones by this many times their range.
    private const double FarOutside = 3;

    /// <summary>Gives a filter their rows, in place of those that it has.</summary>
    public void Apply(VolatilityFilter filter, Terminal terminal)
    {
        if (MeanPath is not null)
        {
            MeanEquation mean = filter.Model.Mean;
            Known known = new("regressors", mean.RegressorCount, mean.RegressorNames, mean.Regressors.ToArray());
            RegressorFile file = new(MeanPath, 'x', takesEveryColumn: true);

            // Of a file of bars, a fit takes the close alone.
            bool mayBeBars = file.Columns > known.Count && ByName(file, known) is null;
            file = mayBeBars ? RegressorFile.OfMean(MeanPath) : file;
            filter.SetRegressors(Rows(file, known, filter.End, terminal));
        }

        if (VariancePath is not null)
        {
            VarianceRegressors variance = filter.Model.VarianceRegressors;
            Known known = new("variance regressors", variance.Count, variance.Names, variance.Rows.ToArray());
            filter.SetVarianceRegressors(Rows(RegressorFile.OfVariance(VariancePath), known, filter.End, terminal));
        }
    }

    private static double[] Rows(RegressorFile file, Known known, SeriesEnd end, Terminal terminal)
    {
        MatchColumns(file, known, terminal);
        double[] rows = end.Date is null || file.Dates.Count == 0 ? file.RowsFor(null, terminal) : RowsAfter(end, file, terminal);
        WarnOfFarValues(file, rows, known, terminal);
        return rows;
    }

    private static void MatchColumns(RegressorFile file, Known known, Terminal terminal)
    {
        if (ByName(file, known) is { } columns)
        {
            file.Keep(columns);
            return;
        }

        if (file.Columns != known.Count)
        {
            string names = known.Names.Count > 0 ? $" ({Wording.List(known.Names)})" : "";
            throw new DataFileException(
                $"{file.Path}: has {file.Columns} columns, and the model {known.Count} {known.Noun}{names}; give one for each.");
        }

        string[] absent = [.. known.Names.Where(name => NameLookup.IndexOf(name, file.Names) is null)];
        if (absent.Length > 0 && absent.Length < known.Count)
        {
            throw new DataFileException(
                $"{file.Path}: has no column {Wording.List(absent)}; head its columns as the model's {known.Noun} are: "
                + $"{Wording.List(known.Names)}.");
        }

        if (file.Names.Count > 0 && (known.Names.Count > 0 || known.Count > 1))
        {
            terminal.Warn(
                $"{file.Path}: its columns ({Wording.List(file.Names)}) are taken in their order, since "
                + (known.Names.Count > 0
                    ? $"none is named as the model's {known.Noun} are ({Wording.List(known.Names)}). Check them, and head them so."
                    : $"the names of the model's {known.Noun} are not known. Check the order, and head them "
                        + $"{file.CoefficientOf(0)}, {file.CoefficientOf(1)} and so on, as their coefficients are named."));
        }
    }

    /// <summary>The file's column for each regressor, by its heading in the fit or else by its coefficient; null if one has none.</summary>
    private static int[]? ByName(RegressorFile file, Known known)
    {
        int[]? Find(IEnumerable<string> names) =>
            names.Select(name => NameLookup.IndexOf(name, file.Names)).OfType<int>().Distinct().ToArray() is var found
            && found.Length == known.Count && known.Count > 0 ? found : null;
        return known.Names.Count > 0 && known.Names.SequenceEqual(file.Names)
            ? [.. Enumerable.Range(0, known.Count)]
            : Find(known.Names) ?? Find(Enumerable.Range(0, known.Count).Select(file.CoefficientOf));
    }

    private static double[] RowsAfter(SeriesEnd end, RegressorFile file, Terminal terminal)
    {
        static string Between((DateTime From, DateTime To) gap) => $"between {IsoDate.Format(gap.From)} and {IsoDate.Format(gap.To)}";
        file.Announce(terminal);
        var coming = ComingDates.After(end, file.Dates);
        if (coming.Dates.Count == 0)
        {
            throw new DataFileException(
                $"{file.Path}: has no row for the period after the series' last, {IsoDate.Format(end.Date!.Value)}"
                + (end.UndatedDays > 0 ? $" and {Wording.Count(end.UndatedDays, "undated day")}" : "")
                + (coming.Gap is { To: var next } ? $"; its next row is for {IsoDate.Format(next)}" : "") + ". Add the row.");
        }

        if (coming.Holiday is { } holiday)
        {
            terminal.Warn($"{file.Path}: has no row {Between(holiday)}, so those days are taken for holidays. If they are none, add them.");
        }

        if (coming.Gap is { } gap)
        {
            terminal.Warn($"{file.Path}: the step {Between(gap)} is not one period of the series, so the rows after it are not used.");
        }

        // The return after a halt spans the halted days, through which the filter has yet to move.
        DateTime[] halted = [.. file.Dates.Where(date => !end.IsBefore(date)).TakeLast(end.HaltedDays)];
        return halted.Length == end.HaltedDays
            ? file.RowsOn([.. halted, .. coming.Dates], null)
            : throw new DataFileException(
                $"{file.Path}: the last {Wording.Count(end.HaltedDays, "day")} had no price, and the next return spans them; "
                + "add their rows.");
    }

    // This shows a price that is given for a return, and often columns in the wrong order.
    private static void WarnOfFarValues(RegressorFile file, double[] rows, Known known, Terminal terminal)
    {
        for (int i = 0; i < known.Count && known.Rows.Length > 0; i++)
        {
            IEnumerable<double> Column(double[] all) => all.Where((_, cell) => cell % known.Count == i);
            double least = Column(known.Rows).Min();
            double most = Column(known.Rows).Max();
            double margin = FarOutside * (most - least);
            foreach (double value in Column(rows).Where(value => margin > 0 && (value < least - margin || value > most + margin)).Take(1))
            {
                terminal.Warn(
                    $"{file.Path}: {file.CoefficientOf(i)} is {value:G4}, far outside the model's {least:G4} to {most:G4}. "
                    + "Check its column and its units; a regressor that was made from prices needs returns in percent here.");
            }
        }
    }

    /// <summary>What a model knows of one kind of its regressors.</summary>
    private sealed record Known(string Noun, int Count, IReadOnlyList<string> Names, double[] Rows);
}
