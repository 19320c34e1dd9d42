using SvFast.Parameters;

namespace SvFast.Data;

/// <summary>How a <see cref="RiskBook"/> runs.</summary>
public sealed record BookOptions
{
    /// <summary>The file that keeps the ticks, which is made if need be. Without one, nothing outlasts the process.</summary>
    public string? StatePath { get; init; }

    /// <summary>The filter of every series. Any but the default needs the whole fits, and so takes far longer to open.</summary>
    public FilterOptions Filter { get; init => field = value ?? throw new ArgumentNullException(nameof(Filter)); } = new();

    /// <summary>The threads that open the book and run <see cref="RiskBook.TakeAll"/>; all cores by default.</summary>
    public int? Threads { get; init => field = Guard.InRange(value, 1, 4096, nameof(Threads)); }
}

/// <summary>One series' result of <see cref="RiskBook.TakeAll"/>.</summary>
public readonly record struct BookResult
{
    /// <summary>What its filter made of its tick; null if it had none, or the tick was refused.</summary>
    public TickResult? Tick { get; internal init; }

    /// <summary>The risk of its next return; null only if its regressors have run out.</summary>
    public RiskMeasure? Risk { get; internal init; }

    /// <summary>Why the tick was refused or there is no risk; otherwise null.</summary>
    public string? Error { get; internal init; }
}
