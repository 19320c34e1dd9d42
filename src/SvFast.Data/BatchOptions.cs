using System.Globalization;

namespace SvFast.Data;

/// <summary>How a batch is run into its folder.</summary>
public sealed record BatchOptions
{
    /// <summary>The options of every fit.</summary>
    public FitOptions Fit { get; init => field = value ?? throw new ArgumentNullException(nameof(value)); } = new();

    /// <summary>The tail probabilities of the next day's risk; 0.01 and 0.05 by default.</summary>
    public IReadOnlyList<double> Levels { get; init => field = RiskMeasure.CheckLevels(value, nameof(Levels)); } = RiskMeasure.UsualLevels;

    /// <summary>Whose losses the risk measures describe; a long position's by default.</summary>
    public PositionSide Side { get; init => field = RiskMeasure.CheckSide(value, nameof(Side)); }

    /// <summary>The part of the series to fit; all of them by default.</summary>
    public Shard Shard { get; init => field = value ?? throw new ArgumentNullException(nameof(value)); } = new(1, 1);

    /// <summary>An earlier batch, from whose fits the series of the same name start, with a shorter warm-up.</summary>
    public BatchFolder? WarmStart { get; init; }

    /// <summary>Whether to refit what differs, if the folder holds a batch of other data or options. By default that is refused.</summary>
    public bool Replace { get; init; }

    /// <summary>
    /// Under a model with a measure, whether a series of which fewer than half the returns have one is fitted without it, with a warning
    /// in its row. By default a series that has no measures gets an error.
    /// </summary>
    public bool MeasureIsOptional { get; init; }

    internal bool DropsMeasureOf(SeriesPanel.Member member) => MeasureIsOptional && !member.IsMostlyMeasured;
}

/// <summary>One of several equal parts of a batch: every Nth series, in the order of their names.</summary>
public sealed record Shard
{
    /// <summary>Part <paramref name="number"/>, from 1, of <paramref name="count"/>.</summary>
    public Shard(int number, int count)
    {
        if (number < 1 || number > count)
        {
            throw new ArgumentException(
                FormattableString.Invariant($"There is no shard {number} of {count}; they are numbered from 1."), nameof(number));
        }

        Number = number;
        Count = count;
    }

    /// <summary>The part's number, from 1.</summary>
    public int Number { get; }

    /// <summary>The number of parts.</summary>
    public int Count { get; }

    /// <summary>The form <c>2/8</c>.</summary>
    public override string ToString() => string.Create(CultureInfo.InvariantCulture, $"{Number}/{Count}");

    internal IEnumerable<string> Pick(IEnumerable<string> names) =>
        names.Order(StringComparer.Ordinal).Where((_, i) => i % Count == Number - 1);
}

/// <summary>How far a run of a batch has come.</summary>
public readonly record struct BatchProgress
{
    /// <summary>The series that this run has finished.</summary>
    public int Done { get; init; }

    /// <summary>The series that this run has to do in all, which leaves out those that an earlier run finished.</summary>
    public int Total { get; init; }
}
