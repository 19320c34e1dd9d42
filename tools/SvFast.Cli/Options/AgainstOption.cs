using System.CommandLine;
using SvFast.Data.Writing;

namespace SvFast.Cli.Options;

/// <summary>The baselines of a backtest: all of them, unless the user chooses.</summary>
internal sealed class AgainstOption(Command command)
{
    private const string None = "none";

    private static readonly BacktestBaseline[] All = Enum.GetValues<BacktestBaseline>();
    private static readonly string AllNames = string.Join(',', All.Select(baseline => baseline.ToName()));

    private readonly Option<string> _against =
        command.Option<string>("--against", "NAME,..", $"The baselines to score the model against, or {None} (default {AllNames}).");

    public BacktestOptions Apply(ParseResult parsed, BacktestOptions options) => parsed.Apply(
        options with { Against = All }, _against,
        (all, text) => all with { Against = text == None ? [] : [.. text.Split(',', StringSplitOptions.TrimEntries).Select(Parse)] });

    private static BacktestBaseline Parse(string name) => Array.Exists(All, baseline => baseline.ToName() == name)
        ? JsonExtensions.FromName<BacktestBaseline>(name)
        : throw new FormatException($"'{name}' is not a baseline; give some of {AllNames}, or {None} alone.");
}
