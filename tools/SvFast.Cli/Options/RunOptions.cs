using System.CommandLine;

namespace SvFast.Cli.Options;

/// <summary>The options that become <see cref="FitOptions"/>.</summary>
internal sealed class RunOptions(Command command)
{
    private readonly Option<int?> _ess =
        command.Option<int?>("--ess", "N", "Run until every parameter has this bulk ESS and R-hat is at most 1.01 (default 1000).");
    private readonly Option<int?> _draws = command.Option<int?>("--draws", "N", "Keep exactly N draws per chain instead.");
    private readonly Option<int?> _maxDraws =
        command.Option<int?>("--max-draws", "N", "The cap on draws per chain, where --ess gives up with a warning.");
    private readonly Option<int?> _chains = command.Option<int?>("--chains", "N", "The number of chains (default 4, 8 or 16, by --ess).");
    private readonly Option<int?> _warmup =
        command.Option<int?>("--warmup", "N", "Sweeps to discard per chain (default: by the model and the sampler).");
    private readonly Option<int?> _thin = command.Option<int?>("--thin", "N", "Sweeps per kept draw (default 1).");
    private readonly Option<long?> _seed = command.SeedOption();
    private readonly Option<int?> _threads =
        command.Option<int?>("--threads", "N", "The most threads to use; it changes no result (default: all).");
    private readonly Option<string> _sampler =
        command.Choice<Sampler>("--sampler", "The algorithm; guided is the fastest (default: by the model).");
    private readonly Option<string> _correction =
        command.Choice<Correction>("--correction", "How the mixture's error is removed (default exact).");
    private readonly Option<string> _mixture = command.Choice<MixtureTable>("--mixture", "The table of normal components.", "TABLE");

    /// <summary>The options that only a fit uses: all but the seed and the threads.</summary>
    public Option[] OfFit => [_ess, _draws, _maxDraws, _chains, _warmup, _thin, _sampler, _correction, _mixture];

    /// <summary>Has a long run end with a hint, if the guided sampler could have taken the place of a slower default.</summary>
    public static void SuggestGuided(SvModel model, FitOptions options, Terminal terminal)
    {
        if (options is { Sampler: null, Correction: Correction.Exact, Mixture: MixtureTable.Automatic }
            && Array.IndexOf(model.Specification.Samplers, Sampler.Guided) > 0)
        {
            terminal.HintIfLong = "--sampler guided draws from the same exact posterior, usually about ten times as fast.";
        }
    }

    public FitOptions Read(ParseResult parsed)
    {
        parsed.Exclusive(_draws, _ess, _maxDraws);
        FitOptions options = new()
        {
            Seed = parsed.GetValue(_seed) ?? FitOptions.DefaultSeed,
            Sampler = parsed.GetChoice<Sampler>(_sampler),
            Correction = parsed.GetChoice<Correction>(_correction) ?? default,
            Mixture = parsed.GetChoice<MixtureTable>(_mixture) ?? default,
        };
        options = parsed.Apply(options, _ess, (all, value) => all with { TargetEss = value!.Value });
        options = parsed.Apply(options, _draws, (all, value) => all with { Draws = value });
        options = parsed.Apply(options, _maxDraws, (all, value) => all with { MaxDraws = value });
        options = parsed.Apply(options, _chains, (all, value) => all with { Chains = value });
        options = parsed.Apply(options, _warmup, (all, value) => all with { Warmup = value });
        options = parsed.Apply(options, _thin, (all, value) => all with { Thin = value });
        return parsed.Apply(options, _threads, (all, value) => all with { Threads = value });
    }
}
