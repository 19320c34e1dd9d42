using System.Collections.ObjectModel;
using SvFast.Parameters;

namespace SvFast.Data;

/// <summary>One series' line in the summary of a batch.</summary>
public sealed record BatchRow
{
    internal const string Ok = "ok";

    internal BatchRow()
    {
    }

    /// <summary>The series' name.</summary>
    public string Series { get; internal init; } = "";

    /// <summary><c>ok</c>, or why the series has no fit.</summary>
    public string Status { get; internal init; } = Ok;

    /// <summary>Whether there is a fit.</summary>
    public bool IsOk => Status == Ok;

    /// <summary>Whether there is a fit and it converged.</summary>
    public bool Converged { get; internal init; }

    /// <summary>The sampler that made the fit; null if there is none, or if version 1.0 made it.</summary>
    public Sampler? Sampler { get; internal init; }

    /// <summary>What the series' values were read as.</summary>
    public SeriesKind Kind { get; internal init; }

    /// <summary>The ISO date of the series' last value, if the input has dates.</summary>
    public string? LastDate { get; internal init; }

    /// <summary>
    /// The numeric columns by name, such as <c>phi_mean</c>, <c>min_ess</c> and <c>var_0.01</c>. Undefined ones are absent.
    /// </summary>
    public IReadOnlyDictionary<string, double> Values
    {
        get;
        internal init => field = value.ToDictionary().AsReadOnly();
    } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>The fit's warnings.</summary>
    public IReadOnlyList<string> Warnings { get; internal init => field = value.ToValueList(); } = [];
}
