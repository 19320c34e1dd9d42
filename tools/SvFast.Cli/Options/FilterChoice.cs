using System.CommandLine;

namespace SvFast.Cli.Options;

/// <summary>The options that become <see cref="FilterOptions"/>.</summary>
internal sealed class FilterChoice(Command command, string? defaultDraws)
{
    private readonly Option<string> _kind = command.Choice<FilterKind>(
        "--filter", "The filter (default grid; particle for a superposition or several series; factorised for factors of over five).");
    private readonly Option<int?> _particles = command.Option<int?>("--particles", "N", "The size of the particle filter (default 10000).");

    public Option<int?>? Draws { get; } = defaultDraws is null
        ? null
        : command.Option<int?>("--parameter-draws", "N", $"Carry N posterior draws; 0 uses the posterior mean (default {defaultDraws}).");

    public Option[] OfAlgorithm => [_kind, _particles];

    /// <summary>Refuses --particles if the model would run the grid filter, which ignores it.</summary>
    public void Check(ParseResult parsed, SvModel model)
    {
        if (parsed.Has(_particles) && parsed.GetChoice<FilterKind>(_kind) != FilterKind.Particle && model.Components == 1)
        {
            throw new UsageException("--particles is for the particle filter; add --filter particle.");
        }
    }

    public FilterOptions Read(ParseResult parsed, FilterOptions defaults)
    {
        FilterOptions options = defaults with { Kind = parsed.GetChoice<FilterKind>(_kind) };
        options = parsed.Apply(options, _particles, (all, value) => all with { Particles = value!.Value });
        return Draws is null ? options : parsed.Apply(options, Draws, (all, value) => all with { ParameterDraws = value!.Value });
    }
}
