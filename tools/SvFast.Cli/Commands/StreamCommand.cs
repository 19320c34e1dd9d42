using System.CommandLine;
using System.Text.Json;
using SvFast.Cli.Feeds;
using SvFast.Cli.Options;
using SvFast.Cli.Panels;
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
    private readonly PanelOptions _panel;

    public StreamCommand()
        : base(
            "stream", "Read a return per line, and answer each with the next day's risk as a line of JSON.",
            "stream --fit results/fit.json --state live.json")
    {
        _fit = this.Option<string>("--fit", "FILE", "The saved fit whose series the stream continues.");
        _state = this.Option<string>("--state", "FILE", "Keep the filter's state there, and resume from it if it exists.");
        _future = RegressorFile.FutureOption(this);
        _levels = new LevelsOption(this);
        _filter = new FilterChoice(this, "0");
        _seed = this.SeedOption();
        this.JsonFlag().Hidden = true;
        _model = new ModelOptions(this).WithoutFit();
        _panel = new(this, _model, withWeights: true, withSeries: true);
        this.AcceptThreads();
    }

    public override void Run(ParseResult parsed, Terminal terminal)
    {
        Feed feed = CreateFeed(parsed, terminal);
        string? state = parsed.GetValue(_state);
        using IDisposable? claim = state is null ? null : FileLock.TryTake(state + ".lock", exclusive: true)
            ?? throw new DataFileException($"{state}: is in use by another stream; stop that one, or give this one its own --state.");
        if (Path.Exists(state) && !feed.TryResume(state))
        {
            throw new DataFileException($"{state}: belongs to another fit or other filter options; give those, or choose a new --state.");
        }

        if (feed is SeriesFeed { Filter: var filter })
        {
            _filter.Check(parsed, filter.Model);
            RegressorFile.SetFuture(filter, parsed.GetValue(_future), terminal);
        }

        // Lines that have already arrived share one save. No answer goes out before the state behind it is on disk.
        StringWriter answers = new() { NewLine = "\n" };
        Terminal pending = terminal with { Output = answers };
        foreach (List<string> lines in LineReader.ReadBatches(terminal.Input))
        {
            terminal.Cancellation.ThrowIfCancellationRequested();
            lines.ForEach(
                line => pending.PrintObject(JsonExtensions.Indented with { Indented = false }, json => Answer(json, line, feed)));
            if (state is not null)
            {
                feed.Save(state);
            }

            terminal.Output.Write(answers.GetStringBuilder());
            terminal.Output.Flush();
            answers.GetStringBuilder().Clear();
            terminal.Warn(feed.Doubt is { } doubt ? [doubt] : []);
        }
    }

    private Feed CreateFeed(ParseResult parsed, Terminal terminal)
    {
        parsed.Exclusive(_fit, [.. _model.All, .. _panel.OfModel]);
        IReadOnlyList<double> levels = _levels.Read(parsed, terminal);
        FilterOptions options = _filter.Read(parsed, new() { Seed = parsed.GetValue(_seed) ?? FitOptions.DefaultSeed });
        MultivariateFit? fit = PanelOptions.LoadFit(parsed.GetValue(_fit));
        if ((fit?.Model ?? _panel.Read(parsed)) is not { } model)
        {
            return new SeriesFeed(CreateFilter(parsed, options, terminal), levels);
        }

        terminal.Warn(fit?.Warnings ?? []);
        MultivariateFilter filter = parsed.Has(_future) ? throw new UsageException($"{model.Name} has no regressors; drop {_future.Name}.")
            : fit?.CreateFilter(options) ?? model.CreateFilter(Required(_panel.ReadAt(parsed, model), model.Demean), options: options);
        return new PanelFeed(filter, _panel.ReadWeights(parsed, filter.Parameters.SeriesNames, terminal), levels);
    }

    private VolatilityFilter CreateFilter(ParseResult parsed, FilterOptions options, Terminal terminal)
    {
        if (parsed.GetValue(_fit) is { } path)
        {
            SvFit fit = FitFile.Load(path);
            terminal.Warn(fit.Warnings);
            return fit.CreateFilter(options);
        }

        SvModel model = _model.Mean.WithRows(_model.Read(parsed), null, terminal);
        return model.CreateFilter(Required(_model.ReadAt(parsed, model, terminal), model.Demean)!.Value, options: options);
    }

    private static T Required<T>(T? parameters, bool demean) =>
        parameters is null ? throw new UsageException("Give --fit with a saved fit, or --at with parameters.")
        : demean ? throw new UsageException("--demean needs a series to take the mean of; fit with it, and give --fit.")
        : parameters;

    private static void Answer(Utf8JsonWriter json, string line, Feed feed)
    {
        try
        {
            feed.Answer(json, line.Trim().TrimStart('\uFEFF'));
        }
        catch (Exception error) when (error is FormatException or SeriesException or RegressorsException)
        {
            json.WriteString("error", error.Message);
        }
    }
}
