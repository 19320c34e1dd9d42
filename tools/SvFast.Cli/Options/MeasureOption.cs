using System.CommandLine;
using SvFast.Cli.Univariate;
using SvFast.Data;
using SvFast.Data.Reading.Columns;
using SvFast.Data.Reading.Tables;
using SvFast.Observations;

namespace SvFast.Cli.Options;

/// <summary>
/// What is observed beside each return. Without the option, the risk model takes the range wherever the file has it, so that model is
/// settled only once the file has been read.
/// </summary>
internal sealed class MeasureOption(Command command)
{
    private const string Decline = "--measure none leaves it out.";

    public Option<string> Option { get; } = command.Option<string>(
        "--measure", "none|range|COLUMN",
        "A measure of each day's variance: the range from highs and lows, or a column (default none; risk takes the range if it can).");

    /// <summary>The model as it is if the file has what it wants.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="preset">The model as its name gives it.</param>
    /// <param name="given">The parameters that <c>--at</c> names, if it was given. They must then include the measure's.</param>
    public SvModel Apply(ParseResult parsed, SvModel preset, IEnumerable<string>? given) => preset with
    {
        Measure = parsed.GetValue(Option) switch
        {
            null when preset == SvModel.Risk && (given is null || NamesMeasure(given)) => MeasureKind.Range,
            null or Table.NoColumn => MeasureKind.None,
            MeasureReader.Range => MeasureKind.Range,
            _ => MeasureKind.Custom,
        },
    };

    /// <summary>What to read for some models, as <see cref="ReadOptions.Measure"/> takes it.</summary>
    public string? Source(ParseResult parsed, params IEnumerable<SvModel> models) =>
        parsed.GetValue(Option) ?? (models.Any(model => model.Specification.HasMeasure) ? MeasureReader.Range : null);

    /// <summary>Whether the model goes without its measure where a series has none: nothing on the command line asked for it.</summary>
    public bool IsOptional(ParseResult parsed, SvModel model) =>
        model.Specification.HasMeasure && !parsed.Has(Option) && !NamesMeasure(model.FixedValues.Keys);

    /// <summary>The model for a series that has been read. It says so if it takes the range unasked.</summary>
    public SvModel Settle(ParseResult parsed, SvModel model, UnivariateInput input, Terminal terminal)
    {
        if (!IsOptional(parsed, model))
        {
            return model.Specification.HasMeasure && input.Returns.Measures.IsEmpty ? throw NoRange(input.File.Name) : model;
        }

        if (!input.Returns.IsMostlyMeasured)
        {
            return model with { Measure = MeasureKind.None };
        }

        terminal.Error.WriteLine($"The file has highs and lows, so the model uses each day's range; {Decline}");
        return model;
    }

    /// <summary>The same for a batch. Unasked, the series that have the range use it, and the others do without.</summary>
    public SvModel Settle(ParseResult parsed, SvModel model, SeriesPanel panel, Terminal terminal)
    {
        if (!IsOptional(parsed, model))
        {
            bool hasNone = panel.Members.All(member => member.Measures.Length == 0) && panel.Members.Any(member => member.Problem is null);
            return model.Measure == MeasureKind.Range && hasNone ? throw NoRange("The batch") : model;
        }

        int count = panel.Members.Count(member => member.IsMostlyMeasured);
        if (count == 0)
        {
            return model with { Measure = MeasureKind.None };
        }

        terminal.Error.WriteLine($"{count} of {panel.Members.Length} series have highs and lows, and use each day's range; {Decline}");
        return model;
    }

    private static bool NamesMeasure(IEnumerable<string> names) => MeasureEquation.Parameters.Any(one => names.Contains(one.Name));

    private static DataFileException NoRange(string source) => new(
        $"{source}: the range needs closing prices with a column of highs and one of lows, and none were found. "
        + "Call them High and Low, give --measure a column of variances, or drop the measure.");
}
