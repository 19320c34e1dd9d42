namespace SvFast.Data.Reading.Columns;

/// <summary>Warnings about single series. Thousands may have the same fault, so a few are given and the rest counted.</summary>
internal sealed class SeriesWarnings(ReadContext context)
{
    private const int Shown = 5;

    private readonly OrderedDictionary<string, List<string>> _seriesByFault = [];

    /// <summary>Adds a warning, unless it is null.</summary>
    /// <param name="fault">What the series with this fault do, to follow "3 more series".</param>
    /// <param name="series">The series' name.</param>
    /// <param name="warning">The words that follow its name.</param>
    public void Add(string fault, string series, string? warning)
    {
        if (warning is null)
        {
            return;
        }

        _seriesByFault.TryAdd(fault, []);
        _seriesByFault[fault].Add(series);
        if (_seriesByFault[fault].Count <= Shown)
        {
            context.Warnings.Add($"{Wording.Quote(series)} {warning}");
        }
    }

    public void Report() => context.Warnings.AddRange(_seriesByFault.Where(one => one.Value.Count > Shown).Select(
        one => $"Further series, {one.Value.Count - Shown} in all, {one.Key}: {Wording.List(one.Value.Skip(Shown))}."));
}
