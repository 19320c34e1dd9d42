using System.CommandLine;
using SvFast.Cli.Univariate;

namespace SvFast.Cli.Options;

/// <summary>The options that give the coming days' regressors.</summary>
internal sealed class FutureRegressorOptions(Command command)
{
    private readonly Option<string> _mean = command.Option<string>(
        "--future-regressors", "FILE", "For a model with regressors: a row for each coming day, matched by name and date.");

    private readonly Option<string> _variance =
        command.Option<string>("--future-variance-regressors", "FILE", "The same for a model with variance regressors.");

    public Option[] All => [_mean, _variance];

    public FutureRegressors Read(ParseResult parsed) => new(parsed.GetValue(_mean), parsed.GetValue(_variance));
}
