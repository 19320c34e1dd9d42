using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using SvFast.Cli.Options;
using SvFast.Cli.Output;
using SvFast.Data;
using SvFast.Data.Writing;
using SvFast.Models;

namespace SvFast.Cli.Commands;

internal sealed class StreamCommand : Verb
{
    private readonly Option<string> _fit, _state, _future;
    private readonly Option<long?> _seed;
    private readonly LevelsOption _levels;
    private readonly FilterChoice _filter;
    private readonly ModelOptions _model;

    public StreamCommand()
        : base(
            "stream", "Read a return per line, and answer each with the next day's risk as a line of JSON.",
            "stream --fit results/fit.json --state live.json")
    {
        _fit = this.Option<string>("--fit", "FILE", "The saved fit whose series the stream continues.");
        _state = this.Option<string>("--state", "FILE", "Keep the filter's state there, and resume from it if it exists.");
        _future = RegressorFile.FutureOption(this);
        (_levels, _filter, _seed) = (new(this), new(this, "0"), this.SeedOption());
        this.JsonFlag().Hidden = true;
        _model = new ModelOptions(this).WithoutFit();
        this.AcceptThreads();
    }

    public override void Run(ParseResult parsed, Terminal terminal)
    {
        IReadOnlyList<double> levels = _levels.Read(parsed, terminal);
        FilterOptions options = _filter.Read(parsed, new() { Seed = parsed.GetValue(_seed) ?? FitOptions.DefaultSeed });
        VolatilityFilter filter = CreateFilter(parsed, options, terminal);
        using StateFile? state = parsed.GetValue(_state) is { } path ? new(path, filter) : null;
        _filter.Check(parsed, filter.Model);
        RegressorFile.SetFuture(filter, parsed.GetValue(_future), terminal);

        // Lines that have already arrived share one save. No answer goes out before the state behind it is on disk.
        StringWriter answers = new() { NewLine = "\n" };
        Terminal pending = terminal with { Output = answers };
        foreach (List<string> lines in LineReader.ReadBatches(terminal.Input))
        {
            terminal.Cancellation.ThrowIfCancellationRequested();
            lines.ForEach(
                line => pending.PrintObject(JsonExtensions.Indented with { Indented = false }, json => Answer(json, line, filter, levels)));
            state?.Save();
            terminal.Output.Write(answers.GetStringBuilder());
            terminal.Output.Flush();
            answers.GetStringBuilder().Clear();
            if (filter.EffectiveDraws < options.ParameterDraws / 2.0)
            {
                terminal.Warn("Fewer than half of the posterior draws still count; it is time to refit.");
            }
        }
    }

    private VolatilityFilter CreateFilter(ParseResult parsed, FilterOptions options, Terminal terminal)
    {
        parsed.Exclusive(_fit, _model.All);
        if (parsed.GetValue(_fit) is { } path)
        {
            SvFit fit = FitFile.Load(path);
            terminal.Warn(fit.Warnings);
            return fit.CreateFilter(options);
        }

        SvModel model = _model.Mean.WithRows(_model.Read(parsed), null, terminal);
        SvParameters at =
            _model.ReadAt(parsed, model, terminal) ?? throw new UsageException("Give --fit with a saved fit, or --at with parameters.");
        return model.Demean
            ? throw new UsageException("--demean needs a series to take the mean of; fit with it, and give --fit.")
            : model.CreateFilter(at, options: options);
    }

    private static void Answer(Utf8JsonWriter json, string line, VolatilityFilter filter, IReadOnlyList<double> levels)
    {
        try
        {
            double value = Parse(line.Trim().TrimStart('\uFEFF'));

            // The answer is about the day after this one.
            filter.Bank.MeanEquation.Require(2);
            FilterStep step = filter.Update(value);
            json.WriteNumber("step", filter.Count);
            json.WriteOptional("return", value);
            json.WriteNumber("logLikelihood", step.LogLikelihood);
            json.WriteOptional("pit", step.Pit);
            json.WriteNumber("filteredVolatility", step.FilteredVolatility);
            json.WriteNumber("mean", filter.Mean);
            json.WriteNumber("volatility", filter.Volatility);
            json.WriteRisk(levels.Select(filter.GetRisk));
            json.WriteNumber("effectiveDraws", filter.EffectiveDraws);
        }
        catch (Exception error) when (error is FormatException or SeriesException or RegressorsException)
        {
            json.WriteString("error", error.Message);
        }
    }

    private static double Parse(string text)
    {
        const int Quoted = 40;
        if (text.ToUpperInvariant() is "" or "NA" or "NULL")
        {
            return double.NaN;
        }

        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : throw new FormatException(
                $"'{string.Concat(text.EnumerateRunes().Take(Quoted))}' is not a return, and was skipped; "
                + "send one number such as -1.25, or NA for a missing day.");
    }
}
