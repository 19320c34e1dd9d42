using System.CommandLine;
using System.Text.Json;
using SvFast.Cli.Analyses;
using SvFast.Cli.Options;
using SvFast.Data;
using SvFast.Data.Writing;
using SvFast.Models;

namespace SvFast.Cli.Commands;

internal sealed class StreamCommand : Verb
{
    private readonly Option<string> _fit, _state;
    private readonly Option<long?> _seed;
    private readonly LevelsOption _levels;
    private readonly SideOption _side;
    private readonly FilterChoice _filter;
    private readonly ModelChoice _model;

    public StreamCommand()
        : base(
            "stream", "Read a return or a price per line, and answer each with the next day's risk as a line of JSON.",
            "stream --fit results/fit.json --state live.json")
    {
        _fit = this.Option<string>("--fit", "FILE", "The saved fit whose series the stream continues.");
        _state = this.Option<string>("--state", "FILE", "Keep the filter's state there, and resume from it if it exists.");
        FutureRegressorOptions futureRegressors = new(this);
        _levels = new LevelsOption(this);
        _side = new SideOption(this);
        _filter = new FilterChoice(this, "0");
        _seed = this.SeedOption();
        this.JsonFlag().Hidden = true;
        ModelOptions common = new ModelOptions(this).WithoutFit();
        MultivariateOptions multivariate = new(this, common, withWeights: true, withSeries: true);
        _model = new ModelChoice(common, multivariate, _fit, futureRegressors);
        this.AcceptThreads();
    }

    public override void Run(ParseResult parsed, Terminal terminal)
    {
        parsed.Exclusive(_fit, _model.OfModel);
        IReadOnlyList<double> levels = _levels.Read(parsed, terminal);
        FilterOptions options = _filter.Read(parsed, new() { Seed = parsed.GetValue(_seed) ?? FitOptions.DefaultSeed });
        ChosenModel model = _model.Read(parsed, terminal);
        terminal.Warn(model.SavedFitWarnings);
        StreamFilter filter = model.CreateStreamFilter(options);
        string? state = parsed.GetValue(_state);
        using IDisposable? stateLock = state is null ? null : LockState(state);
        if (Path.Exists(state) && !filter.TryResume(state))
        {
            throw new DataFileException($"{state}: belongs to another fit or other filter options; give those, or choose a new --state.");
        }

        model.CheckFilterOptions(_filter);
        filter.LoadFutureRegressors();
        AnswerLines(filter, levels, _side.Read(parsed), state, terminal);
    }

    private static IDisposable LockState(string state) => FileLock.TryTake(state + ".lock", exclusive: true)
        ?? throw new DataFileException($"{state}: is in use by another stream; stop that one, or give this one its own --state.");

    /// <summary>
    /// Answers until the input ends. The lines that arrive together share one save of the state, and their answers are held back until it
    /// is on disk, so a restart never forgets a day that was answered.
    /// </summary>
    private static void AnswerLines(StreamFilter filter, IReadOnlyList<double> levels, PositionSide side, string? state, Terminal terminal)
    {
        JsonWriterOptions oneLine = JsonExtensions.Indented with { Indented = false };
        StringWriter answers = new() { NewLine = "\n" };
        Terminal buffered = terminal with { Output = answers };
        foreach (List<string> lines in LineReader.ReadBatches(terminal.Input))
        {
            terminal.Cancellation.ThrowIfCancellationRequested();
            foreach (string line in lines)
            {
                buffered.PrintObject(oneLine, json => Answer(json, line, filter, levels, side));
                if (filter.Warning is { } warning)
                {
                    terminal.Warn(warning);
                }
            }

            if (state is not null)
            {
                filter.Save(state);
            }

            terminal.Output.Write(answers.GetStringBuilder());
            terminal.Output.Flush();
            answers.GetStringBuilder().Clear();
        }
    }

    private static void Answer(Utf8JsonWriter json, string line, StreamFilter filter, IReadOnlyList<double> levels, PositionSide side)
    {
        try
        {
            filter.Answer(json, line.Trim().TrimStart('\uFEFF'), levels, side);
        }
        catch (Exception error) when (error is FormatException or SeriesException or RegressorsException)
        {
            json.WriteString("error", error.Message);
        }
    }
}
