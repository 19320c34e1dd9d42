using System.Text.Json;
using SvFast.Cli.Output;
using SvFast.Data;

namespace SvFast.Cli.Analyses;

/// <summary>What a command read from its file, whether one series or several.</summary>
internal abstract record Input(SeriesFile File)
{
    public string Description => Describe(File.Name);

    /// <summary>What a report calls the data.</summary>
    public virtual string Title => Path.GetFileNameWithoutExtension(File.Name);

    public abstract int Days { get; }

    /// <summary>Empty if the file has none.</summary>
    public abstract IReadOnlyList<DateTime> Dates { get; }

    /// <summary>Each day's date as text or, without dates, its number.</summary>
    public abstract IReadOnlyList<string> Labels { get; }

    /// <summary>The words that follow a quantity in a caption; none if the units are unknown.</summary>
    public string Units => IsInPercent ? " in percent" : "";

    /// <summary>What to call the time steps: days if the dates are about a day apart or absent, and otherwise periods.</summary>
    public string Periods =>
        Dates is [var first, _, .., var last] && (last - first).TotalDays / Dates.Count is < 0.8 or > 2 ? "periods" : "days";

    /// <summary>Whether results are labelled as percentages.</summary>
    protected virtual bool IsInPercent => false;

    public string Amount(double value) => IsInPercent ? $"{value:0.00}%" : RiskOutput.Amount(value);

    public string DayName(int index) => Dates.Count > 0 ? Labels[index] : $"day {index + 1}";

    /// <summary>A line that says which columns were read, whether as prices or as returns, and over which dates.</summary>
    public abstract string Describe(string fileName);

    public abstract void WriteJson(Utf8JsonWriter json);
}
